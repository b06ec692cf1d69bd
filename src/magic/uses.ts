/** What a cell takes from outside itself and what it leaves behind, as far as its text tells. */
import { UsageError } from "../common/errors";
import { splitArguments } from "./arguments";
import { type Call, isMagicCell, parseCell } from "./cell";
import type { Texts } from "./data-source";
import { allAnalyses, analysisNamed } from "./magic-options";
import { standsAlone } from "./request-words";

export interface Uses {
  /** The first word, if it may be an analysis or a command. */
  subject?: string;
  given: Texts;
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
  return { subject: standsAlone(words) ? words[0].raw : undefined, given: Object.fromEntries(given) as Texts };
}

/** Whether later cells can tell that the call has run. */
export function leavesState(call: Call): boolean {
  const { subject, given } = usesOf(call);
  return subject === "config" || "out" in given;
}

/** The statistics that a call names and that are not built in. */
export function functionsOf({ subject, given }: Uses, defaults: Texts): string[] {
  if (subject === "help") return [];
  const named = analysisNamed(subject);
  return Object.entries({ ...(subject === "config" ? {} : defaults), ...given }).flatMap(([name, value]) => {
    const takers = (named ? [named] : allAnalyses()).flatMap(({ options }) =>
      options[name]?.completes === "function" ? [options[name]] : [],
    );
    return takers.length > 0 && !takers.some(({ choices }) => choices?.includes(value.toLowerCase())) ? [value] : [];
  });
}

/** The variable in a path such as `trial.drug`. */
export function variableOf(path: string): string {
  return path.split(".")[0];
}

/** Whether TypeScript code has this name in it. */
export function mentions(code: string, name: string): boolean {
  return code.split(/[^\p{ID_Continue}$]+/u).includes(name);
}
