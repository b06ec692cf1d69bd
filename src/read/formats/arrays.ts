/** Arrays and records, from a variable or from JSON, to a Dataset. */
import { UsageError } from "../../common/errors";
import { once } from "../../common/records";
import { settle } from "../../guess/guess";
import { sum } from "../../math/moments";
import { numberColumn } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import { toColumns } from "../cells/cell-columns";
import { type Cells, cellsIn } from "../cells/cells";
import { isWord, type RawValue } from "../cells/numbers";
import { Grid } from "../layout/grid";
import { tableOf } from "../layout/grid-table";
import { caseRows } from "../layout/summary-rows";
import { checkSize, type Reading } from "../reading";
import { contentsOfFrame } from "./data-frames";

/** Put before keys that are whole numbers, which JavaScript would otherwise sort. */
export const KEY_MARK = "\0";

const FORMS = "Give an array, a record of arrays, or an array of records.";

interface BuiltIn {
  Date: Date;
  Map: Map<unknown, unknown>;
  Set: Set<unknown>;
  Promise: Promise<unknown>;
}

/** By its tag, since `instanceof` fails for a value from another realm. */
function is<Name extends keyof BuiltIn>(value: unknown, name: Name): value is BuiltIn[Name] {
  return Object.prototype.toString.call(value) === `[object ${name}]`;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !isList(value) && !is(value, "Date");
}

function entriesOf(record: object): [string, unknown][] {
  const entries: [unknown, unknown][] = is(record, "Map") ? [...record] : Object.entries(record);
  return entries.map(([key, value]) => [String(key).replace(KEY_MARK, ""), value]);
}

const AN_ARRAY = "(an array)";

function cellOf(value: unknown): RawValue {
  if (typeof value === "number") return value;
  if (typeof value === "string") return value.trim();
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  if (is(value, "Date")) return Number.isNaN(value.getTime()) ? NaN : value.toISOString();
  return value === null || value === undefined
    ? NaN
    : isList(value)
      ? AN_ARRAY
      : `(${typeof value === "object" ? "an object" : `a ${typeof value}`})`;
}

/** A copy, if every item is a finite number or NaN. */
function plainNumbers(list: ArrayLike<unknown>): Float64Array | undefined {
  const values = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) {
    const value = list[i];
    if (typeof value !== "number" || Math.abs(value) === Infinity) return undefined;
    values[i] = value;
  }
  return values;
}

type Lists = readonly [string, ArrayLike<unknown>][];

function placer(reading: Reading, lines?: readonly number[]): Cells["place"] {
  return (row) => reading.place(lines?.[row] ?? row + 1, lines ? "line" : "item");
}

function columnsOf(lists: Lists, reading: Reading, place = placer(reading)): Column[] {
  checkSize(lists.reduce((total, [, list]) => total + list.length, 0));
  return lists.map(([name, list]) => {
    const values = plainNumbers(list);
    if (values) return numberColumn(name, values, place);
    const read: Cells = { name, length: list.length, at: (row) => cellOf(list[row]), place };
    const [column] = toColumns([read], reading);
    return cellsIn(read, 1000).includes(AN_ARRAY)
      ? Object.assign(column, { unnested: once(() => unnested(name, list, reading, place)) })
      : column;
  });
}

/** The items of a column's arrays, end to end. */
function unnested(
  name: string,
  list: ArrayLike<unknown>,
  reading: Reading,
  place: Cells["place"],
): { items: Column; sizes: number[] } {
  const arrays = Array.from(list, (cell) => (isList(cell) ? cell : [cell]));
  const sizes = arrays.map(({ length }) => length);
  checkSize(sum(sizes));
  const rows = sizes.flatMap((size, row) => Array<number>(size).fill(row));
  const [items] = columnsOf([[name, arrays.flatMap((array) => Array.from(array))]], reading, (row) => place(rows[row]));
  return { items, sizes };
}

/** The columns of a table, without any rows that sum up the others. */
function casesOf(lists: Lists, reading: Reading, place = placer(reading)): Column[] {
  const cells = lists.map(([name, list]): Cells => ({
    name,
    length: list.length,
    at: (row) => cellOf(list[row]),
    place,
  }));
  const rows = lists.every(([, list]) => ArrayBuffer.isView(list)) ? undefined : caseRows(cells, reading);
  if (!rows) return columnsOf(lists, reading, place);
  return columnsOf(
    lists.map(([name, list]) => [name, rows.map((row) => list[row])]),
    reading,
    (row) => place(rows[row]),
  );
}

/** Records with a record inside have its fields as columns too, named with a dot. */
function flatEntries(record: object, prefix = "", depth = 0): [string, unknown][] {
  return entriesOf(record).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) && depth < 3 ? flatEntries(value, `${prefix}${key}.`, depth + 1) : [[prefix + key, value]],
  );
}

