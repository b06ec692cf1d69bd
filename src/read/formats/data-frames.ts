/** The tables of Arquero, Apache Arrow and nodejs-polars. Each is known by its shape, so none of them is needed here. */
import { UsageError } from "../../common/errors";
import { writeDate, writeTime } from "../cells/times";

type Lists = [name: string, cells: ArrayLike<unknown>][];

interface ArqueroTable {
  columnNames(): string[];
  array(name: string): ArrayLike<unknown>;
}

interface ArrowTable {
  schema: { fields: { name: string; type: { typeId: number; scale?: number; unit?: number } }[] };
  getChildAt(place: number): Iterable<unknown>;
}

interface PolarsFrame {
  getColumns(): { name: string; toArray(): ArrayLike<unknown> }[];
}

function has<Shape>(value: object, ...methods: (keyof Shape)[]): value is Shape & object {
  return methods.every((method) => typeof (value as Shape)[method] === "function");
}

/** Arrow's numbers for its types. */
const ARROW = { decimal: 7, date: 8, time: 9, timestamp: 10 };

function arrowColumn(table: ArrowTable, place: number): unknown[] {
  const { typeId, scale = 0, unit = 0 } = table.schema.fields[place].type;
  const convert = (cell: unknown): unknown => {
    if (typeId === ARROW.date || typeId === ARROW.timestamp) return writeDate(Number(cell));
    // A time counts seconds, or thousandths, millionths or billionths of one.
    if (typeId === ARROW.time) return writeTime(Math.round(Number(cell) * 1000 ** (1 - unit)));
    return typeId === ARROW.decimal ? Number(`${String(cell)}e${-scale}`) : cell;
  };
  return Array.from(table.getChildAt(place), (cell) => (cell === null ? null : convert(cell)));
}

const withShortDate = (cell: unknown): unknown => (cell instanceof Date ? writeDate(cell.getTime()) : cell);

/** The columns of a table, or else its records or values. Undefined for any other value. */
export function contentsOfFrame(value: object): { lists: Lists } | { records: unknown } | undefined {
  if (has<ArqueroTable>(value, "columnNames", "array"))
    return { lists: value.columnNames().map((name) => [name, value.array(name)]) };
  if (has<ArrowTable>(value, "getChildAt") && Array.isArray(value.schema?.fields))
    return { lists: value.schema.fields.map(({ name }, place) => [name, arrowColumn(value, place)]) };
  if (has<PolarsFrame>(value, "getColumns"))
    return { lists: value.getColumns().map((series) => [series.name, Array.from(series.toArray(), withShortDate)]) };
  if (has<{ objects(): unknown }>(value, "objects")) return { records: value.objects() };
  if (has<{ toRecords(): unknown }>(value, "toRecords")) return { records: value.toRecords() };
  // One column of any of them.
  if (has<{ toArray(): unknown }>(value, "toArray") && Symbol.iterator in value)
    return { records: Array.from(value as Iterable<unknown>) };
  if (has<{ collectSync(): unknown }>(value, "collectSync"))
    throw new UsageError("The data are a lazy frame, which has no rows yet. Call collectSync() on it.");
  return undefined;
}
