/** The functions of the language. */
import { listed, quoted, toNumber } from "../../common/format";
import { present } from "../../engine/layout";
import { mean, sum, variance } from "../../math/moments";
import { countBelow, sortedQuantile } from "../../math/order";
import { rank } from "../../math/ranks";
import { loosely } from "../names";
import { checked, type Compiler, isNA, type LabelAt, orderOf, type Scope, type ValueAt, type ValueKind } from "./scope";
import { type Call, type Expression, textOf } from "./syntax";

interface Definition {
  /** How it is written, for help and for errors. */
  usage: string;
  /** The fewest and the most inputs. */
  inputs: [number, number];
  /** A number, unless this says otherwise. */
  kind?(call: Call, compiler: Compiler): ValueKind;
  value?(call: Call, compiler: Compiler): ValueAt;
  label?(call: Call, compiler: Compiler): LabelAt;
  /** Its labels in their order, where they have one. */
  levels?(call: Call, compiler: Compiler): string[];
}

function ofOne(name: string, apply: (value: number) => number): Definition {
  return {
    usage: `${name}(x)`,
    inputs: [1, 1],
    value({ inputs: [input] }, compiler) {
      const inputAt = compiler.number(input);
      return (row) => {
        const value = inputAt(row);
        return checked(compiler.scope, row, apply(value), value);
      };
    },
  };
}

/** Halves go away from 0, as in a spreadsheet. 1.005 is a half, though the nearest double is not. */
function rounded(value: number, digits: number): number {
  const shifted = Math.abs(value) * 10 ** digits;
  if (!(shifted < 1e14)) return value;
  const whole = Math.round(shifted * (1 + 2 * Number.EPSILON));
  return Math.sign(value) * (digits < 0 ? whole * 10 ** -digits : whole / 10 ** digits) + 0;
}

/** A number that is the same in every row. */
function constant(input: Expression, { scope }: Compiler, role: string): number {
  const values = scope.whole(input, false);
  return values.every((value) => value === values[0])
    ? values[0]
    : scope.fail(`${role} must be one number, and "${input.typed}" is not`);
}

/** Down one column, or across several. Missing values are skipped, except by a sum across, which they would make too small. */
function summary(name: string, of: (values: Float64Array) => number, fewest = 1): Definition {
  const takesDates = name !== "sum" && name !== "sd";
  return {
    usage: `${name}(x) down a column, or ${name}(a, b) across several`,
    inputs: [1, Infinity],
    kind: ({ inputs }, compiler) =>
      takesDates && inputs.every((input) => compiler.kind(input) === "date") ? "date" : "number",
    value(call, compiler) {
      const { inputs } = call;
      const { scope } = compiler;
      const areDates = compiler.kind(call) === "date";
      if (inputs.length === 1) {
        if (!areDates && compiler.kind(inputs[0]) === "date") compiler.number(inputs[0]);
        const values = present(scope.whole(inputs[0], false));
        const value = values.length < fewest ? scope.fail(`${call.typed} has too few values to go on`) : of(values);
        return () => value;
      }
      const parts = inputs.map((input) => (areDates ? compiler.value(input) : compiler.number(input)));
      // In max(x, 0) there is no other column to go on.
      const maySkip = name !== "sum" && inputs.filter(({ typed }) => Number.isNaN(toNumber(typed))).length > 1;
      const scratch = new Float64Array(parts.length);
      const starts = parts.map((_, k) => scratch.subarray(0, k + 1));
      return (row) => {
        let count = 0;
        for (const part of parts) if (!Number.isNaN((scratch[count] = part(row)))) count++;
        if (count === parts.length) return of(scratch);
        const isSkipped = maySkip && count >= fewest && scope.lostRow !== row;
        scope.gap?.(call, row, isSkipped);
        return isSkipped ? of(starts[count - 1]) : NaN;
      };
    },
  };
}

