/** One factor's means in a model with further terms: averaged equally over other factors, at the covariates' means. */
import { UsageError } from "../../../common/errors";
import { quoted } from "../../../common/format";
import { type Arrangement, gather, strataOf } from "../../../engine/layout";
import { sequence } from "../../../engine/random/generator";
import type { Factor, Predictor } from "../../../frame/variables";
import { centre, tieTolerance } from "../../../math/decimals";
import { deviations, dot, sum } from "../../../math/moments";
import { segmentsOf } from "../../../models/linear/factorial";
import { freedmanLane } from "../../../models/linear/freedman-lane";
import {
  fitLinearModel,
  inRows,
  type Line,
  type LinearModel,
  lineOf,
  spanOf,
} from "../../../models/linear/linear-model";
import { leastSquares } from "../../../models/linear/model-measures";
import { type ModelColumn, modelColumns, rowAt } from "../../../models/model-matrix";
import { wildTerms } from "../../../models/robust/wild";
import type { Contrast } from "../../../statistics/measures/of-means";
import type { Drawing, Estimated, Tested } from "../../../statistics/statistic";
import { combineLabels } from "../../../table/columns";
import { contrastsOfModel } from "./adjusted-means";
import type { Means } from "./means";

export interface ModelMeans extends Means {
  each: { value: number; standardError: number }[];
  /** In the layout's order. */
  model: LinearModel;
}

function checkModel(
  terms: readonly Predictor[][],
  columns: readonly ModelColumn[],
  { qr, residualDf }: LinearModel,
): void {
  for (const factors of terms.map((term) => term.filter((predictor) => "levels" in predictor))) {
    if (
      factors.length < 2 ||
      combineLabels(factors).levels.length === factors.reduce((all, { levels }) => all * levels.length, 1)
    )
      continue;
    throw new UsageError(
      `Some combinations of ${quoted(factors.map(({ name }) => name))} have no data, so no mean can be averaged over them all. Drop the interaction: write a + b, not a * b.`,
    );
  }
  const redundant = columns.find((_, k) => !qr.kept.includes(k));
  if (redundant)
    throw new UsageError(
      `"${redundant.name}" follows exactly from the other terms or the strata, so no mean can be adjusted for them all. Take one out.`,
    );
  if (residualDf < 1)
    throw new UsageError(
      "The model fits every value exactly, which leaves nothing to measure chance by. With one value in each cell, drop the interaction: write a + b, not a * b.",
    );
}

/** The layout's groups are the model's cells or else, if it has only one, its rows are drawn and fitted afresh. */
export function modelMeans(
  factor: Factor,
  terms: readonly Predictor[][],
  response: Float64Array,
  { layout, order }: Arrangement,
): ModelMeans {
  const columns = modelColumns(terms, layout.size, "treatment");
  const [data, ...centred] = [{ values: response }, ...columns].map(({ values }) => centre(gather(values, order)));
  const strata = strataOf(layout);
  const fit = (y: Float64Array): LinearModel =>
    fitLinearModel(
      centred.map(({ values }) => values),
      y,
      strata,
    );
  const model = fit(data.values);
  checkModel(terms, columns, model);
  const settings = factor.levels.map((level) => rowAt(columns, new Map([[factor, level]])));
  const weightsOf = ({ groups, weights }: Contrast): number[] =>
    columns.map((_, k) => sum(groups.map((group, g) => weights[g] * settings[group][k])));
  const lineFor = (contrast: Contrast): Line => lineOf(model, weightsOf(contrast));
  const { of, estimate } = contrastsOfModel(model, layout, data, lineFor, true);
  const byRows = layout.groups === 1;

  // Each stratum counts equally, as each level of a factor does.
  const sizes = new Float64Array(layout.strata);
  for (const stratum of strata) sizes[stratum]++;
  const shares = Float64Array.from(strata, (stratum) => 1 / sizes[stratum] / sizes.length);
  const [level, ...middles] = [data, ...centred].map(({ values, origin }) => origin + dot(values, shares));
  const each = settings.map((setting) => {
    const { direction, length } = lineOf(
      model,
      setting.map((value, k) => value - middles[k]),
    );
    return {
      value: level + (length && length * dot(direction, model.effects)),
      standardError: Math.sqrt(((dot(shares, shares) + length * length) * model.residualSquares) / model.residualDf),
    };
  });

  /** Each contrast has the residuals of the model without it, so that it is tested whatever the other means are. */
  const test = (tested: Contrast[], expected: number, drawing: Drawing): Tested => {
    const lines = tested.map(lineFor);
    const shift = inRows(model, lines[0].direction);
    const moved =
      expected === 0 ? model : fit(data.values.map((value, i) => value - (expected * shift[i]) / lines[0].length));
    const segments = byRows
      ? { segmentEnds: sequence(layout.size).map((row) => row + 1), segmentStrata: strata, basis: model.qr.q }
      : segmentsOf(model, layout);
    const spaces = lines.map(({ direction }) => ({ space: spanOf(moved, [direction]), signed: true }));
    return {
      ...freedmanLane(moved, spaces, segments, drawing, data.noise),
      family: true,
      robust() {
        const form = wildTerms(
          lines.map(({ direction }) => ({ model: moved, directions: [direction], signed: true })),
          layout,
        );
        return form && { ...form, measure: (wild) => ({ ...form.measure(wild), family: true }) };
      },
    };
  };

  const refit = (wanted: Contrast[], label: string): Estimated => {
    const root = Math.sqrt(layout.size);
    return {
      label,
      measure: leastSquares({
        q: [shares.map(() => 1 / root), ...model.qr.q],
        r: [[root], ...model.qr.r.map((column) => [0, ...column])],
        y: deviations(data.values),
        outputs: wanted.map((contrast) => ({
          weights: weightsOf(contrast).map((weight, k): [number, number] => [k + 1, weight]),
        })),
      }),
      estimands: wanted.map((contrast) => ({
        estimate: of(contrast).value,
        tolerance: tieTolerance(data) * sum(contrast.weights.map(Math.abs)),
        robust: "smooth",
      })),
    };
  };

  return {
    count: factor.levels.length,
    label: "t",
    measure: "mean",
    noun: "adjusted mean",
    each,
    model,
    of,
    test: (tested, expected = 0) => ({
      hypothesis: { kind: byRows ? "no slope" : "no effect of a factor" },
      measure: (drawing) => test(tested, expected, drawing),
    }),
    estimate: (wanted, label) =>
      byRows
        ? { hypothesis: { kind: "cases as observed", drawn: "the rows" }, measure: () => refit(wanted, label) }
        : estimate(wanted, label),
  };
}
