import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import { findName } from "../data/names";
import { designOf } from "../design/design";
import { readPredictors } from "../frame/predictors";
import type { Variable } from "../frame/variables";
import { defineAnalysis } from "../inference/analysis";
import { answer } from "../inference/answer";
import { checkResiduals, checkStrataInModel, noteReferences, noteTwoValues } from "../inference/checks/models";
import { questionOf } from "../inference/context";
import { regressionPhrase, scaleName } from "../inference/phrases";
import { againstFit, drawFit } from "../inference/pictures/scatter";
import { pairsScene } from "../inference/show/scenes";
import { cellOnly, names } from "../options/option";
import {
  adjustCoefficients,
  levelReference,
  MEASUREMENT_OPTIONS,
  nullValue,
  seed,
  testChoice,
  transform,
} from "../options/shared";
import { columnsOf, modelColumns, termName } from "../statistics/models/columns";
import { fitRegression } from "../statistics/models/least-squares";
import { regressionRows, summariseRegression, testRegression } from "../statistics/models/regression";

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
    const question = questionOf(context);
    const { cases, response, terms, throughOrigin } = readPredictors(context, { throughOrigin: true });
    const design = designOf(context, cases, { predictors: cases.factors, series: [response as Variable] });
    const columns = modelColumns(terms, cases.size, "treatment", throughOrigin);
    if (columns.length > 1 && slope !== 0)
      throw new UsageError(
        "--null sets the slope of a single predictor, and this model has several. See whether each interval holds the value.",
      );
    const dropped = drop.map((name) => findName(terms.map(termName), name, "term"));
    const fit = fitRegression(columns, (response as Variable).values, design.order, !throughOrigin);
    const model = regressionRows(
      fit,
      columnsOf(columns, (term) => dropped.includes(term)),
    );
    const label = dropped.length > 0 ? "partial R²" : columns.length > 1 ? "R²" : "slope";
    const { estimated, formulas } = summariseRegression(model, label, slope, question);

    const { rows, focus, resolved } = answer(context, design, {
      terms: model.terms,
      test: {
        hypothesis: { kind: throughOrigin ? "no slope, through the origin" : "no slope" },
        measure: (drawing) => testRegression(model, design.layout, drawing, slope),
      },
      estimate: { hypothesis: { kind: "cases as observed", drawn: "the rows" }, measure: () => estimated },
      expected: (row) => (row >= model.first && row < model.first + columns.length ? slope : undefined),
      formula: (row) => formulas[row],
      overall: (row) => row >= model.first + columns.length,
      scene: () => pairsScene(againstFit(fit, response as Variable), response as Variable, design),
      focus: dropped.length > 0 || columns.length > 1 ? model.terms.length - 1 : model.first,
    });

    const ofDropped = `, and for (dropped) the share of what the other terms leave that is accounted for by ${quoted(dropped.map((term) => termName(terms[term])))}`;
    context.note(
      `The estimate for (model) is R², the share of variation that it accounts for${dropped.length > 0 ? ofDropped : ""}.`,
    );
    if (throughOrigin)
      context.note("With no intercept, that variation is about 0 and not about the mean, so R² runs high.");
    noteReferences(context, cases.factors, model.terms);
    noteTwoValues(context, response as Variable);
    if (resolved && question.alternative !== "two-sided")
      context.note("--alternative applies to the coefficients. F tests have no direction.");
    if (resolved) checkStrataInModel(context, cases);
    checkResiduals(context, fit);
    drawFit(context, fit, response as Variable, question.level);
    const { residualSquares, residualDf } = fit.model;
    const rSquared = estimated.estimands[model.first + columns.length].estimate;
    return {
      rows,
      focus,
      phrase: regressionPhrase(
        scaleName(context, response.name),
        columns.map(({ name }) => name),
        dropped.map((term) => termName(terms[term])),
      ),
      details: { n: cases.size, rSquared, residualSd: Math.sqrt(residualSquares / residualDf), residualDf },
    };
  },
});
