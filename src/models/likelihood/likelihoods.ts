/** The likelihoods that models are fitted by. Each has a name, by which another thread finds it. */
import type { Likelihood } from "../../math/algebra/newton";

/** A model's data, as plain arrays. */
export interface Observations {
  /** Row by row, with any intercept first. A test may rewrite it between fits. */
  matrix: Float64Array;
  /** The matrix's number of columns. */
  size: number;
  y: Float64Array;
  offset?: Float64Array;
  times?: Float64Array;
  /** When each case came under observation, if not all at the start. */
  entries?: Float64Array;
  /** For a model with a baseline for each stratum. */
  strata?: Int32Array;
}

/** How often each case, and each whole stratum, counts. A bootstrap rewrites them between fits. */
export interface Weights {
  cases: Float64Array;
  strata?: Float64Array;
  /** For a model of hazards: how much the events at each case's time count. */
  times?: Float64Array;
}

/** A likelihood near one fit, as a function of the cases' linear predictors. The score of any further column follows from it. */
export interface Expansion {
  /** The first derivatives: each outcome less what the fit expects. */
  residuals: Float64Array;
  /** The information, where the cases are independent and it is diagonal. */
  variances?: Float64Array;
  /** Writes the product of the information, which has a row and a column for each case, with these values. */
  inform(values: Float64Array, out: Float64Array): void;
  /** Each case's part in a column's score, where that is not just its value times its residual. */
  sharesOf?: (values: Float64Array) => Float64Array;
  /** Roughly the steps that `inform` takes for each case, beyond one. */
  cost: number;
}

interface Definition {
  likelihood(observations: Observations, weights: Weights): Likelihood;
  expansion(observations: Observations, linear: Float64Array): Expansion;
}

const DEFINITIONS = new Map<string, Definition>();

export function defineLikelihood(name: string, definition: Definition): string {
  DEFINITIONS.set(name, definition);
  return name;
}

export function likelihoodOf(
  name: string,
  observations: Observations,
  weights: Weights = { cases: observations.y.map(() => 1) },
): Likelihood {
  return DEFINITIONS.get(name)!.likelihood(observations, weights);
}

/** `linear` has each case's linear predictor. */
export function expansionOf(name: string, observations: Observations, linear: Float64Array): Expansion {
  return DEFINITIONS.get(name)!.expansion(observations, linear);
}

/** Each case's part in the score of a column with these values. */
export function sharesOfScore({ sharesOf, residuals }: Expansion, values: Float64Array): Float64Array {
  return sharesOf?.(values) ?? values.map((value, row) => value * residuals[row]);
}

/** Writes each case's linear predictor to `out`. */
export function predict({ matrix, size, offset }: Observations, coefficients: Float64Array, out: Float64Array): void {
  for (let row = 0, first = 0; row < out.length; row++, first += size) {
    let total = offset ? offset[row] : 0;
    for (let j = 0; j < size; j++) total += matrix[first + j] * coefficients[j];
    out[row] = total;
  }
}
