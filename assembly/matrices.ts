// AssemblyScript. Sums and products over listed rows. A matrix is cut into tiles of a few vectors of two columns, each held
// row by row. Larger tiles would not fit the registers once V8 has unrolled the loops, which are compiled for each size.

function sumOfFour(one: usize, two: usize, three: usize, four: usize, at: i32): v128 {
  return f64x2.add(
    f64x2.add(v128.load(one + at), v128.load(two + at)),
    f64x2.add(v128.load(three + at), v128.load(four + at)),
  );
}

function sumTile(tile: usize, vectors: i32, rows: usize, end: usize, out: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  // In a narrow tile each addition would wait for the one before.
  for (; vectors <= 3 && rows + 12 < end; rows += 16) {
    const one = tile + 16 * vectors * load<i32>(rows);
    const two = tile + 16 * vectors * load<i32>(rows, 4);
    const three = tile + 16 * vectors * load<i32>(rows, 8);
    const four = tile + 16 * vectors * load<i32>(rows, 12);
    a = f64x2.add(a, inline.always(sumOfFour(one, two, three, four, 0)));
    if (vectors > 1) b = f64x2.add(b, inline.always(sumOfFour(one, two, three, four, 16)));
    if (vectors > 2) c = f64x2.add(c, inline.always(sumOfFour(one, two, three, four, 32)));
  }
  for (; rows < end; rows += 4) {
    const row = tile + 16 * vectors * load<i32>(rows);
    a = f64x2.add(a, v128.load(row));
    if (vectors > 1) b = f64x2.add(b, v128.load(row, 16));
    if (vectors > 2) c = f64x2.add(c, v128.load(row, 32));
    if (vectors > 3) d = f64x2.add(d, v128.load(row, 48));
    if (vectors > 4) e = f64x2.add(e, v128.load(row, 64));
    if (vectors > 5) f = f64x2.add(f, v128.load(row, 80));
  }
  v128.store(out, a);
  if (vectors > 1) v128.store(out, b, 16);
  if (vectors > 2) v128.store(out, c, 32);
  if (vectors > 3) v128.store(out, d, 48);
  if (vectors > 4) v128.store(out, e, 64);
  if (vectors > 5) v128.store(out, f, 80);
}

/** Adds up each of the `parts` of the list but the `skipped` one, into rows of `out` that are `stride` doubles apart. Tiles have 1 to 6 vectors. */
export function sumRows(
  tile: usize,
  vectors: i32,
  rows: usize,
  ends: usize,
  parts: i32,
  skipped: i32,
  out: usize,
  stride: i32,
): void {
  for (let part = 0, from = rows; part < parts; part++, out += 8 * stride) {
    const start = from;
    from = rows + 4 * load<i32>(ends + 4 * part);
    if (part == skipped) continue;
    if (vectors == 6) inline.always(sumTile(tile, 6, start, from, out));
    else if (vectors == 1) inline.always(sumTile(tile, 1, start, from, out));
    else if (vectors == 2) inline.always(sumTile(tile, 2, start, from, out));
    else if (vectors == 3) inline.always(sumTile(tile, 3, start, from, out));
    else if (vectors == 4) inline.always(sumTile(tile, 4, start, from, out));
    else inline.always(sumTile(tile, 5, start, from, out));
  }
}

/** The same for some `draws`, whose lists are `pitch` bytes apart. Their rows of `out` follow each other. */
export function sumDraws(
  tile: usize,
  vectors: i32,
  rows: usize,
  pitch: i32,
  draws: i32,
  ends: usize,
  parts: i32,
  skipped: i32,
  out: usize,
  stride: i32,
): void {
  for (; draws > 0; draws--, rows += pitch, out += 8 * parts * stride)
    inline.always(sumRows(tile, vectors, rows, ends, parts, skipped, out, stride));
}

const SLICE: usize = memory.data(6 * 16 + 4, 16);

/** Adds the sums of `count` listed rows to what `out` holds. */
export function addRows(tile: usize, vectors: i32, rows: usize, count: i32, out: usize): void {
  store<i32>(SLICE, count, 96);
  sumRows(tile, vectors, rows, SLICE + 96, 1, -1, SLICE, 0);
  for (let k = 0; k < 16 * vectors; k += 16) v128.store(out + k, f64x2.add(v128.load(out + k), v128.load(SLICE + k)));
}

/** Sets the `skipped` one of the rows of `sums` to what the others leave of the totals. */
export function deriveRow(totals: usize, sums: usize, parts: i32, skipped: i32, stride: i32): void {
  for (const end = totals + 8 * stride; totals < end; totals += 16, sums += 16) {
    let rest = v128.load(totals);
    for (let part = 0; part < parts; part++)
      if (part != skipped) rest = f64x2.sub(rest, v128.load(sums + 8 * stride * part));
    v128.store(sums + 8 * stride * skipped, rest);
  }
}

