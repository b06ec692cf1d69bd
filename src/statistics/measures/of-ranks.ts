/** Statistics of the order of the values in groups. Each column holds its values' places among the distinct ones. */
import { groupEnds } from "../../engine/layout";
import { drawLength, groupStart, ofSortedGroups } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { ofPlacements } from "../../engine/measures/placed";
import type { Compared } from "../../engine/measures/shapes";
import { largestSize } from "../../math/decimals";
import { DifferenceSelector } from "../../math/differences";
import type { Alternative } from "../../math/formulas/classical";
import { standardise } from "../../math/moments";
import { rankDrawn } from "../../math/ranks";
import type { Contrast } from "./of-means";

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

/** By each side's own spread of leads, as Brunner and Munzel have it, and DeLong too. */
export function varianceOfLead({ m, n, lead, firstSquares, secondSquares }: Compared): number {
  return Math.max(0, m * firstSquares - lead * lead) / (m - 1) + Math.max(0, n * secondSquares - lead * lead) / (n - 1);
}

/** Cliff's delta with each value left out in turn, where the first `m` are the first group's. The lead loses just that value's part. */
function deltasWithoutEach(codes: Int32Array, m: number): Float64Array {
  const n = codes.length - m;
  const [overFirst, overSecond] = [codes.subarray(0, m), codes.subarray(m)].map((side) => {
    const counts = new Float64Array(largestSize(codes) + 1);
    for (const code of side) counts[code]++;
    let soFar = 0;
    return counts.map((count) => 2 * (soFar += count) - count - side.length);
  });
  const lead = codes.subarray(m).reduce((total, code) => total + overFirst[code], 0);
  return Float64Array.from(codes, (code, row) =>
    row < m ? (lead + overSecond[code]) / ((m - 1) * n) : (lead - overFirst[code]) / (m * (n - 1)),
  );
}

/**
 * Cliff's delta: the chance that a value of the second group beats one of the first, less the chance of the reverse.
 * If `studentized`, that over its standard error, which is Brunner and Munzel's statistic.
 */
export const dominance = defineMeasure(
  "dominance",
  ({ codes, studentized }: { codes: Int32Array[]; studentized: boolean }): Measure => ({
    ...ofPlacements(codes.length, {
      kind: "placements",
      codes,
      wants: studentized ? "spreads" : "lead",
      fromCompared(columns, out, at) {
        for (const found of columns)
          out[at++] = studentized
            ? standardise(found.lead, Math.sqrt(varianceOfLead(found)))
            : found.lead / (found.m * found.n);
      },
    }),
    leaveOneOut: studentized ? undefined : (output, layout) => deltasWithoutEach(codes[output], groupEnds(layout)[0]),
  }),
);

/**
 * The largest gap between two groups' empirical distribution functions. "greater" counts only gaps where the second group
 * lies to the right.
 */
export const smirnov = defineMeasure(
  "smirnov",
  ({ codes, alternative }: { codes: Int32Array[]; alternative: Alternative }): Measure =>
    ofPlacements(codes.length, {
      kind: "placements",
      codes,
      wants: "gaps",
      fromCompared(columns, out, at) {
        for (const { m, n, most, least } of columns)
          out[at++] = Math.max(alternative === "less" ? 0 : most, alternative === "greater" ? 0 : -least) / (m * n);
      },
    }),
);

/** Hodges and Lehmann's shift: the median of all the differences between a value of the second group and one of the first. */
export const medianShift = defineMeasure("medianShift", ({ columns }: { columns: Float64Array[] }): Measure => {
  const selectors = columns.map(() => new DifferenceSelector());
  return ofSortedGroups({
    kind: "sorted",
    columns,
    cost: 15,
    fromSorted: (first, second, c) => selectors[c].select(first, second!, (first.length * second!.length - 1) / 2),
  });
});