/** Each value among all of its column's. */
function relative(name: string, of: (values: Float64Array, fail: Scope["fail"]) => Float64Array): Definition {
  return {
    usage: `${name}(x)`,
    inputs: [1, 1],
    value({ inputs: [input] }, { scope }) {
      const all = scope.whole(input, true);
      const found = of(present(all), (cause) => scope.fail(`"${input.typed}" ${cause}`));
      let next = 0;
      const values = all.map((value) => (Number.isNaN(value) ? NaN : found[next++]));
      return (row) => values[row];
    },
  };
}

function ranked(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const tied = sorted.slice();
  for (let i = 1; i < sorted.length; i++) if (orderOf(sorted[i], sorted[i - 1]) === 0) tied[i] = tied[i - 1];
  const isExact = tied.every((value, i) => value === sorted[i]);
  return rank(isExact ? values : values.map((value) => tied[countBelow(sorted, value)])).ranks;
}

function standardized(values: Float64Array, fail: Scope["fail"]): Float64Array {
  if (values.every((value) => value === values[0])) fail("does not vary, so it has no standard scores");
  const middle = mean(values);
  const sd = Math.sqrt(variance(values));
  return values.map((value) => (value - middle) / sd);
}

function chosen<Value>(
  [test, ...branches]: Expression[],
  compiler: Compiler,
  compile: (branch: Expression) => (row: number) => Value,
  missing: Value,
): (row: number) => Value {
  const testAt = compiler.condition(test);
  const [yes, no] = branches.map(compile);
  return (row) => {
    const verdict = testAt(row);
    return verdict === 1 ? yes(row) : verdict === 0 ? no(row) : missing;
  };
}

const IF: Definition = {
  usage: "if(test, a, b)",
  inputs: [3, 3],
  kind({ inputs }, compiler) {
    const kinds = new Set(
      inputs.slice(1).flatMap((branch) => (isNA(branch, compiler.scope) ? [] : compiler.kind(branch))),
    );
    return kinds.size === 1 ? [...kinds][0] : kinds.has("label") || kinds.has("date") ? "label" : "number";
  },
  value: ({ inputs }, compiler) => chosen(inputs, compiler, (branch) => compiler.value(branch), NaN),
  label: ({ inputs }, compiler) => chosen(inputs, compiler, (branch) => compiler.label(branch), undefined),
};

function bandsOf({ inputs }: Call, compiler: Compiler): { cuts: number[]; levels: string[] } {
  const cuts = inputs.slice(1).map((input) => constant(input, compiler, "each cut"));
  if (cuts.some((cut, k) => k > 0 && cut <= cuts[k - 1]))
    compiler.scope.fail("the cuts must rise, as in cut(age, 40, 60)");
  const digits = [6, 15].find((some) => new Set(cuts.map((cut) => cut.toPrecision(some))).size === cuts.length) ?? 17;
  const ends = cuts.map((cut) => String(Number(cut.toPrecision(digits))));
  return {
    cuts,
    levels: [`<${ends[0]}`, ...ends.map((end, k) => (k + 1 < ends.length ? `${end} to <${ends[k + 1]}` : `>=${end}`))],
  };
}

const CUT: Definition = {
  usage: "cut(x, 40, 60)",
  inputs: [2, Infinity],
  kind: () => "label",
  levels: (call, compiler) => bandsOf(call, compiler).levels,
  label(call, compiler) {
    const valueAt = compiler.number(call.inputs[0]);
    const { cuts, levels } = bandsOf(call, compiler);
    return (row) => {
      const value = valueAt(row);
      return Number.isNaN(value) ? undefined : levels[cuts.findLastIndex((cut) => orderOf(value, cut) >= 0) + 1];
    };
  },
};

