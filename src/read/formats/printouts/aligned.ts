/** Columns set apart by spaces, where their positions alone do not settle them. */
import { counted } from "../../../common/format";
import { settle } from "../../../guess/guess";
import type { Dataset } from "../../../table/dataset";
import { isNumber, isWord } from "../../cells/numbers";
import { Grid } from "../../layout/grid";
import { tableOf } from "../../layout/grid-table";
import { isUnit } from "../../layout/headings";
import { titlesAbove } from "../../layout/table-bounds";
import { isIndex } from "../../layout/unnamed";
import { excerpt, type Reading } from "../../reading";
import { quotesRowNames } from "../delimited";
import { type Line, type Passage, unquoted } from "../lines";
import { plainly, sampleOf, type TextFormat } from "../text-format";
import { checkIsWhole, type PrintedLine, printedLines } from "./printed-lines";

type Split = (text: string) => string[];

const atSpaces: Split = (text) =>
  (text.match(/"(?:[^"\\]|\\.|""){0,999}"(?!\S)|\S+/g) ?? []).map((word) =>
    word[0] === '"' ? unquoted(word).replace(/["\\]"/g, '"') : unquoted(word),
  );
const atGaps: Split = (text) =>
  text
    .trim()
    .split(/\s{2,}|\t/)
    .map(unquoted);

const SAMPLE = 2000;

/** Whether all the rows have as many cells as the header, or one more that is their index. */
function fits([header, ...rows]: readonly Line[], split: Split): boolean {
  const cells = rows.slice(0, SAMPLE).map(({ text }) => split(text));
  const width = cells.at(0)?.length ?? 0;
  if (width < 2 || rows.some(({ text }) => split(text).length !== width)) return false;
  const named = split(header.text).length;
  return (
    named === width ||
    (named === width - 1 &&
      isIndex(
        { length: cells.length, at: (row) => cells[row][0] },
        /^\s/.test(header.text) || cells.every(([first]) => isWord(first)),
      ))
  );
}

/** Cuts at the positions that are blank in every line, which allows spaces in labels and gaps in columns. */
function atGutters([header, ...rows]: readonly Line[]): Split | undefined {
  const inked: boolean[] = [];
  for (const { text } of [header, ...rows]) for (let k = 0; k < text.length; k++) inked[k] ||= text[k] !== " ";
  const runs = [
    ...inked
      .map((ink) => (ink ? "x" : " "))
      .join("")
      .matchAll(/x+/g),
  ].map(({ index, 0: run }) => ({ from: index, to: index + run.length }));
  if (runs.length > SAMPLE) return undefined;
  const has = ({ text }: Line, { from, to }: (typeof runs)[number]): boolean => text.slice(from, to).trim() !== "";
  const spans = runs.reduce<typeof runs>((kept, run) => {
    const last = kept.at(-1);
    // A run with no heading, or with nothing but one, is the rest of its neighbour.
    const stray = !has(header, run) || !rows.some((row) => has(row, run));
    if (last && (stray || !rows.some((row) => has(row, last)))) last.to = run.to;
    else kept.push({ ...run });
    return kept;
  }, []);
  const split: Split = (text) => spans.map(({ from, to }) => unquoted(text.slice(from, to).trim()));
  const merged = rows.some(({ text }) =>
    split(text).some((cell) => cell.includes(" ") && atSpaces(cell).every(isNumber)),
  );
  return spans.length > 1 && !merged ? split : undefined;
}

export function gridOf(lines: readonly PrintedLine[], split = atSpaces): Grid {
  const grid = new Grid();
  for (const { text, number, from } of lines) grid.add(split(text), number, from);
  return grid;
}

/** Splits at spaces, where some rows go on past their last number with a remark. The header is then flush left. */
function beforeRemarks([header, ...rows]: readonly Line[]): Split | undefined {
  const { length } = atSpaces(header.text);
  const cells = rows.map(({ text }) => atSpaces(text));
  const remarked = cells.filter((row) => row.length > length).length;
  const fit = cells.every(
    (row) => row.length >= length && !isWord(row[length - 1]) && row.slice(length, length + 1).every(isWord),
  );
  if (!fit || length < 2 || remarked === 0 || /^\s/.test(header.text)) return undefined;
  return (text) => {
    const words = atSpaces(text);
    return [...words.slice(0, length), words.slice(length).join(" ")].filter((cell) => cell !== "");
  };
}

function alignedGrid(passage: Passage, reading: Reading): Grid {
  checkIsWhole(passage, reading);
  const lines = printedLines(passage);
  const { header } = reading.options;
  const labelled = ({ text }: Line): boolean =>
    atSpaces(text).every((cell, k, { length }) => length > 1 && isWord(cell) === (k === 0));
  if (header === undefined && lines.every(labelled)) return gridOf(lines);
  const numbered = lines.findIndex(
    ({ text }, k) => k > 0 && atSpaces(text).some(isNumber) && atSpaces(lines[k + 1]?.text ?? text).some(isNumber),
  );
  // The header is the first line, or the one above the first numbers, or between them.
  const starts =
    typeof header === "number"
      ? [
          Math.max(
            0,
            lines.findIndex(({ number }) => number === header),
          ),
        ]
      : Array.from({ length: Math.min(12, Math.max(1, numbered + 1)) }, (_, k) => k).filter(
          (k) =>
            k === 0 ||
            !(
              atSpaces(lines[k].text).some(isNumber) ||
              atSpaces(lines[k].text).every((cell) => isUnit(cell) && cell.length > 1)
            ),
        );
  const attempts = [
    (table: Line[]) => [atSpaces, atGaps].find((split) => fits(table, split)),
    beforeRemarks,
    atGutters,
  ];
  for (const attempt of attempts) {
    for (const start of [...starts].reverse()) {
      const split = lines.length > start + 1 ? attempt(lines.slice(start)) : undefined;
      if (!split) continue;
      if (start > 0) settle(reading, titlesAbove(lines[start].number, excerpt(lines[0].text.trim()), reading));
      return gridOf(lines.slice(start), split);
    }
  }
  const width = atSpaces(lines.at(0)?.text ?? "").length;
  const odd = lines.find(({ text }) => atSpaces(text).length !== width);
  if (odd) {
    const found = `there ${atSpaces(odd.text).length === 1 ? "is" : "are"} ${counted(atSpaces(odd.text).length, "value")}, but ${width} in the first line, and the columns do not line up`;
    reading.fail(
      odd.number,
      `${found}. Separate the values with commas or tabs, write NA where one is missing, or set --delimiter.`,
    );
  }
  return gridOf(lines);
}

export function spacedTable(passage: Passage, reading: Reading): Dataset {
  const grid = alignedGrid(passage, reading);
  const sample = sampleOf(passage);
  // A printout's corner is blank. A pandas Series has no header of its own.
  const header = sample.find(({ number }) => number === grid.lines[0])?.text ?? " ";
  return tableOf(grid, reading, { delimiter: " ", hasRowNames: /^\s/.test(header) || quotesRowNames(sample) });
}

export const SPACED_TABLE: TextFormat = {
  hasRows: true,
  detect: () =>
    plainly(
      undefined,
      "a table divided by spaces",
      "nothing else divides the lines",
      "--delimiter names something else.",
    ),
  read: ({ passage }, _, reading) => spacedTable(passage, reading),
};
