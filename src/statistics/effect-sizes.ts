/** The sizes of a model's term, from its sum of squares and the residuals'. */
import { SMALL_BIAS } from "../engine/intervals/effect-size-intervals";
import { standardise } from "../math/moments";
import { type Estimand, POSITIVE, records, SHARE, type Statistic } from "./statistic";

export interface Squares {
  squares: number;
  df: number;
}

export interface Size extends Statistic {
  /** Its label in a model with other terms, if that differs. */
  partial?: string;
  note?: string;
  of: (squares: number, df: number, residualSquares: number, residualDf: number) => number;
  /** From the size back to the term's sum of squares over the residuals'. */
  toRatio: (size: number, df: number, residualDf: number) => number;
}

export const SIZES = records<Size>()({
  "eta-squared": {
    label: "eta-squared",
    partial: "partial eta-squared",
    range: SHARE,
    note: "Eta-squared is the share of variation that a term accounts for. It is never below 0, so its interval can miss 0 when there is no effect; judge that by the test.",
    of: (squares, _, residualSquares) => standardise(squares, squares + residualSquares),
    toRatio: (share) => share / (1 - share),
  },
  f: {
    label: "F",
    range: POSITIVE,
    of: (squares, df, residualSquares, residualDf) => standardise(squares / df, residualSquares / residualDf),
    toRatio: (f, df, residualDf) => (f * df) / residualDf,
  },
});

export type SizeName = keyof typeof SIZES;

/** What an interval needs to know of a term's size. */
export function sizeEstimand(
  { of, toRatio, range }: Size,
  term: Squares,
  residual: Squares,
  cases: number,
  trustsBias = SMALL_BIAS,
): Omit<Estimand, "tolerance"> {
  const df = term.df;
  const residualDf = residual.df;
  return {
    estimate: of(term.squares, df, residual.squares, residualDf),
    range,
    size: {
      df,
      residualDf,
      cases,
      trustsBias,
      toRatio: (size) => toRatio(size, df, residualDf),
      fromRatio: (ratio) => of(ratio, df, 1, residualDf),
    },
  };
}
