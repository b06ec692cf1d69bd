import { mean, squaresAbout, standardise } from "../../math/moments";
import { generate } from "../generate";
import { type Bins, binValues } from "../histogram";
import type { ResampleJob, RunSettings } from "../job";
import { checkKept } from "../kept";
import { narrowed } from "../measures/measure";
import { inParts } from "../progress";
import { observe, standardErrorFormula } from "../sampler";
import { acceleration, type Jackknife, jackknifeOf } from "./acceleration";
import type { SquaresRatio } from "./effect-size-intervals";
import { type Ends, type Evidence, INTERVAL_METHODS, type IntervalMethod, percentile, type Range } from "./methods";

export interface IntervalSettings extends RunSettings {
  method: IntervalMethod;
  level: number;
  resamples: number;
  /** Whether to keep every replicate. */
  keep?: boolean;
  /** A level at which to give the percentile interval as well. */
  widerLevel?: number;
}

export type Bounds = readonly [least: number, most: number];

/** What is asked of one of a job's statistics. */
export interface Target {
  estimate: number;
  /** Resamples this close to the estimate tie with it. */
  tolerance: number;
  /** The values that it can take. No interval reaches past them. */
  range?: Bounds;
  size?: SquaresRatio;
  /** Set where the ends come from elsewhere, and the resamples give only the standard error and the histogram. */
  ends?: Range & { method: string };
  /** Whether to keep a histogram. */
  drawn?: boolean;
  /** For a scheme that has no jackknife of its own. */
  jackknife?: () => Jackknife[];
}

export interface IntervalOutcome extends Range {
  method: string;
  standardError: number;
  bias: number;
  /** Those on which the statistic was defined. */
  resamples: number;
  /** Why the method that was asked for gave way to the percentile method. */
  fellBackBecause?: string;
  /** Every resample gave the estimate itself. */
  constant: boolean;
  bins?: Bins;
  /** At the `widerLevel`, unless the resamples are all the same. */
  wider?: Range;
  /** The defined replicates, in the order drawn. */
  kept?: number[];
  /** For a target that is drawn: the interval from the same resamples at another level, with any ends from elsewhere. */
  again?: (level: number, ends: Target["ends"]) => Range;
}

/** The most replicates held at once. A wider job is taken a few statistics at a time. */
const HELD = 2 ** 23;

/** Moves the defined values to the front, and returns them. */
function defined(values: Float64Array): Float64Array {
  let length = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) values[length++] = values[i];
  return values.subarray(0, length);
}

function summarise(
  evidence: Omit<Evidence, "standardError">,
  method: IntervalMethod,
  { drawn, range, ends: given }: Target,
): IntervalOutcome {
  const { estimate, replicates, tolerance } = evidence;
  const middle = mean(replicates);
  const finite = Number.isFinite(middle);
  const standardError = finite ? Math.sqrt(squaresAbout(middle, replicates) / (replicates.length - 1)) : Infinity;
  const bias = Number.isNaN(middle) ? Infinity : middle - estimate;
  const constant = replicates.every((value) => Math.abs(value - estimate) <= tolerance);
  // The methods reorder the replicates, and a histogram is laid out from some taken at even steps.
  const unordered = drawn ? replicates.slice() : undefined;
  const asked: Ends = given
    ? given
    : constant
      ? { low: estimate, high: estimate }
      : INTERVAL_METHODS[method].ends({ ...evidence, standardError });
  const found =
    "undefinedBecause" in asked ? { ...percentile(evidence), fellBackBecause: asked.undefinedBecause } : asked;
  const [low, high] = [found.low, found.high].map((end) => (range ? Math.min(range[1], Math.max(range[0], end)) : end));
  const ends = { ...found, low, high };
  return {
    ...ends,
    method: (constant && !given) || "undefinedBecause" in asked ? "percentile" : (asked.method ?? method),
    standardError: constant ? 0 : standardError,
    bias: constant ? 0 : bias,
    resamples: replicates.length,
    constant: constant && !given,
    bins: unordered && binValues(unordered, [ends.low - tolerance, ends.high + tolerance]),
  };
}

