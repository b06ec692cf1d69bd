/** CSV and its relatives, and Markdown tables. */
import { UsageError } from "../../common/errors";
import { loadLibrary } from "../../common/platform";
import { once } from "../../common/records";
import { Grid } from "../layout/grid";
import type { Reading } from "../reading";
import { allLines, isSkipped, type Line, type Passage } from "./lines";

const CANDIDATES = ["\t", ";", "|", ","];

/** The character that most of these lines are divided by. A comma between digits is weak evidence: it may be in a number. */
export function sniffDelimiter(sample: readonly Line[]): string | undefined {
  const lines = sample.map(({ text }) => text.replace(/"[^"]*"/g, "_"));
  const plainComma = (line: string): boolean => /(?<!\d),|,(?!\d)/.test(line);
  const scored = CANDIDATES.map((delimiter) => {
    const has = lines.map(
      (line) => line.includes(delimiter) && (delimiter !== "," || plainComma(line) || !/[\t;|]/.test(line)),
    );
    const first = has.indexOf(true);
    const believable =
      first >= 0 &&
      (delimiter !== "," ||
        lines.some((line, k) => has[k] && plainComma(line) && (has[k + 1] ?? true)) ||
        (first === 0 && !/\s/.test(lines[0].trim())));
    const count = has.filter(Boolean).length;
    // The longest column of a ragged table may go on alone.
    const enough =
      2 * count > lines.length || (first < 3 && has[first + 1]) || (count === 1 && lines.length <= 2 && first === 0);
    return { delimiter, count: believable && enough ? count : 0 };
  });
  const best = scored.reduce((most, next) => (next.count > most.count ? next : most));
  return best.count > 0 ? best.delimiter : undefined;
}

function splitQuoted(
  passage: Passage,
  delimiter: string,
  reading: Reading,
  take: (cells: string[], line: number, from: number) => void,
): void {
  let last = passage.firstLine - 1;
  const on_record = (cells: string[], { lines }: { lines: number }): null => {
    const from = last + 1;
    take(cells, (last = lines + passage.firstLine - 1), from);
    return null;
  };
  try {
    // Trimming lets a quote follow a space, but would swallow tabs that are delimiters.
    const text = delimiter === "\t" ? passage.text : passage.text.replace(/\t/g, " ");
    loadLibrary("csv-parse/sync").parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      trim: delimiter !== "\t",
      on_record,
    });
  } catch (error) {
    if (error instanceof UsageError) throw error;
    reading.fail(
      last + 1,
      'a quote is not closed, or has text after it. Put quotes around the whole value, and write "" for a quote inside it.',
    );
  }
}

export function delimitedGrid(passage: Passage, delimiter: string, reading: Reading): Grid {
  const grid = new Grid();
  const take = (cells: string[], line: number, from = line): void => {
    for (let k = 0; k < cells.length; k++) cells[k] = cells[k].trim();
    const marked = cells[0].startsWith("#") || cells[0].startsWith("//");
    if (marked && comments().has(from)) grid.pass(line);
    else grid.add(cells, line, from);
  };
  // A cell in quotes is never a comment, so it is the lines as written that tell.
  const comments = once(
    () => new Set([...allLines(passage)].filter((line) => isSkipped(passage, line)).map(({ number }) => number)),
  );
  if (passage.text.includes('"')) splitQuoted(passage, delimiter, reading, take);
  // With no quotes there is nothing to parse, and splitting is several times quicker.
  else for (const { text, number } of allLines(passage)) take(text.split(delimiter), number);
  return grid;
}

export function isRule(text: string): boolean {
  return /^[\s|:+=\-\u2500-\u257F]+$/.test(text) && /[-=\u2500-\u257F]{2}|\|\s*:?-:?\s*\|/.test(text);
}

export function isMarkdown(sample: readonly Line[]): boolean {
  const barred = sample.filter(({ text }) => /[|│]/.test(text));
  return (
    barred.length > 0 &&
    (sample.some(({ text }) => isRule(text) && /[|+\u2500-\u257F]/.test(text)) ||
      (barred.length === sample.length && barred.every(({ text }) => /^\s*[|│].*[|│]\s*$/.test(text))))
  );
}

export function markdownGrid(lines: Iterable<Line>): Grid {
  const grid = new Grid();
  for (const { text, number } of lines) {
    if (isRule(text)) {
      grid.pass(number);
      continue;
    }
    const cells = text
      .trim()
      .replace(/^[|│]|(?<!\\)[|│]$/g, "")
      .split(/(?<!\\)[|│┆]/);
    grid.add(
      cells.map((cell) =>
        cell
          .trim()
          .replace(/\\\|/g, "|")
          .replace(/^\*\*(.+)\*\*$|^`(.+)`$/, "$1$2"),
      ),
      number,
    );
  }
  return grid;
}
