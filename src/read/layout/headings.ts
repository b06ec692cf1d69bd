/** The names of a table's columns, from a header of one row or of several. */
import type { Decision } from "../../guess/guess";
import { says, unitOf } from "../../guess/vocabulary";
import { loosely } from "../../table/names";
import { holdsNumbers, isBeyondLimit, isNumber, isWord, type RawValue } from "../cells/numbers";
import { isTime } from "../cells/times";
import { excerpt, type Setting } from "../reading";
import { type Grid, TOP } from "./grid";
import { type Extent, isName } from "./table-bounds";

export interface Headings {
  names: string[];
  /** The first row of the header, and the first of the data. */
  top: number;
  start: number;
  decisions: Decision[];
}

/** The number of a replicate, from a heading such as "rep 2", or "A:Y2" as Prism writes it. */
function replicateIn(heading: string): number {
  const [, stem, number] = /^(?:\w:)?(\D*)(\d{1,3})$/.exec(heading) ?? [];
  return stem !== undefined && (/^[ryn#]?[ _.#]?$/i.test(stem) || says(stem, "replicate")) ? Number(number) : NaN;
}

/** What survey tools write below a question. */
const SURVEY = /^(?:\{["']ImportId["']:.*|(?:Open-Ended )?Response|Other \(please specify\))$/s;

export const isUnit = (cell: RawValue): boolean =>
  /^[([].*[)\]]$/.test(String(cell)) || unitOf(String(cell)) !== undefined;

/** The columns under each heading of `top`, which reaches over blanks and repeats of itself where `below` is filled. */
function spansOf(top: readonly RawValue[], below: readonly RawValue[]): { name: string; columns: number[] }[] {
  const spans: ReturnType<typeof spansOf> = [];
  for (let c = 0; c < Math.max(top.length, below.length); c++) {
    const name = String(top[c] ?? "");
    const last = spans.at(-1);
    const continues =
      last?.name && (name === "" || name === last.name) && (below[c] ?? "") !== "" && below[c - 1] !== "";
    if (continues) last.columns.push(c);
    else spans.push({ name, columns: [c] });
  }
  return spans;
}

/** One name for each column. Numbered replicates all take the name above them. */
function joined(top: readonly RawValue[], below: readonly RawValue[]): string[] {
  return spansOf(top, below).flatMap(({ name, columns }) => {
    const own = columns.map((c) => String(below[c] ?? ""));
    if (columns.length === 1) return [name || own[0]];
    const numbers = own.map(replicateIn);
    return own.map((text) => (numbers.every((number, k) => number === k + 1) ? name : `${name} ${text}`));
  });
}

/** Whether a row of words describes the columns, and is not a case: it gives units, questions, or words over numbers. */
function describes(top: readonly RawValue[], row: readonly RawValue[], body: readonly RawValue[][]): boolean {
  if (body.length === 0 || row.some((cell) => isNumber(cell) || isTime(cell))) return false;
  const filled = row.flatMap((cell, c) =>
    isWord(cell) ? [{ text: String(cell), c, column: body.map((cells) => cells[c] ?? "") }] : [],
  );
  const own = filled.filter(({ text, column }) => !column.includes(text));
  const bracketed = own.filter(({ text, column }) => /^[([]/.test(text) && isUnit(text) && holdsNumbers(column));
  if (bracketed.length > 0) return true;
  if (own.length === 0 || own.length < filled.length) return false;
  const overNumbers = own.filter(({ text, column }) => isName(text) && holdsNumbers(column));
  const unnamed = row[0] === "" && body.every(([first]) => first !== "");
  const echoes = own.filter(
    ({ text, c }) => text.length > 3 && text !== top[c] && loosely(text) === loosely(String(top[c] ?? "")),
  ).length;
  const asks = own.some(
    ({ text, column }) => /\s.*[?:]$/s.test(text.slice(-200)) && !column.some((cell) => /[?:]$/.test(String(cell))),
  );
  const isSurvey = top.some((name) => /^[QV]\d+/.test(String(name)));
  return (
    own.some(({ text }) => SURVEY.test(text)) ||
    (row.length > 1 && (echoes > 1 || ((echoes > 0 || asks) && isSurvey) || (echoes > 0 && overNumbers.length > 0))) ||
    (overNumbers.length > 0 && (unnamed || asks || overNumbers.every(({ text }) => isUnit(text)))) ||
    (overNumbers.length > 1 && (new Set(overNumbers.map(({ text }) => text)).size > 1 || top.includes("")))
  );
}

/** Whether a row is a word above each column, where the labels below recur and the rest are numbers. */
function isSecondHeader(row: readonly RawValue[], body: readonly RawValue[][]): boolean {
  const columns = row.map((_, c) => body.map((cells) => cells[c] ?? ""));
  const labels = columns.filter((column) => !holdsNumbers(column));
  const recur = (column: RawValue[]): boolean =>
    column.every((cell) => column.indexOf(cell) < column.lastIndexOf(cell));
  const isOwn = (cell: RawValue, c: number): boolean =>
    isName(cell) && !isBeyondLimit(String(cell)) && !columns[c].includes(cell);
  return labels.length > 0 && labels.length < columns.length && labels.every(recur) && row.every(isOwn);
}

/** Whether a row has the same few whole numbers under each heading, as 1 2 3 1 2 3 or years, where the data do not. */
function numbersColumns(
  top: readonly RawValue[],
  row: readonly RawValue[],
  body: readonly RawValue[][],
): boolean | "perhaps" {
  const spans = spansOf(top, row).filter(({ columns }) => columns.length > 1);
  const [first = [], ...others] = spans.map(({ columns }) => columns.map((c) => Number(row[c])));
  const rises = first.every((number, k) => Number.isInteger(number) && (k === 0 || number > first[k - 1]));
  if (others.length === 0 || body.length === 0 || !rises || others.some((other) => other.join() !== first.join()))
    return false;
  const values = body
    .flatMap((cells) => spans.flatMap(({ columns }) => columns.map((c) => cells[c] ?? "")))
    .filter(isNumber)
    .map(Number);
  const like = (value: number): boolean =>
    Number.isInteger(value) && value >= first[0] - 2 && value <= first[first.length - 1] + 2;
  const counts = first[0] === 1 && first.at(-1) === first.length;
  if (!values.some(like) && (counts || first[0] > 1900 || row[0] === "")) return true;
  return counts && "perhaps";
}

/** Whether the row above a header groups its columns: the header's own names repeat, or only number replicates. */
function isUpperRow(top: readonly RawValue[], header: readonly RawValue[]): boolean {
  const repeats = (names: readonly RawValue[]): boolean =>
    new Set(names.filter(String)).size < names.filter(String).length;
  const spans = spansOf(top, header).filter(({ columns }) => columns.length > 1);
  const own = spans.flatMap(({ columns }) => columns.map((c) => header[c]));
  return spans.length > 1 && (repeats(own) || repeats(joined(top, header)) || (header[0] === "" && top[0] !== ""));
}

export function guessHeadings(
  grid: Grid,
  { header, start, end }: Extent & { header: number },
  setting: Setting,
): Headings {
  let names = grid.row(header).map(String);
  const at = (row: number): string => setting.place(grid.lines[row]);
  const decisions: Decision[] = [];
  const isFree = setting.options.header === undefined;
  if (isFree && header > 0 && !grid.followsGap(header) && isUpperRow(grid.row(header - 1), names)) {
    names = joined(grid.row(--header), names);
  }

  for (const last = start + 2; start < Math.min(last, end); start++) {
    const [row, ...body] = grid.rows(start, Math.min(TOP / 4, end - start));
    const shown = `${excerpt(row.join(" "))} (${at(start)})`;
    const isHeading = describes(names, row, body) || numbersColumns(names, row, body);
    if (isHeading === "perhaps")
      decisions.push({
        topic: "headings",
        sureness: "doubtful",
        finding: `${shown} was taken as data`,
        evidence: "there are values like its own below",
        override: "If it only numbers the columns, take it out.",
      });
    if (!isHeading && isFree && body.length > 3 && isSecondHeader(row, body))
      decisions.push({
        topic: "headings",
        sureness: "doubtful",
        finding: `${shown} was taken as part of the header`,
        evidence: "it has a word above numbers, and a label that no other row has",
        override: `If it has the columns' names, add --header ${grid.lines[start]}.`,
      });
    else if (isHeading !== true) break;
    if (start === header + 1 && !row.filter(String).every(isUnit)) names = joined(names, row);
  }
  if (start > header + 1)
    decisions.push({
      topic: "headings",
      sureness: "sure",
      finding: `The header takes ${start - header} rows, from ${at(header)} on`,
      evidence: "they give the columns' names, units or questions, and no values",
    });
  return { names, start, top: header, decisions };
}
