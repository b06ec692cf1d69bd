import type { ResampleJob } from "../job";
import { reportProgress } from "../progress";
import { createScheme } from "../schemes";

/** One sample's jackknife: the statistic with each unit left out, and how many units give each of those values. */
export interface Jackknife {
  values: Float64Array;
  weights?: number[];
}

/**
 * Efron's acceleration for several samples: a sixth of the skewness of the influence values, each sample's scaled by
 * its size. It is NaN if the jackknife is undefined somewhere, or never strays by more than `tolerance`.
 */
export function acceleration(samples: readonly Jackknife[], tolerance: number): number {
  const middles = samples.map(({ values, weights }) => {
    let [size, total] = [0, 0];
    for (let i = 0; i < values.length; i++) {
      size += weights ? weights[i] : 1;
      total += (weights ? weights[i] : 1) * (values[i] - values[0]);
    }
    return { size, middle: values[0] + total / size };
  });
  let largest = 0;
  samples.forEach(({ values }, s) => {
    for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i] - middles[s].middle));
  });
  if (!(largest > tolerance)) return NaN;
  let [squares, cubes] = [0, 0];
  samples.forEach(({ values, weights }, s) => {
    const { size, middle } = middles[s];
    for (let i = 0; i < values.length; i++) {
      const influence = (((size - 1) / size) * (middle - values[i])) / largest;
      squares += (weights ? weights[i] : 1) * influence * influence;
      cubes += (weights ? weights[i] : 1) * influence * influence * influence;
    }
  });
  return cubes / (6 * squares ** 1.5);
}

/** Returns the jackknife of any of the job's statistics: by formula where there is one, else by measuring again. */
export function jackknifeOf({ scheme, measure }: ResampleJob): (output: number) => Jackknife[] {
  if ("layout" in scheme && !scheme.layout.unitStarts && measure.leaveOneOut) {
    const { layout } = scheme;
    const leaveOneOut = measure.leaveOneOut.bind(measure);
    return (output) => {
      const values = leaveOneOut(output, layout);
      return layout.cells.map(({ start, end }) => ({ values: values.subarray(start, end) }));
    };
  }
  const samples = new Map<number, { rows: Float64Array[]; weights: number[] }>();
  let done = 0;
  createScheme(scheme).jackknife?.((draw, sample, weight) => {
    const row = new Float64Array(measure.width);
    measure.evaluate(draw, row, 0);
    const entry = samples.get(sample) ?? { rows: [], weights: [] };
    entry.rows.push(row);
    entry.weights.push(weight);
    samples.set(sample, entry);
    reportProgress("Jackknifing", ++done, Math.max(done, 1000));
  });
  return (output) =>
    Array.from(samples.values(), ({ rows, weights }) => ({
      values: Float64Array.from(rows, (row) => row[output]),
      weights,
    }));
}
