import type { Warning } from "../common/remarks";
import type { Verdict } from "../engine/testing/test";
import type { Figure } from "../figures/figures";
import type { Meaning } from "../frame/meaning";
import type { Look } from "../options/look";
import type { RobustTest } from "../statistics/statistic";

export interface Interval {
  low: number;
  high: number;
  /** A share: 0.95. */
  level: number;
  /** The method that was used, which is "percentile" where BCa fell back. */
  method: string;
  standardError: number;
  bias: number;
  resamples?: number;
}

/** Which outcomes a test counted. */
export type Counted =
  /** Those with the statistic at or above, or at or below, the observed one. */
  | { rule: "greater" | "less"; doubled: boolean }
  /** Those at or below `low`, and those at or above `high`: equally far from `centre`, on the log scale for ratios. */
  | { rule: "distance"; centre: number; low: number; high: number }
  /** Those no likelier than the observed one. */
  | { rule: "likelihood" };

export interface Test extends Verdict {
  name: string;
  statistic: number;
  counted: Counted;
  /** What the outcomes are, in the plural: "relabellings". */
  outcomes: string;
  /** What the statistic is, with its article: "a gap". */
  measure: string;
  /** The statistic's own name, where the formula has another statistic under the test's. */
  label?: string;
}

export interface Adjusted {
  method: string;
  p: number;
  reject: boolean;
  /** Set where the method has a count of its own, and no resample was as extreme. */
  isFloor?: boolean;
  /** An interval that holds together with those of all the family's rows, at the result's level. */
  low?: number;
  high?: number;
  /** Behind a max-T interval: the t that the family's largest stays within, at that level. */
  critical?: number;
}

export interface Classical {
  name: string;
  /** The formula's own value for the row's estimate, where it has one: a power or a sample size. */
  estimate?: number;
  statistic?: number;
  df?: number[];
  p?: number;
  adjustedP?: number;
  /** An interval for the row's estimate, at the result's level. */
  low?: number;
  high?: number;
  /** Bonferroni's interval. With the others of its family, it holds at that level for all rows at once. */
  adjustedLow?: number;
  adjustedHigh?: number;
  /** What the formula leaves out of account: "clusters". */
  ignores?: string;
  /** Set where it answers another question than its row does, as Welch's t beside a quantile. It is then not displayed. */
  isOtherQuestion?: boolean;
}

/** The answer of a method that supposes neither equal spreads nor a large sample. */
export interface Robust {
  /** On clean data, one of the two p-values is seldom more than this many times the other. */
  leeway?: number;
  /** That of the test, and that of the interval. */
  method: string;
  p?: number;
  adjustedP?: number;
  /** Behind a simulated p. */
  resamples?: number;
  /** What the test allows for that the usual one does not. */
  allowsFor?: RobustTest["allowsFor"];
  low?: number;
  high?: number;
  /** The estimate's value under the null. */
  expected?: number;
}

/** The resamples on which the statistic was defined, in the order drawn. They are left out of the result's JSON. */
export interface Replicates {
  /** Of the test's statistic. */
  null?: number[];
  /** The chance of each of those, where an exact test has too many outcomes to list each one. */
  chances?: number[];
  /** Of the estimate. */
  bootstrap?: number[];
}

export interface Row {
  term: string;
  /** The level of the `--by` column that this row belongs to. */
  by?: string;
  estimate?: number;
  /** What the estimate is. Absent in results stored by version 0.2.0 or earlier. */
  meaning?: Meaning;
  interval?: Interval;
  test?: Test;
  adjusted?: Adjusted;
  classical?: Classical;
  robust?: Robust;
  /** Set where its test is of several other rows together. No adjustment counts it. */
  overall?: boolean;
  /** Kept on request. */
  replicates?: Replicates;
}

/** A further table of a result: a summary, an allocation, the sums of squares. An empty cell is null. */
export interface Table {
  title: string;
  columns: string[];
  rows: (string | number | null)[][];
  /** Set where the cells are data, to be shown as they are and not rounded. */
  verbatim?: boolean;
  /** Set where it has the rows' estimates in it, so that they need no table of their own. */
  restates?: boolean;
  /** The first of the columns whose cells, though text, are figures. */
  figuresFrom?: number;
}

/** The words around an estimate, in the user's terms: "drug is", 12.97, "higher", "than placebo". */
export interface Phrase {
  before: string;
  /** What is said of a positive estimate and of a negative one, which then loses its sign. */
  signs?: [string, string];
  after?: string;
  /** Set where it reads better in per cent. */
  percent?: boolean;
}

/** Text, of which some stretches are in italics. */
export type Rich = (string | { italic: string })[];

/** What an analysis finds. */
export interface Findings<Details extends object = object> {
  rows: Row[];
  details: Details;
  /** What the estimates are, as a column heading: "difference in means". */
  estimand?: string;
  /** The opening, where no estimate leads. */
  headline?: string;
  /** The rows that the opening is about, most important first. If absent, all are or, beside a headline, all that were tested. */
  leads?: number[];
  /** The row that the histograms are about. The first, if absent. */
  focus?: number;
  tables?: Table[];
}

export interface Result<Details extends object = object> extends Findings<Details> {
  analysis: string;
  /** The version of resample-kernel. With the seed, it fixes every draw. */
  version: string;
  seed: number;
  /** The level of all intervals, and the threshold for p, as shares. */
  level: number;
  alpha: number;
  /** The name of the `--by` column. */
  by?: string;
  /** Under `--by`, in place of the one headline. */
  headlines?: { level: string; headline: string }[];
  /** Set for a one-sided test. */
  alternative?: "greater" | "less";
  /** How to say the estimate in focus, on its own scale. */
  phrase?: Phrase;
  /** In brief: what was read, and each guess that changed it. The `notes` have it in full. */
  read?: string;
  /** How it is to be shown, where the request said. */
  look?: Look;
  /** What `--report` asked for. */
  report?: { apa?: Rich; methods?: Rich; references?: Rich[] };
  /** The method, and each choice made on the user's behalf, as sentences. */
  notes: string[];
  warnings: Warning[];
  /** The binned data behind the chart. They are left out of the result's JSON. */
  figures: Figure[];
}
