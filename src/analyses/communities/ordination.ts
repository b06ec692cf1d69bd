import { formatPercent } from "../../common/format";
import type { Canvas } from "../../figures/figures";
import type { Factor } from "../../frame/variables";
import { MOST_SERIES, mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import { leadingAxes } from "../../math/algebra/leading-axes";
import { rowsIn, type Square } from "./distances";

/** The sites on their first two principal coordinates, coloured by `factor`. Returns each axis's share of the `total` sum of squares. */
export function drawOrdination(canvas: Canvas, gower: Square, total: number, factor?: Factor): number[] {
  const axes = leadingAxes(rowsIn(gower), 2);
  const shares = axes.map(({ value }) => (value > 1e-12 * total ? value / total : 0));
  const [xs, ys] = axes.map(({ vector }, k) => vector.map((entry) => entry * Math.sqrt(shares[k] * total)));
  const [x, y] = shares.map((share, k) => `coordinate ${k + 1} (${formatPercent(share, 2)})`);
  const series = factor && factor.levels.length <= MOST_SERIES ? factor : undefined;
  const shown = thinned([xs, ys], mostPoints(canvas));
  canvas.draw({
    kind: "scatter",
    title: someOf("Principal coordinates of the sites", shown.length, xs.length),
    x,
    y,
    points: shown.map((i) => ({ x: xs[i], y: ys[i], series: series?.codes[i] })),
    series: series && { name: series.name, labels: series.levels },
  });
  return shares;
}
