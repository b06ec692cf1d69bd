/** Statistics of a square table of pairs. */
import type { Range } from "../../../engine/intervals/methods";
import { defineMeasure, type Measure } from "../../../engine/measures/measure";
import { observe } from "../../../engine/sampler";
import { type Alternative, chiSquaredTest, twoSidedZ, wilson, zTest } from "../../../math/formulas/classical";
import { sum } from "../../../math/moments";
import { chiSquared, type Counts, marginsOf } from "../../../math/tables";
import {
  type ByFormula,
  type Estimand,
  type Estimated,
  type Plan,
  SIGNED_SHARE,
  type Tested,
} from "../../../statistics/statistic";
import { firstCell } from "./count-measures";
import { pearsonTest } from "./count-tests";

/** For each of the first `labels`, its share of the second members less its share of the first. */
const shareChanges = defineMeasure("shareChanges", ({ width, labels }: { width: number; labels: number }): Measure => ({
  width: labels,
  cost: 2,
  evaluate({ rows }, out, at) {
    const total = sum(rows);
    for (let label = 0; label < labels; label++) {
      let gain = 0;
      for (let other = 0; other < width; other++) gain += rows[other * width + label] - rows[label * width + other];
      out[at + label] = gain / total;
    }
  },
}));

/** How many pairs have the label both times, only first, only second, and neither time. */
function against({ counts, width }: Counts, label: number): number[] {
  const { rows, columns, total } = marginsOf(counts, width);
  const both = counts[label * (width + 1)];
  return [both, rows[label] - both, columns[label] - both, total - rows[label] - columns[label] + both];
}

/** Newcombe's interval for paired shares: Wilson's for each, combined with their correlation. */
function newcombe([a, b, c, d]: readonly number[], level: number): Range {
  const n = a + b + c + d;
  const cross = a * d - b * c;
  const phi = (cross > 0 ? Math.max(0, cross - n / 2) : cross) / Math.sqrt((a + b) * (c + d) * (a + c) * (b + d)) || 0;
  const [first, second] = [a + b, a + c].map((count) => {
    const { low, high } = wilson(count, n, level);
    return { down: count / n - low, up: high - count / n };
  });
  const reach = (u: number, v: number): number => Math.sqrt(u * u - 2 * phi * u * v + v * v);
  return { low: (c - b) / n - reach(second.down, first.up), high: (c - b) / n + reach(second.up, first.down) };
}

export function estimateChanges(table: Counts, labels: number): Plan<Estimated> {
  return {
    hypothesis: { kind: "counts as observed", table: { counts: table.counts, width: table.counts.length } },
    measure({ scheme }) {
      const measure = shareChanges({ width: table.width, labels });
      const estimands = Array.from(observe({ scheme, measure }), (estimate, label): Estimand => ({
        estimate,
        tolerance: 4 * Number.EPSILON,
        range: SIGNED_SHARE,
        robust: (level) => ({ ...newcombe(against(table, label), level), method: "inverted score test" }),
      }));
      return { measure, estimands, label: "change in share" };
    },
  };
}

export function changeInterval(table: Counts, label: number, level: number): ByFormula | undefined {
  const [a, b, c, d] = against(table, label);
  const n = a + b + c + d;
  const margin = (twoSidedZ(level) * Math.sqrt(b + c - (c - b) ** 2 / n)) / n;
  return margin > 0
    ? { name: "Wald interval", low: Math.max(-1, (c - b) / n - margin), high: Math.min(1, (c - b) / n + margin) }
    : undefined;
}

/** For each two labels between which some pair changed: the changes to the earlier one, and then those from it. */
function changesOf({ counts, width }: Counts): number[] {
  return counts.flatMap((count, cell) => {
    const row = Math.floor(cell / width);
    const column = cell % width;
    return row > column && count + counts[column * width + row] > 0 ? [count, counts[column * width + row]] : [];
  });
}

/** McNemar's test or, with more than two labels, Bowker's, as that of `row`. */
export function testChanges(
  table: Counts,
  row: number,
  alternative: Alternative,
): { plan: Plan<Tested>; formula?: ByFormula } {
  const found = changesOf(table);
  const total = sum(table.counts);
  const pairs = found.length > 0 ? found : [0, 0];
  const even = pairs.map((count, k) => (count + pairs[k ^ 1]) / 2);
  const [gained, lost] = pairs;
  const byFormula = chiSquaredTest(chiSquared(pairs, even), found.length / 2);
  const plan = ({ testStatistics: [testStatistic], ...tested }: Tested): Plan<Tested> => ({
    hypothesis: { kind: "either way round", pairs },
    measure: () => ({ ...tested, testStatistics: [{ ...testStatistic, rows: [row] }] }),
  });
  if (table.width > 2)
    return {
      plan: plan(pearsonTest({ name: "bowker", label: "Bowker's chi-squared", correction: 0 }, pairs, even)),
      formula: byFormula && { name: "Bowker's chi-squared", ...byFormula },
    };
  const words = { name: "mcnemar", measure: "a change in share", axis: "change in share" };
  const testStatistic = {
    ...words,
    observed: gained,
    tolerance: 0,
    centre: even[0],
    display: (count: number) => (2 * count - gained - lost) / total,
  };
  return {
    plan: plan({ measure: firstCell({}), testStatistics: [testStatistic], robust: () => "itself" }),
    formula: byFormula && {
      name: "McNemar's chi-squared",
      ...byFormula,
      p: zTest(gained - lost, gained + lost, alternative)?.p,
    },
  };
}
