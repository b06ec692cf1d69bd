/** Mantel and Haenszel's tests and estimates, for tables of counts in strata. */
import { UsageError } from "../../common/errors";
import { counted } from "../../common/format";
import { defineMeasure, drawLength, type Measure } from "../../engine/measure";
import { observe } from "../../engine/sampler";
import { cholesky, whiten } from "../../math/cholesky";
import { type Alternative, chiSquaredTest, type FormulaResult, symmetricP } from "../../math/classical";
import { normalAbove } from "../../math/distributions";
import { sum } from "../../math/moments";
import { type Counts, expectedCounts, marginsOf } from "../../math/tables";
import type { ByFormula, Claim, Drawing, Estimated, Plan, Tested } from "../statistic";
import { normalEnds, type RateName, RATES } from "./rates";

/** The mean of the tables' total under fixed margins, and the factored covariance of all but its last row and column. */
function underMargins(
  layers: readonly ArrayLike<number>[],
  width: number,
): { expected: Float64Array; free: number[]; factor: Float64Array; df: number } {
  const expected = new Float64Array(layers[0].length);
  const free = [...expected.keys()].filter((cell) => cell < expected.length - width && cell % width < width - 1);
  const factor = new Float64Array(free.length ** 2);
  for (const layer of layers) {
    const { rows, columns, total } = marginsOf(layer, width);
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
export function testLayers(
  { counts, width, layers }: Required<Counts>,
  correction = 0,
): { tested: Tested; formula?: ByFormula; expected: number[] } {
  if (counts.length > MOST_CELLS)
    throw new UsageError(
      `In strata, a table of ${counted(counts.length, "cell")} is past the limit of ${MOST_CELLS}. Pool some rows or columns.`,
    );
  const moments = { ...underMargins(layers, width), correction };
  const [observed, axis] = [
    quadratic(moments, counts),
    `Cochran–Mantel–Haenszel chi-squared${correction > 0 ? ", with Yates's correction" : ""}`,
  ];
  const claim: Claim = {
    name: "cmh",
    measure: "a chi-squared",
    axis,
    observed,
    tolerance: 1e-11 * (1 + observed),
    centre: "upper",
  };
  const found = chiSquaredTest(observed, moments.df);
  return {
    tested: { measure: mantelHaenszel(moments), claims: [claim], robust: () => "itself" },
    formula: found && { name: axis.replace(" chi-squared", ""), ...found },
    expected: Array.from(moments.expected),
  };
}

/** The same formula in the direction asked, which only 2×2 tables have. */
export function layersFormula(table: Required<Counts>, alternative: Alternative): ByFormula | undefined {
  const { formula, expected } = testLayers(table);
  const z = Math.sign(table.counts[0] - expected[0]) * Math.sqrt(formula?.statistic ?? 0);
  return formula && alternative !== "two-sided" ? { ...formula, p: symmetricP(normalAbove, z, alternative) } : formula;
}

type OfLayer = (a: number, b: number, c: number, d: number, n: number) => number;
type Total = (of: OfLayer) => number;

interface Pooled {
  /** The estimate is the total of `over` over that of `under`. */
  over: OfLayer;
  under: OfLayer;
  /** Of the estimate, or of its log for a ratio. It holds for a few large strata and for many small ones. */
  variance(total: Total, over: number, under: number): number;
}

const POOLED = {
  // Robins, Breslow and Greenland's variance.
  "odds ratio": {
    over: (a, _b, _c, d, n) => (a * d) / n,
    under: (_a, b, c, _d, n) => (b * c) / n,
    variance: (total, over, under) =>
      total((a, b, c, d, n) => (((a + d) / over + (b + c) / under) * ((a * d) / over + (b * c) / under)) / (2 * n * n)),
  },
  // Greenland and Robins's.
  "relative risk": {
    over: (a, _b, c, d, n) => (a * (c + d)) / n,
    under: (a, b, c, _d, n) => (c * (a + b)) / n,
    variance: (total, over, under) =>
      total((a, b, c, d, n) => ((a + b) * (c + d) * (a + c) - a * c * n) / (n * n)) / (over * under),
  },
  // Sato's.
  "risk difference": {
    over: (a, b, c, d, n) => (a * d - b * c) / n,
    under: (a, b, c, d, n) => ((a + b) * (c + d)) / n,
    variance: (total, over, under) =>
      total(
        (a, b, c, d, n) =>
          ((over / under) * ((a + b) ** 2 * c - (c + d) ** 2 * a + ((a + b) * (c + d) * (c + d - a - b)) / 2)) /
            (n * n) +
          (a * d + b * c) / (2 * n),
      ) /
      (under * under),
  },
} satisfies Partial<Record<RateName, Pooled>>;

export type PooledName = keyof typeof POOLED;

function totalOver(layers: readonly ArrayLike<number>[]): Total {
  return (of) => {
    let total = 0;
    for (const layer of layers) {
      const n = sum(layer);
      if (n > 0) total += of(layer[0], layer[1], layer[2], layer[3], n);
    }
    return total;
  };
}

/** What a stratum weighs in the pooled difference of risks, in total. */
export const weightOfLayers = (layers: readonly number[][]): number =>
  totalOver(layers)(POOLED["risk difference"].under);

export function pooledInterval(layers: readonly number[][], name: PooledName, level: number): ByFormula | undefined {
  const [total, pooled] = [totalOver(layers), POOLED[name]];
  const [over, under] = [total(pooled.over), total(pooled.under)];
  const ends = normalEnds(over / under, pooled.variance(total, over, under), RATES[name].range, level);
  return ends && { ...ends, name: "Mantel–Haenszel interval" };
}

/** Declares a measure of the drawn strata. A draw has every stratum's counts or, if `whole`, says which strata were drawn. */
export function ofLayers<Spec extends object>(
  name: string,
  prepare: (spec: Spec) => ((layers: readonly ArrayLike<number>[]) => number)[],
): (spec: Spec, layers: number[][], drawing: Drawing) => Measure {
  const make = defineMeasure(name, (spec: Spec & { layers: number[][]; whole: boolean }): Measure => {
    const [statistics, { layers, whole }] = [prepare(spec), spec];
    const cells = layers[0].length;
    const buffer = new Int32Array(layers.length * cells);
    const views = layers.map((_, k) => buffer.subarray(k * cells, (k + 1) * cells));
    return {
      width: statistics.length,
      cost: (whole ? cells : 1) * (10 + cells),
      evaluate(draw, out, at) {
        if (!whole) buffer.set(draw.rows);
        const drawn = whole ? Array.from(draw.rows.subarray(0, drawLength(draw)), (k) => layers[k]) : views;
        for (const statistic of statistics) out[at++] = statistic(drawn);
      },
    };
  });
  return (spec, layers, { instead }) => make({ ...spec, layers, whole: instead === "strata" });
}

const pooledRates = ofLayers("pooledRates", ({ names }: { names: PooledName[] }) =>
  names.map((name) => (layers) => totalOver(layers)(POOLED[name].over) / totalOver(layers)(POOLED[name].under)),
);

export function estimatePooled(table: Required<Counts>, names: PooledName[]): Plan<Estimated> {
  return {
    hypothesis: { kind: "counts as observed", table },
    measure(drawing) {
      const measure = pooledRates({ names }, table.layers, drawing);
      const estimands = Array.from(observe({ scheme: drawing.scheme, measure }), (estimate, k) => ({
        estimate,
        tolerance: 1e-13 * Math.max(Math.abs(estimate), 0.1),
        range: RATES[names[k]].range,
      }));
      return { measure, estimands, label: `Mantel–Haenszel ${names[0]}` };
    },
  };
}

/** Cramér's V with the Cochran–Mantel–Haenszel statistic for Pearson's, and so with the strata held fixed. */
export const partialV = ofLayers("partialV", ({ width }: { width: number }) => [
  (layers) => {
    const counts = Array.from(layers[0], (_, cell) => sum(layers.map((layer) => layer[cell])));
    return Math.min(
      1,
      Math.sqrt(
        quadratic({ ...underMargins(layers, width), correction: 0 }, counts) /
          (sum(counts) * (Math.min(width, counts.length / width) - 1)),
      ),
    );
  },
]);

/** Woolf's test of whether the strata share one odds ratio, among those with enough in every cell. */
export function homogeneityOf(layers: readonly number[][]): FormulaResult | undefined {
  const parts = layers
    .filter((layer) => layer.every((count) => count >= 5))
    .map(([a, b, c, d]) => ({ log: Math.log((a * d) / (b * c)), weight: 1 / (1 / a + 1 / b + 1 / c + 1 / d) }));
  const middle = sum(parts.map(({ log, weight }) => log * weight)) / sum(parts.map(({ weight }) => weight));
  return chiSquaredTest(sum(parts.map(({ log, weight }) => weight * (log - middle) ** 2)), parts.length - 1);
}
