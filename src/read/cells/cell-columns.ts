/** Cells to columns. A column finds fault with its cells only when asked for numbers, so an unused one does no harm. */
import { UsageError } from "../../common/errors";
import { once } from "../../common/records";
import { labelled } from "../../table/columns";
import type { Column, Labels } from "../../table/dataset";
import type { Decimal } from "../read-options";
import { excerpt, type Reading } from "../reading";
import { isMissingLabel, isMissingNumber, type RawValue, readNumber } from "./numbers";
import { isTime, readTime } from "./times";

export interface Cells {
  name: string;
  length: number;
  at: (row: number) => RawValue;
  place: (row: number) => string;
  isIndex?: boolean;
  /** Set where the source says that these are labels, whatever they look like. */
  isFactor?: boolean;
}

/** These rows of a column. */
export function rowsOf(cells: Cells, rows: readonly number[]): Cells {
  return { ...cells, length: rows.length, at: (row) => cells.at(rows[row]), place: (row) => cells.place(rows[row]) };
}

/** The cells of a column, or the first `most` of them. */
export function cellsIn({ length, at }: Pick<Cells, "length" | "at">, most = length): RawValue[] {
  const cells: RawValue[] = [];
  for (let row = 0; row < Math.min(length, most); row++) cells.push(at(row));
  return cells;
}

function cite({ name, at, place }: Cells, row: number): string {
  return `${excerpt(String(at(row)))} (${place(row)}${name && `, in "${name}"`})`;
}

