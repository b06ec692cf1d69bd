/** Runs tests on the engine, and turns the outcomes into rows' fields, remarks and histograms. */
import { UsageError } from "../common/errors";
import { withoutUndefined } from "../common/records";
import type { Resolved } from "../design/resolve";
import { type Criterion, type Tail, thresholds } from "../engine/testing/criterion";
import { nullCentres, runTest, type TestOutcome, type TestSettings } from "../engine/testing/test";
import { rejects } from "../math/formulas/adjustments";
import { DEFAULTS, type SharedValues } from "../options/shared";
import type { Tested, TestStatistic } from "../statistics/statistic";
import { remarkOnMethod, remarkOnSigns, remarkOnTests, warnOfFixed } from "./checks/test-checks";
import { alphaOf, type Context, questionOf, runSettings } from "./context";
import { drawLargest } from "./pictures/largest";
import type { Counted, Row } from "./result";
import type { TestRun } from "./show/runs";

export function tailOf(
  { options }: Context<Pick<SharedValues, "alternative" | "twoSided">>,
  centre: Exclude<TestStatistic["centre"], "unknown">,
  doubled = false,
): Tail {
  if (centre === "upper") return "greater";
  if (options.alternative === "greater" || options.alternative === "less") return options.alternative;
  return (options.twoSided ? options.twoSided === "double" : doubled)
    ? "double"
    : typeof centre === "number"
      ? { centre }
      : centre;
}

function countedBy(criterion: Criterion, { side }: TestOutcome, display: (value: number) => number): Counted {
  const { tail } = criterion;
  if (side !== "both") return { rule: side, doubled: tail === "double" };
  if (typeof tail === "string" || "low" in tail) return { rule: "likelihood" };
  const [low, high] = thresholds(criterion).map(display);
  return { rule: "distance", centre: display(tail.centre), low, high };
}

function settingsOf(context: Context, { testStatistics, family }: Tested): TestSettings {
  const { exact = "auto", resamples = DEFAULTS.resamples, twoSided, adjust, by } = context.options;
  if (questionOf(context).alternative !== "two-sided") context.forbid(["twoSided"], "--alternative asks for one side");
  if (testStatistics.every(({ centre }) => centre === "upper") && twoSided === "double")
    context.forbid(
      ["twoSided"],
      `only a large ${testStatistics[0].axis} is evidence, so there is no other tail to double for`,
    );
  const several = family === true && testStatistics.length > 1;
  if (adjust === "max-t" && by !== undefined)
    context.forbid(["adjust"], "max-t cannot span the levels of --by. Use --adjust holm, or leave it out");
  const maxT = several && (adjust ?? "max-t") === "max-t";
  if (maxT && twoSided === "double")
    throw new UsageError(
      "max-T compares distances from the centre, so it cannot honour --two-sided double. Add --adjust holm or --adjust none.",
    );
  if (resamples === "auto" && ![undefined, "max-t", "cluster-mass", "none"].includes(adjust)) {
    context.forbid(
      ["resamples"],
      `auto settles each p against alpha, which --adjust ${adjust} then moves. Give a count`,
    );
  }
  if (exact === "yes" && resamples === "auto")
    context.forbid(["resamples"], "--exact yes draws no resamples for the test");
  return {
    ...runSettings(context, "test"),
    exact,
    resamples,
    alpha: alphaOf(context),
    maxT,
    keep: context.options.replicates,
  };
}

export interface Testing {
  terms: readonly string[];
  resolved: Resolved;
  tested: Tested;
  /** The row that the result is about: the strongest of a family, if absent. */
  focus?: number;
  /** Whether each of a few statistics gets a histogram, and not only that row's. */
  drawEach?: boolean;
  /** Whether max-T is to give its critical value, for intervals. */
  wantsCritical?: boolean;
}

export type Tests = Pick<Row, "test" | "adjusted" | "replicates">[];

/** The most statistics that each get a histogram. */
const MOST_DRAWN = 3;

