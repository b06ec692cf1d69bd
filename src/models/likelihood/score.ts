/** The score test of some columns of a model. It needs no fit of the full model, so separation does it no harm. */
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { cholesky, solve, whiten } from "../../math/algebra/cholesky";
import { addMultiple, dot } from "../../math/moments";
import { type Expansion, expansionOf, type Observations } from "./likelihoods";

/** What a score test needs of the model without some columns. */
export interface ScoreSpec {
  likelihood: string;
  observations: Observations;
  /** Each case's linear predictor. */
  linear: Float64Array;
  /** What the model's columns leave of the tested ones. */
  columns: Float64Array[];
  /** Columns that span the model and are orthonormal under its information, and their products with that. */
  basis: Float64Array[];
  informed: Float64Array[];
  /** Set to scale the statistic by how much the residuals really vary along the columns, against what the model expects of them. */
  isEmpirical?: boolean;
}

/** A column with less than this share of its information left follows from the earlier ones. */
const COLLINEAR = 1e-18;

/** Gram and Schmidt's method on the model's columns, with the information for its inner product. */
export function residualised(
  expansion: Expansion,
  model: readonly Float64Array[],
  tested: readonly Float64Array[],
): Pick<ScoreSpec, "columns" | "basis" | "informed"> {
  const basis: Float64Array[] = [];
  const informed: Float64Array[] = [];
  const restOf = (column: Float64Array): Float64Array => {
    const rest = column.slice();
    // Twice is enough to leave the remainder orthogonal to working precision.
    for (let pass = 0; pass < 2; pass++)
      basis.forEach((direction, b) => addMultiple(rest, -dot(informed[b], rest), direction));
    return rest;
  };
  for (const column of model) {
    const product = new Float64Array(column.length);
    expansion.inform(column, product);
    const whole = dot(column, product);
    const rest = restOf(column);
    expansion.inform(rest, product);
    const left = dot(rest, product);
    if (!(left > COLLINEAR * whole && left > 0)) continue;
    basis.push(rest.map((value) => value / Math.sqrt(left)));
    informed.push(product.map((value) => value / Math.sqrt(left)));
  }
  return { columns: tested.map(restOf), basis, informed };
}

/** Rao's score statistic for the drawn columns: z for one, and chi-squared for several. */
export const scoreTest = defineMeasure("scoreTest", (spec: ScoreSpec): Measure => {
  const { columns, basis, informed, isEmpirical } = spec;
  const expansion = expansionOf(spec.likelihood, spec.observations, spec.linear);
  const { residuals } = expansion;
  const size = columns.length;
  const shares = columns.map(
    (values) => expansion.sharesOf?.(values) ?? values.map((value, i) => value * residuals[i]),
  );
  const drawn = columns.map(() => new Float64Array(residuals.length));
  const parts = columns.map(() => new Float64Array(basis.length));
  const product = new Float64Array(residuals.length);
  const score = new Float64Array(size);
  const variance = new Float64Array(size * size);
  const empirical = columns.map(() => new Float64Array(size));

  /** The mean eigenvalue of the score's empirical variance over the model's, once that is factored. For one column, it is their ratio. */
  const dispersion = (): number => {
    for (let j = 0; j < size; j++) {
      const own = drawn[j];
      for (let b = 0; b < basis.length; b++) addMultiple(own, -parts[j][b], basis[b]);
      for (let i = 0; i < own.length; i++) own[i] *= residuals[i];
      for (let k = 0; k <= j; k++) empirical[j][k] = empirical[k][j] = dot(own, drawn[k]);
    }
    let trace = 0;
    for (let j = 0; j < size; j++) {
      solve(variance, empirical[j]);
      trace += empirical[j][j];
    }
    return trace / size;
  };
  return {
    width: 1,
    cost: size * (3 + expansion.cost + (isEmpirical ? 2 : 1) * basis.length + size / 2),
    evaluate({ rows, weights }, out, at) {
      for (let j = 0; j < size; j++) {
        const values = columns[j];
        const own = drawn[j];
        // Fitting took the model's part out of the residuals, so a draw's variance is of only what the model leaves of its values.
        if (weights) for (let i = 0; i < own.length; i++) own[i] = weights[i] * values[i];
        else for (let i = 0; i < own.length; i++) own[i] = values[rows[i]];
        score[j] = weights ? dot(shares[j], weights) : dot(own, residuals);
        for (let b = 0; b < basis.length; b++) parts[j][b] = dot(informed[b], own);
        expansion.inform(own, product);
        for (let k = 0; k <= j; k++) variance[j * size + k] = dot(product, drawn[k]) - dot(parts[j], parts[k]);
      }
      cholesky(variance, size);
      const squares = whiten(variance, score);
      const times = (isEmpirical && dispersion()) || 1;
      out[at] = size === 1 ? score[0] / Math.sqrt(times) : squares / times;
    },
  };
});
