/** Generalised linear models. A family gives the likelihood of one case, and all else follows. */
import { borrowed, kernels } from "../../engine/fast/kernels";
import type { Likelihood } from "../../math/algebra/newton";
import { LikelihoodFit } from "../likelihood/likelihood-fit";
import { defineLikelihood, type Expansion, type Observations, type Weights } from "../likelihood/likelihoods";
import { WeightedCases } from "../likelihood/weighted-cases";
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
  /** The function in assembly/likelihoods.ts that gives the cases' log likelihood, residuals and variances. */
  kernel: "binomialCases" | "poissonCases";
}

function likelihoodOfCases({ kernel }: Distribution, observations: Observations, weights: Weights): Likelihood {
  const cases = new WeightedCases(observations, weights);
  return (coefficients, gradient, information, isAgain) => {
    if (!isAgain) cases.load();
    cases.predict(coefficients);
    const total = cases.by(kernels()[kernel]);
    cases.addMoments(gradient, information);
    return total;
  };
}

/** A variance that is smaller than this is of an outcome that is predicted without fail, and has no digits left. */
const LEAST_VARIANCE = 1e-16;

function expansionOfCases({ kernel }: Distribution, { y }: Observations, linear: Float64Array): Expansion {
  const { length } = y;
  const given = [linear, y, y.map(() => 1)];
  const lent = borrowed(...[0, 1, 2, 3, 4].map(() => length + 1));
  given.forEach((values, k) => lent[k].fill(0).set(values));
  const [linearAt, yAt, weightsAt, residualsAt, variancesAt] = lent.map(({ byteOffset }) => byteOffset);
  kernels()[kernel](linearAt, yAt, weightsAt, length, residualsAt, variancesAt);
  const residuals = lent[3].slice(0, length);
  const variances = lent[4].slice(0, length).map((variance) => Math.max(LEAST_VARIANCE, variance));
  return {
    residuals,
    variances,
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
