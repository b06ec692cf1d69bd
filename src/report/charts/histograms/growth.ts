/** A histogram that grows with the step slider: first block by block, then in leaps, and at last whole. */
import { counted, formatCount, formatPercent } from "../../../common/format";
import type { GrowthFigure } from "../../../figures/figures";
import { digitsFor, plainP } from "../../digits";
import { type Drawing, GREY, INK, marks, MUTED, ORANGE, PALE_BLUE, rounder, scaled, type Spec } from "../marks";
import { following, slider, STEP, stepIndex, stepReadout } from "../sliders";
import { type Frame, frameOf, HEADROOM, marker, sidesOf } from "./bars";
import { observedLabel } from "./distribution-panels";

/** The blocks are no taller than this many would be, stacked to the top. */
const FEWEST_IN_STACK = 8;

const short = (height: number): number => Number(height.toFixed(3));

/** Each outcome's bin, or -1. */
function binsOf({ whole: { bins }, outcomes }: GrowthFigure): number[] {
  return outcomes.map(({ value, counted }) => {
    // An outcome on an edge goes to the side where its like are.
    const fitting = [...bins.keys()].filter((k) => {
      const slack = (bins[bins.length - 1].high - bins[0].low) * 1e-8;
      return value >= bins[k].low - slack && value <= bins[k].high + slack;
    });
    return fitting.find((k) => bins[k].counted > 0 === counted) ?? fitting[0] ?? -1;
  });
}

function blocks(figure: GrowthFigure, places: number[], { domain }: Frame, colours: string[]): Spec[] {
  const { whole, outcomes, single } = figure;
  const stacks = whole.bins.map(() => 0);
  const landed = places.slice(0, single).flatMap((bin, k) => (bin < 0 ? [] : [{ bin, k, under: stacks[bin]++ }]));
  const unit = 1 / Math.max(FEWEST_IN_STACK, ...stacks);
  const values = landed.map(({ bin, k, under }) => ({
    ...sidesOf(whole.bins[bin], whole, domain),
    y: short((under + 0.92) * unit),
    y2: short(under * unit),
    k: k + 1,
    f: colours[Number(outcomes[k].counted)],
  }));
  const latest = { condition: { test: `datum.k == ${STEP}`, value: INK }, value: null };
  const layer = marks({ type: "rect", strokeWidth: 2 }, values, { fill: { field: "f", scale: null }, stroke: latest });
  return following(layer, {}, `datum.k <= ${STEP} && ${STEP} <= ${single}`);
}

/** For each leap and then the whole, each bar's height and that of its counted foot. The tallest is 1. */
function heightsOf({ whole, outcomes, leaps }: GrowthFigure, places: number[]): { all: number; foot: number }[][] {
  const stages = leaps.map((count) => {
    const bins = whole.bins.map(() => ({ share: 0, counted: 0 }));
    places.slice(0, count).forEach((bin, k) => {
      if (bin < 0) return;
      bins[bin].share++;
      bins[bin].counted += Number(outcomes[k].counted);
    });
    return bins;
  });
  // Until the interval is known, no resample is outside it.
  const last = whole.bins.map(({ share, counted }) => ({
    share,
    counted: whole.kind === "null" ? counted : share - counted,
  }));
  return [...stages, last].map((bins) => {
    const tallest = Math.max(...bins.map(({ share }) => share)) || 1;
    const seen = (share: number): number => (share > 1e-12 * tallest ? short(Math.max(0.012, share / tallest)) : 0);
    return bins.map(({ share, counted }) => ({ all: seen(share), foot: seen(counted) }));
  });
}

