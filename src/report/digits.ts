/** How many digits a number deserves. */
import { formatNumber } from "../common/format";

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

/** A p-value to two or three digits, or as many more as keep it on its own side of `alpha`. It is never 0. */
export function formatP(p: number, alpha: number): string {
  if (p < 1e-300) return "< 1e-300";
  let digits = p < 0.01 ? 2 : 3;
  // A p that differs from alpha only by rounding error is alpha.
  const side = (value: number): number => (Math.abs(value - alpha) <= alpha * 1e-12 ? 0 : Math.sign(value - alpha));
  while (digits < MOST_DIGITS && side(Number(p.toPrecision(digits))) !== side(p)) digits += 1;
  return small(p, digits);
}

/** "= 0.0012", for a sentence. A p too small to write out is "< 0.000001". */
export function plainP(p: number, alpha: number): string {
  const written = formatP(p, alpha);
  return written.includes("e") && alpha >= 1e-6
    ? "< 0.000001"
    : `${written.startsWith("<") ? "" : "= "}${inFull(written)}`;
}

/** A written number with no e in it: in decimals if they can be counted at a glance, or else with its power of ten. */
export function inFull(written: string): string {
  return written.replace(/(\d)\.?(\d*)e(-?\d+)/, (_, first: string, rest: string, power: string) =>
    Number(power) < 0 && Number(power) >= -9
      ? `0.${"0".repeat(-Number(power) - 1)}${first}${rest}`
      : `${first}${rest && `.${rest}`} × 10^${power}`,
  );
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
