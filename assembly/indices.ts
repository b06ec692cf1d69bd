// AssemblyScript. Random bits and unbiased random indices for the kernels.

/** The most indices or 64-bit words that one call draws. */
export const BATCH: i32 = 512;
/** Each index is stored times 8, as the offset of a double. Both buffers have room for a last vector to spill over. */
export const OFFSETS: usize = memory.data(4 * BATCH + 32, 64);
export const WORDS: usize = memory.data(8 * BATCH + 32, 64);
const STATE: usize = memory.data(128, 64);

/** Where the caller writes 128 random bytes to start a stream. */
export function stateAddress(): usize {
  return STATE;
}

function rotated(words: v128, left: i32): v128 {
  return v128.or(i32x4.shl(words, left), i32x4.shr_u(words, 32 - left));
}

/** Writes at least `bytes` random bytes to WORDS, from eight xoshiro128++ generators: two vectors, to hide latency. */
export function drawBytes(bytes: i32): void {
  let a = v128.load(STATE);
  let b = v128.load(STATE, 16);
  let c = v128.load(STATE, 32);
  let d = v128.load(STATE, 48);
  let e = v128.load(STATE, 64);
  let f = v128.load(STATE, 80);
  let g = v128.load(STATE, 96);
  let h = v128.load(STATE, 112);
  for (let at = WORDS, end = WORDS + bytes; at < end; at += 32) {
    v128.store(at, i32x4.add(rotated(i32x4.add(a, d), 7), a));
    v128.store(at, i32x4.add(rotated(i32x4.add(e, h), 7), e), 16);
    const shiftedB = i32x4.shl(b, 9);
    const shiftedF = i32x4.shl(f, 9);
    c = v128.xor(c, a);
    g = v128.xor(g, e);
    d = v128.xor(d, b);
    h = v128.xor(h, f);
    b = v128.xor(b, c);
    f = v128.xor(f, g);
    a = v128.xor(a, d);
    e = v128.xor(e, h);
    c = v128.xor(c, shiftedB);
    g = v128.xor(g, shiftedF);
    d = rotated(d, 11);
    h = rotated(h, 11);
  }
  v128.store(STATE, a);
  v128.store(STATE, b, 16);
  v128.store(STATE, c, 32);
  v128.store(STATE, d, 48);
  v128.store(STATE, e, 64);
  v128.store(STATE, f, 80);
  v128.store(STATE, g, 96);
  v128.store(STATE, h, 112);
}

/** Whether Lemire's method must throw away a draw from `range` values, of which `rest` is left. A bound of 0 or less is past the end of what was asked for. */
function isRejected(rest: u32, bound: i32, range: u64): bool {
  return bound > 0 && (rest as u64) < range % (bound as u64);
}

/**
 * Four at a time: 20 random bits times a bound of up to 12 fit a lane, and a `wide` bound takes all 32 and two
 * multiplications. A vector with a rejected lane is skipped.
 */
function drawLanes(count: i32, first: i32, step: i32, wide: bool): void {
  let bounds = i32x4.sub(i32x4.splat(first), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(step)));
  const fall = i32x4.splat(4 * step);
  const low = i32x4.splat(0xfffff);
  const range: u64 = wide ? 0x100000000 : 0x100000;
  for (let at = OFFSETS, end = OFFSETS + 4 * count; at < end;) {
    const bytes = (end - at) as i32;
    drawBytes(bytes);
    for (let from = WORDS, last = WORDS + bytes; from < last; from += 16) {
      let indices: v128;
      let rests: v128;
      if (wide) {
        const front = i64x2.extmul_low_i32x4_u(v128.load(from), bounds);
        const back = i64x2.extmul_high_i32x4_u(v128.load(from), bounds);
        indices = i32x4.shuffle(front, back, 1, 3, 5, 7);
        rests = i32x4.shuffle(front, back, 0, 2, 4, 6);
      } else {
        const products = i32x4.mul(i32x4.shr_u(v128.load(from), 12), bounds);
        indices = i32x4.shr_u(products, 20);
        rests = v128.and(products, low);
      }
      if (v128.any_true(wide ? i32x4.gt_u(bounds, rests) : i32x4.gt_s(bounds, rests))) {
        if (inline.always(isRejected(i32x4.extract_lane(rests, 0), i32x4.extract_lane(bounds, 0), range))) continue;
        if (inline.always(isRejected(i32x4.extract_lane(rests, 1), i32x4.extract_lane(bounds, 1), range))) continue;
        if (inline.always(isRejected(i32x4.extract_lane(rests, 2), i32x4.extract_lane(bounds, 2), range))) continue;
        if (inline.always(isRejected(i32x4.extract_lane(rests, 3), i32x4.extract_lane(bounds, 3), range))) continue;
      }
      v128.store(at, i32x4.shl(indices, 3));
      at += 16;
      bounds = i32x4.sub(bounds, fall);
    }
  }
}

/** Writes `count` indices to OFFSETS, the k-th below `first - k * step`, by Lemire's multiply and reject. It overwrites WORDS. */
export function drawIndices(count: i32, first: i32, step: i32): void {
  if (first <= 4096) inline.always(drawLanes(count, first, step, false));
  else inline.always(drawLanes(count, first, step, true));
}
