/** What one cell says: nothing, a word, or a number that may depend on the decimal mark. */
import { says } from "../../guess/vocabulary";

/** Text is trimmed. A number came from a source that knows it is one. */
export type RawValue = string | number;

const MISSING_LABELS = new Set(["", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "null", "NULL"]);
/** These could be real labels, so they are missing only among numbers. */
const MISSING_NUMBERS = new Set([
  "na",
  "n/a",
  "n.a.",
  "#n/a",
  "<na>",
  "nan",
  "np.nan",
  "null",
  "none",
  "undefined",
  "missing",
  ".",
  "-",
  "--",
  "–",
  "—",
  "?",
]);

/** What a spreadsheet shows for a formula that fails, in any language: #DIV/0!, #NAME?, #WERT!. */
const SHEET_ERROR = /^#(?:[¡¿]?\p{Lu}[\p{Lu}/0_]{1,14}[!?]|NV|N\/[AD]|GETTING_DATA)$/u;
/** Stata's and SAS's kinds of missing value. */
const DOT_LETTER = /^\.[a-z]$/i;

export function isMissingLabel(cell: RawValue): boolean {
  if (typeof cell === "number") return Number.isNaN(cell);
  return MISSING_LABELS.has(cell) || (cell[0] === "#" && SHEET_ERROR.test(cell));
}

export function isMissingNumber(cell: RawValue): boolean {
  if (isMissingLabel(cell)) return true;
  return (
    typeof cell === "string" && cell.length < 10 && (MISSING_NUMBERS.has(cell.toLowerCase()) || DOT_LETTER.test(cell))
  );
}

/** The value under each decimal mark, NaN where the cell is no number under it, and any currency or percent sign. */
export interface Readings {
  point: number;
  comma: number;
  unit: string;
}

const LONGEST = 400;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const DRESSED = /^([+-]?)((?:US|R|A|C)?\p{Sc})? ?([+-]?)([\d.,](?:[\d.,' _]*[\d.,])?(?:[eE][+-]?\d+)?) ?(\p{Sc}|%)?$/u;
/** Thousands in threes, or the Indian way. */
const GROUPED = /^[1-9]\d{0,2}(?:([,' _])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?:\.\d*)?$/;

function withPoint(digits: string): number {
  return PLAIN.test(digits) ? Number(digits) : GROUPED.test(digits) ? Number(digits.replace(/[,' _]/g, "")) : NaN;
}

function readDressed(text: string): Readings | undefined {
  // Only full-width forms are folded: NFKC on everything would turn 10² into 102.
  const folded = text
    .replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–‒‐‑]/g, "-")
    .replace(/\s/g, " ")
    .replace(/’/g, "'");
  const owed = /^\(.*\)$/.test(folded);
  const [, first = "", before, second = "", digits, after] = DRESSED.exec(owed ? folded.slice(1, -1) : folded) ?? [];
  if (digits === undefined || (before && after) || `${first}${second}${owed ? "-" : ""}`.length > 1) return undefined;
  const sign = owed || first === "-" || second === "-" ? -1 : 1;
  const point = sign * withPoint(digits);
  const comma = sign * withPoint(digits.replace(/[.,]/g, (mark) => (mark === "." ? "," : ".")));
  return Number.isNaN(point) && Number.isNaN(comma) ? undefined : { point, comma, unit: before ?? after ?? "" };
}

/** Undefined for a word. */
export function readNumber(cell: RawValue): Readings | undefined {
  if (typeof cell === "number") return { point: cell, comma: cell, unit: "" };
  if (cell.length > LONGEST) return undefined;
  if (PLAIN.test(cell)) {
    const point = Number(cell);
    const mark = cell.indexOf(".");
    if (mark < 0 || cell.length - mark !== 4) return { point, comma: mark < 0 ? point : NaN, unit: "" };
  }
  return /[\d\uFF10-\uFF19]/.test(cell) && !/^[a-z](?!S?\p{Sc})/iu.test(cell) ? readDressed(cell) : undefined;
}

export function isNumber(cell: RawValue): boolean {
  return !isMissingNumber(cell) && readNumber(cell) !== undefined;
}

export function isWord(cell: RawValue): boolean {
  return !isMissingNumber(cell) && readNumber(cell) === undefined;
}

/** Whether there are numbers among these cells, and no fewer than there are words. */
export function holdsNumbers(cells: readonly RawValue[]): boolean {
  return cells.some(isNumber) && cells.filter(isNumber).length >= cells.filter(isWord).length;
}

/** Whether a word stands for a value that was too small or too large to measure. */
export function isBeyondLimit(word: string): boolean {
  return (
    /^(?:[<>≤≥]|(?:less|more|greater) than|under |over |[-+−]?(?:inf|infinity|∞)$)/i.test(word) ||
    says(word, "beyondLimit")
  );
}
