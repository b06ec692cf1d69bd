import { sum } from "../moments";

/** The variance of a smooth function of the shares among some counts, from its slope in each count. */
export function deltaVariance(of: (counts: readonly number[]) => number, counts: readonly number[]): number {
  const parts = counts.map((count, cell) => {
    if (count === 0) return 0;
    const step = 1e-5 * count;
    const slope = (of(counts.with(cell, count + step)) - of(counts.with(cell, count - step))) / (2 * step);
    return count * slope * slope;
  });
  return sum(parts);
}
