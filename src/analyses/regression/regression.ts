import { UsageError } from "../../common/errors";
import { designOf } from "../../design/design";
import { responseOf } from "../../frame/meaning";
import { readPredictors } from "../../frame/models/predictors";
import type { Variable } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { checkLogScale } from "../../inference/checks/logarithms";
import { questionOf } from "../../inference/context";
import { answerModel } from "../../inference/model-answer";
import { fitModel, wholeModel } from "../../models/coefficients";
import { gaussian } from "../../models/families/gaussian";
import { modelFrame } from "../../models/model-frame";
import { termName } from "../../models/model-matrix";
import { cellOnly, names } from "../../options/option";
import {
  adjustCoefficients,
  levelReference,
  MEASUREMENT_OPTIONS,
  nullValue,
  seed,
  testChoice,
  transform,
} from "../../options/shared";
import { findName } from "../../table/names";
import { checkResiduals, checkStrataInModel, noteTwoValues } from "./line-checks";
import { drawFit, fittedPairs } from "./scatter-pictures";

export const regression = defineAnalysis({
  name: "regression",
  summary: "How does a response change with each predictor, the others held fixed?",
  data: {
    need: "required",
    forms:
      "It takes two lists, x and then y, or a formula such as y ~ a + b. Labels may be predictors; factor(a) makes labels of numbers.",
  },
  example:
    "%%resample regression\nsat: 1350 1510 1420 1210 1250 1300 1580 1310 1290 1320 1490 1200 1360\ngpa: 3.6 3.8 3.7 3.3 3.9 3.4 3.8 3.7 3.5 3.4 3.8 3 3.1",
  options: {
    drop: names("A,B", {
      summary: "Tests these terms together: the full model against the one without them.",
      completes: "columns",
    }),
    test: testChoice({ t: "t" }, "t"),
    null: { ...nullValue, summary: "The slope under the null hypothesis, where there is one predictor." },
    reference: cellOnly(levelReference),
    ...MEASUREMENT_OPTIONS,
    transform: { ...transform, summary: `${transform.summary} It applies to the response.` },
    adjust: cellOnly(adjustCoefficients),
    seed,
  },
  run(context) {
    const { drop = [], null: slope = 0 } = context.options;
    const { cases, terms, throughOrigin, ...read } = readPredictors(context, { throughOrigin: true });
    const response = read.response as Variable;
    const design = designOf(context, cases, { predictors: cases.factors, series: [response] });
    const frame = modelFrame({ terms, y: response.values, outcome: responseOf(response), throughOrigin }, design);
    if (frame.columns.length > 1 && slope !== 0)
      throw new UsageError(
        "--null sets the slope of a single predictor, and this model has several. See whether each interval holds the value.",
      );
    const dropped = { term: "(dropped)", terms: drop.map((name) => findName(terms.map(termName), name, "term")) };
    const model = fitModel(frame, gaussian(slope), [wholeModel(frame), ...(drop.length > 0 ? [dropped] : [])]);
    const slopes = model.rows.filter(({ role }) => role === "coefficient");
    for (const { meaning } of slopes) meaning.null = slope;
    if (slope !== 0) checkLogScale(context, slopes[0].meaning);
    const { regression: fit } = model.fit;

    const { rows, focus, leads, resolved } = answerModel(context, model, {
      leads: drop.length > 0 ? [model.rows.length - 1] : undefined,
      scene: () => ({ kind: "pairs", ...fittedPairs(fit, frame.y, response) }),
    });
    if (throughOrigin)
      context.note("With no intercept, R² is of the variation about 0 and not about the mean, so it runs high.");
    noteTwoValues(context, response);
    if (resolved) checkStrataInModel(context, cases);
    checkResiduals(context, fit);
    drawFit(context, fit, fittedPairs(fit, frame.y, response), questionOf(context).level);

    const { residualSquares, residualDf } = fit.model;
    const rSquared = rows[model.rows.findIndex(({ role }) => role === "joint")].estimate!;
    return {
      rows,
      focus,
      leads,
      details: { n: cases.size, rSquared, residualSd: Math.sqrt(residualSquares / residualDf), residualDf },
    };
  },
});
