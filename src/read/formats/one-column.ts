/** Text with one cell on each line, though a cell may have spaces in it. */
import type { Dataset } from "../../table/dataset";
import { isBeyondLimit, isNumber, isWord } from "../cells/numbers";
import { isTime } from "../cells/times";
import { Grid } from "../layout/grid";
import { tableOf } from "../layout/grid-table";
import { excerpt, type Reading } from "../reading";
import { allLines, isSkipped, type Passage, unquoted } from "./lines";
import { plainly, type TextFormat } from "./text-format";

function isQuoted(text: string): boolean {
  return (
    text.length > 1 && text[0] === '"' && text.endsWith('"') && !text.slice(1, -1).replaceAll('""', "").includes('"')
  );
}

export function singleColumn(passage: Passage, reading: Reading): Dataset {
  const grid = new Grid();
  for (const line of allLines(passage)) {
    const text = line.text.trim();
    if (isSkipped(passage, line)) grid.pass(line.number);
    else grid.add([isQuoted(text) ? unquoted(text).replaceAll('""', '"') : unquoted(text)], line.number);
  }
  return tableOf(grid, reading);
}

const variety = (cells: readonly string[]): number => new Set(cells).size;

/** The words in each place, if every line has as many. */
function columnsOf(rows: readonly string[][]): string[][] | undefined {
  return rows.every(({ length }) => length === rows[0].length)
    ? rows[0].map((_, c) => rows.map((row) => row[c]))
    : undefined;
}

/** Whether lines below a one-word name are labels, and not a table below its title or with its rows' names. */
function areBelowName(rows: readonly string[][]): boolean {
  const columns = columnsOf(rows);
  if (!rows.flat().some(isNumber)) {
    const isHeaded = (cells: string[]): boolean => !cells.includes(cells[0], 1) && variety(cells) < cells.length - 1;
    return !columns?.every(isHeaded);
  }
  // As in "Plot 7" or "5 mg", one word is the same in every line.
  if (columns)
    return rows.length > 1 && columns.length === 2 && columns.some((cells) => isWord(cells[0]) && variety(cells) === 1);
  return (
    rows.every((row) => isWord(row[0]) && row.filter(isNumber).length < 2) &&
    (rows[0].length === 1 || rows[0].some(isNumber))
  );
}

/** Whether lines with no name above them look like the names of units: all different, and alike in form. */
function areNames(rows: readonly string[][]): boolean {
  const columns = columnsOf(rows);
  if (rows.flat().some(isNumber))
    return rows.length > 2 && rows.every((row, k) => isWord(row[0]) && row.join(" ") === `${rows[0][0]} ${k + 1}`);
  if (variety(rows.map(String)) < rows.length || !rows.flat().every((word) => /^\p{L}[^\d]*$/u.test(word)))
    return false;
  if (rows.some(([first]) => first.length < 2)) return false;
  if (columns?.some((cells) => variety(cells) === 1)) return true;
  const alike = variety(rows.map(([word]) => String(/^\p{Lu}/u.test(word)))) === 1;
  return !columns || (alike && rows.length > 2 && columns.every((cells) => 3 * variety(cells) > 2 * cells.length + 1));
}

/** Whether lines of words with single spaces are whole labels. Columns of labels would be even, and their values recur. */
function arePhrases(texts: readonly string[]): boolean | "perhaps" {
  if (texts.some((text) => /\s\s|\t/.test(text) || (text.includes('"') && !isQuoted(text)))) return false;
  const [top, ...rows] = texts.map((text) => (isQuoted(text) ? [text] : text.split(" ")));
  if (top.length === 1 && isWord(top[0])) return areBelowName(rows);
  if (rows.some(({ length }) => length === 1) && ![...top, ...rows.flat()].some(isNumber)) return true;
  return areNames([top, ...rows]) && "perhaps";
}

export const ONE_COLUMN: TextFormat = {
  hasRows: true,
  detect({ sample, delimiter }) {
    const texts = sample.map(({ text }) => text.trim());
    const below = texts.slice(Math.max(1, texts.map(unquoted).findIndex(isNumber)));
    const isIndented = /^\s/.test(sample[0].text);
    if (delimiter !== undefined || (isIndented && below.every((text) => /^\d+\s+\S/.test(text)))) return undefined;
    const isWhole = (text: string): boolean =>
      isQuoted(text) ||
      !/\s/.test(text) ||
      !isWord(unquoted(text)) ||
      isTime(text) ||
      (isBeyondLimit(text) && texts.some(isNumber));
    const isOne = below.every(isWhole) || (!(isIndented && !/^\s/.test(sample[1].text)) && arePhrases(texts));
    const guess = plainly(undefined, "one column", "each line is one value or label");
    if (isOne !== "perhaps") return isOne ? guess : undefined;
    return {
      ...guess,
      sureness: "doubtful",
      finding: `Each line, such as ${excerpt(texts[1])}, was taken as one label`,
      evidence: "they all differ, as names do",
      override: "If the spaces divide columns, add --delimiter space.",
    };
  },
  read: ({ passage }, _, reading) => singleColumn(passage, reading),
};
