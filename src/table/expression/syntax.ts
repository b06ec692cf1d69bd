/** The one language of formulas, `--where` and numeric options. It is parsed into plain data, and never run as code. */
import { toNumber } from "../../common/format";
import { type Token, tokenize, type Vocabulary } from "./tokens";

export type Operator = "+" | "-" | "*" | "/" | ":" | "^";
export type Comparator = "=" | "!=" | "<" | "<=" | ">" | ">=";

type Node =
  | { kind: "word" | "column" | "label"; name: string }
  | { kind: "number"; value: number }
  | { kind: "call"; name: string; inputs: Expression[] }
  | { kind: "brackets" | "negative" | "not"; inner: Expression }
  /** Operators of one precedence, from left to right. A flat list keeps a long sum from nesting. */
  | { kind: "chain"; first: Expression; rest: { operator: Operator; operand: Expression }[] }
  | { kind: "comparison"; comparator: Comparator; left: Expression; right: Expression }
  | { kind: "in"; left: Expression; values: Expression[] }
  | { kind: "and" | "or"; parts: Expression[] };

/** `typed` is its stretch of the text. */
export type Expression = Node & { typed: string };

export type Call = Extract<Expression, { kind: "call" }>;

/** The most brackets, signs and functions inside one another. */
const DEEPEST = 20;

/** From the loosest to the tightest. A leading minus comes between the last two. */
const PRECEDENCE: Operator[][] = [["+", "-"], ["*", "/"], [":"], ["^"]];
const COMPARATORS: Comparator[] = ["=", "!=", "<", "<=", ">", ">="];

class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
    private readonly fail: (cause: string) => never,
  ) {}

  /** Expressions with `separator` between them, up to the end of the text. */
  all(separator: string): Expression[] {
    const found = this.separated(separator, () => this.logic("or"));
    const extra = this.tokens.at(this.at);
    if (extra)
      this.fail(extra.kind === "sign" ? `"${extra.value}" is out of place` : "two names have no sign between them");
    return found;
  }

  private take(sign: string): boolean {
    const token = this.tokens.at(this.at);
    const isThere = token?.kind === "sign" && token.value === sign;
    if (isThere) this.at++;
    return isThere;
  }

  private separated(sign: string, parse: () => Expression): Expression[] {
    const found = [parse()];
    while (this.take(sign)) found.push(parse());
    return found;
  }

  /** The node, as everything from the token at `from` to here. */
  private since(from: number, node: Node): Expression {
    return { ...node, typed: this.text.slice(this.tokens[from].start, this.tokens[this.at - 1].end) };
  }

  private nested<Value>(parse: () => Value): Value {
    if (++this.depth > DEEPEST) this.fail(`it is nested more than ${DEEPEST} deep`);
    const value = parse();
    this.depth--;
    return value;
  }

  /** What follows an opening bracket. */
  private list(): Expression[] {
    const items = this.nested(() => this.separated(",", () => this.logic("or")));
    return this.take(")") ? items : this.fail("a bracket is not closed");
  }

  private logic(kind: "and" | "or"): Expression {
    const from = this.at;
    const parts = this.separated(kind, () => (kind === "or" ? this.logic("and") : this.condition()));
    return parts.length === 1 ? parts[0] : this.since(from, { kind, parts });
  }

  private condition(): Expression {
    const from = this.at;
    if (this.take("not")) return this.since(from, { kind: "not", inner: this.nested(() => this.condition()) });
    const left = this.chain(0);
    const comparator = COMPARATORS.find((sign) => this.take(sign));
    if (comparator) return this.since(from, { kind: "comparison", comparator, left, right: this.chain(0) });
    const isDenied = this.take("not");
    if (!this.take("in")) return isDenied ? this.fail('"not" is out of place') : left;
    // R's c(a, b).
    if (this.tokens.at(this.at)?.value === "c") this.at++;
    if (!this.take("(")) this.fail("in takes a list in brackets");
    const inner = this.since(from, { kind: "in", left, values: this.list() });
    return isDenied ? this.since(from, { kind: "not", inner }) : inner;
  }

  private chain(level: number): Expression {
    if (level === PRECEDENCE.length) return this.operand();
    const from = this.at;
    const first = this.chain(level + 1);
    const rest: { operator: Operator; operand: Expression }[] = [];
    for (let operator; (operator = PRECEDENCE[level].find((sign) => this.take(sign)));)
      rest.push({ operator, operand: this.chain(level + 1) });
    return rest.length === 0 ? first : this.since(from, { kind: "chain", first, rest });
  }

  private operand(): Expression {
    const from = this.at;
    if (this.take("-"))
      return this.since(from, { kind: "negative", inner: this.nested(() => this.chain(PRECEDENCE.length - 1)) });
    if (this.take("(")) {
      const [inner, ...more] = this.list();
      return more.length > 0 ? this.fail('"," is out of place') : this.since(from, { kind: "brackets", inner });
    }
    if (this.tokens.at(from + 1)?.kind === "number") this.take("+");
    const { kind, value } = this.tokens.at(this.at++) ?? this.fail("it ends where a name or a value should be");
    if (kind === "sign") this.fail(`a name or a value should come before "${value}"`);
    if (kind === "number") return this.since(from, { kind, value: toNumber(value) });
    const isCall = kind === "word" && this.take("(");
    return this.since(from, isCall ? { kind: "call", name: value, inputs: this.list() } : { kind, name: value });
  }
}

/** The expressions that `separator` parts: the sides of a formula, or the items of a list. */
export function parseExpressions(
  text: string,
  separator: "~" | ",",
  vocabulary: Vocabulary,
  fail: (cause: string) => never,
): Expression[] {
  return new Parser(text, tokenize(text, vocabulary, fail), fail).all(separator);
}

/** As R writes it in the name of a term. */
export function spelling(expression: Expression): string {
  switch (expression.kind) {
    case "word":
    case "column":
      return expression.name;
    case "number":
      return String(expression.value);
    case "call":
      return `${expression.name}(${expression.inputs.map(spelling).join(", ")})`;
    case "brackets":
      return `(${spelling(expression.inner)})`;
    case "negative":
      return `-${spelling(expression.inner)}`;
    case "chain":
      return expression.rest.reduce(
        (so, { operator, operand }) => so + ("+-*".includes(operator) ? ` ${operator} ` : operator) + spelling(operand),
        spelling(expression.first),
      );
    default:
      return expression.typed;
  }
}

/** A name as it must be typed in a formula. */
export function inFormula(name: string): string {
  return /^[\p{L}\p{N}_][\p{L}\p{N}_.]*$/u.test(name) ? name : `\`${name}\``;
}

/** A lone name, or else the expression as it was typed. */
export function textOf(expression: Expression): string {
  return "name" in expression && expression.kind !== "call" ? expression.name : expression.typed;
}
