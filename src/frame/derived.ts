/** Columns that a formula works out from others: log(x), I(x^2). */
import { UsageError } from "../common/errors";
import { formatNumber, listed } from "../common/format";
import { numberColumn } from "../data/columns";
import type { Column, Dataset } from "../data/dataset";
import { findColumn } from "./columns";
import { type Expression, type Operator, spelling } from "./formula";

const FUNCTIONS: Record<string, (value: number) => number> = {
  I: (value) => value,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  log1p: Math.log1p,
  sqrt: Math.sqrt,
  exp: Math.exp,
  abs: Math.abs,
};

const ARITHMETIC: Partial<Record<Operator, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

/** The value in each row. The columns that it reads are added to `used`. */
function compile(expression: Expression, data: Dataset, used: Column[]): (row: number) => number {
  const fail = (cause: string): never => {
    throw new UsageError(`Cannot work out "${spelling(expression)}" in the formula: ${cause}.`);
  };
  switch (expression.kind) {
    case "number":
      return () => expression.value;
    case "dot":
      return fail("a dot cannot be inside a function. Name the column");
    case "name": {
      const column = findColumn(data, expression.name);
      const values = column.numbers();
      used.push(column);
      return (row) => values[row];
    }
    case "brackets":
    case "negative": {
      const [inner, sign] = [compile(expression.inner, data, used), expression.kind === "negative" ? -1 : 1];
      return (row) => sign * inner(row);
    }
    case "call": {
      if (!Object.hasOwn(FUNCTIONS, expression.name))
        fail(
          `the functions are ${listed([...Object.keys(FUNCTIONS), "factor", "numeric"])}. If it is a column's name, put backticks around it`,
        );
      const [apply, argument] = [FUNCTIONS[expression.name], compile(expression.argument, data, used)];
      return (row) => apply(argument(row));
    }
    case "chain": {
      if (expression.rest.length > 1 && expression.rest[0].operator === "^")
        fail("it has a power of a power. Add brackets");
      const first = compile(expression.first, data, used);
      const steps = expression.rest.map(({ operator, operand }) => ({
        apply: ARITHMETIC[operator] ?? fail("a colon is no arithmetic. For a product, write *"),
        operand: compile(operand, data, used),
      }));
      return (row) => steps.reduce((so, { apply, operand }) => apply(so, operand(row)), first(row));
    }
  }
}

/** It is missing wherever one of the columns that it is `of` is. */
export function derivedColumn(expression: Expression, data: Dataset): Column & { of: Column[] } {
  const [name, used] = [spelling(expression), [] as Column[]];
  const valueAt = compile(expression, data, used);
  const [first] = used;
  if (!first || used.some(({ length }) => length !== first.length))
    throw new UsageError(`"${name}" in the formula needs a column, or several of one length. Check what is inside it.`);
  const inputs = used.map((column) => column.numbers());
  const values = new Float64Array(first.length).map((_, row) => {
    if (inputs.some((input) => Number.isNaN(input[row]))) return NaN;
    const value = valueAt(row);
    if (Number.isFinite(value)) return value;
    const given = listed([
      ...new Set(used.map((column, c) => `${column.name} is ${formatNumber(inputs[c][row], 15)}`)),
    ]);
    throw new UsageError(
      `${name} has no value at ${first.place(row)}, where ${given}. Leave such rows out with --where, or use another function.`,
    );
  });
  return {
    ...numberColumn(name, values, (row) => first.place(row)),
    filled: used.length === 1 ? first.filled : undefined,
    of: used,
  };
}
