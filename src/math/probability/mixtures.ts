/** Distributions of a normal quantity divided by an estimated standard deviation, by numerical integration. */
import { invertDecreasing, normalAbove, normalBelow } from "./distributions";
import { logGammaKernel } from "./gamma";

/**
 * The mean of `given(s)`, where s² is chi-squared over its df. The trapezoid rule on log s converges geometrically.
 * `sharpness` is how fast `given` changes with log s.
 */
function overScale(given: (s: number) => number, df: number, sharpness: number): number {
  const step = 0.4 / Math.max(Math.sqrt(2 * df), sharpness, 3);
  let total = 0;
  for (const direction of [1, -1]) {
    for (let k = direction > 0 ? 0 : 1; ; k++) {
      const s = Math.exp(direction * k * step);
      const weight = 2 * step * Math.exp(logGammaKernel((df * s * s) / 2, df / 2));
      if (!(weight > total * 1e-15)) break;
      total += weight * given(s);
    }
  }
  return Math.min(total, 1);
}

/** P(T > t) for Student's t with noncentrality `shift`. */
export function noncentralTAbove(t: number, df: number, shift: number): number {
  return overScale((s) => normalAbove(t * s - shift), df, Math.min(Math.abs(shift), 200));
}

/** P(the range of `means` standard normals exceeds w), as a sum of positive terms over the least one's position. */
function rangeAbove(w: number, means: number): number {
  if (w > 56) return 0;
  const step = means > 20 ? 0.125 : 0.25;
  let total = 0;
  for (let z = -w / 2 - 8; z < 8 - w / 2; z += step) {
    const above = normalAbove(z);
    const beyond = Math.min(normalBelow(-z - w) / above, 1);
    total -= Math.exp((-z * z) / 2) * above ** (means - 1) * Math.expm1((means - 1) * Math.log1p(-beyond));
  }
  return (total * step * means) / Math.sqrt(2 * Math.PI);
}

/** The survival function of Tukey's studentized range. */
export function studentizedRangeAbove(q: number, means: number, df: number): number {
  if (q <= 0 || q === Infinity) return q > 0 ? 0 : 1;
  return overScale((s) => rangeAbove(q * s, means), df, 3 * Math.log(means + 1));
}

export function studentizedRangeCritical(tail: number, means: number, df: number): number {
  return invertDecreasing((q) => studentizedRangeAbove(q, means, df), tail, 4);
}

/** P(the largest of some standard normals, or of their sizes, exceeds c). Each shares one common part, by its loading. */
function largestAbove(c: number, loadings: ReadonlyMap<number, number>, eitherWay: boolean): number {
  if (c > 38) return 0;
  const step = 0.5 * Math.sqrt(1 - Math.max(...[...loadings.keys()].map((loading) => loading * loading))) || 0.5;
  let total = 0;
  for (let z = -8 - Math.abs(c); z < 8 + Math.abs(c); z += step) {
    let logOfNone = 0;
    for (const [loading, count] of loadings) {
      const own = Math.sqrt(1 - loading * loading);
      const beyond = normalAbove((c - loading * z) / own) + (eitherWay ? normalAbove((c + loading * z) / own) : 0);
      logOfNone += count * Math.log1p(-Math.min(1, beyond));
    }
    total -= Math.exp((-z * z) / 2) * Math.expm1(logOfNone);
  }
  return (total * step) / Math.sqrt(2 * Math.PI);
}

/** The survival function of Dunnett's largest t. */
export function largestTAbove(t: number, loadings: readonly number[], df: number, eitherWay: boolean): number {
  if (!Number.isFinite(t)) return t > 0 ? 0 : 1;
  // Groups of one size have one loading, and are worked out once.
  const counts = new Map<number, number>();
  for (const loading of loadings.map((each) => Number(each.toFixed(8))))
    counts.set(loading, (counts.get(loading) ?? 0) + 1);
  return overScale((s) => largestAbove(t * s, counts, eitherWay), df, 3 * Math.log(loadings.length + 2));
}
