import type { Layout } from "../engine/layout";
import type { Meaning } from "../frame/meaning";
import { centre, type Measured, subtract } from "../math/decimals";
import { type Alternative, type Question, tTest } from "../math/formulas/classical";
import { mean } from "../math/moments";
import type { ByFormula, Drawing, Estimated, Plan, Tested } from "./statistic";
import type { Summary } from "./summaries";
import { spreadOf } from "./ties";

export interface SingleSample extends Measured {
  layout: Layout;
  /** The value under the null. */
  expected: number;
  /** Set where the values are the differences within pairs. */
  paired: boolean;
  /** Of the pairs: the first members, from which the values are the differences. */
  firsts?: Float64Array;
}

/** What the checks need to know of any test or estimate of samples. */
export interface Traits {
  name: string;
  /** Whether it is about the middle of the data, so that `--null` means the same for it as for others that are. */
  ofCentre: boolean;
  /** Whether it goes by the order of the values alone, so that outliers cannot sway it. */
  byOrder: boolean;
  /** What it is a test of, if that is neither the mean nor, by order, the typical value. */
  tests?: string;
  /** A difference, if absent. */
  scale?: "difference" | "ratio";
  /** Set for the user's function, of which nothing is known. */
  isOwn?: boolean;
}

export interface SampleTest extends Traits {
  /** Set where it is a test of the mean, as the formula's t is. */
  ofMean?: boolean;

  /** Set where flipping signs is fair to it even on lopsided data. */
  anyShape?: boolean;
  test(sample: SingleSample, alternative: Alternative): Plan<Tested>;
}

export interface SampleStatistic extends SampleTest {
  /** Absent for the user's function. */
  summary?: Summary;
  /** What the estimate is, for pairs, where it is no summary of their differences. */
  ofPairs?: Pick<Meaning, "kind" | "measure">;
  estimate(sample: SingleSample, drawing: Drawing): Estimated;
  /** Absent where `tFormula` serves. */
  formula?(sample: SingleSample, question: Question): ByFormula | undefined;
}

export function traitsOf({ name, kind, sturdier }: Summary): Traits {
  return { name, ofCentre: kind === "centre", byOrder: sturdier === undefined };
}

/** Each value less the null value. */
export function gapsOf({ values, noise, expected }: SingleSample): Measured {
  const gaps = subtract(values, expected);
  return { values: gaps.values, noise: gaps.noise + noise };
}

/** The t test and interval. Both are about the mean, so the row gets only what fits its own statistic. */
export function tFormula(
  sample: SingleSample,
  stat: SampleStatistic,
  test: SampleTest | undefined,
  question: Question,
): ByFormula | undefined {
  const centred = centre(sample.values);
  const n = sample.values.length;
  const gap = mean(gapsOf(sample).values);
  const t = tTest(centred.origin + mean(centred.values), gap, spreadOf(centred) / Math.sqrt(n), n - 1, question);
  const name = sample.paired ? "paired t" : "t";
  if (!t || stat.ofMean) return t && { name, ...t };
  const comparable = stat.summary?.kind === "centre" || test?.ofMean;
  if (!comparable) return undefined;
  return {
    name: `${name} for the mean`,
    statistic: t.statistic,
    df: t.df,
    p: t.p,
    ...(!test?.ofMean && { isOtherQuestion: true }),
  };
}

type Measuring = Traits & { summary?: Summary; of?: Summary; label?: string };

function measureOf({ name, label = name, summary, of, tests, ofCentre, byOrder, isOwn }: Measuring): string {
  const named = (summary ?? of)?.label ?? tests;
  if (named !== undefined) return named;
  if (isOwn || !ofCentre) return `value of ${label}`;
  return byOrder ? "typical value" : "mean";
}

/** What the test is of, where that is not what is estimated. */
export function testedMeasure(stat: Measuring, test: Measuring): string | undefined {
  return measureOf(test) === measureOf(stat) ? undefined : measureOf(test);
}
