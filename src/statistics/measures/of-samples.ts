/** Statistics that need the values of each group, not just their moments. */
import { type Layout, splitByGroup } from "../../engine/layout";
import { drawLength, gatherer, groupStart, ofSortedGroups } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Order, OrderTerm } from "../../engine/measures/shapes";
import { standardise, sum } from "../../math/moments";
import { countBelow, orderWeights, quantile } from "../../math/order";
import { isLinear, ofSorted, type Summary, summaryOf, type SummarySpec } from "../summaries";
import { byMoments, contrasts, SECOND_LESS_FIRST, SOLE_GROUP } from "./of-means";

/** How the estimates of the first and second groups make one number. */
const COMBINATIONS = {
  single: (first: number) => first,
  log: (first: number) => Math.log(first),
  difference: (first: number, second: number) => second - first,
  ratio: (first: number, second: number) => second / first,
  "log-ratio": (first: number, second: number) => Math.log(second / first),
} satisfies Record<string, (first: number, second: number) => number>;

interface EstimatesSpec {
  columns: Float64Array[];
  summary: SummarySpec;
  combine: keyof typeof COMBINATIONS;
}

/** Returns a function that gives a weighted sum of order statistics, once the value at some place is gone. */
function lessOne(sorted: Float64Array, terms: readonly OrderTerm[]): (gone: number) => number {
  const runs = terms.map(([rank, , run]) => (run ? sum(sorted, rank, Math.min(sorted.length, rank + run + 1)) : 0));
  return (gone) => {
    let total = 0;
    terms.forEach(([rank, weight, run], k) => {
      const part = run
        ? runs[k] - (sorted[Math.max(rank, Math.min(gone, rank + run))] ?? 0)
        : sorted[rank < gone ? rank : rank + 1];
      total += weight * part;
    });
    return total;
  };
}

/** The jackknife of a weighted sum of order statistics, from one sort of each group. */
function leaveOneOutInOrder({ terms, combine }: Order, values: Float64Array, layout: Layout): Float64Array {
  const samples = splitByGroup(values, layout);
  const sorted = samples.map((sample) => sample.slice().sort());
  const whole = sorted.map((all) => lessOne(all, terms(all.length))(all.length));
  const results = new Float64Array(layout.size);
  splitByGroup(results, layout).forEach((result, group) => {
    if (result.length < 2) return;
    const weights = terms(result.length - 1);
    const [rank, , run = 1] = weights[weights.length - 1];
    const without = lessOne(sorted[group], weights);
    const lowest = sorted[group][weights[0][0]];
    const highest = sorted[group][rank + run];
    const estimates = [...whole];
    samples[group].forEach((value, i) => {
      estimates[group] = without(
        value < lowest ? 0 : value > highest ? result.length : countBelow(sorted[group], value),
      );
      result[i] = combine(estimates[0], estimates[1]);
    });
  });
  return results;
}

const estimates = defineMeasure("estimates", ({ columns, summary, combine }: EstimatesSpec): Measure => {
  const { shape } = summaryOf(summary);
  const combination = COMBINATIONS[combine];
  if (shape.kind === "sums") {
    const { of = (middle: number) => middle } = shape;
    return byMoments(columns, 1, ({ sizes, means, squares }, out, at) => {
      const first = of(means[0], squares[0] / (sizes[0] - 1));
      out[at] = combination(first, sizes.length > 1 ? of(means[1], squares[1] / (sizes[1] - 1)) : 0);
    });
  }
  const bySorting = ofSortedGroups({
    kind: "sorted",
    columns,
    cost: 0.2,
    fromSorted: (first, second) => combination(ofSorted(shape, first), second ? ofSorted(shape, second) : 0),
  });
  const terms = shape.kind === "order" ? (length: number) => orderWeights(shape.quantiles, length) : shape.terms;
  if (!terms) return bySorting;
  const order: Order = { kind: "order", columns, terms, combine: combination };
  return {
    ...bySorting,
    shape: order,
    leaveOneOut: (output, layout) => leaveOneOutInOrder(order, columns[output], layout),
  };
});

/** A summary of each group, made into one number. What is linear goes by sums, which opens the fast and the exact paths. */
export function summarised(summary: Summary, combine: EstimatesSpec["combine"], columns: Float64Array[]): Measure {
  const { name, share } = summary;
  if (!isLinear(summary) || (combine !== "single" && combine !== "difference"))
    return estimates({ columns, summary: { name, share }, combine });
  return contrasts({ columns, contrasts: [combine === "single" ? SOLE_GROUP : SECOND_LESS_FIRST], scale: "none" });
}

/** The difference of two medians, over the median distance of all the values from their own group's median. */
export const medianOverMad = defineMeasure("medianOverMad", ({ columns }: { columns: Float64Array[] }): Measure => {
  const gather = gatherer();
  const gatherAll = gatherer();
  return {
    width: columns.length,
    cost: 12 * columns.length,
    evaluate(draw, out, at) {
      const { ends } = draw;
      for (const values of columns) {
        const distances = gatherAll(values, draw);
        let gap = 0;
        for (let group = 0; group < 2; group++) {
          const start = groupStart(ends, group);
          const median = quantile(gather(values, draw, start, ends[group]), 0.5, ends[group] - start);
          for (let i = start; i < ends[group]; i++) distances[i] = Math.abs(distances[i] - median);
          gap = median - gap;
        }
        out[at++] = standardise(gap, quantile(distances, 0.5, drawLength(draw)));
      }
    },
  };
});
