/** A regression fitted by QR, with its coefficients and the bootstrap of its cases. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { strataOf } from "../../engine/layout";
import { reportProgress } from "../../engine/progress";
import { backSubstitute, decompose, leverage } from "../../math/algebra/qr";
import { centre, subtract } from "../../math/decimals";
import { deviations, dot, mean } from "../../math/moments";
import type { ModelFrame } from "../model-frame";
import type { ModelColumn } from "../model-matrix";
import { fitLinearModel, type LinearModel } from "./linear-model";
import type { LeastSquaresSpec } from "./model-measures";

export interface Regression {
  columns: ModelColumn[];
  /** With none, nothing is centred, and the means here are 0. */
  intercept: boolean;
  /** The columns less an origin, in the layout's order. */
  centred: Float64Array[];
  model: LinearModel;
  noise: number;
  coefficients: number[];
  meanX: number[];
  meanY: number;
  /** The fit at these values of the columns, and its variance in units of the residual variance. */
  predict(x: readonly number[]): { value: number; leverage: number };
}

/** Refuses too few rows beyond the coefficients, and columns that are constant or collinear. */
export function fitRegression(
  { columns, y: response, hasIntercept: intercept }: Pick<ModelFrame, "columns" | "y" | "hasIntercept">,
  fewestSpare = 1,
): Regression {
  const count = columns.length + Number(intercept);
  if (response.length < count + fewestSpare) {
    throw new TooFewCases(
      `With ${counted(response.length, "row")} and ${counted(count, "coefficient")}, nothing is left to measure chance by.`,
      "Give more rows, or fewer predictors.",
    );
  }
  const [y, ...xs] = [response, ...columns.map(({ values }) => values)].map((values) =>
    intercept ? centre(values) : { ...subtract(values, 0), origin: 0 },
  );
  const centred = xs.map(({ values }) => values);
  const model = fitLinearModel(centred, y.values, undefined, intercept);
  const redundant = columns.findIndex((_, k) => !model.qr.kept.includes(k));
  if (redundant >= 0) {
    const { name } = columns[redundant];
    const constant = centred[redundant].every((value) => value === centred[redundant][0]);
    const cause = constant
      ? "is the same in every row"
      : `is collinear: it follows exactly from ${quoted(columns.slice(0, redundant).map((column) => column.name))}`;
    throw new UsageError(`"${name}" ${cause}, so it has no effect of its own to estimate. Take it out of the formula.`);
  }
  const coefficients = Array.from(model.effects);
  backSubstitute(model.qr.r, coefficients);
  const [meanY, ...meanX] = [y, ...xs].map(({ values, origin }) => (intercept ? origin + mean(values) : 0));
  const predict: Regression["predict"] = (x) => {
    const gaps = x.map((value, k) => value - meanX[k]);
    return {
      value: gaps.reduce((total, gap, k) => total + gap * coefficients[k], meanY),
      leverage: Number(intercept) / response.length + leverage(model.qr.r, gaps),
    };
  };
  return { columns, intercept, centred, model, noise: y.noise, coefficients, meanX, meanY, predict };
}

/** Refuses, for any family, what least squares would. Where each stratum has a baseline, a column must also vary within them. */
export function checkColumns({ columns, y, hasIntercept, hasBaselines, design }: ModelFrame, fewestSpare = 1): void {
  const { centred } = fitRegression({ columns, y, hasIntercept: hasIntercept || hasBaselines }, fewestSpare);
  if (!hasBaselines || !design.strata) return;
  const { kept } = fitLinearModel(centred, y, strataOf(design.layout)).qr;
  const fixed = columns.find((_, k) => !kept.includes(k));
  if (fixed)
    throw new UsageError(
      `Within the levels of ${design.strata.name}, "${fixed.name}" is the same throughout or follows from the other terms, so it has no effect of its own to estimate. Take it out of the formula, or leave --strata out.`,
    );
}

/** The variance of a coefficient, in units of the residual variance. */
export function coefficientLeverage({ model, columns }: Regression, index: number): number {
  return leverage(
    model.qr.r,
    columns.map((_, k) => Number(k === index)),
  );
}

/**
 * The measure that refits resampled cases. Its outputs are any intercept less the mean response, each coefficient,
 * R², and the partial R² of the `dropped` columns if there are any.
 */
export function casesMeasure(
  { centred, model, meanX, intercept }: Regression,
  dropped: readonly number[],
): LeastSquaresSpec {
  const arranged = [...[...centred.keys()].filter((k) => !dropped.includes(k)), ...dropped];
  const columns = arranged.map((k) => centred[k]);
  const { q, r } = decompose(
    intercept ? [model.y.map(() => 1), ...columns.map((values) => deviations(values))] : columns,
    (index) => reportProgress("Fitting", index ** 2, columns.length ** 2),
  );
  const place = (column: number): number => Number(intercept) + arranged.indexOf(column);
  const outputs: LeastSquaresSpec["outputs"] = [
    { weights: [[0, 1], ...meanX.map((middle, k): [number, number] => [place(k), -middle])] },
    ...centred.map((_, k) => ({ weights: [[place(k), 1] as [number, number]] })),
    { after: Number(intercept) },
    ...(dropped.length > 0 ? [{ after: place(dropped[0]) }] : []),
  ];
  return { q, r, y: model.y, outputs: outputs.slice(intercept ? 0 : 1) };
}

/** How far a weighted sum of coefficients with this leverage can move by rounding alone. */
export function roundingOf({ model, noise }: Regression, leverage: number): number {
  return Math.sqrt(leverage) * (1e-13 * Math.sqrt(dot(model.y, model.y)) + noise);
}
