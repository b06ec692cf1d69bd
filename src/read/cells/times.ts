/** Times of day and durations, as seconds. */
import type { RawValue } from "./numbers";

export interface Time {
  seconds: number;
  /** "open" is 1:30, which may be hours or minutes. Its seconds are those of the minutes. */
  form: "hours" | "minutes" | "open";
}

const TIME = /^(-?)(\d{1,6}):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d{1,9}))?(?:\s?([ap])\.?m\.?)?$/i;

export function readTime(cell: RawValue): Time | undefined {
  const found = typeof cell === "string" ? TIME.exec(cell) : null;
  if (!found) return undefined;
  const [, sign, first, second, third, fraction, half] = found as (string | undefined)[];
  const lead = half ? (Number(first) % 12) + (/p/i.test(half) ? 12 : 0) : Number(first);
  const form = third || half ? "hours" : fraction ? "minutes" : "open";
  const sixties = 60 * lead + Number(second);
  const whole = form === "hours" ? 60 * sixties + Number(third ?? 0) : sixties;
  return { seconds: Number(`${sign}${whole}.${fraction ?? 0}`), form };
}

export function isTime(cell: RawValue): boolean {
  return readTime(cell) !== undefined;
}

/** As hh:mm:ss, with hours that may pass 24 and any thousandths. */
export function writeTime(milliseconds: number): string {
  const size = Math.abs(milliseconds);
  const hours = String(Math.floor(size / 3_600_000)).padStart(2, "0");
  const rest = new Date(size % 3_600_000).toISOString().slice(13, 23);
  return `${milliseconds < 0 ? "-" : ""}${hours}${rest.replace(/\.000$|0{1,2}$/, "")}`;
}

/** As ISO text, without a time of midnight or thousandths of zero. Undefined if there is no such date. */
export function writeDate(milliseconds: number): string | undefined {
  const moment = new Date(milliseconds);
  return Number.isNaN(moment.getTime()) ? undefined : moment.toISOString().replace(/(?:(?:T00:00:00)?\.000)?Z$/, "");
}
