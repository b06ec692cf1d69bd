/** docs/methods.md says when each fires. */
export type WarningCode =
  | "brackets"
  | "clusters"
  | "confounded"
  | "degenerate"
  | "direction"
  | "duplicate-names"
  | "encoding"
  | "extreme-quantile"
  | "few-resamples"
  | "layout"
  | "low-expected"
  | "missing"
  | "missing-code"
  | "no-header"
  | "not-numbers"
  | "order"
  | "outliers"
  | "serial"
  | "similar-labels"
  | "skewed"
  | "small-sample"
  | "totals"
  | "undecided"
  | "undefined-resamples"
  | "unequal-variance";

export interface Warning {
  code: WarningCode;
  message: string;
}

/** Where any step leaves what the reader should know. A repeated note or warning is shown once. */
export interface Remarks {
  note(sentence: string): void;
  warn(code: WarningCode, message: string): void;
}