/** The test of each row, with its max-T adjustment if that applies. A statistic that is undefined on the data gets neither. */
export function testRows(
  context: Context,
  { terms, resolved, tested, drawEach, ...asked }: Testing,
): { tests: Tests; focus: number; runs: TestRun[] } {
  const { testStatistics, measure } = tested;
  const rowsOf = (k: number): number[] => testStatistics[k].rows ?? [k];
  const fixed = resolved.fixed ? [...terms.keys()] : (tested.fixed ?? []);
  warnOfFixed(
    context,
    fixed.map((row) => terms[row]),
    fixed.length === terms.length,
  );
  if (fixed.length === terms.length || testStatistics.length === 0)
    return { tests: [], focus: asked.focus ?? 0, runs: [] };

  const wanted = testStatistics.findIndex((_, k) => asked.focus !== undefined && rowsOf(k).includes(asked.focus));
  const chosen = wanted >= 0 ? wanted : tested.family ? strongest(context, testStatistics) : 0;
  const drawsAll = drawEach && testStatistics.length <= MOST_DRAWN && context.options.by === undefined;
  const job = { scheme: resolved.scheme, measure };
  const { level, alternative } = questionOf(context);
  // Intervals are two-sided, so the largest of a one-sided test leaves half the chance of a miss to each side.
  const criticalShare = asked.wantsCritical ? (1 - level) / (alternative === "two-sided" ? 1 : 2) : undefined;
  const settings = { ...settingsOf(context, tested), criticalShare };
  const { outcomes } = resolved;
  const needsCentres =
    testStatistics.some(({ centre }) => centre === "unknown") &&
    (settings.maxT || typeof tailOf(context, 0) === "object");
  const centres = needsCentres ? nullCentres(job, testStatistics.length, settings) : [];
  const same = (value: number): number => value;
  const criteria = testStatistics.map(
    ({ observed, tolerance, centre: given, doubled, scale = 1, display = same }, k): Criterion => {
      const centre = given === "unknown" ? (centres[k] ?? 0) : given;
      const standard = { centre: typeof centre === "number" ? centre : 0, scale };
      return {
        observed,
        tolerance,
        tail: tailOf(context, centre, doubled && !settings.maxT),
        standard,
        display: drawsAll || rowsOf(k)[0] === rowsOf(chosen)[0] ? display : undefined,
      };
    },
  );

  const tests: Tests = [];
  const runs: TestRun[] = [];
  // A row with several statistics is rejected only if all are, so it keeps the one with the largest p.
  const byRow = new Map<number, [TestOutcome, number]>();
  const all = runTest(job, criteria, settings);
  all.forEach((outcome, k) => {
    const kept = byRow.get(rowsOf(k)[0]);
    if (!kept || outcome.verdict.p > kept[0].verdict.p) byRow.set(rowsOf(k)[0], [outcome, k]);
  });
  const found = [...byRow.values()].map(([outcome, k]): Pick<Row, "term" | "test"> => {
    const { name, axis, label, observed, isRarity, display = same, statistic = display(observed) } = testStatistics[k];
    const { verdict, adjustedP, critical, bins, kept } = outcome;
    const term = terms[rowsOf(k)[0]];
    if (Number.isNaN(observed) || verdict.resamples === 0) {
      context.warn(
        "degenerate",
        `The ${axis} is undefined on these data, so there is no test${byRow.size > 1 ? ` for "${term}"` : ""}. Check for constant or single values.`,
      );
      return { term };
    }
    const title = byRow.size > 1 ? `${term}: could it be chance?` : "Could it be chance?";
    if (bins) {
      const drawn = verdict.exact ? DEFAULTS.resamples : verdict.resamples + (verdict.undefinedResamples ?? 0);
      runs.push({
        figure: { kind: "null", title, axis, observed: statistic, outcomes, ...bins },
        row: rowsOf(k)[0],
        resolved,
        job,
        output: k,
        generation: { ...settings, purpose: "test", stage: "Drawing the chart", resamples: drawn },
        display,
        criterion: criteria[k],
        outcome,
        isUpper: testStatistics[k].centre === "upper",
      });
    }
    const counted: Counted = isRarity ? { rule: "likelihood" } : countedBy(criteria[k], outcome, display);
    const test = {
      name,
      statistic,
      ...verdict,
      counted,
      outcomes,
      measure: testStatistics[k].measure,
      ...(label && { label }),
    };
    const adjusted =
      adjustedP === undefined
        ? undefined
        : {
            method: "max-t",
            p: adjustedP,
            reject: rejects(adjustedP, settings.alpha),
            ...(critical !== undefined && {
              critical: critical < Infinity ? display(critical * criteria[k].standard!.scale) : critical,
            }),
          };
    const replicates =
      kept && withoutUndefined({ null: kept.values.map((value) => display(value)), chances: kept.chances });
    if (kept?.chances)
      context.note(
        "The exact test has too many outcomes to list, so replicates.null has each value that they take, and replicates.chances how likely it is.",
      );
    for (const row of rowsOf(k)) tests[row] = { test, adjusted, replicates };
    return { term, test };
  });
  if (all[0].largest) drawLargest(context, all[0].largest, criteria, testStatistics[chosen], outcomes);
  context.ran?.({ purpose: "test", how: resolved.how, statistic: testStatistics[chosen].axis });
  remarkOnMethod(context, resolved, tested);
  remarkOnTests(context, found, resolved.how);
  remarkOnSigns(
    context,
    resolved,
    found.map(({ test }) => test),
  );
  if (settings.maxT)
    context.note(
      "P-values are adjusted by step-down max-T, which holds the chance of any false alarm in the family to alpha.",
    );
  return { tests, focus: wanted >= 0 ? asked.focus! : rowsOf(chosen)[0], runs };
}

/** The statistic with the strongest evidence in the direction asked, which is the one to draw for a family. */
function strongest(context: Context, testStatistics: readonly TestStatistic[]): number {
  const { alternative } = questionOf(context);
  const scores = testStatistics.map(({ observed, centre, scale }) => {
    const score = (observed - (typeof centre === "number" ? centre : 0)) / (scale || 1);
    return centre === "upper" || alternative === "greater" ? score : alternative === "less" ? -score : Math.abs(score);
  });
  return scores.reduce((best, score, k) => (score > scores[best] || Number.isNaN(scores[best]) ? k : best), 0);
}
