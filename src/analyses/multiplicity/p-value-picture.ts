import type { Canvas } from "../../figures/figures";
import { evenSteps, MOST_POINTS, someOf } from "../../inference/pictures/picture-parts";
import type { Row } from "../../inference/result";

/** `factor` is what the adjustment multiplies the p-value of each rank by. */
export function drawPValues(
  canvas: Canvas,
  rows: readonly Row[],
  factor: (rank: number) => number,
  alpha: number,
): void {
  const sorted = rows
    .flatMap(({ term, estimate: p, adjusted }) =>
      p !== undefined && adjusted ? [{ p, reject: adjusted.reject, term }] : [],
    )
    .sort((a, b) => a.p - b.p);
  const points = evenSteps(sorted.length, MOST_POINTS).map((place) => ({
    rank: place + 1,
    threshold: Math.min(1, alpha / factor(place + 1)),
    ...sorted[place],
  }));
  canvas.draw({
    kind: "p-values",
    title: someOf("Sorted p-values and the line they must stay under", points.length, sorted.length),
    points,
  });
}
