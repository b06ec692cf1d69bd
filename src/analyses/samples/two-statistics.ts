/** The statistics that compare two groups, each as a measure for the engine with what is known about it. */
import { UsageError } from "../../common/errors";
import { groupEnds, type Layout, splitByGroup } from "../../engine/layout";
import type { MeasureSpec } from "../../engine/measures";
import { standardise } from "../../engine/measures/measure";
import type { Claim, Wording } from "../../inference/tests";
import type { Alternative } from "../../math/classical";
import { centre, largestSize, type Measured, tieTolerance } from "../../math/decimals";
import { estimate, ESTIMATORS, type EstimatorSpec } from "../../math/estimators";
import { mean, sumOfSquares } from "../../math/moments";
import { rank } from "../../math/ranks";
import { labelOf, measureOf, prepare, ratioTolerance, spreadOf, toleranceOf } from "./estimands";

export const TWO_SAMPLE_STATS = ["sd-ratio", "ratio", "cohens-d"] as const;
export const TWO_SAMPLE_TESTS = ["t", "welch", "rank-sum", "median-mad", "ks"] as const;
export type TwoSampleName = (typeof TWO_SAMPLE_STATS)[number] | (typeof TWO_SAMPLE_TESTS)[number];

export interface Setting {
  /** One for each response, in the layout's order. */
  columns: Measured[];
  layout: Layout;
  /** "interval" for the bootstrap of the estimate; otherwise the scheme of the test. */
  purpose: "interval" | "relabel" | "pooled";
  alternative: Alternative;
}

export interface Comparison {
  measure: MeasureSpec;
  words: Omit<Wording, "name">;
  /** Where the measure is a difference of means: the columns that it is of. */
  linear?: Float64Array[];
  upper?: boolean;
  about(column: number, observed: number): Pick<Claim, "tolerance" | "scale" | "display" | "statistic">;
}

const SECOND_LESS_FIRST = [{ groups: [0, 1], weights: [-1, 1] }];
const valuesOf = (columns: readonly Measured[]): Float64Array[] => columns.map(({ values }) => values);
const centred = ({ columns }: Setting): Measured[] => columns.map(({ values, noise }) => centre(values, noise));

/** Each group less its own median. Otherwise a gap in location would pass, after shuffling, for spread. */
function aligned(data: Measured, layout: Layout): Measured {
  const values = data.values.slice();
  for (const group of splitByGroup(values, layout)) {
    const median = estimate({ name: "median" }, group);
    group.forEach((value, i) => (group[i] = value - median));
  }
  return { values, noise: data.noise + Number.EPSILON * largestSize(data.values) };
}

export function difference(estimator: EstimatorSpec, { columns, layout, purpose }: Setting): Comparison {
  const { kind, dimension } = ESTIMATORS[estimator.name];
  let data: Measured[] = columns.map((column) => prepare(estimator, column));
  if (kind === "spread" && purpose !== "interval") data = data.map((column) => aligned(column, layout));
  if (kind === "ratio" && purpose !== "interval") data = data.map((column) => rescaled(column, layout));
  const label = labelOf(estimator)
    .replace("coefficient", "coefficients")
    .replace(/(?<!of variation)$/, "s");
  return {
    measure: measureOf(estimator, "difference", valuesOf(data)),
    words: { measure: estimator.name === "mean" ? "a gap" : `a gap in ${label}`, axis: `difference in ${label}` },
    linear: estimator.name === "mean" ? valuesOf(data) : undefined,
    about: (c, observed) => ({
      tolerance: toleranceOf(estimator, data[c], observed),
      scale: dimension === 0 ? spreadOf(data[c]) : spreadOf(data[c]) ** dimension,
    }),
  };
}

/** Each group over its own mean, which leaves its coefficient of variation alone and takes out any gap in level. */
function rescaled(data: Measured, layout: Layout): Measured {
  const values = data.values.slice();
  for (const group of splitByGroup(values, layout)) {
    const middle = mean(group);
    if (!(middle > 0))
      throw new UsageError(
        "A coefficient of variation can be tested only where each group's mean is above 0. Try --stat sd.",
      );
    group.forEach((value, i) => (group[i] = value / middle));
  }
  return { values, noise: Number.EPSILON * largestSize(values) };
}

