/** Pictures of one column against another. */
import { formatPercent } from "../../common/format";
import type { Canvas, Point } from "../../figures/figures";
import { labelOf, type Scaled, type Variable } from "../../frame/variables";
import { mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import type { PairsScene } from "../../inference/show/scenes";
import { centre } from "../../math/decimals";
import { twoSidedT } from "../../math/formulas/classical";
import { deviations, dot } from "../../math/moments";
import type { Regression } from "../../models/linear/least-squares";

function pointsOf(canvas: Canvas, x: Float64Array, y: Float64Array): Point[] {
  return thinned([x, y], mostPoints(canvas))
    .sort((a, b) => a - b)
    .map((i) => ({ x: x[i], y: y[i] }));
}

/** Whether there are many values, which climb by even steps as years do. */
function isSeries(x: Float64Array): boolean {
  const step = x[1] - x[0];
  return x.length >= 20 && x.every((value, i) => i === 0 || Math.abs(value - x[i - 1] - step) < step / 10);
}

/** The response, `y`, against a lone column or else against the fit. */
export function fittedPairs(
  { columns, coefficients, meanX, meanY }: Regression,
  y: Float64Array,
  response: Scaled,
): Omit<PairsScene, "kind"> {
  const name = labelOf(response);
  const fittedAt = (row: number): number =>
    coefficients.reduce((total, slope, k) => total + slope * (columns[k].values[row] - meanX[k]), meanY);
  const x = columns.length === 1 ? columns[0] : { name: `fitted ${name}`, values: y.map((_, row) => fittedAt(row)) };
  return { x, y: { name, values: y } };
}

/** With one column, the points with the line and its band. With more, the response against the fit. */
export function drawFit(
  canvas: Canvas,
  regression: Regression,
  { x: { name, values: x }, y: response }: Omit<PairsScene, "kind">,
  level: number,
): void {
  const { columns, model } = regression;
  const single = columns.length === 1;
  const hasBand = !canvas.style.isDependent;
  const points = pointsOf(canvas, x, response.values);
  const least = Math.min(...points.map(({ x }) => x));
  const most = Math.max(...points.map(({ x }) => x));
  const reach = twoSidedT(level, model.residualDf) * Math.sqrt(model.residualSquares / model.residualDf);
  const line = Array.from({ length: single ? 25 : 2 }, (_, k) => {
    if (!single) return { x: [least, most][k], y: [least, most][k] };
    const at = least + (k * (most - least)) / 24;
    const { value, leverage } = regression.predict([at]);
    const half = reach * Math.sqrt(leverage);
    return { x: at, y: value, ...(hasBand && { low: value - half, high: value + half }) };
  });
  const title = someOf(
    single ? `The fitted line${hasBand ? `, with its ${formatPercent(level)} band` : ""}` : "Observed against fitted",
    points.length,
    x.length,
  );
  canvas.draw({
    kind: "scatter",
    title,
    x: name,
    y: response.name,
    points,
    line,
    level,
    joined: single && isSeries(x),
  });
}

/** With the least-squares line, if `straight`. */
export function drawPoints(canvas: Canvas, x: Variable, y: Variable, straight = false): void {
  const points = pointsOf(canvas, x.values, y.values);
  const [fromX, fromY] = [x, y].map(({ values }) => deviations(centre(values).values));
  const slope = dot(fromX, fromY) / dot(fromX, fromX);
  const meanX = x.values[0] - fromX[0];
  const meanY = y.values[0] - fromY[0];
  const line = [Math.min, Math.max]
    .map((end) => end(...points.map((point) => point.x)))
    .map((at) => ({ x: at, y: meanY + slope * (at - meanX) }));
  canvas.draw({
    kind: "scatter",
    title: someOf("The data", points.length, x.values.length),
    x: labelOf(x),
    y: labelOf(y),
    points,
    line: straight ? line : undefined,
    joined: isSeries(x.values),
  });
}
