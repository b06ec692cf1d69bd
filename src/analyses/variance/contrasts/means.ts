/** The means of several groups or conditions, to be compared by contrasts. Each kind of design has its own way. */
import type { Design } from "../../../design/design";
import type { Meaning } from "../../../frame/meaning";
import type { Groups } from "../../../frame/values/groups";
import type { Table } from "../../../inference/result";
import type { Scene } from "../../../inference/show/scenes";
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
  /** Set where a lone mean is a contrast too: what was taken off every value. */
  origin?: number;
  /** `df` is infinite for a z. */
  of(contrast: Contrast): { value: number; standardError: number; df: number };
  /** A null value other than 0 is for the first. */
  test(contrasts: Contrast[], expected?: number): Plan<Tested>;
  estimate(contrasts: Contrast[], label: string): Plan<Estimated>;
}

export interface ReadMeans {
  design: Design;
  means: Means;
  /** What any comparison of the means has in common. */
  meaning: Omit<Meaning, "kind">;
  /** Where the means are adjusted, each has its own, with a standard error and an interval. */
  groups: { label: string; n: number; mean?: number; standardError?: number; low?: number; high?: number }[];
  tables?: Table[];
  change: Groups["change"];
  scene?: () => Scene;
  /** Checks the data and draws them, once the answer is known. */
  show: () => void;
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
