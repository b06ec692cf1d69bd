import type { Sampler } from "../job";
import { type Layout, splitByGroup } from "../layout";
import type { Order } from "../measures/shapes";
import type { Random } from "../random/generator";
import { gamma } from "../random/variates";

/**
 * Bootstraps medians and other quantiles without drawing the sample. A resample is the sorted data read at n uniform
 * positions, and the k-th least of n uniforms is a ratio of gamma variates, so each order statistic takes one draw.
 */
export function orderStatisticsSampler(layout: Layout, order: Order): Sampler | undefined {
  if (order.terms(layout.size).some(([, , run]) => run !== undefined)) return undefined;
  const samples = splitByGroup(order.columns[0], layout).map((sample) => {
    const sorted = sample.slice().sort();
    const terms = order.terms(sorted.length);
    const ranks = [-1, ...terms.map(([rank]) => rank), sorted.length];
    const gaps = ranks.slice(1).map((rank, k) => rank - ranks[k]);
    const weights = terms.map(([, weight]) => weight);
    const reached = new Float64Array(gaps.length);
    return (random: Random): number => {
      let total = 0;
      for (let k = 0; k < gaps.length; k++) reached[k] = total += gamma(random, gaps[k]);
      let estimate = 0;
      for (let k = 0; k < weights.length; k++) {
        estimate += weights[k] * sorted[Math.min(sorted.length - 1, Math.floor((reached[k] / total) * sorted.length))];
      }
      return estimate;
    };
  });
  const { combine } = order;
  return {
    width: 1,
    cost: 120 * samples.length,
    fill(random, count, out) {
      for (let i = 0; i < count; i++) out[i] = combine(samples[0](random), samples.length > 1 ? samples[1](random) : 0);
    },
  };
}
