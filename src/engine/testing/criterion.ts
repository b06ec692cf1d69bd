import type { Alternative } from "../../math/formulas/classical";

/** Which outcomes are as extreme as the observed one. */
export type Tail =
  | Exclude<Alternative, "two-sided">
  /** Twice the smaller of those two. */
  | "double"
  /** As far from the null's centre, on either side. */
  | { centre: number }
  /** Up to `low`, and from `high`. */
  | { low: number; high: number };

/** What is asked of one of a job's statistics. */
export interface Criterion {
  observed: number;
  /** Outcomes this close to a threshold tie with it, and count. */
  tolerance: number;
  tail: Tail;
  /** For max-T: the statistic's centre under the null, and a unit in which it compares with the family's others. */
  standard?: { centre: number; scale: number };
  /** Set to keep a histogram. It maps the statistic that is counted to the one that is shown, and must increase. */
  display?: (value: number) => number;
}

/** The ends of the two tails, before any tolerance. */
export function thresholds({ observed, tail }: Criterion): [low: number, high: number] {
  if (typeof tail === "string") return [observed, observed];
  if ("low" in tail) return [tail.low, tail.high];
  const mirror = 2 * tail.centre - observed;
  return observed < mirror ? [observed, mirror] : [mirror, observed];
}
