/** The user's own statistic, as a measure for the engine. */
import { UsageError } from "../common/errors";
import { collect } from "../engine/generate";
import type { ResampleJob } from "../engine/job";
import { gatherer } from "../engine/measures/drawn";
import type { Measure } from "../engine/measures/measure";
import { observe } from "../engine/sampler";
import type { Draw } from "../engine/schemes/scheme";
import { largestSize } from "../math/decimals";
import { variance } from "../math/moments";
import { quantile } from "../math/order";
import type { Lookup } from "../options/option";

/** Of one group's values or, if it takes two arguments, of the reference group's and the other's. */
export type SampleFunction = (values: number[], other: number[]) => number;

export interface UserStatistic<Signature> {
  label: string;
  compute: Signature;
}

/** The function itself, or the one that a variable of that name holds. */
export function userFunction<Signature>(
  input: unknown,
  lookup: Lookup | undefined,
): UserStatistic<Signature> | undefined {
  const found: unknown = typeof input === "string" ? lookup?.(input) : input;
  if (typeof found !== "function") return undefined;
  return {
    label: typeof input === "string" ? input : found.name || "statistic",
    compute: found as Signature,
  };
}

/** Calls the user's function, and puts what can go wrong with it in the user's terms. */
export function callSafely(label: string, call: () => unknown): number {
  let value: unknown;
  try {
    value = call();
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause);
    throw new UsageError(
      `Your function ${label} threw an error: ${message}. Mend it, or have it return NaN for a resample on which it is undefined.`,
      { cause },
    );
  }
  if (typeof value === "number") return value;
  const what =
    value instanceof Promise
      ? "a promise"
      : value === undefined || value === null
        ? String(value)
        : Array.isArray(value)
          ? "an array"
          : `a value of type ${typeof value}`;
  throw new UsageError(`Your function ${label} returned ${what}. It must return one number, and cannot be async.`);
}

/** Refills `into` with the first values, or with these rows of them, whatever the function did to it last time. */
export function refill<Value>(into: Value[], values: ArrayLike<Value>, length: number, rows?: Int32Array): Value[] {
  for (let i = 0; i < length; i++) into[i] = values[rows ? rows[i] : i];
  if (into.length !== length) into.length = length;
  return into;
}

export function localMeasure(statistics: readonly ((draw: Draw) => number)[]): Measure {
  const evaluate = (draw: Draw, out: Float64Array, at: number): void => {
    for (const statistic of statistics) out[at++] = statistic(draw);
  };
  return { width: statistics.length, cost: 20 * statistics.length, evaluate };
}

/** The function of one group; or of two, either together or as the difference of its values on each. */
export function sampleMeasure(
  { label, compute }: UserStatistic<SampleFunction>,
  columns: readonly Float64Array[],
): Measure {
  const samples: number[][] = [[], []];
  const alone = compute as (values: number[]) => number;
  const gather = gatherer();
  const ofDraw = (values: Float64Array, draw: Draw): number => {
    const { ends } = draw;
    for (let group = 0, start = 0; group < ends.length; start = ends[group++])
      refill(samples[group], gather(values, draw, start, ends[group]), ends[group] - start);
    if (ends.length === 2 && compute.length === 2) return callSafely(label, () => compute(samples[0], samples[1]));
    const first = callSafely(label, () => alone(samples[0]));
    return ends.length === 1 ? first : callSafely(label, () => alone(samples[1])) - first;
  };
  return localMeasure(columns.map((values) => (draw: Draw) => ofDraw(values, draw)));
}

export interface Probe {
  observed: number;
  tolerance: number;
  scale: number;
  neverNegative: boolean;
}

/** The function's values on the data, and for each a tolerance for ties that follows the size of its resampled values. */
export function probe(label: string, job: ResampleJob, columns: readonly Float64Array[]): Probe[] {
  // Data far from 0 for their spread leave the function few digits to work with.
  const blur = columns.reduce(
    (most, values) =>
      Math.max(
        most,
        Math.min(0.01, (4 * Number.EPSILON * largestSize(values)) / (Math.sqrt(variance(values)) || Infinity)),
      ),
    1e-11,
  );
  const observed = observe(job);
  if (observed.some(Number.isNaN)) {
    throw new UsageError(
      `Your function ${label} returned NaN on the data. Check it for 0 / 0, a misspelt column or an index past the end.`,
    );
  }
  const drawn = collect(
    job,
    { seed: 0, part: 0, purpose: "pilot", stage: "Trying your function", resamples: 32 },
    observed.length,
  );
  return Array.from(observed, (value, output) => {
    const own = drawn.filter((other, k) => k % observed.length === output && Number.isFinite(other));
    const scale = quantile(own, 0.9) - quantile(own, 0.1) || 0;
    return {
      observed: value,
      tolerance: blur * scale + 8 * Number.EPSILON * Math.abs(value),
      scale,
      neverNegative: own.every((other) => other >= 0),
    };
  });
}
