/** CSV and its relatives. */
import { UsageError } from "../../common/errors";
import { loadLibrary } from "../../common/platform";
import { once } from "../../common/records";
import type { Guess } from "../../guess/guess";
import type { Dataset } from "../../table/dataset";
import { isNumber } from "../cells/numbers";
import { Grid } from "../layout/grid";
import { tableOf } from "../layout/grid-table";
import type { Reading } from "../reading";
import { allLines, isSkipped, type Line, type Passage, unquoted } from "./lines";
import { isMostlyNumbers, opening } from "./lists";
import { plainly, SAMPLED, sampleOf, type Text, type TextFormat } from "./text-format";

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

function delimitedGrid(passage: Passage, delimiter: string, reading: Reading): Grid {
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

/** R puts its names in quotes, those of the rows too, and leaves its numbers bare. */
export function quotesRowNames(sample: readonly Line[]): boolean {
  const { text } = sample[sample.length - 1];
  if (sample[0].text.startsWith('""')) return true;
  return sample.slice(-2).every((line) => line.text.startsWith('"')) && !/[\s,;]"-?[\d.]{1,20}"/.test(text);
}

const NAMES: Record<string, string | undefined> = { "\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas" };

/** How far down a table may start, below an instrument's settings. */
const MOST_ABOVE = 150;

/** Whether this first cell starts a list of numbers that goes on in the other cells, as in "drug: 54,73". */
function startsList([first, ...rest]: readonly string[]): boolean {
  const after = opening(first)?.rest;
  return after !== undefined && after.trim() !== "" && isMostlyNumbers([after, ...rest].join(" "));
}

/** Whether the rows, of which the first has no numbers or is the first line, are a header and its cases. */
function isWellFormed([header, ...rows]: readonly string[][], isFirst: boolean): boolean {
  const fits = ({ length }: readonly string[]): boolean => length === header.length || length === header.length + 1;
  if (header.length < 2 || rows.length === 0 || !fits(rows[0]) || 4 * rows.filter(fits).length < 3 * rows.length)
    return false;
  if (!isFirst && (header.some(isNumber) || !rows[0].some(isNumber))) return false;
  const labels = rows.map(([first]) => opening(first)?.label);
  const areLabelled = !labels.includes(undefined) && new Set(labels).size === rows.length;
  const areLists = opening(header[0]) ? labels.some(Boolean) && areLabelled : areLabelled && rows.every(startsList);
  return !areLists && !startsList(header) && !/[:=]$|^> ?\p{L}/u.test(header[0]);
}

function guessAt(delimiter: string, evidence: string): Guess<string> {
  return plainly(
    delimiter,
    `a table divided by ${NAMES[delimiter] ?? `"${delimiter}"`}`,
    evidence,
    "--delimiter names another.",
  );
}

function readDelimited({ passage, sample }: Text, delimiter: string, reading: Reading): Dataset {
  return tableOf(delimitedGrid(passage, delimiter, reading), reading, {
    delimiter,
    hasRowNames: quotesRowNames(sample),
  });
}

/** A table is a table before it is anything else, whatever signs its cells hold and whatever stands above it. */
export const WELL_FORMED_TABLE: TextFormat<string> = {
  hasRows: true,
  detect({ passage, sample, delimiter: given }) {
    if (given === " " || sample.every(({ text }) => isMostlyNumbers(text))) return undefined;
    const lines = sampleOf(passage, MOST_ABOVE + SAMPLED);
    const masked = lines.map(({ text }) => text.replace(/"[^"]*"/g, (cell) => (isNumber(unquoted(cell)) ? "0" : "_")));
    // A header is the first line with a delimiter, or follows a blank line or a section's name.
    const mayHead = (k: number): boolean =>
      k <= MOST_ABOVE && (k === 0 || lines[k].number > lines[k - 1].number + 1 || !/[\t;|,]/.test(masked[k - 1]));
    for (const top of [...lines.keys()].filter((k) => /[\t;|,]/.test(masked[k]) && mayHead(k))) {
      const delimiter = given ?? sniffDelimiter(lines.slice(top, top + SAMPLED));
      if (delimiter === undefined) continue;
      const rows = masked.slice(top, top + SAMPLED).map((line) => line.split(delimiter).map((cell) => cell.trim()));
      if (isWellFormed(rows, top === 0)) return guessAt(delimiter, `its rows have ${rows[0].length} cells each`);
    }
    return undefined;
  },
  read: readDelimited,
};

export const RAGGED_TABLE: TextFormat<string> = {
  hasRows: true,
  detect({ sample, delimiter: given }) {
    // A printout's lines are all as long as its indented header, and a comma in one is part of a label.
    const isPrinted =
      /^ [^,;|\t]*$/.test(sample[0].text) && sample.every(({ text }) => text.length === sample[0].text.length);
    const delimiter = given ?? (isPrinted ? undefined : sniffDelimiter(sample));
    if (delimiter === undefined || delimiter === " ") return undefined;
    return guessAt(delimiter, given ? "that was named" : "most lines have them");
  },
  read: readDelimited,
};
