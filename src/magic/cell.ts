import { didYouMean, UsageError } from "../common/errors";
import { isColumnOfNumbers, looksLikeData } from "./data-or-code";

/** One use of the magic in a cell. */
export interface Call {
  /** The rest of the magic's line. */
  text: string;
  /** Where `text` starts in the cell. */
  offset: number;
  /** What is below `%%resample`. */
  body?: string;
  /** The magic's line in the cell, from 1. */
  line: number;
}

interface Line {
  text: string;
  offset: number;
  /** Where the next line starts. */
  end: number;
  number: number;
}

const MAGIC = /^\s*(%%?)([\w-]*)/;
const SKIPPED = /^\s*(?:$|\/\/|#)/;

/** Lazily, since a body may have millions. */
export function* linesOf(code: string): Generator<Line> {
  let number = 0;
  for (const { 0: whole, 1: text, index: offset } of code.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    yield { text, offset, end: offset + whole.length, number: ++number };
  }
}

export function callOn({ text, offset, end, number }: Line, code: string): Call | undefined {
  const [head, marks] = MAGIC.exec(text) ?? [];
  if (head === undefined) return undefined;
  const body = marks === "%%" ? code.slice(end) : undefined;
  return { text: text.slice(head.length), offset: offset + head.length, body, line: number };
}

function firstMagicLine(code: string): number | undefined {
  const index = code.search(/^[ \t]*%%?resample(?!\S)/m);
  return index < 0 ? undefined : code.slice(0, index).split(/\r\n?|\n/).length;
}

/** Whether the first line that is neither blank nor a comment starts with a percent sign. */
export function isMagicCell(code: string): boolean {
  for (const { text } of linesOf(code)) if (!SKIPPED.test(text)) return MAGIC.test(text);
  return false;
}

function checkBody({ body = "", line }: Call): void {
  const magic = firstMagicLine(body);
  if (magic) {
    throw new UsageError(
      `All that is below %%resample is its data, but line ${line + magic} is another magic. Move it to a cell of its own.`,
    );
  }
  if (/^\s*--[a-z]/.test(body)) throw new UsageError("Options go on the same line as %%resample, not below it.");
}

/** The calls in a magic cell: any number of `%resample` lines, then at most one `%%resample` with its data. */
export function parseCell(code: string): Call[] {
  const calls: Call[] = [];
  for (const line of linesOf(code)) {
    if (SKIPPED.test(line.text)) continue;
    const call = callOn(line, code);
    if (!call) {
      throw new UsageError(
        `Line ${line.number} is not a magic, and %resample takes nothing below it. ` +
          "If it is data, write %%resample with two percent signs. If it is TypeScript, move it to a cell of its own.",
      );
    }
    const [, marks, name] = MAGIC.exec(line.text)!;
    if (name !== "resample") {
      const hint = didYouMean(marks + name, [`${marks}resample`]) || " This kernel has %%resample and %resample.";
      throw new UsageError(`There is no magic ${marks}${name}.${hint}`);
    }
    calls.push(call);
    if (call.body === undefined) continue;
    checkBody(call);
    break;
  }
  return calls;
}

/** IPython's `!command`. In TypeScript a word after `!name` could only be `in` or the like. */
const SHELL_LINE =
  /^[ \t]*![ \t]*((?:ls|pwd|dir)[ \t]*$|[a-z][\w.-]*[ \t]+(?!(?:in|instanceof|as)\b)(?:-*[a-z@]|\.\S).*)/m;

function refuseShellLine(code: string): void {
  const command = SHELL_LINE.exec(code)?.[1].trim();
  if (command === undefined) return;
  const advice = /^(npm|pnpm|yarn) /.test(command)
    ? "in the notebook's folder, and then import the package. The kernel need not restart."
    : `or from a cell with: require("node:child_process").execSync(${JSON.stringify(command)}).toString()`;
  throw new UsageError(`This kernel has no ! for shell commands. Run "${command}" in a terminal, ${advice}`);
}

function refuseData(): never {
  throw new UsageError("This cell looks like data. To analyse them, put %%resample on a line above them.");
}

/** A column of numbers is TypeScript too, whose value is the last of them. Nobody means that. */
export function refuseBareNumbers(code: string): void {
  if (isColumnOfNumbers(code)) refuseData();
}

/** For a cell that failed to compile: says so if the cause is data, a magic or a shell command in place of TypeScript. */
export function refuseMixedCell(code: string): void {
  refuseShellLine(code);
  const line = firstMagicLine(code);
  if (!line && looksLikeData(code)) refuseData();
  if (line && looksLikeData(code.slice(0, code.search(/^[ \t]*%/m)))) {
    throw new UsageError(`The magic on line ${line} must come before its data. Move it to the top of the cell.`);
  }
  if (line) {
    throw new UsageError(
      `Line ${line} is a magic, but the cell starts as TypeScript. Move the magic to a cell of its own; ` +
        "--data NAME gives it a variable.",
    );
  }
}

/** The call that the cursor is in, be it in the line or in the data. Faults elsewhere in the cell do not matter. */
export function callAt(code: string, cursor: number): Call | undefined {
  for (const line of linesOf(code)) {
    const call = callOn(line, code);
    if (call?.body !== undefined || cursor <= line.offset + line.text.length) return call;
  }
  return undefined;
}
