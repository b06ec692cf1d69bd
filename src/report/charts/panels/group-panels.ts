/** Panels with a line for each group or term. */
import { formatCount, formatNumber } from "../../../common/format";
import type { BarsFigure, BoxFigure, CountsFigure, ForestFigure, SharesFigure } from "../../../figures/figures";
import { sum } from "../../../math/moments";
import { digitsFor, isNumber, resolved } from "../../digits";
import {
  about,
  BLUE,
  clamp,
  coloured,
  DASHED,
  type Drawing,
  estimateAxis,
  extent,
  heading,
  INK,
  marks,
  MUTED,
  ORANGE,
  PALE_BLUE,
  rounder,
  rowsOf,
  scaled,
  type Spec,
} from "../marks";

const GRID = { grid: true };

export function drawForest({ rows, axis, reference, together, isRatio }: ForestFigure): Drawing {
  const { x, domain } = estimateAxis(
    axis,
    [reference, ...rows.flatMap(({ estimate, low, high }) => [estimate, low, high])],
    isRatio,
  );
  const place = (value: number): number =>
    isRatio ? Number(clamp(value, domain).toPrecision(6)) : rounder(domain)(clamp(value, domain));
  const { y, ...size } = rowsOf(
    rows.map(({ term }) => term),
    rows.length > 12 ? 15 : 24,
  );
  const points = rows.map(({ term, estimate, low, high, reject }, k) => {
    const write = digitsFor(low, high);
    const ends = isNumber(low) && isNumber(high) ? ` (${write(low)} to ${write(high)})` : "";
    return { x: place(estimate), y: k, c: Number(reject === true), tip: about(term, write(estimate) + ends) };
  });
  const spans = rows.flatMap(({ low, high }, k) =>
    isNumber(low) && isNumber(high) ? [{ x: place(low), x2: place(high), y: k, c: points[k].c }] : [],
  );
  const arrows = rows.flatMap(({ low, high }, k) => [
    ...(low === -Infinity ? [{ x: domain[0], y: k, text: "◀" }] : []),
    ...(high === Infinity ? [{ x: domain[1], y: k, text: "▶" }] : []),
  ]);
  const color = { field: "c", type: "nominal", scale: { domain: [0, 1], range: [BLUE, ORANGE] }, legend: null };
  const keys = [
    together ? `The ${together} intervals hold for all rows at once.` : "",
    rows.some(({ reject }) => reject) ? "Orange is significant after adjustment." : "",
  ];
  return {
    ...size,
    layer: [
      ...marks(DASHED, isNumber(reference) ? [{ x: reference }] : []),
      ...marks({ type: "rule", strokeWidth: 2 }, spans, { color }),
      ...marks({ type: "circle", size: 60, opacity: 1 }, points, { x, y, color }),
      ...marks({ type: "text", color: MUTED }, arrows),
    ],
    caption: isNumber(reference) ? "The dashed line is no effect." : undefined,
    key: keys.join(" ").trim(),
  };
}

