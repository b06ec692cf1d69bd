/** The null distribution, the bootstrap distribution and the data's own: one histogram, marked in three ways. */
import { formatPercent } from "../../common/format";
import type { BootstrapFigure, HistogramFigure, NullFigure } from "../../inference/figures";
import { digitsFor, resolved } from "../digits";
import {
  BLUE,
  clamp,
  common,
  type Drawing,
  extent,
  GREY,
  HEIGHT,
  INK,
  marks,
  ORANGE,
  PALE_BLUE,
  rounder,
  scaled,
  type Spec,
} from "./parts";

type Distribution = NullFigure | BootstrapFigure | HistogramFigure;

/** The tallest bar leaves this much of the height free for labels. */
const HEADROOM = 1.22;
/** A bin is wholly counted if this much of it is, since shares carry rounding error. */
const WHOLE = 1 - 1e-9;

interface Frame {
  domain: [number, number];
  top: number;
}

/** The axis reaches a mark unless that would squeeze the bars into less than a quarter of it. */
function frameOf({ bins }: Distribution, reach: readonly number[]): Frame {
  const edges = bins.flatMap(({ low, high }) => [low, high]);
  const [low, high] = extent(edges.length > 0 ? edges : reach, 0);
  const width = high - low;
  const near = reach.map((mark) =>
    mark > high + 3 * width ? high + width / 4 : mark < low - 3 * width ? low - width / 4 : mark,
  );
  return {
    domain: extent([low, high, ...near], 0.03),
    top: HEADROOM * (Math.max(0, ...bins.map(({ share }) => share)) || 0.8),
  };
}

/** Round shares up to the tallest bar, so that no grid line crosses a label and none is above 100%. */
function ticksBelow(tallest: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(tallest / 4));
  const step = unit * ([1, 2, 5].find((multiple) => tallest / (unit * multiple) < 5.5) ?? 10);
  return Array.from({ length: Math.floor((tallest * 1.01) / step) + 1 }, (_, k) => Number((k * step).toPrecision(3)));
}

/** A bin's counted part stands at its foot, so the coloured area is exactly the counted share. */
function bars(
  figure: Distribution,
  { domain, top }: Frame,
  what: string,
  colours: [rest: string, counted: string],
  word: string,
): Spec[] {
  const [round, short] = [rounder(domain), (share: number): number => Number(share.toPrecision(4))];
  // However rare, an outcome gets a pixel.
  const seen = (share: number): number => short(Math.max(share, top / HEIGHT));
  const values = figure.bins.flatMap(({ low, high, share, counted }) => {
    if (share === 0) return [];
    // A bar that stands for one value is narrow, however far it is to the next.
    const gap = figure.discrete
      ? Math.max((high - low) * 0.14, (high - low - (domain[1] - domain[0]) / 9) / 2)
      : (high - low) * 0.05;
    const write = (value: number): string => resolved(value, (high - low) * 10);
    const place = figure.discrete ? write((low + high) / 2) : `${write(low)} to ${write(high)}`;
    const part =
      counted === 0 || !word ? "" : counted < share * WHOLE ? `, ${formatPercent(counted, 3)} ${word}` : `, ${word}`;
    const bar = { x: round(low + gap), x2: round(high - gap), tip: `${place}: ${formatPercent(share, 3)}${part}` };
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

/** The stretches where every outcome counts. They are tinted, since the bars of a tail can be too low to see. */
function tails({ bins }: NullFigure, { top }: Frame): Spec[] {
  const stretches: { x: number; x2: number; y: number; y2: number }[] = [];
  let open = false;
  for (const { low, high, share, counted } of bins.filter((bin) => bin.share > 0)) {
    const all = counted >= share * WHOLE;
    if (all && open) stretches[stretches.length - 1].x2 = high;
    else if (all) stretches.push({ x: low, x2: high, y: top / HEADROOM, y2: 0 });
    open = all;
  }
  return marks({ type: "rect", color: ORANGE, opacity: 0.09 }, stretches);
}

/** A labelled line at `value`, or an arrow at the edge if it is off the axis. */
function marker(value: number, label: string, { domain, top }: Frame): Spec[] {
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

function beyond({ outside }: Distribution): string {
  return outside >= 0.0005 ? ` Off the scale: ${formatPercent(outside, 2)}.` : "";
}

export function drawNull(figure: NullFigure): Drawing {
  const { observed, outcomes, bins } = figure;
  const frame = frameOf(figure, [observed]);
  const label = `observed ${resolved(observed, frame.domain[1] - frame.domain[0])}`;
  const some = bins.some(({ counted }) => counted > 0);
  return {
    layer: [
      ...tails(figure, frame),
      ...bars(figure, frame, outcomes, [GREY, ORANGE], "counted"),
      ...marker(observed, label, frame),
    ],
    caption: `What chance alone gives. ${some ? "Orange counts towards p." : "No bar is as extreme as the data."}${beyond(figure)}`,
  };
}

export function drawBootstrap(figure: BootstrapFigure, peers: BootstrapFigure[]): Drawing {
  const { estimate, low, high, level } = figure;
  const [own, ...others] = [figure, ...peers].map((each) => frameOf(each, [each.estimate, each.low, each.high]));
  const frame = {
    ...own,
    domain: common(
      own.domain,
      others.map(({ domain }) => domain),
    ),
  };
  const write = digitsFor(low, high);
  const tip = `${formatPercent(level)} interval: ${write(low)} to ${write(high)}`;
  const span = { x: clamp(low, frame.domain), x2: clamp(high, frame.domain), y: frame.top * 0.86, tip };
  return {
    layer: [
      ...bars(figure, frame, "resamples", [GREY, PALE_BLUE], "inside the interval"),
      ...marks({ type: "rule", color: BLUE, strokeWidth: 3 }, Number.isNaN(low + high) && !(low < high) ? [] : [span]),
      ...marker(estimate, `estimate ${write(estimate)}`, frame),
    ],
    caption: `Blue is the ${tip}.${beyond(figure)}`,
  };
}

export function drawHistogram(figure: HistogramFigure): Drawing {
  const layer = bars(figure, frameOf(figure, []), "values", [PALE_BLUE, PALE_BLUE], "");
  return { layer, caption: beyond(figure).trim() };
}
