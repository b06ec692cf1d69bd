/**
 * Most data are decimals that doubles only approximate, so 0.3 - 0.1 is not 0.2, and less so beside 1e12.
 * Recovering the decimals makes differences exact, and with them ties and zeros.
 */

/** Each value is `integers[i]` × 10^-places. */
export interface Decimals {
  integers: Float64Array;
  places: number;
}

const POWERS = Float64Array.from({ length: 309 }, (_, k) => Number(`1e${k}`));

function shifted(value: number, places: number): number {
  return places >= 0 ? value * POWERS[places] : value / POWERS[-places];
}

export function largestSize(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  return largest;
}

/** The values as decimals with the fewest places, or undefined if they need all the digits of a double. */
export function asDecimals(values: Float64Array): Decimals | undefined {
  const largest = largestSize(values);
  let places = largest === 0 ? 0 : -Math.floor(Math.log10(largest));
  for (let i = 0; i < values.length;) {
    const top = shifted(largest, places);
    if (!(top < 4e15) || Math.abs(places) > 300) return undefined;
    const scaled = shifted(values[i], places);
    const integer = Math.round(scaled);
    // Short decimals may be a rounding or two astray, as after a change of units. Long ones must match exactly.
    const fits =
      top < 1e14
        ? Math.abs(scaled - integer) <= 2 * Number.EPSILON * Math.abs(scaled)
        : shifted(integer, -places) === values[i];
    if (fits) i++;
    else {
      i = 0;
      places = places + 1;
    }
  }
  const integers = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) integers[i] = Math.round(shifted(values[i], places));
  return { integers, places };
}

/** Numbers with a bound on the error that each inherits from the data's own rounding: 0 if they were decimals. */
export interface Measured {
  values: Float64Array;
  noise: number;
}

/** `values[i]` minus `less[i]`, or minus the one number `less`. */
export function subtract(values: Float64Array, less: Float64Array | number): Measured {
  const n = values.length;
  const stride = typeof less === "number" ? 0 : 1;
  const both = new Float64Array(n + (stride ? n : 1));
  both.set(values);
  if (typeof less === "number") both[n] = less;
  else both.set(less, n);
  const decimals = asDecimals(both);
  const noise = decimals ? 0 : Number.EPSILON * largestSize(both);
  const [terms, places] = decimals ? [decimals.integers, decimals.places] : [both, 0];
  const differences = stride ? new Float64Array(n) : both.subarray(0, n);
  for (let i = 0; i < n; i++) differences[i] = shifted(terms[i] - terms[n + i * stride], -places);
  return { values: differences, noise };
}

const PROBES = new Float64Array(9);

const CENTRED = new WeakMap<Measured, ReturnType<typeof centre>>();

/** A response's test, interval, formula and check all centre it. They share the result, so none may change it. */
export function centred(data: Measured): ReturnType<typeof centre> {
  if (!CENTRED.has(data)) CENTRED.set(data, centre(data.values, data.noise));
  return CENTRED.get(data)!;
}

/** The values less one of them that lies near the middle, so that sums of them lose no digits to an offset. */
export function centre(values: Float64Array, noise = 0): Measured & { origin: number } {
  for (let k = 0; k < 9; k++) PROBES[k] = values[Math.floor((k * values.length) / 9)];
  const origin = PROBES.sort()[4];
  const less = subtract(values, origin);
  return { values: less.values, noise: less.noise + noise, origin };
}

/** How far apart two means, or two order statistics, of these values may be and still be a tie. */
export function tieTolerance({ values, noise }: Measured): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.abs(values[i]);
  return 2 * noise + 8 * Number.EPSILON * (largestSize(values) + total / Math.sqrt(values.length));
}

export function greatestCommonDivisor(integers: Iterable<number>): number {
  let divisor = 0;
  for (let next of integers) {
    while (next !== 0) [divisor, next] = [Math.abs(next), divisor % next];
    if (divisor === 1) break;
  }
  return divisor;
}

/** Figures of up to six decimals are added as they are written, so that 89.5 − 89.4 ties with 1.2 − 1.1. */
export function addDecimals(a: number, b: number): number {
  const first = Math.round(a * 1e6);
  const second = Math.round(b * 1e6);
  const areShort = first / 1e6 === a && second / 1e6 === b && Math.abs(a) + Math.abs(b) < 1e9;
  return areShort ? (first + second) / 1e6 : a + b;
}
