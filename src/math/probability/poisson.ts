import { logFactorial } from "./gamma";

function mass(k: number, mean: number): number {
  return mean === 0 ? Number(k === 0) : Math.exp(k * Math.log(mean) - mean - logFactorial(k));
}

/** The chances of 0, 1, 2, and so on, far enough that the rest is below 1e-20. */
export function poissonMasses(mean: number): number[] {
  return Array.from({ length: Math.ceil(mean + 10 * Math.sqrt(mean) + 20) }, (_, k) => mass(k, mean));
}

/** The mean of values whose frequencies, from 0 upward, are `counts`. */
export function meanOfFrequencies(counts: ArrayLike<number>): number {
  let total = 0;
  let weighted = 0;
  for (let k = 0; k < counts.length; k++) {
    total += counts[k];
    weighted += k * counts[k];
  }
  return weighted / total;
}

/** The classes "up to `first`", each value between, and "`last` or more". */
export interface Pooling {
  first: number;
  last: number;
}

/** Fits a Poisson distribution to frequencies, and writes the observed and expected count of each pooled class. */
export function poissonClasses(
  counts: ArrayLike<number>,
  { first, last }: Pooling,
  observed: Float64Array,
  expected: Float64Array,
): void {
  observed.fill(0);
  expected.fill(0);
  const mean = meanOfFrequencies(counts);
  let total = 0;
  for (let k = 0; k < counts.length; k++) {
    observed[Math.min(Math.max(k, first), last) - first] += counts[k];
    total += counts[k];
  }
  const mode = Math.floor(mean);
  const peak = total * mass(mode, mean);
  for (let k = mode, count = peak; k >= 0 && count > 0; count *= k-- / mean) {
    expected[Math.min(Math.max(k, first), last) - first] += count;
  }
  for (
    let k = mode + 1, count = (peak * mean) / k;
    k <= last || count > 1e-17 * expected[last - first];
    count *= mean / ++k
  ) {
    expected[Math.min(Math.max(k, first), last) - first] += count;
  }
}

/** Pools each end until it expects `least` values. */
export function poolEnds(mean: number, total: number, least: number): Pooling {
  const masses = poissonMasses(mean);
  let first = 0;
  let last = masses.length - 1;
  for (let below = masses[0]; below * total < least && first < last;) below += masses[++first];
  for (let above = masses[last]; above * total < least && last > first;) above += masses[--last];
  return { first, last };
}
