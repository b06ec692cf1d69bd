/** Any summary, or the user's function, as a statistic of one sample. */
import { UsageError } from "../../../common/errors";
import { withArticle } from "../../../common/format";
import { isPlain } from "../../../engine/layout";
import type { Measure } from "../../../engine/measures/measure";
import { centre, type Measured, tieTolerance } from "../../../math/decimals";
import type { Alternative } from "../../../math/formulas/classical";
import { quantileInterval } from "../../../math/formulas/quantile-interval";
import { mean } from "../../../math/moments";
import { invertedBootstrap, roughnessOf } from "../../../statistics/inverted";
import { summarised } from "../../../statistics/measures/of-samples";
import { gapsOf, type SampleStatistic, type SingleSample, traitsOf } from "../../../statistics/sample";
import type { Drawing, Estimand, Plan, Tested, TestStatistic, Wording } from "../../../statistics/statistic";
import type { Adapters } from "../../../statistics/statistic-options";
import { isLinear, isLocation, summarise, type Summary } from "../../../statistics/summaries";
import { prepare, spreadOf, toleranceOf } from "../../../statistics/ties";
import {
  callSafely,
  probe,
  type SampleFunction,
  sampleMeasure,
  type UserStatistic,
} from "../../../statistics/user-function";
import { binomialTest } from "../../counts/statistics/count-tests";
import { robustMean } from "./sample-tests";

function wording(summary: Summary, { paired }: SingleSample): Wording {
  const axis = `${summary.label}${paired && isLocation(summary) ? " difference" : ""}`;
  return { name: summary.name, axis, measure: withArticle(axis) };
}

/** Flips the gaps from the null value, or draws from the data moved so that their estimate is the null value. */
function testLocation(summary: Summary, sample: SingleSample, { replaces }: Drawing): Tested {
  const gaps = gapsOf(sample);
  const observed = summarise(summary, gaps.values);
  const display = (gap: number): number => gap + sample.expected;
  const testStatistics = [{ ...wording(summary, sample), observed, tolerance: tieTolerance(gaps), centre: 0, display }];
  const measureOf = (values: Float64Array): Measure => summarised(summary, "single", [values]);
  return {
    measure: measureOf(replaces ? gaps.values.map((gap) => gap - observed) : gaps.values),
    testStatistics,
    ...(isLinear(summary)
      ? robustMean(sample)
      : {
          robust: () =>
            invertedBootstrap(
              { measure: measureOf(gaps.values), testStatistics },
              sample.layout,
              roughnessOf(summary),
              "skew",
            ),
        }),
  };
}

/** No flip of signs says anything about a spread, so the data are stretched, or for a ratio moved, to fit the null. */
function testSpread(summary: Summary, sample: SingleSample): Tested {
  const { expected } = sample;
  const { kind, dimension, label } = summary;
  const { values } = centre(sample.values);
  const observed = summarise(summary, kind === "ratio" ? sample.values : values);
  if (!(expected > 0 && observed > 0 && observed < Infinity))
    throw new UsageError(
      `To test the ${label}, both it and --null must be above 0. Give a positive --null, or use --test none in place of --null.`,
    );
  const shift = spreadOf(sample) / expected - mean(values);
  const stretch = (expected / observed) ** (1 / dimension);
  const moved = values.map((value) => (kind === "ratio" ? value + shift : value * stretch));
  const testStatistic: TestStatistic = {
    ...wording(summary, sample),
    observed: Math.log(observed),
    statistic: observed,
    tolerance: toleranceOf(summary, { values: moved, noise: 0 }, expected) / expected,
    centre: Math.log(expected),
    display: Math.exp,
  };
  return { measure: summarised(summary, "log", [moved]), testStatistics: [testStatistic] };
}

/** Under the null a known share of values lies above the quantile. Values equal to it fall on the side that favours the null. */
function planQuantile(summary: Summary, sample: SingleSample, alternative: Alternative): Plan<Tested> {
  const chance = 1 - (summary.share ?? 0.5);
  if (chance === 0 || chance === 1)
    throw new UsageError(
      "No resampling can test a minimum or a maximum. Use --test none in place of --null, or a quantile nearer the middle.",
    );
  const { values, noise } = gapsOf(sample);
  const above = values.filter((gap) => gap > noise).length;
  const notBelow = values.filter((gap) => gap >= -noise).length;
  const nearest = Math.min(notBelow, Math.max(above, Math.round(values.length * chance)));
  const count = { greater: above, less: notBelow, "two-sided": nearest }[alternative];
  const words = { name: summary.name, measure: "a count above the null value", axis: "values above the null value" };
  return {
    hypothesis: { kind: "has the share", count, chance },
    measure: (drawing) =>
      drawing.replaces ? testLocation(summary, sample, drawing) : binomialTest(count, values.length, chance, words),
  };
}

