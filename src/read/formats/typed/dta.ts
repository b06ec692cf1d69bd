/** Stata's data files, of formats 114 to 119, as `help dta` describes them. From 117 on, each section stands between tags. */
import { UsageError } from "../../../common/errors";
import type { Dataset } from "../../../table/dataset";
import { writeDate, writeTime } from "../../cells/times";
import { checkSize, type Reading } from "../../reading";
import { fieldDecoder } from "../decode";
import { Cursor } from "./cursor";
import { asTyped, type StoredColumn, storedTable } from "./stored";

type Decode = (field: Uint8Array) => string;

interface Storage {
  size: number;
  /** Absent for text. */
  number?: (view: DataView, at: number, isLittleEndian: boolean) => number;
  /** Set where a cell only refers to a long string. */
  isLong?: boolean;
}

/** Each type keeps its largest values for the missing ones, `.` and `.a` to `.z`. */
const below = (limit: number, value: number): number => (Math.abs(value) < Infinity && value < limit ? value : NaN);

const NUMBERS: Storage[] = [
  { size: 1, number: (view, at) => below(101, view.getInt8(at)) },
  { size: 2, number: (view, at, little) => below(32_741, view.getInt16(at, little)) },
  { size: 4, number: (view, at, little) => below(2_147_483_621, view.getInt32(at, little)) },
  { size: 4, number: (view, at, little) => asTyped(below(2 ** 127, view.getFloat32(at, little))) },
  { size: 8, number: (view, at, little) => below(2 ** 1023, view.getFloat64(at, little)) },
];

function storageOf(type: number, isTagged: boolean): Storage {
  if (type >= 1 && type <= (isTagged ? 2045 : 244)) return { size: type };
  if (type === 32_768) return { size: 8, isLong: true };
  const storage = NUMBERS[isTagged ? 65_530 - type : type - 251] as Storage | undefined;
  if (!storage) throw new Error(`No variable has the type ${type}.`);
  return storage;
}

const DAY = 86_400_000;
const EPOCH = Date.UTC(1960, 0, 1);

/** By the letter after %t in a format: when the period with this number starts. A year has 52 weeks, the last of them long. */
const PERIODS: Record<string, ((count: number) => number) | undefined> = {
  c: (milliseconds) => EPOCH + Math.round(milliseconds),
  d: (days) => EPOCH + Math.floor(days) * DAY,
  w: (weeks) => Date.UTC(1960, 12 * Math.floor(weeks / 52), 1 + 7 * (weeks - 52 * Math.floor(weeks / 52))),
  m: (months) => Date.UTC(1960, months),
  q: (quarters) => Date.UTC(1960, 3 * quarters),
  h: (halves) => Date.UTC(1960, 6 * halves),
};

class DtaFile extends Cursor {
  readonly format: number;
  readonly isTagged: boolean;

  constructor(bytes: Uint8Array) {
    super(bytes);
    this.isTagged = this.accept("<stata_dta><header><release>");
    this.format = this.isTagged ? Number(String.fromCharCode(...this.take(3))) : this.unsigned(1);
  }

  get nameSize(): number {
    return this.format >= 118 ? 129 : 33;
  }

  section<Value>(tag: string, read: () => Value): Value {
    if (this.isTagged) this.expect(`<${tag}>`);
    const value = read();
    if (this.isTagged) this.expect(`</${tag}>`);
    return value;
  }
}

function readHeader(file: DtaFile): { width: number; length: number } {
  const { format } = file;
  if (!file.isTagged) {
    file.isLittleEndian = file.take(3)[0] === 2;
    const size = { width: file.unsigned(2), length: file.unsigned(4) };
    // The data's label, and when they were saved.
    file.take(81 + 18);
    return size;
  }
  file.expect("</release>");
  file.isLittleEndian = file.section("byteorder", () => !file.accept("MSF") && file.accept("LSF"));
  const width = file.section("K", () => file.unsigned(format === 119 ? 4 : 2));
  const length = file.section("N", () => file.unsigned(format === 117 ? 4 : 8));
  file.section("label", () => file.take(file.unsigned(format === 117 ? 1 : 2)));
  file.section("timestamp", () => file.take(file.unsigned(1)));
  file.expect("</header>");
  file.section("map", () => file.take(14 * 8));
  return { width, length };
}

interface Variable extends Storage {
  name: string;
  display: string;
  /** The name of its set of value labels. */
  labelSet: string;
}

