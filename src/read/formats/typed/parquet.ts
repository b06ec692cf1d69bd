/** Parquet files. Hyparquet awaits only to fetch bytes, so with all of them at hand its parts read a file synchronously. */
import type { ColumnMetaData, FileMetaData, SchemaElement, SchemaTree } from "hyparquet" with {
  "resolution-mode": "import",
};
import { UsageError } from "../../../common/errors";
import { quoted } from "../../../common/format";
import { type Libraries, loadLibrary } from "../../../common/platform";
import type { Dataset } from "../../../table/dataset";
import type { RawValue } from "../../cells/numbers";
import { writeDate, writeTime } from "../../cells/times";
import { checkSize, type Reading } from "../../reading";
import { checkUnpacked, crc32 } from "../packing";
import { Cursor } from "./cursor";
import { asTyped, type StoredColumn, storedTable } from "./stored";

type PageHeader = ReturnType<Libraries["hyparquet"]["parquetHeader"]>;

/** Lists, maps and records hold no one value for a row, and shapes and documents none that can be analysed. */
function isPlain({ children, element }: SchemaTree): boolean {
  const type = element.logical_type?.type ?? element.converted_type ?? "";
  const isBinary = element.type === "FIXED_LEN_BYTE_ARRAY" && !/DECIMAL|UUID|FLOAT16/.test(type);
  return (
    children.length === 0 && element.repetition_type !== "REPEATED" && !isBinary && !/SON$|^GEO|INTERVAL/.test(type)
  );
}

/** The number of values in a page. Hyparquet trusts a header's sizes, and may loop for ever on one that is absent or negative. */
function checkedCount(header: PageHeader, rowsLeft: number, path: string): number {
  const { data_page_header: first, data_page_header_v2: second, dictionary_page_header: dictionary } = header;
  const count = (first ?? second ?? dictionary)!.num_values;
  const sizes = [count, header.uncompressed_page_size, header.compressed_page_size];
  if (second) sizes.push(second.num_nulls, second.definition_levels_byte_length, second.repetition_levels_byte_length);
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) throw new Error("A page has an impossible size.");
  checkUnpacked(header.uncompressed_page_size, path);
  if (count > (header.type === "DICTIONARY_PAGE" ? header.uncompressed_page_size : rowsLeft))
    throw new Error("A page has too many values.");
  return count;
}

/** One column of one group of rows. Each page's sizes and checksum are looked at before it is unpacked. */
function readChunk(
  bytes: Uint8Array,
  chunk: ColumnMetaData,
  schemaPath: SchemaTree[],
  rows: number,
  path: string,
): { pages: ArrayLike<unknown>[]; dictionary: ArrayLike<unknown> } {
  const { parquetHeader, readPage, convert, compressors, DEFAULT_PARSERS } = loadLibrary("hyparquet");
  const file = new Cursor(bytes);
  file.take(Number(chunk.dictionary_page_offset || chunk.data_page_offset));
  const own = file.part(Number(chunk.total_compressed_size));
  const reader = { view: own.view, offset: 0 };
  const { element } = schemaPath[1];
  const decoder = {
    ...chunk,
    pathInSchema: chunk.path_in_schema,
    element,
    schemaPath,
    compressors,
    parsers: DEFAULT_PARSERS,
  };
  const pages: ArrayLike<unknown>[] = [];
  let dictionary: ReturnType<typeof convert> | undefined;
  for (let left = rows; left > 0;) {
    const header = parquetHeader(reader);
    own.at = reader.offset;
    const packed = own.take(header.compressed_page_size);
    const count = checkedCount(header, left, path);
    if (header.crc !== undefined && header.crc !== crc32(packed)) throw new Error("The checksum differs.");
    const data = readPage(reader, header, decoder, dictionary, 0).data!;
    if (data.length !== count) throw new Error("A page has the wrong number of values.");
    if (header.type === "DICTIONARY_PAGE") dictionary = convert(data, decoder);
    else {
      pages.push(data);
      left -= count;
    }
  }
  return { pages, dictionary: dictionary ?? [] };
}

const PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

/** For a time of day: how many of its units make a millisecond. */
function timeUnitOf({ logical_type: logical, converted_type: converted }: SchemaElement): number | undefined {
  if (logical?.type === "TIME") return PER_MILLISECOND[logical.unit];
  return converted === "TIME_MILLIS" ? 1 : converted === "TIME_MICROS" ? 1e3 : undefined;
}

function cellOf(value: unknown, element: SchemaElement): RawValue {
  if (value === null) return "";
  if (typeof value === "string") return value.trim();
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (value instanceof Date) return writeDate(value.getTime()) ?? "";
  if (typeof value !== "number" && typeof value !== "bigint") throw new Error("A value is not in its dictionary.");
  const number = Number(value);
  const unit = timeUnitOf(element);
  if (unit) return writeTime(Math.round(number / unit));
  // Whole numbers too long for a double are IDs, which rounding would merge.
  if (typeof value === "bigint" && !Number.isSafeInteger(number)) return String(value);
  return element.type === "FLOAT" && Number.isFinite(number) ? asTyped(number) : number;
}

function readColumn(bytes: Uint8Array, metadata: FileMetaData, schemaPath: SchemaTree[], path: string): StoredColumn {
  const { element } = schemaPath[1];
  const cells: RawValue[] = [];
  // A factor's dictionary lists its levels in their order. Any other lists them as they first appear.
  const levels = new Set<string>();
  for (const { columns, num_rows: rows } of metadata.row_groups) {
    const chunk = columns.find(({ meta_data }) => meta_data?.path_in_schema.join() === element.name)!.meta_data!;
    if (chunk.codec === "LZO") throw new UsageError(`${path} is packed with LZO. Save it again with snappy or zstd.`);
    const { pages, dictionary } = readChunk(bytes, chunk, schemaPath, Number(rows), path);
    for (const page of pages) for (let k = 0; k < page.length; k++) cells.push(cellOf(page[k], element));
    if (typeof dictionary[0] === "string") for (const level of Array.from(dictionary)) levels.add(String(level).trim());
  }
  const isText = cells.some((cell) => typeof cell === "string" && cell !== "");
  // This is pandas's name for an index that has none.
  const isIndex = /^__index_level_\d+__$/.test(element.name);
  return {
    name: isIndex ? "" : element.name,
    isIndex,
    holds: timeUnitOf(element) ? "times" : isText ? "text" : "numbers",
    at: (row) => (isText || cells[row] !== "" ? cells[row] : NaN),
    levels: [...levels],
  };
}

export function readParquet(bytes: Uint8Array, path: string, reading: Reading): Dataset {
  const { parquetMetadata, parquetSchema } = loadLibrary("hyparquet");
  const metadata = parquetMetadata(bytes);
  const root = parquetSchema(metadata);
  const plain = root.children.filter(isPlain);
  const sizes = metadata.row_groups.map(({ num_rows: rows }) => Number(rows));
  const length = sizes.reduce((total, size) => total + size, 0);
  if (length !== Number(metadata.num_rows) || sizes.some((size) => size < 0))
    throw new Error("The rows are not as many as the footer says.");
  checkSize(length * plain.length);
  const others = root.children.filter((column) => !isPlain(column)).map(({ element }) => element.name);
  const leftOut = `Columns of lists, records or binary data are not read: ${quoted(others)}. To use one, flatten it first.`;
  if (others.length > 0 && plain.length === 0) throw new UsageError(`${path} has no plain column. ${leftOut}`);
  if (others.length > 0) reading.note(leftOut);
  return storedTable(
    plain.map((column) => readColumn(bytes, metadata, [root, column], path)),
    length,
    reading,
  );
}
