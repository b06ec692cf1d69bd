import { UsageError } from "../../common/errors";
import { designOf } from "../../design/design";
import { readOutcomes } from "../../frame/models/outcomes";
import { defineAnalysis } from "../../inference/analysis";
import { testOf } from "../../inference/answer";
import { answerModel } from "../../inference/model-answer";
import { sum } from "../../math/moments";
import { fitModel } from "../../models/coefficients";
import { binomialFamily } from "../../models/families/binomial";
import { modelFrame } from "../../models/model-frame";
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
} from "../../options/shared";
import { drawChances } from "./chance-picture";
import { checkLogistic } from "./likelihood-checks";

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
    test: testChoice({ score: "score", "likelihood-ratio": "likelihood-ratio" } as const, "score"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    adjust: adjustCoefficients,
    seed,
  },
  run(context) {
    const test = testOf(context.options.test, "score");
    if (test !== "score" && context.options.cluster !== undefined)
      throw new UsageError(
        "--test likelihood-ratio shuffles single rows, and clusters are tested by the signs of their scores. Leave --test out.",
      );
    const { cases, name, event, events, terms } = readOutcomes(context);
    const design = designOf(context, cases, { predictors: cases.factors });
    const model = fitModel(
      modelFrame({ terms, y: events, outcome: { response: name, event } }, design),
      binomialFamily,
    );
    const { fit, frame } = model;
    const { rows, focus, leads, estimand } = answerModel(context, model, { test: fit.test(model.rows, test) });
    checkLogistic(context, model, rows);
    drawChances(context, fit, event);

    const separated = fit.endless.map((column) => frame.columns[column].name);
    const details = { n: cases.size, event, events: sum(events), deviance: -2 * fit.top.logLikelihood, separated };
    return { rows, focus, leads, estimand, details };
  },
});
