/** Pictures of values in groups. */
import { gather } from "../../engine/layout";
import { type Random, sequence } from "../../engine/random/generator";
import type { Canvas, Point } from "../../figures/figures";
import type { Sample } from "../../frame/values/groups";
import { type Factor, labelOf, type Variable } from "../../frame/variables";
import { inNumberOrder } from "../../guess/label-order";
import {
  barOf,
  barsName,
  evenSteps,
  MOST_POINTS,
  MOST_ROWS,
  MOST_SERIES,
  mostPoints,
  someOf,
  thinned,
} from "../../inference/pictures/picture-parts";
import { mean, sum } from "../../math/moments";
import { countBelow } from "../../math/order";
import { dkwEpsilon } from "../../math/probability/kolmogorov";
import { isLocation, SUMMARIES, summarise, type Summary } from "../../statistics/summaries";

/** Each group's middle is marked by `summary`, if that is a location, and otherwise by its mean. Error bars are about means. */
export function drawStrip(
  canvas: Canvas,
  axis: string,
  samples: readonly Sample[],
  { summary, factor }: { summary?: Summary; factor?: string } = {},
): void {
  const { style } = canvas;
  const shown = samples.slice(0, MOST_ROWS / 2);
  const middle = summary && isLocation(summary) ? summary : SUMMARIES.mean;
  const hasBars = middle.label === "mean" && (style.asksBars || (style.isPaper && shown.length > 1));
  const groups = shown.map(({ label, values }) => ({
    label,
    values: thinned([values], Math.floor(mostPoints(canvas) / shown.length)).map((i) => values[i]),
    centre: summarise(middle, values),
    ...(hasBars && barOf(values, style)),
  }));
  const count = (lists: readonly { values: ArrayLike<number> }[]): number =>
    lists.reduce((total, { values }) => total + values.length, 0);
  canvas.draw({
    kind: "strip",
    title: someOf("The data", count(groups), count(samples)),
    axis: axis || "value",
    factor,
    centres: middle.label,
    errorBars: hasBars ? barsName(style) : undefined,
    groups,
  });
}

/** The mean of each cell of two factors, with its error bar and, for a paper or if `withCases`, its values. */
export function drawCells(
  canvas: Canvas,
  axes: { x: string; series: string; y: string },
  cells: readonly { x: string; series: string; values: Float64Array }[],
  withCases = canvas.style.isPaper,
): void {
  const most = Math.floor(mostPoints(canvas) / cells.length);
  const means = cells.map(({ x, series, values }) => ({
    x,
    series,
    y: mean(values),
    ...barOf(values, canvas.style),
    values: withCases ? thinned([values], most).map((i) => values[i]) : undefined,
  }));
  const all = sum(cells.map(({ values }) => values.length));
  const title = someOf("Means of the cells", withCases ? sum(means.map(({ values }) => values!.length)) : all, all);
  canvas.draw({ kind: "interaction", title, ...axes, errorBars: barsName(canvas.style), means });
}

export function drawMeans(canvas: Canvas, response: Variable, factors: readonly Factor[]): void {
  const [x, series] = [...factors].sort((a, b) => b.levels.length - a.levels.length);
  const { length: width } = series.levels;
  if (width > MOST_SERIES || width * x.levels.length > 120) return;
  const values = x.levels.flatMap(() => series.levels.map((): number[] => []));
  response.values.forEach((value, row) => values[x.codes[row] * width + series.codes[row]].push(value));
  const cells = inNumberOrder(x.levels).flatMap((across) =>
    series.levels.map((label, s) => ({
      x: x.levels[across],
      series: label,
      values: Float64Array.from(values[across * width + s]),
    })),
  );
  drawCells(
    canvas,
    { x: x.name, series: series.name, y: labelOf(response) },
    cells.filter((cell) => cell.values.length > 0),
  );
}

const MOST_CURVES = 10;

/** The share at or below each distinct value or, if there are many, each of some evenly spaced among the sorted ones. */
function stepsOf(values: Float64Array, most: number): Point[] {
  const sorted = values.slice().sort();
  const descending = sorted.map((value) => -value).reverse();
  const distinct = sorted.filter((value, i) => value !== sorted[i + 1]);
  const xs = distinct.length <= most ? distinct : new Set(evenSteps(sorted.length, most).map((i) => sorted[i]));
  return Array.from(xs, (x) => ({ x, y: 1 - countBelow(descending, -x) / sorted.length }));
}

export function drawCurves(canvas: Canvas, axis: string, samples: readonly Sample[], level: number): void {
  const shown = samples.slice(0, MOST_CURVES);
  const groups = shown.map(({ label, values }) => ({
    label,
    epsilon: dkwEpsilon(values.length, level),
    steps: stepsOf(values, Math.floor(MOST_POINTS / shown.length)),
  }));
  canvas.draw({
    kind: "ecdf",
    title: someOf("Share of values at or below each point", shown.length, samples.length),
    axis: axis || "value",
    groups,
  });
}

/** How many values each stage of a settling curve has, short of all. */
const STAGES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 10_000, 100_000];

export function drawSettling(canvas: Canvas, axis: string, values: Float64Array, level: number, random: Random): void {
  const order = sequence(values.length);
  random.shuffle(order);
  const stages = [...STAGES.filter((size) => size < values.length), values.length].map((size) => ({
    size,
    steps: stepsOf(gather(values, order.subarray(0, size)), MOST_POINTS / 4),
    epsilon: dkwEpsilon(size, level),
  }));
  canvas.draw({ kind: "settling", title: "The curve settles as the sample grows", axis: axis || "value", stages });
}
