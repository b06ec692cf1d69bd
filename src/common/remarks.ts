/** docs/methods.md says when each fires. */
export type WarningCode =
  | "brackets"
  | "clusters"
  | "competing"
  | "confounded"
  | "degenerate"
  | "direction"
  | "dispersion"
  | "duplicate-names"
  | "encoding"
  | "extrapolated"
  | "extreme-quantile"
  | "few-resamples"
  | "formula"
  | "formula-differs"
  | "hazards"
  | "layout"
  | "log-scale"
  | "low-expected"
  | "missing"
  | "missing-code"
  | "no-header"
  | "not-numbers"
  | "order"
  | "outliers"
  | "repeated"
  | "serial"
  | "similar-labels"
  | "skewed"
  | "small-sample"
  | "totals"
  | "undecided"
  | "undefined-resamples"
  | "unequal-variance";

/** A "warning" puts the answer in doubt. A "note" goes in the small print. */
export type Severity = "warning" | "note";

export interface Warning {
  code: WarningCode;
  message: string;
  /** Absent in results stored by version 0.1.0, where each is a warning. */
  severity?: Severity;
}

/** Those that are notes unless the place that raises one says otherwise. */
const MILD: WarningCode[] = ["few-resamples", "low-expected", "missing", "undecided", "undefined-resamples"];

export function severityOf(code: WarningCode): Severity {
  return MILD.includes(code) ? "note" : "warning";
}

/** Where any step leaves what the reader should know. A repeated note or warning is shown once. */
export interface Remarks {
  note(sentence: string): void;
  warn(code: WarningCode, message: string, severity?: Severity): void;
}
