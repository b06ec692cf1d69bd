/** The syntax of `--where`. It is parsed into plain data, and nothing in it is ever run. */
import { UsageError } from "../common/errors";
import { DEEPEST } from "./formula";

export type Comparator = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** A name or a value. Quotes make it a label, and backticks a column. */
export interface Word {
  text: string;
  quote?: string;
}

export type Condition =
  | { kind: "and" | "or"; parts: Condition[] }
  | { kind: "not"; inner: Condition }
  | { kind: "in"; column: Word; values: Word[] }
  | { kind: Comparator; column: Word; value: Word };

/** Other languages' spellings. */
const SPELLINGS: Record<string, string> = {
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
};
const COMPARATORS: Comparator[] = ["=", "!=", "<", "<=", ">", ">="];
const TOKEN = /"[^"]*"|'[^']*'|`[^`]*`|%in%|[=!<>]=|<>|&&|\|\||[=<>!&|(),[\]≠≤≥"'`]|[^\s=<>!&|(),[\]≠≤≥"`]+/g;

/** Bare words in a row are one name, as in `feed = meat meal`. */
function tokenize(text: string, fail: (cause: string) => never): (Word | string)[] {
  const tokens: (Word | string)[] = [];
  for (const [raw] of text.matchAll(TOKEN)) {
    const last = tokens.at(-1);
    if (/^["'`]$/.test(raw)) fail(`a ${raw} is not closed`);
    if (/^["'`]/.test(raw)) tokens.push({ text: raw.slice(1, -1), quote: raw[0] });
    else if (Object.hasOwn(SPELLINGS, raw)) tokens.push(SPELLINGS[raw]);
    else if (/^([=<>!(),]+|and|or|not|in)$/i.test(raw)) tokens.push(raw.toLowerCase());
    else if (typeof last === "object" && !last.quote) last.text += ` ${raw}`;
    else tokens.push({ text: raw });
  }
  return tokens;
}

export function parseCondition(text: string): Condition {
  const fail = (cause: string): never => {
    throw new UsageError(
      `Cannot read --where "${text}": ${cause}. Write it as --where "dose >= 1 and feed in (casein, 'not fed')", with backticks around a column's name that has signs in it.`,
    );
  };
  const tokens = tokenize(text, fail);
  let at = 0;
  const take = (symbol: string): boolean => tokens[at] === symbol && ++at > 0;
  const word = (wanted: string): Word => {
    const token = tokens.at(at++);
    return typeof token === "object"
      ? token
      : fail(token ? `${wanted} should come before "${token}"` : `it ends where ${wanted} should be`);
  };
  const closed = <Value>(value: Value): Value => (take(")") ? value : fail("a bracket is not closed"));
  const list = (): Word[] => {
    // R's c(a, b).
    if ((tokens[at] as Word | undefined)?.text === "c" && tokens[at + 1] === "(") at++;
    if (!take("(")) fail("in takes a list in brackets");
    const values = [word("a value")];
    while (take(",")) values.push(word("a value"));
    return closed(values);
  };
  const single = (depth: number): Condition => {
    if (depth > DEEPEST) fail(`it is nested more than ${DEEPEST} deep`);
    if (take("not")) return { kind: "not", inner: single(depth + 1) };
    if (take("(")) return closed(joined("or", depth + 1));
    const column = word("a column");
    if (take("in")) return { kind: "in", column, values: list() };
    if (take("not") && take("in")) return { kind: "not", inner: { kind: "in", column, values: list() } };
    const kind = COMPARATORS.find(take) ?? fail(`"${column.text}" is not compared with anything`);
    return { kind, column, value: word("a value") };
  };
  const joined = (kind: "and" | "or", depth: number): Condition => {
    const parts: Condition[] = [];
    do parts.push(kind === "or" ? joined("and", depth) : single(depth));
    while (take(kind));
    return parts.length === 1 ? parts[0] : { kind, parts };
  };
  const condition = joined("or", 0);
  const extra = tokens.at(at);
  return extra ? fail(`"${typeof extra === "string" ? extra : extra.text}" is out of place`) : condition;
}
