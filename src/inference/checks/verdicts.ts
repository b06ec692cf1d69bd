/** What to say where a p-value would leave the wrong impression: it is far from the formula's, is at odds with the interval, or asks the wrong way round. */
import { formatNumber } from "../../common/format";
import type { Remarks, WarningCode } from "../../common/remarks";
import { rejects } from "../../math/formulas/adjustments";
import { isFarFromFormula, resampledP, sayP } from "../p-values";
import type { Result, Row } from "../result";
import { aboutRows } from "./robust-checks";

/** What each doubt about the data does to a formula. */
const CAUSES: Partial<Record<WarningCode, string>> = {
  dispersion: "the counts vary more than it supposes",
  "low-expected": "it needs larger counts than these",
  outliers: "it is thrown by the values that lie far from the rest",
  skewed: "it is thrown by the lopsided data",
  "unequal-variance": "the two allow differently for unequal spreads",
  "small-sample": "its curve does not suit so small a sample",
};

/** Both p-values, to open a remark on why they differ. */
export function bothPValues({ test, classical }: Row, alpha: number, about = ""): string {
  return `Resampling gives ${sayP(resampledP(test!, alpha))}${about}, but the formula gives ${sayP({ p: classical!.p! })}`;
}

/** An analysis that knows the cause has already said it. */
export function compareWithFormula(remarks: Remarks, result: Result): void {
  const { rows, alpha, warnings } = result;
  const apart = rows.filter((row) => isFarFromFormula(row, alpha));
  if (apart.length === 0 || warnings.some(({ code }) => code === "formula-differs")) return;
  const [row] = apart;
  const { ignores } = row.classical!;
  const seen = Object.entries(CAUSES).find(([code]) => warnings.some((warning) => warning.code === code))?.[1];
  const cause =
    (ignores && `it ignores the ${ignores}`) ??
    (row.meaning?.tested && "it is of another statistic than the test is") ??
    (seen && `it may be that ${seen}`) ??
    "it supposes a shape for the statistic's distribution, which the resamples do not have";
  remarks.warn("formula-differs", `${bothPValues(row, alpha, aboutRows(apart, result))}: ${cause}.`, "note");
}

/** Whether a two-sided test and an interval of the same thing part ways over the null value. */
function isAtOdds({ test, interval, adjusted, meaning }: Row): boolean {
  if (!test || !interval || adjusted || meaning?.null === undefined || meaning.margins || meaning.pooledOver)
    return false;
  if ("doubled" in test.counted && !test.counted.doubled) return false;
  const holdsNull = interval.low <= meaning.null && meaning.null <= interval.high;
  return holdsNull === rejects(test.p, 1 - interval.level);
}

/** A test draws under the null and an interval resamples the data as they are, so near the line they can part ways. */
export function compareWithInterval(remarks: Remarks, result: Result): void {
  const { rows, focus = 0, leads = [focus] } = result;
  const atOdds = leads.flatMap((k) => rows.at(k) ?? []).filter(isAtOdds);
  if (atOdds.length === 0) return;
  const [{ test, interval, meaning }] = atOdds;
  const holdsNull = rejects(test!.p, 1 - interval!.level);
  remarks.note(
    `The interval ${holdsNull ? "holds" : "leaves out"} ${formatNumber(meaning!.null!, 15)} although p is ${holdsNull ? "below" : "above"} ${formatNumber(1 - interval!.level)}${aboutRows(atOdds, result)}. The two are found in different ways, and near the line they can disagree: read the evidence as unsettled.`,
  );
}

/** Whether a two-sided test would have found an effect the other way round. Ties can make p large with no evidence, so the formula must agree. */
function pointsAway({ test, classical, estimate, meaning }: Row, { alternative, alpha }: Result): boolean {
  if (estimate === undefined || meaning?.null === undefined) return false;
  const ps = [test?.p, classical?.isOtherQuestion ? undefined : classical?.p].filter((p) => p !== undefined);
  const isAcross =
    meaning.tested !== undefined || (alternative === "greater" ? estimate < meaning.null : estimate > meaning.null);
  return isAcross && ps.length > 0 && ps.every((p) => p > 1 - alpha / 2);
}

export function warnOfDirection(remarks: Remarks, result: Result): void {
  const { alternative, rows, leads = [] } = result;
  const away = alternative ? leads.map((k) => rows[k]).filter((row) => !row.overall && pointsAway(row, result)) : [];
  if (away.length === 0) return;
  remarks.warn(
    "direction",
    `The data clearly point the other way from --alternative ${alternative}${aboutRows(away, result)}, so a large p does not show that there is no effect. If the other direction was the one planned, use --alternative ${alternative === "greater" ? "less" : "greater"}.`,
  );
}
