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
  strata?: Int32Array;
}

/** How often each case, and each whole stratum, counts. A bootstrap rewrites them between fits. */
export interface Weights {
  cases: Float64Array;
  strata?: Float64Array;
}

type Maker = (observations: Observations, weights: Weights) => Likelihood;

const MAKERS = new Map<string, Maker>();

export function defineLikelihood(name: string, make: Maker): string {
  MAKERS.set(name, make);
  return name;
}

export function likelihoodOf(
  name: string,
  observations: Observations,
  weights: Weights = { cases: observations.y.map(() => 1) },
): Likelihood {
  return MAKERS.get(name)!(observations, weights);
}
