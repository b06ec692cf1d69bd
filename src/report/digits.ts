/** How many digits a number deserves. */
import { formatNumber, inFull } from "../common/format";
import type { QuotedP } from "../inference/p-values";

const MOST_DIGITS = 16;

function magnitude(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)));
}

/** As `formatNumber`, but in decimals down to a millionth, which more readers know than 1e-5. */
function small(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 1e-6 ? String(rounded) : formatNumber(value, digits);
}

/** `value` with enough digits to show a hundredth of `width`, and no fewer than four. Zeros are not padded. */
export function resolved(value: number, width = 0): string {
  if (!(width > 0 && width < Infinity) || value === 0 || !Number.isFinite(value)) return formatNumber(value);
  // What is left of a difference that should be zero.
  if (Math.abs(value) < width * 1e-10) return "0";
  return formatNumber(value, Math.min(MOST_DIGITS, Math.max(4, magnitude(value) - magnitude(width) + 3)));
}

/** A way to write an estimate and the ends of its intervals, all to the same decimal place where that hides none. */
export function digitsFor(low = NaN, high = NaN): (value: number) => string {
  const width = high - low;
  // An interval of no width comes from constant data, whose own digits are shown.
  if (width === 0 && Math.abs(low) >= 1000) return (value) => resolved(value, 1);
  if (!(width > 0 && width < Infinity)) return (value) => formatNumber(value);
  const largest = Math.max(Math.abs(low), Math.abs(high));
  // Two digits of the margin of error, and a third if that makes no more than four in all.
  const margin = magnitude(width / 2);
  const wanted = magnitude(largest) - margin < 2 ? 2 - margin : 1 - margin;
  const places = Math.max(0, Math.min(wanted, MOST_DIGITS - 1 - magnitude(largest)));
  return (value) => {
    if (!Number.isFinite(value) || largest < 1e-3 || largest >= 1e15 || places > 20) return resolved(value, width);
    if (Math.abs(value) < width * 1e-10) return "0";
    // An end near zero keeps its sign and two digits: whether it crosses zero is the point.
    if (Math.abs(value) < 10 ** (1 - places)) return small(value, 2);
    return value.toFixed(places).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  };
}

/** As `digitsFor`, for a ratio. One that is near 1 keeps two digits of its distance from 1, and so never reads as no effect. */
export function digitsOfRatio(low?: number, high?: number): (value: number) => string {
  const digits = digitsFor(low, high);
  return (value) => {
    const written = digits(value);
    const distance = Math.abs(value - 1);
    return Number(written) === 1 && distance > 1e-12 ? formatNumber(value, 2 - magnitude(distance)) : written;
  };
}

/** A p-value to two or three digits, or as many more as keep it on its own side of `alpha`. It is never 0. */
export function formatP(p: number, alpha: number): string {
  if (p < 1e-300) return "< 1e-300";
  let digits = p < 0.01 ? 2 : 3;
  // A p that differs from alpha only by rounding error is alpha.
  const side = (value: number): number => (Math.abs(value - alpha) <= alpha * 1e-12 ? 0 : Math.sign(value - alpha));
  while (digits < MOST_DIGITS && side(Number(p.toPrecision(digits))) !== side(p)) digits += 1;
  return small(p, digits);
}

/** "0.0012", or "< 0.001" for a bound. */
export function formatQuotedP({ p, isBound }: QuotedP, alpha: number): string {
  return `${isBound ? "< " : ""}${formatP(p, alpha)}`;
}

/** "p = 0.0012", for a sentence. One that is too small to write out is "p < 0.000001". */
export function plainP(quoted: QuotedP, alpha: number): string {
  const written = formatQuotedP(quoted, alpha);
  if (written.includes("e") && alpha >= 1e-6) return "p < 0.000001";
  return `p ${written.startsWith("<") ? "" : "= "}${inFull(written)}`;
}

export function isNumber(value: number | undefined): value is number {
  return value !== undefined && !Number.isNaN(value);
}

/** Shortens a label to `most` characters on one line, with no control or direction-changing characters. */
export function oneLine(text: string, most = Infinity): string {
  const clean = text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]+/gu, " ");
  if (clean.length <= most) return clean;
  const characters = [...clean];
  return characters.length <= most ? clean : `${characters.slice(0, most - 1).join("")}…`;
}

/** "1.2 to 3.4". An end that nothing bounds is left unsaid: "1.2 or more". */
export function spanOf(low: number, high: number, write: (value: number) => string): string {
  if (low === Infinity) return write(low);
  if (high === Infinity && Number.isFinite(low)) return `${write(low)} or more`;
  return low === -Infinity && Number.isFinite(high) ? `${write(high)} or less` : `${write(low)} to ${write(high)}`;
}
