/** What was found, in the user's words: "drug is 12.97 higher than placebo, 95% interval 6.51 to 18.90". */
import { formatNumber, formatPercent } from "../../common/format";
import type { Phrase, Row } from "../../inference/result";
import { digitsFor, inFull, isNumber } from "../digits";

/** Three digits, or as many more as keep it from rounding to 100. */
function inPercent(value: number): string {
  return formatNumber(value, value > 99.9 && value < 100 ? 8 : 3);
}

/** Undefined where the row has no estimate. */
export function findingOf({ estimate, interval }: Row, { before, signs, after, percent }: Phrase): string | undefined {
  if (!isNumber(estimate)) return undefined;
  const [unit, mark] = percent ? [100, "%"] : [1, ""];
  const { low = NaN, high = NaN } = interval ?? {};
  const digits = percent && !interval ? inPercent : digitsFor(low * unit, high * unit);
  const write = (value: number): string => `${inFull(digits(value * unit))}${mark}`;
  const worded = (value: number): string =>
    signs ? `${write(Math.abs(value))} ${signs[Number(value < 0)]}` : write(value);
  const said = [before, worded(estimate), after].filter(Boolean).join(" ");
  if (!interval) return `${said}.`;
  // Ends on the estimate's own side of 0 share its word.
  const sameSide = estimate < 0 ? high <= 0 : low >= 0;
  const ends =
    signs && sameSide
      ? [low, high]
          .map(Math.abs)
          .sort((a, b) => a - b)
          .map(write)
      : [low, high].map(worded);
  return `${said}, ${formatPercent(interval.level)} interval ${ends.join(" to ")}.`;
}