function robustInterval(summary: Summary, { values }: Measured, { layout }: SingleSample): Estimand["robust"] {
  const { shape } = summary;
  if (!("quantiles" in shape) || shape.quantiles.length > 1 || !isPlain(layout)) return roughnessOf(summary);
  return (level) => {
    const ends = quantileInterval(values, shape.quantiles[0][0], level);
    return ends && { ...ends, method: "inverted sign test" };
  };
}

function ofSummary(summary: Summary): SampleStatistic {
  return {
    ...traitsOf(summary),
    summary,
    ofMean: isLinear(summary),
    test(sample, alternative) {
      if (summary.kind === "quantile") return planQuantile(summary, sample, alternative);
      return summary.kind === "centre"
        ? { hypothesis: { kind: "symmetric" }, measure: (drawing) => testLocation(summary, sample, drawing) }
        : { hypothesis: { kind: "has the value" }, measure: () => testSpread(summary, sample) };
    },
    estimate(sample) {
      const data = prepare(summary, sample);
      const estimate = summarise(summary, data.values);
      const moves = isLocation(summary);
      const tolerance = toleranceOf(summary, data, estimate);
      return {
        measure: summarised(summary, "single", [data.values]),
        label: `${wording(summary, sample).axis}${sample.paired && !moves ? " of the differences" : ""}`,
        estimands: [
          {
            estimate,
            tolerance,
            range: summary.range,
            origin: moves ? data.origin : 0,
            robust: robustInterval(summary, data, sample),
          },
        ],
        fragile: !moves,
      };
    },
  };
}

/** The user's function can be tested against a value only if it is a measure of location, which is tried on the data. */
function testFunction(
  user: UserStatistic<SampleFunction>,
  sample: SingleSample,
  { scheme, replaces }: Drawing,
): Tested {
  const { label } = user;
  const on = (change: (value: number) => number): number =>
    callSafely(label, () => (user.compute as (values: number[]) => number)(Array.from(sample.values, change)));
  const plain = on((value) => value);
  const step = spreadOf(sample) || 1;
  const follows = (change: (value: number) => number): boolean =>
    Math.abs(on(change) - change(plain)) <= 1e-6 * step + 1e-12 * Math.abs(plain);
  if (!Number.isNaN(plain) && !(follows((value) => value + step) && (replaces || follows((value) => -value)))) {
    throw new UsageError(
      `Your function ${label} is not a centre of the data, so ${replaces ? "moving them" : "flipping signs"} cannot test it. Use --test none in place of --null, and see whether its interval holds the null value.`,
    );
  }
  const gaps = gapsOf(sample).values;
  const [{ observed, tolerance }] = probe(label, { scheme, measure: sampleMeasure(user, [gaps]) }, [gaps]);
  const display = (gap: number): number => gap + sample.expected;
  return {
    measure: sampleMeasure(user, [replaces ? gaps.map((gap) => gap - observed) : gaps]),
    testStatistics: [
      { name: label, measure: `a value of ${label}`, axis: label, observed, tolerance, centre: 0, display },
    ],
  };
}

function ofFunction(user: UserStatistic<SampleFunction>): SampleStatistic {
  return {
    name: user.label,
    isOwn: true,
    ofCentre: true,
    byOrder: false,
    test: (sample) => ({
      hypothesis: { kind: "symmetric" },
      measure: (drawing) => testFunction(user, sample, drawing),
    }),
    estimate({ values }, { scheme }) {
      const measure = sampleMeasure(user, [values]);
      const [{ observed, tolerance }] = probe(user.label, { scheme, measure }, [values]);
      return { measure, label: user.label, estimands: [{ estimate: observed, tolerance }] };
    },
  };
}

export const OF_ONE_SAMPLE: Adapters<SampleStatistic> = { ofSummary, ofFunction };
