/** Panels with a line for each group or term. */
import { formatCount, formatNumber } from "../../../common/format";
import type {
  BarsFigure,
  BoxFigure,
  CountsFigure,
  ForestFigure,
  SharesFigure,
  StripFigure,
} from "../../../figures/figures";
import { sum } from "../../../math/moments";
import { digitsFor, isNumber, oneLine, resolved } from "../../digits";
import {
  BLUE,
  clamp,
  coloured,
  common,
  type Drawing,
  extent,
  INK,
  jitter,
  marks,
  MUTED,
  ORANGE,
  PALE_BLUE,
  rounder,
  rowsOf,
  scaled,
} from "../marks";

const GRID = { grid: true };

function about(label: string, text: string): string {
  return label ? `${oneLine(label, 40)}: ${text}` : text;
}

function reachOf({ groups }: StripFigure): [number, number] {
  return extent(groups.flatMap(({ values, centre }) => [...values, centre]));
}

export function drawStrip(figure: StripFigure, peers: StripFigure[]): Drawing {
  const { groups, axis } = figure;
  const domain = common(reachOf(figure), peers.map(reachOf));
  const round = rounder(domain);
  const { y, ...size } = rowsOf(
    groups.map(({ label }) => label),
    groups.length > 6 ? 24 : 40,
  );
  const points = groups.flatMap(({ values }, k) =>
    values.toSorted((a, b) => a - b).map((value, i) => ({ x: round(value), y: Number((k + jitter(i)).toFixed(2)) })),
  );
  const centres = groups
    .map(({ label, centre }, k) => ({
      x: centre,
      y: k - 0.38,
      y2: k + 0.38,
      tip: about(label, resolved(centre, domain[1] - domain[0])),
    }))
    .filter(({ x }) => Number.isFinite(x));
  const dot = { type: "circle", color: BLUE, opacity: 0.65, size: points.length > 100 ? 18 : 40 };
  return {
    ...size,
    layer: [
      ...marks(dot, points, { x: scaled("x", axis, domain, GRID), y, tooltip: { field: "x" } }),
      ...marks({ type: "rule", color: INK, strokeWidth: 2 }, centres),
    ],
    caption: "A dot for each value, and a line at the centre.",
  };
}

export function drawForest({ rows, axis, reference, together }: ForestFigure): Drawing {
  const domain = extent([reference, ...rows.flatMap(({ estimate, low, high }) => [estimate, low, high])], 0.06);
  const place = (value: number): number => rounder(domain)(clamp(value, domain));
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
  const captions = [
    together ? `The ${together} intervals hold for all rows at once.` : "",
    isNumber(reference) ? "The dashed line is no effect." : "",
    rows.some(({ reject }) => reject) ? "Orange is significant after adjustment." : "",
  ];
  return {
    ...size,
    layer: [
      ...marks({ type: "rule", color: MUTED, strokeDash: [4, 3] }, isNumber(reference) ? [{ x: reference }] : []),
      ...marks({ type: "rule", strokeWidth: 2 }, spans, { color }),
      ...marks({ type: "circle", size: 60, opacity: 1 }, points, { x: scaled("x", axis, domain, GRID), y, color }),
      ...marks({ type: "text", color: MUTED }, arrows),
    ],
    caption: captions.join(" ").trim(),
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
    caption: `A box holds the middle half of the values. ${outlying === 0 ? "Whiskers reach the rest." : `Dots are ${outliers.length < outlying ? `${outliers.length} of ` : ""}the outliers, over 3 box lengths beyond it.`}`,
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
    caption: "Bars are the observed counts, and lines the expected ones.",
  };
}

export function drawShares({ levels, groups }: SharesFigure): Drawing {
  const { y, ...size } = rowsOf(
    groups.map(({ label }) => label),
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
      y,
      color: coloured(levels),
    }),
  };
}
