import type { Alternative } from "../formulas/classical";

/**
 * The chance that shuffled labels give a Kolmogorov–Smirnov distance of `distance` or more, by following the
 * probability along lattice paths. `ties` has the size of each run of equal values, in order; the gap between the two
 * step functions is seen only where a run ends. "greater" looks for the second sample lying to the right of the first.
 */
export function smirnovExact(
  distance: number,
  m: number,
  n: number,
  ties: readonly number[],
  alternative: Alternative,
): number {
  const bound = Math.round(distance * m * n);
  // alive[i] is the chance of having given i values to the first sample without yet reaching the bound.
  const alive = new Float64Array(m + 2);
  alive[0] = 1;
  let reached = 0;
  let assigned = 0;
  for (const run of ties) {
    for (let step = 0; step < run; step++, assigned++) {
      for (let i = Math.min(assigned, m); i >= Math.max(0, assigned - n); i--) {
        const first = (m - i) / (m + n - assigned);
        alive[i + 1] += alive[i] * first;
        alive[i] *= (n - (assigned - i)) / (m + n - assigned);
      }
    }
    for (let i = Math.max(0, assigned - n); i <= Math.min(assigned, m); i++) {
      const gap = i * n - (assigned - i) * m;
      if ((alternative !== "less" && gap >= bound) || (alternative !== "greater" && -gap >= bound)) {
        reached += alive[i];
        alive[i] = 0;
      }
    }
  }
  return Math.min(1, reached);
}

/** The large-sample p-value of the same distance, which assumes no ties. */
export function smirnovLimit(distance: number, m: number, n: number, alternative: Alternative): number {
  const exponent = (-2 * distance * distance * m * n) / (m + n);
  if (alternative !== "two-sided") return Math.exp(exponent);
  if (exponent > -0.02) return 1;
  let total = 0;
  for (let k = 60; k >= 1; k--) total = Math.exp(k * k * exponent) - total;
  return Math.min(1, 2 * total);
}

/** The half-width of the Dvoretzky–Kiefer–Wolfowitz band around an empirical distribution function. */
export function dkwEpsilon(n: number, level: number): number {
  return Math.sqrt(Math.log(2 / (1 - level)) / (2 * n));
}
