/** Statistics that need the values of each group, not just their moments. */
import type { Alternative } from "../../math/classical";
import { ESTIMATORS, type EstimatorSpec, orderWeights } from "../../math/estimators";
import { countBelow, quantile } from "../../math/order";
import { type Layout, splitByGroup } from "../layout";
import { drawLength, gatherer, groupStart, type Measure, standardise } from "./measure";

/** How the estimates of the first and second groups make one number. */
export const COMBINATIONS = {
  single: (first: number) => first,
  log: (first: number) => Math.log(first),
  difference: (first: number, second: number) => second - first,
  ratio: (first: number, second: number) => second / first,
  "log-ratio": (first: number, second: number) => Math.log(second / first),
} satisfies Record<string, (first: number, second: number) => number>;

export interface EstimatesSpec {
  columns: Float64Array[];
  estimator: EstimatorSpec;
  combine: keyof typeof COMBINATIONS;
}

/** The jackknife of a weighted sum of order statistics, from one sort of each group. */
function leaveOneOutInOrder(
  { columns, estimator, combine }: EstimatesSpec,
  output: number,
  layout: Layout,
): Float64Array {
  const samples = splitByGroup(columns[output], layout);
  const sorted = samples.map((sample) => sample.slice().sort());
  const without = (group: number, weights: [number, number][], gone: number): number =>
    weights.reduce((total, [rank, weight]) => total + weight * sorted[group][rank < gone ? rank : rank + 1], 0);
  const whole = samples.map(({ length }, group) => without(group, orderWeights(estimator, length) ?? [], length));
  const results = new Float64Array(layout.size);
  splitByGroup(results, layout).forEach((result, group) => {
    if (result.length < 2) return;
    const weights = orderWeights(estimator, result.length - 1) ?? [];
    const [lowest, highest] = [sorted[group][weights[0][0]], sorted[group][weights[weights.length - 1][0] + 1]];
    const estimates = [...whole];
    samples[group].forEach((value, i) => {
      const gone = value < lowest ? 0 : value > highest ? result.length : countBelow(sorted[group], value);
      estimates[group] = without(group, weights, gone);
      result[i] = COMBINATIONS[combine](estimates[0], estimates[1]);
    });
  });
  return results;
}

export function estimates(spec: EstimatesSpec): Measure {
  const { columns, estimator, combine } = spec;
  const method = ESTIMATORS[estimator.name];
  const share = estimator.share ?? 0;
  const combination = COMBINATIONS[combine];
  const gather = gatherer();
  return {
    width: columns.length,
    cost: 6 * columns.length,
    evaluate({ rows, ends }, out, at) {
      for (const values of columns) {
        const first = method.compute(gather(values, rows, 0, ends[0]), ends[0], share);
        const second =
          ends.length > 1 ? method.compute(gather(values, rows, ends[0], ends[1]), ends[1] - ends[0], share) : 0;
        out[at++] = combination(first, second);
      }
    },
    leaveOneOut: method.quantiles && ((output, layout) => leaveOneOutInOrder(spec, output, layout)),
  };
}

/** The difference of two medians, over the median distance of all the values from their own group's median. */
export function medianOverMad({ columns }: { columns: Float64Array[] }): Measure {
  const [gather, gatherAll] = [gatherer(), gatherer()];
  return {
    width: columns.length,
    cost: 12 * columns.length,
    evaluate(draw, out, at) {
      const { rows, ends } = draw;
      for (const values of columns) {
        const distances = gatherAll(values, rows, 0, drawLength(draw));
        let gap = 0;
        for (let group = 0; group < 2; group++) {
          const start = groupStart(ends, group);
          const median = quantile(gather(values, rows, start, ends[group]), 0.5, ends[group] - start);
          for (let i = start; i < ends[group]; i++) distances[i] = Math.abs(distances[i] - median);
          gap = median - gap;
        }
        out[at++] = standardise(gap, quantile(distances, 0.5, drawLength(draw)));
      }
    },
  };
}

/**
 * The largest gap between two groups' empirical distribution functions. The columns hold each value's place among the
 * distinct values. "greater" counts only gaps where the second group lies to the right.
 */
export function smirnov({ codes, alternative }: { codes: Int32Array[]; alternative: Alternative }): Measure {
  const steps = new Float64Array(codes[0].length);
  return {
    width: codes.length,
    cost: 3 * codes.length,
    evaluate({ rows, ends }, out, at) {
      const [m, n] = [ends[0], ends[1] - ends[0]];
      for (const places of codes) {
        for (let i = 0; i < m; i++) steps[places[rows[i]]] += n;
        for (let i = m; i < m + n; i++) steps[places[rows[i]]] -= m;
        let [gap, most, least] = [0, 0, 0];
        for (let place = 0; place < steps.length; place++) {
          gap += steps[place];
          steps[place] = 0;
          if (gap > most) most = gap;
          else if (gap < least) least = gap;
        }
        out[at++] = Math.max(alternative === "less" ? 0 : most, alternative === "greater" ? 0 : -least) / (m * n);
      }
    },
  };
}
