/** The statistics that compare two groups, besides the difference of any summary. */
import { UsageError } from "../../../common/errors";
import { tieTolerance } from "../../../math/decimals";
import { unbiasing } from "../../../math/probability/gamma";
import { rank, type Ranking } from "../../../math/ranks";
import { robustRankSum } from "../../../models/robust/brunner-munzel";
import { contrasts, SECOND_LESS_FIRST } from "../../../statistics/measures/of-means";
import { dominance, medianShift, smirnov } from "../../../statistics/measures/of-ranks";
import { medianOverMad } from "../../../statistics/measures/of-samples";
import { records, SHARE, SIGNED_SHARE } from "../../../statistics/statistic";
import type { Adapters } from "../../../statistics/statistic-options";
import { SUMMARIES, summarise } from "../../../statistics/summaries";
import { ratioTolerance, spreadOf } from "../../../statistics/ties";
import type { Compared, Comparison, Setting } from "./comparison";
import { BRUNNER_MUNZEL, F_OF_VARIANCES, MANN_WHITNEY, POOLED, SMIRNOV, WELCH } from "./group-formulas";
import {
  aligned,
  centred,
  compareBy,
  comparisonOf,
  differenceOf,
  gapOver,
  OF_CENTRES,
  pooledError,
  ratioOf,
  robustGap,
  sizesOf,
  valuesOf,
  withinOf,
} from "./ways-to-compare";

export const OF_TWO_GROUPS: Adapters<Comparison> = { ofSummary: differenceOf, ofFunction: comparisonOf };

const pooledSd = (within: number, m: number, n: number): number => Math.sqrt(within / (m + n - 2));
/** A gap in units of the spread: no move of one group sets it to a given value. */
const STANDARDISED = { ...OF_CENTRES, ofCentre: false, fitNull: undefined };

const OF_RANKS = {
  ...OF_CENTRES,
  byOrder: true,
  onlyShuffled: true,
  robust: ({ columns, layout }: Setting) => robustRankSum(columns, layout),
  formula: MANN_WHITNEY,
};

const ranksOf = ({ columns }: Setting): Ranking[] => columns.map(({ values, noise }) => rank(values, 2 * noise));
const placesOf = (setting: Setting): Int32Array[] => ranksOf(setting).map(({ codes }) => codes);
const compareRanks = (setting: Setting): Compared =>
  compareBy(SUMMARIES.mean, {
    ...setting,
    columns: ranksOf(setting).map(({ ranks }) => ({ values: ranks, noise: 0 })),
  });

/** Those that are estimates, and may be tested too. */
export const COMPARISONS = records<Comparison>()({
  "sd-ratio": { ...ratioOf(SUMMARIES.sd), formula: F_OF_VARIANCES, estimates: "spreads" },
  ratio: { ...ratioOf(SUMMARIES.mean), formula: WELCH },
  "cohens-d": { ...STANDARDISED, ...gapOver("Cohen's d", pooledSd), phrase: "a Cohen's d" },
  "hedges-g": {
    ...STANDARDISED,
    // Hedges's exact factor, which makes d unbiased for normal data.
    ...gapOver("Hedges' g", (within, m, n) => pooledSd(within, m, n) / unbiasing(m + n - 2), 4),
    phrase: "a Hedges' g",
  },
  "cliffs-delta": {
    ...OF_RANKS,
    ofCentre: false,
    fitNull: undefined,
    like: undefined,
    label: "Cliff's delta",
    phrase: "a Cliff's delta",
    range: SIGNED_SHARE,
    compare(setting) {
      const { test, layout } = setting;
      if (!test || layout.unitStarts)
        return {
          measure: dominance({ codes: placesOf(setting), studentized: false }),
          about: () => ({ tolerance: 4 * Number.EPSILON }),
        };
      // Under shuffles it is in proportion to the gap in mean ranks, which can be counted exactly.
      const plain = compareRanks(setting);
      return {
        ...plain,
        about: (c, observed) => ({ ...plain.about(c, observed), display: (gap) => (2 * gap) / layout.size }),
      };
    },
  },
  "hodges-lehmann": {
    ...OF_RANKS,
    onlyShuffled: false,
    like: SUMMARIES.median,
    label: "Hodges–Lehmann shift",
    phrase: "a shift",
    interval: "rough",
    compare(setting) {
      const data = centred(setting);
      const expected = setting.test?.expected ?? 0;
      return {
        measure: medianShift({ columns: valuesOf(data) }),
        about: (c) => ({
          tolerance: tieTolerance(data[c]),
          scale: spreadOf(data[c]),
          display: (shift) => shift + expected,
        }),
      };
    },
  },
});

