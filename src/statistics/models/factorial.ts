/** The analysis of variance with several factors or blocks: the table, and the bootstrap of each term's size. */
import { UsageError } from "../../common/errors";
import { formatCount, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { Jackknife } from "../../engine/intervals/acceleration";
import { SMALL_BIAS } from "../../engine/intervals/sizes";
import { type Arrangement, gather, type Layout, layoutOfSizes, strataOf } from "../../engine/layout";
import { combineLabels } from "../../frame/columns";
import type { Predictor } from "../../frame/variables";
import { projections } from "../measures/models";
import type { Drawing, Estimand, Estimated } from "../statistic";
import { columnsOf, contains, modelColumns, termName } from "./columns";
import type { Segments, TermTest } from "./freedman-lane";
import {
  deletedResidualSquares,
  fitModel,
  type LinearModel,
  partsOfSquares,
  subspace,
  type Subspace,
} from "./linear-model";
import { type Size, sizeEstimand, type SizeName } from "./sizes";

export type SquaresType = "1" | "2" | "3";

export interface Factorial {
  model: LinearModel;
  tests: TermTest[];
  layout: Layout;
  segments: Segments;
}

function checkCells(remarks: Remarks, terms: readonly Predictor[][], type: SquaresType): void {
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

/** The layout's groups must be the combinations of all the factors. */
export function fitFactorial(
  remarks: Remarks,
  terms: readonly Predictor[][],
  y: Float64Array,
  { layout, order }: Arrangement,
  type: SquaresType,
): Factorial {
  checkCells(remarks, terms, type);
  const columns = modelColumns(terms, layout.size, "sum");
  const model = fitModel(
    columns.map(({ values }) => gather(values, order)),
    y,
    layout.strata > 1 ? strataOf(layout) : undefined,
  );
  const tests = terms.map((term, index): TermTest => {
    const adjustedFor = {
      1: (other: number) => other < index,
      2: (other: number) => !contains(terms[other], term),
      3: (other: number) => other !== index,
    }[type];
    const space = subspace(
      model,
      columnsOf(columns, adjustedFor),
      columnsOf(columns, (other) => other === index),
    );
    if (space.directions.length === 0) {
      throw new UsageError(
        `"${termName(term)}" adds nothing to the other terms${layout.strata > 1 ? " and the strata" : ""}: they already tell its levels apart. Drop it, or one of them.`,
      );
    }
    return { space };
  });
  if (model.residualDf < 1) {
    throw new UsageError(
      "The model fits every value exactly, which leaves nothing to measure chance by. With one value in each cell, drop the interaction: write a + b, not a * b.",
    );
  }
  const starts = Int32Array.from(layout.cells, ({ start }) => start);
  const segments = {
    segmentEnds: Int32Array.from(layout.cells, ({ end }) => end),
    segmentStrata: Int32Array.from(layout.cells, ({ stratum }) => stratum),
    basis: model.qr.q.map((column) => gather(column, starts)),
  };
  return { model, tests, layout, segments };
}

/** The term's size with each row left out, from the deletion formula for the three fits that it compares. */
function jackknife({ model, layout }: Factorial, space: Subspace, size: Size, samples: Layout): Jackknife[] {
  const strata = strataOf(layout);
  const sizes = new Float64Array(layout.strata);
  for (const stratum of strata) sizes[stratum]++;
  const shares = Float64Array.from(strata, (stratum) => 1 / sizes[stratum]);
  const axes = Array.from(model.effects, (_, k) => model.effects.map((_, j) => Number(j === k)));
  const [without, withIt, full] = [space.given, [...space.given, ...space.directions], axes].map((directions) =>
    deletedResidualSquares(model, directions, shares),
  );
  const values = full.map((residual, i) =>
    size.of(Math.max(0, without[i] - withIt[i]), space.directions.length, residual, model.residualDf - 1),
  );
  return samples.cells.map(({ start, end }) => ({ values: values.subarray(start, end) }));
}

export function estimateTerms(
  factorial: Factorial,
  tests: readonly TermTest[],
  size: Size,
  { instead }: Drawing,
): Omit<Estimated, "label"> {
  const { model, layout, segments } = factorial;
  const ofResiduals = instead === "residuals";
  // Residuals are smaller than the errors that they stand for.
  const inflation = Math.sqrt(layout.size / model.residualDf);
  const values = ofResiduals ? model.residuals.map((residual) => residual * inflation) : model.y;
  const measure = projections({
    ...segments,
    fitted: ofResiduals ? model.y.map((value, i) => value - model.residuals[i]) : undefined,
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
