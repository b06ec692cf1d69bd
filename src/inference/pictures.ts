/** Figures that several analyses draw, cut down to a size that a chart can carry. */
import { formatCount } from "../common/format";
import type { Sample } from "./diagnostics";
import type { Canvas, Point } from "./figures";
import type { Row } from "./result";

export const MOST_POINTS = 400;
const MOST_ROWS = 40;

/** The indices of at most `most` of `length` items, at even steps, with the first and the last. */
export function evenSteps(length: number, most: number): number[] {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, k) => (count === length ? k : Math.round((k * (length - 1)) / (count - 1))));
}

/** As `evenSteps`, but sure to hold the least and the greatest of each series. */
function thinned(series: readonly Float64Array[], most: number): number[] {
  const extremes = series.flatMap((values) => {
    let [least, greatest] = [0, 0];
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

export function drawStrip(
  canvas: Canvas,
  axis: string,
  samples: readonly Sample[],
  centre: (values: Float64Array) => number,
): void {
  const shown = samples.slice(0, MOST_ROWS / 2);
  const groups = shown.map(({ label, values }) => ({
    label,
    values: thinned([values], Math.floor(MOST_POINTS / shown.length)).map((i) => values[i]),
    centre: centre(values),
  }));
  const count = (lists: readonly { values: ArrayLike<number> }[]): number =>
    lists.reduce((total, { values }) => total + values.length, 0);
  canvas.draw({
    kind: "strip",
    title: someOf("The data", count(groups), count(samples)),
    axis: axis || "value",
    groups,
  });
}

export function pointsOf(x: Float64Array, y: Float64Array): Point[] {
  return thinned([x, y], MOST_POINTS).map((i) => ({ x: x[i], y: y[i] }));
}

/** Of many rows, those with the smallest p-values. */
export function drawForest(canvas: Canvas, rows: readonly Row[], axis: string, reference?: number): void {
  const estimated = rows.filter(({ estimate }) => estimate !== undefined && Number.isFinite(estimate));
  const smallest = new Set([...estimated].sort((a, b) => (a.test?.p ?? 1) - (b.test?.p ?? 1)).slice(0, MOST_ROWS));
  const shown = estimated
    .filter((row) => smallest.has(row))
    .map(({ term, estimate = 0, interval, classical, adjusted }) => {
      const { low, high } = interval ?? classical ?? {};
      return { term, estimate, low, high, reject: adjusted?.reject };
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

export function drawCounts(
  canvas: Canvas,
  labels: readonly string[],
  observed: ArrayLike<number>,
  expected: ArrayLike<number>,
): void {
  const classes = labels.slice(0, 60).map((label, k) => ({ label, observed: observed[k], expected: expected[k] }));
  canvas.draw({
    kind: "counts",
    title: someOf("Observed and expected counts", classes.length, labels.length),
    classes,
  });
}
