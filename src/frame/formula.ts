import { UsageError } from "../common/errors";

/** Stands for every column that the formula does not otherwise name. */
export const REST = Symbol(".");
export type Name = string | typeof REST;

export interface Formula {
  /** What is left of `~`, or all the names if there is no `~`. */
  responses: Name[];
  /** Each term is the names that interact in it. Absent if there is no `~`. */
  terms?: Name[][];
  /** Names taken away with a minus. */
  excluded: string[];
  /** Names written as `factor(name)`. */
  factors: string[];
}

type Token = { name: Name } | { symbol: string };

/** A hyphen is a minus only with a space before it, so that `p-value` needs no backticks. */
function tokenize(text: string, fail: (cause: string) => never): Token[] {
  const tokens: Token[] = [];
  for (const piece of text.split(/(`[^`]*`|[~+*:()`]|(?<=\s)-)/)) {
    const word = piece.trim();
    if (word === "`") fail("a backtick is not closed");
    if (word.startsWith("`")) tokens.push({ name: word.slice(1, -1) });
    else if (/^[~+*:()-]$/.test(word)) tokens.push({ symbol: word });
    else if (word !== "") tokens.push({ name: word === "." ? REST : word });
  }
  return tokens;
}

function distinct(terms: Name[][]): Name[][] {
  const same = (a: Name[], b: Name[]): boolean => a.length === b.length && a.every((name) => b.includes(name));
  return terms.filter((term, k) => terms.findIndex((other) => same(term, other)) === k);
}

function crossed(left: Name[][], right: Name[][]): Name[][] {
  return left.flatMap((a) => right.map((b) => [...new Set([...a, ...b])]));
}

/** Reads `y`, `y ~ g`, `y1 + y2 ~ g`, `y ~ a * b + c`, `y ~ . - id`, and so on. Terms come out with main effects first. */
export function parseFormula(text: string): Formula {
  const fail = (cause: string): never => {
    throw new UsageError(
      `Cannot read the formula "${text}": ${cause}. Write it as y ~ a + b, with backticks around any name that has signs in it.`,
    );
  };
  const tokens = tokenize(text, fail);
  const [excluded, factors]: string[][] = [[], []];
  let at = 0;
  const take = (symbol: string): boolean => {
    const token = tokens.at(at);
    return token !== undefined && "symbol" in token && token.symbol === symbol && ++at > 0;
  };
  const name = (): Name => {
    const token = tokens.at(at++);
    return token && "name" in token
      ? token.name
      : fail(token ? `a name should come before "${token.symbol}"` : "it ends where a name should be");
  };
  const closed = <Value>(value: Value): Value => (take(")") ? value : fail("a parenthesis is not closed"));
  const atom = (depth: number): Name[][] => {
    if (take("(")) return depth < 20 ? closed(sum(depth + 1)) : fail("it has too many parentheses");
    const first = name();
    if (!take("(")) return [[first]];
    if (first !== "factor") fail(`it has no functions but factor(); for logarithms or ranks use --transform`);
    const inner = closed(name());
    if (inner !== REST) factors.push(inner);
    return [[inner]];
  };
  const product = (depth: number): Name[][] => {
    const interaction = (): Name[][] => {
      let terms = atom(depth);
      while (take(":")) terms = distinct(crossed(terms, atom(depth)));
      return terms;
    };
    let terms = interaction();
    while (take("*")) {
      const next = interaction();
      if (terms.length * next.length > 255) fail("it has too many interactions");
      terms = distinct([...terms, ...next, ...crossed(terms, next)]);
    }
    return terms;
  };
  const sum = (depth: number): Name[][] => {
    const terms = product(depth);
    for (;;) {
      if (take("+")) terms.push(...product(depth));
      else if (!take("-")) return terms;
      else {
        const gone = name();
        excluded.push(gone === REST ? fail("a minus takes one column's name") : gone);
      }
    }
  };

  const left = sum(0);
  const right = take("~") ? sum(0) : undefined;
  const extra = tokens.at(at);
  if (extra) fail("symbol" in extra ? `"${extra.symbol}" is out of place` : "two names have no sign between them");
  if (left.some((term) => term.length > 1)) fail("only + may join the responses");
  const terms = right && distinct(right).sort((a, b) => a.length - b.length);
  return { responses: [...new Set(left.flat())], terms, excluded, factors };
}

/** A name as it must be typed in a formula. */
export function inFormula(name: string): string {
  return /^[\p{L}\p{N}_][\p{L}\p{N}_.]*$/u.test(name) ? name : `\`${name}\``;
}