const MISSING: Definition = {
  usage: "missing(x)",
  inputs: [1, 1],
  kind: () => "condition",
  value({ inputs: [input] }, compiler) {
    const at = compiler.kind(input) === "label" ? compiler.label(input) : compiler.value(input);
    return (row) => {
      const value = at(row);
      return compiler.scope.lostRow === row ? NaN : Number(value === undefined || Number.isNaN(value));
    };
  },
};

/** A survey joins the ticked answers with semicolons or bars, or else with commas, which an answer may have in it too. */
const HAS: Definition = {
  usage: "has(answers, 'R')",
  inputs: [2, 2],
  kind: () => "condition",
  value({ inputs: [list, item] }, { scope }) {
    const column = scope.column(textOf(list));
    const { codes, levels } = column.labels();
    const separator = [/;/, /\|/, /\n/].find((sign) => levels.some((level) => sign.test(level))) ?? /,/;
    const spelt = (text: string): string => `\n${text.split(separator).map(loosely).join("\n")}\n`;
    const verdicts = levels.map((level) => Number(spelt(level).includes(spelt(textOf(item)))));
    if (!verdicts.includes(1)) {
      const answers = [
        ...new Set(levels.slice(0, 1000).flatMap((level) => level.split(separator).map((answer) => answer.trim()))),
      ];
      scope.fail(`no row of "${column.name}" has "${textOf(item)}". The answers are ${quoted(answers)}`);
    }
    return (row) => verdicts[codes[row]] ?? NaN;
  },
};

const OF_ONE = {
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  log1p: Math.log1p,
  sqrt: Math.sqrt,
  exp: Math.exp,
  abs: Math.abs,
  floor: Math.floor,
};

export const FUNCTIONS = new Map<string, Definition>(
  Object.entries({
    I: {
      usage: "I(x)",
      inputs: [1, 1],
      kind: ({ inputs }, compiler) => compiler.kind(inputs[0]),
      value: ({ inputs }, compiler) => compiler.value(inputs[0]),
      label: ({ inputs }, compiler) => compiler.label(inputs[0]),
    },
    ...Object.fromEntries(Object.entries(OF_ONE).map(([name, apply]) => [name, ofOne(name, apply)])),
    round: {
      usage: "round(x) or round(x, 2)",
      inputs: [1, 2],
      value(call, compiler) {
        const digits = call.inputs.length > 1 ? constant(call.inputs[1], compiler, "the digits") : 0;
        if (!Number.isInteger(digits) || Math.abs(digits) > 100)
          compiler.scope.fail("round takes a whole number of digits");
        return ofOne("round", (value) => rounded(value, digits)).value!(call, compiler);
      },
    },
    if: IF,
    cut: CUT,
    scale: relative("scale", standardized),
    rank: relative("rank", ranked),
    missing: MISSING,
    has: HAS,
    mean: summary("mean", mean),
    sum: summary("sum", sum),
    median: summary("median", (values) => sortedQuantile(values.sort(), 0.5)),
    sd: summary("sd", (values) => Math.sqrt(variance(values)), 2),
    min: summary("min", (values) => values.reduce((least, value) => Math.min(least, value))),
    max: summary("max", (values) => values.reduce((most, value) => Math.max(most, value))),
  } satisfies Record<string, Definition>),
);

/** What R calls them. */
const OTHER_NAMES = new Map(Object.entries({ ifelse: "if", "is.na": "missing", pmin: "min", pmax: "max" }));

export function definitionOf({ name, inputs }: Call, scope: Scope): Definition {
  const names = [...FUNCTIONS.keys()];
  const own = OTHER_NAMES.get(name) ?? name;
  const definition = FUNCTIONS.get(own);
  if (!definition)
    return scope.fail(
      `there is no function "${name}": the functions are ${listed(names, "and", 30)}. If it is a column's name, put backticks around it`,
    );
  const [fewest, most] = definition.inputs;
  if (inputs.length < fewest || inputs.length > most)
    scope.fail(`${own} takes ${most === 1 ? "one value" : "other inputs"}: write ${definition.usage}`);
  return definition;
}
