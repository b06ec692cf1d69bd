/** A column's cells as times. */
import { UsageError } from "../../common/errors";
import { Reading } from "../reading";
import { type Cells, cellsIn, cite } from "./cells";
import type { Survey } from "./column-numbers";
import { isMissingNumber } from "./numbers";
import { readTime } from "./times";

/** A column whose first word is a time. In 59.8 beside 1:02.3, the plain number is seconds too. */
export function secondsOf(cells: Cells, found: Survey, reading: Reading): Float64Array {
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
export function areMeasured(cells: Cells, alone: boolean): boolean {
  const times = cellsIn(cells, 1000).flatMap((cell) => readTime(cell) ?? []);
  if (times.some(({ form }) => form === "minutes")) return true;
  const rising = times.every(({ seconds }, k) => k === 0 || seconds >= times[k - 1].seconds);
  const varied = 2 * new Set(times.map(({ seconds }) => seconds)).size > times.length;
  return varied && (alone || !rising) && times.every(({ form }) => form === "hours");
}
