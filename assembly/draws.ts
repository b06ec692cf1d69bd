// AssemblyScript. Lists the unit that a draw picks for each place.
// A run is four integers: how many to pick, the first and the number of those to pick from, and the first place to fill.
import { BATCH, drawBytes, drawIndices, OFFSETS, WORDS } from "./indices";

/** Writes `count` of the `size` numbers from `first` on. Up to three more spill past the end. */
function pick(count: i32, first: i32, size: i32, out: usize): void {
  const firsts = i32x4.splat(first);
  for (; count > 0; count -= BATCH) {
    drawIndices(min(count, BATCH), size, 0);
    for (let at = OFFSETS, end = OFFSETS + 4 * min(count, BATCH); at < end; at += 16, out += 16)
      v128.store(out, i32x4.add(firsts, i32x4.shr_u(v128.load(at), 3)));
  }
}

/** The runs must be in the order of their places. */
export function dealWithReplacement(runs: usize, count: i32, picks: usize): void {
  for (const end = runs + 16 * count; runs < end; runs += 16)
    pick(load<i32>(runs), load<i32>(runs, 4), load<i32>(runs, 8), picks + 4 * load<i32>(runs, 12));
}

/** Fisher–Yates, which moves what it deals to the end of the run's part of `pool`. Unless `ordered`, a run that takes all is not shuffled. */
export function dealFromPool(runs: usize, count: i32, pool: usize, ordered: bool, picks: usize): void {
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
      drawIndices(batch, size - done, 1);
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

/**
 * Fills the `size` places from `first` with blocks of consecutive rows, which wrap round and begin at one of the first `starts`.
 * A block has `length` rows or, if `stationary`, that many on average.
 */
export function dealBlocks(first: i32, size: i32, starts: i32, length: i32, stationary: bool, picks: usize): void {
  picks += 4 * first;
  pick(size, 0, starts, picks);
  for (let done = 0, row = load<i32>(picks), left = 0; done < size; done += BATCH) {
    const batch = min(size - done, BATCH);
    if (stationary) drawIndices(batch, length, 0);
    for (let at = OFFSETS, end = OFFSETS + 4 * batch; at < end; at += 4, picks += 4) {
      const goesOn = stationary ? load<i32>(at) : left;
      left = select(left, length, left != 0) - 1;
      row = select(row, load<i32>(picks), goesOn != 0);
      store<i32>(picks, first + row);
      row = select(0, row + 1, row + 1 == size);
    }
  }
}

/** Writes each of the `units` twice over, plus 1 where its sign is flipped. Up to 31 more spill past the end. */
export function dealSigns(units: usize, count: i32, picks: usize): void {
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
