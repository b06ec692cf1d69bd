/** Logistic regression within matched sets, by the exact likelihood of which of a set's cases had its events. */
import type { Likelihood } from "../../math/algebra/newton";
import { LikelihoodFit } from "../likelihood/likelihood-fit";
import { defineLikelihood, type Expansion, type Observations, predict, type Weights } from "../likelihood/likelihoods";
import { checkColumns } from "../linear/least-squares";
import type { Family } from "./family";

/** The row at which each set ends. The rows of a set stand together. */
function endsOf(strata: Int32Array): number[] {
  return [...strata.keys()].filter((row) => strata[row] !== strata[row + 1]).map((row) => row + 1);
}

/**
 * For each number of events, `sums` has the total odds of the ways to choose that many of the cases so far, followed by its
 * first and second derivatives. One more case is either among those chosen, or not.
 */
function addCase(sums: Float64Array, most: number, odds: number, values: Float64Array): void {
  const size = values.length;
  const stride = 1 + size + (size * (size + 1)) / 2;
  for (let to = most * stride, from = to - stride; from >= 0; to = from, from -= stride) {
    sums[to] += odds * sums[from];
    for (let j = 0, at = 1 + size; j < size; j++) {
      const slope = sums[from + 1 + j] + values[j] * sums[from];
      sums[to + 1 + j] += odds * slope;
      for (let k = 0; k <= j; k++, at++)
        sums[to + at] += odds * (sums[from + at] + values[j] * sums[from + 1 + k] + values[k] * slope);
    }
  }
}

function likelihood(observations: Observations, weights: Weights): Likelihood {
  const { matrix, size, y, strata } = observations;
  const ends = endsOf(strata!);
  const stride = 1 + size + (size * (size + 1)) / 2;
  let sums = new Float64Array(0);
  const linear = new Float64Array(y.length);
  const values = new Float64Array(size);
  return (coefficients, gradient, information) => {
    predict(observations, coefficients, linear);
    let total = 0;
    for (let set = 0, start = 0; set < ends.length; start = ends[set++]) {
      const copies = weights.strata ? weights.strata[set] : 1;
      let cases = 0;
      let events = 0;
      let observed = 0;
      for (let row = start; row < ends[set]; row++) {
        cases += weights.cases[row];
        events += weights.cases[row] * y[row];
        observed += weights.cases[row] * y[row] * linear[row];
      }
      if (copies === 0 || events === 0 || events === cases) continue;
      if (sums.length <= events * stride) sums = new Float64Array((events + 1) * stride);
      sums.fill(0, 0, (events + 1) * stride);
      sums[0] = 1;
      for (let row = start, seen = 0; row < ends[set]; row++) {
        // From the set's first row, so that a column that is the same throughout it gives exactly no information.
        for (let j = 0; j < size; j++) values[j] = matrix[row * size + j] - matrix[start * size + j];
        // On this scale the odds of what happened are 1, so their total cannot vanish.
        const odds = Math.exp(linear[row] - observed / events);
        for (let copy = 0; copy < weights.cases[row]; copy++) addCase(sums, Math.min(events, ++seen), odds, values);
        for (let j = 0; j < size; j++) gradient[j] += copies * weights.cases[row] * y[row] * values[j];
      }
      const first = events * stride;
      const all = sums[first];
      total -= copies * Math.log(all);
      for (let j = 0, at = first + 1 + size; j < size; j++) {
        const mean = sums[first + 1 + j] / all;
        gradient[j] -= copies * mean;
        for (let k = 0; k <= j; k++, at++)
          information[j * size + k] += (copies * (sums[at] - mean * sums[first + 1 + k])) / all;
      }
    }
    return total;
  };
}

/** A set's own likelihood, with a column for each of its cases, gives their residuals and their information. */
function expansion({ y, strata }: Observations, linear: Float64Array): Expansion {
  const residuals = new Float64Array(y.length);
  const sets = endsOf(strata!).map((end, set, ends) => {
    const start = ends[set - 1] ?? 0;
    const size = end - start;
    const matrix = new Float64Array(size * size).map((_, at) => Number(at % (size + 1) === 0));
    const own = { matrix, size, y: y.subarray(start, end), strata: new Int32Array(size) };
    const information = new Float64Array(size * size);
    const weights = { cases: own.y.map(() => 1) };
    likelihood(own, weights)(linear.subarray(start, end), residuals.subarray(start, end), information);
    return { start, size, information };
  });
  return {
    residuals,
    inform(values, out) {
      for (const { start, size, information } of sets)
        for (let j = 0; j < size; j++) {
          let total = information[j * size + j] * values[start + j];
          for (let k = 0; k < j; k++) {
            total += information[j * size + k] * values[start + k];
            out[start + k] += information[j * size + k] * values[start + j];
          }
          out[start + j] = total;
        }
    },
    cost: (2 * y.length) / sets.length,
  };
}

const CONDITIONAL = defineLikelihood("conditional", { likelihood, expansion });

export const conditionalFamily: Family<LikelihoodFit> = {
  measure: "odds",
  scale: "ratio",
  fit(frame) {
    checkColumns(frame);
    return new LikelihoodFit(frame, { likelihood: CONDITIONAL, measure: "odds" });
  },
};
