/** The analysis of one sample, be it of values or of the differences within pairs. */
import { designOf } from "../design/design";
import { gather, isPlain } from "../engine/layout";
import type { Cases } from "../frame/cases";
import type { Measured } from "../math/decimals";
import { mean } from "../math/moments";
import type { ValuesOf } from "../options/option";
import { adjustOnRequest, equivalence, MEASUREMENT_OPTIONS, NO_TEST, nullValue, seed } from "../options/shared";
import { STAT_HELP, statisticOption, TEST_HELP } from "../statistics/options";
import { type SampleTest, type SingleSample, tFormula } from "../statistics/sample/sample";
import { OF_ONE_SAMPLE } from "../statistics/sample/summaries";
import { SAMPLE_TESTS } from "../statistics/sample/tests";
import { SUMMARIES } from "../statistics/summaries";
import { answer, checkNullIsClear, testOf } from "./answer";
import { checkSummary, noteDisagreement, warnOfConstancy, warnOfSerialOrder, warnOfSkew } from "./checks/samples";
import { type Context, questionOf } from "./context";
import { higherThan, scaleName } from "./phrases";
import { drawStrip } from "./pictures/groups";
import type { Findings } from "./result";

export const SINGLE_OPTIONS = {
  stat: statisticOption(OF_ONE_SAMPLE, {}, STAT_HELP),
  test: statisticOption(OF_ONE_SAMPLE, { ...SAMPLE_TESTS, ...NO_TEST }, TEST_HELP),
  null: nullValue,
  equivalence,
  ...MEASUREMENT_OPTIONS,
  adjust: adjustOnRequest,
  seed,
};

/** One value for each of the cases. */
export interface Single extends Measured {
  term: string;
  /** For differences within pairs: the first column's name and the second's. */
  pair?: [string, string];
  /** The value under the null. With none, there is no test. */
  expected?: number;
}

export function answerSingle(
  context: Context<ValuesOf<typeof SINGLE_OPTIONS>>,
  cases: Cases,
  single: Single,
): Findings<{ n: number; blockLength?: number }> {
  const { stat = OF_ONE_SAMPLE.ofSummary(SUMMARIES.mean) } = context.options;
  const [{ term, pair, noise, expected }, test, question] = [
    single,
    testOf<SampleTest>(context.options.test, stat),
    questionOf(context),
  ];
  const [paired, axis] = [pair !== undefined, pair ? term : scaleName(context, cases.variables[0].name || term)];
  const design = designOf(context, cases, { series: [single] });
  const values = gather(single.values, design.order);
  // Differences that vary only by the rounding of what they were taken from are constant.
  if (noise > 0 && values.every((value) => Math.abs(value - values[0]) <= 2 * noise)) values.fill(mean(values));
  const firsts = paired ? gather(cases.variables[0].values, design.order) : undefined;
  // With no --null, the estimate and the test each have their own value for no effect.
  const sampleFor = ({ null: none }: SampleTest): SingleSample => ({
    values,
    noise,
    paired,
    firsts,
    layout: design.layout,
    expected: context.options.null ?? none ?? 0,
  });
  const sample = sampleFor(stat);
  checkNullIsClear(context, stat, test);
  const { rows, estimand, resolved } = answer(context, design, {
    terms: [term],
    test:
      expected === undefined || context.options.test === "none"
        ? undefined
        : test.test(sampleFor(test), question.alternative),
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: paired ? "the pairs" : "the values" },
      measure: (drawing) => stat.estimate(sample, drawing),
    },
    expected: () => (expected === undefined ? undefined : sample.expected),
    formula: () => (stat.formula ? stat.formula(sample, question) : tFormula(sample, stat, test, question)),
    scene: () => ({
      kind: "values",
      axis,
      labels: [paired ? "differences" : "values"],
      values,
      about: test.null === 1 ? 0 : expected,
      summary: stat.summary,
    }),
  });

  const samples = [{ label: term, values }];
  if (isPlain(design.layout)) warnOfSerialOrder(context, samples[0]);
  noteDisagreement(context, rows[0], sample.expected);
  if (!rows[0].interval) warnOfConstancy(context, samples);
  if (resolved?.supposes === "symmetry" && !test.anyShape && !(context.options.robust && rows[0].robust?.allowsFor)) {
    warnOfSkew(
      context,
      samples,
      "So sign flips, which suppose symmetry about the null value, may give too small a p. The sign test, of the median, does not.",
    );
  }
  if (stat.summary) checkSummary(context, stat.summary, test, samples);
  drawStrip(context, paired ? "difference" : scaleName(context, cases.variables[0].name), samples, stat.summary);
  const phrase =
    pair && stat.null === 1
      ? { before: `${pair[1]} is`, after: `times ${pair[0]} in mean` }
      : pair && stat.summary?.kind === "centre"
        ? higherThan(pair[1], pair[0], stat.summary.label, scaleName(context, ""))
        : { before: `The ${estimand} ${pair ? "for" : "of"} ${axis} is` };
  return {
    rows,
    estimand,
    phrase,
    details: { n: cases.size, ...(design.blocks && { blockLength: design.blocks.length }) },
  };
}
