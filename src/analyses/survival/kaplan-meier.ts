/** Kaplan and Meier's estimate of the share that has had no event by each time, and Aalen and Johansen's of the share that has had one among several. */
import type { Range } from "../../engine/intervals/methods";
import { sequence } from "../../engine/random/generator";
import type { Histories } from "../../frame/models/lifetimes";
import { twoSidedZ } from "../../math/formulas/classical";
import { countBelow } from "../../math/order";

/** Follows a group through time. Its variances are the delta method's, which for the survival is Greenwood's. */
export class ProductLimit {
  private survival = 1;
  private incidence = 0;
  private ofSurvival = 0;
  private ofIncidence = 0;
  private covariance = 0;

  constructor(private readonly hasCompeting: boolean) {}

  /** The survival or, with competing events, the cumulative incidence. */
  get share(): number {
    return this.hasCompeting ? this.incidence : this.survival;
  }

  get variance(): number {
    return Math.max(0, this.hasCompeting ? this.ofIncidence : this.ofSurvival);
  }

  restart(): void {
    this.survival = 1;
    this.incidence = this.ofSurvival = this.ofIncidence = this.covariance = 0;
  }

  step(atRisk: number, events: number, competing: number): void {
    if (events + competing === 0) return;
    const hazard = events / atRisk;
    const spared = 1 - (events + competing) / atRisk;
    const noise = this.survival ** 2 / atRisk;
    this.ofIncidence += hazard * (hazard * this.ofSurvival + 2 * this.covariance + noise * (1 - hazard));
    this.covariance = spared * (this.covariance + hazard * (this.ofSurvival - noise));
    this.ofSurvival = spared * (spared * this.ofSurvival + noise * (1 - spared));
    this.incidence += this.survival * hazard;
    this.survival *= spared;
  }
}

/** A curve just after one time. */
export interface Step {
  time: number;
  atRisk: number;
  events: number;
  competing: number;
  censored: number;
  share: number;
  variance: number;
}

export interface SurvivalCurve {
  label: string;
  /** The curve at the first entry. */
  start: Step;
  /** One for each distinct time. */
  steps: Step[];
  atRiskAt(time: number): number;
}

export function curveOf(label: string, { times, events, competing, entries }: Histories): SurvivalCurve {
  const exits = times.toSorted();
  const arrivals = entries?.toSorted();
  const atRiskAt = (time: number): number =>
    (arrivals ? countBelow(arrivals, time) : times.length) - countBelow(exits, time);
  const limit = new ProductLimit(competing !== undefined);
  const stepAt = (time: number): Step => {
    const { share, variance } = limit;
    return { time, atRisk: atRiskAt(time), events: 0, competing: 0, censored: 0, share, variance };
  };
  const start = stepAt(arrivals?.[0] ?? 0);
  const steps: Step[] = [];
  for (const row of sequence(times.length).sort((a, b) => times[a] - times[b])) {
    if (steps.at(-1)?.time !== times[row]) steps.push(stepAt(times[row]));
    steps[steps.length - 1][events[row] === 1 ? "events" : competing?.[row] === 1 ? "competing" : "censored"]++;
  }
  for (const step of steps) {
    limit.step(step.atRisk, step.events, step.competing);
    step.share = limit.share;
    step.variance = limit.variance;
  }
  return { label, start, steps, atRiskAt };
}

export function stepBy({ start, steps }: SurvivalCurve, time: number): Step {
  return steps.findLast((step) => step.time <= time) ?? start;
}

export function lastTimeOf({ steps }: SurvivalCurve): number {
  return steps[steps.length - 1].time;
}

/** The interval for the log of the share, as in R's survfit. A share of 0 has none. */
export function bandAt({ share, variance }: Step, level: number): Range | undefined {
  const factor = Math.exp((twoSidedZ(level) * Math.sqrt(variance)) / share);
  return share > 0 ? { low: share / factor, high: Math.min(1, share * factor) } : undefined;
}
