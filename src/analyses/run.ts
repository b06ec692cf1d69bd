/** From a request to a Result: checks the options, picks the analysis, and runs it once or for each level of `--by`. */
import { UsageError } from "../common/errors";
import { counted, listed } from "../common/format";
import { VERSION } from "../common/version";
import type { Dataset } from "../data/dataset";
import type { Analysis, Context } from "../inference/analysis";
import { runBy } from "../inference/by";
import { adjustRows, familyHeadline, isAdjustment } from "../inference/families";
import type { Result, Row } from "../inference/result";
import { flagOf, type Lookup, parseOptions } from "../options/option";
import { DEFAULTS, randomSeed, type SharedValues } from "../options/shared";
import { inferAnalysis } from "./infer";
import { ANALYSES, findAnalysis } from "./registry";

export { inferAnalysis };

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

function withoutUndefined<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as Value;
}

export function runAnalysis(request: Request): Result {
  const { data = NO_DATA, formula, lookup } = request;
  const given = withoutUndefined(request.options);
  const analysis =
    request.analysis === undefined ? inferAnalysis(data, formula, given) : findAnalysis(request.analysis);
  checkHonoured(analysis, given);
  const defaults = Object.entries(request.defaults ?? {}).filter(([name]) => Object.hasOwn(analysis.options, name));
  const options = parseOptions(
    analysis.options,
    { ...Object.fromEntries(defaults), ...given },
    analysis.name,
    lookup,
  ) as SharedValues & { seed?: number };
  checkData(analysis, data, formula);

  const { seed = randomSeed(), level = DEFAULTS.level, alpha = DEFAULTS.alpha } = options;
  const result: Result = {
    analysis: analysis.name,
    version: VERSION,
    seed,
    level,
    alpha,
    rows: [],
    details: {},
    notes: [],
    warnings: [],
    figures: [],
  };
  if (request.analysis === undefined)
    result.notes.unshift(`No analysis was named, so the data were taken as ${analysis.name}.`);
  const parts = { test: 0, interval: 0, other: 0 };
  const context: Context<SharedValues> = {
    data,
    formula,
    options,
    seed,
    nextPart: (purpose) => parts[purpose]++,
    forbid(names, because) {
      const name = names.find((candidate) => Object.hasOwn(given, candidate));
      if (name !== undefined) throw new UsageError(`${flagOf(name)} cannot be honoured here: ${because}.`);
    },
    note(sentence) {
      if (!result.notes.includes(sentence)) result.notes.push(sentence);
    },
    warn(code, message) {
      if (!result.warnings.some((warning) => warning.message === message)) result.warnings.push({ code, message });
    },
    draw: (figure) => void result.figures.push(figure),
  };

  Object.assign(
    result,
    withoutUndefined(options.by === undefined ? analysis.run(context) : runBy(analysis, context, options.by)),
  );
  // Columns are read as they are needed, so only now has the reader said all that it has to.
  result.notes.splice(request.analysis === undefined ? 1 : 0, 0, ...data.notes);
  result.warnings.unshift(...data.warnings);
  const tests = result.rows.filter((row) => row.test).length;
  if (isAdjustment(options.adjust) && tests > 0) adjustRows(context, result.rows, options.adjust, alpha);
  else if (options.by !== undefined && tests > 1) {
    context.note(
      `The ${counted(tests, "test")} are not adjusted across the levels of ${result.by}${"adjust" in analysis.options ? "; --adjust holm would do that" : ""}.`,
    );
  }
  const headline = result.headline ?? familyHeadline(result.rows, alpha);
  if (headline !== undefined) result.headline = headline;
  result.rows = result.rows.map((row): Row => withoutUndefined(row));
  result.figures.sort((a, b) => figureRank(a.kind) - figureRank(b.kind));
  return result;
}

/** The chart follows the questions: could it be chance, how large is it, and then the other pictures. */
function figureRank(kind: string): number {
  return kind === "null" ? 0 : kind === "bootstrap" ? 1 : 2;
}
