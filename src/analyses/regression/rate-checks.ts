/** What to warn of in a model of counts. */
import { counted, formatNumber, quoted } from "../../common/format";
import { bothPValues } from "../../inference/checks/verdicts";
import { alphaOf, type Context } from "../../inference/context";
import { isFarFromFormula } from "../../inference/p-values";
import type { Row } from "../../inference/result";
import { sum } from "../../math/moments";
import { chiSquaredAbove } from "../../math/probability/distributions";
import type { Model } from "../../models/coefficients";
import type { GeneralisedFit } from "../../models/families/generalised";
import { checkEventsForEach } from "./likelihood-checks";

export interface Dispersion {
  /** Pearson's chi-squared over its degrees of freedom, which is about 1 for Poisson counts. */
  ratio: number;
  p: number;
}

/** Undefined where the model fits every row. */
export function dispersionOf(fit: GeneralisedFit): Dispersion | undefined {
  const { y } = fit.frame;
  const means = fit.linearPredictors().map(Math.exp);
  const pearson = sum(means.map((mean, row) => (y[row] - mean) ** 2 / mean || 0));
  const df = y.length - fit.columns.length;
  return df > 0 ? { ratio: pearson / df, p: chiSquaredAbove(pearson, df) } : undefined;
}

/** Up to this, the formula's standard errors are under a tenth too small. */
const HARMLESS = 1.2;

/** With fewer rows than this for each coefficient, the rows themselves say little of how much counts vary. */
const ROWS_FOR_EACH = 5;

export function checkRates(
  context: Context,
  { fit, frame }: Model<GeneralisedFit>,
  rows: readonly Row[],
  { ratio, p }: Dispersion = { ratio: 1, p: 1 },
): void {
  const alpha = alphaOf(context);
  const far = rows.filter((row) => isFarFromFormula(row, alpha) && row.test!.p > row.classical!.p!);
  const apart = far.find((row) => row.test!.p > alpha) ?? far.at(0);
  const both = apart ? `${bothPValues(apart, alpha, ` for "${apart.term}"`)}. ` : "";
  const isFew = apart !== undefined && frame.y.length < ROWS_FOR_EACH * fit.columns.length;
  if (isFew)
    context.warn(
      "formula-differs",
      `${both}Resampling learns how much counts vary from the rows, and ${counted(frame.y.length, "row")} tell it little, so it can miss even a large effect. The formula takes the counts to be Poisson. If the rows are totals, give those that they were added up from.`,
    );
  if (ratio > HARMLESS && p < 0.05)
    context.warn(
      "dispersion",
      `${isFew ? "" : both}The counts vary ${formatNumber(ratio, 2)} times as much about the fit as Poisson counts would. The formula supposes that they do not, so its p-values are too small and its intervals too narrow. The resampled ones allow for it.`,
    );
  if (fit.isAtEdge)
    return context.warn(
      "degenerate",
      `There is separation: some rows that the model sets apart have no events, so the rate ratio of ${quoted(fit.endless.map((k) => frame.columns[k].name))} runs off to 0 or to infinity, and there is no bootstrap interval. The tests hold. For an estimate, pool rare levels, drop a term, or gather more data.`,
    );
  checkEventsForEach(context, counted(sum(frame.y), "event"), sum(frame.y), fit);
}
