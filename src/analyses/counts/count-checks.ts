/** What to warn of in counts. */
import { formatCount, formatNumber } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { Context } from "../../inference/context";

export function warnOfLowExpected(remarks: Remarks, expected: readonly number[]): void {
  const low = expected.filter((count) => count > 0 && count < 5);
  if (low.length === 0) return;
  const least = formatNumber(
    low.reduce((a, b) => Math.min(a, b)),
    2,
  );
  remarks.warn(
    "low-expected",
    `${formatCount(low.length)} of the ${formatCount(expected.length)} expected counts ${low.length === 1 ? "is" : "are"} below 5 (the least is ${least}), so the formula's p is unreliable. Use the resampled one.`,
  );
}

export function warnOfSmallCounts(context: Context, counts: readonly number[]): void {
  const least = counts.reduce((a, b) => Math.min(a, b));
  if (least >= 10 || context.options.interval === "none") return;
  context.doubt(
    "small-sample",
    `With a count as low as ${least}, a bootstrap interval is coarse and may be too narrow.`,
    "Prefer the formula's, where there is one.",
  );
}
