/** Maximum likelihood by Newton's method, for a concave log likelihood whose coefficients are of about unit scale. */
import { largestSize } from "../decimals";
import { twoSidedZ } from "../formulas/classical";
import { cholesky, solve, whiten } from "./cholesky";

/** Returns the log likelihood, and adds its gradient and the lower triangle of its information to what it is given. `isAgain` promises that nothing has been done since its last call. */
export type Likelihood = (
  coefficients: Float64Array,
  gradient: Float64Array,
  information: Float64Array,
  isAgain?: boolean,
) => number;

export interface Maximum {
  coefficients: Float64Array;
  logLikelihood: number;
  /** For each coefficient, 1 or −1 if the likelihood rises without end in that direction, and otherwise 0. */
  diverging: Float64Array;
  /** False where the data cannot tell some coefficients apart. */
  identified: boolean;
}

const MOST_STEPS = 100;
const MOST_HALVINGS = 40;

/**
 * Returns a function that climbs from a start, and reuses its result. It stops when a step would gain under `enough`,
 * or has moved no coefficient by more than `shortest`, which leaves an error of about its square.
 * The coefficients that are `held` keep their starting values.
 */
export function maximiser(
  likelihood: Likelihood,
  size: number,
  enough = 1e-11,
  shortest = 0,
): (start: ArrayLike<number>, held?: readonly number[]) => Maximum {
  const [coefficients, gradient, step, diverging] = [0, 1, 2, 3].map(() => new Float64Array(size));
  const information = new Float64Array(size * size);
  const found: Maximum = { coefficients, logLikelihood: 0, diverging, identified: true };
  const evaluate = (isAgain = true): number => likelihood(coefficients, gradient.fill(0), information.fill(0), isAgain);
  const move = (share: number): void => {
    for (let k = 0; k < size; k++) coefficients[k] += share * step[k];
  };
  return (start, held = []) => {
    coefficients.set(start);
    let height = evaluate(false);
    let runsAway = false;
    for (let steps = 0, fullRank = 0, last = Infinity; steps < MOST_STEPS; steps++) {
      for (const k of held) information[k * size + k] = 0;
      const rank = cholesky(information, size);
      if (steps === 0) found.identified = (fullRank = rank) === size - held.length;
      // Far along the way to infinity the likelihood is flat, to within rounding.
      if ((runsAway = rank < fullRank)) break;
      step.set(gradient);
      const gain = solve(information, step);
      // Far from the top the curvature says little, so no step is let be long.
      let share = Math.min(1, Math.max(10, largestSize(coefficients)) / largestSize(step));
      move(share);
      // Near a true maximum each gain is about the square of the last. On the way to infinity it is a fixed share of it.
      runsAway = gain > last / 20;
      if (!((last = gain) > enough) || (!runsAway && largestSize(step) < shortest)) break;
      let next = evaluate();
      for (let halvings = 0; !(next >= height - 1e-12 * Math.abs(height)) && halvings < MOST_HALVINGS; halvings++) {
        move(-(share /= 2));
        next = evaluate();
      }
      height = next;
    }
    const least = runsAway ? 1e-5 * largestSize(step) : Infinity;
    for (let k = 0; k < size; k++) diverging[k] = Math.abs(step[k]) > least ? Math.sign(step[k]) : 0;
    found.logLikelihood = height;
    return found;
  };
}

/** A coefficient, which is infinite if it diverges. */
export function coefficientOf({ coefficients, diverging, identified }: Maximum, k: number): number {
  return !identified ? NaN : diverging[k] === 0 ? coefficients[k] : diverging[k] * Infinity;
}

/** The factored information at these coefficients. */
export function informationAt(likelihood: Likelihood, coefficients: Float64Array): Float64Array {
  const size = coefficients.length;
  const information = new Float64Array(size * size);
  likelihood(coefficients, new Float64Array(size), information);
  cholesky(information, size);
  return information;
}

/** The standard error of a weighted sum of the coefficients, from their factored information. */
export function standardErrorOf(information: Float64Array, weights: Float64Array): number {
  return Math.sqrt(whiten(information, weights.slice()));
}

/** The standard error of each coefficient, from the information at `coefficients`. */
export function standardErrorsAt(likelihood: Likelihood, coefficients: Float64Array): number[] {
  const information = informationAt(likelihood, coefficients);
  return Array.from(coefficients, (_, k) =>
    standardErrorOf(
      information,
      coefficients.map((_, j) => Number(j === k)),
    ),
  );
}

/** How far each coefficient's best value moves for each unit that the one at `k` is moved. */
function regressionOn(likelihood: Likelihood, coefficients: Float64Array, k: number): Float64Array {
  const covariances = coefficients.map((_, j) => Number(j === k));
  const variance = solve(informationAt(likelihood, coefficients), covariances);
  return covariances.map((covariance) => covariance / variance || 0);
}

/** The values of one coefficient that a likelihood ratio test does not reject. Unlike Wald's, it has a finite end where the estimate is infinite. */
export function profileInterval(
  likelihood: Likelihood,
  top: Maximum,
  k: number,
  level: number,
): { low: number; high: number } {
  const z = twoSidedZ(level);
  const climb = maximiser(likelihood, top.coefficients.length);
  const isFinite = top.diverging.every((sign) => sign === 0);
  const stride = (isFinite && z * standardErrorsAt(likelihood, top.coefficients)[k]) || 1;
  // The other coefficients must move with this one, or a predictor with one far value leaves every case at a flat tail.
  const slopes = isFinite ? regressionOn(likelihood, top.coefficients, k) : undefined;
  /** Rises about in proportion to the distance from the estimate, and is 0 at an end. */
  const excess = (value: number): number => {
    const shift = value - top.coefficients[k];
    const start = top.coefficients.map((each, j) => (j === k ? value : slopes ? each + shift * slopes[j] : 0));
    return Math.sqrt(Math.max(0, 2 * (top.logLikelihood - climb(start, [k]).logLikelihood))) - z;
  };
  const end = (side: number): number => {
    if (top.diverging[k] === side) return side * Infinity;
    let inner = top.coefficients[k];
    let outer = top.coefficients[k] + side * stride;
    let below = -z;
    let above = excess(outer);
    for (let reach = stride; above < 0; above = excess((outer += side * (reach *= 2)))) {
      if (reach > 1e4 * Math.max(1, stride)) return side * Infinity;
      inner = outer;
      below = above;
    }
    // False position, with the Illinois rule for an end that does not move.
    for (let steps = 0; steps < MOST_STEPS && Math.abs(above) > 1e-7; steps++) {
      const middle = outer - (above * (outer - inner)) / (above - below);
      const found = excess(middle);
      if (found * above < 0) {
        inner = outer;
        below = above;
      } else below /= 2;
      outer = middle;
      above = found;
    }
    return outer;
  };
  return { low: end(-1), high: end(1) };
}
