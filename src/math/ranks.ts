import { countBelow } from "./order";

export interface Ranking {
  /** From 1 upward, with ties averaged. */
  ranks: Float64Array;
  /** Each value's place among the distinct values, from 0. */
  codes: Int32Array;
  /** How many values share each place. */
  ties: number[];
}

/** Ranks in ascending order. Neighbours no more than `tolerance` apart are tied. */
export function rank(values: Float64Array, tolerance = 0): Ranking {
  const sorted = values.slice().sort();
  const codeAt = new Int32Array(sorted.length);
  const ties: number[] = [];
  const middles: number[] = [];
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (end < sorted.length && sorted[end] - sorted[start] <= tolerance) end++;
    codeAt.fill(ties.length, start, end);
    ties.push(end - start);
    middles.push((start + end + 1) / 2);
  }
  const codes = new Int32Array(values.length);
  const ranks = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    codes[i] = codeAt[countBelow(sorted, values[i])];
    ranks[i] = middles[codes[i]];
  }
  return { ranks, codes, ties };
}

/** Fills `ranks` with the middle rank, less a half, of each place among the first `length` drawn rows. `codes` are their places. */
export function rankDrawn(ranks: Float64Array, codes: Int32Array, rows: Int32Array, length: number): void {
  ranks.fill(0);
  for (let i = 0; i < length; i++) ranks[codes[rows[i]]]++;
  for (let place = 0, below = 0; place < ranks.length; place++) {
    const tied = ranks[place];
    ranks[place] = below + tied / 2;
    below += tied;
  }
}

/** The rows in the order of their places, and where the rows of each place end among them. */
export function inOrder(codes: Int32Array): { order: Int32Array; ends: Int32Array } {
  const ends = new Int32Array(codes.reduce((most, code) => Math.max(most, code), 0) + 1);
  for (const code of codes) if (code + 1 < ends.length) ends[code + 1]++;
  for (let place = 1; place < ends.length; place++) ends[place] += ends[place - 1];
  const order = new Int32Array(codes.length);
  codes.forEach((code, row) => (order[ends[code]++] = row));
  return { order, ends };
}
