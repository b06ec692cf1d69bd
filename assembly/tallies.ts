// AssemblyScript. Compares many statistics with their thresholds, where branches would be mispredicted half the time.

/**
 * For `count` resamples of `width` statistics, adds to each one's counts of outcomes at or below `lows`, at or above `highs`,
 * both, and undefined. `counts` has those four for each two statistics, as vectors of 64 bits.
 */
export function classify(values: usize, count: i32, width: i32, lows: usize, highs: usize, counts: usize): void {
  for (let first = 0; first < 8 * width; first += 16, counts += 64) {
    const low = v128.load(lows + first);
    const high = v128.load(highs + first);
    let below = v128.load(counts);
    let above = v128.load(counts, 16);
    let both = v128.load(counts, 32);
    let unknown = v128.load(counts, 48);
    for (let at = values + first, end = at + 8 * width * count; at < end; at += 8 * width) {
      const pair = v128.load(at);
      const isLow = f64x2.le(pair, low);
      const isHigh = f64x2.ge(pair, high);
      below = i64x2.sub(below, isLow);
      above = i64x2.sub(above, isHigh);
      both = i64x2.sub(both, v128.and(isLow, isHigh));
      unknown = i64x2.sub(unknown, f64x2.ne(pair, pair));
    }
    v128.store(counts, below);
    v128.store(counts, above, 16);
    v128.store(counts, both, 32);
    v128.store(counts, unknown, 48);
  }
}

function raised(most: v128, at: usize, pitch: i32, centre: v128, factor: v128, kept: v128): v128 {
  const pair = v128.load64_lane(at + pitch, v128.load64_zero(at), 1);
  return f64x2.pmax(most, v128.and(f64x2.mul(f64x2.sub(pair, centre), factor), kept));
}

/**
 * Takes four resamples through the steps of max-T. A step has 8 bytes each for its output, an integer, and its centre, factor and threshold.
 * `largest` has each resample's most extreme score so far, and `missed` two counts of 64 bits for each step.
 */
export function stepDown(values: usize, width: i32, steps: usize, twoSided: bool, largest: usize, missed: usize): void {
  const kept = i64x2.splat(twoSided ? i64.MAX_VALUE : -1);
  let front = v128.load(largest);
  let back = v128.load(largest, 16);
  for (const end = steps + 32 * width; steps < end; steps += 32, missed += 16) {
    const at = values + 8 * load<i32>(steps);
    const centre = v128.load64_splat(steps, 8);
    const factor = v128.load64_splat(steps, 16);
    const threshold = v128.load64_splat(steps, 24);
    front = inline.always(raised(front, at, 8 * width, centre, factor, kept));
    back = inline.always(raised(back, at + 16 * width, 8 * width, centre, factor, kept));
    v128.store(missed, i64x2.sub(v128.load(missed), i64x2.add(f64x2.lt(front, threshold), f64x2.lt(back, threshold))));
  }
  v128.store(largest, front);
  v128.store(largest, back, 16);
}
