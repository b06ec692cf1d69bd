/** The user's own statistic, as a measure for the engine. */
import type { SampleFunction, UserStatistic } from "../analyses/options/statistic";
import { UsageError } from "../common/errors";
import { collect } from "../engine/generate";
import type { ResampleJob } from "../engine/job";
import type { MeasureSpec } from "../engine/measures";
import { groupStart } from "../engine/measures/measure";
import { observe } from "../engine/sampler";
import type { Draw } from "../engine/schemes/scheme";
import { largestSize } from "../math/decimals";
import { variance } from "../math/moments";
import { quantile } from "../math/order";
import type { SharedContext } from "./settings";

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

/** Refills `into` from a stretch of a draw, whatever the function did to it last time. */
export function refill<Value>(
  into: Value[],
  values: ArrayLike<Value>,
  rows: Int32Array,
  from: number,
  to: number,
): Value[] {
  for (let i = from; i < to; i++) into[i - from] = values[rows[i]];
  if (into.length !== to - from) into.length = to - from;
  return into;
}

export function localMeasure(statistics: readonly ((draw: Draw) => number)[]): MeasureSpec {
  const evaluate = (draw: Draw, out: Float64Array, at: number): void => {
    for (const statistic of statistics) out[at++] = statistic(draw);
  };
  return { kind: "local", measure: { width: statistics.length, cost: 20 * statistics.length, evaluate } };
}

/** The function of one group; or of two, either together or as the difference of its values on each. */
export function sampleMeasure(
  { label, compute }: UserStatistic<SampleFunction>,
  columns: readonly Float64Array[],
): MeasureSpec {
  const samples: number[][] = [[], []];
  const alone = compute as (values: number[]) => number;
  const ofDraw = (values: Float64Array, { rows, ends }: Draw): number => {
    for (let group = 0; group < ends.length; group++)
      refill(samples[group], values, rows, groupStart(ends, group), ends[group]);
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

/** A distance or a chi-squared is evidence only when large, and a two-sided test would count a perfect fit as extreme. */
export function warnOfOneSidedStatistic(context: SharedContext, label: string, { neverNegative }: Probe): void {
  if (!neverNegative || context.options.alternative !== undefined || context.options.twoSided !== undefined) return;
  context.warn(
    "direction",
    `${label} was never negative under shuffling, and the test counts values far from its usual one in both directions. If only large values are evidence, as for a distance, add --alternative greater. For a ratio, add --two-sided double.`,
  );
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
