/** Several responses in order, each tested by flipping the same signs: one group's values, or the differences within pairs. */
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import type { Cases } from "../../frame/cases";
import { type Change, responseOf } from "../../frame/meaning";
import type { Scaled } from "../../frame/variables";
import { answer } from "../../inference/answer";
import { type Context, questionOf } from "../../inference/context";
import type { Findings } from "../../inference/result";
import type { Measured } from "../../math/decimals";
import { joinEstimates, joinTests } from "../../statistics/joined";
import { gapsOf, tFormula } from "../../statistics/sample";
import type { Drawing } from "../../statistics/statistic";
import { SUMMARIES } from "../../statistics/summaries";
import { answerRuns, beforeRuns, type RunDetails } from "../multiplicity/runs-answer";
import { OF_ONE_SAMPLE } from "./statistics/sample-statistics";

/** `change` is set for differences within pairs. */
export function answerOrdered(
  context: Context,
  cases: Cases,
  responses: readonly (Measured & { scaled: Scaled })[],
  change?: Change,
): Findings<{ n: number; runs: RunDetails[] }> {
  const each = beforeRuns(context, responses.length);
  const design = designOf(context, cases, { series: responses });
  const { layout, order } = design;
  const question = questionOf(context);
  const { null: expected = 0 } = context.options;
  const stat = OF_ONE_SAMPLE.ofSummary(SUMMARIES.mean);
  const paired = change !== undefined;
  const samples = responses.map(({ values, noise }) => ({
    values: gather(values, order),
    noise,
    layout,
    expected,
    paired,
  }));
  const hypothesis = { kind: "cases as observed", drawn: paired ? "the pairs" : "the values" } as const;
  const flips = joinTests(
    samples.map((sample) => stat.test(sample, question.alternative)),
    false,
  );
  const { rows, estimand } = answer(each, design, {
    rows: responses.map(({ scaled }) => ({
      term: scaled.name,
      meaning: { kind: paired ? "paired" : "value", measure: "mean", ...change, ...responseOf(scaled), null: expected },
    })),
    // The runs are what is tested, and they have no other form than by sign flips.
    test: { ...flips, measure: (drawing) => ({ ...flips.measure(drawing), robust: () => "itself", fragile: true }) },
    estimate: joinEstimates(
      samples.map((sample) => ({ hypothesis, measure: (drawing: Drawing) => stat.estimate(sample, drawing) })),
    ),
    formula: (row) => tFormula(samples[row], stat, stat, question),
  });
  const found = answerRuns(context, {
    design,
    rows,
    columns: samples.map(({ values }) => values),
    underNull: samples.map((sample) => gapsOf(sample).values),
    labels: [change ? `mean of ${change.level} - ${change.reference}` : "mean"],
  });
  return { ...found, estimand, details: { n: cases.size, ...found.details } };
}
