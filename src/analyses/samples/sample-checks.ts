/** Looks at the data for what is known to make a result mislead. docs/calibration.md has the evidence. */
import { counted, formatNumber, listed } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { Sample } from "../../frame/values/groups";
import type { Variable } from "../../frame/variables";
import type { Context } from "../../inference/context";
import { deviations, dot, skewness, variance } from "../../math/moments";
import type { Traits } from "../../statistics/sample";
import { isLocation, type Summary } from "../../statistics/summaries";
import { outliersOf } from "../describing/description";

export const UNCHECKED_SPREADS =
  "That can by itself make p too small or too large, and was not checked here. Treat p as rough.";

type Doubting = Pick<Context, "doubt">;

export function warnOfOutliers(context: Doubting, samples: readonly Sample[], advice: string): boolean {
  const found = samples.flatMap(({ label, values }) => {
    const outliers = values.length > 4 ? outliersOf(values) : [];
    const shown = listed(outliers.slice(0, 3).map((value) => formatNumber(value, 6)));
    return outliers.length === 0
      ? []
      : [`${counted(outliers.length, "value")} in "${label}" (${outliers.length > 3 ? "such as " : ""}${shown})`];
  });
  if (found.length > 0) {
    context.doubt(
      "outliers",
      `Far from the rest, by more than 3 interquartile ranges: ${listed(found, "and", 4)}.`,
      `Such values can dominate the result. Check them, ${advice}.`,
    );
  }
  return found.length > 0;
}

/** Skew matters where it is too large for chance and n is too small to average it out: under 100 times its square. */
export function warnOfSkew(context: Doubting, samples: readonly Sample[], advice: string): void {
  for (const { label, values } of samples) {
    const skew = skewness(values);
    const n = values.length;
    const byChance = Math.sqrt((6 * (n - 2)) / ((n + 1) * (n + 3)));
    if (n < 8 || Math.abs(skew) < 2 * byChance || n >= 100 * skew * skew) continue;
    return context.doubt("skewed", `"${label}" is lopsided (skewness ${formatNumber(skew, 2)}).`, advice);
  }
}

export function warnOfConstancy(remarks: Remarks, samples: readonly Sample[]): void {
  const constant = samples.filter(({ values }) => values.length > 1 && values.every((value) => value === values[0]));
  if (constant.length === 0) return;
  const labels = listed(
    constant.map(({ label }) => `"${label}"`),
    "and",
    4,
  );
  remarks.warn(
    "degenerate",
    `All the values in ${labels} are equal, so intervals and formulas may overstate what is known. Check the data, or measure more finely.`,
  );
}

/** The correlation of neighbours, if they resemble each other far more than chance allows and the values were not simply sorted. */
function likenessOfNeighbours(values: Float64Array): number | undefined {
  const n = values.length;
  const centred = deviations(values);
  const neighbours = dot(centred.subarray(1), centred) / dot(centred, centred);
  if (n < 20 || !(neighbours > Math.max(0.2, 3.3 / Math.sqrt(n)))) return undefined;
  const sorted = [1, -1].some((direction) =>
    values.every((value, i) => i === 0 || direction * (value - values[i - 1]) >= 0),
  );
  return sorted ? undefined : neighbours;
}

/** Shuffles mislead only if both are autocorrelated. */
export function warnOfTwoSeries(remarks: Remarks, x: Variable, y: Variable, suitsWavelets: boolean): void {
  const found = [x, y].map(({ values }) => likenessOfNeighbours(values) ?? NaN);
  if (found.some(Number.isNaN)) return;
  remarks.warn(
    "serial",
    `In both "${x.name}" and "${y.name}" each value is much like the one before it (correlations ${listed(found.map((each) => formatNumber(each, 2)))}). If they are series in time, p is too small: try ${suitsWavelets ? "--scheme wavelet" : "--block-length auto"}.`,
  );
}

export function warnOfSerialOrder(remarks: Remarks, { label, values }: Sample): void {
  const n = values.length;
  const neighbours = likenessOfNeighbours(values);
  if (neighbours === undefined) return;
  remarks.warn(
    "serial",
    `Each value in "${label}" is much like the one before it (correlation ${formatNumber(neighbours, 2)}). If they are a series, the interval is too narrow and p too small: try --block-length ${Math.ceil(1.5 * Math.cbrt(n))}. If they are only listed by group, name the groups.`,
  );
}

/** Shuffling supposes that the groups are alike under the null. Unequal spreads hurt most when the sizes differ too. */
export function warnOfUnequalSpread(context: Doubting, samples: readonly Sample[]): void {
  const spreads = samples
    .filter(({ values }) => values.length > 2)
    .map(({ label, values }) => ({ label, size: values.length, sd: Math.sqrt(variance(values)) }))
    .sort((a, b) => a.sd - b.sd);
  if (spreads.length < 2) return;
  const least = spreads[0];
  const most = spreads[spreads.length - 1];
  const uneven = Math.max(least.size, most.size) > 1.3 * Math.min(least.size, most.size);
  const byChance = Math.exp(2 * Math.sqrt(0.5 / (least.size - 1) + 0.5 / (most.size - 1)));
  if (most.sd <= least.sd * Math.max(uneven ? 1.25 : 2, Math.min(2, byChance))) return;
  context.doubt(
    "unequal-variance",
    `"${most.label}" is more spread out than "${least.label}" (standard deviations ${formatNumber(most.sd, 3)} and ${formatNumber(least.sd, 3)}).`,
    UNCHECKED_SPREADS,
  );
}

/** What can mislead about a summary of these samples, with `test` beside it. */
export function checkSummary(context: Context, summary: Summary, test: Traits, samples: readonly Sample[]): void {
  const { interval, transform } = context.options;
  const { label, needs = 0, sturdier } = summary;
  const isSpread = !isLocation(summary);
  const fewest = Math.min(...samples.map(({ values }) => values.length));
  if (fewest < needs - 1e-9) {
    context.warn(
      "extreme-quantile",
      `Fewer than 5 values lie beyond the ${label}, and a resample can never reach past the data, so its interval cannot be trusted. Choose a quantile nearer the middle.`,
    );
  }
  if (!sturdier || (interval === "none" && test.byOrder)) return;
  if (isSpread && interval !== "none" && fewest >= 20 && fewest < 50)
    context.doubt(
      "small-sample",
      `With only ${counted(fewest, "value")}, a bootstrap interval for a ${label} tends to be too narrow.`,
      "Treat it as rough.",
    );
  // A null value is in the units of the statistic that was asked for, and would not carry over to another.
  const isFree = context.options.null === undefined;
  if (warnOfOutliers(context, samples, isFree ? `or try --stat ${sturdier}` : `or use the ${sturdier}`)) return;
  if (interval === "none" && !isSpread) return;
  const loggable =
    transform === undefined &&
    samples.every(({ values }) => values.every((value) => value > 0) && skewness(values) > 0);
  const remedy = isFree
    ? `Try --stat ${sturdier}${loggable && summary.kind !== "ratio" ? " or --transform log" : ""}.`
    : `The ${sturdier} is safer.`;
  warnOfSkew(context, samples, `So a test or an interval for its ${label} may be too sure. ${remedy}`);
}
