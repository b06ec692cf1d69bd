import { UsageError } from "../common/errors";
import { formatNumber } from "../common/format";
import type { Remarks } from "../common/remarks";
import type { ResampleJob } from "../engine/job";
import { defineAnalysis } from "../inference/analysis";
import { drawCounts } from "../inference/pictures";
import { testClaims } from "../inference/tests";
import { chiSquaredTest } from "../math/classical";
import { sum } from "../math/moments";
import { meanOfFrequencies, poissonClasses, poissonMasses, poolEnds } from "../math/poisson";
import { chiSquared } from "../math/tables";
import { choice } from "../options/option";
import { adjustOnRequest, by, seed, UPPER_TEST_OPTIONS } from "../options/shared";
import { type Frequencies, readFrequencies } from "./counts/frequencies";
import { warnOfLowExpected } from "./counts/shared";

interface Fit {
  labels: string[];
  observed: number[];
  expected: number[];
  /** How many parameters were taken from the data. */
  fitted: number;
  job: ResampleJob;
  mean?: number;
}

function givenRatios(remarks: Remarks, { labels, counts, ratios }: Frequencies): Fit {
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
  const job: ResampleJob = {
    scheme: { kind: "multinomial", counts: observed, width: observed.length, weights: expected },
    measure: { kind: "pearsonGap", expected },
  };
  return { labels: labels.filter(possible), observed, expected, fitted: 0, job };
}

function poisson(remarks: Remarks, { counts, ratios }: Frequencies): Fit {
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
  const [observed, expected] = [new Float64Array(classes), new Float64Array(classes)];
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
  const job: ResampleJob = {
    scheme: { kind: "multinomial", counts: padded(counts), width, weights: padded(masses) },
    measure: { kind: "poissonGap", pooling },
  };
  return { labels, observed: [...observed], expected: [...expected], fitted: 1, job, mean };
}

export const goodnessOfFit = defineAnalysis({
  name: "goodness-of-fit",
  summary: "Do counts fit the shares that were expected?",
  data: {
    need: "required",
    forms:
      "It takes a list observed, and a list expected of counts or ratios; without that, all classes are equally likely.",
  },
  example: "%%resample goodness-of-fit\nobserved: 14 16 6 9 5 10\nexpected: 10 10 10 10 10 10",
  options: {
    fit: choice(["poisson"], { summary: "Fits a distribution to counts of how often 0, 1, 2 and so on occurred." }),
    ...UPPER_TEST_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const isPoisson = context.options.fit === "poisson";
    const { labels, observed, expected, fitted, job, mean } = (isPoisson ? poisson : givenRatios)(
      context,
      readFrequencies(context, isPoisson),
    );
    const [term, statistic] = ["fit", chiSquared(observed, expected)];
    const claim = {
      term,
      name: "chi-squared",
      measure: "a chi-squared",
      axis: "chi-squared",
      observed: statistic,
      tolerance: 1e-11 * (1 + statistic),
      centre: "upper" as const,
    };
    const [found] = testClaims(context, { job, claims: [claim] });
    warnOfLowExpected(context, expected);
    drawCounts(context, labels, observed, expected);
    const classical = { name: "chi-squared", ...chiSquaredTest(statistic, labels.length - 1 - fitted) };
    return {
      rows: [{ term, ...found, classical }],
      details: { labels, observed, expected, ...(mean !== undefined && { mean }) },
    };
  },
});
