/** Finds where a table starts and ends in a grid, and whether its first row names the columns. */
import { UsageError } from "../../common/errors";
import type { Decision } from "../../guess/guess";
import { says, wordsIn } from "../../guess/vocabulary";
import { holdsNumbers, isNumber, isWord, type RawValue } from "../cells/numbers";
import { isTime } from "../cells/times";
import { excerpt, type Setting } from "../reading";
import { type Grid, TOP } from "./grid";

export interface Extent {
  header?: number;
  /** The rows of data. */
  start: number;
  end: number;
}

const MOST_TITLES = 12;
/** Whether a heading is one that stands over the names of units, as "Student name" does. */
function headsNames(heading: RawValue): boolean {
  const last = wordsIn(String(heading)).at(-1)?.replace(/s$/, "") ?? "";
  return says(last, "identifier", "subject", "replicate", "numbering");
}

const filled = (row: readonly RawValue[]): RawValue[] => row.filter((cell) => cell !== "");

/** Above a lone column of numbers, "1O" or "<0.5" is a faulty value and not a name. */
export function isName(cell: RawValue): boolean {
  return isWord(cell) && !/^[<>~≈]?[-+.]?\d\S*$/.test(String(cell));
}

/** An instrument may write many lines of settings, each a name and a value, above a header that is much wider. */
function endOfSettings(grid: Grid): number {
  const rows = grid.rows(0, TOP);
  const widths = rows.map((row) => filled(row).length);
  const header = widths.findIndex((width) => width > 2 || (width === 2 && width === Math.max(...widths)));
  const isHeader = header > 1 && rows[header].every(isWord) && rows.at(header + 1)?.some(isNumber);
  const isApart = isHeader && (grid.followsGap(header) || widths[header - 1] === 1);
  return isApart && widths.slice(header).every((width) => width <= widths[header]) ? header : 0;
}

/** A title is a row of words that is too short to be the header, or that a blank line parts from the header. */
function firstTableRow(grid: Grid): number {
  const settings = endOfSettings(grid);
  if (settings > 0) return settings;

  const rows = grid.rows(0, MOST_TITLES + 10);
  const width = Math.max(...rows.map((row) => filled(row).length));
  // Prose may be spread over the cells of several rows, none of them full, above a header that is.
  const full = rows.findIndex((row) => filled(row).length === width);
  const isProse = rows.slice(0, full + 1).every((row) => !row.some(isNumber));
  if (full > 2 && full <= MOST_TITLES && isProse && rows.at(full + 1)?.some(isNumber)) return full;
  const isTitle = (row: RawValue[], k: number): boolean => {
    const next = rows.at(k + 1);
    const after = rows.at(k + 2);
    if (!next || !after || k >= MOST_TITLES || !row.some(isWord)) return false;
    const headsNumbers = !next.some(isNumber) && rows.slice(k + 2).some((later) => later.some(isNumber));
    if (width === 1)
      return (
        headsNumbers &&
        isName(next[0]) &&
        (/\s/.test(String(row[0])) || grid.followsGap(k + 1)) &&
        2 * rows.filter((other) => isNumber(other[0])).length >= rows.length
      );
    const hasCorner =
      row[0] === "" && row.length >= Math.max(next.length, after.length) && filled(row).length >= width - 1;
    const short = !hasCorner && filled(row).length < Math.max(2, 0.6 * width);
    // A short row with numbers right below it is a header that does not fit, which is for the caller to report.
    const headerBelow = rows
      .slice(k + 1, MOST_TITLES + 1)
      .some((later) => filled(later).length > filled(row).length && !later.some(isNumber));
    const gapBelow = rows.some(
      (later, j) =>
        j > k &&
        j <= k + 5 &&
        grid.followsGap(j) &&
        later.every(isWord) &&
        filled(later).length === width &&
        rows.at(j + 1)?.some(isNumber),
    );
    return (
      (short && (headerBelow || grid.followsGap(k + 1))) ||
      (gapBelow && !rows.slice(k, k + 2).every((other, j) => j === 0 || (other.some(isNumber) && !row.some(isNumber))))
    );
  };
  return Math.max(
    0,
    rows.findIndex((row, k) => !isTitle(row, k)),
  );
}

/** Whether the first of a lone column of labels, all different, is one more of them: it is written as they are. */
function isLikeTheRest(first: RawValue, rest: readonly RawValue[]): boolean {
  const shape = (cell: RawValue): string =>
    String(cell)
      .replace(/\p{Lu}+/gu, "A")
      .replace(/\p{Ll}+/gu, "a")
      .replace(/\d+/g, "0");
  const words = (cell: RawValue): boolean => String(cell).includes(" ");
  const alike = (cell: RawValue): boolean =>
    shape(cell) === shape(first) || (words(cell) && words(first) && shape(cell)[0] === shape(first)[0]);
  return rest.length > 1 && new Set([first, ...rest]).size > rest.length && !headsNames(first) && rest.some(alike);
}

