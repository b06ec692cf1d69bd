/** Columns set apart by spaces: typed by hand, or printed by R or pandas. */
import { counted } from "../../../common/format";
import { isNumber, isWord } from "../../cells/numbers";
import { Grid } from "../../layout/grid";
import { isUnit } from "../../layout/headings";
import { isIndex } from "../../layout/unnamed";
import { CUT_SHORT, type Reading } from "../../reading";
import { isRule } from "../delimited";
import { allLines, isSkipped, type Line, type Passage, unquoted } from "../lines";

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

/** `from` is the first of any rules and comments right above the line, which make no gap. */
type PrintedLine = Line & { from?: number };

/** The lines of the table itself. A printout that was cut short cannot stand for the data. */
function printedLines(passage: Passage, reading: Reading): PrintedLine[] {
  const lines: PrintedLine[] = [];
  let from = 0;
  let last = 0;
  for (const line of allLines(passage)) {
    const { text, number } = line;
    if (number > last + 1 || lines.at(-1)?.number === last) from = number;
    last = number;
    if (
      /^\s*(?:\.{2,3}|…)(?:\s|$)|^#.*\bmore (?:rows?|variables?)\b|^\s*\[ reached/.test(text) ||
      (lines.length === 0 && /\s\.\.\.\s/.test(text))
    ) {
      reading.fail(number, CUT_SHORT);
    }
    const series = /^(?:Name: (.*?), )?(?:Length: \d+, )?dtype: \w+\s*$/.exec(text);
    if (series) lines.unshift({ text: ` "${series[1] ?? "values"}"`, number: passage.firstLine - 1 });
    else if (
      !isSkipped(passage, line) &&
      !isRule(text) &&
      !/^\[\d+ rows x \d+ columns\]|^(?:\s+<[a-z]+>)+\s*$/.test(text)
    )
      lines.push({ text, number, from });
  }
  // pandas prints the name of an index on a line of its own, below a blank corner.
  const header = lines.at(0)?.text ?? "";
  const name = lines.at(1)?.text.trimEnd() ?? "";
  if (lines.length > 2 && /^\S+$/.test(name) && isWord(name) && header.startsWith(" ".repeat(name.length + 1))) {
    lines.splice(0, 2, { ...lines[0], text: name + header.slice(name.length) });
  }
  return lines;
}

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

function gridOf(lines: readonly PrintedLine[], split = atSpaces): Grid {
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

export function alignedGrid(passage: Passage, reading: Reading): Grid {
  const lines = printedLines(passage, reading);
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
      if (start > 0)
        reading.note(
          `The table starts at ${reading.place(lines[start].number)}. What is above it was taken as a title.`,
        );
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
