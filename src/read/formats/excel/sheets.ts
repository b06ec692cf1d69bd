/** The cells of one sheet of an Excel workbook. */
import { UsageError } from "../../../common/errors";
import { listed, quoted } from "../../../common/format";
import { findName } from "../../../table/names";
import { isNumber, type RawValue } from "../../cells/numbers";
import { isTime } from "../../cells/times";
import { Grid } from "../../layout/grid";
import type { Reading } from "../../reading";
import { cellOf, readWorkbook, type Workbook } from "./workbook";

/** The row, from 1, and the column, from 0, of a reference such as C7. */
function position(reference: string): [line: number, column: number] {
  const [, letters = "", digits = ""] = /^\$?([A-Z]{1,3})\$?(\d+)$/.exec(reference.toUpperCase()) ?? [];
  return [Number(digits), [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0) - 1];
}

const isValue = (cell: RawValue): boolean => isNumber(cell) || isTime(cell);

/** Whether a formula draws on a run of the cells above it, or on a summary of them. */
function sumsUp(formula: string, reference: string, summaries: ReadonlySet<string>): boolean {
  const [line, column] = position(reference);
  const ranges = formula.matchAll(/(?<![\w!$:])(\$?[A-Z]{1,3}\$?\d+)(?::(\$?[A-Z]{1,3}\$?\d+))?/g);
  return (
    /^SUBTOTAL\(\d+,\w*\[/.test(formula) ||
    [...ranges].some(([, from, to = from]) => {
      const [top, left] = position(from);
      const [bottom, right] = position(to);
      const above = bottom < line && left <= column && column <= right;
      return above && (top < bottom || summaries.has(from.replaceAll("$", "")));
    })
  );
}

/** The cell right above a formula, if its range ends there and that is such a formula too, as in ids made by MAX(A$2:A4)+1. */
function runsOn(formula: string, reference: string, drawing: ReadonlySet<string>): string | undefined {
  const above = reference.replace(/\d+$/, (line) => String(Number(line) - 1));
  return drawing.has(above) && formula.includes(`:${above})`) && !formula.startsWith("SUBTOTAL") ? above : undefined;
}

interface CellFormula {
  text: string;
  group?: string;
  range?: string;
}

interface Sheet {
  rows: Map<number, RawValue[]>;
  /** The references of the formulas that sum up their columns. */
  summaries: Set<string>;
}

function readSheet(book: Workbook, path: string): Sheet {
  const { rows, summaries }: Sheet = { rows: new Map(), summaries: new Set() };
  /** A formula that was filled across is written only in its first cell. */
  const shared = new Map<string | undefined, boolean>();
  const drawing = new Set<string>();
  let cells: RawValue[] = [];
  let line = 0;
  let value = "";
  let formula: CellFormula | undefined;
  const noteIfSummary = ({ text, group, range }: CellFormula, reference: string): void => {
    const above = runsOn(text, reference, drawing);
    const draws = sumsUp(text, reference, summaries);
    const lines = new Set((range ?? reference).split(":").map((corner) => position(corner)[0]));
    if (draws) drawing.add(reference);
    if (above) summaries.delete(above);
    // One that was filled down belongs to the cases.
    if (text !== "") shared.set(group, draws && !above && lines.size === 1);
    if (shared.get(group)) summaries.add(reference);
  };
  const put = (row: RawValue[], column: number, cell: RawValue): void => {
    while (row.length < column) row.push("");
    row[column] = cell;
  };
  book.walk(path, (element, attributes, text, inside) => {
    if (element === "v" || (element === "t" && !inside.includes("rPh"))) value += text;
    if (element === "f" && inside.at(-1) === "c") formula = { text, group: attributes.si, range: attributes.ref };
    if (element === "c") {
      const { r: reference, t: type } = attributes;
      const unsaved = formula && value === "" && type !== "str";
      const cell = unsaved ? "a formula with no saved value" : cellOf(attributes, value, book);
      if (cell !== "" || !reference) put(cells, reference ? position(reference)[1] : cells.length, cell);
      if (formula && reference) noteIfSummary(formula, reference);
      value = "";
      formula = undefined;
    }
    if (element === "row") {
      rows.set((line = Number(attributes.r ?? line + 1)), cells);
      cells = [];
    }
    if (element === "mergeCell") {
      // A label merged down over several rows belongs to each of them.
      const [[top, column], [bottom]] = (attributes.ref ?? ":").split(":").map(position);
      const label = rows.get(top)?.[column] ?? "";
      for (let below = top + 1; below <= Math.min(bottom, line); below++) put(rows.get(below) ?? [], column, label);
    }
  });
  return { rows, summaries };
}

/** Takes out summaries that have a row to themselves or end a column. One amid the cases may stand in for a value. */
function dropSummaries({ rows, summaries }: Sheet, reading: Reading): void {
  if (summaries.size === 0) return;
  const places = new Set(Array.from(summaries, (reference) => position(reference).join()));
  const lastValue = new Map<number, number>();
  const cases = new Set<number>();
  for (const [line, row] of rows)
    row.forEach((cell, column) => {
      if (!isValue(cell) || places.has(`${line},${column}`)) return;
      lastValue.set(column, line);
      cases.add(line);
    });
  const dropped = [...summaries].filter((reference) => {
    const [line, column] = position(reference);
    if (!cases.has(line)) rows.delete(line);
    else if (line > (lastValue.get(column) ?? Infinity)) rows.get(line)?.fill("", column, column + 1);
    else return false;
    return true;
  });
  if (dropped.length > 0)
    reading.note(`Formulas that sum up the cells above them are not cases, and were left out: ${listed(dropped)}.`);
}

function gridOf({ rows }: Sheet): Grid {
  const grid = new Grid();
  for (const [number, row] of rows) grid.add(row, number);
  return grid;
}

function chooseSheet(book: Workbook, file: string, reading: Reading): Sheet | undefined {
  const { sheet } = reading.options;
  const names = book.sheets.map(({ name }) => name);
  if (names.length === 0)
    throw new UsageError(`${file} is a zip file, but not an xlsx workbook. Unpack it, or save it as xlsx or CSV.`);
  if (sheet !== undefined) {
    const numbered = /^\d+$/.test(sheet) && !names.includes(sheet) ? book.sheets[Number(sheet) - 1] : undefined;
    return readSheet(book, (numbered ?? book.sheets[findName(names, sheet, "sheet")]).path);
  }
  const used = book.sheets
    .filter(({ hidden }) => !hidden)
    .map(({ name, path }) => {
      const read = readSheet(book, path);
      return { name, read, filled: [...read.rows.values()].filter((row) => row.some((cell) => cell !== "")) };
    })
    .filter(({ filled }) => filled.length > 0);
  // A sheet with no number near its top is a cover or a page of notes.
  const numeric = used.filter(({ filled }) => filled.slice(0, 100).some((row) => row.some(isValue)));
  if (used.length > 1 && numeric.length === 1) {
    reading.note(`The data are from the sheet "${numeric[0].name}", the only one with numbers; --sheet picks another.`);
    return numeric[0].read;
  }
  if (used.length > 1)
    throw new UsageError(
      `${file} has data in the sheets ${quoted(used.map(({ name }) => name))}. Choose one with --sheet.`,
    );
  return used.at(0)?.read;
}

export function workbookGrid(bytes: Uint8Array, file: string, reading: Reading): Grid {
  const sheet = chooseSheet(readWorkbook(bytes), file, reading);
  if (!sheet) return new Grid();
  dropSummaries(sheet, reading);
  return gridOf(sheet);
}
