/** The words and signs of an expression. Names need no quotes, so where one ends depends on the names that the data have. */
import { toNumber } from "../../common/format";

export interface Token {
  /** A word is bare, a column is in backticks, and a label is in quotes. */
  kind: "sign" | "number" | "word" | "column" | "label";
  /** Without its quotes. A sign is in our own spelling. */
  value: string;
  start: number;
  end: number;
}

export interface Vocabulary {
  /** Where the text is always cut, and then the cuts that are tried, in turn, on a piece that is no name. */
  cuts: readonly RegExp[];
  isName: (text: string) => boolean;
}

const BACKTICKS = /`[^`]*`?/;
const QUOTES = /"[^"]*"?|(?<![\p{L}\p{N}])'[^']*'?/u;
const LOGIC = /%in%|[=!<>]=|<>|&&?|\|\|?|[=<>!,≠≤≥]|(?<![^\s()[\]])(?:and|or|not|in)(?![^\s()[\]])/;
/** The sign in 1e+3 or 1e-3 is part of the number. */
const NOT_EXPONENT = String.raw`(?!(?<=\b\d+\.?\d*e)[+-]\d)`;
const SPACED = /(?<=^|\s)[-−]|(?<=\s)\/(?=\s)/;

function anyOf(...patterns: (RegExp | string)[]): RegExp {
  const sources = patterns.map((pattern) => (typeof pattern === "string" ? pattern : pattern.source));
  return new RegExp(`(${sources.join("|")})`, "iu");
}

const LAST_CUTS = [anyOf(SPACED), anyOf(`${NOT_EXPONENT}[-−/^]`)];

/** In a formula, a name such as p-value, mg/L or dose [mg] needs no backticks. */
export const FORMULA_CUTS = [
  anyOf(BACKTICKS, String.raw`(?<=[=<>(,]\s*)(?:"[^"]*"|'[^']*')`, `${NOT_EXPONENT}[~+*:()]`),
  anyOf(LOGIC),
  ...LAST_CUTS,
];

/** Elsewhere it is labels such as A+ or US:other that need no quotes. */
export const PLAIN_CUTS = [anyOf(BACKTICKS, QUOTES, LOGIC, /[()[\]]/), anyOf(`${NOT_EXPONENT}[+*]`), ...LAST_CUTS];

/** Other languages' spellings. */
const SPELLINGS = new Map(
  Object.entries({
    "==": "=",
    "<>": "!=",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "&": "and",
    "&&": "and",
    "|": "or",
    "||": "or",
    "!": "not",
    "%in%": "in",
    "[": "(",
    "]": ")",
    "−": "-",
  }),
);

/** `fail` is told of a quote that is not closed. */
export function tokenize(text: string, { cuts, isName }: Vocabulary, fail: (cause: string) => never): Token[] {
  const marked = (raw: string, start: number): Token => {
    const end = start + raw.length;
    if (!/^["'`]/.test(raw)) return { kind: "sign", value: SPELLINGS.get(raw) ?? raw.toLowerCase(), start, end };
    if (raw.length < 2 || raw.at(-1) !== raw[0]) fail(`a ${raw[0] === "`" ? "backtick" : raw[0]} is not closed`);
    return { kind: raw[0] === "`" ? "column" : "label", value: raw.slice(1, -1), start, end };
  };

  const cutUp = (piece: string, from: number, stage: number): Token[] => {
    let next = from;
    return piece.split(cuts[stage]).flatMap((part, k) => {
      const start = next + part.length - part.trimStart().length;
      next += part.length;
      return k % 2 === 1 ? marked(part, start) : read(part.trim(), start, stage + 1);
    });
  };

  const read = (value: string, start: number, stage: number): Token[] => {
    if (value === "") return [];
    const word: Token = { kind: "word", value, start, end: start + value.length };
    if (isName(value)) return [word];
    if (/^[\d.]/.test(value) && !Number.isNaN(toNumber(value))) return [{ ...word, kind: "number" }];
    if (stage === cuts.length) return [word];
    const isKnown = (part: Token): boolean =>
      part.value === "." || isName(part.value) || /^\s*\(/.test(text.slice(part.end));
    const wordsOf = (tokens: Token[]): Token[] => tokens.filter(({ kind }) => kind === "word");
    const parts = cutUp(value, start, stage);
    if (wordsOf(parts).every(isKnown)) return parts;
    // This cut may have gone through a name, as through weight in kg.
    const uncut = read(value, start, stage + 1);
    if (wordsOf(uncut).every(isKnown)) return uncut;
    // A misspelt name stays whole, so that the error can name it.
    return wordsOf(parts).some(isKnown) ? parts : uncut;
  };

  return cutUp(text, 0, 0);
}
