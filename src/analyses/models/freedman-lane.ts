/** Tests of the terms of a linear model: each shuffles the residuals of the model that lacks it. */
import type { ResampleJob } from "../../engine/job";
import type { Layout } from "../../engine/layout";
import { standardise } from "../../engine/measures/measure";
import type { ProjectionsSpec } from "../../engine/measures/models";
import { observe } from "../../engine/sampler";
import type { SchemeSpec } from "../../engine/schemes";
import { withNegatives } from "../../engine/schemes/flip";
import type { SharedContext } from "../../inference/settings";
import type { Claim, TestPlan } from "../../inference/tests";
import { type LinearModel, reducedResiduals, type Subspace } from "../../math/linear-model";
import { dot } from "../../math/moments";

export interface TermTest {
  term: string;
  space: Subspace;
  /** Set for the t test of one coefficient: where its null distribution is centred. */
  centre?: 0 | "unknown";
}

export type Segments = Pick<ProjectionsSpec, "segmentEnds" | "segmentStrata" | "basis">;

export function fRatio({ squares, directions }: Subspace, { residualSquares, residualDf }: LinearModel): number {
  return standardise(squares / directions.length, residualSquares / residualDf);
}

function tRatio(space: Subspace, model: LinearModel): number {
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
  scheme: SchemeSpec,
  noise: number,
): TestPlan {
  const residuals = tests.map(({ space }) => reducedResiduals(model, space.directions));
  const projections = tests.map(({ space, centre }, k) => ({
    values: scheme.kind === "flip" ? withNegatives(residuals[k]) : residuals[k],
    directions: space.directions,
    signed: centre !== undefined,
  }));
  const job: ResampleJob = { scheme, measure: { kind: "projections", projections, ...segments } };
  const observed = observe(job);
  const blur = Math.sqrt(model.y.length) * noise + 8 * Number.EPSILON * Math.sqrt(dot(model.y, model.y));

  const claims = tests.map(({ term, space, centre }, k): Claim => {
    const toF = fFromShare(space.directions.length, model.residualDf);
    const error = 1e-13 + Math.min(1e-3, standardise(2 * blur, Math.sqrt(dot(residuals[k], residuals[k]))));
    if (centre === undefined) {
      const tolerance = error * (2 * Math.sqrt(observed[k]) + error);
      return {
        term,
        name: "f",
        measure: "an F",
        axis: "F",
        observed: observed[k],
        statistic: fRatio(space, model),
        tolerance,
        centre: "upper",
        display: toF,
      };
    }
    const display = (r: number): number => Math.sign(r) * Math.sqrt(toF(r * r));
    return {
      term,
      name: "t",
      measure: "a t",
      axis: "t",
      observed: observed[k],
      statistic: tRatio(space, model),
      tolerance: error,
      centre,
      display,
    };
  });
  const of = "the residuals of the model without each term";
  if (scheme.kind === "flip") return { job, claims, how: `flipping the signs of ${of}, a cluster at a time` };
  return scheme.kind === "pooled"
    ? { job, claims, how: `drawing ${of} with replacement` }
    : { job, claims, outcomes: "shuffles", how: `shuffling ${of} (Freedman–Lane)` };
}

/** Clusters may differ in size, so their residuals cannot change places; they can change sign. */
export function residualScheme(context: SharedContext, layout: Layout): SchemeSpec {
  const { cluster, scheme } = context.options;
  if (scheme === "bootstrap" && layout.unitStarts)
    context.forbid(["scheme"], "residuals in clusters or blocks cannot be drawn one by one");
  return {
    kind: cluster !== undefined ? "flip" : scheme === "bootstrap" && !layout.unitStarts ? "pooled" : "reorder",
    layout,
  };
}
