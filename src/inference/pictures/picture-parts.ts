/** Figures that several analyses draw, cut down to a size that a chart can carry. */
import { formatCount } from "../../common/format";
import type { Canvas } from "../../figures/figures";
import type { LabelledCounts } from "../../frame/counts/contingency";
import { spelledOut } from "../../table/columns";
import { familyInterval } from "../families";
import type { Result, Row } from "../result";

export const MOST_POINTS = 400;
export const MOST_ROWS = 40;
export const MOST_SERIES = 8;

/** The indices of at most `most` of `length` items, at even steps, with the first and the last. */
export function evenSteps(length: number, most: number): number[] {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, k) => (count === length ? k : Math.round((k * (length - 1)) / (count - 1))));
}

/** As `evenSteps`, but sure to hold the least and the greatest of each series. */
export function thinned(series: readonly Float64Array[], most: number): number[] {
  const extremes = series.flatMap((values) => {
    let least = 0;
    let greatest = 0;
    for (let i = 1; i < values.length; i++) {
      if (values[i] < values[least]) least = i;
      else if (values[i] > values[greatest]) greatest = i;
    }
    return [least, greatest];
  });
  return [...new Set([...evenSteps(series[0].length, most), ...extremes])];
}

export function someOf(title: string, shown: number, all: number): string {
  return shown < all ? `${title} (${formatCount(shown)} of ${formatCount(all)} shown)` : title;
}

/** Of many rows, those with the smallest p-values. */
export function drawForest(canvas: Canvas, rows: readonly Row[], axis: string, reference?: number): void {
  const estimated = rows.filter(({ estimate }) => estimate !== undefined && Number.isFinite(estimate));
  const smallest = new Set([...estimated].sort((a, b) => (a.test?.p ?? 1) - (b.test?.p ?? 1)).slice(0, MOST_ROWS));
  const shown = estimated
    .filter((row) => smallest.has(row))
    .map(({ term, estimate = 0, interval, classical }) => {
      const { low, high } = interval ?? classical ?? {};
      return { term, estimate, low, high };
    });
  if (shown.length > 0)
    canvas.draw({
      kind: "forest",
      title: someOf("Estimates and intervals", shown.length, rows.length),
      axis,
      reference,
      rows: shown,
    });
}

/** Brings into each forest what the adjustment of the whole family found: its rejections, and any intervals for all at once. */
export function markForests({ figures, rows }: Result): void {
  for (const figure of figures) {
    if (figure.kind !== "forest") continue;
    const byTerm = new Map(rows.filter(({ by }) => by === figure.by).map((row) => [row.term, row]));
    for (const drawn of figure.rows) {
      const row = byTerm.get(drawn.term);
      const joint = row && familyInterval(row);
      drawn.reject = row?.adjusted?.reject;
      if (!joint) continue;
      drawn.low = joint.low;
      drawn.high = joint.high;
      figure.together = joint.method;
    }
  }
}

export function cellLabels({ rowLabels, columnLabels }: Pick<LabelledCounts, "rowLabels" | "columnLabels">): string[] {
  return rowLabels.flatMap((row) =>
    columnLabels.map((column) => `${spelledOut(row, "row")}, ${spelledOut(column, "column")}`),
  );
}
