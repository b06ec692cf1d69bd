import { variance } from "../math/moments";
import { fastSampler } from "./fast";
import type { Job, ResampleJob, Sampler } from "./job";
import { isPlain } from "./layout";
import type { Evaluate, Measure } from "./measure";
import type { Random } from "./random/generator";
import { createScheme } from "./schemes";
import type { Draw, Scheme } from "./schemes/scheme";
import { trialsSampler } from "./trials";

/** Resamples of each resample, for a standard error that has no formula. */
export const INNER_RESAMPLES = 50;

/** The measure's formula for its standard errors, if it has one that holds for this design. */
export function standardErrorFormula({ scheme, measure }: ResampleJob): Evaluate | undefined {
  return "layout" in scheme && isPlain(scheme.layout) ? measure.standardError : undefined;
}

type StandardErrors = (random: Random, draw: Draw, out: Float64Array, at: number) => void;

function nestedStandardErrors(scheme: Scheme, { width, evaluate }: Measure): StandardErrors {
  const inner = new Float64Array(INNER_RESAMPLES * width);
  const defined = new Float64Array(INNER_RESAMPLES);
  return (random, draw, out, at) => {
    for (let k = 0; k < INNER_RESAMPLES; k++) evaluate(scheme.redraw?.(random) ?? draw, inner, k * width);
    for (let output = 0; output < width; output++) {
      let length = 0;
      for (let k = output; k < inner.length; k += width) if (Number.isFinite(inner[k])) defined[length++] = inner[k];
      out[at + output] = length > 1 ? Math.sqrt(variance(defined, 0, length)) : NaN;
    }
  };
}

/** The one loop that serves every scheme and measure. */
function plainSampler(job: ResampleJob): Sampler {
  const { measure } = job;
  const scheme = createScheme(job.scheme);
  const formula = standardErrorFormula(job);
  let standardErrors: StandardErrors | undefined;
  if (job.studentize)
    standardErrors = formula ? (_, draw, out, at) => formula(draw, out, at) : nestedStandardErrors(scheme, measure);
  const width = measure.width * (job.studentize ? 2 : 1);
  const perRow =
    measure.cost +
    ("layout" in job.scheme
      ? 4
      : job.scheme.kind === "latin"
        ? 400
        : 15 * ("layers" in job.scheme ? job.scheme.layers.length : 1));
  return {
    width,
    cost: scheme.observed.rows.length * perRow * (job.studentize && !formula ? INNER_RESAMPLES : 1) + 10 * width,
    fill(random, count, out) {
      scheme.reset?.();
      for (let i = 0; i < count; i++) {
        const draw = scheme.draw(random);
        measure.evaluate(draw, out, i * width);
        standardErrors?.(random, draw, out, i * width + measure.width);
      }
    },
  };
}

export function createSampler(job: Job): Sampler {
  if ("populations" in job) return trialsSampler(job);
  return (job.plain || job.studentize ? undefined : fastSampler(job)) ?? plainSampler(job);
}

/** The job's statistics on the data as they are. */
export function observe({ scheme, measure }: ResampleJob): Float64Array {
  const observed = new Float64Array(measure.width);
  measure.evaluate(createScheme(scheme).observed, observed, 0);
  return observed;
}
