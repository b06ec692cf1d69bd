/** The analysis of one sample, be it of values or of the differences within pairs. */
import { arrangeCases, ignoring } from "../../design/design";
import type { ResampleJob } from "../../engine/job";
import { gather, isPlain } from "../../engine/layout";
import type { Cases } from "../../frame/cases";
import type { Context } from "../../inference/analysis";
import {
  checkEstimator,
  noteDisagreement,
  warnOfConstancy,
  warnOfSerialOrder,
  warnOfSkew,
} from "../../inference/diagnostics";
import { estimateWithIntervals, type IntervalPlan } from "../../inference/intervals";
import { drawStrip } from "../../inference/pictures";
import type { Classical, Findings } from "../../inference/result";
import { questionOf } from "../../inference/settings";
import { testClaims } from "../../inference/tests";
import { probe, sampleMeasure } from "../../inference/user-function";
import { tTest } from "../../math/classical";
import { centre, type Measured, subtract } from "../../math/decimals";
import { estimate, ESTIMATORS } from "../../math/estimators";
import { mean } from "../../math/moments";
import type { ValuesOf } from "../../options/option";
import { adjustOnRequest, MEASUREMENT_OPTIONS, nullValue, seed } from "../../options/shared";
import { STAT_HELP, statistic, type Statistic, TEST_HELP } from "../options/statistic";
import { checkNullIsClear, labelOf, measureOf, prepare, spreadOf, toleranceOf } from "./estimands";
import { planSingleTest, SINGLE_TESTS, type SingleSample } from "./single-tests";

export const SINGLE_OPTIONS = {
  stat: statistic([], STAT_HELP),
  test: statistic([...SINGLE_TESTS, "none"], TEST_HELP),
  null: nullValue,
  ...MEASUREMENT_OPTIONS,
  adjust: adjustOnRequest,
  seed,
};

type SingleContext = Context<ValuesOf<typeof SINGLE_OPTIONS>>;

function intervalPlan(sample: SingleSample, stat: Statistic<never>): IntervalPlan {
  const { term, layout, noun } = sample;
  const how = `${layout.unitStarts ? "whole blocks or clusters" : noun ? "the pairs" : "the values"} drawn with replacement`;
  if (stat.name === "function") {
    const job: ResampleJob = { scheme: { kind: "bootstrap", layout }, measure: sampleMeasure(stat, [sample.values]) };
    const [{ observed, tolerance }] = probe(stat.label, job, [sample.values]);
    return { job, how, axis: stat.label, estimands: [{ term, estimate: observed, tolerance }] };
  }
  const data = prepare(stat, sample);
  const value = estimate(stat, data.values);
  const location = ESTIMATORS[stat.name].kind === "location";
  return {
    job: { scheme: { kind: "bootstrap", layout }, measure: measureOf(stat, "single", [data.values]) },
    how,
    axis: `${labelOf(stat)}${location ? noun : noun && " of the differences"}`,
    estimands: [
      { term, estimate: value, tolerance: toleranceOf(stat, data, value), origin: location ? data.origin : 0 },
    ],
  };
}

/** The t test and interval. Its interval is for the mean, and its null value too, so it gives only what fits the row. */
function classicalT(
  context: SingleContext,
  sample: SingleSample,
  stat: Statistic<never>,
  tested: boolean,
): Classical | undefined {
  const centred = centre(sample.values);
  const n = sample.values.length;
  const gap = mean(subtract(sample.values, sample.expected).values);
  const t = tTest(
    centred.origin + mean(centred.values),
    gap,
    spreadOf(centred) / Math.sqrt(n),
    n - 1,
    questionOf(context),
  );
  const name = `${sample.noun ? "paired t" : "t"}${stat.name === "mean" ? "" : " for the mean"}${ignoring(context)}`;
  if (!t) return undefined;
  if (stat.name === "mean") return tested ? { name, ...t } : { name, df: t.df, low: t.low, high: t.high };
  const comparable = stat.name === "median" || stat.name === "trimmed" || context.options.test?.name === "t";
  return tested && comparable ? { name, statistic: t.statistic, df: t.df, p: t.p } : undefined;
}

export function analyseSingle(
  context: SingleContext,
  cases: Cases,
  data: Measured & Pick<SingleSample, "term" | "noun">,
  tested: boolean,
): Findings<{ n: number }> {
  const { stat = { name: "mean" } as const, test = stat, null: expected = 0 } = context.options;
  const { layout, order } = arrangeCases(context, cases);
  const values = gather(data.values, order);
  // Differences that vary only by the rounding of what they were taken from are constant.
  if (data.noise > 0 && values.every((value) => Math.abs(value - values[0]) <= 2 * data.noise))
    values.fill(mean(values));
  const sample: SingleSample = { ...data, values, layout, expected };
  if (tested && context.options.null !== undefined) checkNullIsClear(context, stat, test);
  const samples = [{ label: data.term, values: sample.values }];
  const plan = tested && test.name !== "none" ? planSingleTest(context, sample, test) : undefined;
  const tests = plan && testClaims(context, plan);
  const intervals = intervalPlan(sample, stat);
  const row = { term: data.term, ...estimateWithIntervals(context, intervals)[0], ...tests?.[0] };

  if (isPlain(layout)) warnOfSerialOrder(context, samples[0]);
  noteDisagreement(context, row, expected);
  if (!row.interval) warnOfConstancy(context, samples);
  if (plan?.job.scheme.kind === "flip" && test.name !== "sign") {
    warnOfSkew(
      context,
      samples,
      "sign flips, which suppose symmetry about the null value, may give too small a p. Try --test t --scheme bootstrap for the mean, or --test sign for the median.",
    );
  }
  if (stat.name !== "function") checkEstimator(context, stat, test.name, samples);
  const middle =
    stat.name !== "function" && ESTIMATORS[stat.name].kind === "location" ? stat : ({ name: "mean" } as const);
  drawStrip(context, data.noun ? "difference" : cases.variables[0].name, samples, (values) => estimate(middle, values));
  return {
    rows: [{ ...row, classical: classicalT(context, sample, stat, tested) }],
    estimand: intervals.axis,
    details: { n: cases.size },
  };
}
