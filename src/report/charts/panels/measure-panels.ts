/** Panels for classifiers, raters and responses over time. */
import { formatCount, formatPercent } from "../../../common/format";
import type { LimitsFigure, RatingsFigure, RocFigure, TracesFigure } from "../../../figures/measure-figures";
import { isNumber, oneLine, resolved } from "../../digits";
import {
  at,
  BLUE,
  coloured,
  DASHED,
  DOT,
  type Drawing,
  extent,
  GREEN,
  GRID,
  heading,
  INK,
  marks,
  MUTED,
  named,
  namesAcross,
  ORANGE,
  PANEL_WIDTH,
  rounder,
  rowsOf,
  scaled,
  type Spec,
  TALL,
  tooltip,
} from "../marks";

const short = (share: number): number => Number(share.toFixed(3));

/** One colour for a lone series, which needs no legend. */
function colourOf(series: readonly { label: string }[]): Spec {
  return series.length > 1 ? coloured(series.map(({ label }) => label)) : { value: BLUE };
}

function bandOf(values: readonly object[], color: Spec): Spec[] {
  return marks({ type: "area", opacity: 0.16 }, values, {
    fill: "field" in color ? { ...color, legend: null } : color,
  });
}

function drawRoc({ curves, level }: RocFigure): Drawing {
  const color = colourOf(curves);
  const shares = { ...GRID, format: "%" };
  const lines = curves.flatMap(({ points }, s) => points.map(({ x, y }, k) => ({ x: short(x), y: short(y), s, k })));
  const bands = curves.flatMap(({ band }, s) =>
    band.map(({ x, low, high }) => ({ x: short(x), y: short(low), y2: short(high), s })),
  );
  const bests = curves.flatMap(({ best }, s) => (best ? { x: short(best.x), y: short(best.y), s } : []));
  return {
    height: 260,
    alone: PANEL_WIDTH,
    layer: [
      ...bandOf(bands, color),
      ...marks(DASHED, [{ x: 0, y: 0, x2: 1, y2: 1 }]),
      ...marks({ type: "line", strokeWidth: 2 }, lines, {
        x: scaled("x", "1 − specificity", [0, 1], shares),
        y: scaled("y", "sensitivity", [0, 1], shares),
        color,
        order: at("k"),
      }),
      ...marks({ type: "circle", size: 70, opacity: 1 }, bests, {
        color,
        tooltip: tooltip({ y: "sensitivity", x: "1 − specificity" }),
      }),
    ],
    key: [
      bands.length > 0 && `A band is the ${formatPercent(level)} CI of the sensitivity at each specificity.`,
      bests.length > 0 && "A dot is Youden's threshold.",
    ]
      .filter(Boolean)
      .join(" "),
    caption: "The dashed line is guessing.",
  };
}

function drawLimits({ x, y, points, lines, level }: LimitsFigure): Drawing {
  const across = extent(points.map((point) => point.x));
  const up = extent([0, ...points.map((point) => point.y), ...lines.flatMap((line) => [line.y, line.low, line.high])]);
  const roundX = rounder(across);
  const roundY = rounder(up);
  const bands = lines.flatMap(({ low, high }) =>
    isNumber(low) && isNumber(high) ? { y: roundY(low), y2: roundY(high) } : [],
  );
  return {
    height: 240,
    layer: [
      ...marks({ type: "rect", color: ORANGE, opacity: 0.13 }, bands),
      ...marks(DASHED, [{ y: 0 }]),
      ...marks(
        { type: "circle", color: DOT, opacity: 0.65, size: points.length > 100 ? 18 : 40 },
        points.map((point) => ({ x: roundX(point.x), y: roundY(point.y) })),
        {
          x: scaled("x", x, across),
          y: scaled("y", oneLine(y, 36), up),
          tooltip: tooltip({ x: "mean", y: "difference" }),
        },
      ),
      ...marks(
        { type: "rule", color: ORANGE, strokeWidth: 1.5 },
        lines.map((line) => ({ y: roundY(line.y) })),
      ),
      ...marks(
        { type: "text", align: "right", baseline: "bottom", dy: -2, color: INK },
        lines.map((line) => ({ y: roundY(line.y), text: `${line.label} ${resolved(line.y, up[1] - up[0])}` })),
        { x: { value: "width" } },
      ),
    ],
    key: bands.length > 0 ? `Each band is its line's ${formatPercent(level)} CI.` : undefined,
  };
}

