import { directSampler } from "./fast/direct";
import { listedSampler } from "./fast/listed";
import { INNER_RESAMPLES, nestedErrors } from "./intervals/nested";
import type { Job, ResampleJob, Sampler } from "./job";
import { isPlain } from "./layout";
import type { Measure } from "./measures/measure";
import { createScheme } from "./schemes";
import { identityDraw } from "./schemes/scheme";
import { trialsSampler } from "./simulated-studies";

/** The measure with its standard errors, if it has a formula for them that holds for this design. */
export function standardErrorFormula({ scheme, measure }: ResampleJob): Measure | undefined {
  const found = "layout" in scheme && isPlain(scheme.layout) ? measure.withErrors?.() : undefined;
  return found && { ...found, recipe: measure.recipe };
}

/** The job as it is run: one that is still to be studentized takes resamples of its resamples. */
export function withFormula(job: ResampleJob): ResampleJob {
  const measure = job.studentize ? standardErrorFormula(job) : undefined;
  return measure ? { ...job, measure, studentize: false } : job;
}

/** The one loop that serves every scheme and measure. */
function plainSampler(job: ResampleJob): Sampler {
  const { measure } = job;
  const scheme = createScheme(job.scheme);
  const nested = job.studentize ? nestedErrors(measure.width) : undefined;
  const width = measure.width * (nested ? 2 : 1);
  const perRow =
    measure.cost +
    ("layout" in job.scheme
      ? 4
      : job.scheme.kind === "latin"
        ? 400
        : 15 * ("stratumTables" in job.scheme ? job.scheme.stratumTables.length : 1));
  return {
    width,
    cost: scheme.observed.rows.length * perRow * (nested ? INNER_RESAMPLES : 1) + 10 * width,
    fill(random, count, out, done) {
      scheme.reset?.();
      for (let i = 0; i < count; i++) {
        done?.(i);
        const draw = scheme.draw(random);
        measure.evaluate(draw, out, i * width);
        if (!nested) continue;
        for (let k = 0; k < INNER_RESAMPLES; k++)
          measure.evaluate(scheme.redraw?.(random) ?? draw, nested.values, k * measure.width);
        nested.spreads(out, i * width + measure.width);
      }
    },
  };
}

export function createSampler(job: Job): Sampler {
  if ("populations" in job) return trialsSampler(job);
  const run = withFormula(job);
  return (run.plain ? undefined : (directSampler(run) ?? listedSampler(run))) ?? plainSampler(run);
}

/** The job's statistics on the data as they are. */
export function observe({ scheme, measure }: ResampleJob): Float64Array {
  const observed = new Float64Array(measure.width);
  measure.evaluate("layout" in scheme ? identityDraw(scheme.layout) : createScheme(scheme).observed, observed, 0);
  return observed;
}
