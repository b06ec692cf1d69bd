import { mean, variance } from "./moments";
import { quantile, quantilePosition, select } from "./order";

export type EstimatorName = "mean" | "median" | "sd" | "variance" | "cv" | "iqr" | "mad" | "quantile" | "trimmed";

/** `share` is the Q of `quantile:Q` and the F of `trimmed:F`. */
export interface EstimatorSpec {
  name: EstimatorName;
  share?: number;
}

export interface Estimator {
  /** A location moves with the data, a spread ignores a shift, and a ratio needs the data's true zero. */
  kind: "location" | "spread" | "ratio";
  /** The power of the data's unit that it carries. */
  dimension: number;
  label(share: number): string;
  /** Of the first `length` values, which it may reorder or overwrite. */
  compute(values: Float64Array, length: number, share: number): number;
  /** Where it is a weighted sum of quantiles: each one's share and weight. */
  quantiles?(share: number): [share: number, weight: number][];
}

const median = (values: Float64Array, length: number): number => quantile(values, 0.5, length);
const sd = (values: Float64Array, length: number): number => Math.sqrt(variance(values, 0, length));

/** Without R's factor of 1.4826. */
function medianAbsoluteDeviation(values: Float64Array, length: number): number {
  const middle = median(values, length);
  for (let i = 0; i < length; i++) values[i] = Math.abs(values[i] - middle);
  return median(values, length);
}

/** Cuts floor(length × share) values from each end, as R and SciPy do. */
function trimmedMean(values: Float64Array, length: number, share: number): number {
  const cut = Math.floor(length * share);
  if (cut > 0) {
    select(values, cut, length);
    select(values, length - cut - 1, length, cut);
  }
  return mean(values, cut, length - cut);
}

const percent = (share: number): string => `${Number((share * 100).toPrecision(12))}%`;

export const ESTIMATORS: Record<EstimatorName, Estimator> = {
  mean: { kind: "location", dimension: 1, label: () => "mean", compute: (values, length) => mean(values, 0, length) },
  median: { kind: "location", dimension: 1, label: () => "median", compute: median, quantiles: () => [[0.5, 1]] },
  sd: { kind: "spread", dimension: 1, label: () => "standard deviation", compute: sd },
  variance: {
    kind: "spread",
    dimension: 2,
    label: () => "variance",
    compute: (values, length) => variance(values, 0, length),
  },
  cv: {
    kind: "ratio",
    dimension: 0,
    label: () => "coefficient of variation",
    compute: (values, length) => sd(values, length) / mean(values, 0, length),
  },
  iqr: {
    kind: "spread",
    dimension: 1,
    label: () => "interquartile range",
    compute: (values, length) => quantile(values, 0.75, length) - quantile(values, 0.25, length),
    quantiles: () => [
      [0.25, -1],
      [0.75, 1],
    ],
  },
  mad: { kind: "spread", dimension: 1, label: () => "median absolute deviation", compute: medianAbsoluteDeviation },
  quantile: {
    kind: "location",
    dimension: 1,
    label: (share) => `${percent(share)} quantile`,
    compute: (values, length, share) => quantile(values, share, length),
    quantiles: (share) => [[share, 1]],
  },
  trimmed: { kind: "location", dimension: 1, label: (share) => `${percent(share)} trimmed mean`, compute: trimmedMean },
};

/** The estimate from all of `values`, which are left as they are. */
export function estimate({ name, share = 0 }: EstimatorSpec, values: Float64Array): number {
  return ESTIMATORS[name].compute(values.slice(), values.length, share);
}

/** An estimator as a weighted sum of order statistics, by ascending rank from 0, if it is one of few terms. */
export function orderWeights(
  { name, share = 0 }: EstimatorSpec,
  length: number,
): [rank: number, weight: number][] | undefined {
  const quantiles = ESTIMATORS[name].quantiles?.(share);
  if (!quantiles) return undefined;
  const weights = new Map<number, number>();
  const add = (rank: number, weight: number): unknown => weights.set(rank, (weights.get(rank) ?? 0) + weight);
  for (const [at, weight] of quantiles) {
    const position = quantilePosition(length, at);
    const rank = Math.floor(position);
    add(rank, weight * (1 - (position - rank)));
    if (position > rank) add(rank + 1, weight * (position - rank));
  }
  return [...weights].sort((a, b) => a[0] - b[0]);
}
