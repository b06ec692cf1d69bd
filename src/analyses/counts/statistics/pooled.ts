/** Mantel and Haenszel's estimates for 2×2 tables in strata. */
import { observe } from "../../../engine/sampler";
import { chiSquaredTest, type FormulaResult } from "../../../math/formulas/classical";
import { sum } from "../../../math/moments";
import type { Counts } from "../../../math/tables";
import type { ByFormula, Estimated, Plan } from "../../../statistics/statistic";
import { ofStrata } from "./mantel-haenszel";
import { normalEnds, type RateName, RATES } from "./rates";

type OfStratum = (a: number, b: number, c: number, d: number, n: number) => number;

type Total = (of: OfStratum) => number;

interface Pooled {
  /** The estimate is the total of `over` over that of `under`. */
  over: OfStratum;
  under: OfStratum;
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

function totalOver(stratumTables: readonly ArrayLike<number>[]): Total {
  return (of) => {
    let total = 0;
    for (const stratumTable of stratumTables) {
      const n = sum(stratumTable);
      if (n > 0) total += of(stratumTable[0], stratumTable[1], stratumTable[2], stratumTable[3], n);
    }
    return total;
  };
}

/** What a stratum weighs in the pooled difference of risks, in total. */
export const weightOfStrata = (stratumTables: readonly number[][]): number =>
  totalOver(stratumTables)(POOLED["risk difference"].under);

export function pooledInterval(
  stratumTables: readonly number[][],
  name: PooledName,
  level: number,
): ByFormula | undefined {
  const total = totalOver(stratumTables);
  const pooled = POOLED[name];
  const over = total(pooled.over);
  const under = total(pooled.under);
  const ends = normalEnds(over / under, pooled.variance(total, over, under), RATES[name].range, level);
  return ends && { ...ends, name: "Mantel–Haenszel interval" };
}

const pooledRates = ofStrata("pooledRates", ({ names }: { names: PooledName[] }) =>
  names.map(
    (name) => (stratumTables) =>
      totalOver(stratumTables)(POOLED[name].over) / totalOver(stratumTables)(POOLED[name].under),
  ),
);

export function estimatePooled(table: Required<Counts>, names: PooledName[]): Plan<Estimated> {
  return {
    hypothesis: { kind: "counts as observed", table },
    measure(drawing) {
      const measure = pooledRates({ names }, table.stratumTables, drawing);
      const estimands = Array.from(observe({ scheme: drawing.scheme, measure }), (estimate, k) => ({
        estimate,
        tolerance: 1e-13 * Math.max(Math.abs(estimate), 0.1),
        range: RATES[names[k]].range,
      }));
      return { measure, estimands, label: `Mantel–Haenszel ${names[0]}` };
    },
  };
}

/** Woolf's test of whether the strata share one odds ratio, among those with enough in every cell. */
export function homogeneityOf(stratumTables: readonly number[][]): FormulaResult | undefined {
  const parts = stratumTables
    .filter((stratumTable) => stratumTable.every((count) => count >= 5))
    .map(([a, b, c, d]) => ({ log: Math.log((a * d) / (b * c)), weight: 1 / (1 / a + 1 / b + 1 / c + 1 / d) }));
  const middle = sum(parts.map(({ log, weight }) => log * weight)) / sum(parts.map(({ weight }) => weight));
  return chiSquaredTest(sum(parts.map(({ log, weight }) => weight * (log - middle) ** 2)), parts.length - 1);
}
