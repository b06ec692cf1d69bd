/** The value of a literal to a Dataset. */
import { UsageError } from "../../../common/errors";
import { type Guess, settle } from "../../../guess/guess";
import type { Dataset } from "../../../table/dataset";
import { toColumns } from "../../cells/cell-columns";
import { type Cells, rowsOf } from "../../cells/cells";
import type { RawValue } from "../../cells/numbers";
import { namedTable } from "../../layout/grid-table";
import { caseRows } from "../../layout/summary-rows";
import { checkSize, type Reading } from "../../reading";
import { datasetOf } from "../arrays";
import { isCell, type Value, type Vector, vectorOf } from "./literal-value";

export const isFlat = (value: Value): boolean => isCell(value) || (value.items.every(isCell) && !value.dim);

function cellsOf(name: string, value: Value, reading: Reading): Cells {
  const { items, isFactor, declared } = vectorOf(value);
  checkSize(items.length);
  const cells = (items as RawValue[]).map((cell) => (typeof cell === "string" ? cell.trim() : cell));
  return {
    name,
    isFactor,
    declared,
    length: cells.length,
    at: (row) => cells[row],
    place: (row) => reading.place(row + 1, "item"),
  };
}

/** Vectors that name their values, with the values of each name in one place. One that lacks a name has a gap there. */
function guessMatching(vectors: readonly Vector[]): Guess<Vector[]> | undefined {
  const lists = vectors.map(({ names = [] }) => names.filter((name) => name !== undefined));
  const all = [...new Set(lists.flat())];
  const shared = new Set(lists[0]);
  const areKeys = lists.every(
    (names, k) =>
      new Set(names).size === vectors[k].items.length &&
      2 * names.filter((name) => shared.has(name)).length > names.length,
  );
  if (!areKeys || lists.every((names) => names.join("\n") === all.join("\n"))) return undefined;
  const matched = vectors.map((vector, k) => {
    const values = new Map(lists[k].map((name, place) => [name, vector.items[place]]));
    return { ...vector, names: all, items: all.map((name) => values.get(name) ?? NaN) };
  });
  return {
    topic: "order",
    sureness: "sure",
    choice: matched,
    finding: "The values were matched by their names",
    evidence: "the lists have them in different places",
  };
}

/** Flat vectors, each a list. Names that they all give their places are the headings. */
export function listsOf({ items: given, names }: Vector, reading: Reading): Dataset {
  const items = settle(reading, guessMatching(given.map(vectorOf))) ?? given;
  const [first, ...rest] = items.map((item) => vectorOf(item).names);
  const isShared =
    first &&
    Array.from(first).every(Boolean) &&
    rest.every((other, k) =>
      other ? other.join("\n") === first.join("\n") : vectorOf(items[k + 1]).items.length === first.length,
    );
  const lists = items.map((item, k) => cellsOf(names?.[k] ?? `list ${k + 1}`, item, reading));
  return reading.dataset("lists", toColumns(lists, reading), isShared ? { headings: first.map(String) } : {});
}

function frameOf({ items, names, rowNames }: Vector, reading: Reading): Dataset {
  const columns = items.map((item, k) => cellsOf(names?.[k] ?? "", item, reading));
  const index = rowNames ? [{ ...cellsOf("", { items: rowNames }, reading), isIndex: true }] : [];
  const all = [...index, ...columns.map((column, k) => ({ ...column, name: column.name || `column ${k + 1}` }))];
  const rows = caseRows(all, reading);
  return namedTable(rows ? all.map((column) => rowsOf(column, rows)) : all, reading);
}

/** A table of three or more ways, with a row for each of its cells. */
function longTable({ items, dim = [], dimnames, dimTitles }: Vector, reading: Reading): Dataset {
  checkSize(items.length * dim.length);
  let stride = 1;
  const labels = dim.map((size, k): Vector => {
    const step = (stride *= size) / size;
    return {
      isFactor: true,
      items: items.map((_, place) => Math.floor(place / step) % size).map((at) => dimnames?.[k]?.[at] ?? at + 1),
    };
  });
  reading.note('The table has a row for each of its cells, whose value is "Freq".');
  return frameOf(
    { items: [...labels, { items }], names: [...dim.map((_, k) => dimTitles?.[k] || `Var${k + 1}`), "Freq"] },
    reading,
  );
}

/** A matrix is a table, unless it was bound from rows or only its rows have names: then each row is a list. */
function matrixOf(matrix: Vector, [height, width]: readonly number[], reading: Reading): Dataset {
  const { items, byRows, dimnames: [rowNames, names] = [] } = matrix;
  if (byRows || (rowNames && !names)) {
    const row = (r: number): Vector => ({
      names,
      items: Array.from({ length: width }, (_, c) => items[c * height + r]),
    });
    return listsOf({ items: Array.from({ length: height }, (_, r) => row(r)), names: rowNames }, reading);
  }
  const columns = Array.from({ length: width }, (_, c) => ({ items: items.slice(c * height, (c + 1) * height) }));
  return frameOf(
    { items: columns, names, rowNames: rowNames ?? Array.from({ length: height }, (_, r) => `row ${r + 1}`) },
    reading,
  );
}

/** As the arrays and records that JSON would give. */
function plain(value: Value): unknown {
  if (isCell(value)) return value;
  const { items, names } = value;
  return names ? new Map(items.map((item, k) => [names[k] ?? `list ${k + 1}`, plain(item)])) : items.map(plain);
}

/** `name` is that of the variable, if the value was assigned to one. */
export function datasetOfValue(value: Value, name: string, reading: Reading): Dataset {
  const vector = vectorOf(value);
  const { items, names, dim, isFrame } = vector;
  if (isFrame) return frameOf(vector, reading);
  if (dim) return dim.length > 2 ? longTable(vector, reading) : matrixOf(vector, dim, reading);
  if (items.length === 0) return reading.dataset("lists", []);
  if (items.every(isCell)) {
    if (!names) return listsOf({ items: [vector], names: [name] }, reading);
    // A few named values are lists of one, as "yes: 3" is. Names that repeat or are lacking only label the values.
    if (new Set(names).size < items.length || Array.from(names).includes(undefined))
      return listsOf({ items: [{ items }], names: [name] }, reading);
    return listsOf(vector, reading);
  }
  const inner = items.map(vectorOf);
  if (inner.some((item) => item.isFrame || item.dim))
    throw new UsageError("The list holds a data frame or a matrix. Paste that alone.");
  if (
    names &&
    inner.some(({ isFactor }) => isFactor) &&
    inner.every((item) => isFlat(item) && item.items.length === inner[0].items.length)
  )
    return frameOf(vector, reading);
  return datasetOf(plain(vector), reading);
}
