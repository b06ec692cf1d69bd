/** Works out an analysis of variance by whichever route its design allows, into one form. */
import { TooFewCases } from "../../../common/errors";
import type { Remarks } from "../../../common/remarks";
import { type Arrangement, gather, type Layout } from "../../../engine/layout";
import type { Factored } from "../../../frame/models/factors";
import type { Variable } from "../../../frame/variables";
import { centre, type Measured } from "../../../math/decimals";
import { sumOfSquares } from "../../../math/moments";
import { estimateTerms, fitFactorial, refitTerms, type SquaresType } from "../../../models/linear/factorial";
import { F_WORDS, fFromShare, freedmanLane } from "../../../models/linear/freedman-lane";
import { termName } from "../../../models/model-matrix";
import { wildGroups, wildTerms } from "../../../models/robust/wild";
import { type Size, sizeEstimand, type SizeName, SIZES, type Squares } from "../../../statistics/effect-sizes";
import { explained } from "../../../statistics/measures/of-means";
import { type ByFormula, type Estimated, type Plan, type Tested, withoutNuisance } from "../../../statistics/statistic";
import { ratioTolerance } from "../../../statistics/ties";
import { oneWaySquares, testBetweenGroups } from "./one-way";

export interface Variation extends Squares {
  term: string;
}

/** What any route gives the answer. */
export interface Explained {
  /** One for each row. */
  terms: string[];
  /** The sums of squares. */
  table: Variation[];
  plan: Plan<Tested>;
  formula: (row: number) => ByFormula | undefined;
  sizes(size: Size): Plan<Estimated>;
}

export interface Variance {
  /** The terms that get a row. */
  sources: Variation[];
  /** Terms that are only allowed for. */
  blocks: Variation[];
  residual: Variation;
  /** The response, centred, in the order of the layout, whose groups are the cells. */
  data: Measured;
  layout: Layout;
  /** With blocks or covariates, the residuals in the order of the cases: their own effects would hide a group's spread. */
  residuals?: Float64Array;
  /** Each term's F. */
  f: Plan<Tested>;
  sizes(size: Size): Plan<Estimated>;
}

export function fOf({ squares, df }: Variation, residual: Variation): number {
  return SIZES.f.of(squares, df, residual.squares, residual.df);
}

/** Where the treatments' labels can be shuffled, F rises with the sum of squares between them. */
function ofOneFactor(data: Measured, source: Variation, residual: Variation, robust: Tested["robust"]): Plan<Tested> {
  const shown = { ...F_WORDS, statistic: fOf(source, residual) };
  const display = fFromShare(source.df, residual.df);
  return {
    hypothesis: { kind: "groups alike" },
    measure: (drawing) => ({
      ...testBetweenGroups(withoutNuisance(data, drawing.nuisance), drawing, shown, display),
      robust,
    }),
  };
}

function oneWay(term: string, data: Measured, layout: Layout): Variance {
  const { between, within } = oneWaySquares(data, layout);
  const source = { term, df: layout.groups - 1, squares: between };
  const residual = { term: "residual", df: layout.size - layout.groups, squares: within };
  if (residual.df < 1) {
    throw new TooFewCases(
      "Every group has a single value, which leaves nothing to measure chance by.",
      "Give more values, or check that the formula names a column of groups.",
    );
  }
  const sizes = (size: Size): Plan<Estimated> => {
    const { name, label, note } = size;
    const estimand = sizeEstimand(size, source, residual, layout.size);
    const tolerance = ratioTolerance(data, Math.sqrt(within / layout.size), estimand.estimate);
    const measure = explained({ values: data.values, as: name as SizeName });
    return {
      hypothesis: { kind: "cases as observed", drawn: "each group" },
      measure: () => ({ measure, label, note, estimands: [{ ...estimand, tolerance }] }),
    };
  };
  return {
    sources: [source],
    blocks: [],
    residual,
    data,
    layout,
    f: ofOneFactor(data, source, residual, () => wildGroups(data, layout)),
    sizes,
  };
}

export function analyseVariance(
  remarks: Remarks,
  cases: Factored,
  response: Variable,
  arrangement: Arrangement,
  type: SquaresType,
): Variance {
  const { terms, strata, square = [] } = cases;
  const { layout, order } = arrangement;
  const centred = centre(response.values);
  const data = { values: gather(centred.values, order), noise: centred.noise };
  const all = [...square.map((factor) => [factor]), ...terms];
  if (all.length === 1 && !strata && cases.covariates.length === 0) return oneWay(termName(terms[0]), data, layout);

  const factorial = fitFactorial(remarks, all, data.values, arrangement, type);
  const { model, segments } = factorial;
  const tests = factorial.tests.slice(square.length);
  const sources = factorial.tests.map(({ space }, k) => ({
    term: termName(all[k]),
    df: space.directions.length,
    squares: space.squares,
  }));
  const blocks = sources.splice(0, square.length);
  if (strata)
    blocks.push({
      term: strata.name,
      df: layout.strata - 1,
      squares: Math.max(0, sumOfSquares(data.values) - sumOfSquares(model.y)),
    });
  const residual = { term: "residual", df: model.residualDf, squares: model.residualSquares };
  const robust: Tested["robust"] = () =>
    wildTerms(
      tests.map(({ space }) => ({ model, directions: space.directions })),
      layout,
    );
  const residuals = new Float64Array(layout.size);
  order.forEach((row, i) => (residuals[row] = model.residuals[i]));
  return {
    sources,
    blocks,
    residual,
    data,
    layout,
    residuals: blocks.length > 0 || cases.covariates.length > 0 ? residuals : undefined,
    f: cases.square
      ? ofOneFactor(data, sources[0], residual, robust)
      : {
          hypothesis: { kind: layout.unitStarts ? "no slope" : "no effect of a factor" },
          measure: (drawing) => ({ ...freedmanLane(model, tests, segments, drawing, data.noise), robust }),
        },
    sizes: (size) => ({
      hypothesis: layout.unitStarts ? { kind: "cases as observed", drawn: "the rows" } : { kind: "cells as observed" },
      measure: (drawing) => ({
        ...(layout.unitStarts ? refitTerms(factorial, tests, size) : estimateTerms(factorial, tests, size, drawing)),
        label: size.partial ?? size.label,
        note: size.note,
      }),
    }),
  };
}
