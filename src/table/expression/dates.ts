/** Dates, written as 2024-03-01, as numbers of days. */
import type { Column } from "../dataset";

export const DATE = /^\d{4}-\d\d-\d\d/;
const DAY = 86_400_000;

/** A time with no zone is taken as it stands, so that no clock change shortens a day. NaN if there is no such date. */
export function dayOf(text: string): number {
  const day = text.slice(0, 10);
  const midnight = Date.parse(day);
  // JavaScript takes 30 February for a day in March.
  if (Number.isNaN(midnight) || !new Date(midnight).toISOString().startsWith(day)) return NaN;
  const time = text.slice(11);
  return (time === "" ? midnight : Date.parse(`${day}T${time}${/Z$|[+-]\d\d:?\d\d$/.test(time) ? "" : "Z"}`)) / DAY;
}

export function dateOf(day: number): string | undefined {
  const moment = new Date(Math.round(day * DAY));
  return Number.isNaN(moment.getTime()) ? undefined : moment.toISOString().replace(/(?:(?:T00:00:00)?\.000)?Z$/, "");
}

/** Whether most of its labels are dates. */
export function holdsDates(column: Column): boolean {
  const levels = column.kind === "labels" ? column.labels().levels.slice(0, 100) : [];
  return 2 * levels.filter((level) => DATE.test(level)).length > levels.length;
}

export function daysIn(column: Column, fail: (cause: string) => never): Float64Array {
  const { codes, levels } = column.labels();
  const days = levels.map(dayOf);
  const bad = days.findIndex(Number.isNaN);
  if (bad >= 0)
    fail(
      `"${levels[bad]}" (${column.place(codes.indexOf(bad))}, in "${column.name}") is no date. Write it as 2024-03-01, or as NA`,
    );
  return new Float64Array(codes.length).map((_, row) => days[codes[row]] ?? NaN);
}
