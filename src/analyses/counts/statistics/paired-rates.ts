/**
 * Two tests of the same cases. Their counts have a row for those with the condition and a row for those without; in each,
 * the cases that both tests call positive, that only the first does, that only the second does, and that neither does.
 */
import { defineMeasure, type Measure } from "../../../engine/measures/measure";
import { type RateName, RATES } from "./rates";

/** One test's 2×2 table. */
export function tableOfTest(counts: readonly number[], test: number): number[] {
  return [0, 4].flatMap((row) => [counts[row] + counts[row + 1 + test], counts[row + 2 - test] + counts[row + 3]]);
}

/** Without a `prevalence`, the first row weighs as much as its share of the counts. */
export function rateOfTest(name: RateName, counts: ArrayLike<number>, test: number, prevalence?: number): number {
  const a = counts[0] + counts[1 + test];
  const b = counts[2 - test] + counts[3];
  const c = counts[4] + counts[5 + test];
  const d = counts[6 - test] + counts[7];
  return RATES[name].of(a, b, c, d, prevalence ?? (a + b) / (a + b + c + d));
}

export function gapOfTests(name: RateName, counts: ArrayLike<number>, prevalence?: number): number {
  return rateOfTest(name, counts, 1, prevalence) - rateOfTest(name, counts, 0, prevalence);
}

interface Spec {
  names: RateName[];
  prevalence?: number;
}

/** For each rate: the first test's, the second's, and their difference. */
export const pairedRates = defineMeasure("pairedRates", ({ names, prevalence }: Spec): Measure => ({
  width: 3 * names.length,
  cost: 4 * names.length,
  evaluate({ rows }, out, at) {
    for (const name of names) {
      const first = (out[at++] = rateOfTest(name, rows, 0, prevalence));
      const second = (out[at++] = rateOfTest(name, rows, 1, prevalence));
      out[at++] = second - first;
    }
  },
}));

/** The cells in which the tests differ. */
export const DISCORDANT = [1, 2, 5, 6];

/** The difference in each rate, where a draw has only the discordant cells. */
export const swappedGaps = defineMeasure(
  "swappedGaps",
  ({ names, prevalence, counts }: Spec & { counts: number[] }): Measure => {
    const drawn = Float64Array.from(counts);
    return {
      width: names.length,
      cost: 8 * names.length,
      evaluate({ rows }, out, at) {
        for (let k = 0; k < DISCORDANT.length; k++) drawn[DISCORDANT[k]] = rows[k];
        for (const name of names) out[at++] = gapOfTests(name, drawn, prevalence);
      },
    };
  },
);
