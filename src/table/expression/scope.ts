/** What an expression is worked out in, and what it is worked out to. */
import type { Column } from "../dataset";
import type { Call, Expression } from "./syntax";

/** A missing value is NaN. A condition is 1 where it holds and 0 where not, and a date is its number of days since 1970. */
export type ValueAt = (row: number) => number;

/** A missing label is undefined. */
export type LabelAt = (row: number) => string | undefined;

export interface Scope {
  /** Finds a column by name. */
  column(name: string): Column;
  hasColumn(name: string): boolean;
  /** An expression's values in all rows. Unless `isByRow`, its columns need not be as long as the others. */
  whole(expression: Expression, isByRow: boolean): Float64Array;
  /** The row in which values that were all there last gave none, as in the log of 0. */
  lostRow?: number;
  /** Is told of each row in which a summary across columns met a missing value, and whether it went on without it. */
  gap?(call: Call, row: number, isSkipped: boolean): void;
  fail(cause: string): never;
}

/** How the parts of an expression are compiled, for the functions and comparisons that have parts. */
export interface Compiler {
  scope: Scope;
  kind(expression: Expression): ValueKind;
  /** Refuses a date, which `value` takes. */
  number(expression: Expression): ValueAt;
  value(expression: Expression): ValueAt;
  condition(expression: Expression): ValueAt;
  label(expression: Expression): LabelAt;
}

export type ValueKind = "number" | "condition" | "label" | "date";

/** The result of a step, after marking its row if the inputs were there and it has no finite value. */
export function checked(scope: Scope, row: number, result: number, first: number, second = 0): number {
  if (!Number.isFinite(result) && !Number.isNaN(first) && !Number.isNaN(second)) scope.lostRow = row;
  return result;
}

/** The word NA, unless a column has that name. */
export function isNA(expression: Expression, scope: Scope): boolean {
  return expression.kind === "word" && expression.name === "NA" && !scope.hasColumn("NA");
}

/** Sums of decimals differ in their last bits, so 1.4 - 1.1 is a tie with 0.3. Whole numbers are exact. */
export function orderOf(one: number, other: number): number {
  const isTied =
    Math.abs(one - other) <= 1e-13 * Math.abs(other) && !(Number.isInteger(one) && Number.isInteger(other));
  return one === other || (isTied && Number.isFinite(other)) ? 0 : Math.sign(one - other);
}
