/** Numbers that are written with something after them: "5 mg", "7 / 20", "30 (60%)". */
import type { Guess } from "../../guess/guess";
import { unitOf } from "../../guess/vocabulary";
import { type Cells, cite } from "./cells";
import { isMissingNumber, isNumber, type RawValue } from "./numbers";

const NUMBER = String.raw`([-−+]?\d[\d.,]*)`;

/** In each pattern the number comes first. What follows it must be the same in every cell. */
const FORMS = [
  { is: "a count with its percentage", pattern: new RegExp(String.raw`^(\d[\d,]*) ?[([]<?[\d.,]+ ?(%)[)\]]$`) },
  // Without the spaces it may be a fraction or a date.
  { is: "a score out of the same total", pattern: new RegExp(String.raw`^${NUMBER} (/ [\d.,]+)$`) },
  { is: "a number with the same unit", pattern: new RegExp(String.raw`^${NUMBER} ?([\p{L}°][\p{L}°/²³]{0,14})$`, "u") },
];

export function quantityIn(cell: RawValue): { number: string; rest: string; is: string } | undefined {
  for (const { is, pattern } of typeof cell === "string" && cell.length < 60 ? FORMS : []) {
    const [, number, rest] = pattern.exec(String(cell)) ?? [];
    // Letters that touch the number, as in 3a or 2nd, must be a unit that is known.
    if (number && isNumber(number) && (/[ )\]]/.test(String(cell)) || unitOf(rest)))
      return { number, rest: rest.replace(/(?<=\p{L}{3})s$/u, ""), is };
  }
  return undefined;
}

/** The cells with only their numbers, if all are of one form. */
export function guessQuantities(cells: Cells): Guess<Cells & { unit: string }> | undefined {
  let first: { row: number; rest: string; is: string } | undefined;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells.at(row);
    if (isMissingNumber(cell) || cell === "0" || cell === 0) continue;
    const quantity = quantityIn(cell);
    first ??= quantity && { ...quantity, row };
    if (!quantity || quantity.rest !== first?.rest) return undefined;
  }
  if (!first) return undefined;
  const at = (row: number): RawValue => quantityIn(cells.at(row))?.number ?? cells.at(row);
  return {
    topic: "units",
    sureness: "sure",
    choice: { ...cells, at, unit: first.rest },
    finding: `${cite(cells, first.row)} was read as ${at(first.row)}, and the others likewise`,
    evidence: `each is ${first.is}`,
  };
}
