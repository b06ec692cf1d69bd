/** The means of groups that have different shares of different strata, adjusted for those by least squares. */
import { UsageError } from "../../../common/errors";
import { counted, quoted } from "../../../common/format";
import { type Layout, layoutOfSizes, strataOf } from "../../../engine/layout";
import { observe } from "../../../engine/sampler";
import { type Measured, tieTolerance } from "../../../math/decimals";
import { twoSidedT } from "../../../math/formulas/classical";
import { deviations, dot, mean, sum, sumOfSquares } from "../../../math/moments";
import { drawnOf, segmentsOf } from "../../../models/linear/factorial";
import { fFromShare } from "../../../models/linear/freedman-lane";
import { directionOf, modelOfGroups } from "../../../models/linear/group-model";
import { freedomOfRows, inRows, type Line, type LinearModel } from "../../../models/linear/linear-model";
import { projections } from "../../../models/linear/model-measures";
import { wildContrasts } from "../../../models/robust/wild";
import type { Contrast } from "../../../statistics/measures/of-means";
import type { Drawing, Estimand, Estimated, Tested } from "../../../statistics/statistic";
import { ratioTolerance, spreadOf } from "../../../statistics/ties";
import { lessNull } from "./independent-means";
import type { Means } from "./means";

/** Past this many groups the fit takes minutes. */
const MOST_GROUPS = 200;

/** Each row's weight in an estimate, times its residual when left out: how far the estimate then moves. */
function deletions(model: LinearModel, layout: Layout, weights: Float64Array): Float64Array {
  return freedomOfRows(model, strataOf(layout)).map((free, i) =>
    free > 1e-9 ? (-weights[i] * model.residuals[i]) / free : 0,
  );
}

/** Contrasts that are lines of a model, whose cells are the layout's groups. `restoresSpread` makes up for a cell's values varying less than their population. */
export function contrastsOfModel(
  model: LinearModel,
  layout: Layout,
  data: Measured,
  lineFor: (contrast: Contrast) => Line,
  restoresSpread = false,
): Pick<Means, "of" | "estimate"> {
  const { residualSquares, residualDf: df } = model;
  const of: Means["of"] = (contrast) => {
    const { direction, length } = lineFor(contrast);
    const along = dot(direction, model.effects);
    return {
      value: along * along > model.rounding ? length * along : 0,
      standardError: length * Math.sqrt(residualSquares / df),
      df,
    };
  };

  const estimate = (wanted: Contrast[], label: string, { instead }: Drawing): Estimated => {
    const { values, fitted } = drawnOf(model, instead);
    for (const { start, end } of restoresSpread && !instead ? layout.cells : []) {
      const own = values.subarray(start, end);
      const middle = mean(own);
      own.set(own.map((value) => middle + (value - middle) * Math.sqrt(own.length / (own.length - 1))));
    }
    const samples = instead ? layoutOfSizes([layout.size]) : layout;
    const lines = wanted.map(lineFor);
    const estimands = wanted.map((contrast, k): Estimand => {
      const { value } = of(contrast);
      const moves = (): Float64Array =>
        deletions(
          model,
          layout,
          inRows(model, lines[k].direction).map((weight) => weight * lines[k].length),
        );
      return {
        estimate: value,
        tolerance: tieTolerance(data) * sum(contrast.weights.map(Math.abs)),
        jackknife: () =>
          [moves()].flatMap((all) => samples.cells.map(({ start, end }) => ({ values: all.subarray(start, end) }))),
        robust(level) {
          const margin = twoSidedT(level, df) * Math.sqrt(sumOfSquares(moves()));
          return margin > 0 ? { low: value - margin, high: value + margin, method: "jackknife" } : undefined;
        },
      };
    });
    const measure = projections({
      ...segmentsOf(model, layout),
      fitted,
      projections: lines.map(({ direction, length }) => ({ values, directions: [direction], times: length })),
    });
    return { measure, estimands, label };
  };

  return {
    of,
    estimate: (wanted, label) => ({
      hypothesis: { kind: "cells as observed" },
      measure: (drawing) => estimate(wanted, label, drawing),
    }),
  };
}

/** `data` are in the layout's order. */
export function adjustedMeans(data: Measured, layout: Layout, labels: readonly string[]): Means {
  if (layout.groups > MOST_GROUPS)
    throw new UsageError(
      `Adjusting ${counted(layout.groups, "group")} for unbalanced strata is past the limit of ${MOST_GROUPS}. Compare fewer at once.`,
    );
  const model = modelOfGroups(data.values, layout);
  const apart = labels.slice(1).filter((_, column) => !model.qr.kept.includes(column));
  if (apart.length > 0)
    throw new UsageError(
      `No chain of shared strata links ${quoted(apart)} with "${labels[0]}", so they cannot be compared within strata. Take those groups' rows out, or leave --strata out.`,
    );
  const { residualDf: df } = model;
  if (df < 1)
    throw new UsageError(
      "The strata and the groups fit every value exactly, which leaves nothing to measure chance by. Give more values.",
    );
  const segments = segmentsOf(model, layout);

  // The labels are shuffled within strata, as they are where those are balanced, so that max-T sees one null for the family.
  const test = (tested: Contrast[], expected: number, { scheme }: Drawing): Tested => {
    const moved = { values: lessNull({ data, layout }, tested[0], expected), noise: data.noise };
    const values = deviations(moved.values, strataOf(layout));
    const measure = projections({
      ...segments,
      projections: tested.map((contrast) => ({
        values,
        directions: [directionOf(model, contrast).direction],
        signed: true,
      })),
    });
    const toF = fFromShare(1, df);
    const tolerance = ratioTolerance(data, spreadOf({ values }), 0);
    const words = {
      name: "t",
      measure: "a t",
      axis: "pooled t",
      centre: 0,
      tolerance,
      display: (r: number) => Math.sign(r) * Math.sqrt(toF(r * r)),
    };
    return {
      measure,
      testStatistics: Array.from(observe({ scheme, measure }), (observed) => ({ ...words, observed })),
      family: true,
      robust: () => wildContrasts([moved], layout, tested),
    };
  };

  return {
    count: layout.groups,
    label: "pooled t",
    measure: "mean",
    noun: "adjusted mean",
    ...contrastsOfModel(model, layout, data, (contrast) => directionOf(model, contrast)),
    test: (tested, expected = 0) => ({
      hypothesis: { kind: "groups alike" },
      measure: (drawing) => test(tested, expected, drawing),
    }),
  };
}