/** A ratio is tested on the log scale, where a half is as far from 1 as 2 is. */
function ratio(name: "mean" | "sd", setting: Setting): Comparison {
  const { layout, purpose } = setting;
  const tested = purpose !== "interval";
  const data =
    name === "mean" ? setting.columns : centred(setting).map((column) => (tested ? aligned(column, layout) : column));
  const axis = `ratio of ${labelOf({ name })}s`;
  const groupEstimates = (c: number): number[] =>
    splitByGroup(data[c].values, layout).map((group) => estimate({ name }, group));
  if (name === "mean" && data.some((_, c) => groupEstimates(c).some((value) => value < 0))) {
    throw new UsageError(
      "--stat ratio needs groups whose means are not negative. Compare the means by their difference.",
    );
  }
  return {
    measure: measureOf({ name }, tested ? "log-ratio" : "ratio", valuesOf(data)),
    words: { measure: `a ${axis}`, axis },
    about: (c, observed) => ({
      tolerance: ratioTolerance(data[c], Math.min(...groupEstimates(c)), tested ? 1 : observed),
      scale: name === "mean" ? spreadOf(data[c]) / mean(data[c].values) : 1,
      display: Math.exp,
    }),
  };
}

/** The difference of means over a spread. */
function standardised(scale: "pooled" | "welch" | "sd", words: Comparison["words"], setting: Setting): Comparison {
  const { layout, purpose } = setting;
  const data = centred(setting);
  const [m, n] = [groupEnds(layout)[0], layout.size - groupEnds(layout)[0]];
  if (scale === "welch" ? Math.min(m, n) < 2 : m + n < 3) {
    throw new UsageError(
      `${words.axis} needs ${scale === "welch" ? "2 values in each group" : "3 values"}, to have a spread. Compare the means themselves.`,
    );
  }
  const spread = (within: number): number => Math.sqrt((within / (m + n - 2)) * (scale === "sd" ? 1 : 1 / m + 1 / n));
  const withinOf = (c: number): number =>
    splitByGroup(data[c].values, layout).reduce((total, group) => total + sumOfSquares(group), 0);
  if (scale === "welch" || purpose !== "relabel" || layout.unitStarts) {
    return {
      measure: { kind: "contrasts", columns: valuesOf(data), contrasts: SECOND_LESS_FIRST, scale },
      words,
      about: (c, observed) => ({ tolerance: ratioTolerance(data[c], spread(withinOf(c)), observed) }),
    };
  }
  // Shuffles leave the total sum of squares alone, so this rises with the difference and it is enough to count that.
  const plain = difference({ name: "mean" }, setting);
  return {
    ...plain,
    words,
    about(c, observed) {
      const total = sumOfSquares(data[c].values);
      const display = (gap: number): number =>
        standardise(gap, spread(Math.max(0, total - (gap * gap * m * n) / (m + n))));
      return {
        ...plain.about(c, observed),
        display,
        statistic: standardise(Math.abs(observed) <= tieTolerance(data[c]) ? 0 : observed, spread(withinOf(c))),
      };
    },
  };
}

function rankSum(setting: Setting): Comparison {
  const { layout, columns } = setting;
  const plain = difference(
    { name: "mean" },
    { ...setting, columns: columns.map(({ values, noise }) => ({ values: rank(values, 2 * noise).ranks, noise: 0 })) },
  );
  // Clusters of unequal size change the sizes of the groups, and then only mean ranks are comparable.
  if (layout.unitStarts)
    return { ...plain, words: { measure: "a gap in mean ranks", axis: "difference in mean ranks" } };
  const [m, n] = [groupEnds(layout)[0], layout.size - groupEnds(layout)[0]];
  const display = (gap: number): number => Math.round(2 * ((gap * m * n) / (m + n) + (n * (m + n + 1)) / 2)) / 2;
  return {
    ...plain,
    words: { measure: "a rank sum", axis: "rank sum of the second group" },
    about: (c, observed) => ({ ...plain.about(c, observed), display }),
  };
}

export const COMPARISONS: Record<TwoSampleName, (setting: Setting) => Comparison> = {
  "sd-ratio": (setting) => ratio("sd", setting),
  ratio: (setting) => ratio("mean", setting),
  "cohens-d": (setting) => standardised("sd", { measure: "a Cohen's d", axis: "Cohen's d" }, setting),
  t: (setting) => standardised("pooled", { measure: "a t", axis: "pooled t" }, setting),
  welch: (setting) => standardised("welch", { measure: "a t", axis: "Welch's t" }, setting),
  "rank-sum": rankSum,
  "median-mad"(setting) {
    const data = centred(setting);
    return {
      measure: { kind: "medianOverMad", columns: valuesOf(data) },
      words: { measure: "a gap in medians, over the MAD,", axis: "difference in medians over the MAD" },
      about(c, observed) {
        const mad = estimate({ name: "median" }, aligned(data[c], setting.layout).values.map(Math.abs));
        return { tolerance: ratioTolerance(data[c], mad, observed) };
      },
    };
  },
  ks: ({ columns, alternative }) => ({
    measure: { kind: "smirnov", codes: columns.map(({ values, noise }) => rank(values, 2 * noise).codes), alternative },
    words: { measure: "a largest gap between the distributions", axis: "Kolmogorov–Smirnov distance" },
    upper: true,
    about: () => ({ tolerance: 4 * Number.EPSILON }),
  }),
};
