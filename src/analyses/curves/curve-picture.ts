import type { Canvas } from "../../figures/figures";
import { mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import { twoSidedT } from "../../math/formulas/classical";
import type { NonlinearFit } from "../../models/curves/nonlinear-fit";

const STEPS = 80;

/** The data with the curve and its band or, with several predictors, against the fit. */
export function drawCurve(canvas: Canvas, fit: NonlinearFit, names: { x: string; y: string }): void {
  const { model, xs, points, y } = fit.data;
  const { level, isDependent } = canvas.style;
  const along = xs.length > 1 ? fit.fitted() : Float64Array.from(points, (point) => xs[0][point]);
  const rows = thinned([along, y], mostPoints(canvas));
  const dots = rows.map((row) => ({ x: along[row], y: y[row] }));
  const isLog = "name" in model && model.name === "sigmoid";
  const placed = dots.map(({ x }) => x).filter((x) => !isLog || x > 0);
  const least = Math.min(...placed);
  const most = Math.max(...placed);
  if (xs.length > 1) {
    const title = someOf("Observed against fitted", rows.length, y.length);
    const line = [least, most].map((end) => ({ x: end, y: end }));
    return canvas.draw({ kind: "scatter", title, x: `fitted ${names.y}`, y: names.y, points: dots, line });
  }
  const steps = new Float64Array(STEPS + 1).map((_, k) =>
    isLog ? least * (most / least) ** (k / STEPS) : least + (k * (most - least)) / STEPS,
  );
  const { values, errorAt } = fit.along([steps]);
  const line = Array.from(steps, (x, k) => {
    const margin = isDependent ? NaN : twoSidedT(level, fit.df) * errorAt(k);
    return { x, y: values[k], ...(Number.isFinite(margin) && { low: values[k] - margin, high: values[k] + margin }) };
  });
  canvas.draw({
    kind: "curves",
    title: someOf("The data and the fitted curve", rows.length, y.length),
    ...names,
    isLog,
    level,
    curves: [{ label: "", points: dots, line: line.filter((point) => Number.isFinite(point.y)) }],
  });
}
