/** The means of several groups or conditions, to be compared by contrasts. Each kind of design has its own way. */
import { type Question, tTest, zTest } from "../../../math/formulas/classical";
import type { Contrast } from "../../../statistics/measures/of-means";
import type { ByFormula, Estimated, Plan, Tested } from "../../../statistics/statistic";

export interface Means {
  count: number;
  /** The formula's name. */
  label: string;
  measure: "mean" | "mean rank";
  /** What each is called in a heading: "adjusted mean". */
  noun: string;
  /** `df` is infinite for a z. */
  of(contrast: Contrast): { value: number; standardError: number; df: number };
  /** A null value other than 0 is for the first. */
  test(contrasts: Contrast[], expected?: number): Plan<Tested>;
  estimate(contrasts: Contrast[], label: string): Plan<Estimated>;
}

export function contrastFormula(
  means: Means,
  contrast: Contrast,
  question: Question,
  expected = 0,
): ByFormula | undefined {
  const { value, standardError, df } = means.of(contrast);
  const found =
    df < Infinity
      ? tTest(value, value - expected, standardError, df, question)
      : zTest(value - expected, standardError ** 2, question.alternative);
  return found && { name: means.label, ...found };
}
