/** A result as words and cells, ready to be set in HTML, LaTeX or plain text. */
import { counted, formatCount, formatNumber } from "../../common/format";
import type { Result, Rich, Row, Table } from "../../inference/result";
import { sum } from "../../math/moments";
import { panelsLeftOut } from "../charts/choice";
import { textWidth } from "../charts/labels";
import { oneLine, resolved } from "../digits";
import { openingOf } from "../wording/opening";
import { type Column, columnsOf, workingOf } from "./row-columns";

const MOST_ROWS = 30;
const MOST_TABLE_ROWS = 100;
const MOST_COLUMNS = 30;
const LONGEST_CELL = 120;
const SAVE = "--save FILE.csv has all.";

export interface Grid {
  title: string;
  /** Each has a name, and perhaps a line of small print under it. */
  headings: string[][];
  /** Which columns hold words. */
  labels: boolean[];
  rows: string[][];
  footnotes: string[];
}

export interface Sheet {
  sentence: string;
  grids: Grid[];
  warnings: string[];
  /** What was read. */
  read: string;
  /** The counts of resamples, the method, the robust check, the seed and the version. They are folded where that can be done. */
  details: string[];
  /** Text to paste into a paper, under its headings. */
  passages: { heading: string; paragraphs: Rich[] }[];
}

function pOf({ test, classical, adjusted }: Row): number {
  const p = test?.p ?? classical?.p ?? adjusted?.p ?? NaN;
  return Number.isNaN(p) ? 2 : p;
}

/** The rows to show, in their own order: the focus, then those with the smallest p. */
function shownRows({ rows, focus = 0 }: Result): Row[] {
  if (rows.length <= MOST_ROWS) return rows;
  const keys = rows.map((row, k) => (k === focus && row.test ? -1 : pOf(row)));
  const order = keys.map((_, k) => k).sort((a, b) => keys[a] - keys[b]);
  return order
    .slice(0, MOST_ROWS)
    .sort((a, b) => a - b)
    .map((k) => rows[k]);
}

/** The pixels that a table may take in a pane of 700, and the most that a column of names needs before they wrap. */
const WIDEST = 660;
const WIDEST_LABEL = 150;

function widthOf({ heading: [name, small = ""], label, cell }: Column, rows: readonly Row[]): number {
  const widest = (texts: readonly string[], size: number): number =>
    Math.max(0, ...texts.map((text) => textWidth(text, size)));
  const cells = widest(
    rows.map((row) => cell(row) ?? ""),
    14.5,
  );
  return (
    16 +
    Math.max(label ? Math.min(cells, WIDEST_LABEL) : cells, widest(name.split(" "), 16), widest(small.split(" "), 12))
  );
}

/** The columns that fit. */
function fitting(all: readonly Column[], rows: readonly Row[]): Column[] {
  const spare = all.filter(({ keep }) => keep !== undefined).sort((a, b) => a.keep! - b.keep!);
  let columns = [...all];
  for (const column of spare)
    if (sum(columns.map((each) => widthOf(each, rows))) > WIDEST) columns = columns.filter((each) => each !== column);
  return columns;
}

function isRejectedWithin({ adjusted, meaning }: Row): boolean {
  const { method, reject, low = NaN, high = NaN } = adjusted ?? {};
  return method === "max-t" && reject === true && low < (meaning?.null ?? NaN) && (meaning?.null ?? NaN) < high;
}

