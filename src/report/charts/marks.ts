/** The few pieces that every panel is made of. Field names are fixed: the user's words are only ever values and titles. */
import type { Bar } from "../../figures/panel";
import { isNumber, oneLine } from "../digits";
import { shortened, textWidth, wrapped } from "./labels";

/** A piece of Vega-Lite. Its own types are too heavy to publish, so the tests compile every kind of figure. */
export type Spec = Record<string, unknown>;

/** What a builder makes of a figure. */
export interface Drawing {
  layer: Spec[];
  /** Sliders and what follows from them. Panels share those of one name. */
  params?: Spec[];
  /** How to read it. */
  caption?: string;
  /** What its bars or bands are. Unlike the caption, a figure for a paper keeps it. */
  key?: string;
  height?: number;
  /** Set where the plot has a width of its own, and takes no share of its line. */
  width?: number;
  /** The room that labels take beside the plot, if more than numbers do. */
  margin?: number;
  /** Set where it needs a whole line. */
  wide?: boolean;
  /** The room that it takes if it has a line to itself. */
  alone?: number;
}

/** Okabe and Ito's colours, which stay distinct under each kind of colour blindness. */
export const BLUE = "#0072b2";
export const ORANGE = "#d55e00";
export const GREEN = "#009e73";
export const SERIES = [BLUE, ORANGE, GREEN, "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];
export const PALE_BLUE = "#8cbfdc";
export const GREY = "#c9ced4";
/** A host with a dark theme gives the chart a dark background, and text and lines then turn pale. */
const onAnyGround = (dark: string, pale: string): Spec => ({ expr: `luminance(background)<.2?'${pale}':'${dark}'` });
export const MUTED = onAnyGround("#5c6570", "#b8bec6");
export const DOT = onAnyGround(BLUE, "#56b4e9");
export const INK = onAnyGround("#1f2429", "#eceef0");

export const PANEL_WIDTH = 320;
export const HEIGHT = 160;
export const TALL = 200;
export const AXIS_MARGIN = 46;

export const GRID = { grid: true, tickCount: 5 };
/** The line at no effect, or at a target. */
export const DASHED = { type: "rule", color: MUTED, strokeDash: [4, 3] };

/** The least and the greatest finite value, moved apart by `padding` of their distance. */
export function extent(values: readonly (number | undefined)[], padding = 0.04): [number, number] {
  const finite = values.filter((value): value is number => Number.isFinite(value));
  if (finite.length === 0) return [0, 1];
  const low = Math.min(...finite);
  const high = Math.max(...finite);
  const room = high > low ? (high - low) * padding : Math.abs(low) / 10 || 1;
  return [low - room, high + room];
}

/** One axis for all levels of `--by`, to compare them by eye, unless that would squeeze one into a sliver. */
export function common(own: [number, number], peers: readonly [number, number][]): [number, number] {
  const all = [own, ...peers];
  const [low, high] = extent(all.flat(), 0);
  return all.every(([from, to]) => to - from > (high - low) / 8) ? [low, high] : own;
}

export function clamp(value: number, [low, high]: readonly number[]): number {
  return Math.min(high, Math.max(low, value));
}

/** How far from its line to set the dot of this rank. Steps of the golden ratio spread neighbours apart, with no random numbers. */
export function jitter(rank: number): number {
  return Number(((((0.5 + (rank * (Math.sqrt(5) - 1)) / 2) % 1) - 0.5) * 0.5).toFixed(2));
}

/** Drops digits that no picture or tooltip would show, which would be most of a chart's bytes. */
export function rounder([low, high]: readonly number[]): (value: number) => number {
  const place = Math.floor(Math.log10(high - low)) - 4;
  return (value) => {
    const digits = Math.floor(Math.log10(Math.abs(value))) - place + 1;
    return digits < 1 ? 0 : digits < 17 ? Number(value.toPrecision(digits)) : value;
  };
}

/** Vega fails on a title that every object has as a property, such as "constructor". A space sets it apart. */
export function heading(text: string, most: number): string {
  return oneLine(text in {} ? `${text} ` : text, most);
}

/** A channel of numbers. One layer of a panel gives the scale and the axis, and the others use `at`. */
export function scaled(field: string, title: string | null, domain: readonly number[], axis: Spec = {}): Spec {
  const size = Math.max(...domain.map(Math.abs));
  const long = size > 1e6 || size / (domain[1] - domain[0]) > 1e4;
  const format = size < 1e-4 || size >= 1e15 ? { format: "~e", labelExpr: "datum.value ? datum.label : '0'" } : {};
  // Four digits need no comma, and a year must have none.
  const bare = size >= 1000 && size < 10_000 && { format: "f" };
  return {
    ...at(field),
    scale: { domain, nice: false, zero: false },
    axis: { title: title && heading(title, 60), tickCount: long ? 3 : 6, ...format, ...bare, ...axis },
  };
}

export function at(field: string): Spec {
  return { field, type: "quantitative" };
}

/**
 * An axis of names at positions 0, 1, 2… Vega looks nominal values up in plain objects, where "__proto__" and
 * "constructor" go wrong and equal names merge, so names are kept out of scales.
 */
export function named(field: string, labels: readonly string[], axis: Spec = {}): Spec {
  return {
    ...at(field),
    scale: {
      domain: field === "y" ? [labels.length - 0.5, -0.5] : [-0.5, labels.length - 0.5],
      nice: false,
      zero: false,
    },
    axis: {
      title: null,
      values: labels.map((_, k) => k),
      tickCount: labels.length,
      labelExpr: pick(shortened(labels)),
      ticks: false,
      labelPadding: 6,
      labelOverlap: false,
      labelFlush: false,
      grid: false,
      ...axis,
    },
  };
}

/** An expression for the label that a tick's value indexes. Character codes keep any text from being read as code. */
function pick(labels: readonly (string | string[])[]): string {
  const literal = (label: string): string =>
    `'${label.replace(/[^\w ]/g, (unit) => (/[.,:()+\-~/%]/.test(unit) ? unit : `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`))} '`;
  const lines = labels.map((label) =>
    typeof label === "string" ? literal(label) : `[${label.map(literal).join(",")}]`,
  );
  return `[${lines.join(",")}][datum.value]`;
}

/** Names along the foot of a panel. They wrap, or slant if a word is too wide. */
export function namesAcross(labels: readonly string[], title?: string, width = 250): Spec {
  const room = width / labels.length - 8;
  const lines = shortened(labels, 100).map((label) => wrapped(label, room, 12));
  const isCrowded = lines.some((own) => own.length > 6 || own.some((line) => textWidth(line, 11) > room));
  const laid = isCrowded ? { labelAngle: -45, labelOverlap: labels.length > 24 } : { labelExpr: pick(lines) };
  return named("x", labels, { title: title ? heading(title, 60) : null, ticks: true, labelPadding: 3, ...laid });
}

/** An axis for estimates and their intervals. Ratios that range widely get a logarithmic one. */
export function estimateAxis(
  title: string,
  values: readonly (number | undefined)[],
  isRatio = false,
): { x: Spec; domain: number[] } {
  const logged = extent(
    values.map((value = NaN) => Math.log(value)),
    0.06,
  ).map(Math.exp);
  const span = logged[1] / logged[0];
  if (!isRatio || span <= 4 || !Number.isFinite(span)) {
    const domain = extent(values, 0.06);
    return { domain, x: scaled("x", title, domain, GRID) };
  }
  const [first, last] = logged.map((end) => Math.floor(Math.log10(end)));
  const powers = Array.from({ length: last - first + 1 }, (_, k) => first + k).filter(
    (power) => power % Math.ceil((last - first + 1) / 6) === 0,
  );
  const ticks = powers.flatMap((power) => (span > 300 ? [1] : [1, 2, 5]).map((digit) => Number(`${digit}e${power}`)));
  const axis = { grid: true, format: "~g", values: ticks, tickCount: ticks.length };
  return {
    domain: logged,
    x: { ...scaled("x", title, logged, axis), scale: { type: "log", domain: logged, nice: false } },
  };
}

/** An upright error bar at each `x`, with a cap at each end. Those with no ends are left out. */
export function errorBars(
  bars: readonly ({ x: number; s?: number } & Bar)[],
  round: (value: number) => number,
  color: Spec = { value: INK },
): Spec[] {
  const spans = bars.flatMap(({ x, s, low, high }) =>
    isNumber(low) && isNumber(high) ? { x, s, y: round(low), y2: round(high) } : [],
  );
  const caps = spans.flatMap(({ x, s, y, y2 }) => [y, y2].map((end) => ({ x, s, y: end })));
  return [
    ...marks({ type: "rule", strokeWidth: 1.5 }, spans, { color }),
    ...marks({ type: "tick", orient: "horizontal", size: 7, thickness: 1.5, opacity: 1 }, caps, { color }),
  ];
}

/** The names down the side of a panel, and the size that it then needs. A few long ones wrap, and many are shortened. */
export function rowsOf(
  labels: readonly string[],
  step: number,
): { y: Spec; height: number; margin: number; alone: number } {
  const lines =
    labels.length > 12
      ? shortened(labels).map((label) => [label])
      : shortened(labels, 90).map((label) => wrapped(label, 180, 11));
  const widest = Math.max(0, ...lines.flat().map((line) => textWidth(line, 11)));
  const most = Math.max(1, ...lines.map(({ length }) => length));
  // Vega centres a label's first line on its row.
  const centred = {
    labelExpr: pick(lines),
    labelLineHeight: 12,
    labelOffset: { expr: `[${lines.map(({ length }) => 6 - 6 * length).join()}][datum.value]` },
  };
  return {
    y: named("y", labels, { domain: false, ...(most > 1 ? centred : { labelExpr: pick(lines.flat()) }) }),
    height: Math.max(90, labels.length * Math.max(step, most > 1 ? 12 * most + 8 : 0)),
    margin: Math.max(AXIS_MARGIN, widest + 12),
    alone: 2 * PANEL_WIDTH,
  };
}

/** A colour for each series, by its index, with a legend of names. */
export function coloured(labels: readonly string[], title: string | null = null): Spec {
  const scale = { domain: labels.map((_, k) => k), range: SERIES };
  const legend = {
    title: title && heading(title, 28),
    labelExpr: pick(shortened(labels)),
    columns: labels.some(({ length }) => length > 10) ? 2 : 4,
  };
  return { field: "s", type: "nominal", scale, legend };
}

/** A layer of marks. Each of `x`, `x2`, `y`, `y2`, `text` and `tip` that the values have goes to its channel. */
export function marks(mark: Spec, values: readonly object[], encoding: Spec = {}): Spec[] {
  if (values.length === 0) return [];
  const implied: Spec = {};
  for (const field of ["x", "y"]) if (field in values[0]) implied[field] = at(field);
  for (const field of ["x2", "y2", "text"]) if (field in values[0]) implied[field] = { field };
  if ("tip" in values[0]) implied.tooltip = { field: "tip" };
  return [{ data: { values }, mark, encoding: { ...implied, ...encoding } }];
}

/** A tooltip that shows the named fields under the given titles. */
export function tooltip(titles: Record<string, string>): Spec[] {
  return Object.entries(titles).map(([field, title]) => ({ field, title }));
}

/** How far to move a series from the middle of its place, so that `count` of them stand `gap` apart. */
export function dodge(series: number, count: number, gap: number): number {
  return Number(((series - (count - 1) / 2) * gap).toFixed(3));
}

/** A tooltip. */
export function about(label: string, text: string): string {
  return label ? `${oneLine(label, 40)}: ${text}` : text;
}
