/** The value of an expression in each row. A condition is 1 where it holds, 0 where not, and NaN where a missing value leaves it open. */
import { listed, toNumber } from "../../common/format";
import type { Column } from "../dataset";
import { findName } from "../names";
import type { Comparator, Expression, Operator } from "./syntax";

type ValueAt = (row: number) => number;

export interface Scope {
  /** Finds a column by name, and records that it was read. */
  column(name: string): Column;
  hasColumn(name: string): boolean;
  fail(cause: string): never;
}

const FUNCTIONS = new Map<string, (value: number) => number>(
  Object.entries({
    I: Number,
    log: Math.log,
    log2: Math.log2,
    log10: Math.log10,
    log1p: Math.log1p,
    sqrt: Math.sqrt,
    exp: Math.exp,
    abs: Math.abs,
  }),
);

const ARITHMETIC: Partial<Record<Operator, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  // In JavaScript, NaN to the power of 0 is 1.
  "^": (a, b) => (Number.isNaN(a) ? a : a ** b),
};

/** From the sign of the left side less the right. */
const HOLDS: Record<Comparator, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

export const DATE = /^\d{4}-\d\d-\d\d/;

/** A lone name, or else the expression as it was typed. */
function textOf(expression: Expression): string {
  return "name" in expression && expression.kind !== "call" ? expression.name : expression.typed;
}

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
  if (value.kind === "column") return true;
  if (value.kind === "word") return column.kind === "numbers" && scope.hasColumn(value.name);
  if (column.valueLabels?.has(textOf(value))) return false;
  if (isOrdered && value.kind === "number" && column.hasQuantities?.() && !column.declared?.isOrder) return true;
  if (column.kind !== "numbers" && !column.inSeconds?.() && !column.valueLabels) return false;
  return value.kind !== "label" || (isOrdered && !Number.isNaN(toNumber(value.name)));
}

function compare(comparator: Comparator, left: Expression, right: Expression, scope: Scope): ValueAt {
  const isOrdered = comparator !== "=" && comparator !== "!=";
  const isColumn = left.kind === "word" || left.kind === "column" || scope.hasColumn(textOf(left));
  const column = isColumn ? scope.column(textOf(left)) : undefined;
  const verdict = (order: number): number => (Number.isNaN(order) ? NaN : Number(HOLDS[comparator](order)));
  const own = (): ValueAt => compile(column ? { ...left, kind: "column", name: textOf(left) } : left, scope);

  if (right.kind === "word" && right.name === "NA" && !isOrdered) {
    const codes = column?.kind === "labels" ? column.labels().codes : undefined;
    const valueAt: ValueAt = codes ? (row) => (codes[row] < 0 ? NaN : 0) : own();
    return (row) => Number(Number.isNaN(valueAt(row)) === (comparator === "="));
  }
  if (column && !isNumeric(column, right, isOrdered, scope)) {
    const orderAt = orderOfLabels(column, textOf(right), isOrdered, scope);
    return (row) => verdict(orderAt(row));
  }
  const number = right.kind === "column" ? NaN : toNumber(textOf(right));
  // A value that no row has is most likely a slip.
  if (column && comparator === "=" && !Number.isNaN(number) && !column.numbers().includes(number))
    scope.fail(`no row has ${right.typed} in "${column.name}". Correct it, or compare with <= or >=`);
  const leftAt = own();
  const rightAt = Number.isNaN(number) ? compile(right, scope) : (): number => number;
  return (row) => verdict(Math.sign(leftAt(row) - rightAt(row)));
}

/** A part that settles the whole outweighs one that is unknown, as in R and SQL. */
function combine(parts: readonly ValueAt[], settling: 0 | 1): ValueAt {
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

export function isCondition(expression: Expression): boolean {
  if (expression.kind === "brackets") return isCondition(expression.inner);
  if (expression.kind === "call") return expression.name === "I" && isCondition(expression.inputs[0]);
  return ["comparison", "in", "and", "or", "not"].includes(expression.kind);
}

export function compileCondition(expression: Expression, scope: Scope): ValueAt {
  switch (expression.kind) {
    case "comparison":
      return compare(expression.comparator, expression.left, expression.right, scope);
    case "in":
      return combine(
        expression.values.map((value) => compare("=", expression.left, value, scope)),
        1,
      );
    case "and":
    case "or":
      return combine(
        expression.parts.map((part) => compileCondition(part, scope)),
        expression.kind === "or" ? 1 : 0,
      );
    case "brackets":
      return compileCondition(expression.inner, scope);
    case "not": {
      const inner = compileCondition(expression.inner, scope);
      return (row) => 1 - inner(row);
    }
    default:
      return scope.fail(`"${expression.typed}" is not compared with anything`);
  }
}

function compileChain({ first, rest }: Extract<Expression, { kind: "chain" }>, scope: Scope): ValueAt {
  if (rest.length > 1 && rest[0].operator === "^") scope.fail("it has a power of a power. Add brackets");
  const firstAt = compile(first, scope);
  const steps = rest.map(({ operator, operand }) => ({
    apply: ARITHMETIC[operator] ?? scope.fail("a colon is no arithmetic. For a product, write *"),
    operandAt: compile(operand, scope),
  }));
  return (row) => steps.reduce((so, { apply, operandAt }) => apply(so, operandAt(row)), firstAt(row));
}

export function compile(expression: Expression, scope: Scope): ValueAt {
  switch (expression.kind) {
    case "number":
      return () => expression.value;
    case "label":
      return scope.fail(`${expression.typed} is a label, and no number. Put backticks around a column's name`);
    case "word":
    case "column": {
      const values = scope.column(expression.name).numbers();
      return (row) => values[row];
    }
    case "brackets":
      return compile(expression.inner, scope);
    case "negative": {
      const inner = compile(expression.inner, scope);
      return (row) => -inner(row);
    }
    case "call": {
      const apply =
        FUNCTIONS.get(expression.name) ??
        scope.fail(
          `the functions are ${listed([...FUNCTIONS.keys()])}. If it is a column's name, put backticks around it`,
        );
      if (expression.inputs.length > 1) scope.fail(`${expression.name} takes one value`);
      const input = compile(expression.inputs[0], scope);
      return (row) => apply(input(row));
    }
    case "chain":
      return compileChain(expression, scope);
    default:
      return compileCondition(expression, scope);
  }
}

const LOG_BASES = new Map(Object.entries({ log: Math.E, log2: 2, log10: 10 }));

/** Where the whole expression is a logarithm: its base, and what it is of. */
export function logarithmIn(expression: Expression): { base: number; of: Expression } | undefined {
  if (expression.kind !== "call") return undefined;
  if (expression.name === "I") return logarithmIn(expression.inputs[0]);
  const base = LOG_BASES.get(expression.name);
  return base === undefined ? undefined : { base, of: expression.inputs[0] };
}

/** The function that takes logarithms to this base. */
export function logarithmName(base: number): string {
  return [...LOG_BASES].find(([, known]) => known === base)![0];
}
