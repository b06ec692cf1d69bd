/** Who is at risk at each time of an event, and what the log-rank test makes of that. */
import { borrowed, kernels, willBorrow } from "../../engine/fast/kernels";
import { strataOf, type Layout } from "../../engine/layout";
import type { Draw } from "../../engine/schemes/scheme";
import type { Histories } from "../../frame/models/lifetimes";
import { cholesky, whiten } from "../../math/algebra/cholesky";
import { type Timeline, timelineOf } from "../../models/likelihood/timeline";

/** The groups' histories, set on one timeline. */
export interface FollowUp extends Timeline, Pick<Histories, "events" | "competing"> {
  groups: number;
}

/** The histories are in the layout's order. */
export function followUpOf({ times, events, competing, entries }: Histories, layout: Layout): FollowUp {
  const endings = competing ? events.map((event, row) => event + competing[row]) : events;
  return { ...timelineOf(times, endings, strataOf(layout), entries), events, competing, groups: layout.groups };
}

/** A draw's numbers at risk and its events, for each slot and then each group. */
export class RiskSets {
  readonly atRisk: Float64Array;
  readonly events: Float64Array;
  readonly competing?: Float64Array;
  /** Each group's events less those expected if the groups were alike, after `logRank`. */
  readonly excess: Float64Array;
  private readonly covariance: Float64Array;
  private readonly score: Float64Array;
  private readonly lengths: number[];
  /** The rank of the covariance, after `logRank`. */
  df = 0;

  constructor(private readonly followUp: FollowUp) {
    const { opens, groups, competing } = followUp;
    this.atRisk = new Float64Array(opens.length * groups);
    this.events = this.atRisk.slice();
    this.competing = competing && this.atRisk.slice();
    this.excess = new Float64Array(groups);
    this.score = new Float64Array(groups - 1);
    this.covariance = new Float64Array((groups - 1) ** 2);
    this.lengths = [groups * (opens.length + 2), opens.length + 2, this.covariance.length];
    willBorrow(...this.lengths);
  }

  take({ rows, ends }: Draw): this {
    const { starts, slots, events, competing, opens, groups } = this.followUp;
    const { atRisk } = this;
    atRisk.fill(0);
    this.events.fill(0);
    this.competing?.fill(0);
    for (let group = 0, i = 0; group < groups; group++) {
      for (; i < ends[group]; i++) {
        const row = rows[i];
        const last = slots[row] * groups + group;
        atRisk[last]++;
        atRisk[starts[row] * groups + group]--;
        this.events[last] += events[row];
        if (competing) this.competing![last] += competing[row];
      }
    }
    for (let slot = opens.length - 1; slot > 0; slot--)
      if (!opens[slot]) for (let at = slot * groups; at < (slot + 1) * groups; at++) atRisk[at - groups] += atRisk[at];
    return this;
  }

  /** The log-rank statistic, with the hypergeometric variance: the second group's z if there are two, and otherwise chi-squared. */
  logRank(): number {
    const { groups } = this.followUp;
    const { atRisk, events, excess, covariance, score } = this;
    const own = score.fill(0);
    excess.fill(0);
    const others = groups - 1;
    const height = (atRisk.length / groups + 1) | 1;
    // Each time with an event is a row of the groups' shares of those at risk, with a weight.
    const [shares, weights, products] = borrowed(...this.lengths);
    products.fill(0);
    let times = 0;
    for (let first = 0; first < atRisk.length; first += groups) {
      let dead = 0;
      let all = 0;
      for (let at = first; at < first + groups; at++) {
        dead += events[at];
        all += atRisk[at];
      }
      if (dead === 0) continue;
      const spread = all > 1 ? (dead * (all - dead)) / (all - 1) : 0;
      for (let g = 0; g < groups; g++) {
        const share = atRisk[first + g] / all;
        excess[g] += events[first + g] - dead * share;
        if (g === 0) continue;
        shares[(g - 1) * height + times] = share;
        own[g - 1] += spread * share * (1 - share);
      }
      weights[times++] = -spread;
    }
    weights[times] = 0;
    for (let g = 0; g < others; g++) shares[g * height + times] = 0;
    if (others > 1)
      kernels().addWeighted(shares.byteOffset, 8 * height, others, weights.byteOffset, times, products.byteOffset);
    covariance.set(products);
    for (let g = 0; g < others; g++) covariance[g * groups] = own[g];
    this.df = cholesky(covariance, groups - 1);
    for (let g = 1; g < groups; g++) score[g - 1] = excess[g];
    const squares = whiten(covariance, score);
    return groups === 2 ? score[0] : squares;
  }
}
