/** Generalised linear models. A family gives the likelihood of one case, and all else follows. */
import type { Likelihood } from "../../math/algebra/newton";
import { LikelihoodFit } from "../likelihood/likelihood-fit";
import { defineLikelihood, type Expansion, type Observations, type Weights } from "../likelihood/likelihoods";
import { checkColumns } from "../linear/least-squares";
import type { ModelFrame } from "../model-frame";
import type { Family } from "./family";

/** A distribution of the response, with its canonical link. */
export interface Distribution {
  name: string;
  /** What the exponent of a coefficient multiplies: "odds", "rate". */
  measure: string;
  /** Set where real data may well vary more than the distribution allows. */
  mayOverdisperse?: boolean;
  /** The inverse of the link. */
  mean(linear: number): number;
  /** Returns the log likelihood of `y` at this linear predictor, and writes its residual and its variance to `moments`. */
  atCase(y: number, linear: number, moments: { residual: number; variance: number }): number;
}

function likelihoodOfCases(
  distribution: Distribution,
  { matrix, size, y, offset }: Observations,
  { cases }: Weights,
): Likelihood {
  const moments = { residual: 0.5, variance: 0.5 };
  return (coefficients, gradient, information) => {
    let total = 0;
    for (let row = 0, first = 0; row < y.length; row++, first += size) {
      const count = cases[row];
      if (count === 0) continue;
      let linear = offset ? offset[row] : 0;
      for (let j = 0; j < size; j++) linear += matrix[first + j] * coefficients[j];
      total += count * distribution.atCase(y[row], linear, moments);
      const residual = count * moments.residual;
      const variance = count * moments.variance;
      for (let j = 0; j < size; j++) {
        const x = matrix[first + j];
        gradient[j] += residual * x;
        for (let k = 0; k <= j; k++) information[j * size + k] += variance * x * matrix[first + k];
      }
    }
    return total;
  };
}

/** A variance that is smaller than this is of an outcome that is predicted without fail, and has no digits left. */
const LEAST_VARIANCE = 1e-16;

function expansionOfCases(distribution: Distribution, { y }: Observations, linear: Float64Array): Expansion {
  const moments = { residual: 0.5, variance: 0.5 };
  const residuals = new Float64Array(y.length);
  const variances = linear.map((value, row) => {
    distribution.atCase(y[row], value, moments);
    residuals[row] = moments.residual;
    return Math.max(LEAST_VARIANCE, moments.variance);
  });
  return {
    residuals,
    inform(values, out) {
      for (let row = 0; row < values.length; row++) out[row] = variances[row] * values[row];
    },
    cost: 0,
  };
}

export class GeneralisedFit extends LikelihoodFit {
  constructor(
    readonly distribution: Distribution,
    frame: ModelFrame,
  ) {
    super(frame, { ...distribution, likelihood: distribution.name });
  }
}

export function generalised(distribution: Distribution): Family<GeneralisedFit> {
  defineLikelihood(distribution.name, {
    likelihood: (observations, weights) => likelihoodOfCases(distribution, observations, weights),
    expansion: (observations, linear) => expansionOfCases(distribution, observations, linear),
  });
  return {
    measure: distribution.measure,
    scale: "ratio",
    fit(frame) {
      // A row of counts may be a total of many events, which is enough for the formula.
      checkColumns(frame, distribution.mayOverdisperse ? 0 : 1);
      return new GeneralisedFit(distribution, frame);
    },
  };
}
