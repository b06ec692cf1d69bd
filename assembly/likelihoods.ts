// AssemblyScript. The steps of a weighted likelihood, over columns that have a value for each case that counts.
// A column is followed by zeros, up to an even length.
import { exponentials, log1p } from "./elementary";

/** Lists the rows in this `order` that have some weight, and returns how many they are. */
export function keepWeighted(order: usize, count: i32, weights: usize, kept: usize): i32 {
  let out = kept;
  for (const end = order + 4 * count; order < end; order += 4) {
    const row = load<i32>(order);
    store<i32>(out, row);
    out += 4 * ((load<i64>(weights + 8 * row) != 0) as i32);
  }
  return ((out - kept) >> 2) as i32;
}

/** Copies the listed rows of a matrix of `size` columns to columns that are `pitch` bytes apart, two by two. An odd size writes one more. */
export function gatherRows(matrix: usize, size: i32, rows: usize, count: i32, out: usize, pitch: i32): void {
  store<i32>(rows + 4 * count, 0);
  for (let column = 0; column < size; column += 2, matrix += 16, out += 2 * pitch) {
    for (let k = 0; k < count; k += 2) {
      const one = v128.load(matrix + 8 * size * load<i32>(rows + 4 * k));
      const other = v128.load(matrix + 8 * size * load<i32>(rows + 4 * k, 4));
      v128.store(out + 8 * k, v128.shuffle<f64>(one, other, 0, 2));
      v128.store(out + 8 * k + pitch, v128.shuffle<f64>(one, other, 1, 3));
    }
    store<f64>(out + 8 * count, 0);
    store<f64>(out + 8 * count + pitch, 0);
  }
}

function bothLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** A family's kernel returns the log likelihood, and writes each case's residual and variance, times its weight. */
export function binomialCases(
  linear: usize,
  y: usize,
  weights: usize,
  count: i32,
  residuals: usize,
  variances: usize,
): f64 {
  for (let at = 0; at < 8 * count; at += 16) v128.store(variances + at, f64x2.neg(f64x2.abs(v128.load(linear + at))));
  exponentials(variances, count);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let total = zero;
  for (let at = 0; at < 8 * count; at += 16) {
    const weight = v128.load(weights + at);
    const small = v128.load(variances + at);
    // Working with the outcome that occurred keeps the digits of a chance that is nearly 1.
    const sign = f64x2.sub(f64x2.add(v128.load(y + at), v128.load(y + at)), one);
    const toward = f64x2.mul(sign, v128.load(linear + at));
    const larger = f64x2.div(one, f64x2.add(one, small));
    const weighed = f64x2.mul(weight, larger);
    v128.store(residuals + at, f64x2.mul(f64x2.mul(sign, weighed), v128.bitselect(one, small, f64x2.lt(toward, zero))));
    v128.store(variances + at, f64x2.mul(f64x2.mul(small, larger), weighed));
    total = f64x2.add(total, f64x2.mul(weight, f64x2.sub(f64x2.pmin(toward, zero), inline.always(log1p(small)))));
  }
  return bothLanes(total);
}

export function poissonCases(
  linear: usize,
  y: usize,
  weights: usize,
  count: i32,
  residuals: usize,
  variances: usize,
): f64 {
  memory.copy(variances, linear, 8 * count + 8);
  exponentials(variances, count);
  let total = f64x2.splat(0);
  for (let at = 0; at < 8 * count; at += 16) {
    const seen = f64x2.mul(v128.load(weights + at), v128.load(y + at));
    const expected = f64x2.mul(v128.load(weights + at), v128.load(variances + at));
    v128.store(residuals + at, f64x2.sub(seen, expected));
    v128.store(variances + at, expected);
    total = f64x2.add(total, f64x2.sub(f64x2.mul(seen, v128.load(linear + at)), expected));
  }
  return bothLanes(total);
}

function addFewDots(values: usize, count: i32, columns: usize, pitch: i32, wanted: i32, out: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = values + 8 * count; values < end; values += 16, columns += 16) {
    const pair = v128.load(values);
    a = f64x2.add(a, f64x2.mul(pair, v128.load(columns)));
    if (wanted > 1) b = f64x2.add(b, f64x2.mul(pair, v128.load(columns + pitch)));
    if (wanted > 2) c = f64x2.add(c, f64x2.mul(pair, v128.load(columns + 2 * pitch)));
    if (wanted > 3) d = f64x2.add(d, f64x2.mul(pair, v128.load(columns + 3 * pitch)));
  }
  store<f64>(out, load<f64>(out) + bothLanes(a));
  if (wanted > 1) store<f64>(out, load<f64>(out, 8) + bothLanes(b), 8);
  if (wanted > 2) store<f64>(out, load<f64>(out, 16) + bothLanes(c), 16);
  if (wanted > 3) store<f64>(out, load<f64>(out, 24) + bothLanes(d), 24);
}

/** Adds to each of `out` the sum of products of the values with one of the columns, which are `pitch` bytes apart. */
export function addDots(values: usize, count: i32, columns: usize, pitch: i32, wanted: i32, out: usize): void {
  for (; wanted >= 4; wanted -= 4, columns += 4 * pitch, out += 32)
    inline.always(addFewDots(values, count, columns, pitch, 4, out));
  if (wanted == 3) inline.always(addFewDots(values, count, columns, pitch, 3, out));
  if (wanted == 2) inline.always(addFewDots(values, count, columns, pitch, 2, out));
  if (wanted == 1) inline.always(addFewDots(values, count, columns, pitch, 1, out));
}

/** So many cases at a time stay in the cache for all the pairs of columns. */
const SLICE: i32 = 256;
const WEIGHED: usize = memory.data(8 * SLICE, 64);

/** Adds the lower triangle of the columns' weighted sums of products to the square at `out`. */
export function addWeighted(columns: usize, pitch: i32, size: i32, weights: usize, count: i32, out: usize): void {
  for (; count > 0; count -= SLICE, columns += 8 * SLICE, weights += 8 * SLICE) {
    const length = min(count, SLICE);
    for (let j = 0, column = columns; j < size; j++, column += pitch) {
      for (let at = 0; at < 8 * length; at += 16)
        v128.store(WEIGHED + at, f64x2.mul(v128.load(weights + at), v128.load(column + at)));
      addDots(WEIGHED, length, columns, pitch, j + 1, out + 8 * j * size);
    }
  }
}
