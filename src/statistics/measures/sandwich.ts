/** The terms of a linear model, each over an estimate of its own variance that lets every unit have its own spread. */
import { defineMeasure, type Measure } from "../../engine/measure";
import { largestSize } from "../../math/decimals";
import { dot, standardise, sum } from "../../math/moments";

export interface SandwichSpec {
  /** What is resampled for each term, and the orthonormal directions that span it, with a value for each row. */
  terms: { values: Float64Array; directions: Float64Array[]; signed?: boolean }[];
  /** Orthonormal columns that span the model, once the means of `strata` are taken out. */
  basis: Float64Array[];
  /** Absent for a model with no intercept. */
  strata?: Int32Array;
  /** What each residual is multiplied by, to make up for its leverage. */
  boosts: Float64Array;
  /** For each row, the first row of the unit whose errors may depend on each other, and which so share a sign. */
  leaders: Int32Array;
}

/** A sum of squares over its expectation under the null: for one direction, the square of the heteroscedasticity-consistent t. */
export const sandwich = defineMeasure(
  "sandwich",
  ({ terms, basis, strata, boosts, leaders }: SandwichSpec): Measure => {
    const size = boosts.length;
    const [drawn, scores] = [new Float64Array(size), new Float64Array(size)];
    const [sizes, means] = [0, 1].map(() => new Float64Array(strata ? largestSize(strata) + 1 : 0));
    for (const stratum of strata ?? []) sizes[stratum]++;

    const toResiduals = (values: Float64Array): void => {
      if (strata) {
        means.fill(0);
        for (let i = 0; i < size; i++) means[strata[i]] += values[i];
        for (let s = 0; s < means.length; s++) means[s] /= sizes[s];
        for (let i = 0; i < size; i++) values[i] -= means[strata[i]];
      }
      for (const column of basis) {
        const part = dot(column, values);
        for (let i = 0; i < size; i++) values[i] -= part * column[i];
      }
    };
    const varianceAlong = (direction: Float64Array, residuals: Float64Array): number => {
      scores.fill(0);
      for (let i = 0; i < size; i++) scores[leaders[i]] += direction[i] * boosts[i] * residuals[i];
      return dot(scores, scores);
    };
    return {
      width: terms.length,
      cost: sum(terms.map(({ directions }) => 5 + 2.5 * basis.length + 3.5 * directions.length)),
      evaluate({ weights }, out, at) {
        for (const { values, directions, signed } of terms) {
          for (let i = 0; i < size; i++) drawn[i] = weights ? weights[leaders[i]] * values[i] : values[i];
          let [effect, squares, variance] = [0, 0, 0];
          for (const direction of directions) squares += (effect = dot(direction, drawn)) ** 2;
          toResiduals(drawn);
          for (const direction of directions) variance += varianceAlong(direction, drawn);
          out[at++] = signed ? standardise(effect, Math.sqrt(variance)) : standardise(squares, variance);
        }
      },
    };
  },
);
