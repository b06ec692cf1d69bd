import type { Canvas, ScatterFigure } from "../../figures/figures";
import { MOST_POINTS, mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import { GeneralisedFit } from "../../models/families/generalised";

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

/** The outcomes along the only column or, with several, along the fitted log odds, with the curve of the fitted chance. */
export function drawChances(canvas: Canvas, fit: GeneralisedFit, event: string): void {
  const { columns, y } = fit.frame;
  const logOdds = fit.linearPredictors();
  const along = columns.length === 1 ? columns[0].values : logOdds;
  const rows = thinned([along], mostPoints(canvas));
  const shares = sharesAlong(along, y);
  const first = rows.reduce((least, row) => (along[row] < along[least] ? row : least));
  const last = rows.reduce((most, row) => (along[row] > along[most] ? row : most));
  const between = (values: Float64Array, step: number): number =>
    values[first] + (step * (values[last] - values[first])) / 60;
  canvas.draw({
    kind: "scatter",
    title: someOf(
      fit.isAtEdge
        ? "The outcomes, which are separated"
        : `The ${shares ? "observed shares" : "outcomes"} and the fitted chance`,
      (shares ? along : rows).length,
      along.length,
    ),
    x: columns.length === 1 ? columns[0].name : "fitted log odds",
    y: `chance of ${event}`,
    points: shares ?? rows.map((row) => ({ x: along[row], y: y[row] })),
    line: Array.from({ length: 61 }, (_, step) => ({
      x: between(along, step),
      y: fit.distribution.mean(between(logOdds, step)),
    })),
  });
}
