/** Statistics of tables of counts, which are held row by row. */
import { logFactorial } from "./probability/gamma";

/** A table of counts, row by row. */
export interface Counts {
  counts: number[];
  width: number;
  /** The table of each stratum, if there are strata. They add up to `counts`. */
  stratumTables?: number[][];
}

export interface Margins {
  rows: number[];
  columns: number[];
  total: number;
}

export function marginsOf(counts: ArrayLike<number>, width: number): Margins {
  const rows = Array<number>(counts.length / width).fill(0);
  const columns = Array<number>(width).fill(0);
  let total = 0;
  for (let cell = 0; cell < counts.length; cell++) {
    rows[Math.floor(cell / width)] += counts[cell];
    columns[cell % width] += counts[cell];
    total += counts[cell];
  }
  return { rows, columns, total };
}

/** The counts expected if rows and columns are independent. */
export function expectedCounts({ rows, columns, total }: Margins): number[] {
  return rows.flatMap((row) => columns.map((column) => (row * column) / total));
}

/** Pearson's statistic. Yates's `correction` of 0.5 shrinks each gap, but never past 0. */
export function chiSquared(counts: ArrayLike<number>, expected: ArrayLike<number>, correction = 0): number {
  let total = 0;
  for (let cell = 0; cell < counts.length; cell++) {
    const gap = Math.abs(counts[cell] - expected[cell]) - correction;
    if (gap > 0) total += (gap * gap) / expected[cell];
  }
  return total;
}

/** Among tables with the same margins, the larger this sum, the less likely the table. */
export function logFactorials(counts: ArrayLike<number>): number {
  let total = 0;
  for (let cell = 0; cell < counts.length; cell++) total += logFactorial(counts[cell]);
  return total;
}

/** The counts expected if rows and columns are independent within any strata. */
export function expectedWithin({ counts, width, stratumTables = [counts] }: Counts): number[] {
  const each = stratumTables.map((stratumTable) => expectedCounts(marginsOf(stratumTable, width)));
  return counts.map((_, cell) => each.reduce((total, expected) => total + (expected[cell] || 0), 0));
}

export function inRowsOf(cells: readonly number[], width: number): number[][] {
  return Array.from({ length: cells.length / width }, (_, r) => cells.slice(r * width, (r + 1) * width));
}
