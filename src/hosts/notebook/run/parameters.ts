/** `--param`, by papermill's convention: a cell after the one tagged "parameters" sets its values anew. */
import { didYouMean, UsageError } from "../../../common/errors";
import { listed, withArticle } from "../../../common/format";
import { isMagicCell } from "../../../magic/cell";
import { callsIn, usesOf } from "../../../magic/uses";
import { flagOf, quote } from "../../../options/option";
import { type Declared, variablesIn } from "../../kernel/tslab/declared";
import { type CodeCell, hasTag, type Notebook } from "../notebook";

export type Parameter = [name: string, text: string];

const INJECTED = "injected-parameters";
const EXAMPLES = { number: "2.5", boolean: "true", array: "[1, 2]", object: '{"a": 1}' };

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The value is always written anew as a literal, so nothing that is typed can become code. */
function literal([name, text]: Parameter, { kind }: Declared): string {
  if (kind === "string") return JSON.stringify(text);
  const isDecimal = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text);
  const value = kind === "number" && isDecimal ? Number(text) : fromJson(text);
  if (kind !== undefined && value !== null && kind !== (Array.isArray(value) ? "array" : typeof value)) {
    throw new UsageError(
      `${name} is ${withArticle(kind)}, and --param gives it "${text}". Write it as in ${name}=${EXAMPLES[kind]}.`,
    );
  }
  return typeof value === "number" ? String(value) : JSON.stringify(value === undefined ? text : value);
}

function refuseUnknown(parameters: Parameter[], known: string[]): void {
  const [name] = parameters.find(([one]) => !known.includes(one)) ?? [];
  if (name === undefined) return;
  const hint =
    didYouMean(name, known) || (known.length > 0 ? ` It sets ${listed(known)}.` : " Give it a default there.");
  throw new UsageError(`The cell tagged "parameters" does not set "${name}".${hint}`);
}

function asVariables(parameters: Parameter[], source: string): string {
  const declared = variablesIn(source);
  refuseUnknown(parameters, [...declared.keys()]);
  const line = (parameter: Parameter): string => {
    const variable = declared.get(parameter[0])!;
    return `let ${parameter[0]}${variable.type ? `: ${variable.type}` : ""} = ${literal(parameter, variable)};`;
  };
  return parameters.map(line).join("\n");
}

function asDefaults(parameters: Parameter[], source: string): string {
  const lines = callsIn(source)
    .map(usesOf)
    .filter(({ words }) => words[0] === "config");
  refuseUnknown(
    parameters,
    lines.flatMap(({ given }) => Object.keys(given).map((name) => flagOf(name).slice(2))),
  );
  const option = ([name, text]: Parameter): string => {
    if (/[\r\n]|"[^]*'|'[^]*"/.test(text))
      throw new UsageError(`--param ${name} cannot hold a line break, or both kinds of quote.`);
    return `--${name} ${quote(text)}`;
  };
  return `%resample config ${parameters.map(option).join(" ")}`;
}

/** A copy of the notebook with these values, in place of those of any earlier `--param`. */
export function withParameters(notebook: Notebook, parameters: Parameter[]): Notebook {
  const cells = notebook.cells.filter((cell) => !hasTag(cell, INJECTED));
  const tagged = cells.filter((cell) => cell.cell_type === "code" && hasTag(cell, "parameters"));
  if (tagged.length !== 1) {
    throw new UsageError(
      `--param needs one code cell tagged "parameters", and there are ${tagged.length}. In JupyterLab, tags are in the Property Inspector.`,
    );
  }
  const [defaults] = tagged;
  let id = INJECTED;
  while (cells.some((cell) => cell.id === id)) id += "-1";
  const injected: CodeCell = {
    cell_type: "code",
    ...(notebook.nbformat_minor >= 5 && { id }),
    metadata: { tags: [INJECTED] },
    source: (isMagicCell(defaults.source) ? asDefaults : asVariables)(parameters, defaults.source),
    outputs: [],
    execution_count: null,
  };
  return { ...notebook, cells: cells.toSpliced(cells.indexOf(defaults) + 1, 0, injected) };
}
