import { designOf } from "../../design/design";
import { readExposed } from "../../frame/models/exposures";
import { defineAnalysis } from "../../inference/analysis";
import { questionOf, withoutTest } from "../../inference/context";
import { answerModel, drawRatios, strataAsTerms } from "../../inference/model-answer";
import { sum } from "../../math/moments";
import { fitModel } from "../../models/coefficients";
import type { GeneralisedFit } from "../../models/families/generalised";
import { poissonFamily } from "../../models/families/log-linear";
import { modelFrame } from "../../models/model-frame";
import { text } from "../../options/option";
import {
  adjustCoefficients,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  levelReference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../../options/shared";
import type { ByFormula } from "../../statistics/statistic";
import { drawRates } from "./fitted-pictures";
import { checkRates, dispersionOf } from "./rate-checks";

/** The profile interval of the intercept, which comes before the first column. */
function rateFormula(fit: GeneralisedFit, level: number): ByFormula {
  return { name: "profile interval", ...fit.profile(-1, level) };
}

export const poisson = defineAnalysis({
  name: "poisson",
  summary: "How does the rate of some event change with each predictor, the others held fixed?",
  data: {
    need: "required",
    forms: "It takes a formula such as count ~ a + b. --exposure says how much time or space each count covers.",
  },
  example:
    "%%resample poisson falls ~ ward --exposure nights\nfalls: 3 7 2 9 4 6 11 5 1 4 0 3 2 5 1 2\nnights: 210 340 180 400 260 220 390 300 240 380 150 310 290 420 200 330\nward: A A A A A A A A B B B B B B B B",
  options: {
    exposure: text("COL", {
      summary: "The column of how much time, or how large a population, each count covers.",
      default: "that in offset(log(x)), or the same for every row",
      completes: "column",
    }),
    reference: levelReference,
    test: testChoice({ score: "score" } as const, "score"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    interval: { ...INTERVAL_OPTIONS.interval, default: "none of these, but the jackknife's" },
    strata: strataAsTerms,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    adjust: adjustCoefficients,
    seed,
  },
  run(context) {
    context.forbid(["errorbars"], "the bars about a fitted rate are always its interval. Leave it out");
    const { cases, counts, terms, exposure } = readExposed(context);
    const design = designOf(context, cases, { predictors: cases.factors });
    const request = { terms, y: counts.values, offset: exposure?.logs, outcome: { response: counts.name } };
    const model = fitModel(modelFrame(request, design), poissonFamily);
    const { fit, frame } = model;
    if (exposure) model.rows[0].meaning.response = `${counts.name} per unit of ${exposure.name}`;
    const isOneRate = terms.length === 0;
    if (isOneRate) withoutTest(context, "one rate has no other to be compared with");
    const isSaturated = cases.size === fit.columns.length;
    if (isSaturated)
      context.warn(
        "small-sample",
        "With one row for each coefficient there is nothing to resample, so only the formula's answer is given. It supposes Poisson counts, of independent events, which these data cannot check. If the rows are totals, give those that they were added up from.",
      );
    const { rows, focus, leads, estimand } = answerModel(
      { ...context, formulaOnly: isSaturated },
      model,
      isOneRate ? { test: undefined, leads: [0], formula: () => rateFormula(fit, questionOf(context).level) } : {},
    );
    const dispersion = dispersionOf(fit);
    checkRates(context, model, rows, dispersion);
    if (!isOneRate) drawRates(context, fit, dispersion?.ratio ?? 1, exposure?.name);
    drawRatios(context, model, rows);

    const separated = fit.endless.map((column) => frame.columns[column].name);
    const details = { n: cases.size, events: sum(counts.values), dispersion: dispersion?.ratio, separated };
    return { rows, focus, leads, estimand: isOneRate ? "rate" : estimand, details };
  },
});
