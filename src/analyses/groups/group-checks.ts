/** What to warn of where groups are compared. */
import { formatNumber } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { cellsByStratum, isProportional, type Layout, splitByGroup, strataOf } from "../../engine/layout";
import type { Factored } from "../../frame/models/factors";
import { type Sample, samplesOf } from "../../frame/values/groups";
import type { Variable } from "../../frame/variables";
import type { Context } from "../../inference/context";
import { deviations, mean, sum, sumOfSquares } from "../../math/moments";
import { combineLabels } from "../../table/columns";
import { checkSummary, warnOfConstancy, warnOfOutliers, warnOfUnequalSpread } from "../samples/sample-checks";
import type { Variance } from "../variance/statistics/variance";
import type { VarianceTest } from "../variance/statistics/variance-tests";
import type { Comparison } from "./statistics/comparison";

/** Where strata and groups are confounded, the plain difference may even point the other way from the test. */
function warnOfConfounding(remarks: Remarks, values: Float64Array, layout: Layout): void {
  if (layout.unitStarts || isProportional(layout)) return;
  let total = 0;
  let weight = 0;
  for (const [a, b] of cellsByStratum(layout).filter((cells) => cells.length === 2)) {
    const share = 1 / (1 / (a.end - a.start) + 1 / (b.end - b.start));
    total += share * (mean(values, b.start, b.end) - mean(values, a.start, a.end));
    weight += share;
  }
  const within =
    weight > 0
      ? `Within strata the means differ by ${formatNumber(total / weight)}, and that is what the test is about. For an interval on that, use regression with the strata as a predictor.`
      : "No stratum has both groups.";
  const [first, second] = splitByGroup(values, layout);
  const squares = sum(layout.cells.map(({ start, end }) => sumOfSquares(values, start, end)));
  const error = Math.sqrt(squares / (layout.size - layout.cells.length) / weight);
  remarks.warn(
    "confounded",
    `The groups have different shares in different strata, so the overall estimate mixes the two. ${within}`,
    Math.abs(total / weight - (mean(second) - mean(first))) < error / 2 ? "note" : "warning",
  );
}

/** Each value less the mean of its group in its stratum, so that differences between strata do not pass for spread. */
function withinStrata(samples: readonly Sample[], layout: Layout): Sample[] {
  const strata = strataOf(layout);
  const split = samples[0].values.length;
  return samples.map(({ label, values }, group) => ({
    label,
    values: deviations(values, group === 0 ? strata.subarray(0, split) : strata.subarray(split)),
  }));
}

/** `values` are in the layout's order. */
export function checkTwoGroups(
  context: Context,
  values: Float64Array,
  labels: readonly string[],
  layout: Layout,
  stat: Comparison,
  test: Comparison,
): void {
  const samples = splitByGroup(values, layout).map((part, group) => ({ label: labels[group], values: part }));
  warnOfConstancy(context, samples);
  warnOfConfounding(context, values, layout);
  if (stat.like) checkSummary(context, stat.like, test, samples);
  if (typeof test.robust === "function" && context.options.test !== "none")
    warnOfUnequalSpread(context, layout.strata > 1 ? withinStrata(samples, layout) : samples);
}

export function orByRanks({ options: { transform, null: expected } }: Context): string {
  return transform === "rank" || expected !== undefined
    ? "and see whether the result holds without them"
    : "or try --transform rank";
}

export function checkGroupMeans(context: Context, samples: readonly Sample[], byOrder: boolean): void {
  warnOfConstancy(context, samples);
  if (!byOrder) warnOfOutliers(context, samples, orByRanks(context));
  if (context.options.test !== "none") warnOfUnequalSpread(context, samples);
}

export function checkVariance(
  context: Context,
  { covariates, cells, factors }: Factored,
  response: Variable,
  { residual, residuals }: Variance,
  test: VarianceTest,
): void {
  const samples = covariates.length > 0 ? [{ label: "the residuals", values: residuals! }] : samplesOf(response, cells);
  const isOneWay = factors.length === 1 && covariates.length === 0;
  if (residual.squares === 0) {
    context.warn(
      "degenerate",
      "The model fits every value exactly, so F is infinite or 0 and the formula has no answer. Check the data, or measure more finely.",
    );
  } else if (isOneWay) warnOfConstancy(context, samples);
  if (!test.byOrder) warnOfOutliers(context, samples, orByRanks(context));
  if (context.options.test === "none" || test.anySpreads || factors.length === 0) return;
  const spreads = residuals ? samplesOf({ values: residuals }, combineLabels(factors)) : samples;
  warnOfUnequalSpread(context, spreads);
}
