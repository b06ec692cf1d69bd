import { UsageError } from "../common/errors";
import { type Token, tokenize } from "./line-words";

export interface Given {
  /** In camel case. */
  name: string;
  flag: Token;
  /** Absent where the line ends, or another option follows, first. */
  value?: Token;
}

export interface Arguments {
  /** The runs of words that belong to no option, each with the option that it follows. */
  phrases: { words: Token[]; after?: Given }[];
  options: Given[];
}

function isFlag(token: Token): boolean {
  return token.raw.startsWith("--");
}

/** `--robust` may stand alone, so what follows it is no value if it is a comment or starts a formula. */
function isAnswer({ raw }: Token, rest: readonly Token[]): boolean {
  const words = rest.slice(
    0,
    Math.max(
      0,
      [...rest, { raw: "--" }].findIndex((token) => token.raw.startsWith("--")),
    ),
  );
  return /^(yes|no)$/i.test(raw) || (raw !== "#" && ![raw, ...words.map((word) => word.raw)].join().includes("~"));
}

function camelCase(flag: string): string {
  return flag.slice(2).replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** Whether two words are one list with a space beside a comma. A lone comma is a value, as in `--delimiter ,`. */
function continues(value: Token, next: Token | undefined): next is Token {
  if (!next || isFlag(next) || value.value === ",") return false;
  return value.raw.endsWith(",") || next.raw.startsWith(",");
}

/** Sorts the line's words into options and the rest. It refuses nothing, since completion reads unfinished lines. */
export function splitArguments(text: string): Arguments {
  const tokens = tokenize(text);
  const { phrases, options }: Arguments = { phrases: [], options: [] };
  for (let at = 0; at < tokens.length && tokens[at].raw !== "#"; at += 1) {
    const token = tokens[at];
    if (!isFlag(token)) {
      if (phrases.length === 0 || phrases.at(-1)!.after !== options.at(-1)) {
        phrases.push({ words: [], after: options.at(-1) });
      }
      phrases.at(-1)!.words.push(token);
      continue;
    }
    const [flag] = token.raw.split("=");
    const skip = flag.length + 1;
    let value: Token | undefined;
    if (flag !== token.raw) {
      value = { ...token, raw: token.raw.slice(skip), value: token.value.slice(skip), start: token.start + skip };
    } else if (
      at + 1 < tokens.length &&
      !isFlag(tokens[at + 1]) &&
      (flag !== "--robust" || isAnswer(tokens[at + 1], tokens.slice(at + 2)))
    ) {
      value = tokens[++at];
    }
    while (value && continues(value, tokens[at + 1])) {
      const next = tokens[++at];
      value = { ...next, raw: text.slice(value.start, next.end), value: value.value + next.value, start: value.start };
    }
    options.push({ name: camelCase(flag), flag: { ...token, raw: flag, end: token.start + flag.length }, value });
  }
  return { phrases, options };
}

/** The options that may be given more than once. */
export const REPEATED = ["save", "derive"];

/** As `splitArguments`, for a line that is to be run. */
export function parseArguments(text: string): Arguments {
  const parsed = splitArguments(text);
  const words = parsed.phrases.flatMap((phrase) => phrase.words);
  const open = [...words, ...parsed.options.map(({ value }) => value)].find((token) => token?.unclosed);
  if (open) throw new UsageError(`The ${open.unclosed} in ${open.raw.trim()} is never closed.`);
  // A single dash before a word may be a formula's minus, but then the line has a tilde before it.
  const tilde = text.includes("~") ? text.indexOf("~") : Infinity;
  const dashed = words.find(({ raw, start }) => /^[—–]+[a-z]/i.test(raw) || (/^-[a-z]/i.test(raw) && start < tilde));
  if (dashed) throw new UsageError(`Options start with two hyphens: write --${dashed.raw.replace(/^[-—–]+/, "")}.`);
  for (const { name, flag } of parsed.options) {
    if (name === "") throw new UsageError("An option's name follows its two hyphens with no space: --level 90.");
    if (!REPEATED.includes(name) && parsed.options.filter((other) => other.name === name).length > 1) {
      throw new UsageError(`${flag.raw} is given more than once. Keep one.`);
    }
  }
  return parsed;
}

/** Each option's value by its name. One that is repeated has a line for each. */
export function byName(entries: readonly (readonly [name: string, value: string])[]): Record<string, string> {
  const linesOf = (name: string): string[] => entries.flatMap(([other, value]) => (other === name ? [value] : []));
  return Object.fromEntries(entries.map(([name]) => [name, linesOf(name).join("\n")]));
}
