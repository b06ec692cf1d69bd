/** The terms of a linear model, each over an estimate of its own variance that lets every unit have its own spread. */
import { defineMeasure, gatherer, type Measure } from "../../engine/measure";
import { sequence } from "../../engine/random/generator";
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
  unitStarts?: Int32Array;
}

/** A sum of squares over its expectation under the null: for one direction, the square of the heteroscedasticity-consistent t. */
export const sandwich = defineMeasure(
  "sandwich",
  ({ terms, basis, strata, boosts, unitStarts }: SandwichSpec): Measure => {
    const [gather, size] = [gatherer(), boosts.length];
    const [sizes, means] = [0, 1].map(() => new Float64Array(strata ? largestSize(strata) + 1 : 0));
    for (const stratum of strata ?? []) sizes[stratum]++;
    const starts = unitStarts ?? sequence(size + 1);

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
      let variance = 0;
      for (let unit = 1, i = 0; unit < starts.length; unit++) {
        let score = 0;
        for (const end = starts[unit]; i < end; i++) score += direction[i] * boosts[i] * residuals[i];
        variance += score * score;
      }
      return variance;
    };
    return {
      width: terms.length,
      cost: sum(terms.map(({ directions }) => 5 + 2.5 * basis.length + 3.5 * directions.length)),
      evaluate(draw, out, at) {
        for (const { values, directions, signed } of terms) {
          const drawn = gather(values, draw);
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
