/** The tests of contrasts, each of which picks the way of comparing means that suits the design. */
import { UsageError } from "../../../common/errors";
import { isProportional, type Layout, splitByGroup } from "../../../engine/layout";
import { observe } from "../../../engine/sampler";
import { type Measured, tieTolerance } from "../../../math/decimals";
import { dot, sum } from "../../../math/moments";
import { rank } from "../../../math/ranks";
import { robustMeanRanks } from "../../../models/robust/brunner-munzel";
import { type Contrast, contrasts } from "../../../statistics/measures/of-means";
import { meanRanks } from "../../../statistics/measures/of-ranks";
import { records, type TestStatistic } from "../../../statistics/statistic";
import { ranksWithinStrata } from "../statistics/one-way";
import { adjustedMeans } from "./adjusted-means";
import { independentMeans } from "./independent-means";
import type { Means } from "./means";

export interface ContrastTest {
  name: string;
  /** Set where it is of ranks. */
  byOrder: boolean;
  /** `data` are in the layout's order. */
  means(data: Measured, layout: Layout, labels: readonly string[]): Means;
}

const POOLED_T = { name: "t", label: "pooled t", scale: "pooled" } as const;

/** Dunn's z for mean ranks: in the pooled sample or, as in Friedman's test, within blocks. */
function meanRanksOf(data: Measured, layout: Layout, labels: readonly string[]): Means {
  const inBlocks = layout.strata > 1;
  if (inBlocks && (layout.unitStarts || layout.size !== layout.cells.length || !isProportional(layout)))
    throw new UsageError(
      "With --strata, Dunn's test needs one value for each group in each stratum. Leave --test out, and try --transform rank.",
    );
  const scores = ranksWithinStrata(data, layout);
  const plain = independentMeans(scores, layout, labels, POOLED_T);
  const sizes = splitByGroup(scores.values, layout).map(({ length }) => length);
  const spread = dot(scores.values, scores.values) / (layout.size - layout.strata);
  const errorOf = ({ groups, weights }: Contrast): number =>
    Math.sqrt(spread * sum(groups.map((group, k) => weights[k] ** 2 / sizes[group])));
  return {
    count: layout.groups,
    label: "Dunn's z",
    measure: "mean rank",
    noun: "mean rank",
    of: (contrast) => ({ value: plain.of(contrast).value, standardError: errorOf(contrast), df: Infinity }),
    test: (tested) => ({
      hypothesis: { kind: "groups alike", onlyShuffled: "Dunn" },
      measure({ scheme }) {
        const measure = contrasts({ columns: [scores.values], contrasts: tested, scale: "none" });
        const testStatistics = Array.from(observe({ scheme, measure }), (observed, k): TestStatistic => {
          const scale = errorOf(tested[k]) || 1;
          return {
            name: "dunn",
            measure: "a z",
            axis: "Dunn's z",
            centre: 0,
            observed,
            tolerance: tieTolerance(scores),
            scale,
            display: (gap) => gap / scale,
          };
        });
        return { measure, testStatistics, family: true, robust: () => robustMeanRanks(scores, layout, tested) };
      },
    }),
    estimate(wanted, label) {
      const plan = plain.estimate(wanted, label);
      // A whole block keeps its ranks when it is drawn.
      return inBlocks
        ? plan
        : {
            ...plan,
            measure: (drawing) => ({
              ...plan.measure(drawing),
              measure: meanRanks({ codes: rank(data.values).codes, contrasts: wanted }),
            }),
          };
    },
  };
}

export const CONTRAST_TESTS = records<ContrastTest>()({
  t: {
    byOrder: false,
    means(data, layout, labels) {
      if (layout.strata > 1 && layout.unitStarts)
        throw new UsageError(
          "Comparing means takes --strata or rows in whole units, but not both. Use regression, with the groups and the strata as predictors.",
        );
      return isProportional(layout)
        ? independentMeans(data, layout, labels, POOLED_T)
        : adjustedMeans(data, layout, labels);
    },
  },
  welch: {
    byOrder: false,
    means(data, layout, labels) {
      if (layout.strata > 1)
        throw new UsageError(
          "With --strata, comparing means needs the pooled t. To allow for unequal spreads, use --robust in place of --test.",
        );
      return independentMeans(data, layout, labels, { name: "welch", label: "Welch's t", scale: "welch" });
    },
  },
  dunn: { byOrder: true, means: meanRanksOf },
});
