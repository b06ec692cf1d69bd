/** A regression's rows, which are any intercept, each coefficient, the whole model and any dropped terms. */
import { UsageError } from "../../common/errors";
import type { Layout } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { fTest, type Question, tTest } from "../../math/classical";
import { leastSquares } from "../measures/models";
import { wildTerms } from "../robust/wild";
import type { ByFormula, Drawing, Estimand, Estimated, Tested } from "../statistic";
import { fRatio, freedmanLane } from "./freedman-lane";
import { casesMeasure, coefficientLeverage, type Regression, roundingOf } from "./least-squares";
import { addedBy, type Directions, fitModel, partsOfSquares } from "./linear-model";
import { sizeEstimand, SIZES } from "./sizes";

export interface RegressionRows {
  fit: Regression;
  terms: string[];
  /** The row of the first coefficient. */
  first: number;
  /** The columns that each row from there on is about. */
  tested: number[][];
}

export function regressionRows(fit: Regression, dropped: number[]): RegressionRows {
  const all = [...fit.columns.keys()];
  const shares = dropped.length > 0 ? [all, dropped] : [all];
  const terms = [
    ...(fit.intercept ? ["(intercept)"] : []),
    ...fit.columns.map(({ name }) => name),
    ...["(model)", "(dropped)"].slice(0, shares.length),
  ];
  return { fit, terms, first: Number(fit.intercept), tested: [...all.map((column) => [column]), ...shares] };
}

/** A t test for each coefficient, then F for the rest. With a `slope` other than 0, the test of that alone. */
export function testRegression(
  { fit, first, tested }: RegressionRows,
  layout: Layout,
  drawing: Drawing,
  slope: number,
): Tested {
  const [{ centred, columns, intercept }, [strata], size] = [fit, drawing.nuisance, fit.model.y.length];
  const y = fit.model.y.map((value, row) => value - slope * centred[0][row]);
  const model = strata || slope !== 0 ? fitModel(centred, y, strata, intercept) : fit.model;
  if (model.residualDf < 1)
    throw new UsageError(
      "The strata and the predictors fit every value exactly, which leaves nothing to measure chance by. Use fewer of either.",
    );
  const all = (slope === 0 ? tested : tested.slice(0, 1)).map((among, k) => ({
    row: first + k,
    space: addedBy(model, among),
    signed: k < columns.length,
  }));
  const free = all.filter(({ space }) => space.directions.length > 0);
  const segments = {
    segmentEnds: sequence(size).map((row) => row + 1),
    segmentStrata: intercept ? (strata ?? new Int32Array(size)) : undefined,
    basis: model.qr.q,
  };
  const { measure, claims } = freedmanLane(model, free, segments, drawing, fit.noise);
  const isPartial = free.some(({ space, row }) => space.directions.length < tested[row - first].length);
  return {
    measure,
    claims: claims.map((claim, k) => ({ ...claim, rows: [free[k].row] })),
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

/** For each row its estimate, and its formula if that is a t; or, for a share of the variation, what it is of. */
function partsOf({ fit, tested }: RegressionRows): {
  linear: { value: number; leverage: number }[];
  shares: Directions[];
} {
  const spaces = tested.map((columns) => addedBy(fit.model, columns));
  const slopes = fit.coefficients.map((value, k) => ({
    value: spaces[k].squares === 0 ? 0 : value,
    leverage: coefficientLeverage(fit, k),
  }));
  return {
    linear: fit.intercept ? [fit.predict(fit.columns.map(() => 0)), ...slopes] : slopes,
    shares: spaces.slice(slopes.length),
  };
}

/** The estimates, and each row's formula. */
export function summariseRegression(
  rows: RegressionRows,
  label: string,
  slope: number,
  question: Question,
): { estimated: Estimated; formulas: (ByFormula | undefined)[] } {
  const { fit, first, tested } = rows;
  const { residualSquares, residualDf } = fit.model;
  const { linear, shares } = partsOf(rows);
  const estimands: Estimand[] = [
    ...linear.map(({ value, leverage }, row) => {
      const origin = row < first ? fit.meanY : 0;
      return { estimate: value - origin, origin, tolerance: roundingOf(fit, leverage), robust: "smooth" as const };
    }),
    ...shares.map((space) => ({
      ...sizeEstimand(SIZES["eta-squared"], ...partsOfSquares(space, fit.model), fit.model.y.length),
      tolerance: 1e-12,
    })),
  ];
  const formulas = [
    ...linear.map(({ value, leverage }, row) => {
      const found = tTest(
        value,
        row < first ? value : value - slope,
        Math.sqrt((leverage * residualSquares) / residualDf),
        residualDf,
        question,
      );
      return found && { name: "t", ...found };
    }),
    ...shares.map((space) => {
      // With one predictor, the model's F test is of a zero slope only.
      const found =
        slope === 0 && residualSquares > 0
          ? fTest(fRatio(space, fit.model), space.directions.length, residualDf)
          : undefined;
      return found && { name: "F", ...found };
    }),
  ];
  const measure = leastSquares(casesMeasure(fit, tested[fit.columns.length + 1] ?? []));
  return { estimated: { measure, estimands, label }, formulas };
}