function multiplyTile(
  fixed: usize,
  columns: i32,
  moved: usize,
  vectors: i32,
  pitch: i32,
  rows: usize,
  end: usize,
  out: usize,
  stride: i32,
  adds: bool,
): void {
  let a0 = f64x2.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  for (; rows < end; rows += 4, fixed += 8 * columns) {
    const row = moved + pitch * load<i32>(rows);
    const x0 = v128.load(row);
    const x1 = vectors > 1 ? v128.load(row, 16) : x0;
    const a = v128.load64_splat(fixed);
    a0 = f64x2.add(a0, f64x2.mul(a, x0));
    if (vectors > 1) a1 = f64x2.add(a1, f64x2.mul(a, x1));
    if (columns < 2) continue;
    const b = v128.load64_splat(fixed, 8);
    b0 = f64x2.add(b0, f64x2.mul(b, x0));
    if (vectors > 1) b1 = f64x2.add(b1, f64x2.mul(b, x1));
    if (columns < 3) continue;
    const c = v128.load64_splat(fixed, 16);
    c0 = f64x2.add(c0, f64x2.mul(c, x0));
    if (vectors > 1) c1 = f64x2.add(c1, f64x2.mul(c, x1));
  }
  inline.always(storeRow(out, vectors, a0, a1, adds));
  if (columns > 1) inline.always(storeRow(out + 8 * stride, vectors, b0, b1, adds));
  if (columns > 2) inline.always(storeRow(out + 16 * stride, vectors, c0, c1, adds));
}

function storeRow(out: usize, vectors: i32, first: v128, second: v128, adds: bool): void {
  v128.store(out, adds ? f64x2.add(v128.load(out), first) : first);
  if (vectors > 1) v128.store(out, adds ? f64x2.add(v128.load(out, 16), second) : second, 16);
}

function multiplyTiles(
  fixed: usize,
  columns: i32,
  moved: usize,
  vectors: i32,
  pitch: i32,
  rows: usize,
  count: i32,
  out: usize,
  stride: i32,
  adds: bool,
): void {
  const end = rows + 4 * count;
  for (; columns >= 3; columns -= 3, fixed += 24 * count, out += 24 * stride)
    inline.always(multiplyTile(fixed, 3, moved, vectors, pitch, rows, end, out, stride, adds));
  if (columns == 2) inline.always(multiplyTile(fixed, 2, moved, vectors, pitch, rows, end, out, stride, adds));
  if (columns == 1) inline.always(multiplyTile(fixed, 1, moved, vectors, pitch, rows, end, out, stride, adds));
}

/**
 * For each fixed column, a row of `out`: its sums of products with the listed rows of a tile of 1 or 2 vectors, which are
 * `pitch` bytes apart. `fixed` has `count` rows, in tiles of 3 columns. If it `adds`, `out` keeps what it holds.
 */
export function multiply(
  fixed: usize,
  columns: i32,
  moved: usize,
  vectors: i32,
  pitch: i32,
  rows: usize,
  count: i32,
  out: usize,
  stride: i32,
  adds: bool,
): void {
  if (vectors == 2) inline.always(multiplyTiles(fixed, columns, moved, 2, pitch, rows, count, out, stride, adds));
  else inline.always(multiplyTiles(fixed, columns, moved, 1, pitch, rows, count, out, stride, adds));
}

/** Adds `factor` times the `count` values at `from` to those at `to`. If they overlap, `from` must be the lower. */
export function addScaled(to: usize, factor: f64, from: usize, count: i32): void {
  const factors = f64x2.splat(factor);
  for (; count % 4 != 0; count--)
    store<f64>(to + 8 * count - 8, load<f64>(to + 8 * count - 8) + factor * load<f64>(from + 8 * count - 8));
  for (let at = 8 * count - 32; at >= 0; at -= 32) {
    const front = f64x2.add(v128.load(to + at), f64x2.mul(factors, v128.load(from + at)));
    const back = f64x2.add(v128.load(to + at, 16), f64x2.mul(factors, v128.load(from + at, 16)));
    v128.store(to + at, front);
    v128.store(to + at, back, 16);
  }
}

/** Adds the products of two columns, row by row, to a third. Each is followed by room for an even length. */
export function addProducts(to: usize, one: usize, other: usize, count: i32): void {
  for (let at = 0; at < 8 * count; at += 16)
    v128.store(to + at, f64x2.add(v128.load(to + at), f64x2.mul(v128.load(one + at), v128.load(other + at))));
}

