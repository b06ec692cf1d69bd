import type { ResampleJob } from "../job";
import type { Measure } from "../measures/measure";
import { reportProgress } from "../progress";
import { createScheme, type SchemeSpec } from "../schemes";
import { eachDeletion } from "./deletion";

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
    let size = 0;
    let total = 0;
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
  let squares = 0;
  let cubes = 0;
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

type Jackknives = (output: number) => Jackknife[];

/** By the sums of the whole where the statistics follow from those, else by measuring again. */
function byOmitting({ scheme, measure }: ResampleJob): Jackknives {
  const samples = new Map<number, { rows: Float64Array[]; weights: number[] }>();
  let done = 0;
  const nextRow = (sample: number, weight: number): Float64Array => {
    const entry = samples.get(sample) ?? samples.set(sample, { rows: [], weights: [] }).get(sample)!;
    entry.weights.push(weight);
    reportProgress("Jackknifing", done++, Math.max(done, 1000));
    return entry.rows[entry.rows.push(new Float64Array(measure.width)) - 1];
  };
  const { shape } = measure;
  const bySums =
    scheme.kind === "bootstrap" &&
    shape?.kind === "sums" &&
    eachDeletion(scheme.layout, shape, (totals, sample) => shape.fromSums(totals, nextRow(sample, 1), 0));
  if (!bySums)
    createScheme(scheme).jackknife?.((draw, sample, weight) => measure.evaluate(draw, nextRow(sample, weight), 0));
  return (output) =>
    Array.from(samples.values(), ({ rows, weights }) => {
      const values = new Float64Array(rows.length);
      for (let k = 0; k < rows.length; k++) values[k] = rows[k][output];
      return { values, weights };
    });
}

/** Each statistic asks for the same jackknife, for BCa and again for the robust check. */
const OMITTED = new WeakMap<Measure, { scheme: SchemeSpec; jackknives: Jackknives }>();

/** Returns the jackknife of any of the job's statistics. */
export function jackknifeOf({ scheme, measure }: ResampleJob): Jackknives {
  if ("layout" in scheme && !scheme.layout.unitStarts && measure.leaveOneOut) {
    const { layout } = scheme;
    const leaveOneOut = measure.leaveOneOut.bind(measure);
    return (output) => {
      const values = leaveOneOut(output, layout);
      return layout.cells.map(({ start, end }) => ({ values: values.subarray(start, end) }));
    };
  }
  if (OMITTED.get(measure)?.scheme !== scheme)
    OMITTED.set(measure, { scheme, jackknives: byOmitting({ scheme, measure }) });
  return OMITTED.get(measure)!.jackknives;
}
