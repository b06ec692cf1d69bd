import { splitDefinition } from "../frame/prepare/derived";
import { flagOf, quote } from "../options/option";
import type { Dataset } from "../table/dataset";
import { FUNCTIONS } from "../table/expression/functions";
import { loosely } from "../table/names";
import { REPEATED, splitArguments } from "./arguments";
import { dataOf, valuesOf } from "./candidates";
import { callAt } from "./cell";
import { configurable } from "./config";
import type { Variables } from "./data-source";
import { allTerms } from "./glossary";
import type { Token } from "./line-words";
import { allAnalyses, analysisNamed, optionsFor } from "./magic-options";
import { COMMANDS } from "./request-words";

/** `matches` replace the text from `start` to `end`, in UTF-16 units. */
export interface Completion {
  start: number;
  end: number;
  matches: string[];
}

const MOST_MATCHES = 500;

function backticked(name: string): string {
  return /^[\p{L}_][\p{L}\p{M}\d_]*$/u.test(name) ? name : `\`${name}\``;
}

/** The column name that `text` ends in, as far as it is typed: from a backtick, or after the last of `separators`. */
function lastName(text: string, separators: string): string {
  const name = text.match(new RegExp(`\`[^\`]*\`?|[^\`${separators}]+|[${separators}]`, "g"))?.at(-1) ?? "";
  return new RegExp(`^[${separators}]`).test(name) ? "" : name;
}

/** In `--where`: the word being typed, and the labels of the column before it or else the columns. */
function inCondition(typed: string, data: Dataset | undefined): [string, string[], (name: string) => string] {
  const text = typed.replace(/^["']/, "");
  const word = lastName(text, "\\s=<>!(),+*/^");
  const compared = /(`[^`]*`|[^\s(]+?)\s*(?:[!=]?=|\s(?:not\s+)?in\s*\([^)]*)\s*$/.exec(
    text.slice(0, text.length - word.length),
  );
  const columns = data?.columns ?? [];
  const names = columns.map(({ name }) => name);
  // Functions come once a letter is typed, so that they do not crowd the columns.
  const functions = /^[a-z]/.test(word)
    ? [...FUNCTIONS.keys()].filter((name) => name !== "I").map((name) => `${name}(`)
    : [];
  if (!compared) return [word, [...names, ...functions], (name) => (names.includes(name) ? backticked(name) : name)];
  const column = columns.find(
    ({ name, kind }) => kind === "labels" && loosely(name) === loosely(compared[1].replaceAll("`", "")),
  );
  return [
    word,
    column?.labels().levels ?? [],
    (label) => (/^[\p{L}\p{N}_ .-]+$/u.test(label) ? label : typed[0] === "'" ? `"${label}"` : `'${label}'`),
  ];
}

/** In `--derive`: as in a condition, once the new column has its name. */
function inDefinition(typed: string, data: Dataset | undefined): ReturnType<typeof inCondition> {
  const quote = /^["']/.exec(typed)?.[0] ?? "";
  const definition = splitDefinition(typed.slice(quote.length));
  if (!definition) return ["", [], String];
  const earlier = data?.columns.filter(({ name, length }) => length > 0 || name !== definition.name) ?? [];
  const rest = typed.slice(typed.lastIndexOf(definition.text)).trimStart();
  return inCondition(`${quote} ${definition.text === "" ? "" : rest}`, data && { ...data, columns: earlier });
}

/** The names that begin with what was typed, each as `write` has it. */
type Offer = (typed: string, names: readonly string[], write?: (name: string) => string) => Completion;

/** Completes what is not an option: an analysis, a command, or a column in the formula. */
function completeWord(before: string, flags: string[], data: () => Dataset | undefined, offer: Offer): Completion {
  const { phrases, options } = splitArguments(before);
  const words = phrases.flatMap((phrase) => phrase.words);
  const word = words.at(-1)?.end === before.length ? words.pop()!.raw : "";
  const analyses = allAnalyses().map(({ name }) => name);
  if (words[0]?.raw === "help")
    return offer(word, words.length === 1 ? [...analyses, ...(word ? allTerms() : [])] : []);
  if (words[0]?.raw === "config") return offer(word, ["reset", ...flags]);
  if (word === "-" || (options.length > 0 && !word && !phrases.at(-1)?.after)) return offer(word, flags);

  const name = lastName(word, "\\s~+*:()/^");
  const columns = offer(name, data()?.columns.map((column) => column.name) ?? [], backticked);
  if (name !== word || word.startsWith("`") || /[~+*:]\s*$/.test(before)) return columns;
  const matches =
    words.length === 0
      ? [...offer(word, [...analyses, ...COMMANDS]).matches, ...columns.matches]
      : [...columns.matches, ...offer(word, flags).matches];
  return { ...columns, matches };
}

/** Completes the magic's line. In the data below it there is nothing to offer. */
export function completeMagic(code: string, cursor: number, variables: Variables): Completion {
  const offer: Offer = (typed, names, write = (name) => name) => {
    const begun = typed.replace(/^["'`]|["'`]$/g, "").toLowerCase();
    const matches = [...new Set(names)].filter((name) => name !== "" && name.toLowerCase().startsWith(begun));
    // An editor that closes quotes as they are typed has left one after the cursor.
    const end = /^["'`]/.test(typed) && code[cursor] === typed[0] ? cursor + 1 : cursor;
    return { start: cursor - typed.length, end, matches: matches.slice(0, MOST_MATCHES).map(write) };
  };
  const call = callAt(code, cursor);
  if (!call || cursor > call.offset + call.text.length) return offer("", []);
  if (cursor <= call.offset) return offer(/%*[\w-]*$/.exec(code.slice(0, cursor))![0], ["%%resample", "%resample"]);

  const whole = splitArguments(call.text);
  const before = call.text.slice(0, cursor - call.offset);
  const { options } = splitArguments(before);
  const data = (): Dataset | undefined => dataOf(call, whole, variables);
  const isTyping = (token?: Token): boolean => token?.end === before.length;
  const first = whole.phrases[0]?.words[0].raw;
  const declared = first === "config" ? configurable() : optionsFor(analysisNamed(first));
  const others = whole.options.filter(({ flag }) => flag.end < before.length || flag.start >= before.length);
  const flags = Object.keys(declared)
    .filter((name) => REPEATED.includes(name) || !others.some((given) => given.name === name))
    .map(flagOf);

  const last = options.at(-1);
  if (last && isTyping(last.flag)) return offer(last.flag.raw, flags);
  if (last && (!last.value || isTyping(last.value))) {
    if (!Object.hasOwn(declared, last.name)) return offer("", []);
    const option = declared[last.name];
    const { raw = "", value = "" } = last.value ?? {};
    const values = valuesOf(option, value, data, variables);
    if (option.completes === "expression") return offer(...inDefinition(raw, data()));
    if (option.completes === "condition") return offer(...inCondition(raw, data()));
    return option.completes === "columns"
      ? offer(lastName(raw, "\\s,"), values, backticked)
      : offer(raw, values, quote);
  }

  return completeWord(before, flags, data, offer);
}
