/** Looks at the data for what is known to make a result mislead. docs/calibration.md has the evidence. */
import { counted, formatNumber, listed } from "../common/format";
import type { Remarks } from "../common/remarks";
import { ESTIMATORS, type EstimatorSpec } from "../math/estimators";
import { deviations, dot, skewness, variance } from "../math/moments";
import { quantile } from "../math/order";
import type { Row } from "./result";
import { questionOf, type SharedContext } from "./settings";

export interface Sample {
  label: string;
  values: Float64Array;
}

/** The values more than 3 interquartile ranges beyond the quartiles. None, if the middle half are all equal. */
export function outliersOf(values: Float64Array): number[] {
  const scratch = values.slice();
  const [q1, q3] = [quantile(scratch, 0.25), quantile(scratch, 0.75)];
  const outliers: number[] = [];
  for (let i = 0; i < values.length && q3 > q1; i++) {
    if (values[i] < q1 - 3 * (q3 - q1) || values[i] > q3 + 3 * (q3 - q1)) outliers.push(values[i]);
  }
  return outliers;
}

export function warnOfOutliers(remarks: Remarks, samples: readonly Sample[], advice: string): boolean {
  const found = samples.flatMap(({ label, values }) => {
    const outliers = values.length > 4 ? outliersOf(values) : [];
    const shown = listed(outliers.slice(0, 3).map((value) => formatNumber(value, 6)));
    return outliers.length === 0
      ? []
      : [`${counted(outliers.length, "value")} in "${label}" (${outliers.length > 3 ? "such as " : ""}${shown})`];
  });
  if (found.length > 0) {
    remarks.warn(
      "outliers",
      `Far from the rest, by more than 3 interquartile ranges: ${listed(found, "and", 4)}. Such values can dominate the result. Check them, ${advice}.`,
    );
  }
  return found.length > 0;
}

/** Skew matters where it is too large for chance and n is too small to average it out: under 100 times its square. */
export function warnOfSkew(remarks: Remarks, samples: readonly Sample[], consequence: string): void {
  for (const { label, values } of samples) {
    const [skew, n] = [skewness(values), values.length];
    const byChance = Math.sqrt((6 * (n - 2)) / ((n + 1) * (n + 3)));
    if (n < 8 || Math.abs(skew) < 2 * byChance || n >= 100 * skew * skew) continue;
    return remarks.warn("skewed", `"${label}" is lopsided (skewness ${formatNumber(skew, 2)}), so ${consequence}`);
  }
}

/** Shuffling supposes that the groups are alike under the null. Unequal spreads hurt most when the sizes differ too. */
export function warnOfUnequalSpread(remarks: Remarks, samples: readonly Sample[], advice: string): void {
  const spreads = samples
    .filter(({ values }) => values.length > 2)
    .map(({ label, values }) => ({ label, size: values.length, sd: Math.sqrt(variance(values)) }))
    .sort((a, b) => a.sd - b.sd);
  if (spreads.length < 2) return;
  const [least, most] = [spreads[0], spreads[spreads.length - 1]];
  const uneven = Math.max(least.size, most.size) > 1.3 * Math.min(least.size, most.size);
  const byChance = Math.exp(2 * Math.sqrt(0.5 / (least.size - 1) + 0.5 / (most.size - 1)));
  if (most.sd <= least.sd * Math.max(uneven ? 1.25 : 2, Math.min(2, byChance))) return;
  remarks.warn(
    "unequal-variance",
    `"${most.label}" is more spread out than "${least.label}" (standard deviations ${formatNumber(most.sd, 3)} and ${formatNumber(least.sd, 3)}), which can by itself make p too small or too large. ${advice}`,
  );
}

