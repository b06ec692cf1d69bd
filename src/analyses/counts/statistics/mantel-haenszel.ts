/** Cochran, Mantel and Haenszel's test of tables of counts in strata, and the measures of such tables. */
import { UsageError } from "../../../common/errors";
import { counted } from "../../../common/format";
import { drawLength } from "../../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../../engine/measures/measure";
import { cholesky, whiten } from "../../../math/algebra/cholesky";
import { type Alternative, chiSquaredTest, symmetricP } from "../../../math/formulas/classical";
import { sum } from "../../../math/moments";
import { normalAbove } from "../../../math/probability/distributions";
import { type Counts, expectedCounts, marginsOf } from "../../../math/tables";
import type { ByFormula, Drawing, Tested, TestStatistic } from "../../../statistics/statistic";

/** The mean of the tables' total under fixed margins, and the factored covariance of all but its last row and column. */
function underMargins(
  stratumTables: readonly ArrayLike<number>[],
  width: number,
): { expected: Float64Array; free: number[]; factor: Float64Array; df: number } {
  const expected = new Float64Array(stratumTables[0].length);
  const free = [...expected.keys()].filter((cell) => cell < expected.length - width && cell % width < width - 1);
  const factor = new Float64Array(free.length ** 2);
  for (const stratumTable of stratumTables) {
    const { rows, columns, total } = marginsOf(stratumTable, width);
    if (total > 0) expectedCounts({ rows, columns, total }).forEach((count, cell) => (expected[cell] += count));
    const part = (margin: number[], i: number, j: number): number =>
      (margin[i] * ((i === j ? total : 0) - margin[j])) / total;
    for (let j = 0; j < free.length && total > 1; j++)
      for (let k = 0; k <= j; k++)
        factor[j * free.length + k] +=
          (part(rows, Math.floor(free[j] / width), Math.floor(free[k] / width)) *
            part(columns, free[j] % width, free[k] % width)) /
          (total - 1);
  }
  return { expected, free, factor, df: cholesky(factor, free.length) };
}

type Moments = ReturnType<typeof underMargins> & { correction: number };

function quadratic(
  { expected, free, factor, correction }: Moments,
  counts: ArrayLike<number>,
  gaps = new Float64Array(free.length),
): number {
  for (let k = 0; k < free.length; k++) gaps[k] = counts[free[k]] - expected[free[k]];
  if (correction > 0) gaps[0] = Math.max(0, Math.abs(gaps[0]) - correction);
  return whiten(factor, gaps);
}

const mantelHaenszel = defineMeasure("mantelHaenszel", (moments: Moments): Measure => {
  const gaps = new Float64Array(moments.free.length);
  return {
    width: 1,
    cost: gaps.length,
    evaluate: ({ rows }, out, at) => void (out[at] = quadratic(moments, rows, gaps)),
  };
});

/** Past this many cells, the covariance of a table takes too long to factor. */
const MOST_CELLS = 400;

/** The test of general association, with what is `expected` of the pooled table. */
export function testInStrata(
  { counts, width, stratumTables }: Required<Counts>,
  correction = 0,
): { tested: Tested; formula?: ByFormula; expected: number[] } {
  if (counts.length > MOST_CELLS)
    throw new UsageError(
      `In strata, a table of ${counted(counts.length, "cell")} is past the limit of ${MOST_CELLS}. Pool some rows or columns.`,
    );
  const moments = { ...underMargins(stratumTables, width), correction };
  const observed = quadratic(moments, counts);
  const axis = `Cochran–Mantel–Haenszel chi-squared${correction > 0 ? ", with Yates's correction" : ""}`;
  const testStatistic: TestStatistic = {
    name: "cmh",
    measure: "a chi-squared",
    axis,
    observed,
    tolerance: 1e-11 * (1 + observed),
    centre: "upper",
  };
  const found = chiSquaredTest(observed, moments.df);
  return {
    tested: { measure: mantelHaenszel(moments), testStatistics: [testStatistic], robust: () => "itself" },
    formula: found && { name: axis.replace(" chi-squared", ""), ...found },
    expected: Array.from(moments.expected),
  };
}

/** The same formula in the direction asked, which only 2×2 tables have. */
export function mantelHaenszelFormula(table: Required<Counts>, alternative: Alternative): ByFormula | undefined {
  const { formula, expected } = testInStrata(table);
  const z = Math.sign(table.counts[0] - expected[0]) * Math.sqrt(formula?.statistic ?? 0);
  return formula && alternative !== "two-sided" ? { ...formula, p: symmetricP(normalAbove, z, alternative) } : formula;
}

/** Declares a measure of the drawn strata. A draw has every stratum's counts or, if `whole`, says which strata were drawn. */
export function ofStrata<Spec extends object>(
  name: string,
  prepare: (spec: Spec) => ((stratumTables: readonly ArrayLike<number>[]) => number)[],
): (spec: Spec, stratumTables: number[][], drawing: Drawing) => Measure {
  const make = defineMeasure(name, (spec: Spec & { stratumTables: number[][]; whole: boolean }): Measure => {
    const statistics = prepare(spec);
    const { stratumTables, whole } = spec;
    const cells = stratumTables[0].length;
    const buffer = new Int32Array(stratumTables.length * cells);
    const views = stratumTables.map((_, k) => buffer.subarray(k * cells, (k + 1) * cells));
    return {
      width: statistics.length,
      cost: (whole ? cells : 1) * (10 + cells),
      evaluate(draw, out, at) {
        if (!whole) buffer.set(draw.rows);
        const drawn = whole ? Array.from(draw.rows.subarray(0, drawLength(draw)), (k) => stratumTables[k]) : views;
        for (const statistic of statistics) out[at++] = statistic(drawn);
      },
    };
  });
  return (spec, stratumTables, { instead }) => make({ ...spec, stratumTables, whole: instead === "strata" });
}

/** Cramér's V with the Cochran–Mantel–Haenszel statistic for Pearson's, and so with the strata held fixed. */
export const partialV = ofStrata("partialV", ({ width }: { width: number }) => [
  (stratumTables) => {
    const counts = Array.from(stratumTables[0], (_, cell) =>
      sum(stratumTables.map((stratumTable) => stratumTable[cell])),
    );
    return Math.min(
      1,
      Math.sqrt(
        quadratic({ ...underMargins(stratumTables, width), correction: 0 }, counts) /
          (sum(counts) * (Math.min(width, counts.length / width) - 1)),
      ),
    );
  },
]);
