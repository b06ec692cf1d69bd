/** A regression's picture, and what to warn of in its residuals. */
import { formatPercent } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { Variable } from "../../frame/cases";
import { inflatesSlope, warnOfOutliers } from "../../inference/diagnostics";
import type { Canvas } from "../../inference/figures";
import { pointsOf, someOf } from "../../inference/pictures";
import { twoSidedT } from "../../math/classical";
import { chiSquaredAbove } from "../../math/distributions";
import { deviations, dot, sumOfSquares } from "../../math/moments";
import type { Regression } from "./least-squares";

/** With one column, the points with the line and its band. With more, the response against the fit. */
export function drawFit(canvas: Canvas, regression: Regression, response: Variable, level: number): void {
  const { columns, model, coefficients, meanX, meanY } = regression;
  const single = columns.length === 1;
  const fittedAt = (row: number): number =>
    coefficients.reduce((total, slope, k) => total + slope * (columns[k].values[row] - meanX[k]), meanY);
  const x = single ? columns[0].values : response.values.map((_, row) => fittedAt(row));
  const points = pointsOf(x, response.values);
  const [least, most] = [Math.min(...points.map(({ x }) => x)), Math.max(...points.map(({ x }) => x))];
  const reach = twoSidedT(level, model.residualDf) * Math.sqrt(model.residualSquares / model.residualDf);
  const line = Array.from({ length: single ? 25 : 2 }, (_, k) => {
    if (!single) return { x: [least, most][k], y: [least, most][k] };
    const at = least + (k * (most - least)) / 24;
    const { value, leverage } = regression.predict([at]);
    return { x: at, y: value, low: value - reach * Math.sqrt(leverage), high: value + reach * Math.sqrt(leverage) };
  });
  const title = someOf(
    single ? `The fitted line, with its ${formatPercent(level)} band` : "Observed against fitted",
    points.length,
    x.length,
  );
  canvas.draw({
    kind: "scatter",
    title,
    x: single ? columns[0].name : `fitted ${response.name}`,
    y: response.name,
    points,
    line,
  });
}

/** Koenker's test of whether the squared residuals follow the model's columns, or else each row's leverage. */
function spreadVaries({ model: { residuals, qr } }: Regression): boolean {
  const squared = residuals.map((residual) => residual * residual);
  const leverages = deviations(
    residuals.map((_, i) => qr.q.reduce((total, column) => total + column[i] * column[i], 0)),
  );
  const along = qr.q.reduce((total, column) => total + dot(column, squared) ** 2, 0);
  const outward = dot(leverages, leverages) > 1e-20 ? dot(leverages, squared) ** 2 / dot(leverages, leverages) : 0;
  const unit = sumOfSquares(squared) / squared.length;
  return unit > 0 && Math.min(chiSquaredAbove(along / unit, qr.q.length), chiSquaredAbove(outward / unit, 1)) < 0.02;
}

export function checkResiduals(remarks: Remarks, regression: Regression): void {
  const { residuals, residualSquares } = regression.model;
  if (residualSquares === 0) {
    return remarks.warn(
      "degenerate",
      "The model fits every value exactly, so the formula has no answer. Check that the response is not computed from the predictors.",
    );
  }
  warnOfOutliers(
    remarks,
    [{ label: "the residuals", values: residuals }],
    "and see whether the result holds without them",
  );
  if (spreadVaries(regression) || regression.model.qr.q.some((column) => inflatesSlope(column, residuals))) {
    remarks.warn(
      "unequal-variance",
      "The residuals are more spread out for some values of the predictors than for others, which the tests suppose not. The formula supposes it too, and the bootstrap does not. Try --transform log.",
    );
  }
}
