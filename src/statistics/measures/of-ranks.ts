/** Statistics of the order of the values in groups. Each column holds its values' places among the distinct ones. */
import { drawLength, groupStart, sorter } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Draw } from "../../engine/schemes/scheme";
import { largestSize } from "../../math/decimals";
import { differenceSelector } from "../../math/differences";
import { standardise } from "../../math/moments";
import { rankDrawn } from "../../math/ranks";
import type { Contrast } from "./of-means";

/** Returns a function that counts how many of each group's drawn values have each place, group by group. */
function counter(places: number): (codes: Int32Array, draw: Draw) => Int32Array {
  let counts = new Int32Array(0);
  return (codes, { rows, ends }) => {
    if (counts.length === 0) counts = new Int32Array(places * ends.length);
    else counts.fill(0);
    for (let group = 0, i = 0; group < ends.length; group++)
      for (; i < ends[group]; i++) counts[group * places + codes[rows[i]]]++;
    return counts;
  };
}

/** Contrasts of the groups' mean ranks, which are taken afresh in each draw. */
export const meanRanks = defineMeasure(
  "meanRanks",
  ({ codes, contrasts }: { codes: Int32Array; contrasts: Contrast[] }): Measure => {
    const ranks = new Float64Array(largestSize(codes) + 1);
    const means = [] as number[];
    return {
      width: contrasts.length,
      cost: 4,
      evaluate(draw, out, at) {
        const { rows, ends } = draw;
        rankDrawn(ranks, codes, rows, drawLength(draw));
        for (let group = 0, i = 0; group < ends.length; group++) {
          let total = 0;
          for (; i < ends[group]; i++) total += ranks[codes[rows[i]]];
          means[group] = total / (ends[group] - groupStart(ends, group));
        }
        for (const { groups, weights } of contrasts)
          out[at++] = groups.reduce((total, group, k) => total + weights[k] * means[group], 0);
      },
    };
  },
);

/**
 * Cliff's delta: the chance that a value of the second group beats one of the first, less the chance of the reverse.
 * If `studentized`, that over its standard error, which is Brunner and Munzel's statistic.
 */
export const dominance = defineMeasure(
  "dominance",
  ({ codes, studentized }: { codes: Int32Array[]; studentized: boolean }): Measure => {
    const places = Math.max(...codes.map(largestSize)) + 1;
    const count = counter(places);
    return {
      width: codes.length,
      cost: 5 * codes.length,
      evaluate(draw, out, at) {
        const m = draw.ends[0];
        const n = draw.ends[1] - draw.ends[0];
        for (const column of codes) {
          const counts = count(column, draw);
          // A value's lead is how many of the other group lie below it, less how many lie above.
          let firstLead = -n;
          let secondLead = -m;
          let total = 0;
          let firstSquares = 0;
          let secondSquares = 0;
          for (let place = 0; place < places; place++) {
            const first = counts[place];
            const second = counts[places + place];
            firstLead += second;
            secondLead += first;
            total += second * secondLead;
            firstSquares += first * firstLead * firstLead;
            secondSquares += second * secondLead * secondLead;
            firstLead += second;
            secondLead += first;
          }
          const variance =
            Math.max(0, m * firstSquares - total * total) / (m - 1) +
            Math.max(0, n * secondSquares - total * total) / (n - 1);
          out[at++] = studentized ? standardise(total, Math.sqrt(variance)) : total / (m * n);
        }
      },
    };
  },
);

/** Hodges and Lehmann's shift: the median of all the differences between a value of the second group and one of the first. */
export const medianShift = defineMeasure("medianShift", ({ columns }: { columns: Float64Array[] }): Measure => {
  const select = differenceSelector();
  const sorters = columns.map((values) => [sorter(values), sorter(values)]);
  return {
    width: columns.length,
    cost: columns.length * (10 + 3 * Math.log2(columns[0].length)),
    evaluate(draw, out, at) {
      const [m, all] = draw.ends;
      for (const [first, second] of sorters)
        out[at++] = select(first(draw, 0), second(draw, 1), (m * (all - m) - 1) / 2);
    },
  };
});
