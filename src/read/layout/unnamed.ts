/** Columns with no heading: the rows' names, remarks, a calculation beside the table, or more of the column before. */
import { counted } from "../../common/format";
import { type Cells, cellsIn } from "../cells/cell-columns";
import { holdsNumbers, isNumber, isWord, type RawValue } from "../cells/numbers";
import { excerpt, type Reading } from "../reading";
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
  /** Set for a printed table of counts, whose first column is labels whatever it looks like. */
  isCrossed?: boolean;
}

const NUMBERS_CASES = /^(?:id|.*[ _.]id|no\.?|nr|#|subject|participant|patient|name|case|sample|trial|run|day|week)$/i;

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
export function startsWithRowNames(
  grid: Grid,
  { header, start, end }: Extent & { header: number },
  names: readonly string[],
  form: Form,
  reading: Reading,
): boolean {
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
  if (!fits || form.hasRowNames) return fits;
  const last = rows.map((row) => row[length] ?? "");
  // A first heading such as "id" belongs over the rows' numbers, unless the next column could be ids too.
  const second = rows.map((row) => row[1] ?? "");
  const areIds = second.every(
    (cell, k) => isWord(cell) || (/^\d+$/.test(String(cell)) && Number(cell) >= Number(second[k - 1] ?? 0)),
  );
  const headsFirst = NUMBERS_CASES.test(names[0]) && !areIds;
  if (holdsNumbers(last) && !headsFirst) return true;
  if (!holdsNumbers(last) && last.includes("")) return false;
  const fix = `If the first column is the rows' names, put a name such as "row" at the start of the header; if the last has no name, put one at the end.`;
  const isFactor = last.every((cell) => last.indexOf(cell) !== last.lastIndexOf(cell));
  if (!isFactor || headsFirst)
    reading.fail(
      grid.lines[start],
      `there are ${counted(length + 1, "value")} but the header has ${counted(length, "name")}. ${fix}`,
    );
  reading.warn(
    "layout",
    `The header is one name short, and "${names[0]}" was taken to head the second column, as R writes it. ${fix}`,
  );
  return true;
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

/** The table's own columns. `spanned` is how far the header's row was written, with its blanks. */
export function withoutSide(columns: readonly Cells[], spanned: number, form: Form, reading: Reading): Cells[] {
  const width = tableWidth(beforeGutter(columns), spanned, form);
  const side = columns.slice(width).find((column) => !isBlank(column));
  if (side)
    reading.note(
      `What is right of the table, from ${excerpt(side.name || String(filledCells(side, 1)[0]))} in column ${(form.columns?.[columns.indexOf(side)] ?? columns.indexOf(side)) + 1}, was taken as remarks and left out. To use a column, name it and put it next to the others.`,
    );
  return columns.slice(0, width);
}
