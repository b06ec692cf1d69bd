import { didYouMean, UsageError } from "../common/errors";
import { listed } from "../common/format";
import { flagOf, parseOptions } from "../options/option";
import { READ_OPTIONS, readFile, readText, readValue } from "../read";
import type { Dataset } from "../table/dataset";
import type { Call } from "./cell";

/** The notebook's variables. */
export type Variables = Readonly<Record<string, unknown>>;
/** Option values as typed, by their names in camel case. */
export type Texts = Readonly<Record<string, string>>;

/** A variable, or a property of one such as `trial.drug`. */
export function lookUp(variables: Variables, path: string): unknown {
  const step = (value: unknown, key: string): unknown => (value as Variables | undefined)?.[key];
  return path.split(".").reduce(step, variables);
}

function readVariable(variables: Variables, name: string): Dataset {
  const value = lookUp(variables, name);
  if (value !== undefined || name in variables) return readValue(value, name);
  const hint =
    didYouMean(name, Object.keys(variables)) || " Run the cell that declares it first, or use --file for a file.";
  throw new UsageError(`--data names a variable, and there is none called "${name}".${hint}`);
}

export function pick(values: Texts, declared: object): Texts {
  return Object.fromEntries(Object.entries(values).filter(([name]) => Object.hasOwn(declared, name)));
}

/** Whether the call's data, if any, are text or a file, to which the reading options apply. */
export function readsText(call: Call, given: Texts): boolean {
  return given.file !== undefined || (given.data === undefined && /\S/.test(call.body ?? ""));
}

/** The data of a call, from the one place where it has any. */
export function readData(call: Call, given: Texts, variables: Variables): Dataset | undefined {
  const body = call.body ?? "";
  const hasBody = /^[ \t]*(?!#|\/\/)\S/m.test(body);
  const sources = [hasBody && "the cell's body", "file" in given && "--file", "data" in given && "--data"];
  const named = sources.filter((source) => source !== false);
  if (named.length > 1) throw new UsageError(`The data can come from one place only, not from ${listed(named)}.`);

  const reading = pick(given, READ_OPTIONS);
  if (!readsText(call, given)) {
    const [unused] = Object.keys(reading);
    if (unused) throw new UsageError(`${flagOf(unused)} says how to read pasted text or a file, and there is neither.`);
    return "data" in given ? readVariable(variables, given.data) : undefined;
  }
  const options = parseOptions(READ_OPTIONS, reading, "%resample");
  return "file" in given ? readFile(given.file, options) : readText(body, options, { firstLine: call.line + 1 });
}
