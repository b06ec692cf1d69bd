/** The analysis of variance of repeated measures: each term is tested and bootstrapped against its own error. */
import type { Remarks } from "../../../common/remarks";
import type { Jackknife } from "../../../engine/intervals/acceleration";
import { SMALL_BIAS } from "../../../engine/intervals/effect-size-intervals";
import { type Arrangement, type Layout, layoutOfSizes } from "../../../engine/layout";
import { observe } from "../../../engine/sampler";
import type { Subjects } from "../../../frame/values/subjects";
import type { Variable } from "../../../frame/variables";
import { centre, largestSize } from "../../../math/decimals";
import { type FormulaResult, fTest } from "../../../math/formulas/classical";
import { dot, standardise } from "../../../math/moments";
import { drawnOf, type SquaresType } from "../../../models/linear/factorial";
import { F_WORDS, fFromShare } from "../../../models/linear/freedman-lane";
import {
  completed,
  deletedResidualSquares,
  inRows,
  type LinearModel,
  reducedResiduals,
} from "../../../models/linear/linear-model";
import { wildF } from "../../../models/robust/wild";
import { type Size, sizeEstimand, type SizeName } from "../../../statistics/effect-sizes";
import type { Drawing, Estimand, Estimated, Tested, TestStatistic } from "../../../statistics/statistic";
import { fitErrorStrata, type StratifiedTerm } from "./error-strata";
import { type StratumTerm, subjectTerms } from "./subject-measures";
import { type Explained, fOf, type Variation } from "./variance";

/** With fewer subjects than this, their signs fall in too few ways to reach a p of 0.05 with room to spare. */
const FEWEST_FOR_SIGNS = 6;

/** The term, with `valuesOf` each condition's model as what is resampled. */
function inStratum(
  { error, space, df, comparesSubjects }: StratifiedTerm,
  valuesOf: (model: LinearModel) => Float64Array,
): StratumTerm {
  const [model] = error.models;
  return {
    values: bySubject(error.models.map(valuesOf)),
    basis: completed(model, space.directions).map((direction) => inRows(model, direction)),
    width: space.directions.length,
    df: [df, error.df],
    keepsOrder: comparesSubjects,
  };
}

function bySubject(columns: readonly Float64Array[]): Float64Array {
  return new Float64Array(columns.length * columns[0].length).map(
    (_, i) => columns[i % columns.length][Math.floor(i / columns.length)],
  );
}

/** Kherad-Pajouh and Renaud's scheme: in each error stratum, the residuals of the model without the term are shuffled. */
function testTerms(terms: readonly StratifiedTerm[], layout: Layout, noise: number, { scheme }: Drawing): Tested {
  const spec = {
    terms: terms.map((term) => inStratum(term, (model) => reducedResiduals(model, term.space.directions))),
    conditions: terms[0].error.models.length,
  };
  const measure = subjectTerms({ ...spec, as: "eta-squared" });
  const testStatistics = Array.from(observe({ scheme, measure }), (observed, k): TestStatistic => {
    const term = terms[k];
    const { values } = spec.terms[k];
    const error =
      1e-13 + Math.min(1e-3, standardise(2 * Math.sqrt(values.length) * noise, Math.sqrt(dot(values, values))));
    return {
      ...F_WORDS,
      observed,
      statistic: fOf(term, term.error),
      tolerance: error * (2 * Math.sqrt(observed) + error),
      centre: "upper",
      display: fFromShare(term.df, term.error.df),
    };
  });
  const isAmple =
    layout.size >= FEWEST_FOR_SIGNS &&
    terms.every(({ error }) => error.squares > 0 && error.models[0].residualDf >= FEWEST_FOR_SIGNS - 2);
  return {
    measure,
    testStatistics,
    robust: () =>
      isAmple
        ? wildF("F statistics that do not suppose sphericity", subjectTerms({ ...spec, as: "studentized" }), layout)
        : undefined,
  };
}

