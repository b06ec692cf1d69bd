// AssemblyScript. Lists the unit that a draw picks for each place.
// A run is four integers: how many to pick, the first and the number of those to pick from, and the first place to fill.
import { BATCH, drawBytes, drawNumbers, drawOffsets, isRejected, nextVector, OFFSETS, WORDS } from "./indices";

/** The runs must be in the order of their places. */
export function sampleWithReplacement(runs: usize, count: i32, picks: usize): void {
  for (const end = runs + 16 * count; runs < end; runs += 16)
    drawNumbers(picks + 4 * load<i32>(runs, 12), load<i32>(runs), load<i32>(runs, 4), load<i32>(runs, 8));
}

/** Fisher–Yates, which moves what it draws to the end of the run's part of `pool`. Unless `ordered`, a run that takes all is not shuffled. */
export function sampleFromPool(runs: usize, count: i32, pool: usize, ordered: bool, picks: usize): void {
  for (const end = runs + 16 * count; runs < end; runs += 16) {
    const wanted = load<i32>(runs);
    const first = pool + 4 * load<i32>(runs, 4);
    const size = load<i32>(runs, 8);
    let out = picks + 4 * load<i32>(runs, 12);
    if (wanted == size && (!ordered || size == 1)) {
      if (size > 16) memory.copy(out, first, 4 * size);
      else for (let k = 0; k < size; k++) store<i32>(out + 4 * k, load<i32>(first + 4 * k));
      continue;
    }
    for (let done = 0, last = first + 4 * (size - 1); done < wanted; done += BATCH) {
      const batch = min(wanted - done, BATCH);
      drawOffsets(batch, size - done);
      for (let at = OFFSETS, stop = OFFSETS + 4 * batch; at < stop; at += 4, last -= 4, out += 4) {
        const from = first + (load<u32>(at) >> 1);
        const unit = load<i32>(from);
        store<i32>(from, load<i32>(last));
        store<i32>(last, unit);
        store<i32>(out, unit);
      }
    }
  }
}

/** For each byte, the places of its set bits, in 8 bytes. */
const SET_BITS: usize = memory.data(8 * 256, 16);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 0, at = SET_BITS + 8 * byte; bit < 8; bit++) if ((byte >> bit) & 1) store<u8>(at++, bit);
}

/** Writes the units, of the 8 from `firsts` on, whose bits are set, and returns the address after them. */
function listSet(byte: i32, firsts: v128, out: usize): usize {
  const places = v128.load8x8_u(SET_BITS + 8 * byte);
  v128.store(out, i32x4.add(firsts, i32x4.extend_low_i16x8_u(places)));
  v128.store(out, i32x4.add(firsts, i32x4.extend_high_i16x8_u(places)), 16);
  return out + 4 * popcnt(byte);
}

/**
 * Orders `size` units so that `wanted` come first. A coin puts each on one side, and then random ones of the side that has too
 * many cross over. No step favours any unit. `spare` is room for `size` more and 8.
 */
export function sampleByCoin(size: i32, wanted: i32, spare: usize, picks: usize): void {
  let heads = picks;
  let tails = spare;
  let firsts = i32x4.splat(0);
  for (let left = size; left > 0;) {
    const bytes = min((left + 7) >> 3, 8 * BATCH);
    drawBytes(bytes);
    for (let at = WORDS; at < WORDS + bytes; at++, left -= 8, firsts = i32x4.add(firsts, i32x4.splat(8))) {
      const all = (1 << min(left, 8)) - 1;
      const byte = (load<u8>(at) as i32) & all;
      heads = inline.always(listSet(byte, firsts, heads));
      tails = inline.always(listSet(byte ^ all, firsts, tails));
    }
  }
  memory.copy(heads, spare, tails - spare);

  // Fisher–Yates, which moves what it draws from the fuller side to the border.
  const count = ((heads - picks) >> 2) as i32;
  const step = count > wanted ? 4 : -4;
  const outer = count > wanted ? picks : picks + 4 * (size - 1);
  for (let side = count > wanted ? count : size - count, excess = abs(count - wanted); excess > 0; excess -= BATCH) {
    drawOffsets(min(excess, BATCH), side);
    for (let at = OFFSETS, end = OFFSETS + 4 * min(excess, BATCH); at < end; at += 4) {
      const from = outer + step * (load<i32>(at) >> 3);
      const border = outer + step * --side;
      const unit = load<i32>(from);
      store<i32>(from, load<i32>(border));
      store<i32>(border, unit);
    }
  }
}

/** For k from 1 to 16, the chance in 2³² that a stationary block has more than k rows. */
const LONGER: usize = memory.data(64, 16);

/** How many rows a stationary block has after its first, up to 16. */
function furtherRows(word: v128): i32 {
  const front = i16x8.narrow_i32x4_s(i32x4.lt_u(word, v128.load(LONGER)), i32x4.lt_u(word, v128.load(LONGER, 16)));
  const back = i16x8.narrow_i32x4_s(i32x4.lt_u(word, v128.load(LONGER, 32)), i32x4.lt_u(word, v128.load(LONGER, 48)));
  return popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(front, back)));
}

