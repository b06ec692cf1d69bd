/** Statistics of linear models. */
import { ofProducts } from "../../engine/measures/crossed";
import { groupStart } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Crossed, Products, Sums } from "../../engine/measures/shapes";
import { ofSums } from "../../engine/measures/totals";
import { cholesky, unwhiten, whiten } from "../../math/algebra/cholesky";
import { backSubstitute, complement } from "../../math/algebra/qr";
import { largestSize } from "../../math/decimals";
import { dot, standardise, sum } from "../../math/moments";
import { type SizeName, SIZES } from "../../statistics/effect-sizes";
import { normalEquations } from "./normal-equations";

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

/** The squared length of a point's part in the span of these orthonormal directions. If they are most of the space, that is what the others leave. */
export function squaresAlong(directions: readonly Float64Array[]): {
  of: (point: Float64Array) => number;
  cost: number;
} {
  const size = directions[0].length;
  const byOthers = directions.length > Math.max(16, size / 2);
  const used = byOthers ? complement(directions, size) : directions;
  return {
    cost: size * (used.length + 1),
    of(point) {
      let total = 0;
      for (const direction of used) total += dot(direction, point) ** 2;
      return byOthers ? Math.max(0, dot(point, point) - total) : total;
    },
  };
}

/**
 * The share SS(term) / (SS(term) + SS(residual)) when the drawn values are fitted to a fixed model.
 * It rises with F and with t², and unlike them stays bounded, so rounding cannot part two that are tied.
 */
export const projections = defineMeasure(
  "projections",
  ({ projections, segmentEnds, segmentStrata, basis, fitted, size }: ProjectionsSpec): Measure => {
    const stratumSizes = new Float64Array(segmentStrata ? largestSize(segmentStrata) + 1 : 0);
    segmentStrata?.forEach((stratum, s) => (stratumSizes[stratum] += segmentEnds[s] - groupStart(segmentEnds, s)));
    const moved = [...new Set(projections.map(({ values }) => values))];
    const owners = projections.map(({ values }) => moved.indexOf(values));
    // A fit lies in the model, so it moves the coordinates and leaves the residuals alone.
    const fits = Float64Array.from(segmentEnds, (end, s) =>
      fitted ? sum(fitted, groupStart(segmentEnds, s), end) : 0,
    );
    const shifts = Float64Array.from(basis, (column) => dot(column, fits));
    const coordinates = new Float64Array(basis.length);

    const squaresOf = projections.map(({ directions }) => squaresAlong(directions));

    const residualOf = ({ products, totals, squares, stride }: Crossed, m: number): number => {
      let left = squares[m];
      for (let k = 0; k < basis.length; k++) {
        const along = products[k * stride + m];
        coordinates[k] = along + shifts[k];
        left -= along * along;
      }
      for (let s = 0; s < stratumSizes.length; s++)
        left -= (totals[s * stride + m] * totals[s * stride + m]) / stratumSizes[s];
      return left;
    };
    const fromProducts: Products["fromProducts"] = (crossed, out, at) => {
      for (let t = 0, left = 0; t < projections.length; t++) {
        const { directions, signed, times } = projections[t];
        if (t === 0 || owners[t] !== owners[t - 1]) left = residualOf(crossed, owners[t]);
        const along = dot(directions[0], coordinates);
        let term = directions.length === 1 ? along * along : squaresOf[t].of(coordinates);
        const rounding = 16 * Number.EPSILON * crossed.squares[owners[t]];
        const residual = left > rounding ? left : 0;
        if (residual === 0 && term <= rounding) term = 0;
        const share = standardise(term, term + residual);
        if (times !== undefined) out[at + t] = times * along;
        else if (size) out[at + t] = SIZES[size.name].of(term, directions.length, residual, size.residualDf);
        else out[at + t] = signed ? Math.sign(along) * Math.sqrt(share) : share;
      }
    };
    const cost =
      sum(squaresOf.map(({ cost }) => 20 + 2 * basis.length + cost)) + 3 * stratumSizes.length * moved.length;
    return ofProducts(projections.length, segmentEnds[segmentEnds.length - 1], {
      kind: "products",
      fixed: basis,
      moved,
      segmentEnds,
      strata: segmentStrata,
      fromProducts,
      cost,
    });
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

/** The columns are of unit length, so one with less than this left follows from the others in this resample. */
const LEAST_PIVOT = 3e-6;

const PLAIN_SHARE = { name: "eta-squared", residualDf: 1 } as const;

/**
 * Refits a regression to resampled cases. In the coordinates of the original Q the normal equations are close to
 * the identity, so solving them by Cholesky loses nothing to collinearity in the data.
 */
export const leastSquares = defineMeasure("leastSquares", ({ q, r, y, outputs }: LeastSquaresSpec): Measure => {
  const size = q.length;
  const { fill, ...sums } = normalEquations(q, y);
  const gram = new Float64Array((size + 1) * size + 1);
  const effects = gram.subarray(size * size, -1);
  const coefficients = new Float64Array(size);

  const fromSums: Sums["fromSums"] = (totals, out, at) => {
    fill(totals, gram);
    const squares = gram[gram.length - 1];
    cholesky(gram, size);
    for (let j = 0; j < size; j++)
      if (gram[j * size + j] < LEAST_PIVOT) return void out.fill(NaN, at, at + outputs.length);
    const residual = Math.max(0, squares - whiten(gram, effects));
    for (let j = 0; j < size; j++) coefficients[j] = effects[j];
    unwhiten(gram, coefficients);
    backSubstitute(r, coefficients);
    for (const output of outputs) {
      let total = 0;
      if ("weights" in output) {
        for (const term of output.weights) total += term[1] * coefficients[term[0]];
      } else {
        const { after, before = size, size: { name, residualDf } = PLAIN_SHARE } = output;
        for (let j = after; j < before; j++) total += effects[j] * effects[j];
        total = total + residual > 1e-13 * squares ? SIZES[name].of(total, before - after, residual, residualDf) : NaN;
      }
      out[at++] = total;
    }
  };
  return ofSums(outputs.length, {
    kind: "sums",
    ...sums,
    fromSums,
    cost: sums.cost + 50 + 4 * size ** 2 + size ** 3 / 6,
  });
});
