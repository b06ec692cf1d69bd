/** What to warn of in models of odds and of hazards. */
import { counted, quoted } from "../../common/format";
import { bothPValues } from "../../inference/checks/verdicts";
import { alphaOf, type Context } from "../../inference/context";
import { isFarFromFormula } from "../../inference/p-values";
import type { Row } from "../../inference/result";
import { mean, sum } from "../../math/moments";
import type { Model } from "../../models/coefficients";
import type { LikelihoodFit } from "../../models/likelihood/likelihood-fit";

/** Fewer events than this for each coefficient, and ratios come out too far from 1. */
const EVENTS_FOR_EACH = 10;

/** Normal values have a kurtosis of 3. Past this, a few far values make up most of a predictor's variance. */
const HEAVY_TAILS = 8;

/** The score weighs each case by its distance from the predictor's mean, so a few far values drown the rest. */
export function warnOfFarValues(
  context: Context,
  { fit, frame, rows: contents }: Model<LikelihoodFit>,
  rows: readonly Row[],
): void {
  const alpha = alphaOf(context);
  rows.forEach((row, k) => {
    if (
      !isFarFromFormula(row, alpha) ||
      row.test!.name !== "score" ||
      row.test!.p < row.classical!.p! ||
      frame.design.clusters
    )
      return;
    const far = contents[k].columns.find(
      (column) => mean(fit.columns[fit.placeOf(column)].map((value) => value ** 4)) > HEAVY_TAILS,
    );
    if (far === undefined || contents[k].role === "joint") return;
    const { name, values } = frame.columns[far];
    const logs = values.every((value) => value > 0)
      ? ` The ${fit.model.measure} may also follow log(${name}) more closely than ${name}.`
      : "";
    context.warn(
      "formula-differs",
      `${bothPValues(row, alpha, ` for "${row.term}"`)}. A few far values of ${name} dominate the score that was shuffled, which can hide an effect. Try --test likelihood-ratio, which they do not dominate.${logs}`,
    );
  });
}

export function checkLogistic(context: Context, model: Model<LikelihoodFit>, rows: readonly Row[]): void {
  const { y: events, columns } = model.frame;
  warnOfFarValues(context, model, rows);
  if (model.fit.isAtEdge) {
    return context.warn(
      "degenerate",
      `There is separation: some outcomes are predicted without fail, so the odds ratio of ${quoted(model.fit.endless.map((k) => columns[k].name))} runs off to 0 or to infinity, and there is no bootstrap interval. The tests hold, and so does the profile interval. For an estimate, pool rare levels, drop a term, or gather more data.`,
    );
  }
  const rarer = Math.min(sum(events), events.length - sum(events));
  checkEventsForEach(context, `${counted(rarer, "case")} of the rarer outcome`, rarer, model.fit);
}

/** `said` is the `count` in words. */
export function checkEventsForEach(
  context: Context,
  said: string,
  count: number,
  { frame, model }: LikelihoodFit,
): void {
  const { length } = frame.columns;
  if (count >= EVENTS_FOR_EACH * length || context.options.interval === "none") return;
  context.doubt(
    "small-sample",
    `With only ${said} for ${counted(length, "coefficient")}, ${model.measure} ratios tend to lie too far from 1.`,
    "Treat them as rough.",
  );
}
