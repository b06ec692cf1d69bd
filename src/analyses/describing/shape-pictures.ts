/** Pictures of the shape of a sample. */
import type { Remarks } from "../../common/remarks";
import { binValues } from "../../engine/histogram";
import type { Box, Canvas } from "../../figures/figures";
import type { Described } from "../../frame/values/described";
import type { Sample } from "../../frame/values/groups";
import { evenSteps, MOST_POINTS, MOST_ROWS, MOST_SERIES, someOf } from "../../inference/pictures/picture-parts";
import { sum } from "../../math/moments";
import { normalQuantile } from "../../math/probability/distributions";
import { type Characteristic, commonLevels } from "../../report/tables/baseline";
import { drawCells } from "../groups/group-pictures";
import type { Summed } from "./characteristics";
import type { Description } from "./description";

const MOST_BOXES = 20;

/** Each of this many samples also gets a histogram and a QQ plot. */
const MOST_DETAILED = 2;

/** Tukey's box, with McGill's notch. The whiskers reach the last values that the description does not count as outliers. */
function boxOf({ label, n, q1, median, q3, outliers }: Description, sorted: Float64Array): Box {
  const beyond = new Set(outliers);
  const notch = (1.58 * (q3 - q1)) / Math.sqrt(n);
  const within = (value: number): boolean => !beyond.has(value);
  const whiskerLow = Math.min(q1, sorted.find(within) ?? q1);
  const whiskerHigh = Math.max(q3, sorted.findLast(within) ?? q3);
  return {
    label,
    whiskerLow,
    q1,
    median,
    q3,
    whiskerHigh,
    notchLow: median - notch,
    notchHigh: median + notch,
    outliers: evenSteps(outliers.length, 30).map((i) => outliers[i]),
    outlying: outliers.length,
  };
}

export function drawHistogram(canvas: Canvas, axis: string, sorted: Float64Array): void {
  const bins = binValues(sorted, [], Math.min(32, Math.ceil(2 * Math.cbrt(sorted.length)) + 1));
  canvas.draw({ kind: "histogram", title: `Histogram of ${axis}`, axis, ...bins });
}

function drawShape(canvas: Canvas, { label, n, q1, q3 }: Description, sorted: Float64Array): void {
  drawHistogram(canvas, label, sorted);
  const offset = n <= 10 ? 3 / 8 : 1 / 2;
  const points = evenSteps(n, MOST_POINTS / 2).map((i) => ({
    x: normalQuantile((i + 1 - offset) / (n + 1 - 2 * offset)),
    y: sorted[i],
  }));
  const slope = (q3 - q1) / (2 * normalQuantile(0.75));
  const line = [points[0].x, points[points.length - 1].x].map((x) => ({ x, y: (q1 + q3) / 2 + slope * x }));
  canvas.draw({ kind: "scatter", title: `Normal QQ plot of ${label}`, x: "normal quantile", y: label, points, line });
}

/** The samples' values must be sorted. */
export function drawShapes(
  context: Canvas & Remarks,
  axis: string,
  samples: readonly Sample[],
  groups: readonly Description[],
): void {
  const boxes = groups.slice(0, MOST_BOXES).map((group, g) => boxOf(group, samples[g].values));
  context.draw({
    kind: "box",
    title: someOf("Quartiles, with a notch around each median", boxes.length, groups.length),
    axis: axis || "value",
    boxes,
  });
  if (groups.length <= MOST_DETAILED) groups.forEach((group, g) => drawShape(context, group, samples[g].values));
  else context.note("For a histogram and a QQ plot, describe one or two groups at a time, or use --by.");
}

function drawLabels(
  canvas: Canvas,
  column: Extract<Characteristic, { kind: "labels" }>,
  groups: readonly string[],
): void {
  const { name, levels, overall } = column;
  if (groups.length === 0) {
    const shown = commonLevels(overall);
    const bars = shown.map((level) => ({ label: levels[level], value: overall.counts[level] }));
    return canvas.draw({
      kind: "bars",
      title: someOf(`Counts of ${name}`, shown.length, levels.length),
      axis: "count",
      bars,
    });
  }
  const shown = commonLevels(overall, MOST_SERIES);
  const isPooled = shown.length < levels.length;
  const rows = column.groups.flatMap(({ counts, n }, g) => {
    const own = shown.map((level) => counts[level]);
    return n > 0 ? { label: groups[g], counts: isPooled ? [...own, n - sum(own)] : own } : [];
  });
  canvas.draw({
    kind: "shares",
    names: ["", name],
    title: someOf(`Shares of ${name}`, Math.min(rows.length, MOST_BOXES), rows.length),
    levels: [...shown.map((level) => levels[level]), ...(isPooled ? ["other labels"] : [])],
    groups: rows.slice(0, MOST_BOXES),
  });
}

/** Bars or a histogram for a whole column; stacked shares or boxes for one in `groups`. */
export function drawCharacteristic(
  canvas: Canvas,
  { column, axis, samples, descriptions }: Summed,
  groups: readonly string[],
): void {
  if (column.overall.n === 0) return;
  if (column.kind === "labels") return drawLabels(canvas, column, groups);
  if (groups.length === 0) return drawHistogram(canvas, axis, samples[0].values);
  const boxes = descriptions.flatMap((group, g) =>
    group.n > 0 ? boxOf({ ...group, label: groups[g] }, samples[g].values) : [],
  );
  const shown = boxes.slice(0, MOST_BOXES);
  canvas.draw({ kind: "box", title: someOf(`Quartiles of ${axis}`, shown.length, boxes.length), axis, boxes: shown });
}

/** Says whether the cells were of two factors, with few enough levels to draw. */
export function drawFactorial(
  canvas: Canvas,
  { factors, cells }: Described,
  { axis, samples }: Summed,
  withCases?: boolean,
): boolean {
  const [series, across] = factors;
  if (factors.length !== 2 || series.levels.length > MOST_SERIES || across.levels.length > MOST_ROWS) return false;
  const filled = cells.map(({ levels }, k) => ({ series: levels[0], x: levels[1], values: samples[k].values }));
  drawCells(
    canvas,
    { x: across.name, series: series.name, y: axis },
    filled.filter(({ values }) => values.length > 0),
    withCases,
  );
  return true;
}
