/** The value of an expression in each row. It is walked as a tree, and never run as code. */
import { addDecimals } from "../../math/decimals";
import { sum } from "../../math/moments";
import { numbersIn } from "../columns";
import { combine, compare } from "./comparisons-of-values";
import { DATE, dateOf, dayOf, daysIn, holdsDates } from "./dates";
import { definitionOf } from "./functions";
import { checked, type Compiler, isNA, type LabelAt, type Scope, type ValueAt, type ValueKind } from "./scope";
import { type Expression, type Operator, textOf } from "./syntax";

const ARITHMETIC: Partial<Record<Operator, (a: number, b: number) => number>> = {
  "+": addDecimals,
  "-": (a, b) => addDecimals(a, -b),
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  // In JavaScript, NaN to the power of 0 is 1.
  "^": (a, b) => (Number.isNaN(a) ? a : a ** b),
};

type Chain = Extract<Expression, { kind: "chain" }>;

export class Evaluator implements Compiler {
  private readonly kinds = new Map<Expression, ValueKind>();

  constructor(readonly scope: Scope) {}

  kind(expression: Expression): ValueKind {
    return this.kinds.get(expression) ?? this.kinds.set(expression, this.kindOf(expression)).get(expression)!;
  }

  private kindOf(expression: Expression): ValueKind {
    switch (expression.kind) {
      case "number":
      case "negative":
        return "number";
      case "label":
        return DATE.test(expression.name) ? "date" : "label";
      case "word":
      case "column": {
        if (this.isDate(expression)) return "date";
        if (isNA(expression, this.scope)) return "number";
        const column = this.scope.column(expression.name);
        return column.isCondition
          ? "condition"
          : column.kind === "numbers"
            ? "number"
            : holdsDates(column)
              ? "date"
              : "label";
      }
      case "brackets":
        return this.kind(expression.inner);
      case "call":
        return definitionOf(expression, this.scope).kind?.(expression, this) ?? "number";
      case "chain":
        return this.kindOfChain(expression);
      default:
        return "condition";
    }
  }

  private isDate(expression: Expression): boolean {
    const isLiteral =
      expression.kind === "label" || (expression.kind === "word" && !this.scope.hasColumn(expression.name));
    return isLiteral && DATE.test(textOf(expression));
  }

  /** A date less a date is a number of days, and a date plus some days is a date. */
  private kindOfChain({ first, rest, typed }: Chain): ValueKind {
    const dates = [{ operator: "+", operand: first }, ...rest].filter(({ operand }) => this.kind(operand) === "date");
    const net = sum(dates.map(({ operator }) => (operator === "+" ? 1 : -1)));
    if (dates.length > 0 && (!"+-".includes(rest[0].operator) || (net !== 0 && net !== 1)))
      this.scope.fail(`"${typed}" means nothing for dates. Subtract one from another, as in (end - start) / 7`);
    return net === 1 ? "date" : "number";
  }

  number(expression: Expression): ValueAt {
    if (this.kind(expression) === "date")
      this.scope.fail(`"${expression.typed}" is a date, and no number. Subtract another from it, as in end - start`);
    return this.value(expression);
  }

  value(expression: Expression): ValueAt {
    const { scope } = this;
    const notNumber = (): never =>
      scope.fail(`${expression.typed} is a label, and no number. Put backticks around a column's name`);
    if (this.isDate(expression)) {
      const day = dayOf(textOf(expression));
      return Number.isNaN(day) ? scope.fail(`${expression.typed} is no date`) : () => day;
    }
    switch (expression.kind) {
      case "number":
        return () => expression.value;
      case "label":
        return notNumber();
      case "word":
      case "column": {
        if (isNA(expression, scope)) return () => NaN;
        const column = scope.column(expression.name);
        const values = holdsDates(column) ? daysIn(column, (cause) => scope.fail(cause)) : column.numbers();
        return (row) => values[row];
      }
      case "brackets":
        return this.value(expression.inner);
      case "negative": {
        const inner = this.number(expression.inner);
        return (row) => -inner(row);
      }
      case "call":
        return definitionOf(expression, scope).value?.(expression, this) ?? notNumber();
      case "chain":
        return this.chain(expression);
      default:
        return this.condition(expression);
    }
  }

  private chain(chain: Chain): ValueAt {
    const { scope } = this;
    const { first, rest } = chain;
    if (rest.length > 1 && rest[0].operator === "^") scope.fail("it has a power of a power. Add brackets");
    this.kind(chain);
    const firstAt = this.value(first);
    const steps = rest.map(({ operator, operand }) => ({
      apply: ARITHMETIC[operator] ?? scope.fail("a colon is no arithmetic. For a product, write *"),
      operandAt: this.value(operand),
    }));
    return (row) => {
      let value = firstAt(row);
      for (const { apply, operandAt } of steps) {
        const operand = operandAt(row);
        value = checked(scope, row, apply(value, operand), value, operand);
      }
      return value;
    };
  }

  condition(expression: Expression): ValueAt {
    switch (expression.kind) {
      case "comparison":
        return compare(expression.comparator, expression.left, expression.right, this);
      case "in":
        return combine(
          expression.values.map((value) => compare("=", expression.left, value, this)),
          1,
        );
      case "and":
      case "or":
        return combine(
          expression.parts.map((part) => this.condition(part)),
          expression.kind === "or" ? 1 : 0,
        );
      case "not": {
        const inner = this.condition(expression.inner);
        return (row) => 1 - inner(row);
      }
      default: {
        const isKnown = expression.kind !== "word" || this.scope.hasColumn(expression.name);
        const isName = expression.kind === "word" || expression.kind === "column";
        const values = isKnown && isName ? numbersIn(this.scope.column(expression.name)) : undefined;
        const isBinary = values?.every((value) => value === 0 || value === 1 || Number.isNaN(value));
        if (isBinary || (isKnown && this.kind(expression) === "condition")) return this.value(expression);
        return this.scope.fail(`"${expression.typed}" is not compared with anything`);
      }
    }
  }

  label(expression: Expression): LabelAt {
    if (expression.kind === "brackets") return this.label(expression.inner);
    if (expression.kind === "label") return () => expression.name || undefined;
    const kind = this.kind(expression);
    if (kind === "label" && expression.kind === "call")
      return definitionOf(expression, this.scope).label!(expression, this);
    if (kind === "label") {
      const { codes, levels } = this.scope.column(textOf(expression)).labels();
      return (row) => levels[codes[row]];
    }
    const valueAt = this.value(expression);
    const write = kind === "date" ? dateOf : kind === "condition" ? (verdict: number) => NO_OR_YES[verdict] : String;
    return (row) => {
      const value = valueAt(row);
      return Number.isFinite(value) ? write(value) : undefined;
    };
  }

  /** The order of its labels, where they have one. */
  levels(expression: Expression): readonly string[] | undefined {
    if (this.kind(expression) === "condition") return NO_OR_YES;
    return expression.kind === "call" ? definitionOf(expression, this.scope).levels?.(expression, this) : undefined;
  }
}

/** The labels of a condition, with no as the reference. */
const NO_OR_YES = ["no", "yes"];
