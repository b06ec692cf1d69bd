/** Text with one cell on each line, though a cell may have spaces in it. */
import type { Dataset } from "./dataset";
import { Grid } from "./grid";
import { allLines, isSkipped, type Line, type Passage, unquoted } from "./lines";
import { isNumber, isWord } from "./numbers";
import { excerpt, type Reading } from "./reading";
import { tableOf } from "./table";
import { isTime } from "./times";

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

/** Whether lines of words with single spaces are whole labels. Columns of labels would be even, and their values recur. */
function arePhrases(texts: readonly string[], reading: Reading): boolean {
  if (texts.some((text) => /\s\s|\t/.test(text) || (text.includes('"') && !isQuoted(text)))) return false;
  const [top, ...rows] = texts.map((text) => (isQuoted(text) ? [text] : text.split(" ")));
  if (rows.length === 0 || ![top, ...rows].every(([first]) => !isNumber(first))) return false;
  const variety = (cells: readonly string[]): number => new Set(cells).size;
  const all = top.length === 1 ? rows : [top, ...rows];
  const columns = all[0].map((_, c) => all.map((row) => row[c]));
  const isEven = all.every(({ length }) => length === all[0].length);
  if (all.some((row) => row.some(isNumber))) {
    const areNumbered = isEven && columns.length === 2 && variety(columns[0]) === 1 && all.length > 1;
    if (top.length === 1)
      return (
        areNumbered ||
        (!isEven && all[0].length === 1 && all.filter(({ length }) => length === 1).length > 1) ||
        (!isEven && all.every((row) => row.filter(isNumber).length < 2) && all[0].some(isNumber))
      );
    if (!areNumbered || all.length < 3 || !columns[1].every((cell, k) => Number(cell) === k + 1)) return false;
  } else {
    if (rows.some(({ length }) => length === 1)) return true;
    if (top.length === 1)
      return !(
        isEven &&
        rows.length > 2 &&
        columns.every((cells) => !cells.slice(1).includes(cells[0]) && variety(cells) < cells.length - 1)
      );
    const isName = (cells: string[]): boolean => variety(cells) === 1 || 3 * variety(cells) > 2 * cells.length + 1;
    if (isEven && columns.some((cells) => variety(cells) === 1)) return true;
    const alike = texts.every((text) => /^\p{Lu}/u.test(text) === /^\p{Lu}/u.test(texts[0]));
    if (variety(texts) < texts.length || (isEven && !(alike && rows.length > 1 && columns.every(isName)))) return false;
  }
  reading.warn(
    "layout",
    `Each line, such as ${excerpt(texts[1])}, was taken as one label. If the spaces divide columns, add --delimiter space.`,
  );
  return true;
}

export function isOneColumn(sample: readonly Line[], reading: Reading): boolean {
  const texts = sample.map(({ text }) => text.trim());
  const cells = texts.map(unquoted);
  const below = texts.slice(Math.max(1, cells.findIndex(isNumber)));
  const isIndented = /^\s/.test(sample[0].text);
  if (isIndented && below.every((text) => /^\d+\s+\S/.test(text))) return false;
  const isWhole = (text: string): boolean =>
    isQuoted(text) || !/\s/.test(text) || !isWord(unquoted(text)) || isTime(text);
  return below.every(isWhole) || (!(isIndented && !/^\s/.test(sample[1].text)) && arePhrases(texts, reading));
}