/** Adds the sums of products of two tiles of 4 columns, over the listed rows, to a square of 4 by 4 at `out`. */
export function addCrossed(one: usize, other: usize, rows: usize, count: i32, out: usize): void {
  let a0 = f64x2.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  for (const end = rows + 4 * count; rows < end; rows += 4) {
    const row = 32 * load<i32>(rows);
    const x0 = v128.load(other + row);
    const x1 = v128.load(other + row, 16);
    const a = v128.load64_splat(one + row);
    a0 = f64x2.add(a0, f64x2.mul(a, x0));
    a1 = f64x2.add(a1, f64x2.mul(a, x1));
    const b = v128.load64_splat(one + row, 8);
    b0 = f64x2.add(b0, f64x2.mul(b, x0));
    b1 = f64x2.add(b1, f64x2.mul(b, x1));
    const c = v128.load64_splat(one + row, 16);
    c0 = f64x2.add(c0, f64x2.mul(c, x0));
    c1 = f64x2.add(c1, f64x2.mul(c, x1));
    const d = v128.load64_splat(one + row, 24);
    d0 = f64x2.add(d0, f64x2.mul(d, x0));
    d1 = f64x2.add(d1, f64x2.mul(d, x1));
  }
  inline.always(storeRow(out, 2, a0, a1, true));
  inline.always(storeRow(out + 32, 2, b0, b1, true));
  inline.always(storeRow(out + 64, 2, c0, c1, true));
  inline.always(storeRow(out + 96, 2, d0, d1, true));
}

/** Copies the listed rows of a tile of 1 or 2 vectors, one after another. Nothing here waits, so the misses of the cache overlap. */
export function copyRows(tile: usize, vectors: i32, rows: usize, count: i32, out: usize): void {
  for (const end = rows + 4 * count; rows < end; rows += 4, out += 16 * vectors) {
    const row = tile + 16 * vectors * load<i32>(rows);
    v128.store(out, v128.load(row));
    if (vectors > 1) v128.store(out, v128.load(row, 16), 16);
  }
}

/** Writes the group of each row in a list of them, where the groups have these `ends`. */
export function labelRows(rows: usize, ends: usize, groups: i32, labels: usize): void {
  for (let group = 0, at = rows; group < groups; group++)
    for (const end = rows + 4 * load<i32>(ends + 4 * group); at < end; at += 4)
      store<i32>(labels + 4 * load<i32>(at), group);
}

/** Adds each of a tile's rows in turn to the row of `out` that its label names. Those are `stride` doubles apart. */
export function addByLabel(tile: usize, vectors: i32, labels: usize, count: i32, out: usize, stride: i32): void {
  for (const end = labels + 4 * count; labels < end; labels += 4) {
    let to = out + 8 * stride * load<i32>(labels);
    for (const next = tile + 16 * vectors; tile < next; tile += 16, to += 16)
      v128.store(to, f64x2.add(v128.load(to), v128.load(tile)));
  }
}

function sumOfFourListed(line: usize, list: usize): f64 {
  const first = load<f64>(line + load<u16>(list)) + load<f64>(line + load<u16>(list, 2));
  return first + (load<f64>(line + load<u16>(list, 4)) + load<f64>(line + load<u16>(list, 6)));
}

/**
 * For each of some `draws`, sums a symmetric matrix over the pairs of rows that share a group. It goes down the `triangle` once, with every
 * draw at each line. A line is a zero and then the entries before the diagonal. `labels` has each draw's group for each row. `cursors` has for
 * each draw and group two addresses, both at first that of room for its members, which is zeros of 16 bits with 8 to spare.
 * `out` has a sum for each draw and group, which must start at 0.
 */
export function sumWithinGroups(
  triangle: usize,
  size: i32,
  labels: usize,
  draws: i32,
  groups: i32,
  cursors: usize,
  out: usize,
): void {
  for (let row = 0, line = triangle; row < size; line += 8 * ++row) {
    for (let draw = 0; draw < draws; draw++) {
      const slot = 8 * (draw * groups + load<i32>(labels + 4 * (draw * size + row)));
      const end = load<usize>(cursors + slot, 4);
      let a = 0.0;
      let b = 0.0;
      for (let at = load<usize>(cursors + slot); at < end; at += 16) {
        a += inline.always(sumOfFourListed(line, at));
        b += inline.always(sumOfFourListed(line, at + 8));
      }
      store<u16>(end, 8 * row + 8);
      store<usize>(cursors + slot, end + 2, 4);
      store<f64>(out + slot, load<f64>(out + slot) + (a + b));
    }
  }
}
