// AssemblyScript. Exponentials and logarithms, two at a time. Constants are read from memory, which V8 does quicker than it makes them.

/** 1 / k!, from 12 down to 0. */
const TAYLOR: usize = memory.data(13 * 8, 16);
for (let k = 0, factorial = 1.0; k <= 12; factorial *= ++k as f64) store<f64>(TAYLOR + 8 * (12 - k), 1 / factorial);
/** The least and greatest exponents; 1 / ln 2; what rounds a double to a whole number in its low bits; ln 2 in two parts. */
const REDUCTION: usize = memory.data<f64>(
  [-708, 709, 1.4426950408889634, 6755399441055744, 0.6931471803691238, 1.9082149292705877e-10],
  16,
);

function horner(so: v128, x: v128, coefficient: usize): v128 {
  return f64x2.add(f64x2.mul(so, x), v128.load64_splat(coefficient));
}

/** Replaces each value with its exponential: 2 to a whole power, times Taylor's series for what is left. */
export function exponentials(values: usize, count: i32): void {
  for (const end = values + 8 * count; values < end; values += 16) {
    const x = f64x2.pmin(f64x2.pmax(v128.load(values), v128.load64_splat(REDUCTION)), v128.load64_splat(REDUCTION, 8));
    const rounded = inline.always(horner(x, v128.load64_splat(REDUCTION, 16), REDUCTION + 24));
    const power = f64x2.sub(rounded, v128.load64_splat(REDUCTION, 24));
    const high = f64x2.sub(x, f64x2.mul(power, v128.load64_splat(REDUCTION, 32)));
    const rest = f64x2.sub(high, f64x2.mul(power, v128.load64_splat(REDUCTION, 40)));
    // The odd and the even terms are summed apart, so that neither waits for the other.
    const square = f64x2.mul(rest, rest);
    let even = inline.always(horner(v128.load64_splat(TAYLOR), square, TAYLOR + 16));
    let odd = inline.always(horner(v128.load64_splat(TAYLOR, 8), square, TAYLOR + 24));
    even = inline.always(horner(inline.always(horner(even, square, TAYLOR + 32)), square, TAYLOR + 48));
    odd = inline.always(horner(inline.always(horner(odd, square, TAYLOR + 40)), square, TAYLOR + 56));
    even = inline.always(horner(inline.always(horner(even, square, TAYLOR + 64)), square, TAYLOR + 80));
    odd = inline.always(horner(inline.always(horner(odd, square, TAYLOR + 72)), square, TAYLOR + 88));
    const series = f64x2.add(f64x2.add(f64x2.mul(even, square), f64x2.mul(odd, rest)), v128.load64_splat(TAYLOR, 96));
    v128.store(values, i64x2.add(series, i64x2.shl(rounded, 52)));
  }
}

/** 2 / (2k + 1), from k = 9 down to 0; and then 1, 2, √2 − 1 and ln 2. */
const LOGS: usize = memory.data<f64>([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 0.41421356237309515, 0.6931471805599453], 16);
for (let k = 0; k <= 9; k++) store<f64>(LOGS + 8 * (9 - k), 2.0 / ((2 * k + 1) as f64));

/** ln(1 + x) for x from 0 to 1, by the series of the inverse hyperbolic tangent. Above √2, half of 1 + x is taken. */
export function log1p(x: v128): v128 {
  const isHigh = f64x2.gt(x, v128.load64_splat(LOGS, 96));
  const shift = v128.and(isHigh, v128.load64_splat(LOGS, 80));
  const z = f64x2.div(f64x2.sub(x, shift), f64x2.add(f64x2.add(x, shift), v128.load64_splat(LOGS, 88)));
  const square = f64x2.mul(z, z);
  const fourth = f64x2.mul(square, square);
  let odd = inline.always(horner(inline.always(horner(v128.load64_splat(LOGS), fourth, LOGS + 16)), fourth, LOGS + 32));
  let even = inline.always(
    horner(inline.always(horner(v128.load64_splat(LOGS, 8), fourth, LOGS + 24)), fourth, LOGS + 40),
  );
  odd = inline.always(horner(inline.always(horner(odd, fourth, LOGS + 48)), fourth, LOGS + 64));
  even = inline.always(horner(inline.always(horner(even, fourth, LOGS + 56)), fourth, LOGS + 72));
  return f64x2.add(
    f64x2.mul(f64x2.add(f64x2.mul(odd, square), even), z),
    v128.and(isHigh, v128.load64_splat(LOGS, 104)),
  );
}
