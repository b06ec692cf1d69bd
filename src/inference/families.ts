/** Adjusting and summing up a family of tests. */
import { counted, formatCount, formatNumber } from "../common/format";
import type { Remarks } from "../common/remarks";
import { type AdjustmentName, ADJUSTMENTS, adjustPValues, rejects } from "../math/adjustments";
import type { Row } from "./result";

export function isAdjustment(name: string | undefined): name is AdjustmentName {
  return name !== undefined && name !== "none" && Object.hasOwn(ADJUSTMENTS, name);
}

/** Adjusts, in place, the rows' resampled p-values and their classical ones, each as a family of its own. */
export function adjustRows(remarks: Remarks, rows: readonly Row[], method: AdjustmentName, alpha: number): void {
  const tested = rows.flatMap((row) => (row.test ? [{ row, test: row.test }] : []));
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
  remarks.note(`P-values are adjusted for ${counted(tested.length, "test")} by ${ADJUSTMENTS[method].label}.`);

  const floored = tested.find(({ row, test }) => !test.exact && test.extreme === 0 && !row.adjusted?.reject);
  if (floored) {
    const enough = 10 ** Math.ceil(Math.log10((10 * tested.length) / alpha));
    remarks.warn(
      "few-resamples",
      `No resample was as extreme as "${floored.row.term}", yet its p cannot fall far enough to survive the adjustment. Raise --resamples to ${formatCount(enough)}.`,
    );
  }
}

/** The opening sentence for several adjusted tests. */
export function familyHeadline(rows: readonly Row[], alpha: number): string | undefined {
  const adjusted = rows.filter((row) => row.adjusted);
  if (adjusted.length < 2) return undefined;
  const rejected = adjusted.filter((row) => row.adjusted?.reject).length;
  const [all, pair] = [formatCount(adjusted.length), adjusted.length === 2];
  const none = pair ? "Neither test" : `None of the ${all} tests`;
  const every = pair ? "Both tests" : `All ${all} tests`;
  const subject =
    rejected === 0 ? none : rejected === adjusted.length ? every : `${formatCount(rejected)} of the ${all} tests`;
  return `${subject} ${rejected > 1 ? "have" : "has"} a p-value of ${formatNumber(alpha)} or less, after allowing for there being several.`;
}
