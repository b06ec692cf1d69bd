/** An expression as a list of steps, which give its value going forwards and its slopes going back. It is never run as code. */
import { listed } from "../../common/format";
import type { CurveAt } from "../../math/algebra/marquardt";
import type { Expression } from "../../table/expression/syntax";

/** An operation's value, and its slope in each of its inputs, which are given that value too. */
type Rule = [
  value: (a: number, b: number) => number,
  first: (a: number, b: number, value: number) => number,
  second?: (a: number, b: number, value: number) => number,
];

const flat = (): number => 0;

const FUNCTIONS: Record<string, Rule> = {
  exp: [Math.exp, (_, __, value) => value],
  log: [Math.log, (a) => 1 / a],
  log2: [Math.log2, (a) => Math.LOG2E / a],
  log10: [Math.log10, (a) => Math.LOG10E / a],
  log1p: [Math.log1p, (a) => 1 / (1 + a)],
  sqrt: [Math.sqrt, (_, __, value) => 0.5 / value],
  abs: [Math.abs, Math.sign],
  sin: [Math.sin, Math.cos],
  cos: [Math.cos, (a) => -Math.sin(a)],
  atan: [Math.atan, (a) => 1 / (1 + a * a)],
  min: [Math.min, (a, b) => Number(a <= b), (a, b) => Number(a > b)],
  max: [Math.max, (a, b) => Number(a >= b), (a, b) => Number(a < b)],
};

const RULES: Record<string, Rule> = {
  ...FUNCTIONS,
  "+": [(a, b) => a + b, () => 1, () => 1],
  "-": [(a, b) => a - b, () => 1, () => -1],
  "*": [(a, b) => a * b, (_, b) => b, (a) => a],
  "/": [(a, b) => a / b, (_, b) => 1 / b, (_, b, value) => -value / b],
  "^": [
    (a, b) => (b === 2 ? a * a : a ** b),
    (a, b, value) => (a === 0 ? b * a ** (b - 1) : (b * value) / a),
    (a, _, value) => (value === 0 ? 0 : value * Math.log(a)),
  ],
  "<": [(a, b) => Number(a < b), flat, flat],
  "<=": [(a, b) => Number(a <= b), flat, flat],
  ">": [(a, b) => Number(a > b), flat, flat],
  ">=": [(a, b) => Number(a >= b), flat, flat],
  "=": [(a, b) => Number(a === b), flat, flat],
  "!=": [(a, b) => Number(a !== b), flat, flat],
  // The second input where the first holds. An if is the sum of two of these.
  when: [(a, b) => (a === 0 ? 0 : b), flat, (a) => Number(a !== 0)],
};

/** Its cells hold the parameters, then the predictors, and then the numbers and the steps' values. The last step's is the curve's. */
export interface Tape {
  parameters: number;
  /** What each cell starts as. */
  cells: number[];
  steps: { rule: string; first: number; second: number; into: number }[];
}

/** `cellOf` finds a name among the `parameters` and the `predictors` that follow them. */
export function tapeOf(
  whole: Expression,
  counts: { parameters: number; predictors: number },
  cellOf: (name: string) => number | undefined,
  fail: (cause: string) => never,
): Tape {
  const cells = Array<number>(counts.parameters + counts.predictors).fill(0);
  const steps: Tape["steps"] = [];
  const constant = (value: number): number => cells.push(value) - 1;
  const apply = (rule: string, first: number, second = first): number => {
    steps.push({ rule, first, second, into: constant(0) });
    return cells.length - 1;
  };
  const record = (expression: Expression): number => {
    switch (expression.kind) {
      case "number":
        return constant(expression.value);
      case "word":
      case "column":
        return cellOf(expression.name) ?? constant(Math.PI);
      case "brackets":
        return record(expression.inner);
      case "negative":
        return apply("-", constant(0), record(expression.inner));
      case "comparison":
        return apply(expression.comparator, record(expression.left), record(expression.right));
      case "chain":
        if (expression.rest.length > 1 && expression.rest[0].operator === "^")
          fail("it has a power of a power. Add brackets");
        return expression.rest.reduce(
          (so, { operator, operand }) =>
            operator === ":"
              ? fail("a colon is no arithmetic. For a product, write *")
              : apply(operator, so, record(operand)),
          record(expression.first),
        );
      case "call":
        return call(expression.name, expression.inputs.map(record));
      default:
        return fail(`"${expression.typed}" is no arithmetic. --derive can work it out first`);
    }
  };
  const call = (name: string, inputs: number[]): number => {
    const isIf = name === "if" || name === "ifelse";
    if (!isIf && !Object.hasOwn(FUNCTIONS, name))
      fail(`a curve has no function "${name}", only ${listed([...Object.keys(FUNCTIONS), "if"], "and", 30)}`);
    const wanted = isIf ? 3 : FUNCTIONS[name].length - 1;
    if (inputs.length !== wanted)
      fail(`${name} takes ${["one value", "two values", "a test and two values"][wanted - 1]} here`);
    const [first, second, third] = inputs;
    if (!isIf) return apply(name, first, second);
    return apply("+", apply("when", first, second), apply("when", apply("=", first, constant(0)), third));
  };
  apply("+", record(whole), constant(0));
  return { parameters: counts.parameters, cells, steps };
}

/** The tape's curve, at points with these values of the predictors. */
export function curveOfTape({ parameters: size, cells: given, steps }: Tape, xs: readonly Float64Array[]): CurveAt {
  const cells = Float64Array.from(given);
  const pulls = new Float64Array(cells.length);
  const rules = steps.map(({ rule }) => RULES[rule]);
  const varies = given.map((_, cell) => cell < size);
  for (const { first, second, into } of steps) varies[into] = varies[first] || varies[second];
  const last = steps[steps.length - 1].into;
  return (parameters, values, slopes) => {
    cells.set(parameters);
    for (let point = 0; point < values.length; point++) {
      for (let k = 0; k < xs.length; k++) cells[size + k] = xs[k][point];
      for (let k = 0; k < steps.length; k++)
        cells[steps[k].into] = rules[k][0](cells[steps[k].first], cells[steps[k].second]);
      values[point] = cells[last];
      if (!slopes) continue;
      pulls.fill(0)[last] = 1;
      for (let k = steps.length - 1; k >= 0; k--) {
        const { first, second, into } = steps[k];
        const pull = pulls[into];
        // A step that the value does not depend on may be infinite, as ec50 / x is at a dose of 0.
        if (pull === 0 || !varies[into]) continue;
        const rule = rules[k];
        if (varies[first]) pulls[first] += pull * rule[1](cells[first], cells[second], cells[into]);
        if (rule[2] && varies[second]) pulls[second] += pull * rule[2](cells[first], cells[second], cells[into]);
      }
      for (let j = 0; j < size; j++) slopes[j][point] = pulls[j];
    }
  };
}