/** The term's size with each subject left out, from the deletion formula. */
function jackknife({ error, space, df }: StratifiedTerm, size: Size, samples: Layout): Jackknife[] {
  const none = new Float64Array(samples.size);
  const [without, withIt, full] = [
    space.given,
    [...space.given, ...space.directions],
    completed(error.models[0], []),
  ].map((directions) =>
    error.models
      .map((model) => deletedResidualSquares(model, directions, none))
      .reduce((total, each) => total.map((value, s) => value + each[s])),
  );
  const values = full.map((residual, s) =>
    size.of(Math.max(0, without[s] - withIt[s]), df, residual, error.df - error.contrasts),
  );
  return samples.cells.map(({ start, end }) => ({ values: values.subarray(start, end) }));
}

function estimateTerms(terms: readonly StratifiedTerm[], layout: Layout, size: Size, { instead }: Drawing): Estimated {
  const ofResiduals = instead === "residuals";
  const drawn = terms.map((term) => ({
    ...inStratum(term, (model) => drawnOf(model, instead).values),
    fitted: bySubject(term.error.models.map((model) => drawnOf(model, instead).fitted)),
  }));
  const estimands = terms.map((term): Estimand => {
    const estimand = sizeEstimand(
      size,
      term,
      term.error,
      layout.size * term.error.contrasts,
      ofResiduals ? -Infinity : SMALL_BIAS,
    );
    return {
      ...estimand,
      tolerance: 1e-12 * (1 + estimand.estimate),
      jackknife: () => jackknife(term, size, ofResiduals ? layoutOfSizes([layout.size]) : layout),
    };
  });
  const measure = subjectTerms({ terms: drawn, conditions: terms[0].error.models.length, as: size.name as SizeName });
  return { measure, estimands, label: size.partial ?? size.label, note: size.note };
}

export interface Sphericity {
  term: string;
  /** Greenhouse and Geisser's, and the formula's p with both degrees of freedom multiplied by it. */
  epsilon: number;
  p?: number;
}

export interface Repeated extends Explained {
  sphericity: Sphericity[];
  /** Of every stratum together, for each subject and condition. */
  residuals: Float64Array;
}

export function analyseRepeated(
  remarks: Remarks,
  subjects: Subjects,
  response: Variable,
  { layout, order }: Arrangement,
  type: SquaresType,
): Repeated {
  const { values, noise } = centre(response.values);
  const width = subjects.conditions.length;
  const ordered = values.map((_, i) => values[order[Math.floor(i / width)] * width + (i % width)]);
  const terms = fitErrorStrata(remarks, subjects, ordered, order, type);
  const plain = ({ term, df, squares }: Variation): Variation => ({ term, df, squares });
  const byFormula = (term: StratifiedTerm, epsilon = 1): FormulaResult | undefined =>
    term.error.squares > 0 ? fTest(fOf(term, term.error), epsilon * term.df, epsilon * term.error.df) : undefined;
  const blur = noise + 8 * Number.EPSILON * largestSize(values);
  return {
    terms: terms.map(({ term }) => term),
    table: [...new Set(terms.map(({ error }) => error))].flatMap((error) =>
      [...terms.filter((term) => term.error === error), error].map(plain),
    ),
    plan: {
      hypothesis: { kind: "no effect in repeated measures" },
      measure: (drawing) => testTerms(terms, layout, blur, drawing),
    },
    sizes: (size) => ({
      hypothesis: { kind: "cells as observed" },
      measure: (drawing) => estimateTerms(terms, layout, size, drawing),
    }),
    formula(row) {
      const found = byFormula(terms[row]);
      return found && { name: "F", ...found };
    },
    residuals: [...new Set(terms.map(({ error }) => error))]
      .map(({ models }) => bySubject(models.map(({ residuals }) => residuals)))
      .reduce((total, each) => total.map((value, i) => value + each[i])),
    sphericity: terms
      .filter(({ error }) => error.contrasts > 1)
      .map((term) => ({ term: term.term, epsilon: term.error.epsilon, p: byFormula(term, term.error.epsilon)?.p })),
  };
}
