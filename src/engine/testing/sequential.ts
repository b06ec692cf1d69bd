import { logFactorial } from "../../math/probability/gamma";

/** The most that the chance can be of `--resamples auto` stopping on the wrong side of alpha. */
export const SEQUENTIAL_RISK = 0.001;
export const SEQUENTIAL_LEAST = 1000;
export const SEQUENTIAL_CAP = 1_000_000;

/**
 * The confidence sequence method, from Robbins's inequality. With probability 1 - `risk`, the true p
 * satisfies (n + 1) × Binomial(count; n, p) > `risk` at every n at once. So once `threshold` fails that, the side of it
 * that p lies on is known, however often one has looked.
 */
export function isSettled(count: number, resamples: number, threshold: number, risk: number): boolean {
  const ways = logFactorial(resamples + 1) - logFactorial(count) - logFactorial(resamples - count);
  return ways + count * Math.log(threshold) + (resamples - count) * Math.log1p(-threshold) <= Math.log(risk);
}
