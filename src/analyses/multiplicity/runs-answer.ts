/** `--adjust cluster-mass`: responses in order, such as times, of which each run gets one p. */
import { UsageError } from "../../common/errors";
import { formatNumber } from "../../common/format";
import type { Design } from "../../design/design";
import { type Layout, splitByGroup, strataOf } from "../../engine/layout";
import { observe } from "../../engine/sampler";
import { answer } from "../../inference/answer";
import { alphaOf, type Context, questionOf } from "../../inference/context";
import { resampledP } from "../../inference/p-values";
import { barOf, barsName, evenSteps, someOf } from "../../inference/pictures/picture-parts";
import type { Findings, Row } from "../../inference/result";
import { centre } from "../../math/decimals";
import { rejects } from "../../math/formulas/adjustments";
import { deviations, dot, mean } from "../../math/moments";
import { tCritical } from "../../math/probability/distributions";
import { choice, type Option } from "../../options/option";
import { formatQuotedP } from "../../report/digits";
import { runsHeadline } from "../../report/wording/run-headline";
import { contrasts, SECOND_LESS_FIRST, SOLE_GROUP } from "../../statistics/measures/of-means";
import type { Hypothesis } from "../../statistics/hypothesis";
import type { Tested } from "../../statistics/statistic";
import { largestMass, type MassSpec, type Run, runsOf, type Thresholds, tOfCorrelation } from "./cluster-mass";

const METHOD = "cluster-mass";
const MOST_DRAWN = 200;

/** `--adjust`, for an analysis whose responses may be in order. */
export function orByRuns<Word extends string>(
  option: Option<Word, Word>,
): Option<Word | typeof METHOD, Word | typeof METHOD> {
  return choice([...(option.choices as Word[]), METHOD], {
    summary: `${option.summary} ${METHOD} takes the responses in order, as times, and gives each run of them one p.`,
    default: option.default,
  });
}

/** The context in which each response is answered by itself, before its run is. */
export function beforeRuns<Given extends Context>(context: Given, responses: number): Given {
  const { stat, test, gaps, scheme, twoSided } = context.options as Context["options"] & { stat?: unknown };
  if (gaps === "pairwise") context.forbid(["gaps"], `${METHOD} needs the same rows for every response. Leave it out`);
  if (responses < 2)
    throw new UsageError(
      `--adjust ${METHOD} takes several responses in order, a column for each, as in t1 + t2 + t3 ~ group or . ~ group. Give them, or leave --adjust out.`,
    );
  const nameOf = (record: unknown): string => (record as { name?: string } | undefined)?.name ?? "mean";
  if (nameOf(stat) !== "mean" || !["mean", "t", "welch"].includes(nameOf(test)))
    throw new UsageError(
      `--adjust ${METHOD} adds up t statistics of means. Leave out --stat and --test, or use --adjust holm.`,
    );
  if (test === "none") context.forbid(["adjust"], "--test none skips the test");
  if (scheme === "bootstrap") context.forbid(["scheme"], `${METHOD} shuffles. Leave it out`);
  if (twoSided === "double")
    context.forbid(["twoSided"], `${METHOD} takes the largest run of either sign. Leave it out`);
  context.forbid(["equivalence"], "one margin cannot suit several responses. Leave it out");
  const options = { ...context.options, adjust: "none", scheme: undefined, show: undefined };
  return { ...context, options, draw: () => undefined };
}

export interface Ordered {
  design: Design;
  /** The answer for each response by itself. */
  rows: Row[];
  /** In the layout's order: the values, and the same with the null value taken out. */
  columns: Float64Array[];
  underNull: Float64Array[];
  /** Of the one group or the two. */
  labels: string[];
  /** Set where the pooled t was asked for, in place of Welch's. */
  isPooled?: boolean;
}

type Scores = Pick<MassSpec, "of" | "df"> & { ts: Float64Array };

/** Each response's t. Where no draw changes the sums of squares or the groups' sizes, it follows from the sums alone. */
function scoresOf(given: readonly Float64Array[], layout: Layout, isWelch: boolean): Scores {
  const isSingle = layout.groups === 1;
  const columns = isSingle ? [...given] : given.map((values) => deviations(centre(values).values, strataOf(layout)));
  const spec = { columns, contrasts: [isSingle ? SOLE_GROUP : SECOND_LESS_FIRST] };
  const scheme = { kind: "relabel", layout } as const;
  const [m, n] = splitByGroup(columns[0], layout).map(({ length }) => length);
  // In groups of one size, Welch's t is the pooled one.
  if (!isSingle && ((isWelch && m !== n) || layout.unitStarts)) {
    const measure = contrasts({ ...spec, scale: isWelch ? "welch" : "pooled" });
    return { of: measure.recipe!, ts: observe({ scheme, measure }) };
  }
  const weight = isSingle ? m : (m * n) / (m + n);
  const scaled = columns.map((values) => {
    const factor = Math.sqrt(weight / (dot(values, values) || 1));
    return values.map((value) => value * factor);
  });
  const measure = contrasts({ ...spec, columns: scaled, scale: "none" });
  const df = layout.size - layout.groups;
  return { of: measure.recipe!, df, ts: observe({ scheme, measure }).map((r) => tOfCorrelation(r, df)) };
}

