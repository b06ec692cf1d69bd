/** A grid of cells to a Dataset. */
import { counted } from "../../common/format";
import type { Dataset } from "../../table/dataset";
import { type Cells, rowsOf, toColumns } from "../cells/cell-columns";
import { isWord } from "../cells/numbers";
import { checkSize, type Reading } from "../reading";
import type { Grid } from "./grid";
import { findHeadings } from "./headings";
import { stackedReplicates } from "./replicates";
import { caseRows } from "./summary-rows";
import { type Extent, findExtent, mentionExtent } from "./table-bounds";
import { filledCells, type Form, isIndex, startsWithRowNames, withoutSide } from "./unnamed";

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
function listsInRows(columns: readonly Cells[], reading: Reading): Dataset | undefined {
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
  reading.note("Each row was taken as a list, named by its first cell.");
  const lists = rows.map(([name, ...values], k): Cells => ({
    name: String(name),
    length: values.length,
    at: (row) => values[row],
    place: () => place(k),
  }));
  return reading.dataset("lists", toColumns(lists, reading));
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

/** Without summaries, nor the rows that only something beside the table filled. */
function casesOf(
  columns: Cells[],
  followsGap: (row: number) => boolean,
  wasCropped: boolean,
  reading: Reading,
): Cells[] {
  if (wasCropped) {
    const rows = Array.from({ length: columns[0].length }, (_, row) => row).filter((row) =>
      columns.some(({ at }) => at(row) !== ""),
    );
    const follows = (row: number): boolean => followsGap(rows[row]) || rows[row] > rows[row - 1] + 1;
    return casesOf(
      columns.map((column) => rowsOf(column, rows)),
      follows,
      false,
      reading,
    );
  }
  const rows = caseRows(columns, reading, followsGap);
  return rows ? columns.map((column) => rowsOf(column, rows)).filter(isUsed) : columns;
}

const isUsed = (column: Cells): boolean => column.name !== "" || filledCells(column, 1).length > 0;

/** Names any column that still has no name. */
export function namedTable(given: readonly Cells[], reading: Reading, semicolons = false): Dataset {
  const columns = given.map((cells, k) => ({
    ...cells,
    name: cells.name || (cells.isIndex ? "row" : `column ${k + 1}`),
  }));
  distinctNames(columns, reading);
  return reading.dataset("table", toColumns(columns, reading, semicolons));
}

function withoutHeader(grid: Grid, extent: Extent, reading: Reading, form: Form): Dataset {
  const { start, end } = extent;
  mentionExtent(grid, extent, reading);
  const { all } = columnsIn(grid, [], start, end, reading);
  const columns = casesOf(all.filter(isUsed), (row) => grid.followsGap(start + row), false, reading);
  const inRows = reading.options.header === undefined && isUsed(all[0]) ? listsInRows(columns, reading) : undefined;
  if (inRows) return inRows;
  if (columns.length === 1) return reading.dataset("lists", toColumns(columns, reading));
  return namedTable(columns, reading, form.delimiter === ";");
}

export function tableOf(grid: Grid, reading: Reading, form: Form = {}): Dataset {
  if (grid.height === 0) return reading.dataset("table", []);
  const extent = form.isCrossed ? { header: 0, start: 1, end: grid.height } : findExtent(grid, reading);
  const { header, end } = extent;
  if (header === undefined) return withoutHeader(grid, extent, reading, form);

  const { names, top, start } = findHeadings(grid, { ...extent, header }, reading);
  mentionExtent(grid, { header: top, start, end }, reading);
  if (startsWithRowNames(grid, { header, start, end }, names, form, reading)) names.unshift("");
  const { all, widest } = columnsIn(grid, names, start, end, reading);
  const spanned = form.delimiter === undefined ? Infinity : Math.max(names.length, grid.span(header));
  const own = withoutSide(all, spanned, form, reading);
  const used = own.filter(isUsed);
  if (used.length > 1 && used[0].name === "" && (form.isCrossed || isIndex(used[0], true))) {
    reading.note("The first column has no heading, and was taken as the rows' names.");
    used[0].isIndex = true;
  }
  const cases = casesOf(used, (row) => grid.followsGap(start + row), own.length < all.length, reading);
  const stacked = own.length <= spanned || form.delimiter !== "," ? stackedReplicates(cases, reading) : undefined;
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
