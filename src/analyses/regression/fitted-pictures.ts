/** Outcomes and counts, with the curve that a generalised linear model fits to them. */
import { formatPercent } from "../../common/format";
import { strataOf } from "../../engine/layout";
import type { Canvas, ScatterFigure } from "../../figures/figures";
import { MOST_POINTS, mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import { twoSidedZ } from "../../math/formulas/classical";
import { deviations } from "../../math/moments";
import type { GeneralisedFit } from "../../models/families/generalised";
import type { LikelihoodFit } from "../../models/likelihood/likelihood-fit";
import { drawStrip } from "../groups/group-pictures";

const STEPS = 60;
const MOST_GROUPS = 20;

/** On average. Fewer make shares that say no more than the outcomes do. */
const FEWEST_IN_GROUP = 4;

/** The share of events at each value, if the cases come in few groups, as at the doses of an assay. */
function sharesAlong(along: Float64Array, y: Float64Array): ScatterFigure["points"] | undefined {
  const groups = new Map<number, { events: number; cases: number }>();
  for (let row = 0; row < along.length; row++) {
    const { events = 0, cases = 0 } = groups.get(along[row]) ?? {};
    groups.set(along[row], { events: events + y[row], cases: cases + 1 });
    if (groups.size > Math.min(MOST_POINTS, along.length / FEWEST_IN_GROUP)) return undefined;
  }
  return Array.from(groups, ([x, { events, cases }]) => ({ x, y: events / cases, cases }));
}

function evenlyThrough(values: Float64Array): number[] {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  return Array.from({ length: STEPS + 1 }, (_, step) => least + (step * (most - least)) / STEPS);
}

/** The fit at a row of the frame's columns. Its band is the formula's, for data that vary `dispersion` times as much as that supposes. */
function fitAt(
  { style }: Canvas,
  fit: GeneralisedFit,
  row: number[],
  dispersion = 1,
): { y: number; low?: number; high?: number } {
  const { value, error } = fit.combination(fit.weightsAt(row));
  const margin = twoSidedZ(style.level) * error * Math.sqrt(dispersion);
  const [y, low, high] = [value, value - margin, value + margin].map((linear) => fit.distribution.mean(linear));
  return style.isDependent || fit.isAtEdge ? { y } : { y, low, high };
}

/** The outcomes along the only column or, with several, along the fitted log odds, with the curve of the fitted chance. */
export function drawChances(canvas: Canvas, fit: GeneralisedFit, event: string): void {
  const { columns, y } = fit.frame;
  const isSingle = columns.length === 1;
  const along = isSingle ? columns[0].values : fit.linearPredictors();
  const rows = thinned([along], mostPoints(canvas));
  const shares = sharesAlong(along, y);
  canvas.draw({
    kind: "scatter",
    title: someOf(
      fit.isAtEdge
        ? "The outcomes, which are separated"
        : `The ${shares ? "observed shares" : "outcomes"} and the fitted chance`,
      (shares ? along : rows).length,
      along.length,
    ),
    x: isSingle ? columns[0].name : "fitted log odds",
    y: `chance of ${event}`,
    points: shares ?? rows.map((row) => ({ x: along[row], y: y[row] })),
    line: evenlyThrough(along).map((x) => ({
      x,
      ...(isSingle ? fitAt(canvas, fit, [x]) : { y: fit.distribution.mean(x) }),
    })),
    level: canvas.style.level,
  });
}

/** In matched sets only differences count: the only column, or else the fitted log odds, less its mean in each set. */
export function drawSets(canvas: Canvas, fit: LikelihoodFit): void {
  const { columns, y, design, outcome } = fit.frame;
  const isSingle = columns.length === 1;
  const within = deviations(isSingle ? columns[0].values : fit.linearPredictors(), strataOf(design.layout));
  const samples = ["the others", `${outcome.response} = ${outcome.event}`].map((label, code) => ({
    label,
    values: within.filter((_, row) => y[row] === code),
  }));
  drawStrip(canvas, `${isSingle ? columns[0].name : "fitted log odds"}, less its mean in the set`, samples);
}

/** Each row's rate: in its group, along the only measurement, or else against its fitted rate. */
export function drawRates(canvas: Canvas, fit: GeneralisedFit, dispersion: number, exposure?: string): void {
  const { columns, terms, y, offset, outcome } = fit.frame;
  const { level } = canvas.style;
  const rates = y.map((count, row) => count / Math.exp(offset?.[row] ?? 0));
  const axis = exposure ? `${outcome.response} per ${exposure}` : outcome.response!;
  const spread = Math.max(1, dispersion);
  const [[first]] = terms;
  if (terms.flat().length === 1 && "levels" in first && first.levels.length <= MOST_GROUPS) {
    const { order } = fit.frame.design;
    const groups = first.levels.map((label, code) => {
      const own = rates.filter((_, row) => first.codes[order[row]] === code);
      const row = columns.map((_, k) => Number(k + 1 === code));
      const { y: centre, ...bar } = fitAt(canvas, fit, row, spread);
      const values = thinned([own], Math.floor(mostPoints(canvas) / first.levels.length)).map((i) => own[i]);
      return { label, values, centre, ...bar };
    });
    const shown = groups.reduce((total, { values }) => total + values.length, 0);
    const errorBars =
      groups[0].low === undefined
        ? undefined
        : `${formatPercent(level)} CI${spread > 1 ? ", allowing for dispersion" : ""}`;
    const title = someOf("The data and the fitted rates", shown, y.length);
    return canvas.draw({ kind: "strip", title, axis, factor: first.name, centres: "fitted rate", errorBars, groups });
  }
  const isSingle = columns.length === 1;
  const along = isSingle
    ? columns[0].values
    : fit.linearPredictors().map((linear, row) => Math.exp(linear - (offset?.[row] ?? 0)));
  const rows = thinned([along, rates], mostPoints(canvas));
  canvas.draw({
    kind: "scatter",
    title: someOf(isSingle ? "The data and the fitted rate" : "Observed against fitted", rows.length, y.length),
    x: isSingle ? columns[0].name : `fitted ${axis}`,
    y: axis,
    points: rows.map((row) => ({ x: along[row], y: rates[row] })),
    line: evenlyThrough(along).map((x) => ({ x, ...(isSingle ? fitAt(canvas, fit, [x], spread) : { y: x }) })),
    level,
  });
}
