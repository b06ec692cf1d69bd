/** Pictures of values in groups. */
import { gather } from "../../engine/layout";
import { type Random, sequence } from "../../engine/random/generator";
import type { Canvas, Point } from "../../figures/figures";
import type { Sample } from "../../frame/values/groups";
import type { Factor } from "../../frame/variables";
import { evenSteps, MOST_POINTS, MOST_ROWS, someOf, thinned } from "../../inference/pictures/picture-parts";
import { countBelow } from "../../math/order";
import { dkwEpsilon } from "../../math/probability/kolmogorov";
import { isLocation, SUMMARIES, summarise, type Summary } from "../../statistics/summaries";
import { combineLabels, levelSizes } from "../../table/columns";

/** Each group's middle is marked by `summary`, if that is a location, and otherwise by its mean. */
export function drawStrip(canvas: Canvas, axis: string, samples: readonly Sample[], summary?: Summary): void {
  const shown = samples.slice(0, MOST_ROWS / 2);
  const groups = shown.map(({ label, values }) => ({
    label,
    values: thinned([values], Math.floor(MOST_POINTS / shown.length)).map((i) => values[i]),
    centre: summarise(summary && isLocation(summary) ? summary : SUMMARIES.mean, values),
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

export function drawMeans(
  canvas: Canvas,
  { name, values }: { name: string; values: Float64Array },
  factors: readonly Factor[],
): void {
  const [x, series] = [...factors].sort((a, b) => b.levels.length - a.levels.length);
  const cells = combineLabels([x, series]);
  if (series.levels.length > 8 || cells.levels.length > 120) return;
  const sizes = levelSizes(cells);
  const means = sizes.map(() => ({ x: "", series: "", y: 0 }));
  cells.codes.forEach((cell, row) =>
    Object.assign(means[cell], {
      x: x.levels[x.codes[row]],
      series: series.levels[series.codes[row]],
      y: means[cell].y + values[row] / sizes[cell],
    }),
  );
  canvas.draw({ kind: "interaction", title: "Means of the cells", x: x.name, series: series.name, y: name, means });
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
