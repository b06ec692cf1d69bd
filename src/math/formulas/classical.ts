/** The textbook tests and intervals that stand beside the resampled ones. */
import {
  chiSquaredAbove,
  fAbove,
  fCritical,
  normalAbove,
  normalQuantile,
  tAbove,
  tCritical,
} from "../probability/distributions";

export type Alternative = "two-sided" | "greater" | "less";

export interface Question {
  alternative: Alternative;
  level: number;
}

export interface FormulaResult {
  statistic?: number;
  df?: number[];
  p?: number;
  low?: number;
  high?: number;
}

/** The p-value of `x` under a distribution symmetric about 0. */
export function symmetricP(above: (x: number) => number, x: number, alternative: Alternative): number {
  return alternative === "two-sided" ? Math.min(1, 2 * above(Math.abs(x))) : above(alternative === "less" ? -x : x);
}

export function twoSidedZ(level: number): number {
  return -normalQuantile((1 - level) / 2);
}

let lastCritical = { level: 0, df: 0, value: 0 };

/** Remembers its last answer, since thousands of responses may ask for the same one. */
export function twoSidedT(level: number, df: number): number {
  if (lastCritical.level !== level || lastCritical.df !== df) {
    lastCritical = { level, df, value: tCritical((1 - level) / 2, df) };
  }
  return lastCritical.value;
}

/**
 * The t test of `gap`, which is the estimate less its null value. With no spread or no degrees of freedom the
 * formula has no answer, and the result is undefined.
 */
export function tTest(
  estimate: number,
  gap: number,
  standardError: number,
  df: number,
  question: Question,
): FormulaResult | undefined {
  if (!(standardError > 0 && df > 0)) return undefined;
  const statistic = gap / standardError;
  const margin = twoSidedT(question.level, df) * standardError;
  const p = symmetricP((t) => tAbove(t, df), statistic, question.alternative);
  return { statistic, df: [df], p, low: estimate - margin, high: estimate + margin };
}

/** Satterthwaite's degrees of freedom for a sum of independent variance estimates. */
export function satterthwaite(parts: readonly { variance: number; df: number }[]): number {
  const total = parts.reduce((sum, part) => sum + part.variance, 0);
  return 1 / parts.reduce((sum, part) => sum + (part.variance / total) ** 2 / part.df, 0);
}

/** The normal approximation to a statistic `gap` from its expectation, moved inward by `continuity`. */
export function zTest(
  gap: number,
  variance: number,
  alternative: Alternative,
  continuity = 0,
): FormulaResult | undefined {
  if (!(variance > 0)) return undefined;
  const direction = alternative === "two-sided" ? Math.sign(gap) : alternative === "greater" ? 1 : -1;
  const statistic = (gap - direction * continuity) / Math.sqrt(variance);
  return { statistic, p: symmetricP(normalAbove, statistic, alternative) };
}

/** The z test of an estimate against `expected`, with its interval. With no spread the formula has no answer. */
export function waldTest(
  estimate: number,
  expected: number,
  variance: number,
  { alternative, level }: Question,
  [least, most]: readonly [number, number] = [-Infinity, Infinity],
): FormulaResult | undefined {
  const test = zTest(estimate - expected, variance, alternative);
  const margin = twoSidedZ(level) * Math.sqrt(variance);
  return test && { ...test, low: Math.max(least, estimate - margin), high: Math.min(most, estimate + margin) };
}

export function fTest(statistic: number, df1: number, df2: number): FormulaResult | undefined {
  if (!Number.isFinite(statistic) || df2 <= 0) return undefined;
  return { statistic, df: [df1, df2], p: fAbove(statistic, df1, df2) };
}

export function chiSquaredTest(statistic: number, df: number): FormulaResult | undefined {
  return df > 0 && !Number.isNaN(statistic) ? { statistic, df: [df], p: chiSquaredAbove(statistic, df) } : undefined;
}

/** The F test of a ratio of standard deviations, with the interval for that ratio. */
export function sdRatioTest(
  ratio: number,
  nullRatio: number,
  df1: number,
  df2: number,
  question: Question,
): FormulaResult | undefined {
  if (!(ratio > 0 && ratio < Infinity)) return undefined;
  const statistic = (ratio / nullRatio) ** 2;
  const greater = fAbove(statistic, df1, df2);
  const less = fAbove(1 / statistic, df2, df1);
  const tail = (1 - question.level) / 2;
  return {
    statistic,
    df: [df1, df2],
    p: { greater, less, "two-sided": Math.min(1, 2 * Math.min(greater, less)) }[question.alternative],
    low: ratio / Math.sqrt(fCritical(tail, df1, df2)),
    high: ratio * Math.sqrt(fCritical(tail, df2, df1)),
  };
}

/** Wilson's score interval for a share. */
export function wilson(successes: number, trials: number, level: number): { low: number; high: number } {
  const z = twoSidedZ(level);
  const middle = (successes + (z * z) / 2) / (trials + z * z);
  const margin = (z * Math.sqrt((successes * (trials - successes)) / trials + (z * z) / 4)) / (trials + z * z);
  return { low: successes === 0 ? 0 : middle - margin, high: successes === trials ? 1 : middle + margin };
}

/** The t test of a correlation, with the interval from Fisher's z. */
export function correlationTest(r: number, n: number, question: Question): FormulaResult | undefined {
  if (n < 3 || Number.isNaN(r)) return undefined;
  const statistic = r * Math.sqrt((n - 2) / ((1 - r) * (1 + r)));
  const test = { statistic, df: [n - 2], p: symmetricP((t) => tAbove(t, n - 2), statistic, question.alternative) };
  if (n === 3) return test;
  const margin = twoSidedZ(question.level) / Math.sqrt(n - 3);
  return { ...test, low: Math.tanh(Math.atanh(r) - margin), high: Math.tanh(Math.atanh(r) + margin) };
}
