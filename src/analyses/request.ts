/** From a request to a Result: picks the analysis, checks the options, and runs it. */
import { UsageError } from "../common/errors";
import { listed } from "../common/format";
import { withoutUndefined } from "../common/records";
import type { Analysis } from "../inference/analysis";
import type { Result } from "../inference/result";
import { type Checked, runChecked } from "../inference/running/run-analysis";
import { flagOf, type Lookup, parseOptions } from "../options/option";
import { withWords } from "../report/wording/words";
import type { Dataset } from "../table/dataset";
import { inferAnalysis } from "./infer";
import { ANALYSES, findAnalysis } from "./registry";

export interface Request {
  /** Inferred from the data if absent. */
  analysis?: string;
  data?: Dataset;
  formula?: string;
  /** By their names in camel case, as text or typed. */
  options: Readonly<Record<string, unknown>>;
  /** Options that apply only where the analysis takes them, and give way where they cannot be honoured. */
  defaults?: Readonly<Record<string, unknown>>;
  lookup?: Lookup;
}

const NO_DATA: Dataset = { shape: "lists", columns: [], notes: [], warnings: [] };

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
    const takers = Object.values<Analysis>(ANALYSES).filter(({ options }) => Object.hasOwn(options, name));
    if (takers.length === 0) continue;
    const others = takers.length <= 6 ? `It belongs to ${listed(takers.map((taker) => taker.name))}` : "Take it out";
    throw new UsageError(`${analysis.name} cannot honour ${flagOf(name)}. ${others}.`);
  }
}

export function runAnalysis(request: Request): Result {
  const { data = NO_DATA, formula, lookup } = request;
  const given = withoutUndefined(request.options);
  const analysis =
    request.analysis === undefined ? inferAnalysis(data, formula, given) : findAnalysis(request.analysis);
  checkHonoured(analysis, given);
  const defaults = Object.entries(request.defaults ?? {}).filter(([name]) => Object.hasOwn(analysis.options, name));
  const typed = { ...Object.fromEntries(defaults), ...given };
  const options = parseOptions(analysis.options, typed, analysis.name, lookup) as Checked["options"];
  checkData(analysis, data, formula);

  const found = runChecked(analysis, { data, formula, options, typed, given: Object.keys(given) });
  const result = withWords(found, Object.hasOwn(analysis.options, "reference"));
  if (request.analysis === undefined)
    result.notes.splice(1, 0, `No analysis was named, so the data were taken as ${analysis.name}.`);
  return result;
}
