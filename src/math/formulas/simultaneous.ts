/** Formulas that allow for a whole family of comparisons among some means at once. */
import { fAbove, fCritical, invertDecreasing } from "../probability/distributions";
import { largestTAbove, studentizedRangeAbove, studentizedRangeCritical } from "../probability/mixtures";
import type { Alternative } from "./classical";

export interface Compared {
  /** How many means there are. */
  count: number;
  /** For each difference from the first mean: a number whose product with another's is their correlation. */
  loadings(): number[];
}

export interface Simultaneous {
  label: string;
  /** What it allows for all of. */
  covers: string;
  /** Set where its p heeds the alternative. The others are always two-sided. */
  hasSides?: boolean;
  /** The adjusted p of a t. */
  p: (t: number, compared: Compared, df: number, alternative: Alternative) => number;
  /** How many standard errors the interval reaches to each side. */
  reach: (level: number, compared: Compared, df: number) => number;
}

export type SimultaneousName = "tukey" | "scheffe" | "dunnett";

export const SIMULTANEOUS: Record<SimultaneousName, Simultaneous> = {
  tukey: {
    label: "Tukey–Kramer",
    covers: "pairs",
    p: (t, { count }, df) => studentizedRangeAbove(Math.abs(t) * Math.SQRT2, count, df),
    reach: (level, { count }, df) => studentizedRangeCritical(1 - level, count, df) / Math.SQRT2,
  },
  scheffe: {
    label: "Scheffé",
    covers: "contrasts",
    p: (t, { count }, df) => fAbove((t * t) / (count - 1), count - 1, df),
    reach: (level, { count }, df) => Math.sqrt((count - 1) * fCritical(1 - level, count - 1, df)),
  },
  dunnett: {
    label: "Dunnett",
    covers: "comparisons with the control",
    hasSides: true,
    p: (t, compared, df, alternative) =>
      largestTAbove(
        { "two-sided": Math.abs(t), greater: t, less: -t }[alternative],
        compared.loadings(),
        df,
        alternative === "two-sided",
      ),
    reach: (level, compared, df) =>
      invertDecreasing((t) => largestTAbove(t, compared.loadings(), df, true), 1 - level, 2.5),
  },
};

export function isSimultaneous(name: string | undefined): name is SimultaneousName {
  return name !== undefined && Object.hasOwn(SIMULTANEOUS, name);
}

/** A loading nearer to 1 would need too fine an integral. */
const MOST_LOADING = 0.998;

/** The one factor that best fits some correlations, by least squares. For independent means the fit is exact. */
export function loadingsOf(correlations: readonly number[][]): number[] {
  const loadings = correlations.map(() => Math.SQRT1_2);
  if (correlations.length === 2) loadings.fill(Math.sqrt(Math.abs(correlations[0][1])));
  for (let round = 0; round < 200; round++)
    correlations.forEach((row, j) => {
      let products = 0;
      let squares = 0;
      loadings.forEach((loading, k) => {
        if (k === j) return;
        products += row[k] * loading;
        squares += loading * loading;
      });
      loadings[j] = Math.max(-MOST_LOADING, Math.min(MOST_LOADING, products / squares || 0));
    });
  return loadings;
}
