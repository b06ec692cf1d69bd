/** The literals of R, Python and JavaScript as a tree. Brackets and operators are calls, named by their signs. */
import type { RawValue } from "../../cells/numbers";

export const MOST_NESTING = 32;

export interface Call {
  callee: string;
  args: Node[];
  /** The name that each argument was given by, if any. */
  names: (string | undefined)[];
  at: number;
}

export type Node = RawValue | Call | { variable: string; at: number };

export interface Statement {
  target?: string;
  /** Whether it was assigned with R's arrow. */
  arrow: boolean;
  value: Node;
  at: number;
}

/** A fault at an offset in the text. One that is `final` stands even where the text could be read as plain lists. */
export class Fault extends Error {
  constructor(
    readonly at: number,
    message: string,
    readonly final = false,
  ) {
    super(message);
  }
}

export const isCall = (node: Node): node is Call => typeof node === "object" && "callee" in node;

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?L?(?![\w.])/y;
const NAME = /[\p{L}_.][\p{L}\p{M}\d_.]*(?:::[\w.]+)?/uy;
const DECLARATION = /(?:const|let|var) +/y;
const TYPE = /: ?[\w[\]<>, ]{1,40}?(?= ?=)/y;
const IMPORT = /(?:import |from \S+ import |library\(|require\()[^\n;]*/y;
/** What dput writes for the innards of a data.table or a readr table. */
const POINTER = /<(?:pointer: \w+|environment)>/y;
const CLOSERS: Record<string, string | undefined> = { "(": ")", "[": "]", "{": "}" };
const ESCAPES: Record<string, string | undefined> = { n: "\n", t: "\t", r: "\r" };
/** From the loosest to the tightest. */
const OPERATORS = ["~", "|", "+-", "*/", ":"];

export class Parser {
  private at = 0;
  private depth = 0;
  /** The names of the functions met so far. */
  readonly callees = new Set<string>();

  constructor(private readonly text: string) {}

  statements(): Statement[] {
    const all: Statement[] = [];
    for (this.skip(true); this.at < this.text.length; this.skip(true)) {
      if (this.take(";") || this.match(IMPORT)) continue;
      all.push(this.statement());
      if (!this.take(";") && !this.take("\n") && this.at < this.text.length) this.unexpected();
    }
    return all;
  }

  private statement(): Statement {
    const { at } = this;
    const declared = this.match(DECLARATION);
    const target = this.match(NAME);
    if (declared) this.match(TYPE);
    const arrow = this.take("<-");
    if (target !== undefined && (arrow || this.take("="))) {
      this.skip(true);
      return { target, arrow, value: this.expression(), at };
    }
    this.at = at;
    return { arrow: false, value: this.expression(), at };
  }

  /** Inside brackets, a line end is only a space. */
  private skip(lineEnds = this.depth > 0): void {
    for (const { text } = this; this.at < text.length; this.at++) {
      const sign = text[this.at];
      if (sign === "#" || (sign === "/" && text[this.at + 1] === "/")) {
        const end = text.indexOf("\n", this.at);
        this.at = (end < 0 ? text.length : end) - 1;
      } else if (!(sign === " " || sign === "\t" || sign === "\u00A0" || (lineEnds && sign === "\n"))) return;
    }
  }

  private take(sign: string): boolean {
    this.skip();
    if (!this.text.startsWith(sign, this.at)) return false;
    this.at += sign.length;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private unexpected(): never {
    const rest = this.text.slice(this.at, this.at + 20).split("\n")[0];
    throw new Fault(
      this.at,
      this.at >= this.text.length
        ? "the code breaks off. Paste all of it, up to its last bracket."
        : `"${rest}" was not expected. Check the commas, quotes and brackets; only literal data are read.`,
    );
  }

  /** A run of one operator is one call, so that a long sum does not nest. `loosest` is a place in OPERATORS. */
  private expression(loosest = 0, colons = true): Node {
    let left = this.operand();
    let run: Call | undefined;
    for (let turns = 0; ;) {
      this.skip();
      const sign = this.text[this.at] ?? " ";
      const at = this.at;
      const level = sign === "," ? -1 : OPERATORS.findIndex((signs) => signs.includes(sign));
      if (level < loosest || (sign === ":" && !colons)) return left;
      this.at++;
      this.skip(true);
      const right = this.expression(level + 1, colons);
      if (run?.callee === sign) run.args.push(right);
      else if (++turns > MOST_NESTING) this.tooDeep();
      else left = run = { callee: sign, args: [left, right], names: [], at };
    }
  }

  private tooDeep(): never {
    throw new Fault(
      this.at,
      `the code is nested past the limit of ${MOST_NESTING} levels. Paste the data as a table.`,
      true,
    );
  }

  private operand(): Node {
    this.skip();
    const sign = this.text[this.at];
    const at = this.at;
    if (sign === "-" || sign === "+") this.at++;
    const number = this.match(NUMBER);
    if (number !== undefined) return (sign === "-" ? -1 : 1) * parseFloat(number);
    if (sign === "~") this.at++;
    if (sign === '"' || sign === "'") return this.quoted();
    if (CLOSERS[sign]) return this.call(sign, at);
    if (this.match(POINTER)) return { variable: "a pointer", at };
    const name = this.text[this.at] === "`" ? this.quoted() : (this.match(NAME) ?? this.unexpected());
    if (this.text[this.at] === "(" && sign !== "~" && sign !== "-") return this.call(name, at);
    if (name === "new" && this.text[this.at] === " ") {
      this.skip();
      return this.call(this.match(NAME) ?? this.unexpected(), at);
    }
    return sign === "~"
      ? { callee: "~", args: [name], names: [], at }
      : { variable: sign === "-" ? `-${name}` : name, at };
  }

  private quoted(): string {
    const quote = this.text[this.at];
    const from = this.at;
    for (this.at++; this.text[this.at] !== quote; this.at += this.text[this.at] === "\\" ? 2 : 1)
      if (this.at >= this.text.length) throw new Fault(from, "a quote is not closed. Close it.");
    return this.text
      .slice(from + 1, this.at++)
      .replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, code: string | undefined, sign: string) =>
        code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[sign] ?? sign),
      );
  }

  private call(callee: string, at: number): Call {
    if (!Object.hasOwn(CLOSERS, callee)) this.callees.add(callee);
    const closer = CLOSERS[this.text[this.at]] ?? this.unexpected();
    this.at++;
    if (++this.depth > MOST_NESTING) this.tooDeep();
    const call: Call = { callee, args: [], names: [], at };
    while (!this.take(closer)) {
      let value = this.expression(0, closer === ")");
      if (this.take(closer === "}" ? ":" : "=")) {
        if (isCall(value)) throw new Fault(value.at, "a name was expected. Check the commas, quotes and brackets.");
        call.names[call.args.length] = typeof value === "object" ? value.variable : String(value);
        value = this.expression(0, closer === ")");
      }
      call.args.push(value);
      if (!this.take(",") && !this.text.startsWith(closer, this.at)) this.unexpected();
    }
    this.depth--;
    return call;
  }
}
