/** The distinct rows of a matrix. A model of factors alone has few, however many cases it has. */
export interface Patterns {
  /** Each row's pattern, and the first row that has each pattern. */
  codes: Int32Array;
  firsts: number[];
}

/** Undefined if there are more than `most`. */
export function patternsOf(columns: readonly Float64Array[], most: number): Patterns | undefined {
  const codes = new Int32Array(columns[0].length);
  const firsts: number[] = [];
  const weights = Float64Array.from(columns, (_, c) => Math.sin(c + 1));
  const known = new Map<number, number>();
  for (let row = 0; row < codes.length; row++) {
    let key = 0;
    for (let c = 0; c < columns.length; c++) key += weights[c] * columns[c][row];
    if (!known.has(key)) known.set(key, firsts.push(row) - 1);
    if (firsts.length > most) return undefined;
    codes[row] = known.get(key)!;
  }
  // Two rows that differ are very unlikely to share a key.
  const isRight = columns.every((values) => values.every((value, row) => value === values[firsts[codes[row]]]));
  return isRight ? { codes, firsts } : undefined;
}
