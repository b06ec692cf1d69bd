/** The tests of one sample against a null value, shared by one-sample and paired. */
import { UsageError } from "../../common/errors";
import { counted } from "../../common/format";
import type { ResampleJob } from "../../engine/job";
import { isPlain, type Layout, layoutOfSizes } from "../../engine/layout";
import { standardise } from "../../engine/measures/measure";
import { observe } from "../../engine/sampler";
import { withNegatives } from "../../engine/schemes/flip";
import { questionOf, type SharedContext } from "../../inference/settings";
import type { Claim, TestPlan } from "../../inference/tests";
import { callSafely, probe, sampleMeasure } from "../../inference/user-function";
import { centre, type Measured, subtract, tieTolerance } from "../../math/decimals";
import { estimate, ESTIMATORS, type EstimatorSpec } from "../../math/estimators";
import { dot, mean, sum } from "../../math/moments";
import { rank } from "../../math/ranks";
import { binomialPlan } from "../counts/binomial";
import type { SampleFunction, Statistic, UserStatistic } from "../options/statistic";
import { labelOf, measureOf, ratioTolerance, spreadOf, toleranceOf, withArticle } from "./estimands";

export const SINGLE_TESTS = ["t", "sign", "signed-rank"] as const;

export interface SingleSample extends Measured {
  term: string;
  layout: Layout;
  /** The value under the null. */
  expected: number;
  /** What the values are, to follow a statistic's name: "" or " difference". */
  noun: string;
}

const MEAN: EstimatorSpec = { name: "mean" };

function gapsOf({ values, noise, expected }: SingleSample): Measured {
  const gaps = subtract(values, expected);
  return { values: gaps.values, noise: gaps.noise + noise };
}

function flipJob(estimator: EstimatorSpec, layout: Layout, values: Float64Array): ResampleJob {
  return { scheme: { kind: "flip", layout }, measure: measureOf(estimator, "single", [withNegatives(values)]) };
}

function wording(
  estimator: EstimatorSpec,
  { term, noun }: SingleSample,
): Pick<Claim, "term" | "name" | "axis" | "measure"> {
  const axis = `${labelOf(estimator)}${ESTIMATORS[estimator.name].kind === "location" ? noun : ""}`;
  return { term, name: estimator.name, axis, measure: withArticle(axis) };
}

/** Flips the gaps from the null value, or draws from the data moved so that their estimate is the null value. */
function locationPlan(sample: SingleSample, estimator: EstimatorSpec, bootstrap: boolean): TestPlan {
  const { layout, expected } = sample;
  const gaps = gapsOf(sample);
  const observed = estimate(estimator, gaps.values);
  const job: ResampleJob = bootstrap
    ? {
        scheme: { kind: "bootstrap", layout },
        measure: measureOf(estimator, "single", [gaps.values.map((gap) => gap - observed)]),
      }
    : flipJob(estimator, layout, gaps.values);
  return {
    job,
    claims: [
      {
        ...wording(estimator, sample),
        observed,
        tolerance: tieTolerance(gaps),
        centre: 0,
        display: (gap) => gap + expected,
      },
    ],
  };
}

/** No flip of signs says anything about a spread, so the data are stretched, or for the cv moved, to fit the null. */
function spreadPlan(sample: SingleSample, estimator: EstimatorSpec): TestPlan {
  const { layout, expected } = sample;
  const { kind, dimension } = ESTIMATORS[estimator.name];
  const { values } = centre(sample.values);
  const observed = estimate(estimator, kind === "ratio" ? sample.values : values);
  if (!(expected > 0 && observed > 0 && observed < Infinity)) {
    throw new UsageError(
      `To test the ${labelOf(estimator)}, both it and --null must be above 0. Give a positive --null, or use --test none.`,
    );
  }
  const [shift, stretch] = [spreadOf(sample) / expected - mean(values), (expected / observed) ** (1 / dimension)];
  const moved = values.map((value) => (kind === "ratio" ? value + shift : value * stretch));
  return {
    job: { scheme: { kind: "bootstrap", layout }, measure: measureOf(estimator, "log", [moved]) },
    claims: [
      {
        ...wording(estimator, sample),
        observed: Math.log(observed),
        statistic: observed,
        tolerance: toleranceOf(estimator, { values: moved, noise: 0 }, expected) / expected,
        centre: Math.log(expected),
        display: Math.exp,
      },
    ],
  };
}

/** Under the null a known share of values lies above the quantile. Values equal to it fall on the side that favours the null. */
function quantilePlan(context: SharedContext, sample: SingleSample, share: number): TestPlan {
  const gaps = gapsOf(sample);
  const [above, notBelow] = [
    gaps.values.filter((gap) => gap > gaps.noise).length,
    gaps.values.filter((gap) => gap >= -gaps.noise).length,
  ];
  const nearest = Math.min(notBelow, Math.max(above, Math.round(gaps.values.length * (1 - share))));
  const count = { greater: above, less: notBelow, "two-sided": nearest }[questionOf(context).alternative];
  const words = {
    term: sample.term,
    name: "quantile",
    measure: "a count above the null value",
    axis: "values above the null value",
  };
  return binomialPlan(count, gaps.values.length, 1 - share, words);
}

