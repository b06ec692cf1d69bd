/** The statistics that people put under a column, and what they call them. */
import { says, type Sense, senseOf, wordsIn } from "../../guess/vocabulary";
import { mean, sum, variance } from "../../math/moments";
import { sortedQuantile } from "../../math/order";
import type { RawValue } from "../cells/numbers";

export interface Summary {
  /** Names that a case would hardly have. */
  plain?: Sense;
  /** Names that may also be a person's, a place's or an answer's. */
  doubtful?: Sense;
  /** What it may come to for these sorted values, of which there are at least two. */
  of: (sorted: Float64Array) => number[];
  /** Set where an ordinary case often has that very value. */
  isCommon?: boolean;
}

/** With n - 1 and with n below the line. */
const variances = (x: Float64Array): number[] => [variance(x), variance(x) * (1 - 1 / x.length)];
const deviations = (x: Float64Array): number[] => variances(x).map(Math.sqrt);

export const SUMMARIES = {
  total: { plain: "total", of: (x) => [sum(x)] },
  mean: { plain: "mean", doubtful: "meanInShort", of: (x) => [mean(x)] },
  sd: { plain: "sd", doubtful: "sdInShort", of: deviations },
  sem: { plain: "sem", doubtful: "semInShort", of: (x) => deviations(x).map((sd) => sd / Math.sqrt(x.length)) },
  variance: { plain: "variance", doubtful: "varianceInShort", of: variances },
  cv: { doubtful: "cv", of: (x) => deviations(x).flatMap((sd) => [sd / mean(x), (100 * sd) / mean(x)]) },
  median: { plain: "median", doubtful: "medianInShort", of: (x) => [sortedQuantile(x, 0.5)], isCommon: true },
  n: { doubtful: "size", of: (x) => [x.length], isCommon: true },
  min: { doubtful: "least", of: (x) => [x[0]], isCommon: true },
  max: { doubtful: "most", of: (x) => [x[x.length - 1]], isCommon: true },
  range: { doubtful: "range", of: (x) => [x[x.length - 1] - x[0]], isCommon: true },
  margin: { doubtful: "margin", of: (x) => [sum(x), mean(x)] },
  /** These have too many definitions to check, and count only beside a summary that was. */
  unchecked: { doubtful: "otherSummary", of: () => [] },
} satisfies Record<string, Summary>;

export const ALL_SUMMARIES: readonly Summary[] = Object.values(SUMMARIES);

const sensesOf = ({ plain, doubtful }: Summary): Sense[] => [plain, doubtful].filter((sense) => sense !== undefined);
const ALL_SENSES = ALL_SUMMARIES.flatMap(sensesOf);

/** The summary that a cell names. Among other words, as in "Mean weight", a name is never plain. */
export function summaryNamed(cell: RawValue): { summary: Summary; isPlain: boolean } | undefined {
  if (typeof cell !== "string" || cell.length > 40 || !/\p{L}|∑/u.test(cell)) return undefined;
  const name = cell.replaceAll("%", "");
  const sense =
    senseOf(name, ALL_SENSES) ??
    wordsIn(name)
      .filter((word) => word.length > 1)
      .map((word) => senseOf(word, ALL_SENSES))
      .find(Boolean);
  const summary = sense && ALL_SUMMARIES.find((each) => sensesOf(each).includes(sense));
  return summary && { summary, isPlain: sense === summary.plain && says(name, sense) };
}
