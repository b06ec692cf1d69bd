import { UsageError } from "../../common/errors";
import { designOf } from "../../design/design";
import { readOutcomes } from "../../frame/models/outcomes";
import { defineAnalysis } from "../../inference/analysis";
import { testOf } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import { answerModel, drawRatios } from "../../inference/model-answer";
import { sum } from "../../math/moments";
import { fitModel, leadingRows } from "../../models/coefficients";
import { binomialFamily } from "../../models/families/binomial";
import { conditionalFamily } from "../../models/families/conditional";
import { GeneralisedFit } from "../../models/families/generalised";
import { modelFrame } from "../../models/model-frame";
import { cellOnly, numbers, type Option, refuse } from "../../options/option";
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
import { checkDoses, doseFormula, effectiveDoses } from "./doses";
import { drawChances, drawSets } from "./fitted-pictures";
import { checkLogistic } from "./likelihood-checks";
import { checkSets } from "./matched-sets";

const percentages = numbers("P,P,…", {
  summary: "Adds the effective doses: those at which the event has these chances, in per cent.",
});
const ed: Option<number[], number | readonly number[]> = {
  ...percentages,
  parse(input, flag) {
    const values = [...new Set(percentages.parse(typeof input === "string" ? input.replaceAll("%", "") : input, flag))];
    // As for --level, 0.9 is 90%, unless the list or a sign shows it to be in per cent.
    const whole = values.every((value) => value < 1) && !String(input).includes("%") ? 1 : 100;
    return values.every((value) => value > 0 && value < 100)
      ? values.map((value) => value / whole)
      : refuse(flag, String(input), "percentages between 0 and 100, such as 50,90");
  },
};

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
    ed,
    test: testChoice({ score: "score", "likelihood-ratio": "likelihood-ratio" } as const, "score"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    strata: cellOnly({
      ...DEPENDENCE_OPTIONS.strata,
      summary: "The columns that name matched sets. The odds are then compared within each, by conditional likelihood.",
    }),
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
    const sets = cases.strata && checkSets(context, cases.strata, events);
    const design = designOf(context, cases, { predictors: cases.factors });
    const request = { terms, y: events, outcome: { response: name, event }, hasBaselines: sets !== undefined };
    const model = fitModel(modelFrame(request, design), sets ? conditionalFamily : binomialFamily);
    const { fit, frame } = model;
    const question = questionOf(context);

    const doses = context.options.ed && !sets ? effectiveDoses(fit, context.options.ed) : [];
    const first = fit.columns.length;
    model.rows.splice(first, 0, ...doses);
    const { rows, focus, leads, estimand } = answerModel(context, model, {
      test: fit.test(model.rows, test),
      estimate: fit.estimate(
        model.rows,
        doses.map(({ crossing }) => crossing),
      ),
      formula: (row) =>
        doses[row - first]
          ? doseFormula(fit, doses[row - first], question.level)
          : fit.formula(model.rows[row], question),
      leads: [...doses.map((_, k) => first + k), ...leadingRows(model)],
    });
    checkLogistic(context, model, rows);
    checkDoses(context, fit, doses, question.level);
    if (fit instanceof GeneralisedFit) drawChances(context, fit, event);
    else {
      drawSets(context, fit);
      drawRatios(context, model, rows);
    }

    const separated = fit.endless.map((column) => frame.columns[column].name);
    const details = { n: cases.size, event, events: sum(events), deviance: -2 * fit.top.logLikelihood, separated };
    return {
      rows,
      focus: doses.length > 0 ? first : focus,
      leads,
      estimand: doses.length > 0 ? "odds ratio, or dose" : estimand,
      details: { ...details, ...(sets && { informativeSets: sets }) },
    };
  },
});