/** Each of the `runs` is tested by the largest mass, under these scores, that overlaps it. */
function testOfRuns({ of, df, ts }: Scores, thresholds: Thresholds, runs: readonly Run[]): Tested {
  const own = runsOf(ts, thresholds);
  const testStatistics = runs.map(({ first, last }) => {
    const masses = own.filter((run) => run.first <= last && run.last >= first).map(({ mass }) => Math.abs(mass));
    const observed = Math.max(0, ...masses);
    const words = { name: METHOD, measure: "a largest run", axis: "largest sum of t in a run" };
    return { ...words, observed, tolerance: 1e-9 * observed, centre: "upper" as const };
  });
  return { measure: largestMass({ of, df, ...thresholds, copies: runs.length }), testStatistics };
}

function drawTraces(
  context: Context,
  { design, rows, columns, labels }: Ordered,
  runs: RunDetails[],
  places: Run[],
): void {
  const shown = evenSteps(columns.length, Math.floor(MOST_DRAWN / labels.length));
  const traces = labels.map((label, group) => ({
    label,
    points: shown.map((x) => {
      const values = splitByGroup(columns[x], design.layout)[group];
      return { x, y: mean(values), ...barOf(values, context.style) };
    }),
  }));
  context.draw({
    kind: "traces",
    title: someOf("The means at each response", shown.length, columns.length),
    y: labels.length > 1 ? "mean" : labels[0],
    responses: shown.map((x) => ({ x, label: rows[x].term })),
    errorBars: barsName(context.style),
    traces,
    runs: places.map(({ first, last }, k) => ({ first, last, reject: runs[k].reject })),
    reference: labels.length > 1 ? undefined : rows[0].meaning?.null,
  });
}

/** A run, by the names of its first response and its last. */
export interface RunDetails {
  from: string;
  to: string;
  /** The sum of its t. */
  mass: number;
  p: number;
  reject: boolean;
}

export function answerRuns(context: Context, ordered: Ordered): Findings<{ runs: RunDetails[] }> {
  const { design, underNull, isPooled = false } = ordered;
  const { layout } = design;
  const alpha = alphaOf(context);
  const { alternative } = questionOf(context);
  const df = layout.size - layout.groups;
  if (splitByGroup(underNull[0], layout).some(({ length }) => length < 2))
    throw new UsageError(`--adjust ${METHOD} needs 2 values in each group, to have a t. Collect more data.`);
  const critical = tCritical(Math.min(0.5, alternative === "two-sided" ? alpha / 2 : alpha), df);
  const thresholds = {
    below: alternative === "greater" ? -Infinity : -critical,
    above: alternative === "less" ? Infinity : critical,
  };
  const isSingle = layout.groups === 1;
  const isRobust = isSingle || !isPooled || context.options.robust === true;
  const scores = scoresOf(underNull, layout, isRobust);
  const places = runsOf(scores.ts, thresholds);

  const hypothesis: Hypothesis = { kind: isSingle ? "symmetric" : "groups alike" };
  const byWelch = { method: "the runs of Welch's t", allowsFor: "unequal spreads", leeway: 1.5, hypothesis } as const;
  const robust: Tested["robust"] = () =>
    isRobust
      ? "itself"
      : { ...byWelch, measure: () => testOfRuns(scoresOf(underNull, layout, true), thresholds, places) };
  const largest = places.reduce((so, { mass }, k) => (Math.abs(mass) > Math.abs(places[so].mass) ? k : so), 0);
  const nameOf = (place: number): string => ordered.rows[place].term;
  const options = { ...context.options, scheme: undefined, replicates: false };
  const { rows: answers } = answer({ ...context, options }, design, {
    rows: places.map(({ first, last }) => ({
      term: first < last ? `${nameOf(first)} to ${nameOf(last)}` : nameOf(first),
    })),
    test:
      places.length > 0
        ? { hypothesis, measure: () => ({ ...testOfRuns(scores, thresholds, places), robust }) }
        : undefined,
    focus: largest,
  });

  const runs = places.map(({ first, last, mass }, k): RunDetails => {
    const { p = 1 } = answers[k].test ?? {};
    return { from: nameOf(first), to: nameOf(last), mass, p, reject: rejects(p, alpha) };
  });
  const rows = ordered.rows.map((row, place): Row => {
    const run = places.findIndex(({ first, last }) => first <= place && place <= last);
    const { test, robust: check } = answers[run] ?? {};
    const { p = 1, reject = false } = runs[run] ?? {};
    return {
      ...row,
      adjusted: { method: METHOD, p, reject, ...(test?.extreme === 0 && !test.exact && { isFloor: true }) },
      robust: check
        ? { ...row.robust, ...check, p: row.robust?.p, adjustedP: check.p }
        : row.robust && { ...row.robust, allowsFor: undefined },
    };
  });
  const quotedPs = answers.map(({ test }) => (test ? resampledP(test, alpha) : { p: 1 }));
  context.note(
    `A run is of neighbouring responses whose ${isRobust && !isSingle ? "Welch's " : ""}t is beyond ${formatNumber(critical, 3)} on one side. Its sum of t is set against the largest in each resample, which holds the chance of any false alarm to alpha if there is no effect anywhere. A response in no run gets 1.`,
  );
  drawTraces(context, ordered, runs, places);
  const table = {
    title: "Runs",
    columns: ["from", "to", "responses", "sum of t", "p"],
    rows: runs.map(({ from, to, mass }, k) => [
      from,
      to,
      places[k].last - places[k].first + 1,
      mass,
      formatQuotedP(quotedPs[k], alpha),
    ]),
    figuresFrom: 2,
  };
  const told = runs.map((run, k) => ({ ...run, p: quotedPs[k] }));
  return {
    rows,
    headline: runsHeadline(rows[0].meaning!, rows.length, told, alpha, alternative),
    leads: [],
    focus: places.at(largest)?.first,
    tables: runs.length > 0 ? [table] : [],
    details: { runs },
  };
}
