import { designOf } from "../design/design";
import { readOutcomes } from "../frame/outcomes";
import { defineAnalysis } from "../inference/analysis";
import { answer } from "../inference/answer";
import { checkLogistic } from "../inference/checks/likelihoods";
import { noteReferences } from "../inference/checks/models";
import { questionOf, withoutBootstrapIf } from "../inference/context";
import { forColumn } from "../inference/phrases";
import { drawChances } from "../inference/pictures/designs";
import { sum } from "../math/moments";
import {
  adjustCoefficients,
  by,
  DEPENDENCE_OPTIONS,
  event,
  INTERVAL_OPTIONS,
  levelReference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../options/shared";
import { estimateOdds, fitLogistic, likelihoodRatio, profilesOf, testLogistic } from "../statistics/models/logistic";

export const logistic = defineAnalysis({
  name: "logistic",
  summary: "How do the odds of an outcome change with each predictor, the others held fixed?",
  data: {
    need: "required",
    forms:
      "It takes a formula such as outcome ~ a + b, where the outcome is two labels or 0 and 1; or events / trials ~ dose.",
  },
  example: "%%resample logistic dead / insects ~ dose\ndose,dead,insects\n1,2,20\n2,6,20\n3,9,20\n4,15,20\n5,18,20",
  options: {
    event: { ...event, default: "yes, true, 1 or positive; otherwise the first" },
    reference: levelReference,
    test: testChoice({ score: "score" }, "score"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    adjust: adjustCoefficients,
    seed,
  },
  run(given) {
    const { alternative, level } = questionOf(given);
    const { cases, name, event, events, terms } = readOutcomes(given);
    const design = designOf(given, cases, { predictors: cases.factors });
    const model = fitLogistic(terms, events, design.order);
    const context = withoutBootstrapIf(given, model.separated.length > 0);
    const [profile, coefficients] = [profilesOf(model, level), model.odds.length];

    const { rows, focus, estimand } = answer(context, design, {
      terms: model.terms,
      test: { hypothesis: { kind: "no effect on the odds" }, measure: (drawing) => testLogistic(model, drawing) },
      estimate: {
        hypothesis: { kind: "cases as observed", drawn: "the rows" },
        measure: () => estimateOdds(model, design.clusters ? undefined : profile),
      },
      expected: (row) => (row > 0 ? 1 : undefined),
      formula: (row) =>
        row === 0
          ? undefined
          : {
              name: `likelihood ratio${row < coefficients ? ", with profile interval" : ""}`,
              ...likelihoodRatio(model, row, alternative),
              ...profile(row),
            },
      focus: 1,
      overall: (row) => row >= coefficients,
    });

    const odds = event === name ? `"${name}"` : `"${event}" in "${name}"`;
    context.note(
      `Each odds ratio is what one more unit multiplies the odds of ${odds} by. The estimate for (intercept) is those odds where every predictor is 0.`,
    );
    noteReferences(context, cases.factors, model.terms);
    checkLogistic(context, model);
    drawChances(context, model, event);
    const phrase = { before: `The odds of ${odds} are`, after: `times as high ${forColumn(model.terms[focus])}` };
    return {
      rows,
      focus,
      estimand,
      phrase,
      details: {
        n: cases.size,
        event,
        events: sum(events),
        deviance: -2 * model.top.logLikelihood,
        separated: model.separated,
      },
    };
  },
});
