/** What every histogram is made of: its frame, its bars and a marker. */
import { formatPercent } from "../../../common/format";
import type { Bin, BootstrapFigure, HistogramFigure, NullFigure } from "../../../figures/figures";
import { resolved } from "../../digits";
import { clamp, extent, HEIGHT, INK, marks, rounder, scaled, type Spec } from "../marks";

export type Distribution = NullFigure | BootstrapFigure | HistogramFigure;

/** The tallest bar leaves this much of the height free for labels. */
export const HEADROOM = 1.22;
/** A bin is wholly counted if this much of it is, since shares carry rounding error. */
export const WHOLE = 1 - 1e-9;

export interface Frame {
  domain: [number, number];
  top: number;
}

/** Many statistics stop at one of these: an F or an income at 0, and a correlation at either end. */
const LIMITS = [-1, 0, 1];

/** The end bins are trimmed to the outcomes. They are drawn as wide as the rest, unless that would cross a limit. */
function edgesOf(bin: Pick<Bin, "low" | "high">, { bins }: Distribution): [number, number] {
  const width = Math.max(...bins.map(({ low, high }) => high - low));
  if (bin.high - bin.low > width * (1 - 1e-6)) return [bin.low, bin.high];
  const slack = width * 1e-9;
  const floor = LIMITS.findLast((limit) => limit <= bin.low + slack) ?? -Infinity;
  const ceiling = LIMITS.find((limit) => limit >= bin.high - slack) ?? Infinity;
  if (bin.high === bins[0].high) return [Math.max(floor, bin.high - width), bin.high];
  return [bin.low, bin.low === bins[bins.length - 1].low ? Math.min(ceiling, bin.low + width) : bin.high];
}

/** The axis reaches a mark unless that would squeeze the bars into less than a quarter of it. */
export function frameOf(figure: Distribution, reach: readonly number[]): Frame {
  const { bins, curve } = figure;
  const edges = bins.flatMap((bin) => edgesOf(bin, figure));
  const [low, high] = extent(edges.length > 0 ? edges : reach, 0);
  const width = high - low;
  const near = reach.map((mark) =>
    mark > high + 3 * width ? high + width / 4 : mark < low - 3 * width ? low - width / 4 : mark,
  );
  const tallest = Math.max(0, ...bins.map(({ share }) => share)) || 0.8;
  const peak = Math.min(1.5 * tallest, Math.max(tallest, ...(curve?.points.map(({ y }) => y) ?? [])));
  return { domain: extent([low, high, ...near], 0.03), top: HEADROOM * peak };
}

/** Round shares up to the tallest bar, so that no grid line crosses a label and none is above 100%. */
function ticksBelow(tallest: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(tallest / 4));
  const step = unit * ([1, 2, 5].find((multiple) => tallest / (unit * multiple) < 5.5) ?? 10);
  return Array.from({ length: Math.floor((tallest * 1.01) / step) + 1 }, (_, k) => Number((k * step).toPrecision(3)));
}

/** A bar that stands for one value is narrow, however far it is to the next. A sliver is widened until it can be seen, but not across 0. */
export function sidesOf(
  bin: Pick<Bin, "low" | "high">,
  figure: Distribution,
  domain: Frame["domain"],
): { x: number; x2: number } {
  const { discrete } = figure;
  const [low, high] = edgesOf(bin, figure);
  const width = high - low;
  const across = domain[1] - domain[0];
  const round = rounder(domain);
  const gap = discrete
    ? Math.max(width * 0.14, (width - across / 16) / 2)
    : Math.min(width * 0.05, (width - across / 200) / 2);
  const shift = !discrete && low >= 0 ? Math.max(0, -(low + gap)) : 0;
  return { x: round(low + gap + shift), x2: round(high - gap + shift) };
}

/** A bin's counted part stands at its foot, so the coloured area is exactly the counted share. Tooltips call it `word`; without that there are none. */
export function bars(
  figure: Distribution,
  { domain, top }: Frame,
  what: string,
  colours: [rest: string, counted: string],
  word?: string,
): Spec[] {
  const round = rounder(domain);
  const short = (share: number): number => Number(share.toPrecision(4));
  // However rare, an outcome can be seen.
  const seen = (share: number): number => short(Math.max(share, (1.5 * top) / HEIGHT));
  const values = figure.bins.flatMap(({ low, high, share, counted }) => {
    if (share === 0) return [];
    const write = (value: number): string => resolved(value, (high - low) * 10);
    const place = figure.discrete ? write((low + high) / 2) : `${write(low)} to ${write(high)}`;
    const part =
      counted === 0 || !word ? "" : counted < share * WHOLE ? `, ${formatPercent(counted, 3)} ${word}` : `, ${word}`;
    const tip = `${place}: ${formatPercent(share, 3)}${part}`;
    const bar = { ...sidesOf({ low, high }, figure, domain), ...(word !== undefined && { tip }) };
    return [
      ...(counted < share * WHOLE ? [{ ...bar, y: seen(share), y2: short(counted), c: 0 }] : []),
      ...(counted > 0 ? [{ ...bar, y: seen(counted), y2: 0, c: 1 }] : []),
    ];
  });
  const whole = figure.discrete && figure.bins.every(({ low, high }) => Number.isInteger(round((low + high) / 2)));
  return marks({ type: "rect" }, values.length > 0 ? values : [{ x: domain[0], x2: domain[0], y: 0, y2: 0, c: 0 }], {
    x: scaled("x", figure.axis, domain, whole ? { tickMinStep: 1 } : {}),
    y: scaled("y", `share of ${what}`, [0, top], {
      format: "~%",
      values: ticksBelow(top / HEADROOM),
      grid: true,
      domain: false,
      ticks: false,
      labelPadding: 4,
    }),
    color: { field: "c", type: "nominal", scale: { domain: [0, 1], range: colours }, legend: null },
  });
}

/** A labelled line at `value`, or an arrow at the edge if it is off the axis. */
export function marker(value: number, label: string, { domain, top }: Frame): Spec[] {
  if (Number.isNaN(value)) return [];
  const x = clamp(value, domain);
  const across = (x - domain[0]) / (domain[1] - domain[0]);
  const text = value > x ? `${label}, off the scale →` : value < x ? `← ${label}, off the scale` : label;
  const align = across > 0.8 ? "right" : across < 0.2 ? "left" : "center";
  return [
    ...marks(
      { type: "rule", color: INK, strokeWidth: 1.5 },
      x === value ? [{ x, y: 0, y2: top * 0.91, tip: label }] : [],
    ),
    ...marks(
      {
        type: "text",
        align,
        baseline: "top",
        fontWeight: "bold",
        dx: { right: 4, left: -4, center: 0 }[align] * Number(x === value),
      },
      [{ x, y: top, text }],
    ),
  ];
}
