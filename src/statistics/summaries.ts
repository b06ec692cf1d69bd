/** The statistics of one sample. Each serves one-sample and paired as it is, and two-sample as a difference. */
import { formatPercent } from "../common/format";
import type { Order } from "../engine/shapes";
import { mean, squaresAbout } from "../math/moments";
import { quantile, select } from "../math/order";
import { ANY, POSITIVE, records, type Statistic } from "./statistic";

export type SummaryShape =
  /** A function of the mean and the variance. With no function, it is the mean itself. */
  | { kind: "sums"; of?: (mean: number, variance: number) => number }
  /** A weighted sum of quantiles. */
  | { kind: "order"; quantiles: [share: number, weight: number][] }
  /** Of the first `length` values, which it may reorder or overwrite. With `terms`, it is that sum of order statistics. */
  | { kind: "general"; of: (values: Float64Array, length: number) => number; terms?: Order["terms"] };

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
function medianAbsoluteDeviation(values: Float64Array, length: number): number {
  const middle = quantile(values, 0.5, length);
  for (let i = 0; i < length; i++) values[i] = Math.abs(values[i] - middle);
  return quantile(values, 0.5, length);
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
      shape: {
        kind: "general",
        of: (values, length) => trimmedMean(values, length, share),
        terms(length) {
          const kept = length - 2 * Math.floor(length * share);
          return [[(length - kept) / 2, 1 / kept, kept]];
        },
      },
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

/** The summary of the first `length` values, which it may reorder or overwrite. */
export function computerOf(shape: SummaryShape): (values: Float64Array, length: number) => number {
  if (shape.kind === "general") return shape.of;
  if (shape.kind === "order")
    return (values, length) =>
      shape.quantiles.reduce((total, term) => total + term[1] * quantile(values, term[0], length), 0);
  return (values, length) => {
    const middle = mean(values, 0, length);
    return shape.of ? shape.of(middle, squaresAbout(middle, values, 0, length) / (length - 1)) : middle;
  };
}

/** The summary of all of `values`, which are left as they are. */
export function summarise({ shape }: Summary, values: Float64Array): number {
  return computerOf(shape)(values.slice(), values.length);
}
