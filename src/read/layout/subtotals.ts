/** A pivot table's subtotals: "East Total" below the rows of "East". */
import { listed } from "../../common/format";
import type { Guess } from "../../guess/guess";
import { says } from "../../guess/vocabulary";
import { sum } from "../../math/moments";
import { type Cells, cellsIn } from "../cells/cells";
import { holdsNumbers, type RawValue, readNumber } from "../cells/numbers";
import { excerpt } from "../reading";
import { TOP } from "./grid";
import { summaryNamed } from "./summary-labels";

/** A table with none among this many rows has none. */
const SEARCHED = 2000;

/** Whether the cell is a group's label with the name of a summary before or after it. */
function namesSubtotal(cell: RawValue, group: RawValue): boolean {
  const [text, label] = [cell, group].map(String);
  if (label === "" || typeof cell === "number") return false;
  if (/otal$/i.test(text) && says(text, "total") && !says(label, "total") && !/^grand/i.test(text)) return true;
  const rest = text.startsWith(`${label} `)
    ? text.slice(label.length)
    : text.endsWith(` ${label}`)
      ? text.slice(0, -label.length)
      : "";
  return summaryNamed(rest)?.isPlain === true;
}

/** The rows so named in one column, each with the first row of its group. */
function candidatesIn({ at, length }: Cells): { row: number; from: number }[] {
  const found: { row: number; from: number }[] = [];
  for (let row = 1, from = 0; row < length && (row < SEARCHED || found.length > 0); row++) {
    if (at(row) === "" || at(row) === at(from)) continue;
    if (namesSubtotal(at(row), at(from))) found.push({ row, from });
    from = row;
  }
  return found;
}

/** In Excel's compact form each group's total is on the row of its label, above the rows that it sums. */
function guessCompact([labels, values]: readonly Cells[]): Guess<number[]> | undefined {
  const valueAt = (row: number): number => readNumber(values.at(row))?.point ?? NaN;
  const end = labels.length - Number(says(String(labels.at(labels.length - 1)), "total"));
  const heads: number[] = [];
  for (let row = 0; row < end;) {
    const total = valueAt(row);
    heads.push(row++);
    let rest = total;
    do rest -= valueAt(row++);
    while (row < end && Math.abs(rest) > 1e-9 * Math.abs(total));
    if (row > end || !(Math.abs(rest) <= 1e-9 * Math.abs(total))) return undefined;
  }
  if (heads.length < 2) return undefined;
  return {
    topic: "totals",
    sureness: "sure",
    choice: heads,
    finding: `Subtotals are not cases, and were left out: ${placesOf(labels, heads)}`,
    evidence: "this is a pivot table, and each is the sum of the rows below it",
  };
}

function placesOf({ at, place }: Cells, rows: readonly number[]): string {
  return listed(
    rows.map((row) => `${excerpt(String(at(row)))} (${place(row)})`),
    "and",
    4,
  );
}

export function guessSubtotals(columns: readonly Cells[]): Guess<number[]> | undefined {
  const compact = columns.length > 1 && says(columns[0].name, "pivot") ? guessCompact(columns) : undefined;
  if (compact) return compact;
  // The innermost go first, since the outer ones do not count them.
  for (let c = Math.min(columns.length - 1, 5) - 1; c >= 0; c--) {
    const { at } = columns[c];
    const inner = columns[c + 1];
    const isLabels = !holdsNumbers(cellsIn(inner, TOP));
    // Beside "Vitamin D", "Vitamin D Total" may be a case: it must lack the next label, or else add up.
    const addsUp = ({ row, from }: { row: number; from: number }): boolean => {
      const values = Array.from({ length: row + 1 - from }, (_, k) => readNumber(inner.at(from + k))?.point ?? 0);
      return row - from > 1 && Math.abs(sum(values) - 2 * values[row - from]) <= 1e-9 * Math.abs(values[row - from]);
    };
    const found = candidatesIn(columns[c]);
    // One plain Total is the whole table's, which is checked with the other summaries.
    if (found.length === 1 && says(String(at(found[0].row)), "total")) continue;
    const isShown = isLabels ? found.every(({ row }) => inner.at(row) === "") : found.length > 1 && found.some(addsUp);
    if (found.length > 0 && isShown)
      return {
        topic: "totals",
        sureness: "sure",
        choice: found.map(({ row }) => row),
        finding: `Subtotals are not cases, and were left out: ${placesOf(
          columns[c],
          found.map(({ row }) => row),
        )}`,
        evidence: `each is so named below its group, and ${isLabels ? "has no further label" : "the numbers add up"}`,
      };
  }
  return undefined;
}