function tallies(figure: GrowthFigure, places: number[]): string[] {
  const { whole, outcomes, single, leaps, all, verdict } = figure;
  const soFar = [...Array.from({ length: single }, (_, k) => k + 1), ...leaps].map((count) => {
    const drawn = outcomes.slice(0, count);
    const missing = places.slice(0, count).filter((bin) => bin < 0).length;
    const unseen = missing > 0 ? ` (${formatCount(missing)} not drawn)` : "";
    if (whole.kind === "bootstrap") return `${counted(count, "resample")} so far${unseen}`;
    return `${formatCount(drawn.filter((each) => each.counted).length)} of ${formatCount(count)} as extreme so far${unseen}`;
  });
  if (whole.kind === "bootstrap" || !verdict) {
    const { low = NaN, high = NaN, level = NaN } = whole.kind === "bootstrap" ? whole : {};
    const write = digitsFor(low, high);
    return [...soFar, `All ${formatCount(all)}: ${formatPercent(level)} interval ${write(low)} to ${write(high)}`];
  }
  const { exact, weighted, extreme, resamples, p } = verdict;
  const count =
    weighted || resamples >= 1e12
      ? "All possible"
      : `${formatCount(extreme)} of all ${formatCount(resamples)}${exact ? " possible" : ""}`;
  const own = exact ? 0 : 1;
  const doubled = !weighted && p > (1.001 * (extreme + own)) / (resamples + own) ? ", doubled" : "";
  return [...soFar, `${count}${resamples < 1e12 ? doubled : ""}: ${plainP({ p }, 0.05)}`];
}

export function drawGrowth(figure: GrowthFigure): Drawing {
  const { whole, single, leaps } = figure;
  const isNull = whole.kind === "null";
  const mark = isNull ? whole.observed : whole.estimate;
  const frame = { ...frameOf(whole, [mark]), top: HEADROOM };
  const places = binsOf(figure);
  const colours = isNull ? [GREY, ORANGE] : [PALE_BLUE, GREY];
  const heights = heightsOf(figure, places);
  const steps = single + leaps.length + 1;
  const values = whole.bins.map((bin, k) => ({
    ...sidesOf(bin, whole, frame.domain),
    a: heights.map((stage) => stage[k].all),
    b: heights.map((stage) => stage[k].foot),
  }));
  const bars = ["a", "b"].flatMap((field, k) => {
    const { mark, encoding } = marks({ type: "rect", color: colours[k] }, [{ x: 0, x2: 0, y: 0, y2: 0 }])[0];
    const y = `datum.${field}[${stepIndex(steps)} - ${single}]`;
    return following([{ mark, encoding }], { y, y2: "0" }, `${STEP} > ${single} && datum.y > 0`);
  });
  const outline = whole.bins.map(({ low, high }, k) => ({
    x: rounder(frame.domain)((low + high) / 2),
    y: heights[leaps.length][k].all,
  }));
  const axes = {
    x: scaled(
      "x",
      whole.axis,
      frame.domain,
      whole.discrete && Number.isInteger(mark) && frame.domain[1] - frame.domain[0] > 2 ? { tickMinStep: 1 } : {},
    ),
    y: scaled("y", null, [0, frame.top], { labels: false, ticks: false, domain: false }),
  };
  const dotted = { type: "line", color: MUTED, strokeWidth: 1, strokeDash: [2, 2] };
  const label = isNull ? observedLabel(whole, frame) : `estimate ${digitsFor(whole.low, whole.high)(mark)}`;
  const jumps = [...leaps.map(formatCount), "all"].join(", ");
  return {
    params: [slider(STEP, `Step (1 to ${single}, then ${jumps})`, 1, steps, 1, single)],
    layer: [
      ...(values.length > 0 ? [{ data: { values }, layer: bars }] : []),
      ...marks(dotted, outline.length > 0 ? outline : [{ x: frame.domain[0], y: 0 }], axes),
      ...blocks(figure, places, frame, colours),
      ...marker(mark, label, frame),
      ...stepReadout(tallies(figure, places)),
    ],
    margin: 10,
    caption: `Each lands as a block${isNull ? ", orange if as extreme as the data" : ""}. The dotted line is the shape that all of them make.`,
  };
}
