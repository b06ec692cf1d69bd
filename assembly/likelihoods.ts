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

/** Copies the listed ones of some values that are `stride` apart. */
export function gatherColumn(values: usize, stride: i32, rows: usize, count: i32, out: usize): void {
  for (const end = rows + 4 * count; rows < end; rows += 4, out += 8)
    store<f64>(out, load<f64>(values + 8 * stride * load<i32>(rows)));
  store<f64>(out, 0);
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

/** Adds to each of `out` the sum of products of the values with one of the columns, which are `pitch` bytes apart. */
export function addDots(values: usize, count: i32, columns: usize, pitch: i32, wanted: i32, out: usize): void {
  for (; wanted > 0; wanted -= 4, columns += 4 * pitch, out += 32) {
    const second = columns + pitch * min(1, wanted - 1);
    const third = columns + pitch * min(2, wanted - 1);
    const fourth = columns + pitch * min(3, wanted - 1);
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = 0; at < 8 * count; at += 16) {
      const pair = v128.load(values + at);
      a = f64x2.add(a, f64x2.mul(pair, v128.load(columns + at)));
      b = f64x2.add(b, f64x2.mul(pair, v128.load(second + at)));
      c = f64x2.add(c, f64x2.mul(pair, v128.load(third + at)));
      d = f64x2.add(d, f64x2.mul(pair, v128.load(fourth + at)));
    }
    store<f64>(out, load<f64>(out) + bothLanes(a));
    if (wanted > 1) store<f64>(out, load<f64>(out, 8) + bothLanes(b), 8);
    if (wanted > 2) store<f64>(out, load<f64>(out, 16) + bothLanes(c), 16);
    if (wanted > 3) store<f64>(out, load<f64>(out, 24) + bothLanes(d), 24);
  }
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