/** Intervals for the job's statistics from `first` on, one for each target. */
function bootstrapSome(
  job: ResampleJob,
  first: number,
  targets: readonly Target[],
  settings: IntervalSettings,
  stage: string,
): (IntervalOutcome | undefined)[] {
  const { method, level, resamples, widerLevel } = settings;
  const { measure } = job;
  const studentize = method === "studentized";
  const stride = measure.width * (studentize ? 2 : 1);
  const offsets = targets.flatMap((_, k) => (studentize ? [first + k, first + k + measure.width] : [first + k]));
  const held = offsets.map(() => new Float64Array(resamples));
  let filled = 0;
  generate({ ...job, studentize }, { ...settings, purpose: "interval", stage }, (values, count) => {
    for (let k = 0; k < held.length; k++) {
      for (let i = 0, column = held[k], at = offsets[k]; i < count; i++, at += stride) column[filled + i] = values[at];
    }
    filled += count;
  });

  const formula = studentize ? standardErrorFormula(job) : undefined;
  const byFormula = formula && observe({ scheme: job.scheme, measure: formula }).subarray(measure.width);

  return targets.map((target, k) => {
    const { estimate, tolerance } = target;
    const all = held[studentize ? 2 * k : k];
    const gap = (value: number): number => (Math.abs(value - estimate) <= tolerance ? 0 : value - estimate);
    const ts = studentize ? defined(held[2 * k + 1].map((error, i) => standardise(gap(all[i]), error))) : all;
    const replicates = defined(all);
    if (!Number.isFinite(estimate) || replicates.length < 2) return undefined;
    const spread = (): number => Math.sqrt(squaresAbout(mean(replicates), replicates) / (replicates.length - 1));
    const evidence = {
      estimate,
      replicates,
      tolerance,
      level,
      size: target.size,
      acceleration: () => acceleration(target.jackknife?.() ?? jackknifeOf(job)(first + k), tolerance / 100),
      studentized: () => ({ ts, standardError: byFormula ? byFormula[first + k] : spread() }),
    };
    const again: IntervalOutcome["again"] = (other, ends) =>
      summarise({ ...evidence, level: other }, method, { ...target, ends, drawn: false });
    const kept = settings.keep ? Array.from(replicates) : undefined;
    const outcome = summarise(evidence, method, target);
    const wider =
      widerLevel === undefined || outcome.constant
        ? undefined
        : summarise({ ...evidence, level: widerLevel }, "percentile", { ...target, ends: undefined, drawn: false });
    return { kept, ...outcome, wider, ...(target.drawn && { again }) };
  });
}

/** A bootstrap interval for each of the job's statistics, or undefined where the estimate or the resamples are. */
export function runBootstrap(
  job: ResampleJob,
  targets: readonly Target[],
  settings: IntervalSettings,
): (IntervalOutcome | undefined)[] {
  if (settings.keep) checkKept(settings.resamples * targets.length);
  const atOnce = Math.max(1, Math.floor(HELD / settings.resamples));
  const isNested = settings.method === "studentized" && !standardErrorFormula(job);
  const stage = isNested ? "Bootstrapping each resample" : "Bootstrapping";
  if (targets.length <= atOnce) return bootstrapSome(job, 0, targets, settings, stage);
  const parts = Array.from({ length: Math.ceil(targets.length / atOnce) }, (_, k) =>
    targets.slice(k * atOnce, (k + 1) * atOnce),
  );
  return inParts(
    parts,
    ({ length }) => length,
    (part, k) => {
      const measure = narrowed(job.measure, k * atOnce, (k + 1) * atOnce);
      const [some, first] = measure ? [{ ...job, measure }, 0] : [job, k * atOnce];
      return bootstrapSome(some, first, part, settings, `${stage}, part ${k + 1} of ${parts.length}`);
    },
  ).flat();
}
