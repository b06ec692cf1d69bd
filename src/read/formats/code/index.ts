/** Data pasted as R, Python or JavaScript. The code is parsed and its literals are read; none of it is run. */
import { CUT_SHORT, type Reading } from "../../reading";
import { plainly, type Text, type TextFormat } from "../text-format";
import { datasetOfValue, isFlat, listsOf } from "./literal-data";
import { Fault, isCall, MOST_NESTING, type Node, Parser, type Statement } from "./literal-syntax";
import { Arguments, isCell, MOST_MADE, pastLimit, type Scope, type Value, type Vector } from "./literal-value";
import { PYTHON_MAKERS } from "./python-literals";
import { R_MAKERS } from "./r-literals";

const MAKERS = new Map(Object.entries({ ...R_MAKERS, ...PYTHON_MAKERS }));
const withoutPackage = (name: string): string => name.replace(/^(?:\w+::|(?:np|numpy|pd|pandas|math)\.)/, "");

const CONSTANTS: [RegExp, Value][] = [
  [/^(?:NA(?:_\w+_)?|NaN|nan|NaT|None|null|undefined)$/, NaN],
  [/^(?:TRUE|T)$/, "TRUE"],
  [/^(?:FALSE|F)$/, "FALSE"],
  [/^[Tt]rue$/, "true"],
  [/^[Ff]alse$/, "false"],
  [/^-?(?:\w+\.)?[Ii]nf(?:inity)?$/, Infinity],
  [/^NULL$/, { items: [] }],
];

/** How many cells a value has and how deep they lie. */
function measure(value: Value): { size: number; depth: number } {
  const inner = isCell(value) ? [] : value.items.filter((item) => !isCell(item)).map(measure);
  const size = inner.reduce((so, part) => so + part.size, isCell(value) ? 1 : value.items.length);
  return { size, depth: 1 + inner.reduce((most, { depth }) => Math.max(most, depth), 0) };
}

class Variables implements Scope {
  private readonly known = new Map<string, Value>();
  /** The values that no later statement has taken up. */
  readonly results = new Map<string, Value>();
  private made = 0;

  spend(count: number, at: number): void {
    if (!((this.made += count) <= MOST_MADE)) throw pastLimit(at);
  }

  valueOf(node: Node): Value {
    if (typeof node !== "object") return node;
    if (isCall(node)) {
      const given = new Arguments(node, this);
      const make = MAKERS.get(withoutPackage(node.callee));
      return make
        ? make(given)
        : given.fail(
            "is not a way of writing data down, and nothing pasted is evaluated. Paste what it gives, as dput() or print() shows it.",
          );
    }
    const { variable, at } = node;
    const value = this.known.get(variable);
    if (value !== undefined) {
      const { size, depth } = measure(value);
      this.spend(depth > MOST_NESTING ? Infinity : size, at);
      this.results.delete(variable);
      return value;
    }
    const constant = CONSTANTS.find(([name]) => name.test(withoutPackage(variable)));
    if (constant) return constant[1];
    if (variable === "...") throw new Fault(at, CUT_SHORT, true);
    throw new Fault(at, `"${variable}" is not defined here. Paste its values, or put it in quotes if it is a label.`);
  }

  run({ target = "", arrow, value, at }: Statement): void {
    // A last line that only shows a variable adds nothing.
    const shown = isCall(value) && value.callee === "print" ? value.args[0] : value;
    if (target === "" && typeof shown === "object" && "variable" in shown && this.known.has(shown.variable)) return;
    if (isCall(value) && value.callee === ":" && !arrow && target !== "")
      throw new Fault(at, "the colon may be a range or a ratio. Write the values out.");
    const made = this.valueOf(value);
    if (this.results.has(target))
      throw new Fault(
        at,
        `${target ? `"${target}" is given` : "there are data with no name"} a second time. Give each its own name.`,
      );
    this.known.set(target, made);
    this.results.set(target, made);
  }
}

