/** Finding columns by name, and making columns out of others. */
import { UsageError } from "../common/errors";
import { counted, formatCount } from "../common/format";
import { once } from "../common/records";
import type { Warning } from "../common/remarks";
import { sequence } from "../engine/random/generator";
import type { Column, Dataset, Labels } from "./dataset";
import { findName, loosely } from "./names";

export function findColumn({ columns }: Dataset, typed: string): Column {
  const names = columns.map(({ name }) => name);
  return columns[findName(names, typed, "column")];
}

/** A warning if two of a column's labels differ only in case or spacing. */
export function similarLabels(column: Column): Warning | undefined {
  const seen = new Map<string, string>();
  for (const label of column.labels().levels) {
    const twin = seen.get(loosely(label));
    if (twin !== undefined) {
      const message = `The labels "${twin}" and "${label}"${column.name && ` in "${column.name}"`} differ only in case or spacing, and were kept apart. If they are one group, spell them alike.`;
      return { code: "similar-labels", message };
    }
    seen.set(loosely(label), label);
  }
  return undefined;
}

/**
 * The labels of these rows, with only the levels that occur there. They keep the whole column's order, so that
 * neither a missing value nor a level of `--by` can turn a difference round.
 */
export function labelsAt({ codes, levels }: Labels, rows: Int32Array): Labels {
  const recoded = new Int32Array(levels.length);
  for (const row of rows) if (codes[row] >= 0) recoded[codes[row]] = 1;
  const kept = levels.filter((_, code) => recoded[code] === 1);
  for (let code = 0, next = 0; code < levels.length; code++) if (recoded[code] === 1) recoded[code] = next++;
  return { codes: rows.map((row) => (codes[row] < 0 ? -1 : recoded[codes[row]])), levels: kept };
}

function unlessFaulty(column: Column): Float64Array | undefined {
  try {
    return column.numbers();
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** The column's numbers, if it is of numbers and has no fault. One that is not used may hold anything. */
export function numbersIn(column: Column): Float64Array | undefined {
  return column.kind === "numbers" ? unlessFaulty(column) : undefined;
}

/** Whether it holds numbers, or labels that give numbers where those are needed: times, quantities, codes or ranks. */
export function servesAsNumbers(column: Column): boolean {
  return (
    column.kind === "numbers" ||
    [column.inSeconds?.(), column.unit?.(), column.valueLabels, column.declared?.isOrder].some(Boolean)
  );
}

/** Codes the label of each row, which is undefined where it is missing. */
export function labelled(length: number, labelAt: (row: number) => string | undefined): Labels {
  const codes = new Int32Array(length);
  const seen = new Map<string, number>();
  for (let row = 0; row < length; row++) {
    const label = labelAt(row);
    if (seen.size > 5e6)
      throw new UsageError(
        "A column of labels is past the limit of 5,000,000 different ones. Leave it out with a formula.",
      );
    codes[row] = label === undefined ? -1 : (seen.get(label) ?? seen.set(label, seen.size).size - 1);
  }
  return { codes, levels: [...seen.keys()] };
}

/** A column of numbers that need no reading. */
export function numberColumn(name: string, values: Float64Array, place: Column["place"]): Column {
  const { length } = values;
  return {
    name,
    length,
    place,
    kind: "numbers",
    numbers: () => values,
    labels: once(() => labelled(length, (row) => (Number.isNaN(values[row]) ? undefined : String(values[row])))),
  };
}

/** These rows of a column, as a column. */
export function rowsOf(column: Column, rows: Int32Array): Column {
  const { verbatim } = column;
  return {
    name: column.name,
    kind: column.kind,
    isIndex: column.isIndex,
    valueLabels: column.valueLabels,
    declared: column.declared,
    isCondition: column.isCondition,
    unit: column.unit,
    verbatim: verbatim && (() => labelsAt(verbatim(), rows)),
    inPercent: column.inPercent,
    inSeconds: column.inSeconds,
    reread: column.reread,
    sources: column.sources,
    log: column.log,
    length: rows.length,
    filled: rows.findLastIndex((row) => row < (column.filled ?? Infinity)) + 1,
    numbers() {
      const all = column.reread ? unlessFaulty(column) : column.numbers();
      // The fault may be in none of these rows.
      if (!all) return column.reread!(this.labels(), (row) => column.place(rows[row])).numbers();
      return new Float64Array(rows.length).map((_, i) => all[rows[i]]);
    },
    labels: () => labelsAt(column.labels(), rows),
    place: (row) => column.place(rows[row]),
  };
}

/** One code for each combination of labels that occurs. */
export function combineLabels([first, ...rest]: readonly Labels[]): Labels {
  return rest.reduce((so, next) => {
    const seen = new Map<number, number>();
    const levels: string[] = [];
    const codes = so.codes.map((code, row) => {
      const key = code * next.levels.length + next.codes[row];
      if (!seen.has(key)) seen.set(key, levels.push(`${so.levels[code]}, ${next.levels[next.codes[row]]}`) - 1);
      return seen.get(key) ?? 0;
    });
    return { codes, levels };
  }, first);
}

export function levelSizes({ codes, levels }: Labels): number[] {
  const sizes = levels.map(() => 0);
  for (let i = 0; i < codes.length; i++) sizes[codes[i]]++;
  return sizes;
}

export function groupSizes(labels: Labels): { label: string; n: number }[] {
  return levelSizes(labels).map((n, code) => ({ label: labels.levels[code], n }));
}

/** The number of rows, for an `option` that needs the data to have rows. */
export function heightOf({ columns }: Dataset, option: string): number {
  const uneven = columns.find(({ length }) => length !== columns[0].length);
  if (!uneven) return columns[0].length;
  throw new UsageError(
    `${option} goes row by row, but "${columns[0].name}" has ${counted(columns[0].length, "value")} and "${uneven.name}" has ${formatCount(uneven.length)}. Put the data in a table.`,
  );
}

export function withRows(data: Dataset, rows: Int32Array): Dataset {
  return {
    ...data,
    columns: data.columns.map((column) => rowsOf(column, rows)),
    headings: undefined,
    lineLength: undefined,
  };
}

export function isBareNumber(label: string): boolean {
  return /^-?[\d.]+$/.test(label);
}

/** A bare number says nothing of what it numbers. */
export function spelledOut(label: string, noun: string): string {
  return isBareNumber(label) ? `${noun} ${label}` : label;
}

/** A factor's levels, with its name before any that is a bare number. */
export function levelNames({ name, levels }: { name: string; levels: readonly string[] }): string[] {
  return levels.map((level) => spelledOut(level, name || "group"));
}

/** The same labels, with their levels in the order of their ranks. Ties stay as they were. */
export function sortedBy({ codes, levels }: Labels, rankOf: (level: string) => number): Labels {
  const ranks = levels.map(rankOf);
  const order = sequence(levels.length).sort((a, b) => ranks[a] - ranks[b] || a - b);
  const places = new Int32Array(levels.length);
  order.forEach((code, place) => (places[code] = place));
  return { codes: codes.map((code) => places[code] ?? -1), levels: Array.from(order, (code) => levels[code]) };
}

/** Columns that are set against each other must be in one unit. */
export function checkSameUnit(columns: readonly Column[]): void {
  const [first, ...rest] = columns.filter((column) => column.unit?.());
  const other = rest.find((column) => column.unit!() !== first.unit!());
  if (other)
    throw new UsageError(
      `"${first.name}" is in "${first.unit!()}" and "${other.name}" is in "${other.unit!()}", so their numbers cannot be compared. Write them in one unit.`,
    );
}
