import { collect } from "../../src/engine/generate";

export function draws(job, resamples, seed = 1) {
  return collect(job, { seed, part: 0, threads: 1, purpose: "test", stage: "", resamples }, job.measure.width);
}

/** The two-sample Kolmogorov–Smirnov distance, over the value that it passes once in 100,000 times. */
export function distance(first, second) {
  const [a, b] = [first, second].map((values) => values.map((value) => Math.round(value * 1e8)).sort());
  let most = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const next = Math.min(a[i], b[j]);
    while (a[i] === next) i++;
    while (b[j] === next) j++;
    most = Math.max(most, Math.abs(i / a.length - j / b.length));
  }
  return most / (2.47 * Math.sqrt(1 / a.length + 1 / b.length));
}