function namesColumns(grid: Grid, first: number): boolean {
  const [top, ...below] = grid.rows(first, TOP);
  if (below.length === 0) return !top.some(isNumber);
  const columns = top.map((_, c) => below.map((row) => row[c] ?? ""));
  const numeric = columns.map(holdsNumbers);
  if (top.length === 1 && numeric[0]) return isName(top[0]);
  if (top.some(isTime) && top.every((cell, c) => (isTime(cell) ? isTime(columns[c][0]) : !numeric[c] || !isWord(cell))))
    return false;
  if (below.every(({ length }) => length === 1) && top.length === 1 && isLikeTheRest(top[0], columns[0]))
    return /^\p{Ll}+$/u.test(String(top[0]));
  if (top.some((cell, c) => numeric[c] && isWord(cell))) return true;
  if (top[0] === "" && columns[0].every((cell) => cell !== "") && top.length > 1) return true;
  if (!numeric.includes(true)) return !top.every((cell, c) => columns[c].includes(cell));
  const isYear = (cell: RawValue): boolean => /^(19|20)\d\d$/.test(String(cell));
  return top.length > 1 && top.every((cell, c) => !numeric[c] || (isYear(cell) && !columns[c].some(isYear)));
}

/** Where the last rows turn to prose: they are mostly blank, have no numbers, and put words below those of the table. */
function startOfProse(grid: Grid, start: number): number {
  const first = grid.row(start);
  const isSparse = (row: RawValue[]): boolean => 2 * filled(row).length <= first.length && !row.some(isNumber);
  let end = grid.height;
  while (end > Math.max(start + 2, grid.height - MOST_TITLES) && isSparse(grid.row(end - 1))) end--;
  const rows = grid.rows(end, MOST_TITLES);
  const strays = rows.some((row) => row[0] === "" && row.some((cell, c) => isWord(cell) && isNumber(first[c] ?? "")));
  return rows.length > 1 && first.length > 3 && strays ? end : grid.height;
}

/** Notes below a table: prose, or single cells of words from a blank line on. */
function endOfData(grid: Grid, start: number): number {
  if (grid.height <= start || grid.width(start) < 2) return grid.height;
  let end = grid.height;
  for (
    let row = grid.height - 1;
    row > start && filled(grid.row(row)).length === 1 && grid.row(row).some(isWord);
    row--
  ) {
    if (grid.followsGap(row)) end = row;
  }
  return Math.min(end, startOfProse(grid, start));
}

export function findExtent(grid: Grid, setting: Setting): Extent {
  const { header } = setting.options;
  const first =
    typeof header === "number" ? grid.lines.indexOf(header) : header === undefined ? firstTableRow(grid) : 0;
  if (first < 0)
    throw new UsageError(
      `--header ${header} names ${setting.place(Number(header))}, which is blank or past the end. Give the line with the column names.`,
    );
  const named = header === undefined ? namesColumns(grid, first) : header !== false;
  const start = first + Number(named);
  return { header: named ? first : undefined, start, end: endOfData(grid, start) };
}

const textOf = (grid: Grid, row: number): string => excerpt(filled(grid.row(row)).join(" "));

/** What was made of the table's first row. */
function decisionOfHeader(grid: Grid, { header, start }: Extent): Decision {
  const first = header ?? start;
  const text = textOf(grid, first);
  const [[top], ...below] = grid.rows(first, TOP);
  const isLabels =
    grid.width(first) === 1 &&
    isWord(top) &&
    !isTime(top) &&
    below.every((row) => row.length === 1 && !isNumber(row[0]) && !isTime(row[0]) && row[0] !== top);
  if (header === undefined)
    return {
      topic: "header",
      sureness: grid.width(first) > 1 || isLabels ? "doubtful" : "plain",
      finding: `The first row, ${text}, was taken as data`,
      evidence: "it looks like the rows below",
      override: "If it names the columns, add --header yes; if not, --header no.",
    };
  return {
    topic: "header",
    sureness: !isLabels ? "plain" : isLikeTheRest(top, below.flat()) ? "doubtful" : "sure",
    finding: `${text} was taken as the ${grid.width(first) > 1 ? "columns' names" : "column's name"}`,
    evidence: below.flat().some(isNumber) ? "it heads numbers, and is unlike them" : "it does not recur below",
    override: "If it is data, add --header no.",
  };
}

/** What was skipped above and below the table, and what was made of its first row. */
export function decisionsOfExtent(grid: Grid, extent: Extent, setting: Setting): Decision[] {
  const first = extent.header ?? extent.start;
  const isFree = setting.options.header === undefined;
  const decisions = isFree ? [decisionOfHeader(grid, extent)] : [];
  if (first > 0) decisions.unshift(titlesAbove(grid.lines[first], textOf(grid, 0), setting));
  if (extent.end < grid.height)
    decisions.push({
      topic: "extent",
      sureness: "sure",
      finding: `From ${setting.place(grid.lines[extent.end])} on, ${textOf(grid, extent.end)} was taken as a note below the table`,
      evidence: "it is only words, and does not fill the columns",
    });
  return decisions;
}

export function titlesAbove(line: number, opening: string, setting: Setting): Decision {
  return {
    topic: "extent",
    sureness: "sure",
    finding: `The table starts at ${setting.place(line)}. What is above it, from ${opening}, was taken as a title`,
    ...(setting.options.header === undefined
      ? { evidence: "it does not fit the columns", override: "--header names another line." }
      : { evidence: "--header says so" }),
  };
}
