/** Adjustments of p-values for many tests, as in R's p.adjust, and Storey's q-values. */

export type AdjustmentName = "bonferroni" | "holm" | "hochberg" | "bh" | "by" | "storey" | "none";

interface Adjustment {
  label: string;
  /** What it holds to alpha. */
  controls?: string;
  /** A step-down method carries the largest value so far upward; a step-up method carries the least downward. */
  steps: "down" | "up";
  /** Gives the factor for the p-value of each rank, from 1, in a family of so many `tests`. */
  factors(tests: number, ps: readonly number[], lambda: number): (rank: number) => number;
}

/** Storey's estimate of the share of true nulls. With no p-value above lambda it would be 0, and so would every q-value; then it is 1. */
export function shareOfNulls(ps: readonly number[], lambda: number): number {
  const above = ps.filter((p) => p > lambda).length;
  return above === 0 ? 1 : Math.min(1, above / (ps.length * (1 - lambda)));
}

const ANY_ALARM = "the chance of any false alarm";
const FALSE_DISCOVERIES = "the expected share of false alarms among those rejected";

const overRank = (top: number) => (rank: number) => top / rank;
const remaining = (tests: number) => (rank: number) => tests - rank + 1;

function harmonic(terms: number): number {
  let total = 0;
  for (let k = 1; k <= terms; k++) total += 1 / k;
  return total;
}

export const ADJUSTMENTS: Record<AdjustmentName, Adjustment> = {
  bonferroni: { label: "Bonferroni's method", controls: ANY_ALARM, steps: "down", factors: (tests) => () => tests },
  holm: { label: "Holm's method", controls: ANY_ALARM, steps: "down", factors: remaining },
  hochberg: { label: "Hochberg's method", controls: ANY_ALARM, steps: "up", factors: remaining },
  bh: {
    label: "the Benjamini–Hochberg method",
    controls: FALSE_DISCOVERIES,
    steps: "up",
    factors: overRank,
  },
  by: {
    label: "the Benjamini–Yekutieli method",
    controls: FALSE_DISCOVERIES,
    steps: "up",
    factors: (tests) => overRank(tests * harmonic(tests)),
  },
  storey: {
    label: "Storey's q-values",
    controls: FALSE_DISCOVERIES,
    steps: "up",
    factors: (tests, ps, lambda) => overRank(tests * shareOfNulls(ps, lambda)),
  },
  none: { label: "no adjustment", steps: "down", factors: () => () => 1 },
};

/** The adjusted p-values, in the order given. Any `tests` beyond those listed count as having a p of 1. */
export function adjustPValues(name: AdjustmentName, ps: readonly number[], lambda = 0.5, tests = ps.length): number[] {
  const factor = ADJUSTMENTS[name].factors(tests, ps, lambda);
  const order = ps.map((_, k) => k).sort((a, b) => ps[a] - ps[b]);
  const adjusted = new Array<number>(ps.length).fill(0);
  const down = ADJUSTMENTS[name].steps === "down";
  let carried = down ? 0 : 1;
  for (let step = 0; step < ps.length; step++) {
    const place = down ? step : ps.length - 1 - step;
    const value = Math.min(1, ps[order[place]] * factor(place + 1));
    adjusted[order[place]] = carried = down ? Math.max(carried, value) : Math.min(carried, value);
  }
  return adjusted;
}

/** p ≤ alpha, allowing for the rounding in an adjusted p that should equal alpha. */
export function rejects(p: number, alpha: number): boolean {
  return p <= alpha * (1 + 1e-12);
}