/** Those that are only tests. */
export const GROUP_TESTS = records<Comparison>()({
  t: { ...OF_CENTRES, ...gapOver("pooled t", pooledError), phrase: "a t", formula: POOLED },
  welch: {
    ...OF_CENTRES,
    label: "Welch's t",
    phrase: "a t",
    compare(setting) {
      const data = centred(setting);
      const [m, n] = sizesOf(setting.layout);
      if (Math.min(m, n) < 2)
        throw new UsageError("Welch's t needs 2 values in each group, to have a spread. Compare the means themselves.");
      return {
        measure: contrasts({ columns: valuesOf(data), contrasts: [SECOND_LESS_FIRST], scale: "welch" }),
        about: (c, observed) => ({
          tolerance: ratioTolerance(data[c], pooledError(withinOf(data[c], setting.layout), m, n), observed),
        }),
      };
    },
  },
  "rank-sum": {
    ...OF_RANKS,
    label: "rank sum of the second group",
    phrase: "a rank sum",
    compare(setting) {
      const plain = compareRanks(setting);
      // Clusters of unequal size change the sizes of the groups, and then only mean ranks are comparable.
      if (setting.layout.unitStarts)
        return { ...plain, words: { phrase: "a gap in mean ranks", label: "difference in mean ranks" } };
      const [m, n] = sizesOf(setting.layout);
      const display = (gap: number): number => Math.round(2 * ((gap * m * n) / (m + n) + (n * (m + n + 1)) / 2)) / 2;
      return { ...plain, about: (c, observed) => ({ ...plain.about(c, observed), display }) };
    },
  },
  "brunner-munzel": {
    ...OF_RANKS,
    label: "Brunner–Munzel statistic",
    phrase: "a Brunner–Munzel statistic",
    formula: BRUNNER_MUNZEL,
    compare(setting) {
      if (Math.min(...sizesOf(setting.layout)) < 2)
        throw new UsageError(
          "Brunner and Munzel's test needs 2 values in each group, to have a spread. Use --test rank-sum.",
        );
      return {
        measure: dominance({ codes: placesOf(setting), studentized: true }),
        about: (_, observed) => ({ tolerance: 1e-12 * Math.abs(observed) }),
      };
    },
  },
  "median-mad": {
    ...OF_CENTRES,
    label: "difference in medians over the MAD",
    tests: "median",
    phrase: "a gap in medians, over the MAD,",
    byOrder: true,
    robust: (setting) => robustGap(SUMMARIES.median, setting),
    compare(setting) {
      const data = centred(setting);
      const mad = (c: number): number =>
        summarise(SUMMARIES.median, aligned(data[c], setting.layout).values.map(Math.abs));
      return {
        measure: medianOverMad({ columns: valuesOf(data) }),
        about: (c, observed) => ({ tolerance: ratioTolerance(data[c], mad(c), observed) }),
      };
    },
  },
  ks: {
    ...OF_CENTRES,
    label: "Kolmogorov–Smirnov distance",
    tests: "distribution",
    phrase: "a largest gap between the distributions",
    range: SHARE,
    centre: "upper",
    byOrder: true,
    robust: "itself",
    formula: SMIRNOV,
    compare: (setting) => ({
      measure: smirnov({ codes: placesOf(setting), alternative: setting.test?.alternative ?? "two-sided" }),
      about: () => ({ tolerance: 4 * Number.EPSILON }),
    }),
  },
});
