/** The test and the bootstrap of two groups, as plans for the engine. */
import { UsageError } from "../../common/errors";
import { isProportional, strataOf } from "../../design/design";
import type { ResampleJob } from "../../engine/job";
import { cellsByStratum, groupEnds, type Layout, splitByGroup } from "../../engine/layout";
import { observe } from "../../engine/sampler";
import type { IntervalPlan } from "../../inference/intervals";
import { questionOf, type SharedContext } from "../../inference/settings";
import type { Claim, TestPlan } from "../../inference/tests";
import { probe, sampleMeasure, warnOfOneSidedStatistic } from "../../inference/user-function";
import { centre, largestSize, type Measured, subtract } from "../../math/decimals";
import { ESTIMATORS, type EstimatorSpec } from "../../math/estimators";
import { deviations, sum } from "../../math/moments";
import type { Statistic } from "../options/statistic";
import { spreadOf } from "./estimands";
import { type Comparison, COMPARISONS, difference, type Setting, type TwoSampleName } from "./two-statistics";

export interface TwoGroups {
  /** One term and one column for each response, the reference group first. */
  terms: string[];
  columns: Measured[];
  layout: Layout;
}

export type TwoSampleStatistic = Statistic<TwoSampleName>;

export function isEstimator(stat: { name: string }): stat is EstimatorSpec {
  return Object.hasOwn(ESTIMATORS, stat.name);
}

function compare(
  stat: TwoSampleStatistic,
  setting: Setting,
): { job: ResampleJob; comparison: Comparison; observed: ArrayLike<number> } {
  const scheme = {
    kind: setting.purpose === "interval" ? "bootstrap" : setting.purpose,
    layout: setting.layout,
  } as const;
  if (stat.name !== "function") {
    const comparison = isEstimator(stat) ? difference(stat, setting) : COMPARISONS[stat.name](setting);
    const job = { scheme, measure: comparison.measure };
    return { job, comparison, observed: observe(job) };
  }
  const job = {
    scheme,
    measure: sampleMeasure(
      stat,
      setting.columns.map(({ values }) => values),
    ),
  };
  const probes = probe(
    stat.label,
    job,
    setting.columns.map(({ values }) => values),
  );
  const axis = stat.compute.length === 2 ? stat.label : `difference in ${stat.label}`;
  const words = { axis, measure: stat.compute.length === 2 ? `a value of ${stat.label}` : `a gap in ${stat.label}` };
  const about: Comparison["about"] = (c) => ({ tolerance: probes[c].tolerance, scale: probes[c].scale });
  return { job, comparison: { measure: job.measure, words, about }, observed: probes.map(({ observed }) => observed) };
}

/** The data with the second group moved, or for a ratio scaled, so that the null says the groups are alike. */
export function underNull(
  { columns, layout }: TwoGroups,
  test: TwoSampleStatistic,
  expected: number | undefined,
): Measured[] {
  const isRatio = test.name === "ratio" || test.name === "sd-ratio";
  if (expected === undefined || expected === Number(isRatio)) return columns;
  if (isRatio && expected <= 0)
    throw new UsageError(`--null for a ratio must be above 0, not ${expected}. No effect is 1.`);
  if (
    test.name === "function" ||
    test.name === "cohens-d" ||
    (isEstimator(test) && ESTIMATORS[test.name].kind !== "location")
  ) {
    throw new UsageError(
      "--null works by moving or scaling one group, which cannot set this statistic. Use a difference in location, --stat ratio or --stat sd-ratio.",
    );
  }
  const split = groupEnds(layout)[0];
  return columns.map((column) => {
    if (!isRatio) return subtract(column.values, new Float64Array(layout.size).fill(expected, split));
    const values = (test.name === "ratio" ? column : centre(column.values)).values.map((value, i) =>
      i < split ? value : value / expected,
    );
    return { values, noise: Number.EPSILON * largestSize(values) };
  });
}

/** The mean, over shuffles within strata, of the difference of the two groups' means. */
function expectedGap(values: Float64Array, layout: Layout): number {
  const sizes = splitByGroup(values, layout).map(({ length }) => length);
  let gap = 0;
  for (const cells of cellsByStratum(layout)) {
    const middle =
      sum(cells.map(({ start, end }) => sum(values, start, end))) / sum(cells.map(({ start, end }) => end - start));
    for (const { group, start, end } of cells) gap += ((group === 0 ? -1 : 1) * middle * (end - start)) / sizes[group];
  }
  return gap;
}

export function planTwoSampleTest(context: SharedContext, groups: TwoGroups, test: TwoSampleStatistic): TestPlan {
  const { layout, terms } = groups;
  const { scheme, null: expected } = context.options;
  if (scheme === "bootstrap" && test.name === "rank-sum")
    context.forbid(["scheme"], "the rank-sum test is always by shuffles");
  if (test.name === "ks") context.forbid(["twoSided"], "the Kolmogorov–Smirnov distance already looks both ways");
  const purpose = scheme === "bootstrap" && test.name !== "rank-sum" ? "pooled" : "relabel";
  const columns = underNull(groups, test, expected);
  const { job, comparison, observed } = compare(test, {
    columns,
    layout,
    purpose,
    alternative: questionOf(context).alternative,
  });
  const balanced = isProportional(layout) && !(test.name === "function" && test.compute.length === 2);
  const centreOf = (c: number): Claim["centre"] => {
    if (comparison.upper) return "upper";
    if (balanced) return 0;
    return comparison.linear && !layout.unitStarts ? expectedGap(comparison.linear[c], layout) : "unknown";
  };
  if (test.name === "function" && test.compute.length === 2)
    warnOfOneSidedStatistic(context, test.label, probe(test.label, job, [])[0]);
  const name = test.name === "function" ? test.label : test.name;
  const claims = terms.map((term, c): Claim => {
    const claim: Claim = {
      term,
      name,
      ...comparison.words,
      observed: observed[c],
      centre: centreOf(c),
      ...comparison.about(c, observed[c]),
    };
    if (layout.strata > 1 && comparison.linear)
      claim.scale = spreadOf({ values: deviations(comparison.linear[c], strataOf(layout)) });
    if (columns === groups.columns || expected === undefined) return claim;
    // An estimate is shown on the data's own scale, where the null's centre is the null value.
    if (isEstimator(test)) return { ...claim, display: (gap) => gap + expected };
    return test.name === "ratio" || test.name === "sd-ratio"
      ? { ...claim, display: (log) => Math.exp(log) * expected }
      : claim;
  });
  if (test.name === "sd-ratio" || (isEstimator(test) && ESTIMATORS[test.name].kind !== "location")) {
    context.note(
      `For the test each group was first ${test.name === "cv" ? "divided by its mean" : "centred on its median"}, so that only the spreads differ. That makes p approximate.`,
    );
  }
  return { job, claims, family: true };
}

export function planTwoSampleInterval({ terms, columns, layout }: TwoGroups, stat: TwoSampleStatistic): IntervalPlan {
  const { job, comparison, observed } = compare(stat, {
    columns,
    layout,
    purpose: "interval",
    alternative: "two-sided",
  });
  const estimands = terms.map((term, c) => {
    const { tolerance } = comparison.about(c, observed[c]);
    return {
      term,
      estimate: Math.abs(observed[c]) <= tolerance / 8 && tolerance < Infinity ? 0 : observed[c],
      tolerance,
    };
  });
  return { job, estimands, axis: comparison.words.axis, how: "each group drawn with replacement" };
}