/** The table of rows, and for each row a line of what the table has no room for. */
function mainGrid(result: Result): { grids: Grid[]; working: string[] } {
  const rows = shownRows(result).map((row) =>
    row.classical?.isOtherQuestion ? { ...row, classical: undefined } : row,
  );
  const all = columnsOf(result, rows);
  // Bare estimates are not worth a table of their own if a further one has them.
  const isRepeat =
    result.tables?.some((table) => table.restates ?? table.columns.includes(result.estimand ?? "")) ?? false;
  if (all.filter(({ label }) => !label).length <= Number(isRepeat)) return { grids: [], working: [] };
  const columns = fitting(all, rows);
  const isShared = rows.map(({ test }, r) => test !== undefined && test === rows[r - 1]?.test);
  const cellOf = ({ cell, ofTest }: Column, r: number): string | undefined =>
    ofTest && isShared[r] && cell(rows[r]) === cell(rows[r - 1]) ? undefined : cell(rows[r]);

  const footnotes = [];
  if (rows.some(({ adjusted }) => adjusted?.reject))
    footnotes.push(`* Significant at ${formatNumber(result.alpha)} after adjustment.`);
  if (rows.some(isRejectedWithin))
    footnotes.push(
      "A max-T p allows only for the weaker rows, and its interval for all, so one may rule out no effect where the other does not.",
    );
  if (isShared.includes(true)) footnotes.push("A row with no p shares the test above it.");
  if (rows.length < result.rows.length) {
    const which = rows.some((row) => pOf(row) <= 1) ? "those with the smallest p" : "the first";
    footnotes.push(`Showing ${rows.length} of ${counted(result.rows.length, "row")}, ${which}. ${SAVE}`);
  }
  const working = rows.flatMap((row, r) => {
    const left = all.filter((column) => !columns.includes(column) && cellOf(column, r));
    const parts = [
      ...workingOf(row, rows, result.alpha, isShared[r]),
      ...left.map((column) => `${column.heading.join(" ")}: ${cellOf(column, r)}`),
    ];
    return parts.length > 0
      ? `${oneLine(row.by === undefined ? row.term : `${row.by}, ${row.term}`, LONGEST_CELL)}: ${parts.join("; ")}.`
      : [];
  });
  const cells = rows.map((_, r) => columns.map((column) => cellOf(column, r) ?? ""));
  const headings = columns.map(({ heading }) => heading);
  return {
    grids: [{ title: "", headings, labels: columns.map(({ label }) => label === true), rows: cells, footnotes }],
    working,
  };
}

/** The least gap between the values that lie close to `value`, which its digits must show. */
function spreadNear(value: number, others: Table["rows"][number]): number {
  const gaps = others.map((other) => (typeof other === "number" ? Math.abs(other - value) : 0));
  return Math.max(0, ...gaps.filter((gap) => gap < Math.abs(value) / 100 && gap > Math.abs(value) * 1e-14));
}

function furtherGrid({ title, columns, rows, verbatim, figuresFrom = Infinity }: Table): Grid {
  const shown = rows.slice(0, MOST_TABLE_ROWS).map((row) => row.slice(0, MOST_COLUMNS));
  const headings = columns.slice(0, MOST_COLUMNS).map((name) => [name]);
  const byColumn = headings.map((_, c) => shown.map((row) => row[c] ?? null));
  const write = (value: string | number | null, r: number, c: number): string => {
    if (typeof value !== "number") return value ?? "";
    if (Number.isNaN(value)) return "";
    return verbatim ? String(value) : resolved(value, spreadNear(value, [...shown[r], ...byColumn[c]]));
  };
  const cuts = [
    ...(shown.length < rows.length ? [`${shown.length} of ${formatCount(rows.length)} rows`] : []),
    ...(headings.length < columns.length ? [`${headings.length} of ${formatCount(columns.length)} columns`] : []),
  ];
  return {
    title,
    headings,
    labels: byColumn.map((values, c) => c < figuresFrom && !values.some((value) => typeof value === "number")),
    rows: shown.map((row, r) => headings.map((_, c) => write(row[c] ?? null, r, c))),
    footnotes: cuts.length > 0 ? [`Showing the first ${cuts.join(" and ")}. ${SAVE}`] : [],
  };
}

function tidy(grid: Grid): Grid {
  const cells = (row: string[]): string[] => row.map((text) => oneLine(text, LONGEST_CELL));
  return { ...grid, title: oneLine(grid.title), headings: grid.headings.map(cells), rows: grid.rows.map(cells) };
}

function passagesOf({ report: { apa, methods, references = [] } = {} }: Result): Sheet["passages"] {
  const all = { Results: apa ? [apa] : [], Methods: methods ? [methods] : [], References: references };
  return Object.entries(all).flatMap(([heading, paragraphs]) => (paragraphs.length > 0 ? { heading, paragraphs } : []));
}

export function sheetOf(result: Result): Sheet {
  const said = (quietly: boolean): string[] =>
    result.warnings.filter(({ severity }) => (severity === "note") === quietly).map(({ message }) => oneLine(message));
  const { grids, working } = mainGrid(result);
  const { read = "", notes, seed, version } = result;
  return {
    sentence: oneLine(openingOf(result)),
    grids: [...grids, ...(result.tables ?? []).map(furtherGrid)].map(tidy),
    warnings: said(false),
    read: oneLine(read),
    details: [
      ...working,
      ...notes.filter((note) => !read.startsWith(note)),
      ...said(true),
      ...panelsLeftOut(result),
      `Seed ${seed}, resample-kernel ${version}.`,
    ].map((line) => oneLine(line)),
    passages: passagesOf(result),
  };
}

/** For a form whose headings have no line of small print. */
export function oneLineHeadings(headings: Grid["headings"]): string[] {
  return headings.map(([name, small]) => (small ? `${name} (${small})` : name));
}
