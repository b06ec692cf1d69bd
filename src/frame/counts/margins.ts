/** Rows and columns of totals, which must not be counted twice. */
import { UsageError } from "../../common/errors";
import { formatCount } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { sum } from "../../math/moments";
import { loosely } from "../../table/names";

export interface CountTable {
  rowLabels: string[];
  columnLabels: string[];
  counts: number[][];
  /** Set where the order of the labels is only that of the cases: the columns of labels, and how many rows had a missing one. */
  tallied?: { names: string[]; leftOut?: number };
}

const TOTAL = /^((grand|row|column|col)?(totals?|sums?)|totale?s?|gesamt|summe|insgesamt|итого|всего|合计|合計|σ|∑)$/;
/** These may be real labels, so they are totals only if they add up. */
const PERHAPS_TOTAL = /^(all|overall|both|margin|n|size|trials|visitors|users|patients|subjects|participants)$/;

export function namesTotal(label: string): boolean {
  return TOTAL.test(loosely(label).replace(/[:_*]/g, ""));
}

export function transposed({ rowLabels, columnLabels, counts, tallied }: CountTable): CountTable {
  return {
    tallied: tallied && { ...tallied, names: tallied.names.toReversed() },
    rowLabels: columnLabels,
    columnLabels: rowLabels,
    counts: columnLabels.map((_, c) => counts.map((row) => row[c])),
  };
}

function without(table: CountTable, row: number): CountTable {
  return {
    ...table,
    rowLabels: table.rowLabels.filter((_, r) => r !== row),
    counts: table.counts.filter((_, r) => r !== row),
  };
}

/** The first column in which this row is not the sum of the others, or -1. A blank total is no mismatch. */
function mismatch({ counts }: CountTable, row: number): number {
  return counts[row].findIndex((count, c) => {
    const others = sum(counts.map((cells, r) => (r === row ? 0 : cells[c])));
    return !Number.isNaN(count + others) && count !== others;
  });
}

function withoutNamedRow(remarks: Remarks, table: CountTable): CountTable {
  const { rowLabels, columnLabels, counts } = table;
  const row = rowLabels.findIndex(
    (label, r) =>
      namesTotal(label) || (PERHAPS_TOTAL.test(loosely(label)) && rowLabels.length > 2 && mismatch(table, r) < 0),
  );
  if (row < 0 || rowLabels.length < 2) return table;
  const column = mismatch(table, row);
  if (column >= 0) {
    const others = sum(without(table, row).counts.map((cells) => cells[column]));
    throw new UsageError(
      `"${rowLabels[row]}" is ${formatCount(counts[row][column])}${columnLabels.length > 1 ? ` for "${columnLabels[column]}"` : ""}, but the counts add up to ${formatCount(others)}. Correct it, or give the count of every outcome.`,
    );
  }
  remarks.note(`"${rowLabels[row]}" holds totals, and was not counted again.`);
  return without(table, row);
}

/** Totals with no name are taken off only if both the last row and the last column add up, which chance hardly does. */
export function withoutTotals(remarks: Remarks, given: CountTable): CountTable {
  const table = transposed(withoutNamedRow(remarks, transposed(withoutNamedRow(remarks, given))));
  const lastAddsUp = (lines: CountTable): boolean =>
    lines.counts.length > 2 &&
    lines.columnLabels.length > 1 &&
    mismatch(lines, lines.counts.length - 1) < 0 &&
    sum(lines.counts.flat()) > 0;
  const row = lastAddsUp(table);
  const column = lastAddsUp(transposed(table));
  if (row && column) {
    remarks.warn(
      "totals",
      "The last row and the last column are the sums of the others, so they were taken as totals and not counted again. Label them Total, or take them out.",
    );
    return transposed(without(transposed(without(table, table.counts.length - 1)), table.columnLabels.length - 1));
  }
  if (row || column)
    remarks.warn(
      "totals",
      `The last ${row ? "row" : "column"} is the sum of the others, but was counted as data. If it holds totals, label it Total or take it out.`,
    );
  return table;
}
