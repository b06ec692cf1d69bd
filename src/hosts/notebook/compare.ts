/** Finds where a fresh run's outputs differ from the stored ones in a way that a reader would care about. */
import { stripVTControlCharacters } from "node:util";
import { counted, listed } from "../../common/format";
import { PNG_MIME, RESULT_MIME, VEGA_LITE_MIME } from "../../report/mime";
import { type Bundle, describeCell, isObject, type Notebook, type Output, settled } from "./notebook";

/** Platforms differ in the last bits of exp, log and the like, and long sums carry that a few digits further. */
const RELATIVE_TOLERANCE = 1e-12;
/** A number printed to fewer digits than this was rounded for a reader, who would see any change in it. */
const UNROUNDED = /(\d\.?){12}/;
const NUMBER = /(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)/i;
const VERSION = /(resample-kernel) v?\d+\.\d+\.\d+(-[\w.]*\w)?/g;

const NAMES: Record<string, string> = { [RESULT_MIME]: "result", [VEGA_LITE_MIME]: "chart" };

export interface CellDifference {
  cell: string;
  differences: string[];
}

function isClose(a: number, b: number): boolean {
  // Whole numbers are counts, and one more or less is a real difference however large they are.
  if (Number.isSafeInteger(a) && Number.isSafeInteger(b)) return a === b;
  return Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
}

function isSameLine(a: string, b: string): boolean {
  const [was, now] = [a, b].map((line) => line.replace(VERSION, "$1").split(NUMBER));
  const isSamePart = (part: string, i: number): boolean =>
    part === now[i] || (i % 2 === 1 && UNROUNDED.test(`${part} ${now[i]}`) && isClose(Number(part), Number(now[i])));
  return was.length === now.length && was.every(isSamePart);
}

function change(place: string, was: unknown, now: unknown): string {
  const [a, b] = [was, now].map((value) => JSON.stringify(value) ?? "absent");
  let same = 0;
  while (same < a.length && a[same] === b[same]) same += 1;
  const from = same > 50 ? same - 30 : 0;
  const cut = (text: string): string => `${from ? "…" : ""}${text.slice(from, from + 70)}${text[from + 70] ? "…" : ""}`;
  return `${place} was ${cut(a)}, is now ${cut(b)}`;
}

function compareValues(was: unknown, now: unknown, place: string): string[] {
  if (was === now) return [];
  if (typeof was === "number" && typeof now === "number" && isClose(was, now)) return [];
  if (typeof was === "string" && typeof now === "string") {
    const a = was.split(/\r?\n/);
    const b = now.split(/\r?\n/);
    const at = (a.length > b.length ? a : b).findIndex((_, i) => !(i in a && i in b && isSameLine(a[i], b[i])));
    return at < 0 ? [] : [change(a.length + b.length > 2 ? `${place}, line ${at + 1},` : place, a[at], b[at])];
  }
  if (Array.isArray(was) && Array.isArray(now)) {
    if (was.length !== now.length) return [`${place} had ${counted(was.length, "item")}, now has ${now.length}`];
    return was.flatMap((item, i) => compareValues(item, now[i], `${place}[${i}]`));
  }
  if (isObject(was) && isObject(now)) {
    return Object.keys({ ...now, ...was }).flatMap((key) => compareValues(was[key], now[key], `${place}.${key}`));
  }
  return [change(place, was, now)];
}

function comparable(bundle: Bundle, type: string): unknown {
  const form = bundle[type];
  // The rows come first, as the part that a reader has seen.
  if (type === RESULT_MIME && isObject(form)) return { rows: form.rows, ...form, version: undefined };
  // A chart's pixels vary with the platform. Its data are compared in the Vega-Lite beside them.
  return type === PNG_MIME && form !== undefined ? "an image" : form;
}

function compareOutputs(was: Output, now: Output): string[] {
  if ("data" in was && "data" in now) {
    const types = Object.keys({ ...was.data, ...now.data });
    const differences = (type: string): string[] =>
      compareValues(comparable(was.data, type), comparable(now.data, type), NAMES[type] ?? type);
    // The tables are drawn from the result, so they would only repeat its differences.
    const inResult = differences(RESULT_MIME);
    return inResult.length > 0 ? inResult : types.flatMap(differences);
  }
  return compareValues(wordsOf(was), wordsOf(now), kindOf(now));
}

/** What a stream or an error says. A traceback is left out because it holds the machine's paths. */
function wordsOf(output: Output): string {
  if ("data" in output) return "";
  return stripVTControlCharacters("text" in output ? output.text : `${output.ename}: ${output.evalue}`);
}

function kindOf(output: Output): string {
  return output.output_type === "stream" ? output.name : output.output_type === "error" ? "error" : "display";
}

function summarise(outputs: Output[]): string {
  const names = outputs.map((output) => ("evalue" in output ? `error (${wordsOf(output)})` : kindOf(output)));
  return listed(names) || "nothing";
}

/** `fresh` is `stored` executed again, so their cells correspond. */
export function compareNotebooks(stored: Notebook, fresh: Notebook): CellDifference[] {
  return stored.cells.flatMap((cell, index) => {
    const other = fresh.cells[index];
    if (cell.cell_type !== "code" || other.cell_type !== "code") return [];
    const [was, now] = [cell, other].map(({ outputs }) => settled(outputs));
    const differences =
      was.map(kindOf).join() === now.map(kindOf).join()
        ? was.flatMap((output, i) => compareOutputs(output, now[i]))
        : [`it showed ${summarise(was)}, and now shows ${summarise(now)}`];
    return differences.length > 0 ? [{ cell: describeCell(cell, index), differences }] : [];
  });
}
