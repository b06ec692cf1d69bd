/** The tests of one sample that are not also estimates. */
import { UsageError } from "../../../common/errors";
import { counted } from "../../../common/format";
import { isPlain } from "../../../engine/layout";
import { observe } from "../../../engine/sampler";
import { centre, type Measured, tieTolerance } from "../../../math/decimals";
import { deviations, dot, mean, standardise, sum } from "../../../math/moments";
import { normalQuantile } from "../../../math/probability/distributions";
import { rank } from "../../../math/ranks";
import { contrasts, SOLE_GROUP } from "../../../statistics/measures/of-means";
import { summarised } from "../../../statistics/measures/of-samples";
import { gapsOf, type SampleTest, type SingleSample } from "../../../statistics/sample";
import { type Drawing, records, type Tested } from "../../../statistics/statistic";
import { SUMMARIES } from "../../../statistics/summaries";
import { ratioTolerance, spreadOf } from "../../../statistics/ties";

function testT(sample: SingleSample, { replaces }: Drawing): Tested {
  const gaps = gapsOf(sample);
  const n = gaps.values.length;
  if (n < 2) throw new UsageError("--test t needs at least 2 values. Leave --test out.");
  const centred = centre(sample.values);
  const middle = mean(gaps.values);
  const error = spreadOf(centred) / Math.sqrt(n);
  const statistic = standardise(middle, error);
  const words = { name: "t", measure: "a t", axis: "t", centre: 0, statistic };
  if (replaces) {
    return {
      measure: contrasts({ columns: [deviations(centred.values)], contrasts: [SOLE_GROUP], scale: "welch" }),
      testStatistics: [{ ...words, observed: statistic, tolerance: ratioTolerance(centred, error, statistic) }],
      studentized: true,
      ...robustMean(sample),
    };
  }
  // Flips leave the sum of squares alone, so t rises with the mean and it is enough to count means.
  const squares = dot(gaps.values, gaps.values);
  const display = (value: number): number =>
    standardise(value, Math.sqrt(Math.max(0, squares / n - value * value) / (n - 1)));
  return {
    measure: summarised(SUMMARIES.mean, "single", [gaps.values]),
    testStatistics: [{ ...words, observed: middle, tolerance: tieTolerance(gaps), display }],
    ...robustMean(sample),
  };
}

/** The bootstrap-t follows the skew of independent values. With strata or whole units, nothing here does better than the usual test. */
export function robustMean(sample: SingleSample): Pick<Tested, "robust" | "fragile"> {
  if (!isPlain(sample.layout)) return { robust: () => "itself", fragile: true };
  const measure = (drawing: Drawing): Tested => {
    const tested = testT(sample, drawing);
    // Heavy tails can pass for skew, so p is never let fall below what resamples of normal values would give.
    const [testStatistic] = tested.testStatistics;
    const n = sample.values.length;
    const columns = [centre(sample.values).values, sample.values.map((_, i) => normalQuantile((i + 0.5) / n))];
    const measure = contrasts({
      columns: columns.map((values) => deviations(values)),
      contrasts: [SOLE_GROUP],
      scale: "welch",
    });
    return {
      measure,
      testStatistics: [true, false].map((doubled) => ({ ...testStatistic, doubled, rows: [0] })),
      studentized: true,
    };
  };
  const isUsable = new Set(sample.values.subarray(0, 1000)).size > 1 && sample.values.length >= 5;
  return {
    robust: () =>
      isUsable
        ? { method: "the bootstrap-t", allowsFor: "skew", leeway: 1.5, hypothesis: { kind: "has the value" }, measure }
        : undefined,
  };
}

/** Flips of signed scores, shown as the total of the positive ones. `score` gets the sizes of the gaps that are not 0. */
function ofScores(axis: string, score: (sizes: Measured) => Float64Array): Omit<SampleTest, "name"> {
  return {
    ofCentre: true,
    byOrder: true,
    test(this: SampleTest, sample) {
      const { name, anyShape } = this;
      const { values, noise } = gapsOf(sample);
      const signs = values.map((gap) => (Math.abs(gap) <= noise ? 0 : Math.sign(gap)));
      const sizes = score({ values: values.filter((_, i) => signs[i] !== 0).map(Math.abs), noise });
      let next = 0;
      const all = signs.map((sign) => (sign === 0 ? 0 : sign * sizes[next++]));
      // In a cluster or a block a zero keeps its place, where it adds nothing.
      const scores = sample.layout.unitStarts || sizes.length === 0 ? all : all.filter((value) => value !== 0);
      const zeros = values.length - sizes.length;
      const total = sum(sizes);
      const display = (value: number): number => Math.round(total + scores.length * value) / 2;
      return {
        hypothesis: { kind: "symmetric", size: scores.length, onlyShuffled: name },
        measure({ scheme }) {
          const measure = summarised(SUMMARIES.mean, "single", [scores]);
          const [observed] = observe({ scheme, measure });
          const tolerance = tieTolerance({ values: scores, noise: 0 });
          return {
            measure,
            testStatistics: [{ name, axis, measure: `a ${axis}`, observed, tolerance, centre: 0, display }],
            robust: () => "itself",
            fragile: !anyShape,
            note:
              zeros > 0
                ? `The ${name} test leaves out ${counted(zeros, sample.paired ? "zero difference" : "zero gap")}.`
                : undefined,
          };
        },
      };
    },
  };
}

export const SAMPLE_TESTS = records<SampleTest>()({
  t: {
    ofCentre: true,
    ofMean: true,
    byOrder: false,
    test: (sample) => ({ hypothesis: { kind: "symmetric" }, measure: (drawing) => testT(sample, drawing) }),
  },
  sign: {
    ...ofScores("number of positive signs", ({ values }) => values.map(() => 1)),
    anyShape: true,
    tests: "median",
  },
  "signed-rank": ofScores("sum of positive ranks", ({ values, noise }) => rank(values, 2 * noise).ranks),
});
