/** Adjusting and summing up a family of tests. */
import { counted, formatCount, formatNumber, formatPercent } from "../common/format";
import type { Remarks } from "../common/remarks";
import { type AdjustmentName, ADJUSTMENTS, adjustPValues, rejects, shareOfNulls } from "../math/formulas/adjustments";
import { twoSidedT, twoSidedZ } from "../math/formulas/classical";
import { isSimultaneous, SIMULTANEOUS } from "../math/formulas/simultaneous";
import type { Result, Row } from "./result";

export function isAdjustment(name: string | undefined): name is AdjustmentName {
  return name !== undefined && name !== "none" && Object.hasOwn(ADJUSTMENTS, name);
}

/** The standard error behind the formula's interval, if that is so many of them to each side of the estimate. */
export function errorOfFormula({ estimate = NaN, classical }: Row, level: number): number | undefined {
  const { low = NaN, high = NaN, df = [] } = classical ?? {};
  if (df.length > 1 || !(Math.abs(high - estimate - (estimate - low)) < 1e-6 * (high - low))) return undefined;
  return (high - low) / 2 / (df.length > 0 ? twoSidedT(level, df[0]) : twoSidedZ(level));
}

/** Bonferroni's intervals: each t interval gets an equal part of the chance of a miss. */
function widenIntervals(remarks: Remarks, rows: readonly Row[], level: number): void {
  const each = 1 - (1 - level) / rows.length;
  for (const row of rows) {
    const { estimate, classical } = row;
    const error = errorOfFormula(row, level);
    if (rows.length < 2 || estimate === undefined || !classical?.df || !error) continue;
    const margin = error * twoSidedT(each, classical.df[0]);
    Object.assign(classical, { adjustedLow: estimate - margin, adjustedHigh: estimate + margin });
    Object.assign(row.adjusted!, { low: estimate - margin, high: estimate + margin });
    remarks.note(
      `Each Bonferroni interval is the formula's at ${formatPercent(each)}, so that all hold at once with at least ${formatPercent(level)} confidence.`,
    );
  }
}

/** Adjusts, in place, the rows' resampled p-values and their classical ones, each as a family of its own. */
export function adjustRows(
  remarks: Remarks,
  rows: readonly Row[],
  method: AdjustmentName,
  { alpha, level }: Pick<Result, "alpha" | "level">,
): void {
  const tested = rows.flatMap((row) => (row.test && !row.overall ? [{ row, test: row.test }] : []));
  adjustPValues(
    method,
    tested.map(({ test }) => test.p),
  ).forEach((p, k) => (tested[k].row.adjusted = { method, p, reject: rejects(p, alpha) }));
  const formulas = tested.flatMap(({ row: { classical } }) =>
    classical?.p === undefined ? [] : [{ classical, p: classical.p }],
  );
  adjustPValues(
    method,
    formulas.map(({ p }) => p),
  ).forEach((p, k) => (formulas[k].classical.adjustedP = p));
  const checked = tested.flatMap(({ row: { robust } }) => (robust?.p === undefined ? [] : [{ robust, p: robust.p }]));
  adjustPValues(
    method,
    checked.map(({ p }) => p),
  ).forEach((p, k) => (checked[k].robust.adjustedP = p));
  remarks.note(`P-values are adjusted for ${counted(tested.length, "test")} by ${ADJUSTMENTS[method].label}.`);
  if (method === "bonferroni")
    widenIntervals(
      remarks,
      tested.map(({ row }) => row),
      level,
    );

  const floored = tested.find(({ row, test }) => !test.exact && test.extreme === 0 && !row.adjusted?.reject);
  if (floored) {
    const enough = 10 ** Math.ceil(Math.log10((10 * tested.length) / alpha));
    remarks.warn(
      "few-resamples",
      `No resample was as extreme as "${floored.row.term}", yet its p cannot fall far enough to survive the adjustment. Raise --resamples to ${formatCount(enough)}.`,
      "warning",
    );
  }
}

/** The row's interval that holds together with all the others of its family, where the adjustment gives one. */
export function familyInterval({
  adjusted,
  classical,
}: Row): { low: number; high: number; method: string } | undefined {
  const method = adjusted?.method;
  // A result that an earlier release stored has only the formula's.
  const { low = classical?.adjustedLow, high = classical?.adjustedHigh } = {
    ...(isSimultaneous(method) && classical),
    ...adjusted,
  };
  if (low === undefined || high === undefined) return undefined;
  return {
    low,
    high,
    method: isSimultaneous(method) ? SIMULTANEOUS[method].label : method === "max-t" ? "max-T" : "Bonferroni",
  };
}

/** Storey's share of true nulls, with what to say of how well it is known. */
export function estimateNulls(remarks: Remarks, ps: readonly number[], lambda: number): number {
  const share = shareOfNulls(ps, lambda);
  const above = ps.filter((p) => p > lambda).length;
  if (above === 0) {
    remarks.warn(
      "degenerate",
      `No p-value is above ${lambda}, so the share of true nulls cannot be estimated. It was taken as 1, which gives Benjamini–Hochberg's values. Check that the p-values were not picked, or one-tailed in the direction observed.`,
    );
    return share;
  }
  remarks.note(`From the p-values above ${lambda}, the share of true nulls is put at ${formatNumber(share)}.`);
  if (above < 20)
    remarks.warn(
      "small-sample",
      `From only ${counted(above, "p-value")} above ${lambda}, the share of true nulls is a rough guess. --adjust bh is safer.`,
    );
  return share;
}
