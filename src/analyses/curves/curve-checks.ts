/** What to refuse, and what to warn of, once a curve is fitted. */
import { TooFewCases } from "../../common/errors";
import { formatNumber, formatPercent, listed, quoted } from "../../common/format";
import { alphaOf, type Context } from "../../inference/context";
import { sayP } from "../../inference/p-values";
import type { Row } from "../../inference/result";
import { fTest } from "../../math/formulas/classical";
import { deviations, dot, pearson } from "../../math/moments";
import { normalAbove } from "../../math/probability/distributions";
import { NAMED_CURVES } from "../../models/curves/named-curves";
import type { NonlinearFit } from "../../models/curves/nonlinear-fit";
import { inFormula } from "../../table/expression/syntax";
import { warnOfOutliers } from "../samples/sample-checks";

/** Short of this much of the way to a plateau, its height rests more on the curve's shape than on the data. */
const NEARLY_THERE = 0.8;

/** A named curve's fitted shape at each point, from the least x up. */
function shapeOf({ data: { model, xs }, bottom: { parameters } }: NonlinearFit): number[] {
  if (!("name" in model)) return [];
  const curve = NAMED_CURVES[model.name];
  const own = parameters.subarray(curve.hasBase ? 2 : 1);
  const slopes = own.slice();
  return Array.from(xs[0].toSorted(), (x) => curve.shape(curve.ofDoses ? Math.log(x) : x, own, slopes, model.span));
}

/** The plateaus that the fit does not come near within the data. */
function unreached(fit: NonlinearFit): string[] {
  const { model } = fit.data;
  if (!("name" in model)) return [];
  const curve = NAMED_CURVES[model.name];
  const shape = shapeOf(fit);
  const reached =
    curve.reaches?.(shape[0], shape[shape.length - 1], fit.bottom.parameters[curve.hasBase ? 1 : 0]) ?? [];
  return reached.flatMap(([parameter, share]) => (share < NEARLY_THERE ? parameter : []));
}

/** Where the curve jumps between two points, any steeper one fits as well, and the steps stop wherever their gain is lost in rounding. */
function isAdrift(fit: NonlinearFit): boolean {
  const errors = fit.standardErrors();
  return fit.parameters.some(({ isPositive }, k) => isPositive && !(errors[k] < 100 * fit.estimates[k]));
}

export function checkConverged(fit: NonlinearFit, x: string): void {
  const { model } = fit.data;
  if (fit.bottom.converged && !isAdrift(fit)) return;
  if (!("name" in model)) {
    const last = fit.parameters.map(({ name }, k) => `${name} = ${formatNumber(fit.estimates[k], 3)}`);
    throw new TooFewCases(
      `From this --start the fit does not converge: it stopped at ${listed(last)}.`,
      "Give values that put the curve near the data, and check that the data can tell each parameter from the others.",
    );
  }
  const [open] = unreached(fit);
  throw open
    ? new TooFewCases(
        `The ${model.name} curve does not converge, since the data do not level off: they show no plateau for "${open}".`,
        `Measure over a wider range of ${x}, or write the curve as an expression with that value fixed.`,
      )
    : new TooFewCases(
        `The ${model.name} curve does not converge: the data may be flat, jump between two values of ${x}, or have another shape.`,
        `Look at them with plot, and try another --model or more values of ${x} where they change.`,
      );
}

/** Where some points have several cases: whether those points' means lie further from the curve than the cases do from them. */
function checkShape(context: Context, { data: { xs, points, y }, bottom, df }: NonlinearFit): void {
  const within = deviations(y, points);
  const squares = dot(within, within);
  const withinDf = y.length - xs[0].length;
  const test =
    df > withinDf &&
    fTest((bottom.squares - squares) / (df - withinDf) / (squares / withinDf), df - withinDf, withinDf);
  if (test && test.p! < 0.01 && !context.options.cluster)
    context.warn(
      "formula",
      `The curve misses the means of the replicates by more than those vary (${sayP({ p: test.p! })}, by the F test of lack of fit). Either its shape is wrong, or replicates share an error. Look at the chart.`,
    );
}

export function checkCurve(context: Context, fit: NonlinearFit, rows: readonly Row[], x: string): void {
  const open = unreached(fit);
  if (open.length > 0)
    context.warn(
      "extrapolated",
      `The data do not reach a plateau: over their range the curve comes under ${formatPercent(NEARLY_THERE)} of the way to ${quoted(open)}. What lies beyond the data rests on the curve's shape, and so does all that is measured from it. Measure over a wider range of ${x}.`,
    );
  const { model } = fit.data;
  if (
    "name" in model &&
    model.name === "sigmoid" &&
    shapeOf(fit).filter((share) => Math.abs(share - 0.5) < 0.45).length < 2
  )
    context.warn(
      "extrapolated",
      `Under two values of ${x} lie on the curve's slope, so the data say only between which of them "ec50" lies, and little of "hill". Measure between the plateaus.`,
    );
  if ("name" in model && fit.parameters[0].name === "initial" && Math.abs(model.span.least) > 3 * model.span.width)
    context.warn(
      "extrapolated",
      `"initial" is the curve's value where ${x} is 0, far from the data. For its value at their start, write I(${inFormula(x)} ${model.span.least < 0 ? "+" : "-"} ${Math.abs(model.span.least)}) after the ~.`,
    );
  const whole = rows[rows.length - 1].test;
  if (whole && whole.p > alphaOf(context))
    context.warn(
      "degenerate",
      `The curve fits no better than chance might make it, so its parameters may describe only noise, whatever their intervals say.`,
    );
  const isMisled = fit.drawsResiduals && !context.options.robust;
  const fitted = fit.fitted();
  const residuals = fit.data.y.map((value, i) => value - fitted[i]);
  if (fit.isPerfect) return;
  checkShape(context, fit);
  warnOfOutliers(
    context,
    [{ label: "the residuals", values: residuals }],
    "and see whether the result holds without them",
  );
  if (2 * normalAbove(Math.abs(pearson(fitted, residuals.map(Math.abs))) * Math.sqrt(fitted.length)) < 0.02)
    context.warn(
      "unequal-variance",
      `The residuals are more spread out at one end of the curve. The formula's intervals and the band suppose that they are not${isMisled ? ", and so does a bootstrap of residuals. Add --robust for intervals that do not" : ""}.`,
      isMisled ? "warning" : "note",
    );
}
