/** Panels of fitted curves and of mediation. */
import { formatNumber, formatPercent } from "../../../common/format";
import type { CurvesFigure, PathsFigure } from "../../../figures/model-figures";
import { oneLine } from "../../digits";
import {
  at,
  coloured,
  DOT,
  type Drawing,
  extent,
  GREY,
  GRID,
  INK,
  marks,
  MUTED,
  ORANGE,
  rounder,
  scaled,
  type Spec,
  TALL,
  tooltip,
} from "../marks";
import { canvas, fitted } from "./diagrams";

/** An axis of the logarithms of doses. A dose of 0 stands apart, to the left. */
function doseAxis(title: string, doses: readonly number[]): { x: Spec; place: (dose: number) => number } {
  const [least, most] = extent(doses.map(Math.log10), 0);
  const zero = least - Math.max(0.3, (most - least) / 6);
  const place = (dose: number): number => Number((dose > 0 ? Math.log10(dose) : zero).toFixed(4));
  const stride = Math.ceil((most - least) / 5);
  const digits = most - least > 2.5 ? [1] : most - least > 0.8 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  const round = Array.from({ length: Math.ceil(most) - Math.floor(least) + 1 }, (_, k) => Math.floor(least) + k)
    .filter((power) => power % stride === 0)
    .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
    .filter((dose) => place(dose) >= least - 0.02 && place(dose) <= most + 0.02);
  const ticks = [...(doses.includes(0) ? [0] : []), ...(round.length > 1 ? round : [10 ** least, 10 ** most])].map(
    place,
  );
  const labelExpr = `datum.value < ${(zero + least) / 2} ? '0' : format(pow(10, datum.value), '.3~g')`;
  return {
    place,
    x: scaled("x", title, extent(doses.map(place)), { values: ticks, tickCount: ticks.length, labelExpr }),
  };
}

function drawCurves({ curves, series, isLog, level, ...names }: CurvesFigure): Drawing {
  const all = curves.flatMap(({ points, line }) => [...points, ...line]);
  const along = all.map(({ x }) => x);
  const { x, place } = isLog
    ? doseAxis(names.x, along)
    : { x: scaled("x", names.x, extent(along)), place: rounder(extent(along)) };
  // A band that flares is cut off, so that the data keep their room.
  const [lowest, highest] = extent(
    all.map(({ y }) => y),
    0.25,
  );
  const ends = curves.flatMap(({ line }, s) =>
    line.flatMap(({ x: at, low, high }) =>
      low === undefined ? [] : { x: place(at), low: Math.max(low, lowest), high: Math.min(high!, highest), s },
    ),
  );
  const up = extent([...all.map(({ y }) => y), ...ends.flatMap(({ low, high }) => [low, high])]);
  const round = rounder(up);
  const placed = (part: "points" | "line"): object[] =>
    curves.flatMap((curve, s) =>
      curve[part].map((point) => ({
        x: place(point.x),
        y: round(point.y),
        s,
        ...(isLog && part === "points" && { dose: Number(point.x.toPrecision(4)) }),
      })),
    );
  const color =
    series === undefined
      ? undefined
      : coloured(
          curves.map(({ label }) => label),
          series,
        );
  const dots = placed("points");
  const keys = [
    ends.length > 0 && `${color ? "A" : "The"} band is the curve's ${formatPercent(level)} CI, by formula.`,
    isLog && along.includes(0) && "A dose of 0 is set apart, at the left.",
  ];
  return {
    height: TALL,
    layer: [
      ...marks(
        { type: "area", opacity: 0.16 },
        ends.map(({ x: at, low, high, s }) => ({ x: at, y: round(low), y2: round(high), s })),
        {
          y: { ...at("y"), stack: null },
          ...(color ? { fill: { ...color, legend: null } } : { color: { value: ORANGE } }),
        },
      ),
      ...marks({ type: "circle", opacity: 0.65, size: dots.length > 100 ? 18 : 40 }, dots, {
        x,
        y: scaled("y", oneLine(names.y, 36), up, GRID),
        color: color ?? { value: DOT },
        tooltip: tooltip({ [isLog ? "dose" : "x"]: "x", y: "y" }),
      }),
      ...marks({ type: "line" }, placed("line"), { color: color ?? { value: ORANGE } }),
    ],
    key: keys.filter(Boolean).join(" "),
  };
}

