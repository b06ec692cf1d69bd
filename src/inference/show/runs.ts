/** What a test or a bootstrap leaves behind for its histogram: enough to draw the same resamples again. */
import type { Resolved } from "../../design/resolve";
import { planExact } from "../../engine/exact";
import { generate, type Generation } from "../../engine/generate";
import type { Range } from "../../engine/intervals/methods";
import type { ResampleJob } from "../../engine/job";
import { createSampler } from "../../engine/sampler";
import type { Criterion } from "../../engine/testing/criterion";
import type { TestOutcome } from "../../engine/testing/test";
import type { BootstrapFigure, NullFigure } from "../../figures/figures";

interface Common {
  /** The row of the result that it is for. */
  row: number;
  resolved: Resolved;
  job: ResampleJob;
  /** Which of the job's statistics. */
  output: number;
  /** For an exact test, the random draws that would otherwise have been made. */
  generation: Generation;
  /** From the job's scale to the histogram's. */
  display: (value: number) => number;
}

export interface TestRun extends Common {
  figure: NullFigure;
  criterion: Criterion;
  outcome: TestOutcome;
  /** Set where only large values are evidence. */
  isUpper: boolean;
}

export interface IntervalRun extends Common {
  figure: BootstrapFigure;
  /** The interval that another `--level` would give. */
  endsAt: (level: number) => Range;
}

export type Run = TestRun | IntervalRun;

export function isTest(run: Run): run is TestRun {
  return run.figure.kind === "null";
}

/** The run's first random outcomes, in order. An undefined one is NaN. */
export function firstOutcomes({ job, output, generation }: Run, most: number): Float64Array {
  const resamples = Math.min(most, generation.resamples);
  const { width } = createSampler(job);
  const outcomes = new Float64Array(resamples);
  let filled = 0;
  generate(job, { ...generation, resamples }, (values, count) => {
    for (let i = 0; i < count; i++) outcomes[filled++] = values[i * width + output];
  });
  return outcomes;
}

/** Visits each defined outcome of the test or, if `exact`, of the whole null distribution. */
export function eachOutcome(
  { job, output, generation, outcome }: TestRun,
  visit: (value: number, weight: number) => void,
  exact = outcome.verdict.exact,
): void {
  const consume = (values: Float64Array, count: number, weights?: Float64Array): void => {
    for (let i = 0; i < count; i++) {
      const value = values[i * job.measure.width + output];
      if (!Number.isNaN(value)) visit(value, weights ? weights[i] : 1);
    }
  };
  const route = exact ? planExact(job, "yes").route : undefined;
  if (route) route.run(consume);
  else generate(job, generation, consume);
}
