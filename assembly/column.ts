// AssemblyScript. Draws the sums of one column, and lists no rows.
import { BATCH, drawBytes, drawNumbers, drawOffsets, OFFSETS, WORDS } from "./indices";

function valueAt(values: usize, index: u32): f64 {
  return load<f64>(values + (index << 3));
}

/** Reads `size` values in order, which brings them to the cache far faster than reading them at random would. */
export function preload(values: usize, size: i32): i32 {
  let bits = 0;
  for (const end = values + 8 * size; values < end; values += 64) bits |= load<i32>(values);
  return bits;
}

function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/**
 * The sum of `draws` values drawn with replacement. The table has `slots` places, a power of two up to 4,096: the first
 * `used` hold whole copies of the values, and the rest zeros. So an index is just masked bits, and one that lands on a
 * zero adds nothing and is drawn again.
 */
export function sumWithReplacement(table: usize, slots: i32, used: i32, draws: i32): f64 {
  const mask = 8 * (slots - 1);
  const masks = i16x8.splat(mask as i16);
  const lastUsed = i16x8.splat((8 * (used - 1)) as i16);
  let a = 0.0;
  let b = 0.0;
  let c = 0.0;
  let d = 0.0;
  while (draws >= 8) {
    const count = min(draws & ~7, 4 * BATCH);
    const end = WORDS + 2 * count;
    drawBytes(2 * count);
    let misses = i16x8.splat(0);
    for (let at = WORDS; at < end; at += 16) {
      const offsets = v128.and(v128.load(at), masks);
      v128.store(at, offsets);
      misses = i16x8.sub(misses, i16x8.gt_s(offsets, lastUsed));
    }
    for (let at = WORDS; at < end; at += 16) {
      a += load<f64>(table + load<u16>(at)) + load<f64>(table + load<u16>(at, 2));
      b += load<f64>(table + load<u16>(at, 4)) + load<f64>(table + load<u16>(at, 6));
      c += load<f64>(table + load<u16>(at, 8)) + load<f64>(table + load<u16>(at, 10));
      d += load<f64>(table + load<u16>(at, 12)) + load<f64>(table + load<u16>(at, 14));
    }
    const pairs = i32x4.extadd_pairwise_i16x8_u(misses);
    draws -= count - i32x4.extract_lane(pairs, 0) - i32x4.extract_lane(pairs, 1);
    draws += i32x4.extract_lane(pairs, 2) + i32x4.extract_lane(pairs, 3);
  }
  while (draws > 0) {
    drawBytes(32);
    for (let at = WORDS; at < WORDS + 32 && draws > 0; at += 2) {
      const offset = (load<u16>(at) as i32) & mask;
      a += load<f64>(table + offset);
      draws -= (offset < 8 * used) as i32;
    }
  }
  return a + b + (c + d);
}

/** One step of Fisher–Yates: swaps the values at the two addresses, and returns the one that moved to `last`. */
function takeOne(from: usize, last: usize): f64 {
  const value = load<f64>(from);
  store<f64>(from, load<f64>(last));
  store<f64>(last, value);
  return value;
}

/** The sum of `draws` of the `size` values, drawn without replacement. Those drawn move to the end. */
export function sumWithoutReplacement(values: usize, size: i32, draws: i32): f64 {
  let a = 0.0;
  let b = 0.0;
  let last = values + 8 * (size - 1);
  for (let done = 0; done < draws; done += BATCH) {
    const count = min(draws - done, BATCH);
    drawOffsets(count, size - done);
    let at = OFFSETS;
    for (const end = OFFSETS + 4 * (count & ~3); at < end; at += 16, last -= 32) {
      a += takeOne(values + load<u32>(at), last);
      b += takeOne(values + load<u32>(at, 4), last - 8);
      a += takeOne(values + load<u32>(at, 8), last - 16);
      b += takeOne(values + load<u32>(at, 12), last - 24);
    }
    for (const end = OFFSETS + 4 * count; at < end; at += 4, last -= 8) a += takeOne(values + load<u32>(at), last);
  }
  return a + b;
}

/** Takes the value at `from` out of a pool that ends at `last`. */
function take(from: usize, last: usize): f64 {
  const value = load<f64>(from);
  store<f64>(from, load<f64>(last));
  return value;
}

/** The sum of the products of `fixed` with a shuffle of `moved`. `pool` is room for a copy, which is used up. */
export function shuffledProducts(fixed: usize, moved: usize, pool: usize, size: i32): f64 {
  memory.copy(pool, moved, 8 * size);
  let a = 0.0;
  let b = 0.0;
  let last = pool + 8 * (size - 1);
  for (let done = 0; done < size; done += BATCH) {
    const count = min(size - done, BATCH);
    drawOffsets(count, size - done);
    let at = OFFSETS;
    for (const end = OFFSETS + 4 * (count & ~3); at < end; at += 16, last -= 32, fixed += 32) {
      a +=
        take(pool + load<u32>(at), last) * load<f64>(fixed) +
        take(pool + load<u32>(at, 4), last - 8) * load<f64>(fixed, 8);
      b +=
        take(pool + load<u32>(at, 8), last - 16) * load<f64>(fixed, 16) +
        take(pool + load<u32>(at, 12), last - 24) * load<f64>(fixed, 24);
    }
    for (const end = OFFSETS + 4 * count; at < end; at += 4, last -= 8, fixed += 8) {
      a += take(pool + load<u32>(at), last) * load<f64>(fixed);
    }
  }
  return a + b;
}

