// AssemblyScript. Statistics of ranks, each by one pass over how often a draw holds the sorted values.

/** Adds the listed rows to the `counts`, of 32 bits, at their `places`. */
export function countPlaces(rows: usize, count: i32, places: usize, counts: usize): void {
  for (const end = rows + 4 * count; rows < end; rows += 4) {
    const at = counts + 4 * load<i32>(places + 4 * load<i32>(rows));
    store<i32>(at, load<i32>(at) + 1);
  }
}

/** The running totals of four counts, carried on from the last lane of those `before`. */
function running(counts: v128, before: v128): v128 {
  const zero = i32x4.splat(0);
  const pairs = i32x4.add(counts, i32x4.shuffle(zero, counts, 3, 4, 5, 6));
  return i32x4.add(i32x4.add(pairs, i32x4.shuffle(zero, pairs, 2, 3, 4, 5)), i32x4.shuffle(before, before, 3, 3, 3, 3));
}

function front(lanes: v128): v128 {
  return f64x2.convert_low_i32x4_s(lanes);
}

function back(lanes: v128): v128 {
  return f64x2.convert_low_i32x4_s(i32x4.shuffle(lanes, lanes, 2, 3, 2, 3));
}

/** Four counts times the squares of their leads, added in pairs. */
function squaresOf(counts: v128, leads: v128): v128 {
  const one = inline.always(front(leads));
  const other = inline.always(back(leads));
  const lower = f64x2.mul(f64x2.mul(one, one), inline.always(front(counts)));
  return f64x2.add(lower, f64x2.mul(f64x2.mul(other, other), inline.always(back(counts))));
}

function bothLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

const LEAD = 0;
const SPREADS = 1;
const GAPS = 2;

function passOver(
  first: usize,
  second: usize,
  places: i32,
  isPooled: bool,
  m: i32,
  n: i32,
  wanted: i32,
  out: usize,
): void {
  const zero = i32x4.splat(0);
  let firstSoFar = zero;
  let secondSoFar = zero;
  let lead = zero;
  let one = zero;
  let other = zero;
  for (const end = first + 4 * places; first < end; first += 16, second += 16) {
    const a = v128.load(first);
    const b = isPooled ? i32x4.sub(v128.load(second), a) : v128.load(second);
    v128.store(first, zero);
    if (!isPooled) v128.store(second, zero);
    firstSoFar = inline.always(running(a, firstSoFar));
    if (wanted != LEAD) secondSoFar = inline.always(running(b, secondSoFar));
    if (wanted == GAPS) {
      const ms = f64x2.splat(m as f64);
      const ns = f64x2.splat(n as f64);
      const lower = f64x2.sub(
        f64x2.mul(inline.always(front(firstSoFar)), ns),
        f64x2.mul(inline.always(front(secondSoFar)), ms),
      );
      const upper = f64x2.sub(
        f64x2.mul(inline.always(back(firstSoFar)), ns),
        f64x2.mul(inline.always(back(secondSoFar)), ms),
      );
      one = f64x2.pmax(one, f64x2.pmax(lower, upper));
      other = f64x2.pmin(other, f64x2.pmin(lower, upper));
      continue;
    }
    const leads = i32x4.sub(i32x4.sub(i32x4.shl(firstSoFar, 1), a), i32x4.splat(m));
    lead = i64x2.add(lead, i64x2.add(i64x2.extmul_low_i32x4_s(b, leads), i64x2.extmul_high_i32x4_s(b, leads)));
    if (wanted == LEAD) continue;
    one = f64x2.add(
      one,
      inline.always(squaresOf(a, i32x4.sub(i32x4.sub(i32x4.shl(secondSoFar, 1), b), i32x4.splat(n)))),
    );
    other = f64x2.add(other, inline.always(squaresOf(b, leads)));
  }
  store<f64>(out, (i64x2.extract_lane(lead, 0) + i64x2.extract_lane(lead, 1)) as f64);
  store<f64>(out, wanted == GAPS ? max(f64x2.extract_lane(one, 0), f64x2.extract_lane(one, 1)) : bothLanes(one), 8);
  store<f64>(
    out,
    wanted == GAPS ? min(f64x2.extract_lane(other, 0), f64x2.extract_lane(other, 1)) : bothLanes(other),
    16,
  );
}

