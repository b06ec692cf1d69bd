/** SPSS's system files: sav, and zsav. */
import { counted, listed } from "../../../common/format";
import type { Dataset } from "../../../table/dataset";
import type { RawValue } from "../../cells/numbers";
import { writeDate, writeTime } from "../../cells/times";
import { checkSize, type Reading } from "../../reading";
import { Cursor } from "./cursor";
import { fromBytecodes, fromZlib, NO_VALUE } from "./sav-cases";
import { type Dictionary, readDictionary, type SavVariable, segmentsOf } from "./sav-dictionary";
import { type StoredColumn, storedTable } from "./stored";

/** The codes of the formats that show seconds since this day as a date, and seconds as a time. */
const EPOCH = Date.UTC(1582, 9, 14);
const DATES = [20, 22, 23, 24, 28, 29, 30, 38, 39, 41];
const TIMES = [21, 25, 40];

/** Each segment of a long string holds 255 bytes of it, and one of padding. */
function stringAt(cases: Cursor, start: number, width: number): Uint8Array {
  cases.at = start;
  if (segmentsOf(width) === 1) return cases.take(width);
  const whole = new Uint8Array(width);
  for (let at = 0; at < width; at += 255, cases.at++) whole.set(cases.take(Math.min(255, width - at)), at);
  return whole;
}

/** With how many of its values were declared missing. */
function readColumn(
  { name, slot, width, display, missing, missingRange, valueLabels }: SavVariable,
  cases: Cursor,
  length: number,
  { slots, decode }: Dictionary,
): StoredColumn & { declared: number } {
  const startOf = (row: number): number => 8 * (row * slots + slot);
  let declared = 0;
  const unlessMissing = <Value extends RawValue>(value: Value, none: Value): Value => {
    const isMissing =
      missing.includes(value) || (missingRange && Number(value) >= missingRange[0] && Number(value) <= missingRange[1]);
    if (isMissing) declared++;
    return isMissing ? none : value;
  };
  if (width > 0) {
    const texts = Array.from({ length }, (_, row) => unlessMissing(decode(stringAt(cases, startOf(row), width)), ""));
    return { name, holds: "text", at: (row) => texts[row], valueLabels, declared };
  }
  const values = new Float64Array(length).map((_, row) => {
    const value = cases.view.getFloat64(startOf(row), cases.isLittleEndian);
    return value === NO_VALUE ? NaN : unlessMissing(value, NaN);
  });
  const milliseconds = (row: number): number => Math.round(1000 * values[row]);
  if (DATES.includes(display))
    return { name, holds: "text", at: (row) => writeDate(EPOCH + milliseconds(row)) ?? "", declared };
  if (TIMES.includes(display))
    return {
      name,
      holds: "times",
      at: (row) => (Number.isFinite(milliseconds(row)) ? writeTime(milliseconds(row)) : ""),
      declared,
    };
  return { name, holds: "numbers", at: (row) => values[row], valueLabels, declared };
}

export function readSav(bytes: Uint8Array, path: string, reading: Reading): Dataset {
  const file = new Cursor(bytes);
  // The mark, and the program's name. A small number follows, which shows the order of the bytes.
  file.take(64);
  file.isLittleEndian = file.take(4)[0] !== 0;
  const [, compression, weightSlot, declaredLength] = file.list(4, () => file.int32());
  const bias = file.float64();
  // When it was saved, and its label.
  file.take(84);
  const dictionary = readDictionary(file, path, reading);
  const { variables, slots } = dictionary;

  const rest = compression === 2 ? fromZlib(file, path) : file.part(file.left);
  const cases = compression === 0 ? rest : fromBytecodes(rest, bias, path);
  const length = cases.bytes.length / (8 * slots);
  // A count of -1 was not known when the header was written.
  if (!Number.isInteger(length) || (declaredLength !== -1 && length !== declaredLength))
    throw new Error("The cases are not as many as the header says.");
  checkSize(length * variables.length);

  const columns = variables.map((variable) => readColumn(variable, cases, length, dictionary));
  const blanked = columns.flatMap(({ name, declared }) =>
    declared > 0 ? `${counted(declared, "value")} of "${name}"` : [],
  );
  if (blanked.length > 0)
    reading.note(`The file declares codes for missing values, and these had one: ${listed(blanked)}.`);
  const weight = variables.find(({ slot }) => slot === weightSlot - 1);
  return { ...storedTable(columns, length, reading), weightedBy: weight?.name };
}