function tPlan(sample: SingleSample, bootstrap: boolean): TestPlan {
  const { layout, term } = sample;
  const gaps = gapsOf(sample);
  const n = gaps.values.length;
  if (n < 2) throw new UsageError("--test t needs at least 2 values. Leave --test out.");
  const centred = centre(sample.values);
  const [middle, error] = [mean(gaps.values), spreadOf(centred) / Math.sqrt(n)];
  const statistic = standardise(middle, error);
  const words = { term, name: "t", measure: "a t", axis: "t", centre: 0, statistic };
  if (bootstrap) {
    const shift = mean(centred.values);
    const moved = centred.values.map((value) => value - shift);
    const job: ResampleJob = {
      scheme: { kind: "bootstrap", layout },
      measure: { kind: "contrasts", columns: [moved], contrasts: [{ groups: [0], weights: [1] }], scale: "welch" },
    };
    return { job, claims: [{ ...words, observed: statistic, tolerance: ratioTolerance(centred, error, statistic) }] };
  }
  // Flips leave the sum of squares alone, so t rises with the mean and it is enough to count means.
  const squares = dot(gaps.values, gaps.values);
  const display = (value: number): number =>
    standardise(value, Math.sqrt(Math.max(0, squares / n - value * value) / (n - 1)));
  return {
    job: flipJob(MEAN, layout, gaps.values),
    claims: [{ ...words, observed: middle, tolerance: tieTolerance(gaps), display }],
  };
}

/** The sign and signed-rank tests: flips of signed scores, shown as the total of the positive ones. */
function scorePlan(context: SharedContext, sample: SingleSample, name: "sign" | "signed-rank"): TestPlan {
  const { values, noise } = gapsOf(sample);
  const signs = values.map((gap) => (Math.abs(gap) <= noise ? 0 : Math.sign(gap)));
  const sizes = values.filter((_, i) => signs[i] !== 0).map(Math.abs);
  const ranks = name === "sign" ? sizes.map(() => 1) : rank(sizes, 2 * noise).ranks;
  let next = 0;
  const all = signs.map((sign) => (sign === 0 ? 0 : sign * ranks[next++]));
  if (sizes.length < values.length)
    context.note(
      `The ${name} test leaves out ${counted(values.length - sizes.length, `zero${sample.noun || " gap"}`)}.`,
    );
  const keepZeros = sample.layout.unitStarts !== undefined || sizes.length === 0;
  const scores = keepZeros ? all : all.filter((score) => score !== 0);
  const job = flipJob(MEAN, keepZeros ? sample.layout : layoutOfSizes([scores.length]), scores);
  const total = sum(ranks);
  const axis = name === "sign" ? "number of positive signs" : "sum of positive ranks";
  const display = (value: number): number => Math.round(total + scores.length * value) / 2;
  return {
    job,
    claims: [
      {
        term: sample.term,
        name,
        axis,
        measure: `a ${axis}`,
        observed: observe(job)[0],
        tolerance: tieTolerance({ values: scores, noise: 0 }),
        centre: 0,
        display,
      },
    ],
  };
}

/** The user's function can be tested against a value only if it is a measure of location, which is tried on the data. */
function functionPlan(sample: SingleSample, user: UserStatistic<SampleFunction>, bootstrap: boolean): TestPlan {
  const { values, layout, term, expected } = sample;
  const on = (change: (value: number) => number): number =>
    callSafely(user.label, () => (user.compute as (values: number[]) => number)(Array.from(values, change)));
  const [plain, step] = [on((value) => value), spreadOf(sample) || 1];
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-6 * step + 1e-12 * Math.abs(plain);
  if (
    !Number.isNaN(plain) &&
    !(
      near(
        on((value) => value + step),
        plain + step,
      ) &&
      (bootstrap ||
        near(
          on((value) => -value),
          -plain,
        ))
    )
  ) {
    throw new UsageError(
      `Your function ${user.label} is not a centre of the data, so ${bootstrap ? "moving them" : "flipping signs"} cannot test it. Use --test none and see whether its interval holds the null value.`,
    );
  }
  const gaps = gapsOf(sample).values;
  const flips: ResampleJob = { scheme: { kind: "flip", layout }, measure: sampleMeasure(user, [withNegatives(gaps)]) };
  const [{ observed, tolerance }] = probe(user.label, flips, [gaps]);
  const job: ResampleJob = bootstrap
    ? { scheme: { kind: "bootstrap", layout }, measure: sampleMeasure(user, [gaps.map((gap) => gap - observed)]) }
    : flips;
  return {
    job,
    claims: [
      {
        term,
        name: user.label,
        measure: `a value of ${user.label}`,
        axis: user.label,
        observed,
        tolerance,
        centre: 0,
        display: (gap) => gap + expected,
      },
    ],
  };
}

export function planSingleTest(
  context: SharedContext,
  sample: SingleSample,
  test: Statistic<(typeof SINGLE_TESTS)[number]>,
): TestPlan {
  const { scheme } = context.options;
  const bootstrap = scheme === "bootstrap";
  if (test.name === "function") return functionPlan(sample, test, bootstrap);
  if (test.name === "t") return tPlan(sample, bootstrap);
  if (test.name === "sign" || test.name === "signed-rank") {
    if (bootstrap) context.forbid(["scheme"], `the ${test.name} test is always by sign flips`);
    return scorePlan(context, sample, test.name);
  }
  const symmetric = ESTIMATORS[test.name].kind === "location" && (test.name !== "quantile" || test.share === 0.5);
  if (symmetric) return locationPlan(sample, test, bootstrap);
  if (scheme === "shuffle")
    context.forbid(["scheme"], `sign flips cannot test the ${labelOf(test)}. Use --scheme bootstrap`);
  if (test.name !== "quantile") return spreadPlan(sample, test);
  if (test.share === 0 || test.share === 1) {
    throw new UsageError(
      "No resampling can test a minimum or a maximum. Use --test none, or a quantile nearer the middle.",
    );
  }
  return bootstrap || !isPlain(sample.layout)
    ? locationPlan(sample, test, true)
    : quantilePlan(context, sample, test.share ?? 0.5);
}
