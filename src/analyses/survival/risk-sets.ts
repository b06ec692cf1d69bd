/** Who is at risk at each time of an event, and what the log-rank test makes of that. */
import { strataOf, type Layout } from "../../engine/layout";
import type { Draw } from "../../engine/schemes/scheme";
import type { Histories } from "../../frame/models/lifetimes";
import { cholesky, whiten } from "../../math/algebra/cholesky";
import { sum } from "../../math/moments";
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
