/** Runs an analysis's tests on the engine, and turns the outcomes into rows' fields, remarks and histograms. */
import { UsageError } from "../common/errors";
import { counted, formatCount, formatNumber, formatPercent, quoted } from "../common/format";
import type { ResampleJob } from "../engine/job";
import { unitCount } from "../engine/layout";
import type { SchemeKind } from "../engine/schemes";
import { type Hypothesis, type Tail, thresholds } from "../engine/testing/hypothesis";
import { SEQUENTIAL_CAP, SEQUENTIAL_RISK } from "../engine/testing/sequential";
import { nullCentres, runTest, type TestOutcome, type TestSettings } from "../engine/testing/test";
import { rejects } from "../math/adjustments";
import { DEFAULTS } from "../options/shared";
import type { Counted, Row, Test } from "./result";
import { alphaOf, questionOf, runSettings, type SharedContext } from "./settings";

/** How a statistic is spoken of. */
export interface Wording {
  /** The test's name, as `--test` has it. */
  name: string;
  /** With its article, for the sentence: "a gap". */
  measure: string;
  /** For the histogram: "difference in means". */
  axis: string;
}

/** One statistic of a job, as an analysis asks about it. Values are on the scale that the job computes. */
export interface Claim extends Wording {
  term: string;
  observed: number;
  tolerance: number;
  /**
   * "upper" if only large values are evidence. Otherwise the statistic's centre under the null: a number, "unknown",
   * or the bounds of the outcomes that are no likelier than the observed one.
   */
  centre: "upper" | "unknown" | number | { low: number; high: number };
  /** The unit in which max-T compares it with the rest of its family. */
  scale?: number;
  /** From the job's scale to the one that is shown. It must increase. */
  display?: (value: number) => number;
  /** The observed value as it is shown, where that is known more precisely than `display` gives it. */
  statistic?: number;
}

export interface TestPlan {
  job: ResampleJob;
  claims: Claim[];
  /** What the outcomes are called, and how they are made, if not as the scheme usually is. */
  outcomes?: string;
  how?: string;
  /** Set if the claims are a family for max-T. */
  family?: boolean;
  /** Which claims get a histogram: the first, if absent. */
  drawn?: number[];
}

const SCHEME_WORDING: Record<SchemeKind, [outcomes: string, how: string]> = {
  relabel: ["relabellings", "shuffling the group labels"],
  reorder: ["shuffles", "shuffling the responses"],
  flip: ["sign flips", "flipping the sign of each difference from the null value"],
  bootstrap: ["resamples under the null", "moving the data to fit the null and drawing with replacement"],
  pooled: ["resamples under the null", "pooling the groups and drawing with replacement"],
  latin: ["Latin squares", "laying the treatments out in other Latin squares"],
  multinomial: ["samples", "drawing samples with the chances that the null gives"],
  margins: ["arrangements", "dealing the counts into tables with the same margins"],
};

function tailOf({ options }: SharedContext, centre: Exclude<Claim["centre"], "unknown">): Tail {
  if (centre === "upper") return "greater";
  if (options.alternative === "greater" || options.alternative === "less") return options.alternative;
  return options.twoSided === "double" ? "double" : typeof centre === "number" ? { centre } : centre;
}

function countedBy(hypothesis: Hypothesis, { side }: TestOutcome, display: (value: number) => number): Counted {
  const { tail } = hypothesis;
  if (side !== "both") return { rule: side, doubled: tail === "double" };
  if (typeof tail === "string" || "low" in tail) return { rule: "likelihood" };
  const [low, high] = thresholds(hypothesis).map(display);
  return { rule: "distance", centre: display(tail.centre), low, high };
}

function settingsOf(context: SharedContext, { claims, family }: TestPlan): TestSettings {
  const { exact = "auto", resamples = DEFAULTS.resamples, twoSided, adjust, by } = context.options;
  if (questionOf(context).alternative !== "two-sided") context.forbid(["twoSided"], "--alternative asks for one side");
  const several = family === true && claims.length > 1;
  if (adjust === "max-t" && by !== undefined)
    context.forbid(["adjust"], "max-t cannot span the levels of --by. Use --adjust holm, or leave it out");
  const maxT = several && (adjust ?? "max-t") === "max-t";
  if (maxT && twoSided === "double")
    throw new UsageError(
      "max-T compares distances from the centre, so it cannot honour --two-sided double. Add --adjust holm or --adjust none.",
    );
  if (resamples === "auto" && adjust !== undefined && adjust !== "max-t" && adjust !== "none") {
    context.forbid(
      ["resamples"],
      `auto settles each p against alpha, which --adjust ${adjust} then moves. Give a count`,
    );
  }
  if (exact === "yes" && resamples === "auto")
    context.forbid(["resamples"], "--exact yes draws no resamples for the test");
  return { ...runSettings(context, "test"), exact, resamples, alpha: alphaOf(context), maxT };
}