const WIDTH = 330;
const BOX = { width: 84, height: 26 };
const ROW = 46;

/** The cause on the left and the response on the right, with the mediators stacked above and below the direct path. */
function drawPaths({ cause, response, direct, routes }: PathsFigure): Drawing {
  const above = Math.ceil(routes.length / 2);
  const reach = routes.length > 2 ? ROW : 1.6 * ROW;
  const middle = BOX.height / 2 + above * reach;
  const height = middle + (routes.length - above) * reach + BOX.height / 2;
  const left = BOX.width;
  const right = WIDTH - BOX.width;
  const mediators = routes.map((route, k) => ({
    ...route,
    y: middle + (k < above ? k - above : k - above + 1) * reach,
  }));
  const boxes = [
    { name: cause, x: left / 2, y: middle },
    { name: response, x: right + left / 2, y: middle },
    ...mediators.map(({ name, y }) => ({ name, x: WIDTH / 2, y })),
  ];
  const arrows = [
    { x: left, y: middle, x2: right, y2: middle, slope: direct },
    ...mediators.flatMap(({ y, into, outOf }) => {
      const edge = middle + (Math.sign(y - middle) * BOX.height) / 2;
      // The further a mediator is, the further out its arrows leave and land, so that none cross.
      const inset = left * (1 - Math.abs(y - middle) / reach / (above + 1));
      return [
        { x: inset, y: edge, x2: (WIDTH - BOX.width) / 2, y2: y, slope: into },
        { x: (WIDTH + BOX.width) / 2, y, x2: WIDTH - inset, y2: edge, slope: outOf },
      ];
    }),
  ];
  // A head is two short strokes, which keep their angle however the panel is stretched.
  const heads = arrows.flatMap(({ x, y, x2, y2 }) =>
    [-0.4, 0.4].map((turn) => {
      const angle = Math.atan2(y - y2, x - x2) + turn;
      return { x: Math.round(x2 + 8 * Math.cos(angle)), y: Math.round(y2 + 8 * Math.sin(angle)), x2, y2 };
    }),
  );
  const slopes = arrows.map(({ x, y, x2, y2, slope }, k) => {
    const side = k === 0 ? 0 : Math.sign(x + x2 - WIDTH);
    const text = formatNumber(slope, 3);
    const out = y + y2 > 2 * middle ? 9 : -9;
    // Among many arrows there is room only beside the mediator.
    if (side !== 0 && routes.length > 2)
      return { x: WIDTH / 2 + side * (BOX.width / 2 + 21), y: (side < 0 ? y2 : y) + out, text };
    return { x: (x + x2) / 2 + 14 * side, y: (y + y2) / 2 + out, text };
  });
  const frame = canvas(WIDTH, height);
  const lines = arrows.map(({ x, y, x2, y2 }) => ({ x, y, x2, y2 }));
  return {
    height,
    margin: 0,
    alone: WIDTH,
    layer: [
      ...marks({ type: "rule", color: MUTED, strokeWidth: 1.3 }, [...lines, ...heads], frame),
      ...marks(
        { type: "rect", cornerRadius: 4, stroke: GREY, color: "#b3d5e8" },
        boxes.map(({ name, x, y }) => ({
          x: x - BOX.width / 2,
          x2: x + BOX.width / 2,
          y: y - BOX.height / 2,
          y2: y + BOX.height / 2,
          tip: oneLine(name, 100),
        })),
        frame,
      ),
      ...marks(
        { type: "text", color: "#1f2429" },
        boxes.map(({ name, x, y }) => ({ x, y, text: fitted(name, BOX.width - 6) })),
        frame,
      ),
      ...marks({ type: "text", color: INK }, slopes, frame),
    ],
    caption:
      "The arrows are supposed, not shown: they are causal only if this order is right, and nothing left out affects two of the boxes.",
  };
}

export const MODEL_BUILDERS = { curves: drawCurves, paths: drawPaths };
