/** Simulated studies that are tested by some statistic other than the mean, just as its analysis would test them. */
import { UsageError } from "../../common/errors";
import { resolve } from "../../design/resolve";
import type { ResampleJob } from "../../engine/job";
import { type Layout, layoutOfSizes } from "../../engine/layout";
import { reportProgress } from "../../engine/progress";
import type { Random } from "../../engine/random/generator";
import { createSampler } from "../../engine/sampler";
import { drawStudy } from "../../engine/simulated-studies";
import type { Criterion } from "../../engine/testing/criterion";
import { Tally } from "../../engine/testing/tally";
import { alphaOf, type Context, questionOf, randomOf } from "../../inference/context";
import { tailOf } from "../../inference/tests";
import { rejects } from "../../math/formulas/adjustments";
import type { SharedValues } from "../../options/shared";
import type { SampleTest } from "../../statistics/sample";
import type { Plan, Tested } from "../../statistics/statistic";
import { statisticOption } from "../../statistics/statistic-options";
import { type Comparison, testGroups } from "../groups/statistics/comparison";
import { COMPARISONS, GROUP_TESTS, OF_TWO_GROUPS } from "../groups/statistics/comparisons";
import { OF_ONE_SAMPLE } from "../samples/statistics/sample-statistics";
import { SAMPLE_TESTS } from "../samples/statistics/sample-tests";
import type { Study } from "./study";

/** A test of the middle, for one group and for two. */
export interface PlannedTest {
  name: string;
  ofOne?: SampleTest;
  ofTwo?: Comparison;
}

const { sign, "signed-rank": signedRank } = SAMPLE_TESTS;
const OWN = {
  "rank-sum": { name: "rank-sum", ofTwo: GROUP_TESTS["rank-sum"] },
  "brunner-munzel": { name: "brunner-munzel", ofTwo: GROUP_TESTS["brunner-munzel"] },
  "hodges-lehmann": { name: "hodges-lehmann", ofTwo: COMPARISONS["hodges-lehmann"] },
  welch: { name: "welch", ofTwo: GROUP_TESTS.welch },
  sign: { name: "sign", ofOne: sign },
  "signed-rank": { name: "signed-rank", ofOne: signedRank },
} satisfies Record<string, PlannedTest>;

export const plannedTest = statisticOption<PlannedTest, Record<keyof typeof OWN, PlannedTest>>(
  {
    ofSummary: (summary) => ({
      name: summary.name,
      ofOne: OF_ONE_SAMPLE.ofSummary(summary),
      ofTwo: OF_TWO_GROUPS.ofSummary(summary),
    }),
    ofFunction: (user) => ({
      name: user.label,
      ofOne: OF_ONE_SAMPLE.ofFunction(user),
      ofTwo: OF_TWO_GROUPS.ofFunction(user),
    }),
  },
  OWN,
  {
    summary: "What each trial tests: a middle such as the median, a test of ranks, or a function from an earlier cell.",
    default: "mean",
  },
);

/** Resamples are drawn this many at a time, until so many are as extreme that the rest cannot bring p down to alpha. */
const BATCH = 64;

function isRejected(job: ResampleJob, criterion: Criterion, resamples: number, alpha: number, random: Random): boolean {
  const sampler = createSampler(job);
  const tally = new Tally([criterion]);
  const values = new Float64Array(BATCH);
  for (let drawn = 0; drawn < resamples; drawn += BATCH) {
    const count = Math.min(BATCH, resamples - drawn);
    sampler.fill(random, count, values);
    tally.add(values, count);
    if (!rejects((tally.extreme(0).outcomes + 1) / (resamples + 1), alpha)) return false;
  }
  return !Number.isNaN(criterion.observed);
}

/** Refuses a test that does not suit the study, and returns how many trials of a given size it rejects. */
export function rejectionsBy(
  context: Context<Pick<SharedValues, "alpha" | "alternative" | "level">>,
  { name, ofOne, ofTwo }: PlannedTest,
  { populations, noise }: Study,
): (n: number, trials: number, resamples: number) => number {
  const isPair = populations.length === 2;
  const { alternative } = questionOf(context);
  const test = isPair ? ofTwo : ofOne;
  if (!test)
    throw new UsageError(
      `--stat ${name} is for ${isPair ? "one group, or pairs" : "two groups"}, and this study has ${isPair ? "two" : "one"}. Use --stat ${isPair ? "rank-sum" : "signed-rank"}.`,
    );
  if (!test.ofCentre || (isPair && ofTwo?.centre === "unknown"))
    throw new UsageError(
      `power is of a shift in the middle, which --stat ${name} does not measure. Use one such as --stat median or --stat trimmed:0.2.`,
    );
  const planOf = (values: Float64Array, layout: Layout): Plan<Tested> =>
    isPair
      ? {
          hypothesis: { kind: "groups alike" },
          measure: (drawing) => testGroups({ columns: [{ values, noise }], layout }, ofTwo!, drawing, alternative),
        }
      : ofOne!.test({ values, noise, layout, expected: 0, paired: false }, alternative);
  return (n, trials, resamples) => {
    const layout = layoutOfSizes(populations.map(() => n));
    const random = randomOf(context);
    let count = 0;
    for (let trial = 0; trial < trials; trial++) {
      const plan = planOf(drawStudy(populations, random, new Float64Array(layout.size)), layout);
      const resolved = resolve(context, { layout }, plan.hypothesis);
      const {
        measure,
        testStatistics: [{ observed, tolerance, centre }],
      } = plan.measure(resolved);
      const criterion = { observed, tolerance, tail: tailOf(context, centre as number) };
      count += Number(isRejected({ scheme: resolved.scheme, measure }, criterion, resamples, alphaOf(context), random));
      reportProgress(`Simulating n = ${n}`, trial + 1, trials);
    }
    return count;
  };
}
