/** What every statistic declares, and what it hands to inference once it has met the data. */
import type { Bounds, Target } from "../engine/intervals/bootstrap";
import type { IntervalMethod, Range } from "../engine/intervals/methods";
import type { Measure } from "../engine/measures/measure";
import type { SchemeSpec } from "../engine/schemes";
import { largestSize, type Measured } from "../math/decimals";
import type { FormulaResult } from "../math/formulas/classical";
import { deviations } from "../math/moments";
import type { Hypothesis } from "./hypothesis";

export const ANY: Bounds = [-Infinity, Infinity];
export const POSITIVE: Bounds = [0, Infinity];
export const SHARE: Bounds = [0, 1];
export const SIGNED_SHARE: Bounds = [-1, 1];

export interface Statistic {
  /** As `--stat` or `--test` has it. It is shown, and never compared. */
  name: string;
  /** For an axis or a heading: "difference in means". */
  label: string;
  range: Bounds;
}

/** A table of records of one type, each of which takes its key for its name. */
export function records<Kind extends { name: string }>() {
  return <Name extends string>(table: Record<Name, Omit<Kind, "name">>): Record<Name, Kind> =>
    Object.fromEntries(Object.entries<object>(table).map(([name, record]) => [name, { ...record, name }])) as Record<
      Name,
      Kind
    >;
}

/** All that a statistic may know of how the data will be drawn. */
export interface Drawing {
  scheme: SchemeSpec;
  /** False where every draw has each value once, so that totals and sums of squares stay as they are. */
  replaces: boolean;
  /** What is drawn in place of the values themselves. */
  instead?: "residuals" | "strata" | "wavelets";
  /** Labels, in the layout's order, whose means must be taken out of the data first. */
  nuisance: Int32Array[];
}

/** The values less the means of the nuisance labels, which must be balanced against each other if there are several. */
export function withoutNuisance(data: Measured, nuisance: readonly Int32Array[]): Measured {
  if (nuisance.length === 0) return data;
  return {
    values: nuisance.reduce<Float64Array>((values, codes) => deviations(values, codes), data.values),
    noise: nuisance.length ** 2 * (data.noise + Number.EPSILON * largestSize(data.values)),
  };
}

/** How a statistic is spoken of. */
export interface Wording {
  /** The test's name, as `--test` has it. */
  name: string;
  /** With its article, for the sentence: "a gap". */
  measure: string;
  /** For the histogram: "difference in means". */
  axis: string;
  /** For the table, where the formula has another statistic under the test's name. */
  label?: string;
}

/** One output of a measure, put to the test. Values are on the scale that the measure computes. */
export interface TestStatistic extends Wording {
  /** The rows of the result that it is the test of, if not the one in its own place. */
  rows?: number[];
  observed: number;
  tolerance: number;
  /**
   * "upper" if only large values are evidence. Otherwise the statistic's centre under the null: a number, "unknown",
   * or the bounds of the outcomes that are no likelier than the observed one.
   */
  centre: "upper" | "unknown" | number | { low: number; high: number };
  /** Set where the statistic is itself how unlikely an outcome is. */
  isRarity?: boolean;
  /** Set where the null distribution is lopsided by design, so that a two-sided test should double its smaller tail. */
  doubled?: boolean;
  /** The unit in which max-T compares it with the rest of its family. */
  scale?: number;
  /** From the job's scale to the one that is shown. It must increase. */
  display?: (value: number) => number;
  /** The observed value as it is shown, where that is known more precisely than `display` gives it. */
  statistic?: number;
}

export interface Tested {
  measure: Measure;
  testStatistics: TestStatistic[];
  /** Set if the statistics are a family for max-T. */
  family?: boolean;
  /** Rows with no statistic, because they cannot vary within the strata. */
  fixed?: number[];
  note?: string;
  /** Set where the statistic is divided by its standard error, so that a bootstrap can be trusted with fewer values. */
  studentized?: boolean;
  /** Gives the test that stands in for it where spreads differ or data are skewed. Absent where none is known. */
  robust?: () => RobustTest | "itself" | undefined;
  /** Set where skew and outliers can mislead even its robust form. */
  fragile?: boolean;
  /** Set where the user's function was never negative, and so may be a distance. */
  neverNegative?: boolean;
}

/** One output of a measure, to be given an interval. */
export interface Estimand extends Omit<Target, "drawn"> {
  /** What was taken off the data to keep their digits, and is added back to the estimate and the ends. */
  origin?: number;
  /** For its histogram, where the estimates are of several kinds. */
  label?: string;
  /** The formula's ends, where the resamples alone fall short. Unless `--interval` names a method, the interval is widened to reach them. */
  atLeast?: (level: number) => Range | undefined;
  /** How to give it a robust interval: by what suits its roughness, or by inverting a test. */
  robust?: Roughness | ((level: number) => (Range & { method: string }) | undefined);
}

export interface Estimated {
  measure: Measure;
  estimands: Estimand[];
  /** "difference in means". */
  label: string;
  /** Set where skew and outliers can mislead even its robust interval. */
  fragile?: boolean;
  /** The method that suits these estimates, if `--interval` names none and that is not BCa. */
  method?: IntervalMethod | "robust";
  /** What has happened where a resample gives no estimates, as the start of a sentence. */
  lostBecause?: string;
  /** Said only if there is an interval. */
  note?: string;
}

/** A hypothesis, with a statistic that waits to be told how the data will be drawn under it. */
export interface Plan<Measuring extends Tested | Estimated> {
  hypothesis: Hypothesis;
  measure(drawing: Drawing): Measuring;
}

export interface RobustTest extends Plan<Tested> {
  /** On clean data its p is seldom more than this many times the usual one, or less. */
  leeway: number;
  /** With its article: "a wild bootstrap of Welch's t". */
  method: string;
  allowsFor: "unequal spreads" | "unequal follow-up" | "skew";
}

/** A formula's answer, under its name. */
export interface ByFormula extends FormulaResult {
  name: string;
  /** Set where it is of another statistic than either the test or the estimate. */
  isOtherQuestion?: boolean;
}

/**
 * A "smooth" statistic moves a little with every value, so it has a jackknife. A "rough" one has none, and a "stepped" one
 * is a quantile, whose resamples take few values.
 */
export type Roughness = "smooth" | "rough" | "stepped";

/** One formula's test with another's interval. Either may be missing. */
export function joinFormulas(test: ByFormula | undefined, ends: ByFormula | undefined): ByFormula | undefined {
  return (test ?? ends) && { ...test, ...ends, name: [test?.name, ends?.name].filter(Boolean).join(", ") };
}
