/** Figures that several analyses draw, cut down to a size that a chart can carry. */
import { formatCount, formatPercent } from "../../common/format";
import type { Canvas, ForestFigure } from "../../figures/figures";
import type { Bar, Style } from "../../figures/panel";
import type { LabelledCounts } from "../../frame/counts/contingency";
import { centre } from "../../math/decimals";
import { twoSidedT } from "../../math/formulas/classical";
import { mean, variance } from "../../math/moments";
import { spelledOut } from "../../table/columns";
import { familyInterval } from "../families";
import type { Result, Row } from "../result";

export const MOST_POINTS = 400;
export const MOST_ROWS = 40;
export const MOST_SERIES = 8;

/** A journal's figure shows every case, up to as many as ink can tell apart. */
export function mostPoints({ style }: Canvas): number {
  return style.isPaper ? 10_000 : MOST_POINTS;
}

/** What the error bars are, in words. */
export function barsName({ bars, level }: Style): string {
  return { ci: `${formatPercent(level)} CI`, sd: "SD", sem: "SEM" }[bars];
}

/** The error bar about the mean of some values. The interval is Student's. */
export function barOf(values: Float64Array, { bars, level }: Style): Bar {
  const { length: n } = values;
  if (n < 2) return {};
  const sd = Math.sqrt(variance(centre(values).values));
  const half = bars === "sd" ? sd : ((bars === "ci" ? twoSidedT(level, n - 1) : 1) * sd) / Math.sqrt(n);
  return { low: mean(values) - half, high: mean(values) + half };
}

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
export function forestOf(rows: readonly Row[], axis: string, reference?: number): ForestFigure | undefined {
  const estimated = rows.filter(({ estimate }) => estimate !== undefined && Number.isFinite(estimate));
  const smallest = new Set([...estimated].sort((a, b) => (a.test?.p ?? 1) - (b.test?.p ?? 1)).slice(0, MOST_ROWS));
  const shown = estimated
    .filter((row) => smallest.has(row))
    .map(({ term, estimate = 0, interval, classical }) => {
      // A count of 0 leaves a bootstrap interval with no width.
      const { low, high } =
        interval && interval.low < interval.high
          ? interval
          : classical?.low === undefined
            ? { ...interval }
            : classical;
      return { term, estimate, low, high };
    });
  if (shown.length === 0) return undefined;
  const isRatio = rows.every(({ meaning }) => meaning?.scale === "ratio");
  return {
    kind: "forest",
    title: someOf("Estimates and intervals", shown.length, rows.length),
    axis,
    reference,
    isRatio,
    rows: shown,
  };
}

export function drawForest(canvas: Canvas, rows: readonly Row[], axis: string, reference?: number): void {
  const forest = forestOf(rows, axis, reference);
  if (forest) canvas.draw(forest);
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
