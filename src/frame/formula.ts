/** The syntax of R's formulas, and of the arithmetic inside their functions. Nothing here looks at the data's values. */
import { UsageError } from "../common/errors";

export type Operator = "+" | "-" | "*" | "/" | ":" | "^";

export type Expression =
  | { kind: "name"; name: string }
  | { kind: "number"; value: number }
  /** Stands for every column that the formula does not otherwise use. */
  | { kind: "dot" }
  | { kind: "call"; name: string; argument: Expression }
  | { kind: "brackets"; inner: Expression }
  | { kind: "negative"; inner: Expression }
  /** Operators of one precedence, from left to right. A flat list keeps a long sum from nesting. */
  | { kind: "chain"; first: Expression; rest: { operator: Operator; operand: Expression }[] };

export interface Formula {
  left: Expression;
  /** Absent if there is no `~`. */
  right?: Expression;
}

/** The most brackets, signs and functions inside one another, here and in `--where`. */
export const DEEPEST = 20;

/** From the loosest to the tightest. A leading minus comes between the last two. */
const PRECEDENCE: Operator[][] = [["+", "-"], ["*", "/"], [":"], ["^"]];

const NUMBER = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

type Token = Expression | string;

export function unreadable(text: string, cause: string): UsageError {
  return new UsageError(
    `Cannot read the formula "${text}": ${cause}. Write it as y ~ a + b, with backticks around any name that has signs in it.`,
  );
}

/** Names such as p-value and mg/L need no backticks: a word is split at - / and ^ only if it is no column, but a piece of it is. */
function tokenize(text: string, isColumn: (name: string) => boolean): Token[] {
  const atom = (word: string): Token =>
    isColumn(word)
      ? { kind: "name", name: word }
      : word === "."
        ? { kind: "dot" }
        : NUMBER.test(word)
          ? { kind: "number", value: Number(word) }
          : { kind: "name", name: word };
  return text.split(/(`[^`]*`|[~+*:()`])/).flatMap((piece): Token[] => {
    const word = piece.trim();
    if (word === "`") throw unreadable(text, "a backtick is not closed");
    if (word.startsWith("`")) return [{ kind: "name", name: word.slice(1, -1) }];
    if (/^[~+*:()]?$/.test(word)) return word ? [word] : [];
    if (isColumn(word)) return [atom(word)];
    return word.split(/(?<=^|\s)(-)/).flatMap((part): Token[] => {
      const parts = part.split(/([/^]|(?<!\de)-)/i).map((each) => each.trim());
      const splits = !isColumn(part.trim()) && parts.some((each) => each === "" || each === "." || isColumn(each));
      return (splits ? parts : [part.trim()]).filter(Boolean).map((each) => (/^[-/^]$/.test(each) ? each : atom(each)));
    });
  });
}

export function parseFormula(text: string, isColumn: (name: string) => boolean): Formula {
  const tokens = tokenize(text, isColumn);
  let at = 0;
  const take = (symbol: string): boolean => tokens[at] === symbol && ++at > 0;
  const inside = (depth: number): Expression => {
    const inner = chain(0, depth + 1);
    if (!take(")")) throw unreadable(text, "a parenthesis is not closed");
    return inner;
  };
  const operand = (depth: number): Expression => {
    if (depth > DEEPEST) throw unreadable(text, `it is nested more than ${DEEPEST} deep`);
    if (take("-")) return { kind: "negative", inner: chain(PRECEDENCE.length - 1, depth + 1) };
    if (take("(")) return { kind: "brackets", inner: inside(depth) };
    const token = tokens.at(at++);
    if (typeof token !== "object")
      throw unreadable(text, token ? `a name should come before "${token}"` : "it ends where a name should be");
    return token.kind === "name" && take("(") ? { kind: "call", name: token.name, argument: inside(depth) } : token;
  };
  const chain = (level: number, depth: number): Expression => {
    if (level === PRECEDENCE.length) return operand(depth);
    const [first, rest] = [chain(level + 1, depth), [] as { operator: Operator; operand: Expression }[]];
    for (let operator; (operator = PRECEDENCE[level].find(take));)
      rest.push({ operator, operand: chain(level + 1, depth) });
    return rest.length === 0 ? first : { kind: "chain", first, rest };
  };

  const [left, right] = [chain(0, 0), take("~") ? chain(0, 0) : undefined];
  const extra = tokens.at(at);
  if (extra)
    throw unreadable(
      text,
      typeof extra === "string" ? `"${extra}" is out of place` : "two names have no sign between them",
    );
  return { left, right };
}

/** As R writes it in the name of a term. */
export function spelling(expression: Expression): string {
  switch (expression.kind) {
    case "name":
      return expression.name;
    case "number":
      return String(expression.value);
    case "dot":
      return ".";
    case "call":
      return `${expression.name}(${spelling(expression.argument)})`;
    case "brackets":
      return `(${spelling(expression.inner)})`;
    case "negative":
      return `-${spelling(expression.inner)}`;
    case "chain":
      return expression.rest.reduce(
        (so, { operator, operand }) => so + ("+-*".includes(operator) ? ` ${operator} ` : operator) + spelling(operand),
        spelling(expression.first),
      );
  }
}

/** A name as it must be typed in a formula. */
export function inFormula(name: string): string {
  return /^[\p{L}\p{N}_][\p{L}\p{N}_.]*$/u.test(name) ? name : `\`${name}\``;
}