/** One pass over a column. Each of `first` is the first row that is so, or -1. */
interface Survey {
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

function survey({ length, at }: Cells): Survey {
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

function markShown({ first }: Survey): Decimal | undefined {
  return first.pointOnly >= 0 ? "." : first.commaOnly >= 0 ? "," : undefined;
}

function labelsOf({ length, at }: Cells): Labels {
  return labelled(length, (row) => {
    const cell = at(row);
    return isMissingLabel(cell) ? undefined : String(cell);
  });
}

/** What the other columns and the delimiter say of the decimal mark. */
interface Setting {
  reading: Reading;
  others: () => Decimal | undefined;
  semicolons: boolean;
}

function decimalMark(cells: Cells, found: Survey, { reading, others, semicolons }: Setting): "." | "," | undefined {
  const shown = reading.options.decimal ?? markShown(found);
  const row = found.first.either;
  if (shown !== undefined || row < 0) return shown;
  // 1.234 is taken at its word unless semicolons, or whole hundreds beside it, suggest that it is a thousand or so.
  const isPlain = String(cells.at(row)).includes(".") && !semicolons && !found.hasHundreds;
  const mark = others() ?? (isPlain || found.units.has("$") || found.units.has("£") ? "." : undefined);
  if (mark !== undefined) return mark;
  throw new UsageError(
    `${cite(cells, row)} could be ${found.point[row]} or ${found.comma?.[row]}. Say which with --decimal point or --decimal comma.`,
  );
}

function numbersOf(cells: Cells, found: Survey, setting: Setting): Float64Array {
  const { reading } = setting;
  const shown = (row: number): string => cite(cells, row);
  const { first, units } = found;
  if (first.word >= 0)
    throw new UsageError(`${shown(first.word)} is not a number. Correct it, or write NA if the value is missing.`);
  const signs = [...units].filter(([unit]) => unit !== "" || units.has("%"));
  if (signs.length > 1)
    throw new UsageError(
      `${shown(signs[0][1])} and ${shown(signs[1][1])} are in different units. Write them all alike.`,
    );
  if (first.bracketed >= 0) {
    reading.warn(
      "brackets",
      `Numbers in brackets, such as ${shown(first.bracketed)}, were read as negative, as in accounts. If they are something else, take them out.`,
    );
  }
  if (units.has("%")) reading.note("Percent signs were dropped: as a measurement, 45% is 45.");

  const mark = decimalMark(cells, found, setting);
  const against = mark === "," ? first.pointOnly : first.commaOnly;
  if (against >= 0) {
    const other = reading.options.decimal ? `--decimal ${mark === "," ? "comma" : "point"}` : shown(first.pointOnly);
    throw new UsageError(
      `${shown(against)} does not have the same decimal mark as ${other}. Write all the numbers alike.`,
    );
  }
  if (mark === "," && found.comma && !reading.options.decimal)
    reading.note("Commas in numbers were read as decimal marks.");
  const values = (mark === "," ? found.comma : undefined) ?? found.point;
  const infinite = Math.max(values.indexOf(Infinity), values.indexOf(-Infinity));
  if (infinite >= 0) throw new UsageError(`${shown(infinite)} is infinite. Correct it, or write NA to leave it out.`);
  return values;
}

/** A column whose first word is a time. In 59.8 beside 1:02.3, the plain number is seconds too. */
function secondsOf(cells: Cells, found: Survey, reading: Reading): Float64Array {
  const times = cellsIn(cells).map(readTime);
  const inMinutes = times.some((time) => time?.form === "minutes");
  const values = Float64Array.from(times, (time, row) => {
    const cell = cells.at(row);
    if (time?.form === "open" && !inMinutes)
      throw new UsageError(
        `${cite(cells, row)} could be hours and minutes, or minutes and seconds. Write the times in full: ${cell}:00 for hours, or ${cell}.0 for minutes.`,
      );
    if (time || isMissingNumber(cell)) return time?.seconds ?? NaN;
    const plain = Number.isNaN(found.point[row]) ? found.comma?.[row] : found.point[row];
    if (inMinutes && plain !== undefined && plain < 100) return plain;
    throw new UsageError(
      `${cite(cells, row)} is not a time, as ${cite(cells, found.first.word)} is. Write them all alike, or NA if the value is missing.`,
    );
  });
  const { word } = found.first;
  reading.note(
    `Times${cells.name && ` in "${cells.name}"`} were read as seconds: ${cells.at(word)} is ${values[word]}.`,
  );
  return values;
}

/** Times that recur name groups, and those that only rise name the rows of a log. Others were measured. */
function areMeasured(cells: Cells, alone: boolean): boolean {
  const times = cellsIn(cells, 1000).flatMap((cell) => readTime(cell) ?? []);
  if (times.some(({ form }) => form === "minutes")) return true;
  const rising = times.every(({ seconds }, k) => k === 0 || seconds >= times[k - 1].seconds);
  const varied = 2 * new Set(times.map(({ seconds }) => seconds)).size > times.length;
  return varied && (alone || !rising) && times.every(({ form }) => form === "hours");
}

/** Columns that were read together, and so share a decimal mark where one of them leaves it open. */
export function toColumns(all: readonly Cells[], reading: Reading, semicolons = false): Column[] {
  const surveys = all.map((cells) => once(() => survey(cells)));
  const others = once(() => {
    const marks = new Set(
      surveys.map((get) => get()).flatMap((found) => (found.words === 0 && markShown(found)) || []),
    );
    return marks.size === 1 ? [...marks][0] : undefined;
  });
  return all.map((cells, k): Column => {
    const { name, length, place, isIndex, at } = cells;
    let filled = length;
    while (filled > 0 && at(filled - 1) === "") filled--;
    const inSeconds = once(() => surveys[k]().words > 0 && isTime(at(surveys[k]().first.word)));
    const isNumeric = once(
      () => surveys[k]().numbers >= surveys[k]().words || (inSeconds() && areMeasured(cells, all.length === 1)),
    );
    return {
      name,
      length,
      filled,
      isIndex,
      place,
      get kind() {
        return !cells.isFactor && isNumeric() ? "numbers" : "labels";
      },
      numbers: once(() =>
        inSeconds()
          ? secondsOf(cells, surveys[k](), reading)
          : numbersOf(cells, surveys[k](), { reading, others, semicolons }),
      ),
      inSeconds,
      reread: ({ codes, levels }, where) =>
        toColumns(
          [
            {
              name,
              isIndex,
              isFactor: cells.isFactor,
              place: where,
              length: codes.length,
              at: (row) => levels[codes[row]] ?? "NA",
            },
          ],
          reading,
          semicolons,
        )[0],
      labels: once(() => labelsOf(cells)),
      inPercent: () => surveys[k]().units.has("%"),
    };
  });
}
