import gammaln from "@stdlib/math-base-special-gammaln";

const SMALL_FACTORIALS = Float64Array.from({ length: 4096 }, (_, k) => gammaln(k + 1));
const HALF_LOG_TAU = Math.log(2 * Math.PI) / 2;

/** log k!, from a table and then by Stirling's series. */
export function logFactorial(k: number): number {
  if (k < SMALL_FACTORIALS.length) return SMALL_FACTORIALS[k];
  return (k + 0.5) * Math.log(k) - k + HALF_LOG_TAU + 1 / (12 * k);
}

/** log(xᵃ e⁻ˣ / Γ(a)), arranged so that the large terms cancel before they are rounded. */
export function logGammaKernel(x: number, a: number): number {
  if (a < 100) return a * Math.log(x) - x - gammaln(a);
  const excess = (x - a) / a;
  const stirling = (1 / 12 - 1 / (360 * a * a)) / a;
  return a * (Math.log1p(excess) - excess) + Math.log(a) / 2 - HALF_LOG_TAU - stirling;
}

/**
 * The regularised upper incomplete gamma function Q(a, x).
 * stdlib's gammainc is not used because it is wrong in the third digit for large a: Q(5000, 5100) is 0.07933.
 */
export function gammaAbove(x: number, a: number): number {
  if (x <= 0 || x === Infinity) return x > 0 ? 0 : 1;
  const kernel = Math.exp(logGammaKernel(x, a));
  if (x < a + 1) {
    // Q is above 0.08 here for any a of a half or more, so the subtraction loses nothing.
    let sum = 0;
    for (let term = 1 / a, k = 1; term > sum * 1e-17; term *= x / (a + k++)) sum += term;
    return 1 - kernel * sum;
  }
  // Legendre's continued fraction, by Lentz's method.
  let base = x + 1 - a;
  let forward = Infinity;
  let backward = 1 / base;
  let fraction = backward;
  for (let k = 1, change = 0; Math.abs(change - 1) > 1e-15; k++) {
    const numerator = k * (a - k);
    base += 2;
    backward = 1 / (base + numerator * backward);
    forward = base + numerator / forward;
    change = forward * backward;
    fraction *= change;
  }
  return kernel * fraction;
}

/** The number of ways to divide items into groups of these sizes: exact below 2⁵³, Infinity past a double's range. */
export function multinomialCoefficient(sizes: readonly number[]): number {
  const [largest = 0, ...rest] = [...sizes].sort((a, b) => b - a);
  const log = sizes.reduce((sum, size) => sum - logFactorial(size), logFactorial(sizes.reduce((a, b) => a + b, 0)));
  if (log > 60) return Math.exp(log);
  let ways = 1n;
  let assigned = largest;
  for (const size of rest) for (let k = 1; k <= size; k++) ways = (ways * BigInt(++assigned)) / BigInt(k);
  return Number(ways);
}

/** Γ(df / 2) / (√(df / 2) Γ((df − 1) / 2)): what makes the reciprocal of a normal sample's standard deviation unbiased. */
export function unbiasing(df: number): number {
  // Past this the two logarithms cancel to fewer digits than the series has.
  if (df > 10_000) return 1 - 3 / (4 * df) - 7 / (32 * df * df);
  return Math.exp(gammaln(df / 2) - gammaln((df - 1) / 2)) / Math.sqrt(df / 2);
}
