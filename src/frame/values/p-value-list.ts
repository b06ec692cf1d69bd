import { UsageError } from "../../common/errors";
import { counted, formatCount, quoted } from "../../common/format";
import type { Column } from "../../table/dataset";
import { freeColumns, predictorsOf, rolesOf } from "../roles";
import type { Source } from "../source";

export interface PValue {
  term: string;
  p: number;
  place: () => string;
}

function listPValues(source: Source): PValue[] {
  const roles = rolesOf(source);
  const free = freeColumns(source);
  const numbers = free.filter(({ kind }) => kind === "numbers");
  const columns = roles?.responses ?? (source.data.shape === "lists" || numbers.length === 0 ? free : numbers);
  if (source.data.shape === "table" && columns.length > 1 && columns[0].length > 1) {
    throw new UsageError(
      `Any of ${quoted(
        columns.map(({ name }) => name),
        "or",
      )} could hold the p-values. Name the one that does, as in adjust p.`,
    );
  }
  const names = (roles?.terms ? predictorsOf(roles) : source.data.columns)
    .find((column) => (roles?.terms || column.kind === "labels") && !columns.includes(column))
    ?.labels();
  const termOf = (column: Column, row: number): string => {
    if (columns.length > 1) return column.length === 1 ? column.name : `${column.name} ${row + 1}`;
    return names?.levels[names.codes[row]] ?? `test ${row + 1}`;
  };
  return columns.flatMap((column) =>
    Array.from(column.numbers(), (p, row) => ({
      term: termOf(column, row),
      p: column.inPercent?.() ? p / 100 : p,
      place: () => column.place(row),
    })),
  );
}

/** Each p-value with its name. One that is missing is NaN. */
export function readPValues(source: Source): PValue[] {
  const all = listPValues(source);
  const bad = all.find(({ p }) => p < 0 || p > 1);
  if (bad)
    throw new UsageError(`${bad.p} (${bad.place()}) is not a p-value, which must be from 0 to 1. Check the column.`);
  const present = all.filter(({ p }) => !Number.isNaN(p)).length;
  if (present === 0) throw new UsageError("The data have no p-values. Add some.");
  source.account(`Read ${counted(present, "p-value")}.`);
  if (present < all.length) {
    source.warn(
      "missing",
      `${counted(all.length - present, "missing p-value")} did not count as a test, which leaves ${formatCount(present)}. If such a test was run, give it a p of 1.`,
    );
  }
  return all;
}
