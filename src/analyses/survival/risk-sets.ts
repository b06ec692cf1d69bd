/** Who is at risk at each time of an event, and what the log-rank test makes of that. */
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
  /**
   * For each slot and group: the running sum of its number at risk times d (n − d) / (n² (n − 1)), for d events among n.
   * It runs on across strata, so only its differences mean anything.
   */
  private readonly weighed: Float64Array;
  /** For each two groups, the covariance of their excesses, without its minus sign. */
  private readonly overlaps: Float64Array;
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
    this.weighed = this.atRisk.slice();
    this.overlaps = new Float64Array(groups * groups);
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
  logRank(draw: Draw): number {
    const { groups } = this.followUp;
    const { excess, overlaps, covariance, score } = this;
    this.take(draw).findExcess();
    this.findOverlaps(draw);
    // The excesses add up to 0, so each one's variance is the total of its overlaps, and the first group adds nothing.
    for (let g = 1; g < groups; g++) {
      let variance = 0;
      for (let h = 0; h < groups; h++) variance += overlaps[g * groups + h] + overlaps[h * groups + g];
      for (let h = 1; h < g; h++) covariance[(g - 1) * (groups - 1) + h - 1] = -overlaps[g * groups + h];
      covariance[(g - 1) * groups] = variance;
      score[g - 1] = excess[g];
    }
    this.df = cholesky(covariance, groups - 1);
    const squares = whiten(covariance, score);
    return groups === 2 ? score[0] : squares;
  }

  private findExcess(): void {
    const { groups } = this.followUp;
    const { atRisk, events, excess, weighed } = this;
    excess.fill(0);
    for (let first = groups; first < atRisk.length; first += groups) {
      let dead = 0;
      let all = 0;
      for (let at = first; at < first + groups; at++) {
        dead += events[at];
        all += atRisk[at];
      }
      const rate = dead > 0 ? dead / all : 0;
      const weight = all > 1 ? (rate * (1 - rate)) / (all - 1) : 0;
      for (let g = 0, at = first; g < groups; g++, at++) {
        excess[g] += events[at] - rate * atRisk[at];
        weighed[at] = weighed[at - groups] + weight * atRisk[at];
      }
    }
  }

  /** Each case overlaps with the other groups for as long as it is at risk. Only the lower triangle is filled. */
  private findOverlaps({ rows, ends }: Draw): void {
    const { starts, slots, groups } = this.followUp;
    const { weighed, overlaps } = this;
    overlaps.fill(0);
    for (let g = 1, i = ends[0]; g < groups; g++) {
      for (; i < ends[g]; i++) {
        const from = starts[rows[i]] * groups;
        const to = slots[rows[i]] * groups;
        for (let h = 0; h < g; h++) overlaps[g * groups + h] += weighed[to + h] - weighed[from + h];
      }
    }
  }
}
