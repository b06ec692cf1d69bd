import type { Alternative } from "../math/formulas/classical";
import { followRecipe, type Measure, type Recipe } from "./measures/measure";
import type { Random } from "./random/generator";
import type { SchemeSpec } from "./schemes";

/** Draw by a scheme and measure each draw. */
export interface ResampleJob {
  scheme: SchemeSpec;
  measure: Measure;
  /** Follows each resample's statistics with their standard errors. */
  studentize?: boolean;
  /** Takes no fast path. The tests compare each fast path with this. */
  plain?: boolean;
  /** Makes the draws that the kernels would list, and gives each to `evaluate`. */
  rowByRow?: boolean;
}

/** Whole studies, drawn and tested, for power. */
export interface TrialsJob {
  /** One or two populations, with the null value taken out: pilot values to draw from, or the mean of a unit normal. */
  populations: (Float64Array | number)[];
  /** The size of each sample. */
  n: number;
  alternative: Alternative;
  /** Student's t against a critical value, or a test by sign flips or shuffles. */
  test: { critical: number } | { resamples: number; alpha: number; noise: number };
}

export type Job = ResampleJob | TrialsJob;

/** Work as plain data, from which any thread can build the same Sampler. */
export type PortableJob = (Omit<ResampleJob, "measure"> & { recipe: Recipe }) | TrialsJob;

export function toPortable(job: Job): PortableJob | undefined {
  if (!("measure" in job)) return job;
  const { measure, ...rest } = job;
  return measure.recipe && { ...rest, recipe: measure.recipe };
}

export function fromPortable(job: PortableJob): Job {
  return "recipe" in job ? { ...job, measure: followRecipe(job.recipe) } : job;
}

/** The most resamples that a Sampler is asked for at once. */
export const LARGEST_BLOCK = 1024;

export interface Sampler {
  /** Numbers per resample. */
  width: number;
  /** Roughly the nanoseconds per resample. It sets the size of blocks, so it must follow from the job alone. */
  cost: number;
  /** How many resamples it gains by making together. */
  batch?: number;
  /** Writes `count` resamples to `out`. What it writes depends only on the state of `random`. It may say how many are `done` as it goes. */
  fill(random: Random, count: number, out: Float64Array, done?: (count: number) => void): void;
}

/** Where the random numbers of a run come from, and how many threads may share the work. */
export interface RunSettings {
  seed: number;
  /** Tells apart the runs of one analysis. */
  part: number;
  threads?: number;
}
