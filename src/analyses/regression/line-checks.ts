/** What to warn of in a regression or a correlation. */
import { formatNumber, listed } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { strataOf } from "../../engine/layout";
import type { Cases } from "../../frame/cases";
import type { Variable } from "../../frame/variables";
import type { Context } from "../../inference/context";
import type { Row } from "../../inference/result";
import { deviations, dot, pearson, sumOfSquares } from "../../math/moments";
import { chiSquaredAbove } from "../../math/probability/distributions";
import { rank } from "../../math/ranks";
import type { Regression } from "../../models/linear/least-squares";
import { inFormula } from "../../table/expression/syntax";
import type { Association, PairedColumns } from "../association/associations";
import { UNCHECKED_SPREADS, warnOfOutliers } from "../samples/sample-checks";

/** Whether a slope along `x`, which is centred, varies by a quarter more than it would with residuals of even spread. */
function inflatesSlope(x: Float64Array, residuals: Float64Array): boolean {
  let weighted = 0;
  for (let i = 0; i < x.length; i++) weighted += (x[i] * residuals[i]) ** 2;
  return x.length * weighted > 1.25 ** 2 * dot(x, x) * dot(residuals, residuals);
}

/** Koenker's test of whether the squared residuals follow the model's columns, or else each row's leverage. */
function spreadVaries({ model: { residuals, qr } }: Regression): boolean {
  const squared = deviations(residuals.map((residual) => residual * residual));
  const leverages = deviations(
    residuals.map((_, i) => qr.q.reduce((total, column) => total + column[i] * column[i], 0)),
  );
  const along = qr.q.reduce((total, column) => total + dot(column, squared) ** 2, 0);
  const outward = dot(leverages, leverages) > 1e-20 ? dot(leverages, squared) ** 2 / dot(leverages, leverages) : 0;
  const unit = sumOfSquares(squared) / squared.length;
  return unit > 0 && Math.min(chiSquaredAbove(along / unit, qr.q.length), chiSquaredAbove(outward / unit, 1)) < 0.02;
}

export function checkResiduals(context: Context, regression: Regression): void {
  const { residuals, residualSquares } = regression.model;
  if (residualSquares === 0) {
    return context.warn(
      "degenerate",
      "The model fits every value exactly, so the formula has no answer. Check that the response is not computed from the predictors.",
    );
  }
  warnOfOutliers(
    context,
    [{ label: "the residuals", values: residuals }],
    "and see whether the result holds without them",
  );
  if (context.options.test === "none") return;
  if (spreadVaries(regression) || regression.model.qr.q.some((column) => inflatesSlope(column, residuals))) {
    context.doubt(
      "unequal-variance",
      "The residuals are more spread out for some values of the predictors than for others.",
      UNCHECKED_SPREADS,
    );
  }
}

export function checkStrataInModel(remarks: Remarks, { strata, factors }: Cases): void {
  if (!strata || factors.some(({ name }) => name === strata.name)) return;
  remarks.warn(
    "confounded",
    `The tests allow for ${strata.name}, but the estimates do not, so the two may disagree. Add it to the formula as factor(${inFormula(strata.name)}).`,
  );
}

const scoresOf = (values: Float64Array, { scores }: Association): Float64Array =>
  deviations(scores?.(values).values ?? rank(values).ranks);

/** Each pair's correlation within the strata, with a warning if that is far from its estimate. */
export function correlationsWithinStrata(
  remarks: Remarks,
  { columns, pairs, layout }: PairedColumns,
  test: Association,
  rows: readonly Row[],
): number[] {
  const within = columns.map((values) => deviations(scoresOf(values, test), strataOf(layout)));
  const overall = columns.map((values) => scoresOf(values, test));
  const found = pairs.map(([x, y]) => pearson(within[x], within[y]) || 0);
  const mixed = pairs.flatMap(([x, y], k) =>
    Math.abs(found[k] - pearson(overall[x], overall[y])) > 0.1
      ? [`${formatNumber(found[k], 3)} for "${rows[k].term}"`]
      : [],
  );
  if (mixed.length > 0) {
    remarks.warn(
      "confounded",
      `The estimates take in the differences between strata, but the test is of what happens within them, where the correlation${test.straight ? "" : " of the ranks"} is ${listed(mixed, "and", 6)}. For an interval on that, use regression with the strata as a predictor.`,
    );
  }
  return found;
}

export function checkAssociation(
  context: Context,
  x: Variable,
  y: Variable,
  stat: Association,
  test: Association,
): void {
  if (stat.sturdier)
    warnOfOutliers(
      context,
      [x, y].map(({ name, values }) => ({ label: name, values })),
      `or try --stat ${stat.sturdier}`,
    );
  if (context.options.test === "none") return;
  const scoresX = scoresOf(x.values, test);
  const scoresY = scoresOf(y.values, test);
  const along = dot(scoresX, scoresY) / dot(scoresX, scoresX);
  if (
    !inflatesSlope(
      scoresX,
      scoresY.map((value, i) => value - along * scoresX[i]),
    )
  )
    return;
  context.doubt(
    "unequal-variance",
    `"${y.name}" is more spread out where "${x.name}" is far from its mean.`,
    UNCHECKED_SPREADS,
  );
}

export function noteTwoValues(remarks: Remarks, { name, values }: Variable): void {
  if (values.every((value) => value === 0 || value === 1))
    remarks.note(
      `"${name}" is only ever 0 or 1, so each slope is a change in its chance. For odds ratios, use logistic.`,
    );
}
