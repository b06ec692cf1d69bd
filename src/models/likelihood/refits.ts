/** Measures that fit a model afresh to each draw. */
import { Columns } from "../../engine/fast/borrowed-columns";
import { countDrawn } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { solve } from "../../math/algebra/cholesky";
import { coefficientOf, informationAt, maximiser, type Maximum } from "../../math/algebra/newton";
import { largestSize } from "../../math/decimals";
import { dot } from "../../math/moments";
import { expansionOf, likelihoodOf, type Observations, predict, sharesOfScore, type Weights } from "./likelihoods";

/** A model's data, with what was done to its columns so that each coefficient is of about unit size. */
export interface Standardised {
  likelihood: string;
  observations: Observations;
  hasIntercept: boolean;
  /** For each column of the matrix: what was taken off it, and what it was then divided by. */
  middles: number[];
  scales: number[];
  crossings?: Crossing[];
}

/** The value of a measurement at which the linear predictor reaches a target, as an effective dose is. */
export interface Crossing {
  label: string;
  target: number;
  /** The weights of the coefficients in the linear predictor where the measurement is `origin`, and in its slope. */
  origin: number;
  height: Float64Array;
  slope: Float64Array;
  /** Set where the measurement is a logarithm, which is to be undone. */
  base?: number;
}

/** On the measurement's own scale. */
export function crossingAt(coefficients: Float64Array, { target, origin, height, slope }: Crossing): number {
  return origin + (target - dot(height, coefficients)) / dot(slope, coefficients);
}

/** An intercept this far from 0, on the log scale, is running away with the other coefficients. */
const RUNAWAY = 15;

/** The exponent of each coefficient, on its column's own scale. That of the intercept is for where every column is 0. Any crossings follow. */
export function writeRatios(
  top: Maximum,
  { hasIntercept, middles, scales, crossings }: Standardised,
  out: Float64Array,
  at: number,
): void {
  for (let k = 0; k < scales.length; k++) out[at + k] = Math.exp(coefficientOf(top, k) / scales[k]);
  for (let k = 0; crossings && k < crossings.length; k++) {
    const value = top.identified ? crossingAt(top.coefficients, crossings[k]) : NaN;
    const { base } = crossings[k];
    out[at + scales.length + k] = base ? base ** value : value;
  }
  if (!hasIntercept || !top.identified) return;
  let intercept = top.coefficients[0];
  let drift = top.diverging[0];
  for (let k = 1; k < scales.length; k++) {
    intercept -= (top.coefficients[k] * middles[k]) / scales[k];
    drift ||= top.diverging[k];
  }
  // Where the fit runs away, the intercept runs with it, unless the cases at 0 hold it.
  out[at] = Math.exp(drift !== 0 && Math.abs(intercept) > RUNAWAY ? intercept * Infinity : intercept);
}

function costOf({ observations: { matrix, size, y, times, entries } }: Standardised): number {
  if (entries) return 75 + 4 * size ** 2;
  // Cox's kernel passes over the zeros of a factor's columns.
  const filled = times ? matrix.reduce((count, value) => count + Number(value !== 0), 0) / y.length : size;
  return (times ? 42 : 35) + size * (3 + (times ? 0.6 : 0.3) * filled) + size ** 3 / y.length;
}

/**
 * A refit may stop after a step that is short both ways: in the coefficients, times √n, and in what a term adds to any case's linear
 * predictor. That leaves it about a thousandth of a standard error out, and one that runs away takes longer steps.
 */
const SHORT_STEP = { overall: 0.4, inAnyCase: 0.05 };
/** With fewer cases it goes on, since their resamples tie with the data, and a tie must be seen as one. */
const MANY_CASES = 500;
/** Influence says little of a move that is longer than this, in a case's linear predictor. */
const FORESEEABLE = 2;

/** Returns a function that foresees the fit to weighted cases, from each case's influence on the fit to the data. It saves Newton a step. */
function foreseer(
  { likelihood, observations }: Standardised,
  fitted: Float64Array,
): (weights: Float64Array) => Float64Array {
  const { matrix, size, y } = observations;
  const linear = new Float64Array(y.length);
  predict(observations, fitted, linear);
  const expansion = expansionOf(likelihood, observations, linear);
  const columns = Array.from(fitted, (_, j) => y.map((__, row) => matrix[row * size + j]));
  const shares = columns.map((values) => sharesOfScore(expansion, values));
  const reaches = columns.map(largestSize);
  const information = informationAt(likelihoodOf(likelihood, observations), fitted);
  const guess = new Float64Array(size);
  const held = new Columns(size + 1, y.length);
  return (weights) => {
    held.take(shares)[size].set(weights);
    guess.set(held.dots(size, 0, size).subarray(0, size));
    solve(information, guess);
    let share = 1;
    for (let j = 0; j < size; j++) share = Math.min(share, FORESEEABLE / Math.abs(guess[j] * reaches[j]));
    for (let j = 0; j < size; j++) guess[j] = fitted[j] + (share * guess[j] || 0);
    return guess;
  };
}

/** Refits the model to resampled cases or, with `strata`, to that many whole strata. `start` fits the data. */
export const refittedRatios = defineMeasure(
  "refittedRatios",
  (spec: Standardised & { start: Float64Array; strata?: number }): Measure => {
    const { observations, start } = spec;
    const weights: Weights = {
      cases: observations.y.map(() => 1),
      strata: spec.strata ? new Float64Array(spec.strata) : undefined,
    };
    const isLarge = observations.y.length >= MANY_CASES;
    const shortest = isLarge
      ? Math.min(
          SHORT_STEP.overall / Math.sqrt(observations.y.length),
          SHORT_STEP.inAnyCase / largestSize(observations.matrix),
        )
      : 0;
    const foresee = isLarge && !spec.strata ? foreseer(spec, start) : undefined;
    const climb = maximiser(likelihoodOf(spec.likelihood, observations, weights), start.length, 1e-8, shortest);
    return {
      width: start.length + (spec.crossings?.length ?? 0),
      cost: costOf(spec) * (spec.strata ? observations.y.length / spec.strata : 1),
      evaluate(draw, out, at) {
        countDrawn(weights.strata ?? weights.cases, draw);
        writeRatios(climb(foresee?.(weights.cases) ?? start), spec, out, at);
      },
    };
  },
);

export interface ShuffledColumns extends Standardised {
  /** The places in the matrix of the tested columns, and the values that are shuffled into them. */
  places: number[];
  columns: Float64Array[];
  /** The fit without them. */
  reduced: Pick<Maximum, "coefficients" | "logLikelihood">;
}

/** Twice what the shuffled columns add to the log likelihood: for one column, its signed root. */
export const likelihoodRatio = defineMeasure("likelihoodRatio", (spec: ShuffledColumns): Measure => {
  const { places, columns, reduced } = spec;
  const { size } = spec.observations;
  const matrix = spec.observations.matrix.slice();
  const climb = maximiser(likelihoodOf(spec.likelihood, { ...spec.observations, matrix }), size, 1e-10);
  return {
    width: 1,
    cost: 1.5 * costOf(spec),
    evaluate({ rows }, out, at) {
      for (let j = 0; j < places.length; j++)
        for (let i = 0; i < columns[j].length; i++) matrix[rows[i] * size + places[j]] = columns[j][i];
      const { logLikelihood, coefficients } = climb(reduced.coefficients);
      const gain = Math.max(0, 2 * (logLikelihood - reduced.logLikelihood));
      out[at] = places.length === 1 ? Math.sign(coefficients[places[0]]) * Math.sqrt(gain) : gain;
    },
  };
});
