/** What a call names, as far as its text tells. */
import { UsageError } from "../common/errors";
import { splitArguments } from "./arguments";
import { type Call, isMagicCell, parseCell } from "./cell";
import type { Texts } from "./data-source";
import { standsAlone } from "./line-words";

export interface Uses {
  /** The words before the options, if the first may be an analysis or a command. */
  words: string[];
  given: Texts;
  saves: string[];
}

/** Does `work`, for a cell whose mistakes will be shown when it is run itself. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** None in TypeScript, or in a cell that cannot run. */
export function callsIn(code: string): Call[] {
  return (isMagicCell(code) && unlessRefused(() => parseCell(code))) || [];
}

export function usesOf(call: Call): Uses {
  const { phrases, options } = splitArguments(call.text);
  const words = phrases[0]?.words ?? [];
  const given = options.flatMap(({ name, value }) => (value ? [[name, value.value.replace(/^`([^`]*)`$/, "$1")]] : []));
  return {
    words: standsAlone(words) ? words.map(({ raw }) => raw) : [],
    given: Object.fromEntries(given) as Texts,
    saves: given.flatMap(([name, path]) => (name === "save" ? [path] : [])),
  };
}

/** Whether later cells can tell that the call has run. */
export function leavesState(call: Call): boolean {
  const { words, given } = usesOf(call);
  return words[0] === "config" || "out" in given;
}

/** The variable in a path such as `trial.drug`. */
export function variableOf(path: string): string {
  return path.split(".")[0];
}

/** Whether TypeScript code has this name in it. */
export function mentions(code: string, name: string): boolean {
  return code.split(/[^\p{ID_Continue}$]+/u).includes(name);
}
