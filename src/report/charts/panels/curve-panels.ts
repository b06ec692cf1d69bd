/** Panels of one quantity against another. */
import { formatNumber, formatPercent } from "../../../common/format";
import type { EcdfFigure, PowerFigure, PValuesFigure, ScatterFigure } from "../../../figures/figures";
import { oneLine } from "../../digits";
import {
  BLUE,
  clamp,
  coloured,
  DASHED,
  DOT,
  type Drawing,
  extent,
  GRID,
  INK,
  marks,
  ORANGE,
  rounder,
  scaled,
  TALL,
  tooltip,
} from "../marks";

const SHARES = { ...GRID, format: "%" };

const share = rounder([0, 1]);

export function drawScatter({ points, series, line = [], x, y, joined, level = 0.95 }: ScatterFigure): Drawing {
  const across = extent([...points, ...line].map((point) => point.x));
  const up = extent([...points.map((point) => point.y), ...line.flatMap((point) => [point.y, point.low, point.high])]);
  const roundX = rounder(across);
  const roundY = rounder(up);
  const rounded = (point: { x: number; y: number }): object => ({ x: roundX(point.x), y: roundY(point.y) });
  const band = line.flatMap(({ x, low = NaN, high = NaN }) =>
    Number.isFinite(low + high) ? [{ x: roundX(x), y: roundY(low), y2: roundY(high) }] : [],
  );
  const dot = { type: "circle", color: DOT, opacity: 0.65, size: points.length > 100 ? 18 : 40 };
  const most = Math.max(0, ...points.map(({ cases = 0 }) => cases));
  const dots = points.map((point) => ({
    ...rounded(point),
    s: point.series,
    area: point.cases && Math.round(15 + (85 * point.cases) / most),
  }));
  const encoding = {
    ...(series && { color: coloured(series.labels, series.name) }),
    ...(most > 0 && { size: { field: "area", type: "quantitative", scale: null } }),
    x: scaled("x", x, across),
    y: scaled("y", oneLine(y, 36), up, GRID),
    tooltip: tooltip({ x: "x", y: "y" }),
  };
  return {
    height: TALL,
    layer: [
      ...marks({ type: "area", color: ORANGE, opacity: 0.18 }, band),
      ...marks({ type: "line", color: BLUE, strokeWidth: 1, opacity: 0.6 }, joined ? points.map(rounded) : []),
      ...marks(dot, dots, encoding),
      ...marks({ type: "line", color: ORANGE }, line.map(rounded)),
    ],
    key:
      band.length > 0
        ? `The band is the line's ${formatPercent(level)} CI, by formula.`
        : most > 0
          ? "Larger dots are shares of more cases."
          : undefined,
  };
}

export function drawPValues({ points }: PValuesFigure): Drawing {
  const positive = points.flatMap(({ p, threshold = 1 }) => [p, threshold]).filter((p) => p > 0);
  const floor = Math.max(
    1e-300,
    10 ** Math.floor(Math.log10(Math.min(0.01, ...positive))) / (points.some(({ p }) => p === 0) ? 10 : 1),
  );
  const place = (p: number): number => Number(Math.max(p, floor).toPrecision(3));
  const last = Math.max(2, ...points.map(({ rank }) => rank));
  const dots = points.map(({ rank, p, reject, term }) => ({
    x: rank,
    y: place(p),
    c: Number(reject),
    tip: `${oneLine(term, points.length > 100 ? 14 : 40)}: ${formatNumber(p, 3)}`,
  }));
  const step = Math.ceil(points.length / 100);
  const line = points.flatMap(({ rank, threshold }, k) =>
    threshold && (k < 20 || k % step === 0 || k === points.length - 1) ? [{ x: rank, y: place(threshold) }] : [],
  );
  const decades = Math.round(-Math.log10(floor));
  const ticks = Array.from({ length: decades + 1 }, (_, k) => k).filter((k) => k % Math.ceil(decades / 6) === 0);
  const y = {
    ...scaled("y", "p", [floor, 1], { grid: true, format: "~g", values: ticks.map((k) => Number(`1e-${k}`)) }),
    scale: { type: "log", domain: [floor, 1] },
  };
  // Among many tests the few smallest matter, and a log scale gives them room.
  const x = {
    ...scaled("x", "rank, from the smallest p", [0, last * 1.03], { tickMinStep: 1 }),
    ...(last > 100 && { scale: { type: "log", domain: [0.9, last * 1.1], nice: false } }),
  };
  const color = { field: "c", type: "nominal", scale: { domain: [0, 1], range: [BLUE, ORANGE] }, legend: null };
  return {
    height: TALL,
    margin: 70,
    layer: [
      ...marks({ type: "circle", opacity: 0.85, size: points.length > 100 ? 18 : 45 }, dots, { x, y, color }),
      ...marks({ type: "line", color: INK, strokeWidth: 1, strokeDash: [4, 3] }, line),
    ],
    caption: `${dots.some(({ c }) => c) ? "Orange is" : "None is"} significant after adjustment.${points.some(({ p }) => p < floor) ? " A p of 0 is drawn at the foot." : ""}`,
  };
}

