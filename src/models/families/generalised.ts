/** Generalised linear models. A family gives the likelihood of one case, and all else follows. */
import type { Measure } from "../../engine/measures/measure";
import type { Likelihood, Maximum } from "../../math/algebra/newton";
import { decompose, removeProjection } from "../../math/algebra/qr";
import type { Question } from "../../math/formulas/classical";
import type { ByFormula, Estimated, Plan, Tested } from "../../statistics/statistic";
import { LikelihoodFit, likelihoodTests } from "../likelihood/likelihood-fit";
import { defineLikelihood, type Observations, type Weights } from "../likelihood/likelihoods";
import { type ScoreSpec, scoreTest } from "../likelihood/score";
import { fitRegression } from "../linear/least-squares";
import type { ModelFrame } from "../model-frame";
import type { Contents, Family, Fit } from "./family";

/** A distribution of the response, with its canonical link. */
export interface Distribution {
  name: string;
  /** What the exponent of a coefficient multiplies: "odds", "rate". */
  measure: string;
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

export type GeneralisedTest = "score" | "likelihood-ratio";

export class GeneralisedFit extends LikelihoodFit implements Fit {
  constructor(
    readonly distribution: Distribution,
    frame: ModelFrame,
  ) {
    super(distribution.name, frame, distribution.measure);
  }

  /** Each case's linear predictor. */
  linearPredictors({ coefficients }: Maximum = this.top): Float64Array {
    const { y, offset } = this.frame;
    return y.map((_, row) =>
      this.columns.reduce((total, column, k) => total + column[row] * coefficients[k], offset?.[row] ?? 0),
    );
  }

  /** The model without some columns, and what it leaves of them. */
  private reducedBy(tested: readonly number[]): ScoreSpec {
    const { y } = this.frame;
    const places = tested.map((k) => this.placeOf(k));
    const moments = { residual: 0, variance: 0 };
    const residuals = new Float64Array(y.length);
    const roots = this.linearPredictors(this.without(tested)).map((linear, row) => {
      this.distribution.atCase(y[row], linear, moments);
      residuals[row] = moments.residual;
      return Math.max(1e-8, Math.sqrt(moments.variance));
    });
    const weighted = this.columns.map((column) => column.map((value, i) => value * roots[i]));
    const basis = decompose(weighted.filter((_, place) => !places.includes(place))).q;
    for (const place of places) removeProjection(weighted[place], basis);
    return {
      columns: places.map((place) => weighted[place].map((value, i) => value / roots[i])),
      residuals,
      roots,
      basis,
    };
  }

  /** The permutation of regressor residuals. */
  test(rows: readonly Contents[], name: GeneralisedTest = "score"): Plan<Tested> {
    const measureOf = (columns: readonly number[]): Measure =>
      name === "score"
        ? scoreTest(this.reducedBy(columns))
        : this.shuffledRatio(columns, this.reducedBy(columns).columns);
    return {
      hypothesis: { kind: "no effect on the linear predictor" },
      measure: (drawing) =>
        likelihoodTests(
          name,
          rows.flatMap(({ role, columns }, row) =>
            role === "intercept" ? [] : { row, columns, measure: measureOf(columns) },
          ),
          drawing,
        ),
    };
  }

  estimate(): Plan<Estimated> {
    return { hypothesis: { kind: "cases as observed", drawn: "the rows" }, measure: (drawing) => this.ratios(drawing) };
  }

  formula({ role, columns }: Contents, { alternative, level }: Question): ByFormula | undefined {
    if (role === "intercept") return undefined;
    const test = this.likelihoodRatio(columns, alternative);
    return role === "joint"
      ? { name: "likelihood ratio", ...test }
      : { name: "likelihood ratio, with profile interval", ...test, ...this.profile(columns[0], level) };
  }
}

export function generalised(distribution: Distribution): Family<GeneralisedFit> {
  defineLikelihood(distribution.name, (observations, weights) =>
    likelihoodOfCases(distribution, observations, weights),
  );
  return {
    measure: distribution.measure,
    scale: "ratio",
    fit(frame) {
      // Least squares refuses the same faults: too few rows, and columns that are constant or collinear.
      fitRegression(frame);
      return new GeneralisedFit(distribution, frame);
    },
  };
}
