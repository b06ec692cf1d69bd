import type { Canvas } from "../../figures/figures";
import { MOST_POINTS, someOf, thinned } from "../../inference/pictures/picture-parts";
import { GeneralisedFit } from "../../models/families/generalised";

/** The outcomes along the only column or, with several, along the fitted log odds, with the curve of the fitted chance. */
export function drawChances(canvas: Canvas, fit: GeneralisedFit, event: string): void {
  const { columns, y } = fit.frame;
  const logOdds = fit.linearPredictors();
  const along = columns.length === 1 ? columns[0].values : logOdds;
  const rows = thinned([along], MOST_POINTS);
  const first = rows.reduce((least, row) => (along[row] < along[least] ? row : least));
  const last = rows.reduce((most, row) => (along[row] > along[most] ? row : most));
  const between = (values: Float64Array, step: number): number =>
    values[first] + (step * (values[last] - values[first])) / 60;
  canvas.draw({
    kind: "scatter",
    title: someOf(
      fit.isAtEdge ? "The outcomes, which are separated" : "The outcomes and the fitted chance",
      rows.length,
      along.length,
    ),
    x: columns.length === 1 ? columns[0].name : "fitted log odds",
    y: `chance of ${event}`,
    points: rows.map((row) => ({ x: along[row], y: y[row] })),
    line: Array.from({ length: 61 }, (_, step) => ({
      x: between(along, step),
      y: fit.distribution.mean(between(logOdds, step)),
    })),
  });
}
