/** Finds the formulas of a sheet that sum up the cells above them, which would pass for cases. */
import { listed } from "../../../common/format";
import { settle } from "../../../guess/guess";
import { isNumber, type RawValue } from "../../cells/numbers";
import { isTime } from "../../cells/times";
import { Reading } from "../../reading";
import { SheetCells } from "./sheet-cells";

/** The row, from 1, and the column, from 0, of a reference such as C7. */
export function position(reference: string): [line: number, column: number] {
  const [, letters = "", digits = ""] = /^\$?([A-Z]{1,3})\$?(\d+)$/.exec(reference.toUpperCase()) ?? [];
  return [Number(digits), [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0) - 1];
}

export const isValue = (cell: RawValue): boolean => isNumber(cell) || isTime(cell);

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

export interface CellFormula {
  /** As Excel writes it. One that was filled across may be written only in the first cell of its `group`, with its `range`. */
  text: string;
  group?: string;
  range?: string;
}

export class SummaryFormulas {
  /** Their references. */
  private readonly summaries = new Set<string>();
  private readonly drawing = new Set<string>();
  private readonly groups = new Map<string | undefined, boolean>();

  /** Formulas must be added in reading order. */
  add({ text, group, range }: CellFormula, reference: string): void {
    const above = runsOn(text, reference, this.drawing);
    const draws = sumsUp(text, reference, this.summaries);
    const lines = new Set((range ?? reference).split(":").map((corner) => position(corner)[0]));
    if (draws) this.drawing.add(reference);
    if (above) this.summaries.delete(above);
    // One that was filled down belongs to the cases.
    if (text !== "") this.groups.set(group, draws && !above && lines.size === 1);
    if (this.groups.get(group)) this.summaries.add(reference);
  }

  /** Takes out those that have a row to themselves or end a column. One amid the cases may stand in for a value. */
  dropFrom(cells: SheetCells, reading: Reading): void {
    if (this.summaries.size === 0) return;
    const places = new Set(Array.from(this.summaries, (reference) => position(reference).join()));
    const lastValue = new Map<number, number>();
    const cases = new Set<number>();
    cells.forEach((cell, line, column) => {
      if (!isValue(cell) || places.has(`${line},${column}`)) return;
      lastValue.set(column, line);
      cases.add(line);
    });
    const dropped = [...this.summaries].filter((reference) => {
      const [line, column] = position(reference);
      if (!cases.has(line)) cells.dropRow(line);
      else if (line > (lastValue.get(column) ?? Infinity)) cells.put(line, column, "");
      else return false;
      return true;
    });
    if (dropped.length > 0)
      settle(reading, {
        topic: "totals",
        sureness: "sure",
        finding: `These cells are not cases, and were left out: ${listed(dropped)}`,
        evidence: "their formulas sum up the cells above them",
      });
  }
}
