/** Panels that show each case as a dot, beside the middle of its group. */
import type { DifferenceFigure, InteractionFigure, StripFigure } from "../../../figures/figures";
import { oneLine, resolved } from "../../digits";
import { textWidth } from "../labels";
import {
  about,
  clamp,
  coloured,
  common,
  DASHED,
  dodge,
  DOT,
  type Drawing,
  errorBars,
  extent,
  GRID,
  INK,
  jitter,
  marks,
  namesAcross,
  ORANGE,
  rounder,
  rowsOf,
  scaled,
  type Spec,
  TALL,
} from "../marks";

/** What a plot has for its names, if it shares a single column of a journal. */
const SHARED_WIDTH = 170;

export function reachOf({ groups, reach }: StripFigure): [number, number] {
  return reach ?? extent(groups.flatMap(({ values, centre, low, high }) => [...values, centre, low, high]));
}

function dot(count: number): Spec {
  return {
    type: "circle",
    color: DOT,
    opacity: count > 1000 ? 0.3 : 0.65,
    size: count > 1000 ? 8 : count > 100 ? 18 : 40,
  };
}

/** Dots about the place `middle`, within `width` of each other. */
function scattered(values: readonly number[], middle: number, width: number): [place: number, value: number][] {
  return values
    .toSorted((a, b) => a - b)
    .map((value, rank) => [Number((middle + 2 * width * jitter(rank)).toFixed(2)), value]);
}

/** A row for each group, whose axis then matches those of the histograms. */
export function drawRows(figure: StripFigure, peers: StripFigure[]): Drawing {
  const { groups, axis, centres = "centre" } = figure;
  const domain = common(reachOf(figure), peers.map(reachOf));
  const round = rounder(domain);
  const { y, ...size } = rowsOf(
    groups.map(({ label }) => label),
    groups.length > 6 ? 24 : 40,
  );
  const points = groups.flatMap(({ values }, k) =>
    scattered(values, k, 0.5).map(([y, value]) => ({ x: round(value), y })),
  );
  const lines = groups
    .map(({ label, centre }, k) => ({
      x: centre,
      y: k - 0.38,
      y2: k + 0.38,
      tip: about(label, resolved(centre, domain[1] - domain[0])),
    }))
    .filter(({ x }) => Number.isFinite(x));
  return {
    ...size,
    layer: [
      ...marks(dot(points.length), points, {
        x: scaled("x", axis, domain, { grid: true }),
        y,
        tooltip: { field: "x" },
      }),
      ...marks({ type: "rule", color: INK, strokeWidth: 2 }, lines),
    ],
    caption: `A dot for each value, and a line at the ${centres}.`,
  };
}

/** A column for each group, as journals set them, with its centre and any error bar at its side. */
export function drawColumns(figure: StripFigure, peers: StripFigure[]): Drawing {
  const { groups, axis, factor, centres = "centre", errorBars: bars } = figure;
  const domain = common(reachOf(figure), peers.map(reachOf));
  const round = rounder(domain);
  const points = groups.flatMap(({ values }, k) =>
    scattered(values, k - 0.06, 0.32).map(([x, value]) => ({ x, y: round(value) })),
  );
  const middles = groups.map((group, k) => ({ ...group, x: k + 0.24 })).filter(({ centre }) => Number.isFinite(centre));
  const axes = {
    x: namesAcross(
      groups.map(({ label }) => label),
      factor,
    ),
    y: scaled("y", axis, domain, GRID),
  };
  return {
    height: TALL,
    wide: groups.length > 6 || groups.some(({ label }) => textWidth(label, 12) * groups.length > SHARED_WIDTH),
    layer: [
      ...marks(dot(points.length), points, { ...axes, tooltip: { field: "y" } }),
      ...errorBars(middles, round),
      ...marks(
        { type: "tick", orient: "horizontal", color: INK, size: 15, thickness: 2.5, opacity: 1 },
        middles.map(({ x, label, centre }) => ({
          x,
          y: round(centre),
          tip: about(label, resolved(centre, domain[1] - domain[0])),
        })),
      ),
    ],
    key: `A dot for each case, with the ${centres}${bars ? ` and its ${bars}` : ""}.`,
  };
}

/** The right-hand side of Gardner and Altman's estimation plot. */
export function drawDifference({ axis, term, estimate, low, high, reference, reach }: DifferenceFigure): Drawing {
  const width = 110;
  const round = (value: number): number => rounder(reach)(clamp(value, reach));
  const axes = {
    x: namesAcross([term], undefined, width),
    y: scaled("y", axis, reach, { tickCount: 5, orient: "right" }),
  };
  return {
    height: TALL,
    width,
    layer: [
      ...marks(DASHED, reference === undefined ? [] : [{ y: reference }]),
      ...marks({ type: "circle", color: ORANGE, size: 90, opacity: 1 }, [{ x: 0, y: round(estimate) }], axes),
      ...errorBars([{ x: 0, low, high }], round, { value: ORANGE }),
    ],
  };
}

export function drawInteraction({ means, x, y, series, errorBars: bars }: InteractionFigure): Drawing {
  const levels = [...new Set(means.map((mean) => mean.x))];
  const names = [...new Set(means.map((mean) => mean.series))];
  const domain = extent(
    means.flatMap(({ y, low, high, values = [] }) => [y, low, high, ...values]),
    0.06,
  );
  const round = rounder(domain);
  const hasCases = means.some(({ values }) => values);
  const gap = (hasCases ? 0.7 : 0.25) / names.length;
  const cells = means.map((mean) => {
    const s = names.indexOf(mean.series);
    return {
      ...mean,
      s,
      label: `${oneLine(mean.x, 20)}, ${oneLine(mean.series, 20)}`,
      x: levels.indexOf(mean.x) + dodge(s, names.length, gap),
    };
  });
  const points = cells.flatMap(({ values = [], x, s }) =>
    scattered(values, x, gap / 1.8).map(([x, value]) => ({ x, y: round(value), s })),
  );
  const middles = cells.map(({ x, y, s, label }) => ({
    x,
    y: round(y),
    s,
    tip: about(label, resolved(y, domain[1] - domain[0])),
  }));
  const color = coloured(names, series);
  const axes = { x: namesAcross(levels, x), y: scaled("y", oneLine(y, 36), domain, GRID), color };
  return {
    height: TALL,
    layer: [
      ...marks({ ...dot(points.length), opacity: 0.4 }, points, { color }),
      ...marks({ type: "line", strokeWidth: 1.5, point: { size: 50 } }, middles, axes),
      ...errorBars(cells, round, color),
    ],
    caption: "Lines that are not parallel suggest an interaction.",
    key: `${hasCases ? "A dot for each case, with the" : "The"} mean of each cell${bars ? ` and its ${bars}` : ""}.`,
  };
}
