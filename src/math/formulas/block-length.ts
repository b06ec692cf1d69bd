/** Politis and White's block length for the bootstrap of a series' mean, with Patton's correction. */
import { deviations, dot } from "../moments";

/** Circular and moving blocks overlap, and so can be longer than stationary or disjoint ones for the same variance. */
export function blockLengthFor(series: Float64Array, overlapping: boolean): number {
  const n = series.length;
  const centred = deviations(series);
  const run = Math.max(5, Math.ceil(Math.log10(n)));
  const lags = Math.ceil(Math.sqrt(n)) + run;
  const known: number[] = [];
  const covariance = (lag: number): number => (known[lag] ??= lag < n ? dot(centred.subarray(lag), centred) / n : 0);
  const negligible = 2 * Math.sqrt(Math.log10(n) / n) * covariance(0);

  // The window reaches twice as far as the first lag that starts a run of negligible correlations.
  let first = 1;
  for (let lag = 1; lag < first + run && lag <= lags; lag++)
    if (Math.abs(covariance(lag)) >= negligible) first = lag + 1;
  const window = Math.min(lags, 2 * first);
  let bias = 0;
  let longRun = covariance(0);
  for (let lag = 1; lag <= window; lag++) {
    const weighted = 2 * Math.min(1, 2 * (1 - lag / window)) * covariance(lag);
    bias += lag * weighted;
    longRun += weighted;
  }
  const best = Math.cbrt(((overlapping ? 1.5 : 1) * n * bias * bias) / (longRun * longRun)) || 1;
  return Math.max(1, Math.ceil(Math.min(best, 3 * Math.sqrt(n), n / 3)));
}
