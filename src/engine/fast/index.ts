/** Picks a way to draw a job's statistics that has the same distribution as the plain loop, and is quicker. */
import { ESTIMATORS } from "../../math/estimators";
import type { ResampleJob, Sampler } from "../job";
import { groupEnds, isPlain, type Layout } from "../layout";
import type { Measure } from "../measures/measure";
import { createScheme } from "../schemes";
import { doublesAt, kernels, Workspace } from "./kernels";
import { matrixSampler } from "./matrix";
import { orderStatisticsSampler } from "./order-statistics";
import { bootstrapSummer, flippedMeansSampler, flipSummer, relabelSummer, TABULATED } from "./sums";
import { pearsonSampler } from "./tables";

const SUMMERS = { relabel: relabelSummer, flip: flipSummer, bootstrap: bootstrapSummer };

function sumsSampler(
  kind: keyof typeof SUMMERS,
  layout: Layout,
  width: number,
  { columns, fromSums }: NonNullable<Measure["linear"]>,
): Sampler {
  const workspace = new Workspace();
  const summer = SUMMERS[kind](layout, workspace);
  const [sums, ends] = [new Float64Array(layout.groups), groupEnds(layout)];
  return {
    width,
    cost: summer.cost + 10 * width,
    fill(random, count, out) {
      if (workspace.enter(random) || summer.disturbs) summer.load(columns[0]);
      for (let i = 0; i < count; i++) {
        summer.draw(random, sums);
        fromSums(sums, 0, ends, out, i * width);
      }
    },
  };
}

function productsSampler({ size, cells }: Layout, fixed: Float64Array, moved: Float64Array): Sampler {
  const workspace = new Workspace();
  const [fixedAt, movedAt, poolAt] = [0, 1, 2].map(() => workspace.reserve(size));
  const { shuffledProducts } = kernels();
  return {
    width: 1,
    cost: 1.3 * size + 20 * cells.length,
    fill(random, count, out) {
      if (workspace.enter(random)) {
        doublesAt(fixedAt, size).set(fixed);
        doublesAt(movedAt, size).set(moved);
      }
      for (let i = 0; i < count; i++) {
        let total = 0;
        for (const { start, end } of cells)
          total += shuffledProducts(fixedAt + 8 * start, movedAt + 8 * start, poolAt, end - start);
        out[i] = total;
      }
    },
  };
}

export function fastSampler({ scheme, measure: spec }: ResampleJob, { linear, width }: Measure): Sampler | undefined {
  if (scheme.kind === "margins" && spec.kind === "pearsonGap" && !spec.correction)
    return pearsonSampler(scheme.counts, scheme.width, spec.expected);
  if (!("layout" in scheme) || scheme.layout.unitStarts) return undefined;
  const { kind, layout } = scheme;
  if (linear && linear.columns.length > 3) {
    return matrixSampler(createScheme(scheme), layout, width, linear, kind === "relabel");
  }
  if (spec.kind === "contrasts" && linear && kind === "flip" && width === 1 && layout.size <= TABULATED) {
    return flippedMeansSampler(layout, linear.columns[0], spec.contrasts[0].weights[0]);
  }
  if (linear?.columns.length === 1 && kind !== "pooled" && kind !== "reorder")
    return sumsSampler(kind, layout, width, linear);
  if (spec.kind === "products" && kind === "reorder" && width === 1) {
    return productsSampler(layout, spec.fixed[spec.pairs[0][0]], spec.moved[spec.pairs[0][1]]);
  }
  if (
    spec.kind === "estimates" &&
    kind === "bootstrap" &&
    width === 1 &&
    isPlain(layout) &&
    ESTIMATORS[spec.estimator.name].quantiles
  ) {
    return orderStatisticsSampler(layout, spec);
  }
  return undefined;
}
