/** A result as words and cells, ready to be set in HTML, LaTeX or plain text. */
import { counted, formatCount, formatNumber } from "../../common/format";
import type { Result, Row, Table } from "../../inference/result";
import { oneLine, resolved } from "../digits";
import { openingOf } from "../wording/opening";
import { columnsOf, type TableEntry } from "./row-columns";

const MOST_ROWS = 30;
const MOST_TABLE_ROWS = 100;
const MOST_COLUMNS = 30;
const LONGEST_CELL = 120;
const SAVE = "--save FILE.csv has all.";

export interface Grid {
  title: string;
  headings: TableEntry[];
  /** Which columns hold words. */
  labels: boolean[];
  rows: TableEntry[][];
  footnotes: string[];
}

export interface Sheet {
  sentence: string;
  grids: Grid[];
  warnings: string[];
  /** The method, the seed and the version. */
  notes: string;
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

function mainGrid(result: Result): Grid[] {
  const rows = shownRows(result).map((row) =>
    row.classical?.isOtherQuestion ? { ...row, classical: undefined } : row,
  );
  const columns = columnsOf(result, rows);
  // Bare estimates are not worth a table of their own if a further one has them.
  const isRepeat =
    result.tables?.some((table) => table.restates ?? table.columns.includes(result.estimand ?? "")) ?? false;
  if (columns.filter(({ label }) => !label).length <= Number(isRepeat)) return [];
  const footnotes = [];
  if (rows.some(({ adjusted }) => adjusted?.reject)) {
    footnotes.push(`* Significant at ${formatNumber(result.alpha)} after adjustment.`);
  }
  if (rows.length < result.rows.length) {
    const which = rows.some((row) => pOf(row) <= 1) ? "those with the smallest p" : "the first";
    footnotes.push(`Showing ${rows.length} of ${counted(result.rows.length, "row")}, ${which}. ${SAVE}`);
  }
  const headings = columns.map(({ heading }) => heading);
  const cells = rows.map((row) => columns.map(({ cell }) => cell(row) ?? [""]));
  return [{ title: "", headings, labels: columns.map(({ label }) => label === true), rows: cells, footnotes }];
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
    rows: shown.map((row, r) => headings.map((_, c) => [write(row[c] ?? null, r, c)])),
    footnotes: cuts.length > 0 ? [`Showing the first ${cuts.join(" and ")}. ${SAVE}`] : [],
  };
}

function tidy(grid: Grid): Grid {
  const cells = (row: TableEntry[]): TableEntry[] => row.map((cell) => cell.map((line) => oneLine(line, LONGEST_CELL)));
  return { ...grid, title: oneLine(grid.title), headings: cells(grid.headings), rows: grid.rows.map(cells) };
}

export function sheetOf(result: Result): Sheet {
  const said = (quietly: boolean): string[] =>
    result.warnings.filter(({ severity }) => (severity === "note") === quietly).map(({ message }) => oneLine(message));
  return {
    sentence: oneLine(openingOf(result)),
    grids: [...mainGrid(result), ...(result.tables ?? []).map(furtherGrid)].map(tidy),
    warnings: said(false),
    notes: oneLine(
      [...result.notes, ...said(true), `Seed ${result.seed}, resample-kernel ${result.version}.`].join(" "),
    ),
  };
}
