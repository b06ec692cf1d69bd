/** The score test of some columns of a generalised linear model. It needs no fit of the full model, so separation does it no harm. */
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { cholesky, whiten } from "../../math/algebra/cholesky";
import { dot } from "../../math/moments";

/** What a score test needs of the model without some columns. */
export interface ScoreSpec {
  /** What the model's columns leave of the tested ones. */
  columns: Float64Array[];
  /** Each outcome less its fitted mean, and the square root of its variance. */
  residuals: Float64Array;
  roots: Float64Array;
  /** Orthonormal columns that span the model's, once each row is multiplied by its root. */
  basis: Float64Array[];
}

/** Rao's score statistic for the drawn columns: z for one, and chi-squared for several. */
export const scoreTest = defineMeasure("scoreTest", ({ columns, residuals, roots, basis }: ScoreSpec): Measure => {
  const size = columns.length;
  const weighted = columns.map(() => new Float64Array(roots.length));
  const parts = columns.map(() => new Float64Array(basis.length));
  const score = new Float64Array(size);
  const information = new Float64Array(size * size);
  return {
    width: 1,
    cost: size * (3 + basis.length + size / 2),
    evaluate({ rows, weights }, out, at) {
      for (let j = 0; j < size; j++) {
        const values = columns[j];
        const drawn = weighted[j];
        let total = 0;
        for (let i = 0; i < drawn.length; i++) {
          total += (weights ? weights[i] : 1) * values[rows[i]] * residuals[i];
          // A sign stands for that of the residual, which leaves the information as it is.
          drawn[i] = values[rows[i]] * roots[i];
        }
        score[j] = total;
        for (let b = 0; b < basis.length; b++) parts[j][b] = dot(basis[b], drawn);
        for (let k = 0; k <= j; k++) information[j * size + k] = dot(drawn, weighted[k]) - dot(parts[j], parts[k]);
      }
      cholesky(information, size);
      const squares = whiten(information, score);
      out[at] = size === 1 ? score[0] : squares;
    },
  };
});
