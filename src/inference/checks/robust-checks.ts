/** Sets each row's usual answer against its robust one, and speaks up only where they part ways. */
import { counted, formatNumber, listed } from "../../common/format";
import { rejects } from "../../math/formulas/adjustments";
import type { Context } from "../context";
import { quotedP, robustP, sayP } from "../p-values";
import type { Result, Row } from "../result";

/** Two p-values on either side of alpha are a near miss if one is less than this many times the other, or within the method's leeway. */
const NEAR_P = 1.2;
/** The same where it is the robust test that rejects: an effect that was missed is no false claim. */
const NEAR_MISSED = 2;
/** So are two intervals, if the null value lies within this share of either's width from its end. */
const NEAR_END = 0.1;

const pOf = ({ test, adjusted }: Row): number | undefined => adjusted?.p ?? test?.p;
const checkedP = ({ robust, adjusted }: Row): number | undefined => (adjusted ? robust?.adjustedP : robust?.p);

/** Where the data show a cause for it, the method gets no leeway. */
function testsDisagree(row: Row, alpha: number, hasCause: boolean): boolean {
  const usual = pOf(row);
  const robust = checkedP(row);
  if (
    usual === undefined ||
    robust === undefined ||
    !row.robust?.allowsFor ||
    rejects(usual, alpha) === rejects(robust, alpha)
  )
    return false;
  const near = Math.max(robust > usual ? NEAR_P : NEAR_MISSED, hasCause ? 1 : (row.robust.leeway ?? 1));
  // An adjustment multiplies the error of simulation with p.
  const times = row.adjusted && !["max-t", "cluster-mass"].includes(row.adjusted.method) ? robust / row.robust.p! : 1;
  const error = Math.sqrt((times * alpha * (1 - alpha)) / (row.robust.resamples ?? Infinity));
  return Math.max(usual / robust, robust / usual) >= near && Math.abs(robust - usual) > 2 * error;
}

function intervalsDisagree({ interval, robust, meaning }: Row): boolean {
  const { low, high, expected: value } = robust ?? {};
  if (!interval || low === undefined || high === undefined || value === undefined) return false;
  /** How far inside the null value lies, as a share of the width: for a ratio, on the log scale. */
  const depth = (ends: number[]): number => {
    const [from, to, at] =
      meaning?.scale === "ratio" && low > 0 && interval.low > 0 ? [...ends, value].map(Math.log) : [...ends, value];
    return Math.min(at - from, to - at) / (to - from);
  };
  const depths = [depth([interval.low, interval.high]), depth([low, high])];
  return Math.min(...depths) < -NEAR_END && Math.max(...depths) > NEAR_END;
}

function formatEnds({ low = NaN, high = NaN }: { low?: number; high?: number } = {}): string {
  const digits = Math.min(12, 3 + Math.max(0, Math.floor(Math.log10(Math.abs(high) / (high - low))) || 0));
  return `${formatNumber(low, digits)} to ${high === Infinity ? "no upper limit" : formatNumber(high, digits)}`;
}

/** Which of a result's rows a remark is about, if it has several. */
export function aboutRows(found: readonly Row[], { rows, by }: Result): string {
  const [{ term, by: level }] = found;
  const others = found.length > 1 ? `, as for ${counted(found.length - 1, "other row")}` : "";
  return rows.length === 1 ? "" : ` for "${term}"${level === undefined ? "" : ` where ${by} is ${level}`}${others}`;
}

/** `--robust` chooses the scheme for a test, and gives way to an interval that is named. */
function adviceOf({ options: { scheme, exact, interval } }: Context, ofTest: boolean, ofInterval: boolean): string {
  const taken = [
    ofInterval && interval && "--interval",
    ofTest && scheme && "--scheme",
    ofTest && exact === "yes" && "--exact",
  ].filter((flag) => typeof flag === "string");
  return `${taken.length > 0 ? `Leave out ${listed(taken)}, and add` : "Add"} --robust to report it.`;
}

function noteAgreement(remarks: Context, result: Result): void {
  // The check too takes the rows as independent, so its agreement would be false comfort.
  if (remarks.decisions?.some(({ topic }) => topic === "subjects")) return;
  const { rows, focus = 0, alpha } = result;
  const row = [rows.at(focus), ...rows].find((each) => each?.robust?.allowsFor ?? each?.robust?.low !== undefined);
  if (!row?.robust) return;
  const { allowsFor, low, method } = row.robust;
  const p = allowsFor && robustP(row, alpha);
  const isNearMiss = allowsFor && rejects(pOf(row) ?? 1, alpha) !== rejects(checkedP(row) ?? 1, alpha);
  const found = [p && sayP(p), low !== undefined && `an interval of ${formatEnds(row.robust)}`];
  remarks.note(
    `A robust check ${isNearMiss ? "differs only by a near miss" : "changes no conclusion"}${rows.length === 1 ? ": it gives" : `;${aboutRows([row], result)} it gives`} ${found.filter(Boolean).join(" and ")} (by ${method}).`,
  );
}

export function compareWithRobust(context: Context, result: Result): void {
  const { rows, alpha, warnings } = result;
  const hasCause = warnings.some(({ code }) => code === "unequal-variance" || code === "skewed");
  const tests = rows.filter((row) => testsDisagree(row, alpha, hasCause));
  const intervals = rows.filter((row) => intervalsDisagree(row) && !tests.includes(row));
  if (tests.length > 0) {
    const [row] = tests;
    const { allowsFor } = row.robust!;
    context.warn(
      allowsFor === "skew" ? "skewed" : "unequal-variance",
      `Allowing for ${allowsFor === "skew" ? "lopsided data" : allowsFor} gives ${row.adjusted ? "an adjusted " : ""}${sayP(robustP(row, alpha)!)}, not ${sayP(quotedP(row, alpha)!)}${aboutRows(tests, result)}. ${adviceOf(context, true, false)}`,
      "warning",
    );
  }
  if (intervals.length > 0) {
    const [{ robust, interval }] = intervals;
    context.warn(
      "small-sample",
      `An interval that allows for a small or lopsided sample runs from ${formatEnds(robust)}, not ${formatEnds(interval)}${aboutRows(intervals, result)}, so it is in doubt whether ${formatNumber(robust!.expected!, 15)} is ruled out. ${adviceOf(context, robust!.allowsFor !== undefined, true)}`,
      "warning",
    );
  }
  if (!context.options.robust && tests.length + intervals.length === 0) noteAgreement(context, result);
}