/** Shuffles of Welch's t allow for unequal spreads only as the groups grow. */
export function warnOfSpreadUnderWelch(remarks: Remarks, samples: readonly Sample[]): void {
  if (samples.every(({ values }) => values.length >= 20)) return;
  warnOfUnequalSpread(
    remarks,
    samples,
    "With under 20 values in a group, Welch's t allows for that only roughly: compare the formula's p.",
  );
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

const SENSITIVE = ["mean", "sd", "variance", "cv"];
const BY_ORDER = ["sign", "signed-rank", "rank-sum", "ks", "median-mad", "median", "iqr", "mad", "quantile", "trimmed"];

/** What can mislead about one of the built-in estimators on these samples. `test` is the name of the test beside it. */
export function checkEstimator(
  context: SharedContext,
  { name, share = 0.5 }: EstimatorSpec,
  test: string,
  samples: readonly Sample[],
): void {
  const { interval, transform } = context.options;
  const fewest = Math.min(...samples.map(({ values }) => values.length));
  if (name === "quantile" && Math.min(share, 1 - share) * fewest < 5 && share !== 0.5) {
    context.warn(
      "extreme-quantile",
      `Fewer than 5 values lie beyond the ${ESTIMATORS.quantile.label(share)}, and a resample can never reach past the data, so its interval cannot be trusted. Choose a quantile nearer the middle.`,
    );
  }
  if (!SENSITIVE.includes(name) || (interval === "none" && BY_ORDER.includes(test))) return;
  if (name !== "mean" && interval !== "none" && fewest >= 20 && fewest < 50) {
    context.warn(
      "small-sample",
      `With only ${counted(fewest, "value")}, a bootstrap interval for a ${ESTIMATORS[name].label(0)} tends to be too narrow. Treat it as rough.`,
    );
  }
  const robust = `--stat ${name === "mean" ? "median" : "iqr"}`;
  if (warnOfOutliers(context, samples, `or try ${robust}`)) return;
  if (interval === "none") {
    if (name !== "mean") warnOfSkew(context, samples, `a test of its spread may give too small a p. Try ${robust}.`);
    return;
  }
  const loggable =
    transform === undefined &&
    samples.every(({ values }) => values.every((value) => value > 0) && skewness(values) > 0);
  const remedies = [
    ...(interval === "studentized" ? [] : ["--interval studentized"]),
    robust,
    ...(loggable ? ["--transform log"] : []),
  ];
  warnOfSkew(
    context,
    samples,
    `an interval for its ${ESTIMATORS[name].label(0)} may cover less than it claims. Try ${listed(remedies, "or")}.`,
  );
}

/** Neighbours that resemble each other far more than chance allows, in values that were not simply sorted. */
export function warnOfSerialOrder(remarks: Remarks, { label, values }: Sample): void {
  const [n, centred] = [values.length, deviations(values)];
  const neighbours = dot(centred.subarray(1), centred) / dot(centred, centred);
  if (n < 20 || !(neighbours > Math.max(0.2, 3.3 / Math.sqrt(n)))) return;
  const sorted = [1, -1].some((direction) =>
    values.every((value, i) => i === 0 || direction * (value - values[i - 1]) >= 0),
  );
  if (sorted) return;
  remarks.warn(
    "serial",
    `Each value in "${label}" is much like the one before it (correlation ${formatNumber(neighbours, 2)}). If they are a series, the interval is too narrow and p too small: try --block-length ${Math.ceil(1.5 * Math.cbrt(n))}. If they are only listed by group, name the groups.`,
  );
}

/** A test shuffles under the null and an interval resamples the data as they are, so near the line they can part ways. */
export function noteDisagreement(context: SharedContext, { test, interval }: Row, expected: number): void {
  const { alternative, level } = questionOf(context);
  if (!test || !interval || alternative !== "two-sided") return;
  const holdsNull = interval.low <= expected && expected <= interval.high;
  if (holdsNull !== test.p <= 1 - level) return;
  context.note(
    `The interval ${holdsNull ? "holds" : "leaves out"} ${formatNumber(expected, 15)} although p is ${holdsNull ? "below" : "above"} ${formatNumber(1 - level)}. The two come from different resamples and can disagree, most of all for small samples and medians: read the evidence as unsettled.`,
  );
}

/** Whether a slope along `x`, which is centred, varies by a quarter more than it would with residuals of even spread. */
export function inflatesSlope(x: Float64Array, residuals: Float64Array): boolean {
  let weighted = 0;
  for (let i = 0; i < x.length; i++) weighted += (x[i] * residuals[i]) ** 2;
  return x.length * weighted > 1.25 ** 2 * dot(x, x) * dot(residuals, residuals);
}
