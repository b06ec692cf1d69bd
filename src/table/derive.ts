/** Values that are worked out from the columns of a table: log(x), I(x^2), dose >= 1. */
import { UsageError } from "../common/errors";
import { formatNumber, listed } from "../common/format";
import { once } from "../common/records";
import { sequence } from "../engine/random/generator";
import { findColumn, labelsAt, numberColumn, numbersIn } from "./columns";
import type { Column, Dataset, Labels } from "./dataset";
import { compile, isCondition, logarithmIn, type Scope } from "./expression/evaluate";
import { type Expression, spelling } from "./expression/syntax";
import { loosely } from "./names";

/** The table's columns, for an expression to read. Those that it does read are added to `used`. */
export function scopeOf(data: Dataset, used: Set<Column>, fail: Scope["fail"]): Scope {
  const isBareList = (name: string): boolean =>
    data.columns.length === 1 && data.columns[0].name === "" && loosely(name) === "values";
  return {
    fail,
    hasColumn: (name) => data.columns.some((column) => loosely(column.name) === loosely(name)),
    column(name) {
      const column = isBareList(name) ? data.columns[0] : findColumn(data, name);
      used.add(column);
      return column;
    },
  };
}

/** The value in each row. It may be missing only where one of the columns that it `used` is. */
export function valuesOfRows(
  name: string,
  valueAt: (row: number) => number,
  used: readonly Column[],
  fix: string,
): Float64Array {
  const inputs = used.map(
    (column) => numbersIn(column) ?? Float64Array.from(column.labels().codes, (code) => (code < 0 ? NaN : code)),
  );
  return new Float64Array(used[0].length).map((_, row) => {
    const value = valueAt(row);
    if (Number.isFinite(value)) return value;
    if (inputs.some((input) => Number.isNaN(input[row]))) return NaN;
    const given = used.flatMap((column, c) =>
      column.kind === "numbers" ? `${column.name} is ${formatNumber(inputs[c][row], 15)}` : [],
    );
    throw new UsageError(`${name} has no value at ${used[0].place(row)}, where ${listed(given)}. ${fix}`);
  });
}

/** The labels of a condition, with no as the reference. */
function noOrYes(verdicts: Float64Array): Labels {
  const codes = Int32Array.from(verdicts, (verdict) => (Number.isNaN(verdict) ? -1 : verdict));
  return labelsAt({ codes, levels: ["no", "yes"] }, sequence(codes.length));
}

export function derivedColumn(expression: Expression, data: Dataset): Column & { sources: Column[] } {
  const name = spelling(expression);
  const used = new Set<Column>();
  const valueAt = compile(
    expression,
    scopeOf(data, used, (cause) => {
      throw new UsageError(`Cannot work out "${name}" in the formula: ${cause}.`);
    }),
  );
  const sources = [...used];
  const [first] = sources;
  if (!first || sources.some(({ length }) => length !== first.length))
    throw new UsageError(`"${name}" in the formula needs a column, or several of one length. Check what is inside it.`);
  const values = valuesOfRows(name, valueAt, sources, "Leave such rows out with --where, or use another function.");
  const logarithm = logarithmIn(expression);
  return {
    ...numberColumn(name, values, (row) => first.place(row)),
    ...(isCondition(expression) && { kind: "labels", labels: once(() => noOrYes(values)) }),
    filled: sources.length === 1 ? first.filled : undefined,
    sources,
    log: logarithm && { base: logarithm.base, of: spelling(logarithm.of) },
  };
}
