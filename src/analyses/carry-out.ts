/** Runs an analysis that is already chosen. It does not import the registry, so a bundle holds only the analyses that it names. */
import { UsageError } from "../common/errors";
import { listed } from "../common/format";
import { withoutUndefined } from "../common/records";
import { rolesQuietly } from "../frame/roles";
import { quietSource } from "../frame/source";
import type { Decision } from "../guess/guess";
import { type Analysis, analysesTaking } from "../inference/analysis";
import type { Result } from "../inference/result";
import { type Checked, runChecked } from "../inference/running/run-analysis";
import { flagOf, type Lookup, parseOptions } from "../options/option";
import { withReport } from "../report/paper/methods-paragraph";
import { withWords } from "../report/wording/words";
import type { Dataset } from "../table/dataset";

export interface Request {
  data?: Dataset;
  formula?: string;
  /** By their names in camel case, as text or typed. */
  options: Readonly<Record<string, unknown>>;
  /** Options that apply only where the analysis takes them, and give way where they cannot be honoured. */
  defaults?: Readonly<Record<string, unknown>>;
  lookup?: Lookup;
}

export const NO_DATA: Dataset = { shape: "lists", columns: [], notes: [], warnings: [] };

function checkData({ name, data: { need, forms } }: Analysis, data: Dataset, formula: string | undefined): void {
  const given = data.columns.length > 0;
  if (need === "required" && !given) {
    throw new UsageError(`${name} has no data. Put them below the %%resample line, or use --file or --data. ${forms}`);
  }
  if (need === "none" && given) throw new UsageError(`${name} takes no data, only options. Take the data out.`);
  if (!given && formula)
    throw new UsageError(`"${formula}" reads as a formula, but there are no data to pick from. Take it out.`);
}

/** An option that other analyses take is no typo, and deserves a different message from one. */
function checkHonoured(analysis: Analysis, given: Request["options"]): void {
  for (const name of Object.keys(given)) {
    if (given[name] === undefined || Object.hasOwn(analysis.options, name)) continue;
    const takers = analysesTaking(name);
    if (takers.length === 0) continue;
    const others = takers.length <= 6 ? `It belongs to ${listed(takers)}` : "Take it out";
    throw new UsageError(`${analysis.name} cannot honour ${flagOf(name)}. ${others}.`);
  }
}

/** The options that a request gives, with the `--id` that an Error() in its formula stands for. */
export function givenIn({ options, data = NO_DATA, formula = "" }: Request): Request["options"] {
  const given = withoutUndefined(options);
  if (!/\bError\(/.test(formula) || data.columns.length === 0) return given;
  const subjects = rolesQuietly(quietSource(data, formula, {}))?.strataOfError?.[0];
  if (subjects && given.id !== undefined)
    throw new UsageError("Error() in the formula already names the subjects. Leave --id out.");
  return subjects ? { ...given, id: subjects.length > 1 ? subjects : subjects[0] } : given;
}

/** `chosen` says why this analysis was taken, where none was named. */
export function carryOut(analysis: Analysis, request: Request, chosen?: Decision): Result {
  const { data = NO_DATA, formula, lookup } = request;
  const given = givenIn(request);
  if (given.id !== request.options.id && !Object.hasOwn(analysis.options, "id"))
    throw new UsageError(
      `Error() in a formula is for repeated measures, which ${analysis.name} does not take. Take it out, or name anova.`,
    );
  checkHonoured(analysis, given);
  const defaults = Object.entries(request.defaults ?? {}).filter(([name]) => Object.hasOwn(analysis.options, name));
  const typed = { ...Object.fromEntries(defaults), ...given };
  const options = parseOptions(analysis.options, typed, analysis.name, lookup) as Checked["options"];
  checkData(analysis, data, formula);

  const trail = options.report && { samples: [], runs: [] };
  const found = runChecked(analysis, { data, formula, options, typed, given: Object.keys(given), chosen, trail });
  const result = withWords(found, Object.hasOwn(analysis.options, "reference"));
  return trail ? withReport(result, trail, { ...options, formula }) : result;
}
