/** Statistics of a logistic model. */
import { countDrawn } from "../../engine/drawn";
import { defineMeasure, type Measure } from "../../engine/measure";
import { cholesky, whiten } from "../../math/cholesky";
import { coefficientOf, type Likelihood, maximiser, type Maximum } from "../../math/likelihood";
import { dot } from "../../math/moments";

/** `columns` are the model's, with any intercept among them. Each row counts as often as `times` says when it is called. */
export function logisticLikelihood(
  columns: readonly Float64Array[],
  events: Float64Array,
  times?: Float64Array,
): Likelihood {
  const size = columns.length;
  const cases = new Float64Array(events.length * size);
  columns.forEach((column, j) => column.forEach((value, row) => (cases[row * size + j] = value)));
  return (coefficients, gradient, information) => {
    let total = 0;
    for (let row = 0, first = 0; row < events.length; row++, first += size) {
      const count = times ? times[row] : 1;
      if (count === 0) continue;
      let logOdds = 0;
      for (let j = 0; j < size; j++) logOdds += cases[first + j] * coefficients[j];
      // Working with the outcome that occurred keeps the digits of a chance that is nearly 1.
      const sign = 2 * events[row] - 1;
      const small = Math.exp(-Math.abs(logOdds));
      const missed = (sign * logOdds < 0 ? 1 : small) / (1 + small);
      const weight = (count * small) / ((1 + small) * (1 + small));
      total += count * (Math.min(0, sign * logOdds) - Math.log1p(small));
      for (let j = 0; j < size; j++) {
        const x = cases[first + j];
        gradient[j] += count * sign * missed * x;
        for (let k = 0; k <= j; k++) information[j * size + k] += weight * x * cases[first + k];
      }
    }
    return total;
  };
}

export interface OddsSpec {
  /** An intercept, and then each column less its middle, over its scale. */
  columns: Float64Array[];
  middles: number[];
  scales: number[];
  events: Float64Array;
}

/** The odds where every column is 0, and then the odds ratio for one unit of each. */
export function oddsOf(top: Maximum, { middles, scales }: OddsSpec, out: Float64Array, at: number): void {
  let [logOdds, drift] = [top.coefficients[0], top.diverging[0]];
  for (let k = 1; k < scales.length; k++) {
    out[at + k] = Math.exp(coefficientOf(top, k) / scales[k]);
    logOdds -= (top.coefficients[k] * middles[k]) / scales[k];
    drift ||= top.diverging[k];
  }
  // Where the fit runs away, the odds at 0 run with it, unless the cases there hold them.
  out[at] = !top.identified
    ? NaN
    : drift !== 0 && Math.abs(logOdds) > 15
      ? Math.exp(logOdds * Infinity)
      : Math.exp(logOdds);
}

/** Refits the model to resampled cases, from the `start` that fits the data. */
export const refittedOdds = defineMeasure("refittedOdds", (spec: OddsSpec & { start: Float64Array }): Measure => {
  const { columns, events, start } = spec;
  const times = new Float64Array(events.length);
  const climb = maximiser(logisticLikelihood(columns, events, times), columns.length, 1e-7);
  return {
    width: columns.length,
    cost: 120 + 4 * columns.length ** 2,
    evaluate(draw, out, at) {
      countDrawn(times, draw);
      oddsOf(climb(start), spec, out, at);
    },
  };
});

/** What a score test needs of the model without some columns. */
export interface ScoreSpec {
  /** What the model's columns leave of the tested ones. */
  columns: Float64Array[];
  /** Each outcome less its fitted chance, and the square root of its variance. */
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
  const [score, information] = [new Float64Array(size), new Float64Array(size * size)];
  return {
    width: 1,
    cost: size * (3 + basis.length + size / 2),
    evaluate({ rows, weights }, out, at) {
      for (let j = 0; j < size; j++) {
        const [values, drawn] = [columns[j], weighted[j]];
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
