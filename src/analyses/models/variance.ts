/** Works out an analysis of variance by whichever route its design allows, into one form. */
import { UsageError } from "../../common/errors";
import type { Labels } from "../../data/dataset";
import { arrangeCases } from "../../design/design";
import type { ResampleJob } from "../../engine/job";
import { gather, type Layout } from "../../engine/layout";
import { combineLabels } from "../../frame/columns";
import type { VarianceDesign } from "../../frame/factors";
import type { Sample } from "../../inference/diagnostics";
import type { IntervalPlan } from "../../inference/intervals";
import type { SharedContext } from "../../inference/settings";
import type { TestPlan } from "../../inference/tests";
import { centre, type Measured } from "../../math/decimals";
import { sumOfSquares } from "../../math/moments";
import { ratioTolerance } from "../samples/estimands";
import { termName } from "./columns";
import { type EffectSize, effectSize, factorialIntervals, fitFactorial, type SquaresType } from "./factorial";
import { fRatio, freedmanLane } from "./freedman-lane";
import { latinSquare } from "./latin";
import { fPlan, oneWaySquares } from "./one-way";

export interface Source {
  term: string;
  df: number;
  squares: number;
}

export interface Variance {
  /** The terms that get a row. */
  sources: Source[];
  /** Terms that are only allowed for. */
  blocks: Source[];
  residual: Source;
  /** The response, centred, in the order of the layout, whose groups are the combinations of the factors. */
  data: Measured;
  origin: number;
  layout: Layout;
  cells: string[];
  /** With blocks, each treatment's residuals: the blocks' own differences would hide its spread. */
  spreads?: Sample[];
  tests: () => TestPlan;
  intervals: () => Omit<IntervalPlan, "axis">;
}

function byTreatment(residuals: Float64Array, { codes, levels }: Labels, order: Int32Array): Sample[] {
  return levels.map((label, code) => ({ label, values: residuals.filter((_, i) => codes[order[i]] === code) }));
}

export function analyseVariance(
  context: SharedContext,
  { cases, terms, square }: VarianceDesign,
  type: SquaresType,
  as: EffectSize,
): Variance {
  const all = [...(square ?? []).map((factor) => [factor]), ...terms];
  const cells = combineLabels([...new Set(all.flat())]);
  const isOneWay = all.length === 1 && !cases.strata;
  if (!isOneWay && (cases.cluster || context.options.blockLength !== undefined)) {
    throw new UsageError(
      "anova honours --cluster and --block-length only for one factor with no strata. Use regression, which takes labels as predictors.",
    );
  }
  const arranged = arrangeCases(context, cases, cells);
  const { layout, order } = arranged;
  const { origin, ...centred } = centre(cases.variables[0].values);
  const data = { ...centred, values: gather(centred.values, order) };
  const scheme = { kind: context.options.scheme === "bootstrap" ? "pooled" : "relabel", layout } as const;
  const common = { data, origin, layout, cells: cells.levels };

  if (isOneWay) {
    const [term, df, residualDf] = [termName(terms[0]), layout.groups - 1, layout.size - layout.groups];
    if (residualDf < 1)
      throw new UsageError(
        "Every group has a single value, which leaves nothing to measure chance by. Give more values, or check that the formula names a column of groups.",
      );
    const { between, within } = oneWaySquares(data, layout);
    const estimate = effectSize(as, between, df, within, residualDf);
    const job: ResampleJob = {
      scheme: { kind: "bootstrap", layout },
      measure: { kind: "explained", values: data.values, as },
    };
    const estimands = [
      { term, estimate, nonNegative: true, tolerance: ratioTolerance(data, Math.sqrt(within / layout.size), estimate) },
    ];
    return {
      ...common,
      sources: [{ term, df, squares: between }],
      blocks: [],
      residual: { term: "residual", df: residualDf, squares: within },
      tests: () => fPlan(term, data, scheme, effectSize("f", between, df, within, residualDf), df, residualDf),
      intervals: () => ({ job, estimands, how: "each group drawn with replacement" }),
    };
  }

  const latin = square && latinSquare(centred, square[0], square[1], terms[0][0]);
  const factorial = fitFactorial(context, all, data.values, arranged, type);
  const { model, segments } = factorial;
  const tests = factorial.tests.slice(square?.length);
  const sources = factorial.tests.map(({ term, space }) => ({
    term,
    df: space.directions.length,
    squares: space.squares,
  }));
  const blocks = sources.splice(0, square?.length ?? 0);
  if (cases.strata) {
    blocks.push({
      term: cases.strata.name,
      df: layout.strata - 1,
      squares: Math.max(0, sumOfSquares(data.values) - sumOfSquares(model.y)),
    });
  }
  return {
    ...common,
    sources,
    blocks,
    spreads:
      blocks.length > 0 ? byTreatment(model.residuals, combineLabels([...new Set(terms.flat())]), order) : undefined,
    residual: { term: "residual", df: model.residualDf, squares: model.residualSquares },
    tests: () =>
      latin
        ? fPlan(
            tests[0].term,
            latin.plots,
            latin.scheme,
            fRatio(tests[0].space, model),
            sources[0].df,
            model.residualDf,
          )
        : freedmanLane(model, tests, segments, scheme, data.noise),
    intervals: () => factorialIntervals(factorial, tests, as),
  };
}
