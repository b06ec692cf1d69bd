/** Cox's model of any terms, with the curves that show it. */
import { counted, formatNumber, quoted } from "../../common/format";
import { type Design, designOf } from "../../design/design";
import { type Arrangement, strataOf } from "../../engine/layout";
import type { Point } from "../../figures/panel";
import { historiesIn, type Lifetimes } from "../../frame/models/lifetimes";
import type { Factor, Predictor } from "../../frame/variables";
import type { Context } from "../../inference/context";
import { answerModel, drawRatios } from "../../inference/model-answer";
import { MOST_SERIES } from "../../inference/pictures/picture-parts";
import type { Findings } from "../../inference/result";
import { sum } from "../../math/moments";
import { fitModel, type JointRow, type Model } from "../../models/coefficients";
import { coxFamily, type CoxFit } from "../../models/families/cox";
import type { LikelihoodTest } from "../../models/likelihood/likelihood-fit";
import { timelineOf } from "../../models/likelihood/timeline";
import { type ModelFrame, modelFrame } from "../../models/model-frame";
import { levelNames } from "../../table/columns";
import { checkEventsForEach, warnOfFarValues } from "../regression/likelihood-checks";
import { checkProportion, type Proportion } from "./hazard-checks";
import { curveOf, lastTimeOf } from "./kaplan-meier";
import { drawSurvival } from "./survival-picture";

export function fitHazards(
  context: Context,
  { terms, histories: { events, times, entries }, outcome, rivals }: Lifetimes,
  design: Design & Arrangement,
  joint?: (frame: ModelFrame) => JointRow[],
): Model<CoxFit> {
  const frame = modelFrame({ terms, y: events, times, entries, outcome, hasBaselines: true }, design);
  const model = fitModel(frame, coxFamily, joint?.(frame));
  context.note(
    "A hazard ratio is how many times as often events come, among those still at risk. It is from Cox's model, with Efron's ties, and is an average over time if the curves cross.",
  );
  if (!rivals) return model;
  for (const { meaning } of model.rows) Object.assign(meaning, { measure: "cause-specific hazard", competing: rivals });
  context.note(
    "A cause-specific hazard is among those who have had no event of any kind. How many ever have the event also depends on the competing hazards: --at compares that between groups.",
  );
  return model;
}

/** A predictor's levels or few values, or else its thirds. */
function bandsOf(predictor: Predictor): Factor {
  if ("levels" in predictor) return { ...predictor, levels: levelNames(predictor) };
  const { log } = predictor;
  const name = log?.of ?? predictor.name;
  const values = log ? predictor.values.map((value) => log.base ** value) : predictor.values;
  const sorted = values.toSorted();
  const distinct = [...new Set(sorted)];
  const isFew = distinct.length <= 4;
  const ends = [1 / 3, 2 / 3, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1]);
  const tops = isFew ? distinct : [...new Set(ends[0] < ends[2] ? ends : [distinct.at(-2)!, ends[2]])];
  const levels = tops.map((top, k) => {
    const bottom = distinct.find((value) => k === 0 || value > tops[k - 1])!;
    return `${name} ${[...new Set([bottom, top])].map((end) => formatNumber(end, 3)).join(" to ")}`;
  });
  return { name, levels, codes: Int32Array.from(values, (value) => tops.findIndex((top) => value <= top)) };
}

const FITTED_TIMES = 30;

/** The mean of the fitted curves of some rows of the frame, up to `last`, from Breslow's baseline hazards. */
function fittedCurves(fit: CoxFit): (rows: readonly number[], last: number) => Point[] {
  const { times, y: events, design } = fit.frame;
  const strata = strataOf(design.layout);
  const { slots, opens, times: moments } = timelineOf(times!, events, strata);
  const hazards = fit.linearPredictors().map(Math.exp);
  const atRisk = new Float64Array(opens.length);
  const failing = atRisk.slice();
  slots.forEach((slot, row) => {
    atRisk[slot] += hazards[row];
    failing[slot] += events[row];
  });
  for (let slot = opens.length - 1; slot > 0; slot--) if (!opens[slot]) atRisk[slot - 1] += atRisk[slot];
  return (rows, last) =>
    Array.from({ length: FITTED_TIMES + 1 }, (_, step) => {
      const x = (step * last) / FITTED_TIMES;
      const baselines: number[] = [];
      opens.forEach((isOpening, slot) => {
        if (isOpening) baselines.push(0);
        else if (moments[slot] <= x) baselines[baselines.length - 1] += failing[slot] / atRisk[slot];
      });
      return { x, y: sum(rows.map((row) => Math.exp(-hazards[row] * baselines[strata[row]]))) / rows.length };
    });
}

/** The curves at each level of the first predictor, beside what the model makes of the same cases. */
function drawModel(context: Context, { terms, histories, time, rivals, outcome }: Lifetimes, fit: CoxFit): void {
  const { codes, levels } = bandsOf(terms[0][0]);
  const { order } = fit.frame.design;
  const places = levels.map((): number[] => []);
  order.forEach((row, place) => places[codes[row]].push(place));
  const curves = levels.map((label, code) =>
    curveOf(
      label,
      historiesIn(
        histories,
        Int32Array.from(places[code], (place) => order[place]),
      ),
    ),
  );
  // Under late entry or competing events, a mean of the cases' own curves is not what the group's curve estimates.
  const along = histories.entries || rivals || fit.isAtEdge ? undefined : fittedCurves(fit);
  const fitted = along && curves.slice(0, MOST_SERIES).map((curve, code) => along(places[code], lastTimeOf(curve)));
  drawSurvival(context, {
    axis: time.name,
    curves,
    fitted,
    incidenceOf: rivals && `${outcome.response} = ${outcome.event}`,
  });
}

export interface CoxDetails {
  n: number;
  events: number;
  /** The columns whose hazard ratios are 0 or infinite. */
  separated: string[];
  proportion: Proportion[];
}

export function answerCox(context: Context, cases: Lifetimes, test: LikelihoodTest): Findings<CoxDetails> {
  const design = designOf(context, cases, { predictors: cases.factors });
  const model = fitHazards(context, cases, design);
  const { fit, frame } = model;
  const { rows, focus, leads, estimand } = answerModel(context, model, { test: fit.test(model.rows, test) });
  const events = sum(frame.y);
  const separated = fit.endless.map((column) => frame.columns[column].name);
  warnOfFarValues(context, model, rows);
  if (fit.isAtEdge)
    context.warn(
      "degenerate",
      `The hazard ratio of ${quoted(separated)} is 0, infinite or undefined, since the terms tell without fail who has the next event, or some level has none. So there is no bootstrap interval. The tests hold. For an estimate, pool rare levels, drop a term, or follow the cases for longer.`,
    );
  else checkEventsForEach(context, counted(events, "event"), events, fit);
  const proportion = checkProportion(context, fit);
  drawModel(context, cases, fit);
  drawRatios(context, model, rows);
  const table = {
    title: `Are the hazards in proportion? By formula${design.clusters ? ", ignoring clusters" : ""}`,
    columns: ["term", "chi-squared", "df", "p"],
    rows: proportion.map(({ term, statistic, df, p }) => [term, statistic, df, p]),
  };
  return {
    rows,
    focus,
    leads,
    estimand,
    tables: proportion.length > 0 ? [table] : undefined,
    details: { n: cases.size, events, separated, proportion },
  };
}
