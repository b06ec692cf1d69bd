/** The sizes of a model's term, from its sum of squares and the residuals'. */
import { standardise } from "../../math/moments";
import { POSITIVE, records, SHARE, type Statistic } from "../statistic";

export interface Size extends Statistic {
  /** Its label in a model with other terms, if that differs. */
  partial?: string;
  note?: string;
  of: (squares: number, df: number, residualSquares: number, residualDf: number) => number;
}

export const SIZES = records<Size>()({
  "eta-squared": {
    label: "eta-squared",
    partial: "partial eta-squared",
    range: SHARE,
    note: "Eta-squared is the share of variation that a term accounts for. It is never below 0, so its interval can miss 0 when there is no effect; judge that by the test.",
    of: (squares, _, residualSquares) => standardise(squares, squares + residualSquares),
  },
  f: {
    label: "F",
    range: POSITIVE,
    of: (squares, df, residualSquares, residualDf) => standardise(squares / df, residualSquares / residualDf),
  },
});

export type SizeName = keyof typeof SIZES;
