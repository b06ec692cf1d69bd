/** Comparisons of numbers, labels and dates, and the logic that joins them. */
import { toNumber } from "../../common/format";
import type { Column } from "../dataset";
import { findName } from "../names";
import { DATE, holdsDates } from "./dates";
import { type Compiler, orderOf, type Scope, type ValueAt } from "./scope";
import { type Comparator, type Expression, textOf } from "./syntax";

/** From the sign of the left side less the right. */
const HOLDS: Record<Comparator, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

function orderOfLabels(column: Column, value: string, isOrdered: boolean, scope: Scope): ValueAt {
  const { codes, levels } = column.labels();
  const scale = isOrdered && column.declared?.isOrder ? column.declared.levels : undefined;
  if (scale) {
    const place = findName(scale, value, "label");
    const stray = levels.find((level) => !scale.includes(level));
    if (stray !== undefined)
      scope.fail(`"${stray}" has no place in the order of "${column.name}". List it in --order, or in --missing`);
    const steps = levels.map((level) => scale.indexOf(level) - place);
    return (row) => steps[codes[row]] ?? NaN;
  }
  if (isOrdered && !(DATE.test(value) && levels.every((level) => DATE.test(level)))) {
    const cause =
      column.kind === "numbers"
        ? `"${value}" is neither a number nor a column`
        : `"${column.name}" holds labels, which have no order`;
    scope.fail(`${cause}. Compare numbers or dates such as 2024-03-01, or pick labels with = or in (a, b)`);
  }
  const wanted = isOrdered ? value : levels[findName(levels, value, "label")];
  // A date stands for its whole day.
  const orders = levels
    .map((level) => (isOrdered ? level.slice(0, wanted.length) : level))
    .map((level) => Number(level > wanted) - Number(level < wanted));
  return (row) => orders[codes[row]] ?? NaN;
}

/** Whether what a column is compared with is a number or another column, and no label. */
function isNumeric(column: Column, value: Expression, isOrdered: boolean, scope: Scope): boolean {
  if (value.kind === "column" || (column.isCondition && value.kind === "number")) return true;
  if (value.kind === "word") return column.kind === "numbers" && scope.hasColumn(value.name);
  if (column.valueLabels?.has(textOf(value))) return false;
  if (isOrdered && value.kind === "number" && column.unit?.() && !column.declared?.isOrder) return true;
  if (column.kind !== "numbers" && !column.inSeconds?.() && !column.valueLabels) return false;
  return value.kind !== "label" || (isOrdered && !Number.isNaN(toNumber(value.name)));
}

/** Dates or labels on both sides. Undefined where a `column` is set against one value of its own. */
function orderOfPair(
  left: Expression,
  right: Expression,
  column: Column | undefined,
  isOrdered: boolean,
  compiler: Compiler,
): ValueAt | undefined {
  const { scope } = compiler;
  const isLiteral =
    right.kind !== "column" && right.kind !== "call" && right.kind !== "chain" && !scope.hasColumn(textOf(right));
  if (column && (isLiteral || column.kind === "numbers" || column.labels().levels.includes(textOf(right))))
    return undefined;
  const kind = column ? (holdsDates(column) ? "date" : "label") : compiler.kind(left);
  if (kind === "date") {
    if (compiler.kind(right) !== "date")
      scope.fail(`"${left.typed}" is a date, and "${right.typed}" is not. Write a date as 2024-03-01`);
    const [leftAt, rightAt] = [left, right].map((side) => compiler.value(side));
    return (row) => Math.sign(leftAt(row) - rightAt(row));
  }
  if (kind !== "label" || isOrdered || (column && !scope.hasColumn(textOf(right)))) return undefined;
  const [leftAt, rightAt] = [left, isLiteral ? { ...right, kind: "label" as const, name: textOf(right) } : right].map(
    (side) => compiler.label(side),
  );
  return (row) =>
    leftAt(row) === undefined || rightAt(row) === undefined ? NaN : Number(leftAt(row) !== rightAt(row));
}

/** NA is a missing value, unless the column keeps it as a label. */
function asksIfMissing(column: Column | undefined, value: Expression): boolean {
  return (
    value.kind === "word" &&
    value.name === "NA" &&
    !(column?.kind === "labels" && column.labels().levels.includes("NA"))
  );
}

export function compare(comparator: Comparator, left: Expression, right: Expression, compiler: Compiler): ValueAt {
  const { scope } = compiler;
  const isOrdered = comparator !== "=" && comparator !== "!=";
  const isColumn = left.kind === "word" || left.kind === "column" || scope.hasColumn(textOf(left));
  const column = isColumn ? scope.column(textOf(left)) : undefined;
  const verdict = (order: number): number => (Number.isNaN(order) ? NaN : Number(HOLDS[comparator](order)));
  const own = (): ValueAt => compiler.value(column ? { ...left, kind: "column", name: textOf(left) } : left);

  if (!isOrdered && asksIfMissing(column, right)) {
    const codes = column?.kind === "labels" ? column.labels().codes : undefined;
    const valueAt: ValueAt = codes ? (row) => (codes[row] < 0 ? NaN : 0) : own();
    return (row) => Number(Number.isNaN(valueAt(row)) === (comparator === "="));
  }
  const pairAt = orderOfPair(left, right, column, isOrdered, compiler);
  if (pairAt) return (row) => verdict(pairAt(row));
  if (column && !isNumeric(column, right, isOrdered, scope)) {
    const orderAt = orderOfLabels(column, textOf(right), isOrdered, scope);
    return (row) => verdict(orderAt(row));
  }
  const number = right.kind === "column" ? NaN : toNumber(textOf(right));
  // A value that no row has is most likely a slip.
  if (
    column &&
    comparator === "=" &&
    !Number.isNaN(number) &&
    !column.numbers().some((value) => orderOf(value, number) === 0)
  )
    scope.fail(`no row has ${right.typed} in "${column.name}". Correct it, or compare with <= or >=`);
  const leftAt = own();
  const rightAt = Number.isNaN(number) ? compiler.number(right) : (): number => number;
  return (row) => verdict(orderOf(leftAt(row), rightAt(row)));
}

/** A part that settles the whole outweighs one that is unknown, as in R and SQL. */
export function combine(parts: readonly ValueAt[], settling: 0 | 1): ValueAt {
  return (row) => {
    let whole = 1 - settling;
    for (const part of parts) {
      const verdict = part(row);
      if (verdict === settling) return settling;
      if (Number.isNaN(verdict)) whole = NaN;
    }
    return whole;
  };
}