function fromRecords(records: readonly unknown[], reading: Reading, lines?: readonly number[]): Dataset {
  const lists = new Map<string, unknown[]>();
  records.forEach((record, row) => {
    if (record === null || record === undefined) return;
    if (!isRecord(record))
      throw new UsageError(
        `Among records, ${reading.place(lines?.[row] ?? row + 1, lines ? "line" : "item")} is not one. ${FORMS}`,
      );
    for (const [name, value] of flatEntries(record)) {
      const list = lists.get(name) ?? Array<unknown>(records.length);
      if (!lists.has(name)) checkSize(lists.set(name, list).size * records.length);
      list[row] = value;
    }
  });
  return reading.dataset("table", casesOf([...lists], reading, placer(reading, lines)));
}

/** Arrays with words in them are the rows of a table. Arrays of numbers alone are lists. */
function fromArrays(arrays: readonly ArrayLike<unknown>[], reading: Reading): Dataset {
  if (!Array.from(arrays[0], cellOf).some(isWord) && reading.options.header === undefined) {
    return reading.dataset(
      "lists",
      columnsOf(
        arrays.map((list, k) => [`list ${k + 1}`, list]),
        reading,
      ),
    );
  }
  const grid = new Grid();
  arrays.forEach((row, k) => grid.add(Array.from(row, cellOf), k + 1));
  return tableOf(grid, reading);
}

function fromRecord(record: object, reading: Reading): Dataset {
  const entries = entriesOf(record);
  const fields = new Map(entries);
  const columns = fields.get("columns");
  const data = fields.get("data");
  if (Array.isArray(columns) && Array.isArray(data) && data.every(isList))
    return fromArrays([columns, ...data], reading);
  const tables = entries.filter(([, value]) => Array.isArray(value) && isRecord(value[0]));
  if (tables.length === 1) {
    settle(reading, {
      topic: "extent",
      sureness: "sure",
      finding: `The records were taken from "${tables[0][0]}"`,
      evidence: "no other field has any",
    });
    return fromRecords(tables[0][1] as unknown[], reading);
  }
  if (entries.length > 0 && entries.every(([, value]) => isRecord(value)))
    return fromNested(entries as [string, object][], reading);
  const lists = entries.map(([name, value]): [string, ArrayLike<unknown>] => [name, isList(value) ? value : [value]]);
  const odd = entries.find(([, value]) => isList(value) !== isList(entries[0][1]) || isRecord(value));
  if (odd) throw new UsageError(`The fields "${entries[0][0]}" and "${odd[0]}" are not both arrays. ${FORMS}`);
  const even = lists.every(([, { length }]) => length === lists[0][1].length && length > 1);
  return reading.dataset(even ? "table" : "lists", (even ? casesOf : columnsOf)(lists, reading), { fromArrays: true });
}

/** Records of records are pandas's columns if keyed by row number, and otherwise the rows of a table of counts. */
function fromNested(entries: readonly [string, object][], reading: Reading): Dataset {
  const inner = entries.map(([, record]) => new Map(entriesOf(record)));
  const keys = [...new Set(inner.flatMap((fields) => [...fields.keys()]))];
  if (keys.every((key) => /^\d+$/.test(key))) {
    return reading.dataset(
      "table",
      casesOf(
        entries.map(([name], k) => [name, keys.map((key) => inner[k].get(key))]),
        reading,
      ),
    );
  }
  const [names, ...rest] = columnsOf(
    [
      ["row", entries.map(([name]) => name)],
      ...keys.map((key): [string, unknown[]] => [key, inner.map((fields) => fields.get(key))]),
    ],
    reading,
  );
  return reading.dataset("table", [{ ...names, isIndex: true }, ...rest]);
}

function tableOfLists(lists: Lists, reading: Reading): Dataset {
  const twice = lists.find(([name], k) => lists.findIndex(([other]) => other === name) < k);
  if (twice) throw new UsageError(`Two columns are named "${twice[0]}". Rename one.`);
  return reading.dataset(
    "table",
    casesOf(lists, reading, (row) => reading.place(row + 1, "row")),
  );
}

export function isDataset(value: unknown): value is Dataset {
  const { columns, shape } = (isRecord(value) ? value : {}) as Partial<Dataset>;
  return (
    (shape === "lists" || shape === "table") &&
    Array.isArray(columns) &&
    (columns as Partial<Column>[]).every((column) => typeof column.numbers === "function")
  );
}

/** `lines` has the line of each item of an array that was read from JSON Lines. */
export function datasetOf(value: unknown, reading: Reading, lines?: readonly number[]): Dataset {
  const given: unknown = is(value, "Set") ? [...value] : value;
  if (is(given, "Promise")) throw new UsageError("The data are a promise. Put await before what makes them.");
  const frame = isRecord(given) ? contentsOfFrame(given) : undefined;
  if (frame) return "lists" in frame ? tableOfLists(frame.lists, reading) : datasetOf(frame.records, reading);
  if (isRecord(given)) return fromRecord(given, reading);
  if (!isList(given))
    throw new UsageError(
      `The data are ${given === null || given === undefined ? String(given) : `a ${typeof given}`}. ${FORMS}`,
    );
  const items: unknown[] = Array.isArray(given) ? given : [];
  const first = items.find((item) => item !== null && item !== undefined);
  if (isRecord(first)) return fromRecords(items, reading, lines);
  if (isList(first) && items.every(isList)) return fromArrays(items, reading);
  return reading.dataset("lists", given.length === 0 ? [] : columnsOf([["", given]], reading));
}
