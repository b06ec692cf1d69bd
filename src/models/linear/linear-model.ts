/** A linear model by QR, with the strata, or else the intercept, taken out of everything first. */
import { reportProgress } from "../../engine/progress";
import { complement, decompose, forwardSubstitute, type QR, removeProjection } from "../../math/algebra/qr";
import { addMultiple, deviations, dot } from "../../math/moments";
import type { Squares } from "../../statistics/effect-sizes";

export interface LinearModel {
  qr: QR;
  /** Each given column in the coordinates of Q, including those that added nothing. */
  coordinates: Float64Array[];
  /** The response less its stratum means, and its coordinates. */
  y: Float64Array;
  effects: Float64Array;
  residuals: Float64Array;
  /** Exactly 0 where the fit is perfect but for rounding. */
  residualSquares: number;
  residualDf: number;
  /** A sum of squares this small is rounding. */
  rounding: number;
}

export function fitLinearModel(
  columns: readonly Float64Array[],
  response: Float64Array,
  strata?: Int32Array,
  intercept = true,
): LinearModel {
  const level = (values: Float64Array): Float64Array => (intercept ? deviations(values, strata) : values.slice());
  const centred = columns.map((column) => {
    const within = level(column);
    // What is left of a column that the strata account for is rounding, and must not pass for a direction.
    return dot(within, within) < 1e-26 * dot(column, column) ? within.fill(0) : within;
  });
  // Each column takes time in proportion to those before it.
  const qr = decompose(centred, (index) => reportProgress("Fitting", index ** 2, columns.length ** 2));
  const y = level(response);
  const residuals = y.slice();
  const effects = Float64Array.from(removeProjection(residuals, qr.q));
  const rounding = 1e-27 * dot(y, y);
  const residualSquares = dot(residuals, residuals);
  return {
    qr,
    coordinates: centred.map((column, index) => {
      const own = qr.r[qr.kept.indexOf(index)] as number[] | undefined;
      return Float64Array.from(qr.q, (direction, k) => (own ? (own[k] ?? 0) : dot(direction, column)));
    }),
    y,
    effects,
    residuals: residualSquares > rounding ? residuals : residuals.fill(0),
    residualSquares: residualSquares > rounding ? residualSquares : 0,
    residualDf: y.length - (strata ? new Set(strata).size : Number(intercept)) - qr.q.length,
    rounding,
  };
}

/** Orthonormal directions in the model's coordinates, and the response's sum of squares along them. */
export interface Directions {
  directions: Float64Array[];
  squares: number;
}

/** What some columns add to those `given`. */
export interface Subspace extends Directions {
  given: Float64Array[];
}

export function subspace(model: LinearModel, given: readonly number[], tested: readonly number[]): Subspace {
  const { q, kept } = decompose([...given, ...tested].map((column) => model.coordinates[column]));
  const before = kept.filter((index) => index < given.length).length;
  return { given: q.slice(0, before), ...spanOf(model, q.slice(before)) };
}

export function spanOf(model: LinearModel, directions: Float64Array[]): Directions {
  const squares = directions.reduce((total, direction) => total + dot(direction, model.effects) ** 2, 0);
  return { directions, squares: squares > model.rounding ? squares : 0 };
}

/** What these columns add to all the others. For one column of a model of full rank, R gives that at once. */
export function addedBy(model: LinearModel, columns: readonly number[]): Directions {
  const all = [...model.coordinates.keys()];
  if (columns.length > 1 || model.qr.kept.length < all.length)
    return subspace(
      model,
      all.filter((column) => !columns.includes(column)),
      columns,
    );
  const weights = all.map((column) => Number(column === columns[0]));
  return spanOf(model, [lineOf(model, weights).direction]);
}

/** A weighted sum of a model's coefficients is `length` times the response's coordinate along `direction`. */
export interface Line {
  direction: Float64Array;
  length: number;
}

/** There is a weight for each column that was kept. */
export function lineOf({ qr }: LinearModel, weights: readonly number[]): Line {
  const solved = forwardSubstitute(qr.r, weights);
  const length = Math.hypot(...solved);
  return { direction: Float64Array.from(solved, (part) => part / length), length };
}

/** A direction in the model's coordinates, as a value for each row. */
export function inRows({ qr, y }: LinearModel, direction: Float64Array): Float64Array {
  const values = new Float64Array(y.length);
  qr.q.forEach((column, k) => addMultiple(values, direction[k], column));
  return values;
}

/** The residuals of the model without these directions, which Freedman and Lane's test shuffles. */
export function reducedResiduals(model: LinearModel, directions: readonly Float64Array[]): Float64Array {
  const lost = new Float64Array(model.effects.length);
  for (const direction of directions) {
    const part = dot(direction, model.effects);
    if (part * part > model.rounding) addMultiple(lost, part, direction);
  }
  return inRows(model, lost).map((value, i) => value + model.residuals[i]);
}

/**
 * The residual sum of squares of the fit to some directions, with each row left out in turn: it falls by e² / (1 - h).
 * `stratumShares` are the leverages of the stratum means.
 */
export function deletedResidualSquares(
  model: LinearModel,
  directions: readonly Float64Array[],
  stratumShares: Float64Array,
): Float64Array {
  // The leverages of many directions are those of the model, less those of the few that it has besides.
  const others = complement(directions, model.effects.length);
  const free = stratumShares.map((share) => 1 - share);
  if (others.length >= directions.length)
    addSquares(
      free,
      -1,
      directions.map((direction) => inRows(model, direction)),
    );
  else {
    addSquares(free, -1, model.qr.q);
    addSquares(
      free,
      1,
      others.map((direction) => inRows(model, direction)),
    );
  }
  const residuals = reducedResiduals(model, others);
  const total = dot(residuals, residuals);
  return residuals.map((residual, i) => Math.max(0, free[i] > 1e-10 ? total - (residual * residual) / free[i] : total));
}

function addSquares(values: Float64Array, sign: number, columns: readonly Float64Array[]): void {
  for (const column of columns) for (let i = 0; i < values.length; i++) values[i] += sign * column[i] * column[i];
}

/** The sums of squares of a term and of the residuals, with their degrees of freedom. */
export function partsOfSquares(space: Directions, model: LinearModel): [term: Squares, residual: Squares] {
  return [
    { squares: space.squares, df: space.directions.length },
    { squares: model.residualSquares, df: model.residualDf },
  ];
}

/** These orthonormal directions, and after them enough others to span the whole model. */
export function completed({ effects }: LinearModel, directions: readonly Float64Array[]): Float64Array[] {
  return [...directions, ...complement(directions, effects.length)];
}

/** 1 less each row's leverage. `strata` are those whose means were taken out, if any were. */
export function freedomOfRows({ qr, y }: LinearModel, strata?: Int32Array): Float64Array {
  const sizes: number[] = [];
  for (const stratum of strata ?? []) sizes[stratum] = (sizes[stratum] ?? 0) + 1;
  const free = y.map((_, i) => (strata ? 1 - 1 / sizes[strata[i]] : 1));
  addSquares(free, -1, qr.q);
  return free;
}
