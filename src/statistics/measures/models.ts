/** Statistics of linear models. */
import { defineMeasure, drawLength, groupStart, type Measure } from "../../engine/measure";
import type { Draw } from "../../engine/schemes/scheme";
import { largestSize } from "../../math/decimals";
import { dot, standardise } from "../../math/moments";
import { backSubstitute } from "../../math/qr";
import { type SizeName, SIZES } from "../models/sizes";

/** One term of a model. */
export interface Projection {
  /** What is resampled, in the layout's order. */
  values: Float64Array;
  /** Orthonormal directions that span the term, in the coordinates of the model's basis. */
  directions: Float64Array[];
  /** Gives a signed square root, for a test of one coefficient. */
  signed?: boolean;
  /** Gives the coordinate along the one direction itself, times this: a linear estimate. */
  times?: number;
}

export interface ProjectionsSpec {
  projections: Projection[];
  /** Runs of places with the same row of the model and the same stratum. Sums over them stand in for the rows. */
  segmentEnds: Int32Array;
  /** Absent for a model with no intercept. */
  segmentStrata?: Int32Array;
  /** Orthonormal columns that span the model and sum to 0 in each stratum, with one value for each segment. */
  basis: Float64Array[];
  /** Added to each place after resampling, for a bootstrap of residuals. */
  fitted?: Float64Array;
  /** Set to give this size in place of the partial share of variation. */
  size?: { name: SizeName; residualDf: number };
}

/**
 * The share SS(term) / (SS(term) + SS(residual)) when the drawn values are fitted to a fixed model.
 * It rises with F and with t², and unlike them stays bounded, so rounding cannot part two that are tied.
 */
export const projections = defineMeasure(
  "projections",
  ({ projections, segmentEnds, segmentStrata, basis, fitted, size }: ProjectionsSpec): Measure => {
    const sums = new Float64Array(segmentEnds.length);
    const stratumSizes = new Float64Array(segmentStrata ? largestSize(segmentStrata) + 1 : 0);
    segmentStrata?.forEach((stratum, s) => (stratumSizes[stratum] += segmentEnds[s] - groupStart(segmentEnds, s)));
    const stratumSums = new Float64Array(stratumSizes.length);
    const coordinates = new Float64Array(basis.length);
    const fit = { residual: 0.5, rounding: 0.5 };

    const refit = (values: Float64Array, { rows, weights }: Draw): void => {
      let squares = 0;
      stratumSums.fill(0);
      for (let s = 0, i = 0; s < sums.length; s++) {
        let total = 0;
        for (const end = segmentEnds[s]; i < end; i++) {
          const drawn = weights ? weights[i] * values[rows[i]] : values[rows[i]];
          const value = fitted ? fitted[i] + drawn : drawn;
          total += value;
          squares += value * value;
        }
        sums[s] = total;
        if (segmentStrata) stratumSums[segmentStrata[s]] += total;
      }
      for (let k = 0; k < basis.length; k++) coordinates[k] = dot(basis[k], sums);
      fit.residual = squares - dot(coordinates, coordinates);
      for (let s = 0; s < stratumSums.length; s++) fit.residual -= (stratumSums[s] * stratumSums[s]) / stratumSizes[s];
      fit.rounding = 16 * Number.EPSILON * squares;
    };

    return {
      width: projections.length,
      cost: projections.length * (2 + (basis.length * segmentEnds.length) / segmentEnds[segmentEnds.length - 1]),
      evaluate(draw, out, at) {
        let fittedTo: Float64Array | undefined;
        for (const { values, directions, signed, times } of projections) {
          if (values !== fittedTo) refit((fittedTo = values), draw);
          let term = 0;
          for (const direction of directions) term += dot(direction, coordinates) ** 2;
          const residual = fit.residual > fit.rounding ? fit.residual : 0;
          if (residual === 0 && term <= fit.rounding) term = 0;
          const share = standardise(term, term + residual);
          if (times !== undefined) out[at++] = times * dot(directions[0], coordinates);
          else if (size) out[at++] = SIZES[size.name].of(term, directions.length, residual, size.residualDf);
          else out[at++] = signed ? Math.sign(dot(directions[0], coordinates)) * Math.sqrt(share) : share;
        }
      },
    };
  },
);

export interface LeastSquaresSpec {
  /** The QR decomposition of the model. */
  q: Float64Array[];
  r: number[][];
  y: Float64Array;
  /** Each output is a weighted sum of the coefficients, or the share that the columns from `after` up to `before` explain of it and the residuals. */
  outputs: (
    { weights: [index: number, weight: number][] } | { after: number; before?: number; size?: ProjectionsSpec["size"] }
  )[];
}

const PLAIN_SHARE = { name: "eta-squared", residualDf: 1 } as const;

/**
 * Refits a regression to resampled cases. In the coordinates of the original Q the normal equations are close to
 * the identity, so solving them by Cholesky loses nothing to collinearity in the data.
 */
export const leastSquares = defineMeasure("leastSquares", ({ q, r, y, outputs }: LeastSquaresSpec): Measure => {
  const size = q.length + 1;
  const cases = new Float64Array(y.length * size);
  [...q, y].forEach((column, j) => column.forEach((value, row) => (cases[row * size + j] = value)));
  const times = new Int32Array(y.length);
  // The lower triangle of the sums of products, and then of their Cholesky factor, with y in the last row.
  const gram = new Float64Array(size * size);
  const last = (size - 1) * size;
  const coefficients = new Float64Array(size - 1);

  const factor = (): boolean => {
    for (let j = 0; j < size; j++) {
      for (let k = 0; k <= j; k++) {
        let rest = gram[j * size + k];
        for (let i = 0; i < k; i++) rest -= gram[j * size + i] * gram[k * size + i];
        if (k < j) gram[j * size + k] = rest / gram[k * size + k];
        else if (j < size - 1 && rest < 1e-11) return false;
        else gram[j * size + j] = Math.sqrt(Math.max(rest, 0));
      }
    }
    return true;
  };

  return {
    width: outputs.length,
    cost: 2 + (size * size) / 2,
    evaluate(draw, out, at) {
      times.fill(0);
      gram.fill(0);
      for (let i = drawLength(draw) - 1; i >= 0; i--) times[draw.rows[i]]++;
      for (let row = 0, first = 0; row < times.length; row++, first += size) {
        if (times[row] === 0) continue;
        for (let j = 0; j < size; j++) {
          const weighted = times[row] * cases[first + j];
          for (let k = 0; k <= j; k++) gram[j * size + k] += weighted * cases[first + k];
        }
      }
      const rounding = 1e-13 * gram[last + size - 1];
      if (!factor()) return void out.fill(NaN, at, at + outputs.length);
      for (let j = size - 2; j >= 0; j--) {
        let rest = gram[last + j];
        for (let k = j + 1; k < size - 1; k++) rest -= gram[k * size + j] * coefficients[k];
        coefficients[j] = rest / gram[j * size + j];
      }
      backSubstitute(r, coefficients);
      for (const output of outputs) {
        let total = 0;
        if ("weights" in output) {
          for (const term of output.weights) total += term[1] * coefficients[term[0]];
        } else {
          const { after, before = size - 1, size: { name, residualDf } = PLAIN_SHARE } = output;
          for (let j = after; j < before; j++) total += gram[last + j] ** 2;
          const residual = gram[last + size - 1] ** 2;
          total = total + residual > rounding ? SIZES[name].of(total, before - after, residual, residualDf) : NaN;
        }
        out[at++] = total;
      }
    },
  };
});
