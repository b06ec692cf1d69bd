/** Weighted sums of group means: what pairwise and contrast have in common. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { arrangeCases, isProportional, strataOf } from "../../design/design";
import type { ResampleJob } from "../../engine/job";
import { cellsByStratum, gather, type Layout, layoutOfSizes, splitByGroup } from "../../engine/layout";
import type { Contrast } from "../../engine/measures/means";
import { observe } from "../../engine/sampler";
import { expectGroups, readGroups } from "../../frame/groups";
import {
  type Sample,
  warnOfConstancy,
  warnOfOutliers,
  warnOfSpreadUnderWelch,
  warnOfUnequalSpread,
} from "../../inference/diagnostics";
import type { IntervalPlan } from "../../inference/intervals";
import type { SharedContext } from "../../inference/settings";
import type { TestPlan } from "../../inference/tests";
import { satterthwaite } from "../../math/classical";
import { centre, largestSize, type Measured, tieTolerance } from "../../math/decimals";
import { deviations, mean, sum, sumOfSquares } from "../../math/moments";
import { ratioTolerance } from "../samples/estimands";

export interface NamedContrast extends Contrast {
  term: string;
}

export interface GroupMeans {
  response: string;
  samples: Sample[];
  layout: Layout;
  /** Centred, and less the mean of its stratum. */
  data: Measured;
  groups: { size: number; mean: number; squares: number }[];
  /** Of the pooled variance. */
  df: number;
}

export function readGroupMeans(context: SharedContext, analysis: string, welch: boolean): GroupMeans {
  const cases = readGroups(context);
  expectGroups(cases, analysis, 2, Infinity);
  const { layout, order } = arrangeCases(context, cases, cases.factor);
  if (layout.strata > 1 && (welch || layout.unitStarts || !isProportional(layout))) {
    throw new UsageError(
      `With --strata, ${analysis} needs the pooled t, independent rows, and each group to have the same share of every stratum. Otherwise use regression, with the groups and the strata as predictors.`,
    );
  }
  const raw = gather(cases.variables[0].values, order);
  const centred = centre(raw);
  const data =
    layout.strata === 1
      ? centred
      : {
          values: deviations(centred.values, strataOf(layout)),
          noise: centred.noise + Number.EPSILON * largestSize(centred.values),
        };
  const samples = splitByGroup(raw, layout).map((values, g) => ({ label: cases.factor.levels[g], values }));
  const single = samples.filter(({ values }) => values.length < 2).map(({ label }) => label);
  const df = layout.size - layout.groups - (layout.strata - 1);
  if (df < 1 || (welch && single.length > 0)) {
    throw new UsageError(
      `With a single value in ${quoted(single)}, there is no spread to measure chance by. ${df < 1 ? "Give more values." : "Use the pooled --test t."}`,
    );
  }
  warnOfConstancy(context, samples);
  warnOfOutliers(context, samples, "or try --transform rank");
  if (welch) warnOfSpreadUnderWelch(context, samples);
  else if (context.options.test !== "none") warnOfUnequalSpread(context, samples, "Try --test welch.");
  const groups = splitByGroup(data.values, layout).map((values) => ({
    size: values.length,
    mean: mean(values),
    squares: sumOfSquares(values),
  }));
  return { response: cases.variables[0].name, samples, layout, data, groups, df };
}

export function valueOf({ groups, data }: GroupMeans, { groups: which, weights }: Contrast): number {
  const parts = which.map((group, k) => weights[k] * groups[group].mean);
  return Math.abs(sum(parts)) <= 4 * Number.EPSILON * sum(parts.map(Math.abs)) + data.noise / 4 ? 0 : sum(parts);
}

export function errorOf(
  { groups, df }: GroupMeans,
  { groups: which, weights }: Contrast,
  welch: boolean,
): { standardError: number; df: number } {
  const pooled = sum(groups.map(({ squares }) => squares)) / df;
  const parts = which.map((group, k) => {
    const { size, squares } = groups[group];
    return { variance: (weights[k] ** 2 * (welch ? squares / (size - 1) : pooled)) / size, df: size - 1 };
  });
  return {
    standardError: Math.sqrt(sum(parts.map(({ variance }) => variance))),
    df: welch ? satterthwaite(parts) : df,
  };
}

/** The t of each contrast under shuffles of all the labels. `values` are the data with any null value taken out. */
export function contrastTests(
  context: SharedContext,
  means: GroupMeans,
  contrasts: NamedContrast[],
  welch: boolean,
  values = means.data.values,
): TestPlan {
  const { layout, data, df } = means;
  const job: ResampleJob = {
    scheme: { kind: context.options.scheme === "bootstrap" ? "pooled" : "relabel", layout },
    measure: { kind: "contrasts", columns: [values], contrasts, scale: welch ? "welch" : "pooled" },
  };
  const observed = observe(job);
  // The engine's t knows nothing of the degrees of freedom that the strata took.
  const correction = Math.sqrt(df / (layout.size - layout.groups));
  const words = {
    name: welch ? "welch" : "t",
    measure: "a t",
    axis: welch ? "Welch's t" : "pooled t",
    centre: 0,
    display: (t: number) => t * correction,
  };
  const claims = contrasts.map((contrast, k) => {
    const spread = errorOf(means, contrast, welch).standardError / sum(contrast.weights.map(Math.abs));
    return {
      ...words,
      term: contrast.term,
      observed: observed[k],
      tolerance: ratioTolerance(data, spread, observed[k]),
    };
  });
  return { job, claims, family: true };
}

/** With one value for each group in each block, it is the blocks that are drawn, each with its own value of the contrast. */
function blockwise({ layout, data }: GroupMeans, contrasts: readonly Contrast[]): ResampleJob {
  const blocks = cellsByStratum(layout);
  const columns = contrasts.map(({ groups, weights }) =>
    Float64Array.from(blocks, (cells) => sum(groups.map((group, k) => weights[k] * data.values[cells[group].start]))),
  );
  return {
    scheme: { kind: "bootstrap", layout: layoutOfSizes([blocks.length]) },
    measure: { kind: "contrasts", columns, contrasts: [{ groups: [0], weights: [1] }], scale: "none" },
  };
}

export function contrastIntervals(means: GroupMeans, contrasts: NamedContrast[], axis: string): IntervalPlan {
  const { layout, data } = means;
  const tolerance = tieTolerance(data);
  const estimands = contrasts.map((contrast) => ({
    term: contrast.term,
    estimate: valueOf(means, contrast),
    tolerance: tolerance * sum(contrast.weights.map(Math.abs)),
  }));
  if (layout.strata > 1 && layout.cells.length === layout.size)
    return { job: blockwise(means, contrasts), estimands, axis, how: "whole blocks drawn with replacement" };
  const job: ResampleJob = {
    scheme: { kind: "bootstrap", layout },
    measure: { kind: "contrasts", columns: [data.values], contrasts, scale: "none" },
  };
  return { job, estimands, axis, how: "each group drawn with replacement" };
}