/**
 * Fills the `size` places from `first` with blocks of consecutive rows, which wrap round and begin at one of the first `starts`.
 * A block has `length` rows or, if `stationary`, that many on average. Each step writes 16 rows, and keeps as many as it needs.
 */
export function sampleBlocks(first: i32, size: i32, starts: i32, length: i32, stationary: bool, picks: usize): void {
  for (let k = 0, chance = 4294967296.0; k < 16; k++)
    store<u32>(LONGER + 4 * k, (chance *= 1 - 1 / (length as f64)) as u32);
  const firsts = i32x4.splat(first);
  const sizes = i32x4.splat(size);
  let row = 0;
  let left = 0;
  for (let out = picks + 4 * first, end = out + 4 * size; out < end;) {
    for (let from = inline.always(nextVector()), last = from + 16; from < last && out < end; from += 8) {
      const product = (load<u32>(from) as u64) * (starts as u64);
      if (inline.always(isRejected(product as u32, starts))) continue;
      row = select(row, (product >> 32) as i32, left > 0);
      left = stationary ? 1 + inline.always(furtherRows(v128.load32_splat(from, 4))) : select(left, length, left > 0);
      const rows = i32x4.splat(row);
      inline.always(storeWrapped(out, i32x4.add(rows, i32x4(0, 1, 2, 3)), sizes, firsts));
      inline.always(storeWrapped(out + 16, i32x4.add(rows, i32x4(4, 5, 6, 7)), sizes, firsts));
      inline.always(storeWrapped(out + 32, i32x4.add(rows, i32x4(8, 9, 10, 11)), sizes, firsts));
      inline.always(storeWrapped(out + 48, i32x4.add(rows, i32x4(12, 13, 14, 15)), sizes, firsts));
      out += 4 * min(left, 16);
      left -= 16;
      row = min((row + 16) as u32, (row + 16 - size) as u32) as i32;
    }
  }
}

function storeWrapped(out: usize, rows: v128, sizes: v128, firsts: v128): void {
  v128.store(out, i32x4.add(firsts, i32x4.min_u(rows, i32x4.sub(rows, sizes))));
}

/** Writes each of the `units` twice over, plus 1 where its sign is flipped. Up to 31 more spill past the end. */
export function sampleSigns(units: usize, count: i32, picks: usize): void {
  const ones = i32x4.splat(1);
  for (; count > 0; count -= 32 * BATCH) {
    const words = (min(count, 32 * BATCH) + 31) >> 5;
    drawBytes(4 * words);
    for (let at = WORDS, end = WORDS + 4 * words; at < end; at += 4) {
      let bits = i32x4.extend_low_i16x8_u(v128.load8x8_u(at));
      for (let step = 0; step < 8; step++, units += 16, picks += 16, bits = i32x4.shr_u(bits, 1))
        v128.store(picks, v128.or(i32x4.shl(v128.load(units), 1), v128.and(bits, ones)));
    }
  }
}

/** Replaces each pick with that entry of the table. */
export function lookUp(table: usize, picks: usize, count: i32): void {
  for (const end = picks + 4 * count; picks < end; picks += 4)
    store<i32>(picks, load<i32>(table + 4 * load<i32>(picks)));
}

/** Lists the rows of the picked units, with their signs if `signed` is 1, and returns how many there are. */
export function listRows(picks: usize, count: i32, unitStarts: usize, signed: i32, rows: usize): i32 {
  let out = rows;
  for (const end = picks + 4 * count; picks < end; picks += 4) {
    const unit = unitStarts + 4 * (load<i32>(picks) >> signed);
    const sign = load<i32>(picks) & signed;
    for (let row = load<i32>(unit), stop = load<i32>(unit, 4); row < stop; row++, out += 4)
      store<i32>(out, (row << signed) | sign);
  }
  return ((out - rows) >> 2) as i32;
}

/** Lists, condition by condition, the cell that each of the `subjects` has under it: its own row's, in the order as it was. */
export function listConditions(rows: usize, subjects: i32, conditions: i32, cells: usize): void {
  for (let condition = 0; condition < conditions; condition++)
    for (let s = 0; s < subjects; s++, cells += 4) store<i32>(cells, load<i32>(rows + 4 * s) * conditions + condition);
}

/**
 * Fisher–Yates for every subject at once, over the `levels` of one factor, which change every `stride` conditions.
 * `spare` is room for a number for each subject, and 8 more.
 */
export function shuffleLevels(
  cells: usize,
  subjects: i32,
  conditions: i32,
  levels: i32,
  stride: i32,
  spare: usize,
): void {
  const pitch = 4 * subjects * stride;
  for (let level = 1; level < levels; level++) {
    drawNumbers(spare, subjects, -level, level + 1);
    for (let condition = 0; condition < conditions; condition++) {
      if ((condition / stride) % levels != level) continue;
      for (let s = 0, at = cells + 4 * subjects * condition; s < subjects; s++, at += 4) {
        const other = at + pitch * load<i32>(spare + 4 * s);
        const cell = load<i32>(other);
        store<i32>(other, load<i32>(at));
        store<i32>(at, cell);
      }
    }
  }
}
