/** The statistics of one sample. Each serves one-sample and paired as it is, and two-sample as a difference. */
import { formatPercent } from "../common/format";
import type { Order } from "../engine/measures/shapes";
import { mean, variance } from "../math/moments";
import { distanceOfRank, quantile, sortedQuantile } from "../math/order";
import { ANY, POSITIVE, records, type Statistic } from "./statistic";

export type SummaryShape =
  /** A function of the mean and the variance. With no function, it is the mean itself. */
  | { kind: "sums"; of?: (mean: number, variance: number) => number }
  /** A weighted sum of quantiles. */
  | { kind: "order"; quantiles: [share: number, weight: number][] }
  /** Of the values in order. With `terms`, it is that sum of order statistics. */
  | { kind: "general"; of: (sorted: Float64Array) => number; terms?: Order["terms"] };

export interface Summary extends Statistic {
  /** The Q of `quantile:Q`, or the F of `trimmed:F`. */
  share?: number;
  /** If not the label with an s. */
  plural?: string;
  /** A centre and a quantile move with the data, a spread ignores a shift, and a ratio needs the data's true zero. */
  kind: "centre" | "quantile" | "spread" | "ratio";
  /** The power of the data's unit that it carries. */
  dimension: number;
  shape: SummaryShape;
  /** Where outliers and skew can mislead it: the `--stat` that they cannot. */
  sturdier?: string;
  /** Where it is set, fewer values than this give an interval that cannot be trusted at all. */
  needs?: number;
}

export type SummarySpec = Pick<Summary, "name" | "share">;

/** Without R's factor of 1.4826. */
function medianAbsoluteDeviation(sorted: Float64Array): number {
  const middle = sortedQuantile(sorted, 0.5);
  return (
    (distanceOfRank(sorted, middle, (sorted.length - 1) >> 1) + distanceOfRank(sorted, middle, sorted.length >> 1)) / 2
  );
}

/** Cuts floor(length × share) values from each end, as R and SciPy do. */
function trimmed(share: number): SummaryShape {
  const cut = (length: number): number => Math.floor(length * share);
  return {
    kind: "general",
    of: (sorted) => mean(sorted, cut(sorted.length), sorted.length - cut(sorted.length)),
    terms: (length) => [[cut(length), 1 / (length - 2 * cut(length)), length - 2 * cut(length)]],
  };
}

const CENTRE = { kind: "centre", dimension: 1, range: ANY } as const;
const SPREAD = { kind: "spread", dimension: 1, range: POSITIVE } as const;

export const SUMMARIES = records<Summary>()({
  mean: { ...CENTRE, label: "mean", shape: { kind: "sums" }, sturdier: "median" },
  median: { ...CENTRE, label: "median", shape: { kind: "order", quantiles: [[0.5, 1]] } },
  sd: {
    ...SPREAD,
    label: "standard deviation",
    shape: { kind: "sums", of: (_, variance) => Math.sqrt(variance) },
    sturdier: "iqr",
  },
  variance: {
    ...SPREAD,
    dimension: 2,
    label: "variance",
    shape: { kind: "sums", of: (_, variance) => variance },
    sturdier: "iqr",
  },
  cv: {
    kind: "ratio",
    dimension: 0,
    range: ANY,
    label: "coefficient of variation",
    plural: "coefficients of variation",
    shape: { kind: "sums", of: (mean, variance) => Math.sqrt(variance) / mean },
    sturdier: "iqr",
  },
  iqr: {
    ...SPREAD,
    label: "interquartile range",
    shape: {
      kind: "order",
      quantiles: [
        [0.25, -1],
        [0.75, 1],
      ],
    },
  },
  mad: { ...SPREAD, label: "median absolute deviation", shape: { kind: "general", of: medianAbsoluteDeviation } },
});

/** Summaries that take a number after a colon. */
interface Family {
  name: string;
  letter: string;
  /** What the number may be, in words. */
  wants: string;
  allows(share: number): boolean;
  with(share: number): Omit<Summary, "name">;
}

export const SUMMARY_FAMILIES = records<Family>()({
  quantile: {
    letter: "Q",
    wants: "from 0 to 1, such as quantile:0.9",
    allows: (share) => share >= 0 && share <= 1,
    with: (share) => ({
      ...CENTRE,
      ...(share !== 0.5 && { kind: "quantile", needs: 5 / Math.min(share, 1 - share) }),
      label: `${formatPercent(share, 12)} quantile`,
      shape: { kind: "order", quantiles: [[share, 1]] },
    }),
  },
  trimmed: {
    letter: "F",
    wants: "from 0 to below 0.5, such as trimmed:0.2",
    allows: (share) => share >= 0 && share < 0.5,
    with: (share) => ({
      ...CENTRE,
      label: `${formatPercent(share, 12)} trimmed mean`,
      shape: trimmed(share),
    }),
  },
});

export function summaryOf({ name, share }: SummarySpec): Summary {
  if (share === undefined) return SUMMARIES[name as keyof typeof SUMMARIES];
  return { ...SUMMARY_FAMILIES[name as keyof typeof SUMMARY_FAMILIES].with(share), name, share };
}

export function isLinear({ shape }: Summary): boolean {
  return shape.kind === "sums" && !shape.of;
}

export function isLocation({ kind }: Summary): boolean {
  return kind === "centre" || kind === "quantile";
}

/** The summary of values that are in order. */
export function ofSorted(shape: Exclude<SummaryShape, { kind: "sums" }>, sorted: Float64Array): number {
  if (shape.kind === "general") return shape.of(sorted);
  return shape.quantiles.reduce((total, term) => total + term[1] * sortedQuantile(sorted, term[0]), 0);
}

/** The summary of all of `values`, which are left as they are. */
export function summarise({ shape }: Summary, values: Float64Array): number {
  if (shape.kind === "sums") return shape.of ? shape.of(mean(values), variance(values)) : mean(values);
  if (shape.kind === "general") return values.length > 0 ? shape.of(values.slice().sort()) : NaN;
  const copy = values.slice();
  return shape.quantiles.reduce((total, term) => total + term[1] * quantile(copy, term[0]), 0);
}
