/** A column read as counts. */
import { UsageError } from "../../common/errors";
import { mentions } from "../../guess/vocabulary";
import type { Column } from "../../table/dataset";

/** NaN stays, since a blank may turn out to be in the corner of the totals. */
export function countsIn(column: Column): number[] {
  // Under "n (%)" stand counts, and "5% salt" is a group.
  const isNamedShare = mentions(column.name, "percentage") && !/\d ?%|\bn\b/i.test(column.name) && !column.unit?.();
  if (column.inPercent?.() || isNamedShare) {
    throw new UsageError(
      `The values from ${column.place(0)} on are percentages, which do not say how many cases there were. Give the counts themselves.`,
    );
  }
  const counts = Array.from(column.numbers());
  const bad = counts.findIndex((count) => !Number.isNaN(count) && !(Number.isInteger(count) && count >= 0));
  if (bad >= 0)
    throw new UsageError(
      `${counts[bad]} (${column.place(bad)}) is not a count. Give whole numbers of 0 or more, not shares or percentages.`,
    );
  return counts;
}

/** As `countsIn`, for a column in which every row needs one. */
export function weightsIn(column: Column): number[] {
  const counts = countsIn(column);
  const gap = counts.findIndex(Number.isNaN);
  if (gap >= 0)
    throw new UsageError(`The count at ${column.place(gap)} is missing. Fill it in, with 0 if there were none.`);
  return counts;
}
