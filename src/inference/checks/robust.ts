/** Sets each row's usual answer against its robust one, and speaks up only where they part ways. */
import { counted, formatNumber, listed } from "../../common/format";
import { rejects } from "../../math/adjustments";
import type { Context } from "../context";
import type { Result, Row } from "../result";

/** Two p-values on either side of alpha are a near miss if one is less than this many times the other, or within the method's leeway. */
const NEAR_P = 1.2;
/** The same where it is the robust test that rejects: an effect that was missed is no false claim. */
const NEAR_MISSED = 2;
/** So are two intervals, if the null value lies within this share of either's width from its end. */
const NEAR_END = 0.1;

const pOf = ({ test, adjusted }: Row): number | undefined => adjusted?.p ?? test?.p;
const robustP = ({ robust, adjusted }: Row): number | undefined => (adjusted ? robust?.adjustedP : robust?.p);

/** Where the data show a cause for it, the method gets no leeway. */
function testsDisagree(row: Row, alpha: number, hasCause: boolean): boolean {
  const [usual, robust] = [pOf(row), robustP(row)];
  if (
    usual === undefined ||
    robust === undefined ||
    !row.robust?.allowsFor ||
    rejects(usual, alpha) === rejects(robust, alpha)
  )
    return false;
  const near = Math.max(robust > usual ? NEAR_P : NEAR_MISSED, hasCause ? 1 : (row.robust.leeway ?? 1));
  // An adjustment multiplies the error of simulation with p.
  const times = row.adjusted && row.adjusted.method !== "max-t" ? robust / row.robust.p! : 1;
  const error = Math.sqrt((times * alpha * (1 - alpha)) / (row.robust.resamples ?? Infinity));
  return Math.max(usual / robust, robust / usual) >= near && Math.abs(robust - usual) > 2 * error;
}

function intervalsDisagree({ interval, robust }: Row): boolean {
  const { low, high, expected: value } = robust ?? {};
  if (!interval || low === undefined || high === undefined || value === undefined) return false;
  /** How far inside the null value lies, as a share of the width: for a ratio, on the log scale. */
  const depth = (ends: number[]): number => {
    const [from, to, at] =
      value === 1 && low > 0 && interval.low > 0 ? [...ends, value].map(Math.log) : [...ends, value];
    return Math.min(at - from, to - at) / (to - from);
  };
  const depths = [depth([interval.low, interval.high]), depth([low, high])];
  return Math.min(...depths) < -NEAR_END && Math.max(...depths) > NEAR_END;
}

const formatP = (p: number | undefined): string => formatNumber(p ?? NaN, 2);

function formatEnds({ low = NaN, high = NaN }: { low?: number; high?: number } = {}): string {
  const digits = Math.min(12, 3 + Math.max(0, Math.floor(Math.log10(Math.abs(high) / (high - low))) || 0));
  return `${formatNumber(low, digits)} to ${formatNumber(high, digits)}`;
}

export function compareWithRobust(context: Context, { rows, focus = 0, alpha, by, warnings }: Result): void {
  const hasCause = warnings.some(({ code }) => code === "unequal-variance" || code === "skewed");
  const { robust: asked, scheme, exact, interval } = context.options;
  const about = (found: readonly Row[]): string => {
    const [{ term, by: level }] = found;
    const others = found.length > 1 ? `, as for ${counted(found.length - 1, "other row")}` : "";
    return rows.length === 1 ? "" : ` for "${term}"${level === undefined ? "" : ` where ${by} is ${level}`}${others}`;
  };
  const advice = (...flags: (string | false | undefined)[]): string => {
    const taken = flags.filter((flag) => typeof flag === "string");
    return `${taken.length > 0 ? `Leave out ${listed(taken)}, and add` : "Add"} --robust to report it.`;
  };
  const tests = rows.filter((row) => testsDisagree(row, alpha, hasCause));
  const intervals = rows.filter((row) => intervalsDisagree(row) && !tests.includes(row));
  if (tests.length > 0) {
    const [[row], isSkew] = [tests, tests[0].robust?.allowsFor === "skew"];
    context.warn(
      isSkew ? "skewed" : "unequal-variance",
      `Allowing for ${isSkew ? "lopsided data" : row.robust?.allowsFor} gives ${row.adjusted ? "an adjusted " : ""}p = ${formatP(robustP(row))}, not ${formatP(pOf(row))}${about(tests)}. ${advice(scheme && "--scheme", exact === "yes" && "--exact")}`,
      "warning",
    );
  }
  if (intervals.length > 0) {
    const [row] = intervals;
    context.warn(
      "small-sample",
      `An interval that allows for a small or lopsided sample runs from ${formatEnds(row.robust)}, not ${formatEnds(row.interval)}${about(intervals)}, so it is in doubt whether ${formatNumber(row.robust!.expected!, 15)} is ruled out. ${advice(interval && "--interval", ...(row.robust!.allowsFor ? [scheme && "--scheme", exact === "yes" && "--exact"] : []))}`,
      "warning",
    );
  }
  const row = [rows[focus], ...rows].find((each) => each?.robust?.allowsFor ?? each?.robust?.low !== undefined);
  if (!row?.robust || asked || tests.length + intervals.length > 0) return;
  const isNearMiss = row.robust.allowsFor && rejects(pOf(row) ?? 1, alpha) !== rejects(robustP(row) ?? 1, alpha);
  const found = [
    row.robust.allowsFor && `p = ${formatP(robustP(row))}`,
    row.robust.low !== undefined && `an interval of ${formatEnds(row.robust)}`,
  ];
  context.note(
    `A robust check ${isNearMiss ? "differs only by a near miss" : "changes no conclusion"}${rows.length === 1 ? ": it gives" : `;${about([row])} it gives`} ${found.filter(Boolean).join(" and ")} (by ${row.robust.method}).`,
  );
}
