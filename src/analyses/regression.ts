import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import { findName } from "../data/names";
import { arrangeCases, ignoring } from "../design/design";
import { standardise } from "../engine/measures/measure";
import { sequence } from "../engine/random/generator";
import type { Variable } from "../frame/cases";
import { inFormula } from "../frame/formula";
import { readPredictors } from "../frame/predictors";
import { defineAnalysis } from "../inference/analysis";
import { type Estimand, estimateWithIntervals } from "../inference/intervals";
import type { Classical, Row } from "../inference/result";
import { questionOf, wantsTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { fTest, tTest } from "../math/classical";
import { subspace } from "../math/linear-model";
import { names } from "../options/option";
import { MEASUREMENT_OPTIONS, nullValue, seed, testChoice, transform } from "../options/shared";
import { columnsOf, modelColumns, termName } from "./models/columns";
import { fRatio, freedmanLane, residualScheme, type TermTest } from "./models/freedman-lane";
import { casesMeasure, coefficientLeverage, fitRegression, type Regression, roundingOf } from "./models/least-squares";
import { checkResiduals, drawFit } from "./models/regression-checks";

/** A t test for each column, then F for the whole model and for the dropped columns. */
function termTests({ model, columns }: Regression, dropped: readonly number[], centre: TermTest["centre"]): TermTest[] {
  const all = [...columns.keys()];
  const without = (tested: readonly number[]): TermTest["space"] =>
    subspace(
      model,
      all.filter((k) => !tested.includes(k)),
      tested,
    );
  return [
    ...columns.map(({ name }, k) => ({ term: name, space: without([k]), centre })),
    { term: "(model)", space: without(all) },
    ...(dropped.length > 0 ? [{ term: "(dropped)", space: without(dropped) }] : []),
  ];
}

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
    test: testChoice(["t"], "t"),
    null: { ...nullValue, summary: "The slope under the null hypothesis, where there is one predictor." },
    ...MEASUREMENT_OPTIONS,
    transform: { ...transform, summary: `${transform.summary} It applies to the response.` },

    seed,
  },
  run(context) {
    const { drop = [], null: slope = 0 } = context.options;
    const { cases, response, terms } = readPredictors(context, "regression");
    const y = response as Variable;
    const single = cases.factors.find(({ levels }) => levels.length < 2);
    if (single)
      throw new UsageError(
        `"${single.name}" is the same in every row, so it has no effect to estimate. Take it out of the formula.`,
      );
    const columns = modelColumns(terms, cases.size, "treatment");
    if (columns.length > 1 && slope !== 0)
      throw new UsageError(
        "--null sets the slope of a single predictor, and this model has several. See whether each interval holds the value.",
      );
    const droppedTerms = drop.map((name) => findName(terms.map(termName), name, "term"));
    const dropped = columnsOf(columns, (term) => droppedTerms.includes(term));
    const { layout, order } = arrangeCases(context, cases);
    const fit = fitRegression(columns, y.values, order);
    const nullFit =
      slope === 0
        ? fit
        : fitRegression(
            columns,
            y.values.map((value, row) => value - slope * (columns[0].values[row] - fit.meanX[0])),
            order,
          );
    const { model } = fit;

    const spaces = termTests(fit, dropped, layout.strata > 1 && !cases.cluster ? "unknown" : 0);
    const focus = dropped.length > 0 || columns.length > 1 ? spaces.length : 1;
    const tested = wantsTest(context);
    // With one predictor, the model's F test is of a zero slope only.
    const asked = slope === 0 ? spaces : termTests(nullFit, [], spaces[0].centre).slice(0, 1);
    const segments = {
      segmentEnds: sequence(cases.size).map((row) => row + 1),
      segmentStrata: new Int32Array(cases.size),
      basis: nullFit.model.qr.q,
    };
    const tests = tested
      ? testClaims(context, {
          ...freedmanLane(nullFit.model, asked, segments, residualScheme(context, layout), fit.noise),
          drawn: [focus - 1],
        })
      : [];

    const question = questionOf(context);
    const intercept = fit.predict(columns.map(() => 0));
    const linear = [
      { term: "(intercept)", ...intercept },
      ...columns.map(({ name }, k) => ({
        term: name,
        value: spaces[k].space.squares === 0 ? 0 : fit.coefficients[k],
        leverage: coefficientLeverage(fit, k),
      })),
    ];
    const shares = spaces.slice(columns.length);
    const estimands: Estimand[] = [
      ...linear.map(({ term, value, leverage }, k) => ({
        term,
        estimate: k === 0 ? value - fit.meanY : value,
        origin: k === 0 ? fit.meanY : 0,
        tolerance: roundingOf(fit, leverage),
      })),
      ...shares.map(({ term, space }) => ({
        term,
        estimate: standardise(space.squares, space.squares + model.residualSquares),
        tolerance: 1e-12,
        nonNegative: true,
      })),
    ];
    const formulas = [
      ...linear.map(({ value, leverage }, k) => ({
        name: "t",
        found: tTest(
          value,
          k === 0 ? value : value - slope,
          Math.sqrt((leverage * model.residualSquares) / model.residualDf),
          model.residualDf,
          question,
        ),
      })),
      ...shares.map(({ space }) => ({
        name: "F",
        found:
          tested && slope === 0 && model.residualSquares > 0
            ? fTest(fRatio(space, model), space.directions.length, model.residualDf)
            : undefined,
      })),
    ].map(
      ({ name, found }): Classical | undefined =>
        found && {
          name: name + ignoring(context),
          ...(tested ? found : { df: found.df, low: found.low, high: found.high }),
        },
    );

    const job = {
      scheme: { kind: "bootstrap", layout },
      measure: { kind: "leastSquares", ...casesMeasure(fit, dropped) },
    } as const;
    const axis = focus === 1 ? "slope" : dropped.length > 0 ? "partial R²" : "R²";
    const found = estimateWithIntervals(context, {
      job,
      estimands,
      axis,
      how: "the rows drawn with replacement",
      drawn: focus,
    });
    const rows = estimands.map(({ term }, k): Row => ({ term, ...found[k], ...tests[k - 1], classical: formulas[k] }));

    context.note(
      `The estimate for (model) is R², the share of variation that it accounts for${dropped.length > 0 ? `, and for (dropped) the share of what the other terms leave that is accounted for by ${quoted(droppedTerms.map((term) => termName(terms[term])))}` : ""}.`,
    );
    for (const { name, levels } of cases.factors)
      context.note(`Each level of ${name} is compared with "${levels[0]}".`);
    if (tested && question.alternative !== "two-sided")
      context.note("--alternative applies to the coefficients. F tests have no direction.");
    const { strata } = cases;
    if (strata && tested && !cases.factors.some(({ name }) => name === strata.name)) {
      context.warn(
        "confounded",
        `The tests shuffle within ${strata.name}, but the estimates do not allow for it, so the two may disagree. Add it to the formula as factor(${inFormula(strata.name)}).`,
      );
    }
    checkResiduals(context, fit);
    drawFit(context, fit, y, question.level);
    return {
      rows,
      focus,
      details: {
        n: cases.size,
        rSquared: estimands[linear.length].estimate,
        residualSd: Math.sqrt(model.residualSquares / model.residualDf),
        residualDf: model.residualDf,
      },
    };
  },
});