function drawRatings({ down, across, labels, counts }: RatingsFigure): Drawing {
  const most = Math.max(...counts.flat());
  const cells = counts.flatMap((row, y) => row.map((count, x) => ({ x, y, count })));
  const tiles = cells.map(({ x, y, count }) => ({
    x: x - 0.48,
    x2: x + 0.48,
    y: y - 0.48,
    y2: y + 0.48,
    c: Number(x === y),
    shade: short(0.05 + (0.55 * count) / most),
  }));
  const { y, margin, height } = rowsOf(labels, labels.length > 6 ? 20 : 36);
  return {
    height,
    margin: margin + 18,
    alone: Math.min(2 * PANEL_WIDTH, margin + 120 + 40 * labels.length),
    layer: [
      ...marks({ type: "rect" }, tiles, {
        x: namesAcross(labels, across),
        y: { ...y, axis: { ...(y.axis as Spec), title: heading(down, 36) } },
        color: { field: "c", type: "nominal", scale: { domain: [0, 1], range: [ORANGE, BLUE] }, legend: null },
        opacity: { ...at("shade"), scale: null },
      }),
      ...marks(
        { type: "text", color: INK },
        cells.flatMap(({ count, ...place }) => (count > 0 ? { ...place, text: formatCount(count) } : [])),
      ),
    ],
    caption: "Blue is agreement.",
  };
}

/** About as many names as fit along the foot of a wide panel. */
const MOST_TICKS = 8;

function drawTraces({ y, responses, traces, runs, errorBars, reference }: TracesFigure): Drawing {
  const points = traces.flatMap((trace, s) => trace.points.map((point) => ({ ...point, s })));
  const up = extent([reference, ...points.flatMap((point) => [point.y, point.low, point.high])]);
  const round = rounder(up);
  const color = colourOf(traces);
  const ticks = responses.filter((_, k) => k % Math.ceil(responses.length / MOST_TICKS) === 0);
  const names = Array.from({ length: responses.at(-1)!.x + 1 }, () => "");
  for (const { x, label } of ticks) names[x] = oneLine(label, 12);
  const stretches = (reject: boolean): object[] =>
    runs.filter((run) => run.reject === reject).map(({ first, last }) => ({ x: first - 0.5, x2: last + 0.5 }));
  return {
    height: TALL,
    wide: true,
    layer: [
      ...marks({ type: "rect", color: GREEN, opacity: 0.2 }, stretches(true)),
      ...marks({ type: "rule", color: MUTED, strokeWidth: 4 }, stretches(false), { y: { value: 2 } }),
      ...marks(DASHED, reference === undefined ? [] : [{ y: reference }]),
      ...bandOf(
        points.flatMap(({ x, low, high, s }) =>
          isNumber(low) && isNumber(high) ? { x, y: round(low), y2: round(high), s } : [],
        ),
        color,
      ),
      ...marks(
        { type: "line", strokeWidth: 2 },
        points.map((point) => ({ x: point.x, y: round(point.y), s: point.s })),
        {
          x: named("x", names, { values: ticks.map(({ x }) => x), ticks: true }),
          y: scaled("y", oneLine(y, 36), up, GRID),
          color,
        },
      ),
    ],
    key: [
      `A band is the mean's ${errorBars} at each response.`,
      runs.some(({ reject }) => reject) && "A green run is significant as a whole; its ends are not.",
      runs.some(({ reject }) => !reject) && "A grey bar marks a run that could be chance.",
    ]
      .filter(Boolean)
      .join(" "),
  };
}

export const MEASURE_BUILDERS = { roc: drawRoc, limits: drawLimits, ratings: drawRatings, traces: drawTraces };
