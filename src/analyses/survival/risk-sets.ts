/** Who is at risk at each time of an event, and what the log-rank test makes of that. */
import { type Layout, strataOf } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import type { Draw } from "../../engine/schemes/scheme";
import { cholesky, whiten } from "../../math/algebra/cholesky";
import { sum } from "../../math/moments";

export interface Timeline {
  /**
   * For each row, its slot: that of the last event of its stratum that it was at risk for, or the one that opens the stratum.
   * Slots run through the strata, and through time in each.
   */
  slots: Int32Array;
  events: Float64Array;
  /** For each slot, 1 if it opens a stratum. Such a slot has no events. */
  opens: Uint8Array;
  groups: number;
}

export function timelineOf(times: Float64Array, events: Float64Array, layout: Layout): Timeline {
  const strata = strataOf(layout);
  const order = sequence(times.length).sort(
    (a, b) => strata[a] - strata[b] || times[a] - times[b] || events[b] - events[a],
  );
  const slots = new Int32Array(times.length);
  const opens = [] as number[];
  order.forEach((row, k) => {
    const isFirst = k === 0 || strata[row] !== strata[order[k - 1]];
    if (isFirst) opens.push(1);
    if (events[row] === 1 && (isFirst || times[row] !== times[order[k - 1]])) opens.push(0);
    slots[row] = opens.length - 1;
  });
  return { slots, events, opens: Uint8Array.from(opens), groups: layout.groups };
}

/** A draw's numbers at risk and its events, for each slot and then each group. */
export class RiskSets {
  readonly atRisk: Float64Array;
  readonly events: Float64Array;
  /** Each group's events less those expected if the groups were alike, after `logRank`. */
  readonly excess: Float64Array;
  private readonly covariance: Float64Array;
  private readonly score: Float64Array;
  /** The rank of the covariance, after `logRank`. */
  df = 0;

  constructor(private readonly timeline: Timeline) {
    const { opens, groups } = timeline;
    [this.atRisk, this.events] = [0, 1].map(() => new Float64Array(opens.length * groups));
    this.excess = new Float64Array(groups);
    this.score = new Float64Array(groups - 1);
    this.covariance = new Float64Array((groups - 1) ** 2);
  }

  take({ rows, ends }: Draw): this {
    const { slots, events, opens, groups } = this.timeline;
    const { atRisk } = this;
    atRisk.fill(0);
    this.events.fill(0);
    for (let group = 0, i = 0; group < groups; group++) {
      for (; i < ends[group]; i++) {
        atRisk[slots[rows[i]] * groups + group]++;
        this.events[slots[rows[i]] * groups + group] += events[rows[i]];
      }
    }
    for (let slot = opens.length - 1; slot > 0; slot--)
      if (!opens[slot]) for (let at = slot * groups; at < (slot + 1) * groups; at++) atRisk[at - groups] += atRisk[at];
    return this;
  }

  /** The log-rank statistic, with the hypergeometric variance: the second group's z if there are two, and otherwise chi-squared. */
  logRank(): number {
    const { groups } = this.timeline;
    const { atRisk, events, excess, covariance, score } = this;
    excess.fill(0);
    covariance.fill(0);
    for (let first = 0; first < atRisk.length; first += groups) {
      const dead = sum(events, first, first + groups);
      if (dead === 0) continue;
      const all = sum(atRisk, first, first + groups);
      const spread = all > 1 ? (dead * (all - dead)) / (all - 1) : 0;
      for (let g = 0; g < groups; g++) {
        const share = atRisk[first + g] / all;
        excess[g] += events[first + g] - dead * share;
        for (let h = 1; h <= g; h++)
          covariance[(g - 1) * (groups - 1) + h - 1] += spread * share * (Number(g === h) - atRisk[first + h] / all);
      }
    }
    this.df = cholesky(covariance, groups - 1);
    for (let g = 1; g < groups; g++) score[g - 1] = excess[g];
    const squares = whiten(covariance, score);
    return groups === 2 ? score[0] : squares;
  }
}
