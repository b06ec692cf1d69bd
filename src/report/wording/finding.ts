/** One estimate in words: "The mean is 12.97 higher for drug than for placebo (95% interval 6.51 to 18.90)". */
import { formatNumber, inFull } from "../../common/format";
import type { Meaning } from "../../frame/meaning";
import type { Phrase } from "../../inference/result";
import { digitsFor, digitsOfRatio, spanOf } from "../digits";
import { directionOf } from "./phrases";

export interface Ends {
  low: number;
  high: number;
  /** "95% interval". */
  name: string;
}

/** Three digits, or as many more as keep it from rounding to 100. */
function inPercent(value: number): string {
  return formatNumber(value, value > 99.9 && value < 100 ? 8 : 3);
}

/** A way to write an estimate and its ends. An infinite time is one that the study did not reach. */
export function writerOf(meaning: Meaning | undefined, low?: number, high?: number): (value: number) => string {
  // A ratio such as 1.00005 needs the digits that tell it from 1.
  const digits = meaning?.scale === "ratio" ? digitsOfRatio(low, high) : digitsFor(low, high);
  return (value) => (meaning?.isCensored && value === Infinity ? "not reached" : digits(value));
}

/** The estimate in its phrase, and the ends of its interval in the same terms. */
export function findingOf(
  { before, signs, after, percent }: Phrase,
  meaning: Meaning | undefined,
  estimate: number,
  ends?: Ends,
): { finding: string; interval?: string } {
  const unit = percent ? 100 : 1;
  const digits = percent && !ends ? inPercent : writerOf(meaning, ends && ends.low * unit, ends && ends.high * unit);
  const write = (value: number): string => `${inFull(digits(value * unit))}${percent ? "%" : ""}`;
  const worded = (value: number): string =>
    signs ? `${write(Math.abs(value))} ${signs[Number(value < 0)]}` : write(value);
  const isEndless = meaning?.scale === "ratio" && (estimate === 0 || estimate === Infinity);
  const direction = isEndless ? directionOf(meaning, estimate > 0) : undefined;
  const finding = direction
    ? `${direction}, by a ratio that these data put at ${estimate > 0 ? "infinity" : "0"}`
    : [before, worded(estimate), after].filter(Boolean).join(" ");
  if (!ends) return { finding };
  // Ends on the estimate's own side of 0 share its word.
  const isOneSide = estimate < 0 ? ends.high <= 0 : ends.low >= 0;
  const [least, most] = [ends.low, ends.high].map(Math.abs).sort((a, b) => a - b);
  return {
    finding,
    interval: `${ends.name} ${signs && isOneSide ? spanOf(least, most, write) : spanOf(ends.low, ends.high, worded)}`,
  };
}
