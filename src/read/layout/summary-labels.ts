/** The statistics that people put under a column, and what they call them. */
import { mean, sum, variance } from "../../math/moments";
import { sortedQuantile } from "../../math/order";
import type { RawValue } from "../cells/numbers";

export interface Summary {
  /** Names that a case would hardly have. */
  plain?: RegExp;
  /** Names that may also be a person's, a place's or an answer's. */
  doubtful?: RegExp;
  /** What it may come to for these sorted values, of which there are at least two. */
  of: (sorted: Float64Array) => number[];
  /** Set where an ordinary case often has that very value. */
  isCommon?: boolean;
}

/** With n - 1 and with n below the line. */
const variances = (x: Float64Array): number[] => [variance(x), variance(x) * (1 - 1 / x.length)];
const deviations = (x: Float64Array): number[] => variances(x).map(Math.sqrt);

export const SUMMARIES = {
  total: {
    plain:
      /^(?:(?:grand|sub|col|column)?(?:totals?|sums?)|totale?s?|gesamt|summe|insgesamt|итого|всего|合计|合計|σ|∑)$/,
    of: (x) => [sum(x)],
  },
  mean: {
    plain: /^(?:(?:grand|overall)?(?:means?|averages?)|avg|mittelwert|moyenne|promedio|среднее|平均)$/,
    doubtful: /^(?:m|av|ave|media|média|mw)$/,
    of: (x) => [mean(x)],
  },
  sd: {
    plain: /^(?:(?:st|std|standard)(?:dev[sp]?|deviation)|standardabweichung|écarttype)$/,
    doubtful: /^(?:sd|std|s)$/,
    of: deviations,
  },
  sem: {
    plain: /^(?:st|std|standard)err(?:or)?(?:of(?:the)?mean)?$/,
    doubtful: /^sem?$/,
    of: (x) => deviations(x).map((sd) => sd / Math.sqrt(x.length)),
  },
  variance: { plain: /^variance$/, doubtful: /^var$/, of: variances },
  cv: { doubtful: /^(?:cv|rsd)$/, of: (x) => deviations(x).flatMap((sd) => [sd / mean(x), (100 * sd) / mean(x)]) },
  median: { plain: /^median$/, doubtful: /^(?:mdn|med)$/, of: (x) => [sortedQuantile(x, 0.5)], isCommon: true },
  n: { doubtful: /^(?:n|count|samplesize|anzahl)$/, of: (x) => [x.length], isCommon: true },
  min: { doubtful: /^min(?:imum)?$/, of: (x) => [x[0]], isCommon: true },
  max: { doubtful: /^max(?:imum)?$/, of: (x) => [x[x.length - 1]], isCommon: true },
  range: { doubtful: /^range$/, of: (x) => [x[x.length - 1] - x[0]], isCommon: true },
  margin: { doubtful: /^(?:all|overall)$/, of: (x) => [sum(x), mean(x)] },
  /** These have too many definitions to check, and count only beside a summary that was. */
  unchecked: {
    doubtful: /^(?:(?:lower|upper)?\d*ci\w*|p|pvalue|t|ttest|df|iqr|q[13]|mode|skewness|kurtosis)$/,
    of: () => [],
  },
} satisfies Record<string, Summary>;

export const ALL_SUMMARIES: readonly Summary[] = Object.values(SUMMARIES);

/** The summary that a cell names. Among other words, as in "Mean weight", a name is never plain. */
export function summaryNamed(cell: RawValue): { summary: Summary; isPlain: boolean } | undefined {
  if (typeof cell !== "string" || cell.length > 40 || !/\p{L}|∑/u.test(cell)) return undefined;
  const words = cell.toLowerCase().match(/[\p{L}\d∑]+/gu) ?? [];
  const whole = words.join("");
  const exact = ALL_SUMMARIES.find(({ plain, doubtful }) => plain?.test(whole) || doubtful?.test(whole));
  if (exact) return { summary: exact, isPlain: exact.plain?.test(whole) ?? false };
  if (words.length < 2) return undefined;
  const summary = ALL_SUMMARIES.find(({ plain, doubtful }) =>
    words.some((word) => plain?.test(word) || (word.length > 1 && doubtful?.test(word))),
  );
  return summary && { summary, isPlain: false };
}
