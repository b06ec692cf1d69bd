/** A measurement whose mean is linear in the predictors, fitted by least squares. */
import { UsageError } from "../../common/errors";
import type { Layout } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { fTest, type Question, tTest } from "../../math/formulas/classical";
import { sizeEstimand, SIZES } from "../../statistics/effect-sizes";
import type { ByFormula, Drawing, Estimand, Estimated, Tested } from "../../statistics/statistic";
import { fRatio, freedmanLane } from "../linear/freedman-lane";
import { casesMeasure, coefficientLeverage, fitRegression, type Regression, roundingOf } from "../linear/least-squares";
import { addedBy, fitLinearModel, partsOfSquares } from "../linear/linear-model";
import { leastSquares } from "../linear/model-measures";
import { wildTerms } from "../robust/wild";
import type { Contents, Family, Fit } from "./family";

export interface LeastSquaresFit extends Fit {
  regression: Regression;
}

/** A t test for each coefficient, then F for the rest. With a `slope` other than 0, the test of that alone. */
function testCoefficients(
  fit: Regression,
  rows: readonly Contents[],
  layout: Layout,
  drawing: Drawing,
  slope: number,
): Tested {
  const { centred, intercept } = fit;
  const [strata] = drawing.nuisance;
  const size = fit.model.y.length;
  const y = fit.model.y.map((value, row) => value - slope * centred[0][row]);
  const model = strata || slope !== 0 ? fitLinearModel(centred, y, strata, intercept) : fit.model;
  if (model.residualDf < 1)
    throw new UsageError(
      "The strata and the predictors fit every value exactly, which leaves nothing to measure chance by. Use fewer of either.",
    );
  const all = rows.flatMap(({ role, columns }, row) =>
    role === "coefficient" || (role === "joint" && slope === 0)
      ? { row, space: addedBy(model, columns), signed: role === "coefficient" }
      : [],
  );
  const free = all.filter(({ space }) => space.directions.length > 0);
  const segments = {
    segmentEnds: sequence(size).map((row) => row + 1),
    segmentStrata: intercept ? (strata ?? new Int32Array(size)) : undefined,
    basis: model.qr.q,
  };
  const { measure, testStatistics } = freedmanLane(model, free, segments, drawing, fit.noise);
  const isPartial = free.some(({ space, row }) => space.directions.length < rows[row].columns.length);
  return {
    measure,
    testStatistics: testStatistics.map((testStatistic, k) => ({ ...testStatistic, rows: [free[k].row] })),
    fixed: all.filter((test) => !free.includes(test)).map(({ row }) => row),
    robust: () =>
      wildTerms(
        free.map(({ space, signed, row }) => ({ model, directions: space.directions, signed, rows: [row] })),
        layout,
        intercept,
      ),
    note: isPartial ? "A resampled F is of what its terms add to the strata." : undefined,
  };
}

/** The intercept or a coefficient, with its variance in units of the residual variance. */
function linearEstimate(fit: Regression, { role, columns: [k] }: Contents): { value: number; leverage: number } {
  if (role === "intercept") return fit.predict(fit.columns.map(() => 0));
  return {
    value: addedBy(fit.model, [k]).squares === 0 ? 0 : fit.coefficients[k],
    leverage: coefficientLeverage(fit, k),
  };
}

function estimateCoefficients(fit: Regression, rows: readonly Contents[]): Estimated {
  const { model, meanY } = fit;
  const estimands = rows.map((row): Estimand => {
    if (row.role === "joint")
      return {
        ...sizeEstimand(SIZES["eta-squared"], ...partsOfSquares(addedBy(model, row.columns), model), model.y.length),
        tolerance: 1e-12,
        label: row.columns.length < fit.columns.length ? "partial R²" : "R²",
      };
    const { value, leverage } = linearEstimate(fit, row);
    const origin = row.role === "intercept" ? meanY : 0;
    return { estimate: value - origin, origin, tolerance: roundingOf(fit, leverage), robust: "smooth" };
  });
  const [, dropped] = rows.filter(({ role }) => role === "joint");
  return { measure: leastSquares(casesMeasure(fit, dropped?.columns ?? [])), estimands, label: "coefficient" };
}

function formulaOf(fit: Regression, row: Contents, question: Question, slope: number): ByFormula | undefined {
  const { model } = fit;
  if (row.role === "joint") {
    // With one predictor, the model's F test is of a zero slope only.
    if (slope !== 0 || model.residualSquares === 0) return undefined;
    const space = addedBy(model, row.columns);
    const found = fTest(fRatio(space, model), space.directions.length, model.residualDf);
    return found && { name: "F", ...found };
  }
  const { value, leverage } = linearEstimate(fit, row);
  const error = Math.sqrt((leverage * model.residualSquares) / model.residualDf);
  const found = tTest(value, row.role === "intercept" ? value : value - slope, error, model.residualDf, question);
  return found && { name: "t", ...found };
}

/** Its joint rows are the whole model, and then at most one other. `slope` is that of a lone predictor under the null. */
export function gaussian(slope = 0): Family<LeastSquaresFit> {
  return {
    measure: "mean",
    scale: "difference",
    explainsVariation: true,
    fit(frame) {
      const regression = fitRegression(frame);
      return {
        regression,
        test: (rows) => ({
          hypothesis: { kind: frame.hasIntercept ? "no slope" : "no slope, through the origin" },
          measure: (drawing) => testCoefficients(regression, rows, frame.design.layout, drawing, slope),
        }),
        estimate: (rows) => ({
          hypothesis: { kind: "cases as observed", drawn: "the rows" },
          measure: () => estimateCoefficients(regression, rows),
        }),
        formula: (row, question) => formulaOf(regression, row, question, slope),
      };
    },
  };
}
