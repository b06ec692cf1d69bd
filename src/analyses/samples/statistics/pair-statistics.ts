/** The statistics of pairs that are no summary of their differences. */
import { UsageError } from "../../../common/errors";
import type { Bounds } from "../../../engine/intervals/bootstrap";
import type { Range } from "../../../engine/intervals/methods";
import { defineMeasure, type Measure } from "../../../engine/measures/measure";
import type { Sums } from "../../../engine/measures/shapes";
import { ofSums } from "../../../engine/measures/totals";
import { observe } from "../../../engine/sampler";
import { largestSize } from "../../../math/decimals";
import { type FormulaResult, type Question, twoSidedT } from "../../../math/formulas/classical";
import { deviations, dot, mean, standardise } from "../../../math/moments";
import { ofMoments } from "../../../statistics/measures/of-means";
import { type SampleStatistic, type SingleSample, tFormula } from "../../../statistics/sample";
import {
  ANY,
  type Drawing,
  type Estimated,
  type Plan,
  POSITIVE,
  records,
  type Tested,
  type Wording,
} from "../../../statistics/statistic";
import { SUMMARIES } from "../../../statistics/summaries";
import { OF_ONE_SAMPLE } from "./sample-statistics";
import { SAMPLE_TESTS } from "./sample-tests";

const meanOverSd = ofMoments("mean over SD", ({ means, within, df }) => standardise(means[0], Math.sqrt(within / df)));

const ratioOfMeans = defineMeasure("ratioOfMeans", ({ columns }: { columns: Float64Array[] }): Measure => {
  const fromSums: Sums["fromSums"] = ({ sums, first }, out, at) => void (out[at] = sums[first + 1] / sums[first]);
  return ofSums(1, { kind: "sums", columns, fromSums });
});

/** The same test, shown on a scale that rises with its own. Its robust form is left as it is. */
function shownAs(plan: Plan<Tested>, words: Wording, rescale: (shown: number) => number): Plan<Tested> {
  const measure = (drawing: Drawing): Tested => {
    const tested = plan.measure(drawing);
    const [{ display = Number, observed, statistic = display(observed) }] = tested.testStatistics;
    return {
      ...tested,
      testStatistics: [
        {
          ...tested.testStatistics[0],
          ...words,
          statistic: rescale(statistic),
          display: (value) => rescale(display(value)),
        },
      ],
    };
  };
  return { ...plan, measure };
}

function membersOf({ firsts, values }: SingleSample): [firsts: Float64Array, seconds: Float64Array] {
  const members: [Float64Array, Float64Array] = [firsts!, values.map((gap, i) => firsts![i] + gap)];
  if (members.some((member) => !(mean(member) > 0)))
    throw new UsageError(
      "A ratio of means needs both means to be above 0. Leave --stat out, to compare them by their difference.",
    );
  return members;
}

/** Each second member less the first times the null ratio. Their mean is 0 just when that is the ratio of the means. */
function lessRatio(sample: SingleSample): SingleSample {
  const { values, noise, expected } = sample;
  const [firsts] = membersOf(sample);
  if (!(expected > 0)) throw new UsageError(`--null for a ratio must be above 0, not ${expected}. No effect is 1.`);
  const rounding = Number.EPSILON * Math.abs(expected - 1) * largestSize(firsts);
  return {
    ...sample,
    values: values.map((gap, i) => gap - (expected - 1) * firsts[i]),
    noise: noise + rounding,
    expected: 0,
  };
}

/** Fieller's interval: the ratios that the paired t test does not reject. It has ends only if the first mean is clearly above 0. */
function fieller(sample: SingleSample, level: number): Range | undefined {
  const [x, y] = membersOf(sample);
  const n = sample.values.length;
  const scale = twoSidedT(level, n - 1) ** 2 / (n * (n - 1));
  const [a, b, c] = [
    [x, x],
    [x, y],
    [y, y],
  ].map(([u, v]) => mean(u) * mean(v) - scale * dot(deviations(u), deviations(v)));
  const reach = Math.sqrt(b * b - a * c);
  return a > 0 && reach > 0 ? { low: Math.max(0, (b - reach) / a), high: (b + reach) / a } : undefined;
}

function pairedT(sample: SingleSample, question: Question): FormulaResult | undefined {
  const found = tFormula(sample, OF_ONE_SAMPLE.ofSummary(SUMMARIES.mean), undefined, question);
  return found && { statistic: found.statistic, df: found.df, p: found.p };
}

function estimateOf(measure: Measure, label: string, range: Bounds, { scheme }: Drawing): Estimated {
  const [estimate] = observe({ scheme, measure });
  return {
    measure,
    label,
    estimands: [{ estimate, range, tolerance: 1e-12 * (1 + Math.abs(estimate)), robust: "smooth" }],
  };
}

export const PAIR_STATISTICS = records<SampleStatistic>()({
  "cohens-d": {
    ofPairs: { kind: "index", measure: "paired Cohen's d" },
    ofCentre: false,
    byOrder: false,
    test(sample, alternative) {
      if (sample.expected !== 0)
        throw new UsageError(
          "--null and --equivalence work by moving the differences, which cannot set Cohen's d. Leave --stat out, and give the value in the data's units.",
        );
      const words = { name: "cohens-d", measure: "a Cohen's d", axis: "Cohen's d" };
      return shownAs(SAMPLE_TESTS.t.test(sample, alternative), words, (t) => t / Math.sqrt(sample.values.length));
    },
    estimate: ({ values }, drawing) =>
      estimateOf(meanOverSd({ columns: [values] }), "Cohen's d of the differences", ANY, drawing),
    formula(sample, question) {
      const found = pairedT(sample, question);
      return found && { name: "paired t", ...found };
    },
  },
  ratio: {
    ofCentre: false,
    byOrder: false,
    scale: "ratio",
    ofPairs: { kind: "effect", measure: "mean" },
    test(sample, alternative) {
      const { expected } = sample;
      const [firsts, seconds] = membersOf(sample);
      // Flipping a difference swaps the pair's members, which leaves their total alone.
      const total = mean(seconds) + expected * mean(firsts);
      const plan = OF_ONE_SAMPLE.ofSummary(SUMMARIES.mean).test(lessRatio(sample), alternative);
      return shownAs(
        plan,
        { name: "ratio", measure: "a ratio of means", axis: "ratio of means" },
        (gap) => (expected * Math.max(0, total + gap)) / Math.max(0, total - gap),
      );
    },
    estimate: (sample, drawing) =>
      estimateOf(ratioOfMeans({ columns: membersOf(sample) }), "ratio of means", POSITIVE, drawing),
    formula(sample, question) {
      const found = pairedT(lessRatio(sample), question);
      const ends = fieller(sample, question.level);
      return found && { name: `paired t${ends ? ", with Fieller's interval" : ""}`, ...found, ...ends };
    },
  },
});
