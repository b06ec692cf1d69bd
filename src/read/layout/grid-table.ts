/** A grid of cells to a Dataset. */
import { counted } from "../../common/format";
import { type Guess, settle } from "../../guess/guess";
import type { Dataset } from "../../table/dataset";
import { toColumns } from "../cells/cell-columns";
import { type Cells, rowsOf } from "../cells/cells";
import { isWord } from "../cells/numbers";
import { checkSize, type Reading } from "../reading";
import type { Grid } from "./grid";
import { guessHeadings } from "./headings";
import { guessReplicates } from "./replicates";
import { caseRows } from "./summary-rows";
import { decisionsOfExtent, type Extent, findExtent } from "./table-bounds";
import { filledCells, type Form, guessRowNames, guessShortHeader, guessWidth } from "./unnamed";

function distinctNames(columns: Cells[], reading: Reading): void {
  const taken = new Set<string>();
  const all = new Set(columns.map(({ name }) => name));
  for (const column of columns) {
    const { name } = column;
    for (let copy = 2; taken.has(column.name) || (column.name !== name && all.has(column.name)); copy++)
      column.name = `${name} (${copy})`;
    if (column.name !== name)
      reading.warn(
        "duplicate-names",
        `Two columns are named "${name}", so the later one is "${column.name}". Check which you mean.`,
      );
    taken.add(column.name);
  }
}

/** With no header, rows that each have a name of their own and then several numbers are labelled lists. */
function guessListsInRows(columns: readonly Cells[]): Guess<Cells[]> | undefined {
  const [{ length, place }] = columns;
  if (length > 1000) return undefined;
  const rows = Array.from({ length }, (_, row) => {
    const cells = columns.map(({ at }) => at(row));
    return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
  });
  const named =
    new Set(rows.map(([name]) => name)).size === rows.length &&
    rows.every(([name = "", ...values]) => isWord(name) && 2 * values.filter(isWord).length < values.length);
  if (!named || rows.every(({ length }) => length < 3)) return undefined;

  const lists = rows.map(([name, ...values], k): Cells => ({
    name: String(name),
    length: values.length,
    at: (row) => values[row],
    place: () => place(k),
  }));
  return {
    topic: "header",
    sureness: "sure",
    choice: lists,
    finding: "Each row was taken as a list, named by its first cell",
    evidence: "there is no header, and each has a name of its own and then numbers",
    override: "--header no reads a table.",
  };
}

/** The columns of these rows, as far right as any of them goes, and the row that goes furthest. */
function columnsIn(
  grid: Grid,
  names: readonly string[],
  start: number,
  end: number,
  reading: Reading,
): { all: Cells[]; widest: number } {
  let widest = start;
  for (let row = start; row < end; row++) if (grid.width(row) > grid.width(widest)) widest = row;
  const length = end - start;
  const width = Math.max(names.length, start < end ? grid.width(widest) : 0);
  checkSize(length * width);
  const all = Array.from({ length: width }, (_, column): Cells => ({
    name: names.at(column)?.replace(/^Unnamed: \d+$/, "") ?? "",
    length,
    place: (row) => reading.place(grid.lines[start + row]),
    at: (row) => grid.at(start + row, column),
  }));
  return { all, widest };
}

/** Without summaries, nor the rows that only something beside the table filled. `side` is the first column of that. */
function casesOf(columns: Cells[], followsGap: (row: number) => boolean, reading: Reading, side?: Cells): Cells[] {
  const all = side && Array.from({ length: side.length }, (_, row) => row);
  const rows = all?.filter((row) => columns.some(({ at }) => at(row) !== ""));
  const own = rows ? columns.map((column) => rowsOf(column, rows)) : columns;
  // A row with no name of its own may have been given one at its end, as analytics tools do for the total.
  const names =
    side && rows ? [rowsOf({ ...side, at: (row) => (columns[0].at(row) === "" ? side.at(row) : "") }, rows)] : [];
  const follows = rows ? (row: number): boolean => followsGap(rows[row]) || rows[row] > rows[row - 1] + 1 : followsGap;
  const cases = caseRows([...own, ...names], reading, follows);
  return cases ? own.map((column) => rowsOf(column, cases)).filter(isUsed) : own;
}

const isUsed = (column: Cells): boolean => column.name !== "" || filledCells(column, 1).length > 0;

/** Names any column that still has no name. */
export function namedTable(given: readonly Cells[], reading: Reading, semicolons = false): Dataset {
  const index = given.some(({ name }) => name === "row") ? "row name" : "row";
  const columns = given.map((cells, k) => ({
    ...cells,
    name: cells.name || (cells.isIndex ? index : `column ${k + 1}`),
  }));
  distinctNames(columns, reading);
  return reading.dataset("table", toColumns(columns, reading, semicolons));
}

function withoutHeader(grid: Grid, extent: Extent, reading: Reading, form: Form): Dataset {
  const { start, end } = extent;
  for (const decision of decisionsOfExtent(grid, extent, reading)) settle(reading, decision);
  const { all } = columnsIn(grid, [], start, end, reading);
  const columns = casesOf(all.filter(isUsed), (row) => grid.followsGap(start + row), reading);
  const inRows = reading.options.header === undefined && isUsed(all[0]) ? guessListsInRows(columns) : undefined;
  if (inRows) return reading.dataset("lists", toColumns(settle(reading, inRows), reading));
  if (columns.length === 1) return reading.dataset("lists", toColumns(columns, reading));
  return namedTable(columns, reading, form.delimiter === ";");
}

export function tableOf(grid: Grid, reading: Reading, form: Form = {}): Dataset {
  if (grid.height === 0) return reading.dataset("table", []);
  const extent = form.isPrinted ? { header: 0, start: 1, end: grid.height } : findExtent(grid, reading);
  const { header, end } = extent;
  if (header === undefined) return withoutHeader(grid, extent, reading, form);

  const { names, top, start, decisions } = guessHeadings(grid, { ...extent, header }, reading);
  for (const decision of [...decisions, ...decisionsOfExtent(grid, { header: top, start, end }, reading)])
    settle(reading, decision);

  if (settle(reading, guessShortHeader(grid, { header, start, end }, names, form, reading))) names.unshift("");
  const { all, widest } = columnsIn(grid, names, start, end, reading);
  const spanned = form.delimiter === undefined ? Infinity : Math.max(names.length, grid.span(header));
  const own = all.slice(0, settle(reading, guessWidth(all, spanned, form)));
  const used = own.filter(isUsed);
  if (settle(reading, guessRowNames(used, form))) used[0].isIndex = true;

  const cases = casesOf(used, (row) => grid.followsGap(start + row), reading, all.slice(own.length).find(isUsed));
  const stacked = own.length <= spanned || form.delimiter !== "," ? settle(reading, guessReplicates(cases)) : undefined;
  if (stacked?.shape === "lists")
    return reading.dataset("lists", toColumns(stacked.columns, reading, form.delimiter === ";"));
  if (!stacked && own.slice(names.length).some(isUsed)) {
    const mayBeSplit = form.delimiter === "," && own.length > spanned;
    reading.fail(
      grid.lines[widest],
      `there are ${counted(all.length, "value")} but the header has ${counted(names.length, "name")}. ${mayBeSplit ? "Put quotes around a value that has a comma in it, or set --delimiter or --header" : "Name every column, or set --header"}.`,
    );
  }
  return namedTable(stacked?.columns ?? cases, reading, form.delimiter === ";");
}
