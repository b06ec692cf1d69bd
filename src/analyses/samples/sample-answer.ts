/** The analysis of one sample, be it of values or of the differences within pairs. */
import { designOf } from "../../design/design";
import { gather, isPlain } from "../../engine/layout";
import type { Cases } from "../../frame/cases";
import { type Change, type Meaning, noEffect, responseOf } from "../../frame/meaning";
import { labelOf, type Scaled } from "../../frame/variables";
import { answer, type Answer, checkNullIsClear, testOf } from "../../inference/answer";
import { checkLogScale } from "../../inference/checks/logarithms";
import { type Context, questionOf } from "../../inference/context";
import type { Findings } from "../../inference/result";
import type { Measured } from "../../math/decimals";
import { mean } from "../../math/moments";
import type { ValuesOf } from "../../options/option";
import { adjustOnRequest, equivalence, MEASUREMENT_OPTIONS, NO_TEST, nullValue, seed } from "../../options/shared";
import {
  type SampleStatistic,
  type SampleTest,
  type SingleSample,
  testedMeasure,
  tFormula,
} from "../../statistics/sample";
import { oneOrMore, STAT_HELP, statisticOption, TEST_HELP } from "../../statistics/statistic-options";
import { isLocation, SUMMARIES } from "../../statistics/summaries";
import { drawStrip } from "../groups/group-pictures";
import { orByRuns } from "../multiplicity/runs-answer";
import { checkSummary, warnOfConstancy, warnOfSerialOrder, warnOfSkew } from "./sample-checks";
import { OF_ONE_SAMPLE } from "./statistics/sample-statistics";
import { SAMPLE_TESTS } from "./statistics/sample-tests";

export const SINGLE_OPTIONS = {
  stat: oneOrMore(statisticOption(OF_ONE_SAMPLE, {}, STAT_HELP)),
  test: statisticOption(OF_ONE_SAMPLE, { ...SAMPLE_TESTS, ...NO_TEST }, TEST_HELP),
  null: nullValue,
  equivalence,
  ...MEASUREMENT_OPTIONS,
  adjust: orByRuns(adjustOnRequest),
  seed,
};

/** One value for each of the cases. */
export interface Single extends Measured {
  term: string;
  response: Scaled;
  /** For differences within pairs: from the first member to the second. */
  change?: Change;
  /** The value under the null. With none, there is no test. */
  expected?: number;
}

function meaningOf(stat: SampleStatistic, { term, response, change }: Single): Meaning {
  const { summary, ofPairs, scale = "difference" } = stat;
  const measure = summary?.label ?? stat.name;
  const isMiddle = summary !== undefined && isLocation(summary);
  if (!change) return { kind: "value", measure, ...responseOf(response, isMiddle) };
  if (isMiddle) return { kind: "paired", measure, ...change, ...responseOf(response) };
  if (ofPairs) return { ...ofPairs, ...change, ...responseOf(response, false), scale };
  return { kind: "value", measure, scale, response: response.transform ? `${term} in ${labelOf(response)}` : term };
}

function checkSample(
  context: Context,
  { rows: [row], resolved }: Answer,
  sample: SingleSample,
  stat: SampleStatistic,
  test: SampleTest,
): void {
  const samples = [{ label: row.term, values: sample.values }];
  if (isPlain(sample.layout)) warnOfSerialOrder(context, samples[0]);
  if (!row.interval) warnOfConstancy(context, samples);
  if (resolved?.supposes === "symmetry" && !test.anyShape && !(context.options.robust && row.robust?.allowsFor)) {
    warnOfSkew(
      context,
      samples,
      "So sign flips, which suppose symmetry about the null value, may give too small a p. The sign test, of the median, does not.",
    );
  }
  if (stat.summary) checkSummary(context, stat.summary, test, samples);
}

export function answerSingle(
  context: Context<ValuesOf<typeof SINGLE_OPTIONS>>,
  cases: Cases,
  single: Single,
): Findings<{ n: number; blockLength?: number }> {
  const { stat = OF_ONE_SAMPLE.ofSummary(SUMMARIES.mean) } = context.options;
  const { term, noise, expected } = single;
  const test = testOf<SampleTest>(context.options.test, stat);
  const question = questionOf(context);
  const paired = single.change !== undefined;
  const design = designOf(context, cases, { series: [single] });
  const values = gather(single.values, design.order);
  // Differences that vary only by the rounding of what they were taken from are constant.
  if (noise > 0 && values.every((value) => Math.abs(value - values[0]) <= 2 * noise)) values.fill(mean(values));
  const firsts = paired ? gather(cases.variables[0].values, design.order) : undefined;
  // With no --null, the estimate and the test each have their own value for no effect.
  const sampleFor = ({ scale = "difference" }: SampleTest): SingleSample => ({
    values,
    noise,
    paired,
    firsts,
    layout: design.layout,
    expected: context.options.null ?? noEffect(scale),
  });
  const sample = sampleFor(stat);
  const meaning = { ...meaningOf(stat, single), tested: testedMeasure(stat, test) };
  checkNullIsClear(context, stat, test);
  checkLogScale(context, meaning, paired ? undefined : values);

  const isTested = expected !== undefined && context.options.test !== "none";
  const found = answer(context, design, {
    rows: [{ term, meaning: { ...meaning, null: expected === undefined ? undefined : sample.expected } }],
    test: isTested ? test.test(sampleFor(test), question.alternative) : undefined,
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: paired ? "the pairs" : "the values" },
      measure: (drawing) => stat.estimate(sample, drawing),
    },
    formula: () => (stat.formula ? stat.formula(sample, question) : tFormula(sample, stat, test, question)),
    scene: () => ({
      kind: "values",
      axis: paired ? term : labelOf(single.response) || term,
      labels: [paired ? "differences" : "values"],
      values,
      about: test.scale === "ratio" ? 0 : expected,
      summary: stat.summary,
    }),
  });
  checkSample(context, found, sample, stat, test);
  drawStrip(
    context,
    paired ? `difference${single.response.log ? " of logs" : ""}` : labelOf(single.response),
    [{ label: term, values }],
    {
      summary: stat.summary,
    },
  );
  return {
    rows: found.rows,
    estimand: found.estimand,
    details: { n: cases.size, ...(design.blocks && { blockLength: design.blocks.length }) },
  };
}
