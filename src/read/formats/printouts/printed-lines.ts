/** The lines of a printout, without what a console puts around them. */
import { isWord } from "../../cells/numbers";
import { CUT_SHORT, Reading } from "../../reading";
import { allLines, dataLines, isSkipped, type Line, type Passage } from "../lines";
import { isRule } from "../markdown-table";

/** `from` is the first of any rules and comments right above the line, which make no gap. */
export type PrintedLine = Line & { from?: number };

const ELLIPSIS = /^\s*(?:\.{2,3}|…)(?:\s|$)|^#.*\bmore (?:rows?|variables?)\b|^\s*\[ reached/;

/** A row of a data.table. */
const NUMBERED = /^ *\d+: /;

/** A tibble's line of types, below its names. */
export function isTypeRow(text: string): boolean {
  return /^(?:\s+<[a-z][\w+]*>)+\s*$/.test(text);
}

/** A printout that was cut short cannot stand for the data. */
export function checkIsWhole(passage: Passage, reading: Reading): void {
  const [header] = dataLines(passage, 1);
  if (/\s\.\.\.\s/.test(header.text)) reading.fail(header.number, CUT_SHORT);
  let above = "";
  for (const { text, number } of allLines(passage)) {
    if (ELLIPSIS.test(text) || (text.trim() === "---" && NUMBERED.test(above))) reading.fail(number, CUT_SHORT);
    above = text;
  }
}

/** The lines of the table itself, up to `most` of them. */
export function printedLines(passage: Passage, most = Infinity): PrintedLine[] {
  const lines: PrintedLine[] = [];
  let from = 0;
  let last = 0;
  for (const line of allLines(passage)) {
    const { text, number } = line;
    if (lines.length >= most) break;
    if (number > last + 1 || lines.at(-1)?.number === last) from = number;
    last = number;
    const series = /^(?:Name: (.*?), )?(?:Length: \d+, )?dtype: \w+\s*$/.exec(text);
    const isAround = isRule(text) || isTypeRow(text) || ELLIPSIS.test(text) || /^\[\d+ rows x \d+ columns\]/.test(text);
    if (series) lines.unshift({ text: ` "${series[1] ?? "values"}"`, number: passage.firstLine - 1 });
    else if (!isSkipped(passage, line) && !isAround) lines.push({ text, number, from });
  }
  return withPlainStubs(lines);
}

function withPlainStubs(lines: PrintedLine[]): PrintedLine[] {
  // A data.table has a colon after each row's number, and a long one has its header again below.
  if (lines.length > 1 && /^ *1: /.test(lines[1].text) && /^ {3}/.test(lines[0].text)) {
    const rows = lines.filter(({ text }, k) => k === 0 || text !== lines[0].text);
    return rows.map((line) => ({ ...line, text: line.text.replace(/^( *\d+): /, "$1  ") }));
  }
  // pandas prints the name of an index on a line of its own, below a blank corner.
  const header = lines.at(0)?.text ?? "";
  const name = lines.at(1)?.text.trimEnd() ?? "";
  if (lines.length > 2 && /^\S+$/.test(name) && isWord(name) && header.startsWith(" ".repeat(name.length + 1))) {
    lines.splice(0, 2, { ...lines[0], text: name + header.slice(name.length) });
  }
  return lines;
}