export function drawPower({ simulated, formula, target, x }: PowerFigure): Drawing {
  const axes = {
    x: scaled("x", x, extent([...simulated, ...formula].map((point) => point.x)), { tickMinStep: 1 }),
    y: scaled("y", "power", [0, 1], SHARES),
  };
  const placed = (point: { x: number; y: number }): object => ({
    x: point.x,
    y: share(point.y),
    tip: `${formatNumber(point.x)}: power ${formatPercent(point.y, 3)}`,
  });
  const captions = [
    simulated.length > 0 ? "Dots are simulated." : "",
    formula.length > 0 ? "The curve is by formula." : "",
    target === undefined ? "" : `The target is ${formatPercent(target)}.`,
  ];
  return {
    height: TALL,
    layer: [
      ...marks(DASHED, target === undefined ? [] : [{ y: target }]),
      ...marks(
        { type: "line", color: ORANGE, point: formula.length === 1 && { color: ORANGE } },
        formula.map(placed),
        simulated.length > 0 ? {} : axes,
      ),
      ...marks(
        { type: "rule", color: BLUE },
        simulated.map(({ x, low, high }) => ({ x, y: share(low), y2: share(high) })),
      ),
      ...marks({ type: "circle", color: BLUE, opacity: 1, size: 45 }, simulated.map(placed), axes),
    ],
    caption: captions.filter(Boolean).join(" "),
  };
}

export function drawEcdf({ groups, axis }: EcdfFigure): Drawing {
  const domain = extent(groups.flatMap(({ steps }) => steps.map(({ x }) => x)));
  const round = rounder(domain);
  const values = groups.flatMap(({ steps, epsilon }, s) =>
    [{ x: domain[0], y: 0 }, ...steps, { x: domain[1], y: 1 }].map(({ x, y }) => ({
      x: round(x),
      y: share(y),
      a: share(clamp(y - epsilon, [0, 1])),
      b: share(clamp(y + epsilon, [0, 1])),
      s,
    })),
  );
  const encoding = {
    x: scaled("x", axis, domain),
    y: scaled("y", "share at or below", [0, 1], SHARES),
    color: coloured(groups.map(({ label }) => label)),
    tooltip: tooltip({ x: "value", y: "share at or below" }),
  };
  const band = {
    y: { field: "a", type: "quantitative" },
    y2: { field: "b" },
    fill: { ...encoding.color, legend: null },
  };
  const [steps] = marks({ type: "line", interpolate: "step-after", strokeWidth: 1.5 }, values, encoding);
  // The two layers share one copy of the steps.
  const { data, ...line } = steps;
  const area = {
    mark: { type: "area", interpolate: "step-after", opacity: 0.14 },
    encoding: { x: { field: "x", type: "quantitative" }, ...band },
  };
  return {
    height: TALL,
    layer: [{ data, layer: [area, line] }],
    key: "A band shows where the true curve may lie.",
  };
}
