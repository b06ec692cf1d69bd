/** Tests of the terms of a linear model: each resamples the residuals of the model that lacks it. */
import { mapReporting } from "../../engine/progress";
import { observe } from "../../engine/sampler";
import { dot, standardise } from "../../math/moments";
import { SIZES } from "../../statistics/effect-sizes";
import type { Drawing, Tested, TestStatistic, Wording } from "../../statistics/statistic";
import { type Directions, type LinearModel, reducedResiduals } from "./linear-model";
import { projections, type ProjectionsSpec } from "./model-measures";

export interface TermTest {
  space: Directions;
  /** Set for the t test of one coefficient. */
  signed?: boolean;
}

export type Segments = Pick<ProjectionsSpec, "segmentEnds" | "segmentStrata" | "basis">;

export const F_WORDS: Wording = { name: "f", measure: "an F", axis: "F" };

export function fRatio({ squares, directions }: Directions, { residualSquares, residualDf }: LinearModel): number {
  return SIZES.f.of(squares, directions.length, residualSquares, residualDf);
}

function tRatio(space: Directions, model: LinearModel): number {
  return space.squares === 0 ? 0 : Math.sign(dot(space.directions[0], model.effects)) * Math.sqrt(fRatio(space, model));
}

/** F on these degrees of freedom, from the share SS(term) / (SS(term) + SS(residual)). */
export function fFromShare(df: number, residualDf: number): (share: number) => number {
  return (share) => (Math.max(0, share) / df) * (residualDf / Math.max(0, 1 - share));
}

/** `noise` is the error that each value of the response may have. */
export function freedmanLane(
  model: LinearModel,
  tests: readonly TermTest[],
  segments: Segments,
  { scheme }: Drawing,
  noise: number,
): Tested {
  const terms = mapReporting("Preparing the test", tests, ({ space: { directions }, signed }) => ({
    values: reducedResiduals(model, directions),
    directions,
    signed,
  }));
  const measure = projections({ projections: terms, ...segments });
  const blur = Math.sqrt(model.y.length) * noise + 8 * Number.EPSILON * Math.sqrt(dot(model.y, model.y));
  const testStatistics = Array.from(observe({ scheme, measure }), (observed, k): TestStatistic => {
    const { space, signed } = tests[k];
    const { values } = terms[k];
    const toF = fFromShare(space.directions.length, model.residualDf);
    const error = 1e-13 + Math.min(1e-3, standardise(2 * blur, Math.sqrt(dot(values, values))));
    if (!signed) {
      const tolerance = error * (2 * Math.sqrt(observed) + error);
      return { ...F_WORDS, observed, statistic: fRatio(space, model), tolerance, centre: "upper", display: toF };
    }
    const display = (r: number): number => Math.sign(r) * Math.sqrt(toF(r * r));
    return {
      name: "t",
      measure: "a t",
      axis: "t",
      observed,
      statistic: tRatio(space, model),
      tolerance: error,
      centre: 0,
      display,
    };
  });
  return { measure, testStatistics };
}
