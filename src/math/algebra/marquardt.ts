/** Nonlinear least squares, by Levenberg and Marquardt's method on a QR decomposition of the slopes. */
import { addMultiple, dot } from "../moments";

/** Writes a curve's value at each point and, if they are wanted, its slopes: a column for each parameter. */
export type CurveAt = (parameters: Float64Array, values: Float64Array, slopes?: readonly Float64Array[]) => void;

/** Cases that share a point are fitted as their mean. A resample rewrites these between fits. */
export interface Targets {
  means: Float64Array;
  /** The square root of the number of cases at each point. */
  roots: Float64Array;
  /** The cases' sum of squares about those means, which no curve can lessen. */
  within: number;
}

export interface Bottom {
  parameters: Float64Array;
  squares: number;
  steps: number;
  /** False if the steps ran out or led nowhere, or the data cannot tell the parameters apart. */
  converged: boolean;
  /** The upper triangle R of the weighted slopes, row by row. */
  triangle: Float64Array;
}

export interface Effort {
  mostSteps: number;
  /** It stops when a full step would take less than this share off the sum of squares. */
  enough: number;
  /** How short the first step is made. */
  damping: number;
}

/** What is left of a column of slopes, as a share of its length, below which it is a blend of the earlier ones. */
const COLLINEAR = 1e-10;
/** Where rounding stops any step from gaining, a gain this small would have moved no estimate by 1% of its standard error. */
const NEGLIGIBLE = 1e-7;
const MOST_DAMPING = 1e20;

/** Returns a function that descends from a start, and reuses its result. */
export function descender(
  curve: CurveAt,
  size: number,
  targets: Targets,
): (start: Float64Array, effort: Effort) => Bottom {
  const { means, roots } = targets;
  const [parameters, trial, step, effects, scales, spare] = [0, 1, 2, 3, 4, 5].map(() => new Float64Array(size));
  const [triangle, damped] = [0, 1].map(() => new Float64Array(size * size));
  const residuals = new Float64Array(means.length);
  const slopes = Array.from({ length: size }, () => residuals.slice());
  const found: Bottom = { parameters, triangle, squares: 0, steps: 0, converged: false };

  /** It takes the slopes too, since nearly every step that is tried is kept. */
  const squaresAt = (at: Float64Array): number => {
    curve(at, residuals, slopes);
    for (let i = 0; i < means.length; i++) residuals[i] = roots[i] === 0 ? 0 : roots[i] * (means[i] - residuals[i]);
    return targets.within + dot(residuals, residuals);
  };

  /** Gram and Schmidt's method, in place. Returns the rank. */
  const factor = (): number => {
    let rank = 0;
    for (let j = 0; j < size; j++) {
      const column = slopes[j];
      for (let i = 0; i < column.length; i++) column[i] = roots[i] === 0 ? 0 : roots[i] * column[i];
      const whole = Math.sqrt(dot(column, column));
      scales[j] = Math.max(scales[j], whole);
      for (let k = 0; k < j; k++) addMultiple(column, -(triangle[k * size + j] = dot(slopes[k], column)), slopes[k]);
      const length = Math.sqrt(dot(column, column));
      const isNew = length > COLLINEAR * whole;
      rank += Number(isNew);
      triangle[j * size + j] = isNew ? length : 0;
      for (let i = 0; i < column.length; i++) column[i] = isNew ? column[i] / length : 0;
      addMultiple(residuals, -(effects[j] = dot(column, residuals)), column);
    }
    return rank;
  };

  /** Rotates a row for each parameter's damping into the triangle, and solves for the step. Returns the gain that it promises. */
  const findStep = (damping: number): number => {
    damped.set(triangle);
    step.set(effects);
    for (let j = 0; j < size; j++) {
      spare.fill(0)[j] = Math.sqrt(damping) * (scales[j] || 1);
      for (let k = j, side = 0; k < size; k++) {
        if (spare[k] === 0) continue;
        const length = Math.sqrt(damped[k * size + k] ** 2 + spare[k] ** 2);
        const cosine = damped[k * size + k] / length;
        const sine = spare[k] / length;
        for (let i = k; i < size; i++) {
          const above = damped[k * size + i];
          damped[k * size + i] = cosine * above + sine * spare[i];
          spare[i] = cosine * spare[i] - sine * above;
        }
        const above = step[k];
        step[k] = cosine * above + sine * side;
        side = cosine * side - sine * above;
      }
    }
    let promised = 0;
    for (let j = size - 1; j >= 0; j--) {
      for (let k = j + 1; k < size; k++) step[j] -= damped[j * size + k] * step[k];
      step[j] /= damped[j * size + j];
      let moved = 0;
      for (let k = j; k < size; k++) moved += triangle[j * size + k] * step[k];
      promised += moved * (2 * effects[j] - moved);
    }
    return promised;
  };

  return (start, { mostSteps, enough, damping }) => {
    parameters.set(start);
    scales.fill(0);
    let rounding = 0;
    for (let i = 0; i < means.length; i++) rounding += 1e-29 * (roots[i] * means[i]) ** 2;
    found.converged = false;
    let next = squaresAt(parameters);
    for (found.steps = 0; Number.isFinite((found.squares = next));) {
      const { squares } = found;
      const isIdentified = factor() === size;
      const gain = dot(effects, effects);
      found.converged = isIdentified && gain <= NEGLIGIBLE * squares + rounding;
      if (!(gain > enough * squares + rounding)) break;
      // Nielsen's rule: the damping follows how much of its promise each step kept.
      let kept = 0;
      for (let growth = 2; !(kept > 0); growth *= 2) {
        if (found.steps++ >= mostSteps || damping > MOST_DAMPING) return found;
        const promised = findStep(damping);
        for (let j = 0; j < size; j++) trial[j] = parameters[j] + step[j];
        next = squaresAt(trial);
        kept = (squares - next) / Math.abs(promised);
        damping *= kept > 0 ? Math.max(1 / 3, 1 - (2 * kept - 1) ** 3) : growth;
      }
      parameters.set(trial);
    }
    if (!Number.isFinite(found.squares)) found.converged = false;
    return found;
  };
}
