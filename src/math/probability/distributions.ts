/** The continuous distributions of the classical tests. Each `…Above(x)` is the survival function P(X > x). */
import betainc from "@stdlib/math-base-special-betainc";
import betaincinv from "@stdlib/math-base-special-betaincinv";
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import gammaln from "@stdlib/math-base-special-gammaln";
import { gammaAbove } from "./gamma";

export function normalAbove(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}

export function normalBelow(z: number): number {
  return normalAbove(-z);
}

/** The z with probability `p` below it. */
export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}

export function fAbove(f: number, df1: number, df2: number): number {
  const scaled = df1 * f;
  if (scaled <= 0 || scaled === Infinity) return scaled > 0 ? 0 : 1;
  // Pass whichever of x and 1 - x is smaller, since a double holds it to more digits.
  return scaled > df2
    ? betainc(df2 / (df2 + scaled), df2 / 2, df1 / 2, true, false)
    : betainc(scaled / (df2 + scaled), df1 / 2, df2 / 2, true, true);
}

/** The F with probability `tail` above it. */
export function fCritical(tail: number, df1: number, df2: number): number {
  return invertDecreasing((f) => fAbove(f, df1, df2), tail);
}

export function tAbove(t: number, df: number): number {
  const tail = fAbove(t * t, 1, df) / 2;
  return t >= 0 ? tail : 1 - tail;
}

/** The t with probability `tail` above it. */
export function tCritical(tail: number, df: number): number {
  if (tail >= 0.5) return tail === 0.5 ? 0 : -tCritical(1 - tail, df);
  const z = -normalQuantile(tail);
  if (!(df >= 20 && df <= 1e6 && z <= 4)) return invertDecreasing((t) => tAbove(t, df), tail, z);
  // Fisher's expansion in 1 / df is then so close that Newton's method needs a step or two.
  const square = z * z;
  const terms = [
    (square + 1) / 4,
    ((5 * square + 16) * square + 3) / 96,
    (((3 * square + 19) * square + 17) * square - 15) / 384,
  ];
  let t = z * (1 + terms.reduceRight((later, term) => (term + later) / df, 0));
  const peak = Math.exp(gammaln((df + 1) / 2) - gammaln(df / 2)) / Math.sqrt(df * Math.PI);
  for (let step = 1; Math.abs(step) > 1e-7; t += step)
    step = ((tAbove(t, df) - tail) / peak) * (1 + (t * t) / df) ** ((df + 1) / 2);
  return t;
}

export function chiSquaredAbove(x: number, df: number): number {
  return gammaAbove(x / 2, df / 2);
}

/** With this many of each outcome, Wilson's end is near enough to the exact one for Newton's method to start from. */
const MANY_OF_EACH = 30;

/** The share under which so many successes or more have the chance `tail`. A large family wants thousands, and this is ten times quicker than the beta's inverse. */
function leastShare(successes: number, trials: number, tail: number): number {
  const z = Math.SQRT2 * erfcinv(2 * tail);
  const near = successes - 0.5;
  const logWays = gammaln(trials + 1) - gammaln(successes + 1) - gammaln(trials - successes + 1);
  let share = (near + (z * z) / 2 - z * Math.sqrt(near * (1 - near / trials) + (z * z) / 4)) / (trials + z * z);
  for (let step = Infinity, round = 0; Math.abs(step) > 1e-8 * share && round < 20; round++) {
    const odds = share / (1 - share);
    // The tail, as a multiple of its first term.
    let terms = 1;
    for (let k = successes, term = 1; term > 1e-16 && k < trials; k++) terms += term *= (odds * (trials - k)) / (k + 1);
    const logFirst = logWays + successes * Math.log(share) + (trials - successes) * Math.log1p(-share);
    step = ((logFirst + Math.log(terms / tail)) * terms * share) / successes;
    share -= step;
  }
  return share;
}

/** The exact interval for a binomial share. */
export function clopperPearson(successes: number, trials: number, level: number): [number, number] {
  const tail = (1 - level) / 2;
  const failures = trials - successes;
  // With more trials the logarithms of the factorials have too few digits.
  if (
    Math.min(successes, failures) >= MANY_OF_EACH &&
    trials <= 20_000 &&
    Number.isInteger(successes) &&
    Number.isInteger(trials)
  )
    return [leastShare(successes, trials, tail), 1 - leastShare(failures, trials, tail)];
  return [
    successes === 0 ? 0 : betaincinv(tail, successes, trials - successes + 1, false),
    successes === trials ? 1 : betaincinv(tail, successes + 1, trials - successes, true),
  ];
}

/** The positive x at which the decreasing, positive `above` equals `target`: the Illinois method on log scales. */
export function invertDecreasing(above: (x: number) => number, target: number, guess = 1): number {
  const miss = (logX: number): number => Math.log(Math.max(above(Math.exp(logX)), Number.MIN_VALUE) / target);
  let a = Math.log(guess);
  let b = Math.log(guess);
  let missB = miss(b);
  let missA = missB;
  for (let step = Math.sign(missB) / 16; missA * missB > 0; step *= 2) {
    if (Math.abs(b) > 700) return b > 0 ? Infinity : 0;
    a = b;
    missA = missB;
    b += step;
    missB = miss(b);
  }
  for (let round = 0; round < 200 && Math.abs(missB) > 1e-14 && Math.abs(a - b) > 1e-14; round++) {
    const next = b - (missB * (b - a)) / (missB - missA);
    const missNext = miss(next);
    if (missNext * missB < 0) {
      a = b;
      missA = missB;
    } else missA /= 2;
    b = next;
    missB = missNext;
  }
  return Math.exp(b);
}
