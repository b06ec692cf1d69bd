import { hypergeometricMasses, massBetween } from "../probability/discrete";
import { invertDecreasing } from "../probability/distributions";

/** Cornfield's exact interval for the odds ratio of the table a b / c d, given its margins, as R's fisher.test has it. */
export function conditionalOddsInterval([a, b, c, d]: readonly number[], level: number): { low: number; high: number } {
  const guess = ((a + 0.5) * (d + 0.5)) / ((b + 0.5) * (c + 0.5));
  const tail = (1 - level) / 2;
  const chance = (odds: number, from: number, to: number): number =>
    massBetween(hypergeometricMasses(a + c, b + d, a + b, odds), from, to);
  return {
    low: a === 0 || d === 0 ? 0 : 1 / invertDecreasing((inverse) => chance(1 / inverse, a, Infinity), tail, 1 / guess),
    high: b === 0 || c === 0 ? Infinity : invertDecreasing((odds) => chance(odds, 0, a), tail, guess),
  };
}
