/** How much work a request is, as the jobs' sizes foretell it. No clock is read, so a seed's result is the same on any machine. */
import { formatCount } from "../common/format";
import type { ResampleJob } from "../engine/job";
import { createSampler } from "../engine/sampler";
import { SEQUENTIAL_CAP } from "../engine/testing/sequential";
import { DEFAULTS } from "../options/shared";
import type { Context } from "./context";
import { intervalResamples } from "./intervals";

/** Nanoseconds on one thread. The usual resamples are drawn unless they would take the first: about half a minute on two. */
const TOO_LONG = 4e10;
/** What the fewer resamples may take. */
const SHORTENED = 1.2e10;
/** With this many, a p near 0.05 is uncertain by about a quarter of itself, and an interval's ends by a tenth of its standard error. */
const FEWEST = 1000;

export interface Jobs {
  test?: ResampleJob;
  bootstrap?: ResampleJob;
}

/** Roughly the nanoseconds of one resample for the test, and of one for the interval. */
function costsOf({ options: { interval } }: Context, { test, bootstrap }: Jobs): [test: number, interval: number] {
  const studentize = interval === "studentized";
  return [
    test ? createSampler(test).cost : 0,
    bootstrap && interval !== "none" ? createSampler({ ...bootstrap, studentize }).cost : 0,
  ];
}

/** About how much of the time the test takes, and not the interval. */
export function shareOfTest(context: Context, jobs: Jobs): number {
  const { resamples = DEFAULTS.resamples } = context.options;
  const [test, interval] = costsOf(context, jobs);
  const testing = (resamples === "auto" ? SEQUENTIAL_CAP : resamples) * test;
  return testing / (testing + intervalResamples(context) * interval) || 0;
}

/** The context, with fewer resamples if the user has named no number and the usual one would take too long. */
export function withinReach(context: Context, jobs: Jobs): Context {
  if (context.options.resamples !== undefined || context.formulaOnly) return context;
  const [test, interval] = costsOf(context, jobs);
  if ((test + interval) * DEFAULTS.resamples <= TOO_LONG) return context;
  const resamples = FEWEST * Math.max(1, Math.floor(SHORTENED / (test + interval) / FEWEST));
  context.note(
    `This job is so large that it took ${formatCount(resamples)} resamples in place of the usual ${formatCount(DEFAULTS.resamples)}. ` +
      "For a sharper p-value and interval, raise --resamples.",
  );
  return { ...context, options: { ...context.options, resamples } };
}
