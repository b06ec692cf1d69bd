/** What the analyses of counts have in common. */
import { UsageError } from "../../common/errors";
import { counted, formatCount, formatNumber } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { ResampleJob } from "../../engine/job";
import type { RateName } from "../../engine/measures/counts";
import { observe } from "../../engine/sampler";
import { countTable } from "../../frame/counts";
import type { CountTable } from "../../frame/totals";
import type { Canvas } from "../../inference/figures";
import { estimateWithIntervals } from "../../inference/intervals";
import { drawCounts } from "../../inference/pictures";
import type { Row } from "../../inference/result";
import type { SharedContext } from "../../inference/settings";
import { expectedCounts, marginsOf } from "../../math/tables";

export const TABLE_FORMS = "It takes a table of counts, one list for each row, or two columns of labels.";

/** A table of counts, row by row. */
export interface Counts {
  counts: number[];
  width: number;
}

export interface LabelledCounts extends Counts {
  rowLabels: string[];
  columnLabels: string[];
}

/** `orient` puts a 2×2 table that was tallied from labels in order. */
export function readTable(
  context: SharedContext,
  analysis: string,
  shape: "2×2" | "any",
  orient = (table: CountTable): CountTable => table,
): LabelledCounts {
  const table = countTable(context);
  const isPair = table.rowLabels.length === 2 && table.columnLabels.length === 2;
  const { rowLabels, columnLabels, counts } = table.tallied && isPair ? orient(table) : table;
  if (
    !table.tallied &&
    isPair &&
    String(orient(table).columnLabels) + String(orient(table).rowLabels) !== String(columnLabels) + String(rowLabels)
  ) {
    context.warn(
      "order",
      `${analysis} takes "${columnLabels[0]}" and "${rowLabels[0]}" as they stand, first, though the labels suggest the other order. If that is not meant, swap the columns or the rows.`,
    );
  }
  const [height, width] = [rowLabels.length, columnLabels.length];
  if (shape === "2×2" ? height !== 2 || width !== 2 : height < 2 || width < 2) {
    const other =
      Math.min(height, width) < 2
        ? "For one list of counts, use goodness-of-fit or proportion."
        : "For a larger table, use chi-squared or fisher.";
    throw new UsageError(
      `${analysis} takes ${shape === "any" ? "at least " : ""}2 rows and 2 columns of counts, but the data have ${counted(height, "row")} and ${counted(width, "column")}. ${other}`,
    );
  }
  if (counts.flat().every((count) => count === 0))
    throw new UsageError("Every count is 0, so there is nothing to compare. Check the data.");
  context.note(
    `The table has ${counted(height, "row")} and ${counted(width, "column")}, and its counts add up to ${formatCount(marginsOf(counts.flat(), width).total)}.`,
  );
  return { rowLabels, columnLabels, counts: counts.flat(), width };
}

/** Drops rows and columns with nothing in them. If that would leave a single one, only one table has these margins, and it stays. */
export function withoutEmptyLines(remarks: Remarks, table: LabelledCounts): LabelledCounts {
  const { rowLabels, columnLabels, counts, width } = table;
  const { rows, columns } = marginsOf(counts, width);
  const empty = [...rowLabels.filter((_, r) => rows[r] === 0), ...columnLabels.filter((_, c) => columns[c] === 0)].map(
    (label) => `"${label}"`,
  );
  if (empty.length === 0) return table;
  const kept = {
    rowLabels: rowLabels.filter((_, r) => rows[r] > 0),
    columnLabels: columnLabels.filter((_, c) => columns[c] > 0),
  };
  if (kept.rowLabels.length < 2 || kept.columnLabels.length < 2) {
    remarks.warn(
      "degenerate",
      `With no counts in ${empty.join(", ")}, no other table has these margins, so p is 1 and the data say nothing about association. More data are needed.`,
    );
    return table;
  }
  remarks.warn(
    "degenerate",
    `Left out ${empty.join(", ")}, where every count is 0. That changes no statistic, but lowers the degrees of freedom.`,
  );
  return {
    ...kept,
    width: kept.columnLabels.length,
    counts: counts.filter((_, cell) => rows[Math.floor(cell / width)] > 0 && columns[cell % width] > 0),
  };
}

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

export function warnOfSmallCounts(context: SharedContext, counts: readonly number[]): void {
  const least = counts.reduce((a, b) => Math.min(a, b));
  if (least >= 10 || context.options.interval === "none") return;
  context.warn(
    "small-sample",
    `With a count as low as ${least}, a bootstrap interval is coarse and may be too narrow. Prefer the formula's, where there is one.`,
  );
}

export function drawTable(canvas: Canvas, { rowLabels, columnLabels, counts, width }: LabelledCounts): void {
  const labels = rowLabels.flatMap((row) => columnLabels.map((column) => `${row}, ${column}`));
  drawCounts(canvas, labels, counts, expectedCounts(marginsOf(counts, width)));
}

/** Rates from a table, each row of which is bootstrapped with its own total. */
export function estimateRates(
  context: SharedContext,
  table: Counts,
  names: RateName[],
  shown: { terms?: string[]; axis: string; prevalence?: number; how?: string },
): Pick<Row, "estimate" | "interval">[] {
  const {
    terms = names,
    axis,
    prevalence,
    how = table.counts.length > table.width ? "each row's counts drawn afresh" : "the counts drawn afresh",
  } = shown;
  const job: ResampleJob = {
    scheme: { kind: "multinomial", counts: table.counts, width: table.width },
    measure: { kind: "rates", names, prevalence },
  };
  const estimands = Array.from(observe(job), (estimate, k) => ({
    term: terms[k],
    estimate,
    tolerance: 16 * Number.EPSILON * Math.max(Math.abs(estimate), 0.1),
  }));
  return estimateWithIntervals(context, { job, estimands, axis, how });
}
