import { counted, formatNumber } from "../common/format";
import { arrangeCases } from "../design/design";
import { binValues } from "../engine/histogram";
import { gather, splitByGroup } from "../engine/layout";
import { chooseGrouping, expectGroups, type Grouping, readGroups } from "../frame/groups";
import { freeColumns, namesRows } from "../frame/roles";
import { defineAnalysis } from "../inference/analysis";
import { outliersOf, type Sample, warnOfOutliers } from "../inference/diagnostics";
import type { Box, Canvas } from "../inference/figures";
import { evenSteps, MOST_POINTS, someOf } from "../inference/pictures";
import type { SharedContext } from "../inference/settings";
import { centre } from "../math/decimals";
import { normalQuantile } from "../math/distributions";
import { mean, skewness, variance } from "../math/moments";
import { sortedQuantile } from "../math/order";
import { by, seed, transform } from "../options/shared";

export interface Summary {
  label: string;
  n: number;
  mean: number;
  sd?: number;
  min: number;
  q1: number;
  median: number;
  q3: number;
  max: number;
  skewness: number;
  outliers: number[];
}

const MOST_BOXES = 20;
/** Each of this many samples also gets a histogram and a QQ plot. */
const MOST_DETAILED = 2;

/** With no formula, a table with several columns of numbers has each of them described. */
function groupingOf(context: SharedContext): Grouping {
  if (context.formula || context.data.shape === "lists") return chooseGrouping(context);
  const free = freeColumns(context);
  const numbers = free.filter(({ kind }) => kind === "numbers");
  const factors = free.filter((column) => column.kind === "labels" && !namesRows(column));
  if (numbers.length === 0 || (numbers.length === 1 && factors.length < 2)) return chooseGrouping(context);
  if (numbers.length < free.length)
    context.note(
      "Only the columns of numbers are described. A formula such as y ~ group describes one of them by group.",
    );
  return { columns: numbers };
}

function summarise({ label, values: sorted }: Sample): Summary {
  const { values, origin } = centre(sorted);
  const [min, q1, median, q3, max] = [0, 0.25, 0.5, 0.75, 1].map((share) => sortedQuantile(sorted, share));
  const spread = sorted.length > 1 ? { sd: Math.sqrt(variance(values)) } : {};
  return {
    label,
    n: sorted.length,
    mean: origin + mean(values),
    ...spread,
    min,
    q1,
    median,
    q3,
    max,
    skewness: skewness(values),
    outliers: outliersOf(sorted),
  };
}

/** Tukey's box, with whiskers to the last values within 1.5 interquartile ranges, and McGill's notch. */
function boxOf({ label, n, q1, median, q3 }: Summary, sorted: Float64Array): Box {
  const [reach, notch] = [1.5 * (q3 - q1), (1.58 * (q3 - q1)) / Math.sqrt(n)];
  const within = (value: number): boolean => value >= q1 - reach && value <= q3 + reach;
  const beyond = sorted.filter((value) => !within(value));
  const [whiskerLow, whiskerHigh] = [
    Math.min(q1, sorted.find(within) ?? q1),
    Math.max(q3, sorted.findLast(within) ?? q3),
  ];
  return {
    label,
    whiskerLow,
    q1,
    median,
    q3,
    whiskerHigh,
    notchLow: median - notch,
    notchHigh: median + notch,
    outliers: evenSteps(beyond.length, 15).map((i) => beyond[i]),
  };
}

function drawShape(canvas: Canvas, { label, n, q1, q3 }: Summary, sorted: Float64Array, most: number): void {
  canvas.draw({
    kind: "histogram",
    title: `Histogram of ${label}`,
    axis: label,
    ...binValues(sorted, [], Math.min(32, Math.ceil(2 * Math.cbrt(n)) + 1)),
  });
  const offset = n <= 10 ? 3 / 8 : 1 / 2;
  const points = evenSteps(n, most).map((i) => ({
    x: normalQuantile((i + 1 - offset) / (n + 1 - 2 * offset)),
    y: sorted[i],
  }));
  const slope = (q3 - q1) / (2 * normalQuantile(0.75));
  const line = [points[0].x, points[points.length - 1].x].map((x) => ({ x, y: (q1 + q3) / 2 + slope * x }));
  canvas.draw({ kind: "scatter", title: `Normal QQ plot of ${label}`, x: "normal quantile", y: label, points, line });
}

export const describe = defineAnalysis({
  name: "describe",
  summary: "What do the data look like?",
  data: { need: "required", forms: "It takes lists or columns of numbers, or y ~ group." },
  example: "%%resample describe\nminutes: 60.2 63.1 58.4 58.9 61.2 67 61 59.7 58.2 59.8",
  options: { transform, by, seed },
  run(context) {
    const cases = readGroups(context, groupingOf(context));
    expectGroups(cases, "describe", 1, Infinity);
    const { layout, order } = arrangeCases(context, cases, cases.factor);
    const samples = splitByGroup(gather(cases.variables[0].values, order), layout).map((values, g) => ({
      label: cases.factor.levels[g],
      values: values.sort(),
    }));
    const groups = samples.map(summarise);
    warnOfOutliers(context, samples, "and prefer medians or ranks if they are real");

    const boxes = groups.slice(0, MOST_BOXES).map((summary, g) => boxOf(summary, samples[g].values));
    context.draw({
      kind: "box",
      title: someOf("Quartiles, with a notch around each median", boxes.length, groups.length),
      axis: cases.variables[0].name || "value",
      boxes,
    });
    if (groups.length <= MOST_DETAILED)
      groups.forEach((summary, g) => drawShape(context, summary, samples[g].values, MOST_POINTS / 2));
    else context.note("For a histogram and a QQ plot, describe one or two groups at a time, or use --by.");
    const [{ n, min, max, median }] = groups;
    const columns = ["n", "mean", "sd", "min", "q1", "median", "q3", "max"] as const;
    return {
      rows: groups.map(({ label, mean }) => ({ term: label, estimate: mean })),
      estimand: "mean",
      headline:
        groups.length === 1
          ? `${counted(n, "value")}, from ${formatNumber(min, 15)} to ${formatNumber(max, 15)}, with a median of ${formatNumber(median, 12)}.`
          : `${counted(cases.size, "value")} in ${groups.length} groups.`,
      tables: [
        {
          title: "Summary",
          columns: ["group", ...columns, "outliers"],
          rows: groups.map((group) => [
            group.label,
            ...columns.map((column) => group[column] ?? null),
            group.outliers.length,
          ]),
        },
      ],
      details: { groups },
    };
  },
});
