/** What an SPSS file says of its variables, as the PSPP developers' guide describes it. A case is a run of slots of 8 bytes. */
import type { RawValue } from "../../cells/numbers";
import type { Reading } from "../../reading";
import { fieldDecoder } from "../decode";
import { Cursor } from "./cursor";

export type Decode = (field: Uint8Array) => string;

export interface SavVariable {
  name: string;
  /** Where it starts in a case. */
  slot: number;
  /** In bytes, and 0 for a number. */
  width: number;
  /** The code of the format that it is shown in. */
  display: number;
  missing: RawValue[];
  missingRange?: [low: number, high: number];
  valueLabels: Map<RawValue, string>;
}

export interface Dictionary {
  variables: SavVariable[];
  slots: number;
  decode: Decode;
}

/** The records as they stand, since the encoding is named only after the text that it applies to. */
interface Records {
  /** One for each slot. A width of -1 carries on a string. */
  slots: { width: number; display: number; name: Uint8Array; hasRange: boolean; missing: Uint8Array[] }[];
  labelSets: { labels: [value: Uint8Array, label: Uint8Array][]; slots: number[] }[];
  /** By their subtypes. */
  extensions: Map<number, Cursor>;
}

const RECORD = { variable: 2, labels: 3, labelled: 4, documents: 6, extension: 7, end: 999 };
const EXTENSION = { machine: 3, longNames: 13, longWidths: 14, encoding: 20, longLabels: 21, longMissing: 22 };

function readSlot(file: Cursor): Records["slots"][number] {
  const [width, hasLabel, missingCount, print] = file.list(5, () => file.int32());
  const name = file.take(8);
  if (hasLabel) file.take(4 * Math.ceil(file.unsigned(4) / 4));
  if (width < -1 || width > 255) throw new Error("A variable has an impossible width.");
  const missing = file.list(Math.abs(missingCount), () => file.take(8));
  return { width, display: (print >> 16) & 0xff, name, hasRange: missingCount < -1, missing };
}

function readLabelSet(file: Cursor): Records["labelSets"][number] {
  const labels = file.list(file.int32(), (): [Uint8Array, Uint8Array] => {
    const value = file.take(8);
    const length = file.unsigned(1);
    // The length and the label together fill whole slots.
    return [value, file.take(8 * Math.ceil((length + 1) / 8) - 1).subarray(0, length)];
  });
  if (file.int32() !== RECORD.labelled) throw new Error("Some value labels belong to no variable.");
  return { labels, slots: file.list(file.int32(), () => file.int32() - 1) };
}

function readRecords(file: Cursor): Records {
  const records: Records = { slots: [], labelSets: [], extensions: new Map() };
  for (let type = file.int32(); type !== RECORD.end; type = file.int32()) {
    if (type === RECORD.variable) records.slots.push(readSlot(file));
    else if (type === RECORD.labels) records.labelSets.push(readLabelSet(file));
    else if (type === RECORD.documents) file.take(80 * file.int32());
    else if (type === RECORD.extension) records.extensions.set(file.int32(), file.part(file.int32() * file.int32()));
    else throw new Error(`No record has the type ${type}.`);
  }
  file.take(4);
  return records;
}

/** Old versions write a code of 2 or 3 whatever the encoding is. */
function encodingOf({ extensions }: Records): string | undefined {
  const named = extensions.get(EXTENSION.encoding);
  if (named) return new TextDecoder().decode(named.bytes);
  const machine = extensions.get(EXTENSION.machine);
  const codePage = machine?.list(8, () => machine.int32())[7] ?? 0;
  return codePage === 65_001 ? "utf-8" : codePage > 3 ? `cp${codePage}` : undefined;
}

/** A list of NAME=value, divided by tabs. It is cut before it is decoded, since a short name may end in half a character. */
function pairsIn(record: Cursor | undefined, decode: Decode): Map<string, string> {
  const pairs = new Map<string, string>();
  while (record && record.left > 0) {
    const end = record.bytes.indexOf(0x09, record.at);
    const pair = record.take(end < 0 ? record.left : end - record.at);
    const equals = pair.indexOf(0x3d);
    if (equals > 0) pairs.set(decode(pair.subarray(0, equals)), decode(pair.subarray(equals + 1)));
    record.accept("\t");
  }
  return pairs;
}

/** The labels and the missing values of strings that are wider than a slot. */
function addToLongStrings(variables: readonly SavVariable[], { extensions }: Records, decode: Decode): void {
  const each = (
    subtype: number,
    add: (variable: SavVariable | undefined, record: Cursor, text: () => string) => void,
  ): void => {
    const record = extensions.get(subtype);
    while (record && record.left > 0) {
      const text = (): string => decode(record.take(record.int32()));
      const name = text().toLowerCase();
      add(
        variables.find((variable) => variable.name.toLowerCase() === name),
        record,
        text,
      );
    }
  };
  each(EXTENSION.longLabels, (variable, record, text) => {
    // Its width, again.
    record.take(4);
    for (const [value, label] of record.list(record.int32(), () => [text(), text()]))
      variable?.valueLabels.set(value, label);
  });
  each(EXTENSION.longMissing, (variable, record) => {
    const count = record.unsigned(1);
    const size = record.int32();
    const values = record.list(count, () => decode(record.take(size)));
    variable?.missing.push(...values);
  });
}

/** A string of over 255 bytes is written as several variables, one for each 252 bytes. */
export function segmentsOf(width: number): number {
  return width > 255 ? Math.ceil(width / 252) : 1;
}

export function readDictionary(file: Cursor, path: string, reading: Reading): Dictionary {
  const records = readRecords(file);
  const { slots, labelSets, extensions } = records;
  const decode = fieldDecoder(encodingOf(records), path, reading);
  const names = pairsIn(extensions.get(EXTENSION.longNames), decode);
  const widths = pairsIn(extensions.get(EXTENSION.longWidths), decode);
  const valueOf = (bytes: Uint8Array, width: number): RawValue =>
    width > 0 ? decode(bytes) : new Cursor(bytes, file.isLittleEndian).float64();

  const bySlot = new Map<number, SavVariable>();
  let segmentsLeft = 0;
  slots.forEach(({ width, display, name, hasRange, missing }, slot) => {
    if (width < 0 || segmentsLeft-- > 0) return;
    const short = decode(name);
    const whole = Number(widths.get(short) ?? width);
    const values = missing.map((bytes) => valueOf(bytes, width));
    const missingRange = hasRange ? (values.splice(0, 2) as [number, number]) : undefined;
    segmentsLeft = segmentsOf(whole) - 1;
    if (!(whole >= width) || segmentsLeft > slots.length) throw new Error("A string has an impossible width.");
    bySlot.set(slot, {
      name: names.get(short) ?? short,
      slot,
      width: whole,
      display,
      missing: values,
      missingRange,
      valueLabels: new Map(),
    });
  });
  for (const set of labelSets)
    for (const { valueLabels, width } of set.slots.flatMap((slot) => bySlot.get(slot) ?? []))
      for (const [value, label] of set.labels) valueLabels.set(valueOf(value, width), decode(label));
  const variables = [...bySlot.values()];
  addToLongStrings(variables, records, decode);
  return { variables, slots: slots.length, decode };
}
