// AssemblyScript. Random bits and unbiased random indices for the kernels.

/** The most indices or 64-bit words that one call draws. */
export const BATCH: i32 = 512;
/** Each index is stored times 8, as the offset of a double. Both buffers have room for a last vector to spill over. */
export const OFFSETS: usize = memory.data(4 * BATCH + 32, 64);
export const WORDS: usize = memory.data(8 * BATCH + 32, 64);
const STATE: usize = memory.data(128, 64);

/** Random bytes that the indices use a few at a time, and the first that is unused. */
const STOCK: usize = memory.data(2048, 64);
const STOCK_END: usize = STOCK + 2048;
let unused: usize = STOCK_END;

/** Forgets the unused random bytes, and returns where the caller writes 128 new ones to start a stream. */
export function restart(): usize {
  unused = STOCK_END;
  return STATE;
}

function rotated(words: v128, left: i32): v128 {
  return v128.or(i32x4.shl(words, left), i32x4.shr_u(words, 32 - left));
}

/** Writes at least `bytes` random bytes, from eight xoshiro128++ generators: two vectors, to hide latency. */
export function drawBytes(bytes: i32, into: usize = WORDS): void {
  let a = v128.load(STATE);
  let b = v128.load(STATE, 16);
  let c = v128.load(STATE, 32);
  let d = v128.load(STATE, 48);
  let e = v128.load(STATE, 64);
  let f = v128.load(STATE, 80);
  let g = v128.load(STATE, 96);
  let h = v128.load(STATE, 112);
  for (let at = into, end = into + bytes; at < end; at += 32) {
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

function restock(): void {
  drawBytes((STOCK_END - STOCK) as i32, STOCK);
  unused = STOCK;
}

/** The address of 16 random bytes. */
export function nextVector(): usize {
  if (unused == STOCK_END) restock();
  unused += 16;
  return unused - 16;
}

/** Whether Lemire's method must throw away a draw of 32 bits that left this `rest`. A bound of 0 or less is past the end of what was asked for. */
export function isRejected(rest: u32, bound: i32): bool {
  return bound > 0 && rest < (bound as u32) && rest < ((0 - bound) as u32) % (bound as u32);
}

/** A bound up to this takes 16 random bits. */
const NARROW: i32 = 2048;

/** For each bound from NARROW down, the least rest of 16 bits that is kept. Zeros follow. */
const LEAST_RESTS: usize = memory.data(2 * NARROW + 32, 16);
for (let bound = NARROW; bound > 0; bound--) store<u16>(LEAST_RESTS + 2 * (NARROW - bound), 0x10000 % bound);

/** Eight at a time. A vector with a rejected lane is skipped. */
function drawNarrow(out: usize, count: i32, first: i32, step: i32, base: i32, shift: i32): void {
  let bounds = i16x8.sub(i16x8.splat(first as i16), i16x8.mul(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(step as i16)));
  let leastAt = LEAST_RESTS + 2 * (NARROW - first);
  const least = v128.load16_splat(leastAt);
  const bases = i32x4.splat(base);
  for (const end = out + 4 * count; out < end;) {
    if (unused == STOCK_END) restock();
    let from = unused;
    for (const last = min(STOCK_END, from + ((end - out) >> 1)); from < last; from += 16) {
      const words = v128.load(from);
      const isLow = v128.any_true(i16x8.sub_sat_u(step ? v128.load(leastAt) : least, i16x8.mul(words, bounds)));
      if (step && isLow) continue;
      const front = i32x4.shr_u(i32x4.extmul_low_i16x8_u(words, bounds), 16);
      const back = i32x4.shr_u(i32x4.extmul_high_i16x8_u(words, bounds), 16);
      v128.store(out, shift ? i32x4.shl(front, shift) : i32x4.add(front, bases));
      v128.store(out, shift ? i32x4.shl(back, shift) : i32x4.add(back, bases), 16);
      out += step ? 32 : select(0, 32, isLow);
      leastAt += 16;
      if (step) bounds = i16x8.sub(bounds, i16x8.splat(8));
    }
    unused = from;
  }
}

/** Four at a time. */
function drawWide(out: usize, count: i32, first: i32, step: i32, base: i32, shift: i32): void {
  let bounds = i32x4.sub(i32x4.splat(first), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(step)));
  const bases = i32x4.splat(base);
  for (const end = out + 4 * count; out < end;) {
    if (unused == STOCK_END) restock();
    let from = unused;
    for (const last = min(STOCK_END, from + (end - out)); from < last; from += 16) {
      const front = i64x2.extmul_low_i32x4_u(v128.load(from), bounds);
      const back = i64x2.extmul_high_i32x4_u(v128.load(from), bounds);
      const rests = i32x4.shuffle(front, back, 0, 2, 4, 6);
      if (v128.any_true(i32x4.gt_u(bounds, rests))) {
        if (inline.always(isRejected(i32x4.extract_lane(rests, 0), i32x4.extract_lane(bounds, 0)))) continue;
        if (inline.always(isRejected(i32x4.extract_lane(rests, 1), i32x4.extract_lane(bounds, 1)))) continue;
        if (inline.always(isRejected(i32x4.extract_lane(rests, 2), i32x4.extract_lane(bounds, 2)))) continue;
        if (inline.always(isRejected(i32x4.extract_lane(rests, 3), i32x4.extract_lane(bounds, 3)))) continue;
      }
      const indices = i32x4.shuffle(front, back, 1, 3, 5, 7);
      v128.store(out, shift ? i32x4.shl(indices, shift) : i32x4.add(indices, bases));
      out += 16;
      if (step) bounds = i32x4.sub(bounds, i32x4.splat(4));
    }
    unused = from;
  }
}

/** Writes `count` of the `size` numbers from `base` on, by Lemire's multiply and reject. Up to seven more spill past the end. */
export function drawNumbers(out: usize, count: i32, base: i32, size: i32): void {
  if (size <= NARROW) inline.always(drawNarrow(out, count, size, 0, base, 0));
  else inline.always(drawWide(out, count, size, 0, base, 0));
}

/** Writes `count` indices to OFFSETS for the steps of a shuffle: the k-th is below `size - k`. */
export function drawOffsets(count: i32, size: i32): void {
  if (size <= NARROW) inline.always(drawNarrow(OFFSETS, count, size, 1, 0, 3));
  else inline.always(drawWide(OFFSETS, count, size, 1, 0, 3));
}
