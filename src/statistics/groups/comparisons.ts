/** The statistics that compare two groups, besides the difference of any summary. */
import { UsageError } from "../../common/errors";
import { unbiasing } from "../../math/gamma";
import { rank } from "../../math/ranks";
import { contrasts, SECOND_LESS_FIRST } from "../measures/means";
import { medianOverMad, smirnov } from "../measures/samples";
import type { Adapters } from "../options";
import { robustRankSum } from "../robust/ranks";
import { records, SHARE } from "../statistic";
import { SUMMARIES, summarise } from "../summaries";
import { ratioTolerance } from "../ties";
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
} from "./builders";
import type { Comparison } from "./comparison";
import { F_OF_VARIANCES, MANN_WHITNEY, POOLED, SMIRNOV, WELCH } from "./formulas";

export const OF_TWO_GROUPS: Adapters<Comparison> = { ofSummary: differenceOf, ofFunction: comparisonOf };

const pooledSd = (within: number, m: number, n: number): number => Math.sqrt(within / (m + n - 2));
/** A gap in units of the spread: no move of one group sets it to a given value. */
const STANDARDISED = { ...OF_CENTRES, ofCentre: false, fitNull: undefined };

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
});

/** Those that are only tests. */
export const GROUP_TESTS = records<Comparison>()({
  t: { ...OF_CENTRES, ...gapOver("pooled t", pooledError), phrase: "a t", formula: POOLED },
  welch: {
    ...OF_CENTRES,
    label: "Welch's t",
    phrase: "a t",
    compare(setting) {
      const [data, [m, n]] = [centred(setting), sizesOf(setting.layout)];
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
    ...OF_CENTRES,
    label: "rank sum of the second group",
    phrase: "a rank sum",
    byOrder: true,
    onlyShuffled: true,
    robust: ({ columns, layout }) => robustRankSum(columns, layout),
    formula: MANN_WHITNEY,
    compare(setting) {
      const columns = setting.columns.map(({ values, noise }) => ({ values: rank(values, 2 * noise).ranks, noise: 0 }));
      const plain = compareBy(SUMMARIES.mean, { ...setting, columns });
      // Clusters of unequal size change the sizes of the groups, and then only mean ranks are comparable.
      if (setting.layout.unitStarts)
        return { ...plain, words: { phrase: "a gap in mean ranks", label: "difference in mean ranks" } };
      const [m, n] = sizesOf(setting.layout);
      const display = (gap: number): number => Math.round(2 * ((gap * m * n) / (m + n) + (n * (m + n + 1)) / 2)) / 2;
      return { ...plain, about: (c, observed) => ({ ...plain.about(c, observed), display }) };
    },
  },
  "median-mad": {
    ...OF_CENTRES,
    label: "difference in medians over the MAD",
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
    phrase: "a largest gap between the distributions",
    range: SHARE,
    centre: "upper",
    byOrder: true,
    robust: "itself",
    formula: SMIRNOV,
    compare: ({ columns, test }) => ({
      measure: smirnov({
        codes: columns.map(({ values, noise }) => rank(values, 2 * noise).codes),
        alternative: test?.alternative ?? "two-sided",
      }),
      about: () => ({ tolerance: 4 * Number.EPSILON }),
    }),
  },
});
