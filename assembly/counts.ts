// AssemblyScript. Order statistics, from how often a draw holds each of the sorted values.

/** Counts the listed rows by their `positions` in order. `counts` has 16 bits for each of `size` positions. */
export function countRows(rows: usize, count: i32, positions: usize, counts: usize, size: i32): void {
  memory.fill(counts, 0, 2 * size);
  for (const end = rows + 4 * count; rows < end; rows += 4) {
    const at = counts + 2 * load<i32>(positions + 4 * load<i32>(rows));
    store<u16>(at, load<u16>(at) + 1);
  }
}

/** Turns the counts of one side of a shuffle into those of the other. */
export function countOthers(counts: usize, size: i32): void {
  for (const end = counts + 2 * size; counts < end; counts += 16)
    v128.store(counts, v128.xor(v128.load(counts), i16x8.splat(1)));
}

function totalOfLanes(counts: v128): i32 {
  let totals = i32x4.extadd_pairwise_i16x8_u(counts);
  totals = i32x4.add(totals, i32x4.shuffle(totals, totals, 2, 3, 0, 1));
  return i32x4.extract_lane(totals, 0) + i32x4.extract_lane(totals, 1);
}

function times(counts: v128, values: usize): v128 {
  const front = f64x2.mul(f64x2.convert_low_i32x4_s(counts), v128.load(values));
  const back = f64x2.convert_low_i32x4_s(i32x4.shuffle(counts, counts, 2, 3, 0, 1));
  return f64x2.add(front, f64x2.mul(back, v128.load(values, 16)));
}

/**
 * The sum of the `wanted` drawn values from this rank on, which must all have been drawn. Both arrays must have room to be
 * read 32 entries past their ends.
 */
export function sumOfRanks(counts: usize, sorted: usize, rank: i32, wanted: i32): f64 {
  for (; ; counts += 64, sorted += 256) {
    const front = i16x8.add(v128.load(counts), v128.load(counts, 16));
    const held = inline.always(totalOfLanes(i16x8.add(front, i16x8.add(v128.load(counts, 32), v128.load(counts, 48)))));
    if (held > rank) break;
    rank -= held;
  }
  for (; (load<u16>(counts) as i32) <= rank; counts += 2, sorted += 8) rank -= load<u16>(counts) as i32;

  const first = min(wanted, (load<u16>(counts) as i32) - rank);
  let total = (first as f64) * load<f64>(sorted);
  let pair = f64x2.splat(0);
  wanted -= first;
  for (counts += 2, sorted += 8; wanted > 0; counts += 16, sorted += 64) {
    const eight = v128.load(counts);
    const held = inline.always(totalOfLanes(eight));
    if (held >= wanted) break;
    const front = inline.always(times(i32x4.extend_low_i16x8_u(eight), sorted));
    pair = f64x2.add(pair, f64x2.add(front, inline.always(times(i32x4.extend_high_i16x8_u(eight), sorted + 32))));
    wanted -= held;
  }
  for (; wanted > 0; counts += 2, sorted += 8) {
    total += (min(wanted, load<u16>(counts) as i32) as f64) * load<f64>(sorted);
    wanted -= load<u16>(counts) as i32;
  }
  return total + f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
