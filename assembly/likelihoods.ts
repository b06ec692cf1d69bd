// AssemblyScript. The steps of a weighted likelihood, over columns that have a value for each case that counts.
// A column is followed by zeros, up to an even length. Constants are read from memory, which V8 does quicker than it makes them.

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
function exponentials(values: usize, count: i32): void {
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

function bothLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** 2 / (2k + 1), from k = 9 down to 0; and then 1, 2, √2 − 1 and ln 2. */
const LOGS: usize = memory.data<f64>([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 0.41421356237309515, 0.6931471805599453], 16);
for (let k = 0; k <= 9; k++) store<f64>(LOGS + 8 * (9 - k), 2.0 / ((2 * k + 1) as f64));

/** ln(1 + x) for x from 0 to 1, by the series of the inverse hyperbolic tangent. Above √2, half of 1 + x is taken. */
function log1p(x: v128): v128 {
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
  let total = zero;
  for (let at = 0; at < 8 * count; at += 16) {
    const one = v128.load64_splat(LOGS, 80);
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

/** Past this linear predictor, a product of eight risk sets could overflow. */
const LARGEST_LOG: f64 = 60;

/**
 * Cox's partial likelihood, with Efron's treatment of ties, as a family's kernel. The cases run back through time, and `keys` has for
 * each the number of its stratum and of its time. Each event gets a row of `means`, those of the columns in its risk set, and −1 in `signs`.
 * `room` has 6 doubles for each case and 3 for each event, and a few more. It returns NaN where the hazards are too far apart.
 */
export function coxCases(
  linear: usize,
  y: usize,
  weights: usize,
  count: i32,
  residuals: usize,
  variances: usize,
  keys: usize,
  columns: usize,
  pitch: i32,
  size: i32,
  events: i32,
  means: usize,
  meansPitch: i32,
  signs: usize,
  room: usize,
): f64 {
  // Pairs of a sum over the risk set and one over those who fail: each case's part, whether each carries on, and the sums so far.
  const parts = room;
  const carries = parts + 16 * count;
  const sums = carries + 16 * count + 16;
  // For each event: what its means take of the two sums, and the case at which they stand.
  const takes = sums + 16 * count;
  const places = takes + 16 * events + 16;
  memory.copy(variances, linear, 8 * count + 8);
  exponentials(variances, count);

  let total = 0.0;
  let largest = 0.0;
  for (let k = 0, last = i64x2.splat(-1); k < count; k++) {
    const key = i64x2.extend_low_i32x4_s(v128.load64_zero(keys + 8 * k));
    const hazard = load<f64>(weights + 8 * k) * load<f64>(variances + 8 * k);
    v128.store(carries + 16 * k, i64x2.eq(key, last));
    store<f64>(parts + 16 * k, hazard);
    store<f64>(parts + 16 * k, hazard * load<f64>(y + 8 * k), 8);
    total += load<f64>(weights + 8 * k) * load<f64>(y + 8 * k) * load<f64>(linear + 8 * k);
    largest = select(abs(load<f64>(linear + 8 * k)), largest, abs(load<f64>(linear + 8 * k)) > largest);
    last = key;
  }
  v128.store(carries + 16 * count, i64x2.splat(0));
  if (largest > LARGEST_LOG) return NaN;

  // Each of the tied events in turn meets a risk set that has lost one more share of them all.
  let product = 1.0;
  for (let k = 0, event = 0, tied = 0, running = f64x2.splat(0); k < count; k++) {
    running = f64x2.add(v128.and(running, v128.load(carries + 16 * k)), v128.load(parts + 16 * k));
    tied += (load<f64>(weights + 8 * k) * load<f64>(y + 8 * k)) as i32;
    let taken = f64x2.splat(0);
    if (load<i64>(carries + 16 * k, 24) == 0) {
      for (let gone = 0; gone < tied; gone++, event++) {
        const share = (gone as f64) / (tied as f64);
        const all = f64x2.extract_lane(running, 0) - share * f64x2.extract_lane(running, 1);
        const take = f64x2.mul(f64x2.replace_lane(f64x2.splat(1), 1, -share), f64x2.splat(1 / all));
        v128.store(takes + 16 * event, take);
        store<i32>(places + 4 * event, 16 * k);
        store<f64>(signs + 8 * event, -1);
        taken = f64x2.add(taken, take);
        product *= all;
        if ((event & 7) < 7) continue;
        total -= Math.log(product);
        product = 1;
      }
      tied = 0;
    }
    v128.store(sums + 16 * k, taken);
  }
  store<f64>(signs + 8 * events, 0);

  // Forward through time, each case is expected to have its hazard times what the events so far have taken.
  for (let k = count - 1, running = f64x2.splat(0); k >= 0; k--) {
    running = f64x2.add(v128.and(running, v128.load(carries + 16 * k, 16)), v128.load(sums + 16 * k));
    const expected = inline.always(bothLanes(f64x2.mul(running, v128.load(parts + 16 * k))));
    store<f64>(variances + 8 * k, expected);
    store<f64>(residuals + 8 * k, load<f64>(weights + 8 * k) * load<f64>(y + 8 * k) - expected);
  }
  store<f64>(variances + 8 * count, 0);
  store<f64>(residuals + 8 * count, 0);

  for (const end = columns + pitch * size; columns < end; columns += pitch, means += meansPitch) {
    for (let k = 0, running = f64x2.splat(0); k < count; k++) {
      const part = f64x2.mul(v128.load(parts + 16 * k), v128.load64_splat(columns + 8 * k));
      running = f64x2.add(v128.and(running, v128.load(carries + 16 * k)), part);
      v128.store(sums + 16 * k, running);
    }
    for (let event = 0; event < events; event++) {
      const both = f64x2.mul(v128.load(takes + 16 * event), v128.load(sums + load<i32>(places + 4 * event)));
      store<f64>(means + 8 * event, inline.always(bothLanes(both)));
    }
    store<f64>(means + 8 * events, 0);
  }
  return total - Math.log(product);
}
