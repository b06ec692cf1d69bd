/** Weighted sums of the means of independent groups, in strata that each have the same shares of them. */

import { UsageError } from "../../../common/errors";
import { quoted } from "../../../common/format";
import { cellsByStratum, type Layout, splitByGroup, strataOf } from "../../../engine/layout";
import { observe } from "../../../engine/sampler";
import { type Measured, tieTolerance } from "../../../math/decimals";
import { satterthwaite } from "../../../math/formulas/classical";
import { mean, sum, sumOfSquares } from "../../../math/moments";
import { wildContrasts } from "../../../models/robust/wild";
import { type Contrast, contrasts, SOLE_GROUP } from "../../../statistics/measures/of-means";
import { type Drawing, type Estimated, type Plan, type Tested, withoutNuisance } from "../../../statistics/statistic";
import { ratioTolerance } from "../../../statistics/ties";
import type { Means } from "./means";

export interface NamedContrast extends Contrast {
  term: string;
}

interface GroupMeans {
  layout: Layout;
  test: { name: string; label: string; scale: "pooled" | "welch" };
  /** Centred, and less the mean of its stratum. */
  data: Measured;
  groups: { size: number; mean: number; squares: number }[];
  /** Of the pooled variance. */
  df: number;
}

function valueOf({ groups, data }: GroupMeans, { groups: which, weights }: Contrast): number {
  const parts = which.map((group, k) => weights[k] * groups[group].mean);
  return Math.abs(sum(parts)) <= 4 * Number.EPSILON * sum(parts.map(Math.abs)) + data.noise / 4 ? 0 : sum(parts);
}

function errorOf(
  { groups, df, test }: GroupMeans,
  { groups: which, weights }: Contrast,
): { standardError: number; df: number } {
  const welch = test.scale === "welch";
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

/** The data with each group moved, in proportion to its weight, so that the contrast falls by `expected`. */
export function lessNull(
  { data, layout }: Pick<GroupMeans, "data" | "layout">,
  { groups, weights }: Contrast,
  expected: number,
): Float64Array {
  const values = data.values.slice();
  const samples = splitByGroup(values, layout);
  const length = sum(weights.map((weight) => weight * weight));
  groups.forEach((group, k) =>
    samples[group].forEach((value, i) => (samples[group][i] = value - (expected * weights[k]) / length)),
  );
  return values;
}

/** The t of each contrast. A null value other than 0 is for the first. */
function testContrasts(means: GroupMeans, tested: Contrast[], { scheme }: Drawing, expected = 0): Tested {
  const { layout, data, df, test } = means;
  const values = lessNull(means, tested[0], expected);
  const measure = contrasts({ columns: [values], contrasts: tested, scale: test.scale });
  // The measure's t knows nothing of the degrees of freedom that the strata took.
  const correction = Math.sqrt(df / (layout.size - layout.groups));
  const words = {
    name: test.name,
    measure: "a t",
    axis: test.label,
    centre: 0,
    display: (t: number) => t * correction,
  };
  const testStatistics = Array.from(observe({ scheme, measure }), (observed, k) => {
    const spread = errorOf(means, tested[k]).standardError / sum(tested[k].weights.map(Math.abs));
    return { ...words, observed, tolerance: ratioTolerance(data, spread, observed) };
  });
  return {
    measure,
    testStatistics,
    family: true,
    robust: () => wildContrasts([{ values, noise: data.noise }], layout, tested),
  };
}

/** Each contrast's value in each stratum, where a stratum has one value for each group. */
function inEachStratum({ layout, data }: GroupMeans, wanted: readonly Contrast[]): Float64Array[] {
  const strata = cellsByStratum(layout);
  return wanted.map(({ groups, weights }) =>
    Float64Array.from(strata, (cells) => sum(groups.map((group, k) => weights[k] * data.values[cells[group].start]))),
  );
}

function estimateContrasts(means: GroupMeans, wanted: Contrast[], label: string): Plan<Estimated> {
  const tolerance = tieTolerance(means.data);
  return {
    hypothesis: { kind: "group means as observed" },
    measure: ({ instead }) => ({
      label,
      measure:
        instead === "strata"
          ? contrasts({ columns: inEachStratum(means, wanted), contrasts: [SOLE_GROUP], scale: "none" })
          : contrasts({ columns: [means.data.values], contrasts: wanted, scale: "none" }),
      estimands: wanted.map((contrast) => ({
        estimate: valueOf(means, contrast),
        robust: "smooth",
        tolerance: tolerance * sum(contrast.weights.map(Math.abs)),
      })),
    }),
  };
}

/** `given` is in the layout's order. */
export function independentMeans(
  given: Measured,
  layout: Layout,
  labels: readonly string[],
  test: GroupMeans["test"],
): Means {
  const data = withoutNuisance(given, layout.strata > 1 ? [strataOf(layout)] : []);
  const groups = splitByGroup(data.values, layout).map((values) => ({
    size: values.length,
    mean: mean(values),
    squares: sumOfSquares(values),
  }));
  const single = labels.filter((_, group) => groups[group].size < 2);
  const df = layout.size - layout.groups - (layout.strata - 1);
  if (df < 1 || (test.scale === "welch" && single.length > 0)) {
    throw new UsageError(
      `With a single value in ${quoted(single)}, there is no spread to measure chance by. ${df < 1 ? "Give more values." : "Use the pooled --test t."}`,
    );
  }
  const means = { layout, test, data, groups, df };
  return {
    count: groups.length,
    label: test.label,
    measure: "mean",
    noun: "mean",
    of: (contrast) => ({ value: valueOf(means, contrast), ...errorOf(means, contrast) }),
    test: (tested, expected) => ({
      hypothesis: { kind: "groups alike" },
      measure: (drawing) => testContrasts(means, tested, drawing, expected),
    }),
    estimate: (wanted, label) => estimateContrasts(means, wanted, label),
  };
}