/** For each run of 8 values, tabulates the sums of its 256 subsets. `words` runs of 64 values are read. */
export function tabulate(values: usize, words: i32, table: usize): void {
  for (let run = 0; run < 8 * words; run++, table += 2048) {
    store<f64>(table, 0);
    for (let bit = 0; bit < 8; bit++) {
      const value = valueAt(values, 8 * run + bit);
      const half: usize = 8 << bit;
      for (let at = table; at < table + half; at += 8) store<f64>(at + half, load<f64>(at) + value);
    }
  }
}

/** The sum of the subset that WORDS marks, by one look-up for each byte. */
function markedSum(table: usize, words: i32): f64 {
  let a = 0.0;
  let b = 0.0;
  let c = 0.0;
  let d = 0.0;
  for (let at = WORDS, end = WORDS + 8 * words; at < end; at += 4, table += 8192) {
    a += valueAt(table, load<u8>(at));
    b += valueAt(table + 2048, load<u8>(at, 1));
    c += valueAt(table + 4096, load<u8>(at, 2));
    d += valueAt(table + 6144, load<u8>(at, 3));
  }
  return a + b + (c + d);
}

/** The sum of a subset that holds each tabulated value with chance one half. */
export function sumOfTossed(table: usize, words: i32): f64 {
  drawBytes(8 * words);
  return markedSum(table, words);
}

/** Writes `count` such sums to `out`. */
export function sumsOfTossed(table: usize, words: i32, count: i32, out: usize): void {
  for (const end = out + 8 * count; out < end; out += 8) store<f64>(out, sumOfTossed(table, words));
}

/** The sum of `size` values with random signs, where a table would not fit the cache. `size` is a multiple of 64. */
export function sumWithRandomSigns(values: usize, size: i32): f64 {
  const signBit = i64x2.splat(i64.MIN_VALUE);
  let a = f64x2.splat(0);
  let b = f64x2.splat(0);
  for (let left = size >> 6; left > 0; left -= BATCH) {
    const count = min(left, BATCH);
    drawBytes(8 * count);
    for (let at = WORDS, end = WORDS + 8 * count; at < end; at += 8) {
      const word = load<u64>(at);
      let bits = i64x2.replace_lane(i64x2.splat(word), 1, word << 32);
      for (let step = 0; step < 16; step++, values += 32) {
        a = f64x2.add(a, v128.xor(v128.load(values), v128.and(bits, signBit)));
        b = f64x2.add(b, v128.xor(v128.load(values, 16), v128.and(i64x2.shl(bits, 1), signBit)));
        bits = i64x2.shl(bits, 2);
      }
    }
  }
  return sumOfLanes(f64x2.add(a, b));
}

/** A bit for each of up to 8,192 values: whether it is on the side that has too many. */
const MOVABLE: usize = memory.data(1024, 16);

/**
 * The sum of exactly `wanted` of the `size` tabulated values. A coin decides for each value, then random members are
 * dropped, or random others added, until the count is right. No step favours any value, so all subsets are equally likely.
 */
export function sumOfSubset(table: usize, values: usize, size: i32, wanted: i32): f64 {
  const words = (size + 63) >> 6;
  drawBytes(8 * words);
  const tail = WORDS + 8 * (words - 1);
  store<u64>(tail, load<u64>(tail) & (u64.MAX_VALUE >> (64 * words - size)));
  const total = markedSum(table, words);

  let excess = -wanted;
  for (let word = 0; word < words; word++) excess += popcnt(load<u64>(WORDS + 8 * word)) as i32;
  const flipped: u64 = excess > 0 ? 0 : u64.MAX_VALUE;
  for (let word = 0; word < words; word++) store<u64>(MOVABLE + 8 * word, load<u64>(WORDS + 8 * word) ^ flipped);

  let change = 0.0;
  for (let left = abs(excess); left > 0;) {
    const count = min(2 * left + 15, BATCH) & ~7;
    drawNumbers(OFFSETS, count, 0, size);
    for (let at = OFFSETS, end = OFFSETS + 4 * count; at < end && left > 0; at += 4) {
      const offset = load<u32>(at) << 3;
      const place = MOVABLE + 4 * (offset >> 8);
      const marks = load<u32>(place);
      const hit = (marks >> (offset >> 3)) & 1;
      store<u32>(place, marks ^ (hit << (offset >> 3)));
      change += load<f64>(values + offset) * (hit as f64);
      left -= hit;
    }
  }
  return excess > 0 ? total - change : total + change;
}
