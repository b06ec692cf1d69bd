/** A trend in the share of an outcome across ordered classes, which are the rows of a table with two columns. */
import { defineMeasure, type Measure } from "../../../engine/measures/measure";
import { type Alternative, zTest } from "../../../math/formulas/classical";
import { sum } from "../../../math/moments";
import { type Counts, marginsOf } from "../../../math/tables";
import {
  type ByFormula,
  type Estimated,
  type Plan,
  SIGNED_SHARE,
  type Tested,
  type TestStatistic,
} from "../../../statistics/statistic";
import { ofStrata } from "./mantel-haenszel";

/** The total score of the cases with the outcome. With the margins fixed, that settles the slope. */
function scoreOf(counts: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; 2 * k < counts.length; k++) total += k * counts[2 * k];
  return total;
}

const totalScore = defineMeasure("totalScore", (): Measure => ({
  width: 1,
  cost: 1,
  evaluate: ({ rows }, out, at) => void (out[at] = scoreOf(rows)),
}));

/** Summed over the strata: the total score, its mean and variance under the null, and the sum of squares of all the cases' scores. */
function momentsOf(
  stratumTables: readonly ArrayLike<number>[],
  isStratified: boolean,
): Record<"score" | "expected" | "variance" | "squares", number> {
  const found = { score: 0, expected: 0, variance: 0, squares: 0 };
  for (const stratumTable of stratumTables) {
    const { rows, columns, total } = marginsOf(stratumTable, 2);
    if (total === 0) continue;
    const middle = sum(rows.map((count, k) => count * k)) / total;
    const squares = sum(rows.map((count, k) => count * (k - middle) ** 2));
    found.score += scoreOf(stratumTable);
    found.expected += columns[0] * middle;
    found.squares += squares;
    // Cochran and Armitage divide by the total, and Mantel's extension to strata by one less.
    if (total > 1) found.variance += (columns[0] * columns[1] * squares) / (total * (total - Number(isStratified)));
  }
  return found;
}

const slopes = ofStrata("trendSlope", () => [
  (stratumTables) => {
    const { score, expected, squares } = momentsOf(stratumTables, true);
    return (score - expected) / squares;
  },
]);

export function analyseTrend(
  table: Counts,
  alternative: Alternative,
): { test: Plan<Tested>; estimate: Plan<Estimated>; formula?: ByFormula } {
  const { counts, stratumTables = [counts] } = table;
  const { score, expected, variance, squares } = momentsOf(stratumTables, table.stratumTables !== undefined);
  const label = "change in share for each class";
  const slope = (score - expected) / squares;
  const z = zTest(score - expected, variance, alternative);
  const testStatistic: TestStatistic = {
    name: "trend",
    measure: "a change for each class",
    axis: label,
    observed: score,
    tolerance: 1e-6,
    centre: expected,
    display: (total) => (total - expected) / squares,
  };
  return {
    test: {
      hypothesis: { kind: "independent", table },
      measure: () => ({ measure: totalScore({}), testStatistics: [testStatistic], robust: () => "itself" }),
    },
    estimate: {
      hypothesis: { kind: "counts as observed", table },
      measure: (drawing) => ({
        measure: slopes({}, stratumTables, drawing),
        label,
        estimands: [{ estimate: slope, tolerance: 1e-13, range: SIGNED_SHARE }],
      }),
    },
    formula: z && {
      name: `${table.stratumTables ? "Mantel's" : "Cochran–Armitage"} chi-squared`,
      statistic: z.statistic! ** 2,
      df: [1],
      p: z.p,
    },
  };
}
