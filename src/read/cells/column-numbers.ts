/** A column's cells as numbers: its decimal mark, its units, and its faults. */
import { UsageError } from "../../common/errors";
import { type Guess, settle } from "../../guess/guess";
import type { Decimal } from "../read-options";
import { Reading } from "../reading";
import { type Cells, cite } from "./cells";
import { isBeyondLimit, isMissingNumber, readNumber } from "./numbers";
import { quantityIn } from "./quantities";

/** One pass over a column. Each of `first` is the first row that is so, or -1. */
export interface Survey {
  point: Float64Array;
  /** Made only once some cell reads differently with a decimal comma. */
  comma?: Float64Array;
  numbers: number;
  words: number;
  first: { word: number; pointOnly: number; commaOnly: number; either: number; bracketed: number };
  /** The first row with each currency or percent sign, and with none. */
  units: Map<string, number>;
  hasHundreds: boolean;
}

export function survey({ length, at }: Cells): Survey {
  const found: Survey = {
    point: new Float64Array(length),
    numbers: 0,
    words: 0,
    first: { word: -1, pointOnly: -1, commaOnly: -1, either: -1, bracketed: -1 },
    units: new Map(),
    hasHundreds: false,
  };
  const { first } = found;
  for (let row = 0, lastUnit: string | undefined; row < length; row++) {
    const cell = at(row);
    const read = readNumber(cell);
    if (!read || Number.isNaN(cell)) {
      found.point[row] = NaN;
      if (found.comma) found.comma[row] = NaN;
      if (!isMissingNumber(cell) && found.words++ === 0) first.word = row;
      continue;
    }
    found.numbers++;
    found.point[row] = read.point;
    if (first.bracketed < 0 && typeof cell === "string" && cell.startsWith("(")) first.bracketed = row;
    if (read.point === read.comma)
      found.hasHundreds ||= typeof cell === "string" && Math.abs(read.point) >= 100 && Math.abs(read.point) < 1000;
    else {
      const kind = Number.isNaN(read.comma) ? "pointOnly" : Number.isNaN(read.point) ? "commaOnly" : "either";
      if (first[kind] < 0) first[kind] = row;
      if (kind !== "pointOnly") found.comma ??= found.point.slice();
    }
    if (found.comma) found.comma[row] = read.comma;
    if (read.unit !== lastUnit && read.point !== 0 && !found.units.has((lastUnit = read.unit)))
      found.units.set(read.unit, row);
  }
  return found;
}

export function markShown({ first }: Survey): Decimal | undefined {
  return first.pointOnly >= 0 ? "." : first.commaOnly >= 0 ? "," : undefined;
}

/** What the other columns and the delimiter say of the decimal mark. */
export interface Neighbours {
  others: () => Decimal | undefined;
  semicolons: boolean;
}

function guessDecimal(cells: Cells, found: Survey, { others, semicolons }: Neighbours): Guess<Decimal> | undefined {
  const { either, pointOnly, commaOnly } = found.first;
  const taken = (choice: Decimal, evidence: string): Guess<Decimal> => ({
    topic: "commas",
    choice,
    evidence,
    ...(choice === ","
      ? { sureness: "sure", finding: "Commas in numbers were read as decimal marks" }
      : {
          sureness: "plain",
          finding: "Points in numbers were read as decimal marks",
          override: "--decimal comma takes them as marks of thousands.",
        }),
  });
  if (pointOnly >= 0) return taken(".", "some can be nothing else");
  if (commaOnly >= 0) return taken(",", "some can be nothing else");
  if (either < 0) return undefined;
  const shared = others();
  if (shared) return taken(shared, "other columns have them so");
  // 1.234 is taken at its word unless semicolons, or whole hundreds beside it, suggest that it is a thousand or so.
  const isPlain = String(cells.at(either)).includes(".") && !semicolons && !found.hasHundreds;
  if (isPlain || found.units.has("$") || found.units.has("£")) return taken(".", "nothing suggests otherwise");
  return {
    topic: "commas",
    sureness: "open",
    choice: ".",
    finding: `${cite(cells, either)} could be ${found.point[either]} or ${found.comma?.[either]}`,
    evidence: "no other number shows the decimal mark",
    override: "Say which with --decimal point or --decimal comma.",
  };
}

/** To leave out a value that was too small or too large to measure would drop the extremes, and bias the answer. */
const KEEP_EXTREMES =
  "It is an extreme value and not a missing one, so leaving it out would bias the answer. Put the limit in its place, and compare medians or ranks, which hardly depend on that number.";

function faultOf(cells: Cells, row: number): UsageError {
  const word = String(cells.at(row));
  if (/^\d[\d.,]* ?\+$/.test(word))
    return new UsageError(
      `${cite(cells, row)} is not a number, but a lower limit. If it is a censored time, it can only be the response of survival. Otherwise put a number in its place.`,
    );
  if (isBeyondLimit(word))
    return new UsageError(
      `${cite(cells, row)} is not a number, but lies beyond a limit of detection or range. ${KEEP_EXTREMES}`,
    );
  if (/^\d{1,4}([/.-])\w{1,3}\1\d{2,4}$/.test(word))
    return new UsageError(
      `${cite(cells, row)} is not a number. If it is a date to reckon with, write it as 2024-03-01.`,
    );
  const isDressed = /^[-−]?[\d.,]+ ?[^\d\s.,]/.test(word) && quantityIn(word) !== undefined;
  return new UsageError(
    `${cite(cells, row)} is not a number. ${isDressed ? "Write all the values in one unit, or with none." : "Correct it, or write NA if the value is missing."}`,
  );
}

export function numbersOf(cells: Cells, found: Survey, neighbours: Neighbours, reading: Reading): Float64Array {
  const shown = (row: number): string => cite(cells, row);
  const { first, units } = found;
  if (first.word >= 0) throw faultOf(cells, first.word);
  const signs = [...units].filter(([unit]) => unit !== "" || units.has("%"));
  if (signs.length > 1)
    throw new UsageError(
      `${shown(signs[0][1])} and ${shown(signs[1][1])} are in different units. Write them all alike.`,
    );
  if (first.bracketed >= 0)
    settle(reading, {
      topic: "brackets",
      sureness: "doubtful",
      finding: `Numbers in brackets, such as ${shown(first.bracketed)}, were read as negative`,
      evidence: "accounts write them so",
      override: "If they are something else, take them out.",
    });
  if (units.has("%")) reading.note("Percent signs were dropped: as a measurement, 45% is 45.");

  const mark = reading.options.decimal ?? settle(reading, guessDecimal(cells, found, neighbours));
  const against = mark === "," ? first.pointOnly : first.commaOnly;
  if (against >= 0) {
    const other = reading.options.decimal ? `--decimal ${mark === "," ? "comma" : "point"}` : shown(first.pointOnly);
    throw new UsageError(
      `${shown(against)} does not have the same decimal mark as ${other}. Write all the numbers alike.`,
    );
  }

  const values = (mark === "," ? found.comma : undefined) ?? found.point;
  const infinite = Math.max(values.indexOf(Infinity), values.indexOf(-Infinity));
  if (infinite >= 0) throw new UsageError(`${shown(infinite)} is infinite, past any limit. ${KEEP_EXTREMES}`);
  return values;
}