export function drawBoxes({ boxes, axis }: BoxFigure): Drawing {
  const domain = extent(
    boxes.flatMap((box) => [box.whiskerLow, box.whiskerHigh, box.notchLow, box.notchHigh, ...box.outliers]),
  );
  const round = rounder(domain);
  const write = (value: number): string => resolved(value, domain[1] - domain[0]);
  const { y, ...size } = rowsOf(
    boxes.map(({ label }) => label),
    boxes.length > 6 ? 26 : 44,
  );
  const whiskers = boxes.map((box, k) => ({ x: round(box.whiskerLow), x2: round(box.whiskerHigh), y: k }));
  // The outline of a box, which narrows from the ends of its notch to the median.
  const outlines = boxes.flatMap(({ label, q1, median, q3, notchLow, notchHigh }, k) => {
    const tip = about(label, `median ${write(median)}, quartiles ${write(q1)} and ${write(q3)}`);
    const corners = [q1, Math.max(q1, notchLow), median, Math.min(q3, notchHigh), q3];
    const half = (i: number): number => (i === 2 ? 0.14 : 0.3);
    return corners.map((x, i) => ({ x: round(x), y: k - half(i), y2: k + half(i), k, i, tip }));
  });
  const medians = boxes.map(({ median }, k) => ({ x: round(median), y: k - 0.14, y2: k + 0.14 }));
  const outlying = boxes.reduce((total, box) => total + box.outlying, 0);
  const outliers = boxes.flatMap((box, k) => box.outliers.filter(Number.isFinite).map((x) => ({ x: round(x), y: k })));
  return {
    ...size,
    layer: [
      ...marks({ type: "rule", color: BLUE }, whiskers, { x: scaled("x", axis, domain, GRID), y }),
      ...marks({ type: "area", orient: "vertical", fill: PALE_BLUE, stroke: BLUE, opacity: 1 }, outlines, {
        detail: { field: "k" },
      }),
      ...marks({ type: "rule", color: INK, strokeWidth: 2 }, medians),
      ...marks({ type: "circle", color: ORANGE, size: 30 }, outliers, { tooltip: { field: "x" } }),
    ],
    key: `A box holds the middle half of the values. ${outlying === 0 ? "Whiskers reach the rest." : `Dots are ${outliers.length < outlying ? `${outliers.length} of ` : ""}the outliers, over 3 box lengths beyond it.`}`,
  };
}

export function drawBars({ bars, axis }: BarsFigure): Drawing {
  const [low, high] = extent([0, ...bars.map(({ value }) => value)], 0);
  const { y, ...size } = rowsOf(
    bars.map(({ label }) => label),
    bars.length > 12 ? 15 : 24,
  );
  const values = bars.map(({ label, value }, k) => ({
    x: value,
    x2: 0,
    y: k - 0.35,
    y2: k + 0.35,
    tip: about(label, formatNumber(value)),
  }));
  return {
    ...size,
    layer: marks({ type: "rect", color: BLUE }, values, { x: scaled("x", axis, [low, high], GRID), y }),
  };
}

export function drawCounts({ classes }: CountsFigure): Drawing {
  const most = Math.max(1, ...classes.flatMap(({ observed, expected }) => [observed, expected]));
  const { y, ...size } = rowsOf(
    classes.map(({ label }) => label),
    classes.length > 12 ? 13 : 22,
  );
  const bars = classes.map(({ label, observed, expected }, k) => {
    const tip = about(label, `${formatNumber(observed)} observed, ${formatNumber(expected)} expected`);
    return { x: observed, x2: 0, y: k - 0.33, y2: k + 0.33, tip };
  });
  const lines = classes.map(({ expected }, k) => ({ x: rounder([0, most])(expected), y: k - 0.45, y2: k + 0.45 }));
  const x = scaled("x", "count", [0, most * 1.04], { ...GRID, tickMinStep: 1 });
  return {
    ...size,
    layer: [
      ...marks({ type: "rect", color: PALE_BLUE }, bars, { x, y }),
      ...marks({ type: "rule", color: INK, strokeWidth: 2 }, lines),
    ],
    key: "Bars are the observed counts, and lines the expected ones.",
  };
}

export function drawShares({ levels, groups, names = [] }: SharesFigure): Drawing {
  const { y, ...size } = rowsOf(
    groups.map(({ label, counts }) => `${label} (n = ${formatCount(sum(counts))})`),
    groups.length > 6 ? 24 : 36,
  );
  const parts = groups.flatMap(({ label, counts }, k) => {
    const percent = (upTo: number): number => Number(((100 * sum(counts, 0, upTo)) / sum(counts)).toFixed(2));
    return counts.map((count, c) => ({
      x: percent(c),
      x2: percent(c + 1),
      y: k - 0.35,
      y2: k + 0.35,
      s: c,
      tip: about(`${label}, ${levels[c]}`, formatCount(count)),
    }));
  });
  return {
    ...size,
    layer: marks({ type: "rect", stroke: "white" }, parts, {
      x: scaled("x", "per cent", [0, 100]),
      y: { ...y, axis: { ...(y.axis as Spec), title: names[0] ? heading(names[0], 30) : null } },
      color: coloured(levels, names[1] || null),
    }),
  };
}
