/** The shapes that a statistic can have, each of which lets a kernel stand in for the loop over a draw's rows. */

/** What a draw comes to. Group g has `sizes[g]` rows, and its entries start at `sums[first + g * stride]`: the columns, then the pairs. */
export interface Totals {
  sums: Float64Array;
  first: number;
  stride: number;
  sizes: Float64Array;
}

/** Statistics that follow from the weighted sum of each group in each of a few columns. */
export interface Sums {
  kind: "sums";
  columns: readonly Float64Array[];
  /** Pairs of columns whose products are summed too. */
  pairs?: readonly (readonly [number, number])[];
  /** Gives means in place of the columns' sums, and takes the products about them. Each column must then be paired with itself. */
  central?: boolean;
  fromSums: (totals: Totals, out: Float64Array, at: number) => void;
  /** Roughly the nanoseconds that `fromSums` takes, where that is more than a few for each number. */
  cost?: number;
  /** Set where each column has one statistic, a weighted sum of the groups' means in it. It has each group's weight, up to the last that has any. */
  weights?: readonly number[];
}

/** The weight of each of `run` order statistics, from this rank on. Ranks count from 0. */
export type OrderTerm = [rank: number, weight: number, run?: number];

/** For each column one statistic, from a weighted sum of order statistics of each of one or two groups. */
export interface Order {
  kind: "order";
  columns: readonly Float64Array[];
  /** For a group of this size, by ascending rank. */
  terms: (length: number) => OrderTerm[];
  combine: (first: number, second: number) => number;
}

/** For each column one statistic, from the values of each of one or two groups in order. */
export interface Sorted {
  kind: "sorted";
  columns: readonly Float64Array[];
  fromSorted: (first: Float64Array, second: Float64Array | undefined, column: number) => number;
  /** Roughly the nanoseconds that `fromSorted` takes for each row. */
  cost: number;
}

/** `m` values against `n`. A value's lead is how many of the other side lie below it, less how many lie above. */
export interface Compared {
  m: number;
  n: number;
  /** The sum of the second side's leads. */
  lead: number;
  /** Each side's sum of squared leads. */
  firstSquares: number;
  secondSquares: number;
  /** The extremes of the first side's distribution function less the second's, times m n. */
  most: number;
  least: number;
}

/** Statistics that follow from where one side's values fall among the other's, in each column. */
export interface Placements {
  kind: "placements";
  /** Each value's place among the distinct values of its column. */
  codes: readonly Int32Array[];
  /** Each row's side, 0 or 1. Absent where the sides are the draw's two groups. */
  sides?: Int32Array;
  /** What must be right in each comparison: the lead, that and the sums of squares, or the extremes. */
  wants: "lead" | "spreads" | "gaps";
  fromCompared: (columns: readonly Compared[], out: Float64Array, at: number) => void;
}

/** Kendall's tau of each pair of columns. */
export interface Concordance {
  kind: "concordance";
  /** Each value's place among the distinct values of its column. */
  codes: Int32Array[];
  pairs: readonly (readonly [number, number])[];
  /** Set where each x stays in place, and only its y follows the draw. */
  apart: boolean;
}

/** What a draw comes to in moved column m: `products[f * stride + m]` with fixed column f, `totals[s * stride + m]` in stratum s, and `squares[m]`. */
export interface Crossed {
  products: Float64Array;
  totals: Float64Array;
  squares: Float64Array;
  stride: number;
}

/** Statistics that follow from the sums of products of columns that stay in place with columns that follow the draw. */
export interface Products {
  kind: "products";
  /** With a value for each segment. */
  fixed: readonly Float64Array[];
  moved: readonly Float64Array[];
  /** Runs of places that share their fixed values. Absent where each place is one. */
  segmentEnds?: Int32Array;
  /** For each moved column, how many of the first fixed ones it must be multiplied by, if not all. */
  fixedFor?: Int32Array;
  /** Set where the moved columns are the conditions of subjects, and follow a draw's `orders`. Only the total of `squares` then holds. */
  ofConditions?: boolean;
  /** For each segment. Absent where no totals are wanted. */
  strata?: Int32Array;
  /** Returns false to have the draw measured row by row, where too many digits would cancel. */
  fromProducts: (crossed: Crossed, out: Float64Array, at: number) => boolean | void;
  /** Roughly the nanoseconds that `fromProducts` takes. */
  cost: number;
  /** Set where the only statistic is the only sum of products. */
  isProduct?: boolean;
}

/** Statistics that follow from the sum of a symmetric square, held row by row, over the pairs of rows within each group. */
export interface WithinGroups {
  kind: "within groups";
  square: Float64Array;
  fromSums: (sums: Float64Array, ends: Int32Array, out: Float64Array, at: number) => void;
}

/** Pearson's statistic of a table of counts. */
export interface Pearson {
  kind: "pearson";
  expected: readonly number[];
}