/** The values that the statements leave, by name. */
function resultsOf(statements: readonly Statement[]): Vector {
  const variables = new Variables();
  for (const statement of statements) variables.run(statement);
  const items = [...variables.results.values()];
  if (items.length > 1 && !items.every(isFlat))
    throw new Fault(
      statements[statements.length - 1].at,
      "there is a table and other data too. Paste one table, or only lists.",
    );
  return { items, names: [...variables.results.keys()] };
}

const ASSIGNMENT = /^(?:(?:const|let|var) +)?[\p{L}_.][\p{L}\p{M}\d_.]*(?:: ?[\w[\]<>, ]{1,40}?)? *(?:<-|=) */u;
const OPENING = /^(?:new )?([\w.:]+)\(/;
/** These cannot be the start of a heading or a label, as c(t) or rep(n) can. */
const SURELY_CODE = /^(?:structure|data\.frame|data\.table|tibble|tribble|matrix|[rc]bind|DataFrame|Series|as\.table)$/;
/** Lists in these may be loosely typed, as [5% 7%] or c(heads, tails) are, which the reader of lists allows. */
const LOOSE = /^(?:c|(?:\w+\.)?array|\w+Array(?:\.\w+)?|Array\.\w+)$/;

/** What a text's first line says of it, or undefined if it does not open as code. */
function openingOf(head: string, text: string): { isAssigned: boolean; isSure: boolean } | undefined {
  const assigned = ASSIGNMENT.exec(head)?.[0] ?? "";
  const rest = head.slice(assigned.length);
  const callee = OPENING.exec(rest)?.[1];
  const imports = /^(?:library\(|import \w+(?: as \w+)?$|from \S+ import )/.test(head);
  const isBracket =
    /^[[{]/.test(rest) && (assigned !== "" || /\b(?:np\.|pd\.|array\(|range\()/.test(text.slice(0, 2000)));
  if (!imports && !isBracket && callee === undefined && !assigned.includes("<-")) return undefined;
  return { isAssigned: assigned !== "", isSure: imports || SURELY_CODE.test(withoutPackage(callee ?? "")) };
}

/** What the code leaves, or its fault. Undefined if the text is not code, or is lists in brackets that are not quite code. */
function valuesIn({ passage, sample: [first], options }: Text): Vector | Fault | undefined {
  const head = first.text.slice(0, 400).trim();
  const opening = openingOf(head, passage.text);
  if (!opening) return undefined;
  const { isAssigned, isSure } = opening;
  const parser = new Parser(passage.text);
  let statements: Statement[] | undefined;
  try {
    statements = parser.statements();
    // Lines such as Weight(kg) are a column of labels.
    if (!isSure && !isAssigned && statements.length > 1 && statements.every(({ target }) => !target)) return undefined;
    const areLists = !isSure && [...parser.callees].every((name) => LOOSE.test(name));
    return areLists && options.delimiter !== undefined ? undefined : resultsOf(statements);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const isLoose =
      [...parser.callees].every((name) => LOOSE.test(name)) &&
      !/\[\s*\[|[(-]c\(|[=-]\s*\{|\)\s*[-*/+]/.test(passage.text);
    const isHeading = statements === undefined && !isAssigned;
    if (!isSure && !error.final && (isLoose || (isHeading && !/^(?:np|pd)\./.test(head)))) return undefined;
    return error;
  }
}

export const CODE: TextFormat<Vector | Fault> = {
  detect(text) {
    const values = valuesIn(text);
    return values && plainly(values, "code", "they open with an assignment or a call");
  },
  read({ passage }, values, reading: Reading) {
    if (values instanceof Fault)
      reading.fail(passage.firstLine + passage.text.slice(0, values.at).split("\n").length - 1, values.message);
    reading.without(["delimiter", "header"], "code");
    const { items, names = [] } = values;
    return items.length === 1 ? datasetOfValue(items[0], names[0] ?? "", reading) : listsOf(values, reading);
  },
};
