/** Rows and columns of totals, which must not be counted twice. */
import { UsageError } from "../../common/errors";
import { formatCount } from "../../common/format";
import { type Hearing, settle } from "../../guess/guess";
import { says } from "../../guess/vocabulary";
import { sum } from "../../math/moments";
import type { Column } from "../../table/dataset";

export interface Tallied {
  names: string[];
  leftOut?: number;
  /** By a column's name: the levels that its source, or --order, declares. */
  declared?: ReadonlyMap<string, Column["declared"]>;
}

export interface CountTable {
  rowLabels: string[];
  columnLabels: string[];
  counts: number[][];
  /** Set where the order of the labels is only that of the cases: the columns of labels, and how many rows had a missing one. */
  tallied?: Tallied;
}

export const namesTotal = (label: string): boolean => says(label, "total");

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

function withoutNamedRow(remarks: Hearing, table: CountTable): CountTable {
  const { rowLabels, columnLabels, counts } = table;
  const row = rowLabels.findIndex(
    (label, r) => namesTotal(label) || (says(label, "perhapsTotal") && rowLabels.length > 2 && mismatch(table, r) < 0),
  );
  if (row < 0 || rowLabels.length < 2) return table;
  const column = mismatch(table, row);
  if (column >= 0) {
    const others = sum(without(table, row).counts.map((cells) => cells[column]));
    throw new UsageError(
      `"${rowLabels[row]}" is ${formatCount(counts[row][column])}${columnLabels.length > 1 ? ` for "${columnLabels[column]}"` : ""}, but the counts add up to ${formatCount(others)}. Correct it, or give the count of every outcome.`,
    );
  }
  settle(remarks, {
    topic: "totals",
    sureness: "sure",
    finding: `"${rowLabels[row]}" holds totals, and was not counted again`,
    evidence: "it is so named, and adds up",
  });
  return without(table, row);
}

/** Totals with no name are taken off only if both the last row and the last column add up, which chance hardly does. */
export function withoutTotals(remarks: Hearing, given: CountTable): CountTable {
  const table = transposed(withoutNamedRow(remarks, transposed(withoutNamedRow(remarks, given))));
  const lastAddsUp = (lines: CountTable): boolean =>
    lines.counts.length > 2 &&
    lines.columnLabels.length > 1 &&
    mismatch(lines, lines.counts.length - 1) < 0 &&
    sum(lines.counts.flat()) > 0;
  const row = lastAddsUp(table);
  const column = lastAddsUp(transposed(table));
  if (!row && !column) return table;
  const isBoth = row && column;
  settle(remarks, {
    topic: "totals",
    sureness: "doubtful",
    ...(isBoth
      ? {
          finding: "The last row and the last column were taken as totals, and not counted again",
          evidence: "they are the sums of the others",
          override: "Label them Total, or take them out.",
        }
      : {
          finding: `The last ${row ? "row" : "column"} was counted as data, but may hold totals`,
          evidence: "it is the sum of the others",
          override: "If it does, label it Total or take it out.",
        }),
  });
  return isBoth
    ? transposed(without(transposed(without(table, table.counts.length - 1)), table.columnLabels.length - 1))
    : table;
}
