/** The columns of a file that says what each one is. No header, total or decimal mark is guessed at. */
import { listed } from "../../../common/format";
import { once } from "../../../common/records";
import { labelled, sortedBy } from "../../../table/columns";
import type { Column, Dataset } from "../../../table/dataset";
import type { Cells } from "../../cells/cells";
import type { RawValue } from "../../cells/numbers";
import { namedTable } from "../../layout/grid-table";
import type { Reading } from "../../reading";

export interface StoredColumn {
  name: string;
  /** Dates are ISO text, and times are hh:mm:ss. */
  holds: "numbers" | "text" | "times";
  /** A missing number is NaN, and any other missing value is "". */
  at: (row: number) => RawValue;
  /** The label of each code that has one. */
  valueLabels?: ReadonlyMap<RawValue, string>;
  /** Of text: the levels in their declared order. */
  levels?: readonly string[];
  isIndex?: boolean;
}

/** The shortest decimal that a 4-byte float stands for: 5.1, and not 5.099999904632568. */
export function asTyped(float: number): number {
  if (Number.isInteger(float)) return float;
  for (let digits = 6; digits < 9; digits++) {
    const decimal = Number(float.toPrecision(digits));
    if (Math.fround(decimal) === float) return decimal;
  }
  return Number(float.toPrecision(9));
}

/** Two codes that share a label stay apart, each with its code in brackets. */
function distinctLabels(given: ReadonlyMap<RawValue, string> = new Map()): Map<RawValue, string> {
  const uses = new Map<string, number>();
  for (const label of given.values()) uses.set(label, (uses.get(label) ?? 0) + 1);
  return new Map(
    [...given]
      .filter(([, label]) => label !== "")
      .map(([code, label]) => [code, uses.get(label)! > 1 ? `${label} (${code})` : label]),
  );
}

/** Only a blank is missing: in such a file, NA is a label like any other. */
function asText(column: Column, { at, valueLabels, levels }: StoredColumn): Partial<Column> {
  const names = distinctLabels(valueLabels);
  const ranks = new Map((levels ?? [...names.values()]).map((level, rank) => [level, rank]));
  const labelAt = (row: number): string | undefined => {
    const text = String(at(row));
    return text === "" ? undefined : (names.get(text) ?? text);
  };
  const labels = once(() => sortedBy(labelled(column.length, labelAt), (level) => ranks.get(level) ?? ranks.size));
  return {
    labels,
    verbatim: labels,
    declared: ranks.size > 0 ? { levels: labels().levels, isOrder: true } : undefined,
  };
}

/** It holds labels if every value has one. A scale with only its ends labelled holds numbers. */
function asCoded(
  name: string,
  values: Float64Array,
  names: Map<RawValue, string>,
  place: Column["place"],
  reading: Reading,
): Column {
  const valueLabels = new Map(Array.from(names, ([code, label]) => [label, Number(code)]));
  const codeOf = (label: string | undefined): number => (label ? (valueLabels.get(label) ?? Number(label)) : NaN);
  const labelAt = (row: number): string | undefined =>
    Number.isNaN(values[row]) ? undefined : (names.get(values[row]) ?? String(values[row]));
  const labels = once(() => sortedBy(labelled(values.length, labelAt), codeOf));
  return {
    name,
    length: values.length,
    place,
    valueLabels,
    get declared() {
      return { levels: labels().levels, isOrder: true };
    },
    kind: values.every((value) => Number.isNaN(value) || names.has(value)) ? "labels" : "numbers",
    numbers() {
      const meanings = Array.from(names, ([code, label]) => `${code} is "${label}"`);
      reading.note(`The codes of "${name}" were taken as numbers, where ${listed(meanings, "and", 6)}.`);
      return values;
    },
    labels,
    reread: ({ codes, levels }, where) =>
      asCoded(
        name,
        Float64Array.from(codes, (code) => codeOf(levels[code])),
        names,
        where,
        reading,
      ),
  };
}

export function storedTable(stored: readonly StoredColumn[], length: number, reading: Reading): Dataset {
  const place = (row: number): string => reading.place(row + 1);
  const cells = stored.map(({ name, at, holds, isIndex }): Cells => ({
    name,
    at,
    length,
    place,
    isIndex,
    isFactor: holds === "text",
  }));
  const table = namedTable(cells, reading);
  const columns = table.columns.map((column, k) => {
    const { holds, valueLabels } = stored[k];
    if (holds === "text") return Object.assign(column, asText(column, stored[k]));
    const names = distinctLabels(holds === "numbers" ? valueLabels : undefined);
    return names.size > 0 ? asCoded(column.name, column.numbers(), names, place, reading) : column;
  });
  return { ...table, columns };
}
