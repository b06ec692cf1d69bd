/** The null distribution, the bootstrap distribution and the data's own: one histogram, marked in three ways. */
import { formatCount, formatPercent } from "../../../common/format";
import type { BootstrapFigure, HistogramFigure, NullFigure } from "../../../figures/figures";
import { digitsFor, resolved } from "../../digits";
import { BLUE, clamp, common, type Drawing, GREEN, GREY, marks, ORANGE, PALE_BLUE, rounder, type Spec } from "../marks";
import { bars, type Distribution, type Frame, frameOf, HEADROOM, marker, sidesOf, WHOLE } from "./bars";
import { movingCutoff, movingLevel } from "./cutoffs";

/** A line over each stretch where every outcome counts, since the bars of a tail can be too low to see. */
function tails(figure: NullFigure, { domain, top }: Frame): Spec[] {
  const stretches: { x: number; x2: number; y: number }[] = [];
  let open = false;
  for (const bin of figure.bins.filter(({ share }) => share > 0)) {
    const all = bin.counted >= bin.share * WHOLE;
    const sides = sidesOf(bin, figure, domain);
    if (all && open) stretches[stretches.length - 1].x2 = sides.x2;
    else if (all) stretches.push({ ...sides, y: top * 0.86 });
    open = all;
  }
  return marks({ type: "rule", color: ORANGE, strokeWidth: 3 }, stretches);
}

function curveOver({ curve }: Distribution, { domain, top }: Frame): Spec[] {
  const points = (curve?.points ?? []).filter(({ y }) => y > 0 && y <= (top / HEADROOM) * 1.01);
  const values = points.map(({ x, y }) => ({ x: rounder(domain)(x), y: Number(y.toFixed(5)) }));
  return marks({ type: "line", color: GREEN, strokeWidth: 2 }, values);
}

function remarks({ outside, curve }: Distribution): string {
  const beyond = outside >= 0.0005 ? ` Off the scale: ${formatPercent(outside, 2)}.` : "";
  return `${curve ? ` The green line is ${curve.name}.` : ""}${beyond}`;
}

function whatCounts({ bins, countedOutside, among }: NullFigure): string {
  const p = among ? "the smallest adjusted p" : "p";
  if (bins.some(({ counted }) => counted > 0)) return `Orange counts towards ${p}.`;
  return countedOutside > 0 ? `The few that count towards ${p} are off the scale.` : "None is as extreme as the data.";
}

export function observedLabel({ observed }: NullFigure, { domain }: Frame): string {
  return `observed ${resolved(observed, domain[1] - domain[0])}`;
}

export function drawNull(figure: NullFigure, _: NullFigure[], id: number): Drawing {
  const { observed, outcomes, among, cutoffs } = figure;
  const frame = frameOf(figure, [observed]);
  const over = [...curveOver(figure, frame), ...marker(observed, observedLabel(figure, frame), frame)];
  const chance = `What chance alone gives${among ? ` as the largest of ${formatCount(among)}` : ""}.`;
  if (cutoffs) {
    const { layer, params } = movingCutoff(figure, cutoffs, frame, id);
    const caption = `${chance} Slide the observed value: orange counts towards its p.${remarks(figure)}`;
    return { layer: [...layer, ...over], params, caption };
  }
  return {
    layer: [...bars(figure, frame, outcomes, [GREY, ORANGE], "counted"), ...tails(figure, frame), ...over],
    caption: `${chance} ${whatCounts(figure)}${remarks(figure)}`,
  };
}

export function drawBootstrap(figure: BootstrapFigure, peers: BootstrapFigure[], id: number): Drawing {
  const { estimate, low, high, level, levels } = figure;
  const [own, ...others] = [figure, ...peers].map((each) => {
    const widest = each.levels?.stops.at(-1) ?? each;
    return frameOf(each, [each.estimate, widest.low, widest.high]);
  });
  const domains = others.map(({ domain }) => domain);
  const frame = { ...own, domain: common(own.domain, domains) };
  const write = digitsFor(low, high);
  const over = [...curveOver(figure, frame), ...marker(estimate, `estimate ${write(estimate)}`, frame)];
  if (levels) {
    const { layer, params } = movingLevel(figure, levels, frame, id);
    return { layer: [...layer, ...over], params, caption: `Slide the level: blue is its interval.${remarks(figure)}` };
  }
  const tip = `${formatPercent(level)} interval: ${write(low)} to ${write(high)}`;
  const span = { x: clamp(low, frame.domain), x2: clamp(high, frame.domain), y: frame.top * 0.86, tip };
  return {
    layer: [
      ...bars(figure, frame, "resamples", [GREY, PALE_BLUE], "inside the interval"),
      ...marks({ type: "rule", color: BLUE, strokeWidth: 3 }, Number.isNaN(low + high) && !(low < high) ? [] : [span]),
      ...over,
    ],
    caption: `${figure.foundBy ? `The blue line is the ${tip}. It comes from the ${figure.foundBy}, and not from these bars` : `Blue is the ${tip}`}.${remarks(figure)}`,
  };
}

export function drawHistogram(figure: HistogramFigure): Drawing {
  const layer = bars(figure, frameOf(figure, []), "values", [PALE_BLUE, PALE_BLUE], "");
  return { layer, caption: remarks(figure).trim() };
}
