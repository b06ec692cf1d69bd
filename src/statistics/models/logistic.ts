/** A logistic regression: its rows, which are the intercept, each coefficient, each term of several, and the whole model. */
import type { Range } from "../../engine/intervals/methods";
import { gather } from "../../engine/layout";
import type { Measure } from "../../engine/measure";
import { observe } from "../../engine/sampler";
import type { Predictor } from "../../frame/variables";
import { type Alternative, chiSquaredTest, type FormulaResult, symmetricP } from "../../math/classical";
import { normalAbove } from "../../math/distributions";
import { type Likelihood, maximiser, type Maximum, profileInterval } from "../../math/likelihood";
import { deviations } from "../../math/moments";
import { decompose, removeProjection } from "../../math/qr";
import { joinMeasures } from "../joined";
import { logisticLikelihood, oddsOf, type OddsSpec, refittedOdds, scoreTest } from "../measures/logistic";
import { type Claim, type Drawing, type Estimand, type Estimated, POSITIVE, type Tested } from "../statistic";
import { spreadOf } from "../ties";
import { columnsOf, modelColumns, termName } from "./columns";
import { fitRegression } from "./least-squares";

export interface Logistic {
  spec: OddsSpec;
  top: Maximum;
  terms: string[];
  /** The odds at 0, and then each coefficient's odds ratio. */
  odds: Float64Array;
  /** For each row after the first: the columns that it is about, and the fit without them. */
  reduced: { without: number[]; fit: Maximum }[];
  /** The names of the coefficients that run off to infinity. */
  separated: string[];
}

const likelihoodOf = ({ columns, events }: OddsSpec): Likelihood => logisticLikelihood(columns, events);

export function fitLogistic(terms: readonly Predictor[][], events: Float64Array, order: Int32Array): Logistic {
  const columns = modelColumns(terms, events.length, "treatment");
  // Least squares refuses the same faults: too few rows, and columns that are constant or collinear.
  const { centred, meanX } = fitRegression(columns, events, order, true);
  const scales = centred.map((values) => spreadOf({ values }));
  const spec = {
    columns: [events.map(() => 1), ...centred.map((values, k) => deviations(values).map((value) => value / scales[k]))],
    middles: [0, ...meanX],
    scales: [1, ...scales],
    events: gather(events, order),
  };
  const [likelihood, size] = [likelihoodOf(spec), spec.columns.length];
  const fitWithout = (held: number[]): Maximum => maximiser(likelihood, size)(new Float64Array(size), held);
  const ofTerms = terms.map((term, index) => ({
    name: termName(term),
    among: columnsOf(columns, (each) => each === index),
  }));
  const tested = [
    ...columns.map(({ name }, k) => ({ name, among: [k] })),
    ...ofTerms.filter(({ among }) => among.length > 1 && terms.length > 1),
    ...(columns.length > 1 ? [{ name: "(model)", among: [...columns.keys()] }] : []),
  ];
  const [top, odds] = [fitWithout([]), new Float64Array(size)];
  oddsOf(top, spec, odds, 0);
  return {
    spec,
    top,
    odds,
    terms: ["(intercept)", ...tested.map(({ name }) => name)],
    reduced: tested
      .map(({ among }) => among.map((k) => k + 1))
      .map((without) => ({ without, fit: fitWithout(without) })),
    separated: columns.filter((_, k) => top.diverging[k + 1] !== 0).map(({ name }) => name),
  };
}

/** Each row's log odds under these coefficients. */
export function logOddsOf({ columns, events }: OddsSpec, coefficients: Float64Array): Float64Array {
  return events.map((_, row) => columns.reduce((total, column, k) => total + column[row] * coefficients[k], 0));
}

export const chanceOf = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

function scoreOf(spec: OddsSpec, { without, fit }: Logistic["reduced"][number]): Measure {
  const logOdds = logOddsOf(spec, fit.coefficients);
  const roots = logOdds.map((value) => Math.max(1e-8, Math.sqrt(chanceOf(value) * chanceOf(-value))));
  const weighted = spec.columns.map((column) => column.map((value, i) => value * roots[i]));
  const basis = decompose(weighted.filter((_, k) => !without.includes(k))).q;
  for (const k of without) removeProjection(weighted[k], basis);
  return scoreTest({
    columns: without.map((k) => weighted[k].map((value, i) => value / roots[i])),
    residuals: logOdds.map((value, i) => (spec.events[i] === 1 ? chanceOf(-value) : -chanceOf(value))),
    roots,
    basis,
  });
}

/** The permutation of regressor residuals, with the score for its statistic. That needs no fit of the full model, so separation does it no harm. */
export function testLogistic({ spec, reduced }: Logistic, { scheme }: Drawing): Tested {
  const measure = joinMeasures(reduced.map((each) => scoreOf(spec, each)));
  const claims = Array.from(observe({ scheme, measure }), (observed, k): Claim => ({
    name: "score",
    ...(reduced[k].without.length === 1
      ? { measure: "a score z", axis: "score z", centre: 0 }
      : { measure: "a score chi-squared", axis: "score chi-squared", centre: "upper" }),
    rows: [k + 1],
    observed,
    tolerance: 1e-7 * (1 + Math.abs(observed)),
  }));
  return { measure, claims, robust: () => "itself" };
}

/** Returns each coefficient's profile likelihood interval, as odds ratios, working it out once. */
export function profilesOf({ spec, top }: Logistic, level: number): (row: number) => Range | undefined {
  const [known, likelihood] = [new Map<number, Range>(), likelihoodOf(spec)];
  return (row) => {
    if (row === 0 || row >= spec.columns.length) return undefined;
    if (!known.has(row)) {
      const { low, high } = profileInterval(likelihood, top, row, level);
      known.set(row, { low: Math.exp(low / spec.scales[row]), high: Math.exp(high / spec.scales[row]) });
    }
    return known.get(row);
  };
}

/** `profile` serves as the robust interval, unless rows depend on each other. */
export function estimateOdds({ spec, top, odds }: Logistic, profile?: ReturnType<typeof profilesOf>): Estimated {
  const estimands = Array.from(odds, (estimate, row): Estimand => ({
    estimate,
    tolerance: 1e-7 * estimate,
    range: POSITIVE,
    robust: !profile || row === 0 ? "smooth" : () => ({ ...profile(row)!, method: "profile likelihood" }),
  }));
  return { measure: refittedOdds({ ...spec, start: top.coefficients }), estimands, label: "odds ratio" };
}

/** Twice what the row's columns add to the log likelihood. One-sided, p is from its signed root. */
export function likelihoodRatio(
  { top, reduced }: Logistic,
  row: number,
  alternative: Alternative,
): FormulaResult | undefined {
  const { without, fit } = reduced[row - 1];
  const found = chiSquaredTest(Math.max(0, 2 * (top.logLikelihood - fit.logLikelihood)), without.length);
  if (!found || without.length > 1) return found;
  return {
    ...found,
    p: symmetricP(normalAbove, Math.sign(top.coefficients[row]) * Math.sqrt(found.statistic!), alternative),
  };
}
