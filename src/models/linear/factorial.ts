/** The analysis of variance with several factors or blocks: the table, and the bootstrap of each term's size. */
import { UsageError } from "../../common/errors";
import { formatCount, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { Jackknife } from "../../engine/intervals/acceleration";
import { SMALL_BIAS } from "../../engine/intervals/effect-size-intervals";
import { type Arrangement, gather, type Layout, layoutOfSizes, strataOf } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import type { Predictor } from "../../frame/variables";
import { type Size, sizeEstimand, type SizeName } from "../../statistics/effect-sizes";
import { joinMeasures } from "../../statistics/joined";
import type { Drawing, Estimand, Estimated } from "../../statistics/statistic";
import { combineLabels } from "../../table/columns";
import { columnsOf, contains, modelColumns, termName } from "../model-matrix";
import type { Segments } from "./freedman-lane";
import {
  completed,
  deletedResidualSquares,
  fitLinearModel,
  inRows,
  type LinearModel,
  partsOfSquares,
  type Subspace,
  subspace,
} from "./linear-model";
import { leastSquares, projections } from "./model-measures";

export type SquaresType = "1" | "2" | "3";

export interface Factorial {
  model: LinearModel;
  tests: { space: Subspace }[];
  layout: Layout;
  segments: Segments;
}

export function checkCells(remarks: Remarks, terms: readonly Predictor[][], type: SquaresType): void {
  for (const term of terms.map((all) => all.filter((each) => "levels" in each)).filter(({ length }) => length > 1)) {
    const empty = term.reduce((cells, { levels }) => cells * levels.length, 1) - combineLabels(term).levels.length;
    if (empty === 0) continue;
    const seen = `${formatCount(empty)} of the combinations of ${quoted(term.map(({ name }) => name))} ${empty === 1 ? "has" : "have"} no data`;
    if (type === "3")
      throw new UsageError(`${seen}, so type 3 sums of squares are undefined. Use --ss 2, or drop the interaction.`);
    remarks.warn(
      "degenerate",
      `${seen}, so "${termName(term)}" is tested on the others only, with fewer degrees of freedom. Read the main effects with care.`,
    );
  }
}

/** The layout's cells, or else each row, where whole units mix the model's cells. */
export function segmentsOf(model: LinearModel, layout: Layout): Segments {
  const strata = strataOf(layout);
  const starts = layout.unitStarts ? sequence(layout.size) : Int32Array.from(layout.cells, ({ start }) => start);
  return {
    segmentEnds: starts.map((_, k) => starts[k + 1] ?? layout.size),
    segmentStrata: starts.map((start) => strata[start]),
    basis: model.qr.q.map((column) => gather(column, starts)),
  };
}

/** Whether the sum of squares of the term at `index` is what it adds to the one at `other`. */
export function isAdjustedFor(type: SquaresType, terms: readonly Predictor[][], index: number, other: number): boolean {
  return { 1: other < index, 2: !contains(terms[other], terms[index]), 3: other !== index }[type];
}

/** Unless rows come in whole units, the layout's groups must be the combinations of all the factors. */
export function fitFactorial(
  remarks: Remarks,
  terms: readonly Predictor[][],
  y: Float64Array,
  { layout, order }: Arrangement,
  type: SquaresType,
): Factorial {
  checkCells(remarks, terms, type);
  const columns = modelColumns(terms, layout.size, "sum");
  const model = fitLinearModel(
    columns.map(({ values }) => gather(values, order)),
    y,
    layout.strata > 1 ? strataOf(layout) : undefined,
  );
  const tests = terms.map((term, index) => {
    const space = subspace(
      model,
      columnsOf(columns, (other) => isAdjustedFor(type, terms, index, other)),
      columnsOf(columns, (other) => other === index),
    );
    if (space.directions.length === 0) {
      throw new UsageError(
        `"${termName(term)}" adds nothing to the other terms${layout.strata > 1 ? " and the strata" : ""}: they already tell its levels apart. Drop it, or one of them.${layout.strata > 1 ? " If the strata are subjects, use --id in place of --strata." : ""}`,
      );
    }
    return { space };
  });
  if (model.residualDf < 1) {
    throw new UsageError(
      "The model fits every value exactly, which leaves nothing to measure chance by. With one value in each cell, drop the interaction: write a + b, not a * b.",
    );
  }
  return { model, tests, layout, segments: segmentsOf(model, layout) };
}

/** The term's size with each row left out, from the deletion formula for the three fits that it compares. */
function jackknife({ model, layout }: Factorial, space: Subspace, size: Size, samples: Layout): Jackknife[] {
  const strata = strataOf(layout);
  const sizes = new Float64Array(layout.strata);
  for (const stratum of strata) sizes[stratum]++;
  const shares = Float64Array.from(strata, (stratum) => 1 / sizes[stratum]);
  const [without, withIt, full] = [space.given, [...space.given, ...space.directions], completed(model, [])].map(
    (directions) => deletedResidualSquares(model, directions, shares),
  );
  const values = full.map((residual, i) =>
    size.of(Math.max(0, without[i] - withIt[i]), space.directions.length, residual, model.residualDf - 1),
  );
  return samples.cells.map(({ start, end }) => ({ values: values.subarray(start, end) }));
}

/** A bootstrap draws residuals and adds them to the fit. Within cells that is to draw the values, but a close fit loses no digits. */
export function drawnOf(
  { y, residuals, residualDf }: LinearModel,
  instead: Drawing["instead"],
): { values: Float64Array; fitted: Float64Array } {
  // Drawn from all the cells, they stand for errors that are larger than they are.
  const inflation = instead === "residuals" ? Math.sqrt(y.length / residualDf) : 1;
  return {
    values: residuals.map((residual) => residual * inflation),
    fitted: y.map((value, i) => value - residuals[i]),
  };
}

/** Whole clusters or blocks change the design, so the model is fitted afresh to each resample. */
export function refitTerms({ model }: Factorial, tests: Factorial["tests"], size: Size): Omit<Estimated, "label"> {
  const { y, residualDf } = model;
  const measures = tests.map(({ space: { given, directions } }) => {
    const q = [
      y.map(() => 1 / Math.sqrt(y.length)),
      ...completed(model, [...given, ...directions]).map((direction) => inRows(model, direction)),
    ];
    const after = 1 + given.length;
    return leastSquares({
      q,
      r: [],
      y,
      outputs: [{ after, before: after + directions.length, size: { name: size.name as SizeName, residualDf } }],
    });
  });
  const estimands = tests.map(({ space }) => sizeEstimand(size, ...partsOfSquares(space, model), y.length));
  return {
    measure: joinMeasures(measures),
    estimands: estimands.map((each) => ({ ...each, tolerance: 1e-12 * (1 + each.estimate) })),
  };
}

export function estimateTerms(
  factorial: Factorial,
  tests: Factorial["tests"],
  size: Size,
  { instead }: Drawing,
): Omit<Estimated, "label"> {
  const { model, layout, segments } = factorial;
  const ofResiduals = instead === "residuals";
  const { values, fitted } = drawnOf(model, instead);
  const measure = projections({
    ...segments,
    fitted,
    size: { name: size.name as SizeName, residualDf: model.residualDf },
    projections: tests.map(({ space }) => ({ values, directions: space.directions })),
  });
  const estimands = tests.map(({ space }): Estimand => {
    // Inflated residuals hide the size's bias from BCa.
    const estimand = sizeEstimand(
      size,
      ...partsOfSquares(space, model),
      layout.size,
      ofResiduals ? -Infinity : SMALL_BIAS,
    );
    return {
      ...estimand,
      tolerance: 1e-12 * (1 + estimand.estimate),
      jackknife: () => jackknife(factorial, space, size, ofResiduals ? layoutOfSizes([layout.size]) : layout),
    };
  });
  return { measure, estimands };
}
