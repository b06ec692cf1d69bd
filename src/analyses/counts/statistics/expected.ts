/** The counts that a list is expected to have: in given ratios, or from a fitted distribution. */
import { UsageError } from "../../../common/errors";
import { formatNumber } from "../../../common/format";
import type { Remarks } from "../../../common/remarks";
import type { Measure } from "../../../engine/measures/measure";
import type { Frequencies } from "../../../frame/counts/frequencies";
import { sum } from "../../../math/moments";
import { meanOfFrequencies, poissonClasses, poissonMasses, poolEnds } from "../../../math/probability/poisson";
import type { Hypothesis } from "../../../statistics/hypothesis";
import { poissonGap } from "./count-measures";

export interface Fit {
  labels: string[];
  observed: number[];
  expected: number[];
  /** How many parameters were taken from the data. */
  fitted: number;
  hypothesis: Hypothesis;
  /** Where the expected counts are fitted again to each draw. */
  measure?: Measure;
  mean?: number;
}

export function fitRatios(remarks: Remarks, { labels, counts, ratios }: Frequencies): Fit {
  if (!ratios) remarks.note("No expected counts were given, so all classes are taken as equally likely.");
  const weights = ratios ?? counts.map(() => 1);
  const impossible = counts.findIndex((count, k) => count > 0 && weights[k] === 0);
  if (impossible >= 0) {
    throw new UsageError(
      `"${labels[impossible]}" is expected never to occur, yet its count is ${counts[impossible]}. That alone refutes the null; give it a small expected count or pool it.`,
    );
  }
  const possible = (_: unknown, k: number): boolean => weights[k] > 0;
  if (!weights.every(possible)) remarks.note("Classes with nothing expected and nothing observed were left out.");
  const observed = counts.filter(possible);
  if (observed.length < 2)
    throw new UsageError("goodness-of-fit needs at least 2 classes. Give a count for each, as in observed: 14 16 6.");
  const scale = sum(counts) / sum(weights);
  if (ratios && Math.abs(scale - 1) > 1e-9)
    remarks.note("The expected values were taken as ratios, and scaled to the observed total.");
  const expected = weights.filter(possible).map((weight) => weight * scale);
  const hypothesis: Hypothesis = { kind: "given chances", counts: observed, weights: expected };
  return { labels: labels.filter(possible), observed, expected, fitted: 0, hypothesis };
}

export function fitPoisson(remarks: Remarks, { counts, ratios }: Frequencies): Fit {
  if (ratios)
    throw new UsageError(
      "--fit poisson works out the expected counts itself. Take out either it or the expected list.",
    );
  const mean = meanOfFrequencies(counts);
  const pooling = poolEnds(mean, sum(counts), 5);
  const classes = pooling.last - pooling.first + 1;
  if (classes < 3) {
    throw new UsageError(
      `With a mean of ${formatNumber(mean)} and ${sum(counts)} values, fewer than 3 classes expect 5 or more, so a Poisson fit cannot be tested. More data are needed.`,
    );
  }
  const observed = new Float64Array(classes);
  const expected = new Float64Array(classes);
  poissonClasses(counts, pooling, observed, expected);
  const labels = Array.from(
    observed,
    (_, k) => `${pooling.first + k}${k === classes - 1 ? " or more" : k === 0 && pooling.first > 0 ? " or fewer" : ""}`,
  );
  remarks.note(
    `The counts were taken as how often 0, 1, 2 and so on occurred. A Poisson distribution with their mean, ${formatNumber(mean)}, was fitted, and again to each resample. End classes were pooled until 5 were expected.`,
  );
  const masses = poissonMasses(mean);
  const width = Math.max(masses.length, counts.length);
  const padded = (values: number[]): number[] => Array.from({ length: width }, (_, k) => values[k] ?? 0);
  const hypothesis: Hypothesis = { kind: "given chances", counts: padded(counts), weights: padded(masses) };
  return {
    labels,
    observed: [...observed],
    expected: [...expected],
    fitted: 1,
    hypothesis,
    measure: poissonGap({ pooling }),
    mean,
  };
}