function remark(context: SharedContext, rows: readonly Pick<Row, "term" | "test">[], how: string): void {
  const tests = rows.flatMap(({ test }) => test ?? []);
  const first = tests.at(0);
  if (!first) return;
  const alpha = alphaOf(context);
  const among = (has: (test: Test) => boolean): string | undefined => {
    const terms = rows.filter(({ test }) => test && has(test)).map(({ term }) => term);
    return terms.length === 0
      ? undefined
      : rows.length === 1
        ? ""
        : ` for ${terms.length > 4 ? counted(terms.length, "test") : quoted(terms)}`;
  };
  context.note(
    first.exact
      ? `An exact p covers every outcome of ${how}.`
      : `A simulated p comes from ${how}, and is (count + 1) / (resamples + 1).`,
  );
  const sequential = !first.exact && context.options.resamples === "auto";
  if (sequential) {
    context.note(
      `Resampling stopped once p was clearly on one side of ${formatNumber(alpha)}, or at ${formatCount(SEQUENTIAL_CAP)}. The chance of stopping on the wrong side is at most ${formatPercent(SEQUENTIAL_RISK)}.`,
    );
  }
  const undecided = among(({ pLow = 1, pHigh = 0 }) => pLow <= alpha && alpha < pHigh);
  if (undecided !== undefined) {
    context.warn(
      "undecided",
      `The simulated p${undecided} is too close to ${formatNumber(alpha)} to say which side it is on. ${sequential ? "Report p itself, not a verdict." : "Try --resamples auto."}`,
    );
  }
  const skipped = among(({ undefinedResamples }) => undefinedResamples !== undefined);
  if (skipped !== undefined) {
    const most = tests.reduce((count, test) => Math.max(count, test.undefinedResamples ?? 0), 0);
    context.warn(
      "undefined-resamples",
      `The statistic${skipped} was undefined on ${formatCount(most)} ${first.outcomes}, which p leaves out. Try a statistic that is always defined.`,
    );
  }
  if (first.exact && !first.weighted && !rejects(1 / first.resamples, alpha)) {
    context.warn(
      "small-sample",
      `With only ${formatCount(first.resamples)} possible ${first.outcomes}, p can never be as low as ${formatNumber(alpha)}. More data are needed to show an effect.`,
    );
  }
}

/** The test of each claim, with its max-T adjustment if that applies. A claim that is undefined on the data gets neither. */
export function testClaims(context: SharedContext, plan: TestPlan): Pick<Row, "test" | "adjusted">[] {
  const { job, claims, drawn = [0] } = plan;
  const settings = settingsOf(context, plan);
  const expected = context.options.null;
  if (expected !== undefined && job.scheme.kind !== "multinomial")
    context.note(`The test is against a null value of ${formatNumber(expected, 15)}.`);
  const [usualOutcomes, usualHow] = SCHEME_WORDING[job.scheme.kind];
  const outcomes = plan.outcomes ?? usualOutcomes;
  const needsCentres =
    claims.some(({ centre }) => centre === "unknown") && (settings.maxT || typeof tailOf(context, 0) === "object");
  const centres = needsCentres ? nullCentres(job, claims.length, settings) : [];
  const same = (value: number): number => value;
  const hypotheses = claims.map(({ observed, tolerance, centre: given, scale = 1, display = same }, k): Hypothesis => {
    const centre = given === "unknown" ? (centres[k] ?? 0) : given;
    const standard = { centre: typeof centre === "number" ? centre : 0, scale };
    return {
      observed,
      tolerance,
      tail: tailOf(context, centre),
      standard,
      display: drawn.includes(k) ? display : undefined,
    };
  });

  const rows = runTest(job, hypotheses, settings).map((outcome, k): Pick<Row, "term" | "test" | "adjusted"> => {
    const { term, name, measure, axis, observed, display = same, statistic = display(observed) } = claims[k];
    const { verdict, adjustedP, bins } = outcome;
    if (Number.isNaN(observed) || verdict.resamples === 0) {
      context.warn(
        "degenerate",
        `The ${axis} is undefined on these data, so there is no test${claims.length > 1 ? ` for "${term}"` : ""}. Check for constant or single values.`,
      );
      return { term };
    }
    const title = claims.length > 1 ? `${term}: could it be chance?` : "Could it be chance?";
    if (bins) context.draw({ kind: "null", title, axis, observed: statistic, outcomes, ...bins });
    const test = {
      name,
      statistic,
      ...verdict,
      counted: countedBy(hypotheses[k], outcome, display),
      outcomes,
      measure,
    };
    return adjustedP === undefined
      ? { term, test }
      : { term, test, adjusted: { method: "max-t", p: adjustedP, reject: rejects(adjustedP, settings.alpha) } };
  });
  remark(context, rows, plan.how ?? usualHow);
  const { scheme } = job;
  const fewest = scheme.kind === "bootstrap" && claims[0].name !== "t" ? 50 : 20;
  if ((scheme.kind === "bootstrap" || scheme.kind === "pooled") && unitCount(scheme.layout) < fewest) {
    context.warn(
      "small-sample",
      `With under ${fewest} values, a bootstrap under the null can give too small a p. ${fewest === 50 && claims[0].name === "mean" ? "Add --test t." : "Treat it as rough."}`,
    );
  }
  if (settings.maxT)
    context.note(
      "P-values are adjusted by step-down max-T, which holds the chance of any false alarm in the family to alpha.",
    );
  return rows.map(({ test, adjusted }) => ({ test, adjusted }));
}

/** The claim with the strongest evidence in the direction asked, which is the one to draw for a family. */
export function strongest(context: SharedContext, claims: readonly Claim[]): number {
  const { alternative } = questionOf(context);
  const scores = claims.map(({ observed, centre, scale }) => {
    const score = (observed - (typeof centre === "number" ? centre : 0)) / (scale || 1);
    return centre === "upper" || alternative === "greater" ? score : alternative === "less" ? -score : Math.abs(score);
  });
  return scores.reduce((best, score, k) => (score > scores[best] || Number.isNaN(scores[best]) ? k : best), 0);
}
