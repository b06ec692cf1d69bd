/** Columns with no heading: the rows' names, remarks, a calculation beside the table, or more of the column before. */
import { counted } from "../../common/format";
import type { Guess } from "../../guess/guess";
import { namesIds, says } from "../../guess/vocabulary";
import { type Cells, cellsIn } from "../cells/cells";
import { holdsNumbers, isNumber, isWord, type RawValue } from "../cells/numbers";
import { excerpt, type Setting } from "../reading";
import { type Grid, TOP } from "./grid";
import { summaryNamed } from "./summary-labels";
import type { Extent } from "./table-bounds";

/** What a reader knows of its grid that the cells do not show. */
export interface Form {
  /** Absent where each cell has a fixed place, as in a workbook or in Markdown. */
  delimiter?: string;
  /** Set where the first column is printed as R prints the names of rows: in quotes, or below a blank. */
  hasRowNames?: boolean;
  /** For a sheet: where each of the grid's columns is in it, from 0. */
  columns?: readonly number[];
  /** Set for a printout whose first line is surely its header, and whose first column names the rows if it has no heading. */
  isPrinted?: boolean;
}

/** Whether the first column could be row numbers that a program printed or, if `orNames`, row names. */
export function isIndex(cells: Pick<Cells, "length" | "at">, orNames: boolean): boolean {
  const sample = cellsIn(cells, 1000);
  const counting =
    sample.every((cell, row) => Number(cell) === Number(sample[0]) + row) && /^[01]$/.test(String(sample[0]));
  return (
    counting ||
    (orNames &&
      new Set(sample).size === sample.length &&
      sample.every((cell) => isWord(cell) || /^\d+$/.test(String(cell))))
  );
}

/** R writes the rows' names with no heading over them, so that its header is one short. So is that of a table with remarks. */
export function guessShortHeader(
  grid: Grid,
  { header, start, end }: Extent & { header: number },
  names: readonly string[],
  form: Form,
  setting: Setting,
): Guess<true> | undefined {
  const rows = grid.rows(start, Math.min(end, TOP) - start);
  const { length } = names;
  const first = { length: end - start, at: (row: number) => grid.at(start + row, 0) };
  const fits =
    names[0] !== "" &&
    form.delimiter !== undefined &&
    grid.span(header) === length &&
    rows.some((row) => row.length > length) &&
    rows.every((_, k) => grid.span(start + k) === length + 1) &&
    // With commas, an extra cell is likelier to be half of a number.
    isIndex(first, form.delimiter !== "," || form.hasRowNames === true);
  if (!fits) return undefined;
  const guess: Guess<true> = {
    topic: "row names",
    sureness: "plain",
    choice: true,
    finding: `"${names[0]}" was taken to head the second column`,
    evidence: "the header is one name short, as R writes it",
    override: `If the first column is the rows' names, put a name such as "row" at the start of the header; if the last has no name, put one at the end.`,
  };
  if (form.hasRowNames) return guess;
  const last = rows.map((row) => row[length] ?? "");
  // A first heading such as "id" belongs over the rows' numbers, unless the next column could be ids too.
  const second = rows.map((row) => row[1] ?? "");
  const areIds = second.every(
    (cell, k) => isWord(cell) || (/^\d+$/.test(String(cell)) && Number(cell) >= Number(second[k - 1] ?? 0)),
  );
  const headsFirst =
    (namesIds(names[0]) || says(names[0], "rowNumber", "subject", "replicate", "numbering", "occasion")) && !areIds;
  if (holdsNumbers(last) && !headsFirst) return guess;
  if (!holdsNumbers(last) && last.includes("")) return undefined;
  const isFactor = last.every((cell) => last.indexOf(cell) !== last.lastIndexOf(cell));
  if (isFactor && !headsFirst) return { ...guess, sureness: "doubtful" };
  return {
    ...guess,
    sureness: "open",
    finding: `At ${setting.place(grid.lines[start])}, the first column or the last lacks a name`,
    evidence: `there are ${counted(length + 1, "value")} but the header has ${counted(length, "name")}`,
  };
}

export function guessRowNames(columns: readonly Cells[], form: Form): Guess<true> | undefined {
  if (
    columns.length < 2 ||
    columns[0].name !== "" ||
    !(form.isPrinted || form.hasRowNames || isIndex(columns[0], true))
  )
    return undefined;
  return {
    topic: "row names",
    sureness: "sure",
    choice: true,
    finding: "The first column was taken as the rows' names",
    evidence: "it has no heading",
    override: "To analyse it, give it one.",
  };
}

export function filledCells(column: Cells, most = Infinity): RawValue[] {
  const cells: RawValue[] = [];
  for (let row = 0; row < column.length && cells.length < most; row++)
    if (column.at(row) !== "") cells.push(column.at(row));
  return cells;
}

const isBlank = (column: Cells): boolean => column.name === "" && filledCells(column, 1).length === 0;

/** The columns before a blank one that sets off notes or a calculation. Headed columns of data may be spaced out. */
function beforeGutter(columns: readonly Cells[]): readonly Cells[] {
  const from = columns.findIndex((column) => !isBlank(column));
  for (let c = from + 1; c < columns.length; c++) {
    if (!isBlank(columns[c]) || isBlank(columns[c - 1])) continue;
    const side = columns.slice(c).filter((column) => !isBlank(column));
    const sizes = side.map((column) => filledCells(column, TOP).length);
    const isShort =
      Math.max(0, ...sizes) < Math.max(...columns.slice(from, c).map((column) => filledCells(column, TOP).length));
    const isHeaded = side.some(({ name }, k) => isWord(name) && sizes[k] > 0);
    const isWorking = side.some((column) =>
      [column.name, ...filledCells(column, 12)].some((cell) => summaryNamed(cell)?.isPlain),
    );
    if (side.length > 0 && ((isShort && isWorking) || (!isHeaded && (isShort || isWorking))))
      return columns.slice(0, c);
    if (side.length > 40) break;
  }
  return columns;
}

/** How many columns come before any remarks: words, past the last heading. */
function tableWidth(columns: readonly Cells[], spanned: number, { delimiter }: Form): number {
  const named = columns.findLastIndex(({ name }) => name !== "") + 1;
  const next = columns.slice(named).find((column) => !isBlank(column));
  if (named === 0 || !next) return columns.length;
  const cells = filledCells(next, TOP);
  // A word past the end of a CSV's header may be the rest of a label with a comma in it.
  const mayBeSplit = delimiter === "," && spanned <= named && !holdsNumbers(cellsIn(columns[named - 1], TOP));
  return !cells.some(isNumber) && !mayBeSplit ? named : columns.length;
}

/** How many columns are the table's own, if something stands beside it. `spanned` is how far the header's row was written, with its blanks. */
export function guessWidth(columns: readonly Cells[], spanned: number, form: Form): Guess<number> | undefined {
  const width = tableWidth(beforeGutter(columns), spanned, form);
  const side = columns.findIndex((column, c) => c >= width && !isBlank(column));
  if (side < 0) return undefined;
  const opening = excerpt(columns[side].name || String(filledCells(columns[side], 1)[0]));
  return {
    topic: "extent",
    sureness: "sure",
    choice: width,
    finding: `What is right of the table, from ${opening} in column ${(form.columns?.[side] ?? side) + 1}, was taken as remarks and left out`,
    evidence: side > width ? "a blank column sets it off" : "it has no heading and no numbers",
    override: "To use a column, name it and put it next to the others.",
  };
}
