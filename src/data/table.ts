/** A grid of cells to a Dataset. */
import { counted } from "../common/format";
import { type Cells, toColumns } from "./columns";
import type { Dataset } from "./dataset";
import type { Grid } from "./grid";
import { type Extent, findExtent } from "./header";
import { isWord } from "./numbers";
import { checkSize, type Reading } from "./reading";

/** Whether the first column could be row numbers that a program printed or, if `orNames`, row names. */
export function isIndex({ length, at }: Pick<Cells, "length" | "at">, orNames: boolean): boolean {
  const sample = Array.from({ length: Math.min(length, 1000) }, (_, row) => at(row));
  const counting =
    sample.every((cell, row) => Number(cell) === Number(sample[0]) + row) && /^[01]$/.test(String(sample[0]));
  return (
    counting ||
    (orNames &&
      new Set(sample).size === sample.length &&
      sample.every((cell) => isWord(cell) || /^\d+$/.test(String(cell))))
  );
}

function headings(
  grid: Grid,
  { header, start, end }: Extent,
  reading: Reading,
  delimiter: string | undefined,
): string[] {
  let [width, widest, narrowest] = [0, start, Infinity];
  for (let row = start; row < end; row++) {
    if (grid.width(row) > width) [width, widest] = [grid.width(row), row];
    narrowest = Math.min(narrowest, grid.width(row));
  }
  if (header === undefined) return Array<string>(width).fill("");
  const names = grid.row(header).map(String);
  if (width <= names.length) return names;
  // R writes row names with no heading over them. With commas, an extra cell is likelier to be half of a number.
  const first = { length: end - start, at: (row: number) => grid.at(start + row, 0) };
  if (
    width === names.length + 1 &&
    names[0] !== "" &&
    narrowest > 1 &&
    grid.width(start) === width &&
    isIndex(first, delimiter !== ",")
  )
    return ["", ...names];
  const fix = delimiter === "," ? "Put quotes around a value that has a comma in it" : "Name every column";
  return reading.fail(
    grid.lines[widest],
    `there are ${counted(width, "value")} but the header has ${counted(names.length, "name")}. ${fix}, or set --delimiter or --header.`,
  );
}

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
function listsInRows(grid: Grid, { start, end }: Extent, reading: Reading): Dataset | undefined {
  if (end - start > 1000) return undefined;
  const rows = Array.from({ length: end - start }, (_, k) => grid.row(start + k));
  const named =
    new Set(rows.map(([name]) => name)).size === rows.length &&
    rows.every(([name, ...values]) => isWord(name) && 2 * values.filter(isWord).length < values.length);
  if (!named || rows.every(({ length }) => length < 3)) return undefined;
  reading.note("Each row was taken as a list, named by its first cell.");
  const lists = rows.map(([name, ...values], k): Cells => ({
    name: String(name),
    length: values.length,
    at: (row) => values[row],
    place: () => reading.place(grid.lines[start + k]),
  }));
  return reading.dataset("lists", toColumns(lists, reading));
}

export function tableOf(grid: Grid, reading: Reading, delimiter?: string): Dataset {
  if (grid.height === 0) return reading.dataset("table", []);
  const extent = findExtent(grid, reading);
  const { start, end, header } = extent;
  const length = end - start;
  const names = headings(grid, extent, reading, delimiter);
  checkSize(length * names.length);
  const place = (row: number): string => reading.place(grid.lines[start + row]);
  const used = names
    .map((name, column): Cells => ({
      name: name.replace(/^Unnamed: \d+$/, ""),
      length,
      place,
      at: (row) => grid.at(start + row, column),
    }))
    .filter(({ name, at }) => {
      for (let row = 0; row < length && name === ""; row++) if (at(row) !== "") return true;
      return name !== "";
    });
  const inRows =
    header === undefined && reading.options.header === undefined ? listsInRows(grid, extent, reading) : undefined;
  if (inRows) return inRows;
  if (used.length === 1 && header === undefined) return reading.dataset("lists", toColumns(used, reading));
  const columns = used.map((cells, k) => {
    const index = k === 0 && cells.name === "" && header !== undefined && used.length > 1 && isIndex(cells, true);
    if (index) reading.note("The first column has no heading, and was taken as the rows' names.");
    return { ...cells, isIndex: index, name: cells.name || (index ? "row" : `column ${k + 1}`) };
  });
  distinctNames(columns, reading);
  return reading.dataset("table", toColumns(columns, reading, delimiter === ";"));
}