/**
 * Compares `m` values with `n` by their counts at each of the `places`, a multiple of 4, and clears those counts. If `isPooled`,
 * `second` counts both sides and is kept. `out` gets the lead, and then the two sums of squares or the two gaps.
 */
export function comparePlaces(
  first: usize,
  second: usize,
  places: i32,
  isPooled: bool,
  m: i32,
  n: i32,
  wanted: i32,
  out: usize,
): void {
  if (wanted == LEAD) inline.always(passOver(first, second, places, isPooled, m, n, LEAD, out));
  else if (wanted == SPREADS) inline.always(passOver(first, second, places, isPooled, m, n, SPREADS, out));
  else inline.always(passOver(first, second, places, isPooled, m, n, GAPS, out));
}

/** Writes each of the `size` sorted values as often as its count of 16 bits says. Up to four more spill past the end. */
export function listSorted(counts: usize, sorted: usize, size: i32, out: usize): void {
  for (const end = counts + 2 * size; counts < end; counts += 2, sorted += 8) {
    // Few values come more than four times, so writing that many and keeping some saves a branch.
    const twice = v128.load64_splat(sorted);
    const count = load<u16>(counts) as i32;
    v128.store(out, twice);
    v128.store(out, twice, 16);
    for (let copy = 4; copy < count; copy += 2) v128.store(out + 8 * copy, twice);
    out += 8 * count;
  }
}

/** From entry 7 − k on, eight masks that are set for the places after k. */
const AFTER: usize = memory.data<i32>([0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1], 64);

/**
 * Kendall's score: the concordant pairs less the discordant. It takes the rows in the `order` of x, whose `ties` end at `ends`, and
 * counts the earlier ones with a lower y. Each row has a place in `ys` and a weight. `tree` must be clear. It has the count at each
 * of the `places`, a multiple of 8, and then levels of nodes with 8 children, which hold how many lie in the children before each.
 * `out` gets the score, and the sums of the squared sizes of the ties in x and in y.
 */
export function concordance(
  order: usize,
  ends: usize,
  ties: i32,
  ys: usize,
  weights: usize,
  tree: usize,
  places: i32,
  out: usize,
): void {
  let score: i64 = 0;
  let tiedInX: i64 = 0;
  let tiedInY: i64 = 0;
  let earlier = 0;
  const lowest = tree + 4 * places;
  for (let from = order, last = ends + 4 * ties; ends < last; ends += 4) {
    const to = order + 4 * load<i32>(ends);
    for (let at = from; at < to; at += 4) {
      const y = load<i32>(ys + 4 * load<i32>(at));
      let below = 0;
      for (
        let level = lowest, size = places, key = y;
        size > 1;
        level += 4 * size + 32, size = (size + 7) >> 3, key >>= 3
      )
        below += load<i32>(level + 4 * key);
      score +=
        (load<i32>(weights + 4 * load<i32>(at)) as i64) * ((2 * below + load<i32>(tree + 4 * y) - earlier) as i64);
    }
    const before = earlier;
    for (; from < to; from += 4) {
      const y = load<i32>(ys + 4 * load<i32>(from));
      const weight = load<i32>(weights + 4 * load<i32>(from));
      const added = i32x4.splat(weight);
      store<i32>(tree + 4 * y, load<i32>(tree + 4 * y) + weight);
      earlier += weight;
      for (
        let level = lowest, size = places, key = y;
        size > 1;
        level += 4 * size + 32, size = (size + 7) >> 3, key >>= 3
      ) {
        const node = level + 4 * (key & ~7);
        const masks = AFTER + 4 * (7 - (key & 7));
        v128.store(node, i32x4.add(v128.load(node), v128.and(added, v128.load(masks))));
        v128.store(node, i32x4.add(v128.load(node, 16), v128.and(added, v128.load(masks, 16))), 16);
      }
    }
    tiedInX += ((earlier - before) as i64) * ((earlier - before) as i64);
  }
  for (; tree < lowest; tree += 4) tiedInY += (load<i32>(tree) as i64) * (load<i32>(tree) as i64);
  store<f64>(out, score as f64);
  store<f64>(out, tiedInX as f64, 8);
  store<f64>(out, tiedInY as f64, 16);
}