function readVariables(file: DtaFile, width: number, decode: Decode): Variable[] {
  const { format, isTagged, nameSize } = file;
  const texts = (tag: string, size: number): string[] =>
    file.section(tag, () => file.list(width, () => decode(file.take(size))));
  const types = file.section("variable_types", () => file.list(width, () => file.unsigned(isTagged ? 2 : 1)));
  const names = texts("varnames", nameSize);
  file.section("sortlist", () => file.take((width + 1) * (format === 119 ? 4 : 2)));
  const displays = texts("formats", format >= 118 ? 57 : 49);
  const labelSets = texts("value_label_names", nameSize);
  file.section("variable_labels", () => file.take(width * (format >= 118 ? 321 : 81)));
  file.section("characteristics", () => {
    while (isTagged ? file.accept("<ch>") : !file.accept("\0\0\0\0\0")) {
      if (!isTagged) file.take(1);
      file.take(file.unsigned(4));
      if (isTagged) file.expect("</ch>");
    }
  });
  return types.map((type, k) => ({
    ...storageOf(type, isTagged),
    name: names[k],
    display: displays[k],
    labelSet: labelSets[k],
  }));
}

/** By the numbers of the variable and the row that first held each, joined by a comma. */
function readLongStrings(file: DtaFile, decode: Decode): Map<string, string> {
  const strings = new Map([["0,0", ""]]);
  file.section("strls", () => {
    while (file.isTagged && file.accept("GSO")) {
      const key = `${file.unsigned(4)},${file.unsigned(file.format === 117 ? 4 : 8)}`;
      // Whether it is text or binary.
      file.take(1);
      strings.set(key, decode(file.take(file.unsigned(4))));
    }
  });
  return strings;
}

function readLabelSets(file: DtaFile, decode: Decode): Map<string, Map<number, string>> {
  const sets = new Map<string, Map<number, string>>();
  file.section("value_labels", () => {
    while (file.isTagged ? file.accept("<lbl>") : file.left > 0) {
      const size = file.unsigned(4);
      const name = decode(file.take(file.nameSize));
      file.take(3);
      const table = file.part(size);
      const count = table.unsigned(4);
      const textSize = table.unsigned(4);
      const starts = table.list(count, () => table.unsigned(4));
      const codes = table.list(count, () => table.int32());
      const text = table.take(textSize);
      sets.set(name, new Map(codes.map((code, k) => [code, decode(text.subarray(starts[k]))])));
      if (file.isTagged) file.expect("</lbl>");
    }
  });
  return sets;
}

export function readDta(bytes: Uint8Array, path: string, reading: Reading): Dataset {
  const file = new DtaFile(bytes);
  const { format, isTagged } = file;
  if (!(isTagged ? [117, 118, 119] : [114, 115]).includes(format))
    throw new UsageError(
      `${path} is a Stata file of format ${format}, and only 114 to 119 are read. In Stata, run export delimited using data.csv.`,
    );
  // Older formats name no encoding, and newer ones may still hold the text of an older file as it was.
  const decode = fieldDecoder(undefined, path, reading);
  const { width, length } = readHeader(file);
  const variables = readVariables(file, width, decode);
  const rowSize = variables.reduce((total, { size }) => total + size, 0);
  const data = file.section("data", () => file.part(length * rowSize));
  checkSize(width * length);
  const longStrings = readLongStrings(file, decode);
  const labelSets = readLabelSets(file, decode);
  if (isTagged) file.expect("</stata_dta>");

  const textOf = (cell: Cursor, isLong = false): string => {
    if (!isLong) return decode(cell.bytes);
    const variableSize = format === 117 ? 4 : format === 118 ? 2 : 3;
    const text = longStrings.get(`${cell.unsigned(variableSize)},${cell.unsigned(8 - variableSize)}`);
    if (text === undefined) throw new Error("A cell refers to a long string that is not there.");
    return text;
  };
  let offset = 0;
  const columns = variables.map(({ name, size, number, isLong, display, labelSet }): StoredColumn => {
    const first = offset;
    offset += size;
    if (!number) {
      const texts = Array.from({ length }, (_, row) => {
        data.at = first + row * rowSize;
        return textOf(data.part(size), isLong);
      });
      return { name, holds: "text", at: (row) => texts[row] };
    }
    const at = (row: number): number => number(data.view, first + row * rowSize, data.isLittleEndian);
    // A time of day is stored as a moment of the first day, and shown without its date.
    if (/^%-?tc[Hh]+:/.test(display))
      return { name, holds: "times", at: (row) => (Math.abs(at(row)) < 2 ** 53 ? writeTime(Math.round(at(row))) : "") };
    const startOf = PERIODS[/^%-?(?:t|(?=d))(\w)/.exec(display)?.[1] ?? ""];
    if (startOf) return { name, holds: "text", at: (row) => writeDate(startOf(at(row))) ?? "" };
    return { name, holds: "numbers", at, valueLabels: labelSets.get(labelSet) };
  });
  return storedTable(columns, length, reading);
}
