/** Picks a way to draw a job's statistics that has the same distribution as the plain loop, and is quicker. */
import type { ResampleJob, Sampler } from "../job";
import { groupEnds, isPlain, type Layout } from "../layout";
import type { Sums } from "../measure";
import { createScheme } from "../schemes";
import { doublesAt, kernels, Workspace } from "./kernels";
import { matrixSampler } from "./matrix";
import { orderStatisticsSampler } from "./order-statistics";
import { bootstrapSummer, flippedMeansSampler, flipSummer, relabelSummer, TABULATED } from "./sums";
import { pearsonSampler } from "./tables";

const SUMMERS = { relabel: relabelSummer, flip: flipSummer, bootstrap: bootstrapSummer };

function sumsSampler(kind: keyof typeof SUMMERS, layout: Layout, width: number, { columns, fromSums }: Sums): Sampler {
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

export function fastSampler({ scheme, measure: { shape, width } }: ResampleJob): Sampler | undefined {
  if (scheme.kind === "margins" && shape?.kind === "pearson")
    return pearsonSampler(scheme.counts, scheme.width, shape.expected);
  if (!("layout" in scheme) || scheme.layout.unitStarts || scheme.kind === "wild" || scheme.kind === "subjects")
    return undefined;
  const { kind, layout } = scheme;
  switch (shape?.kind) {
    case "sums":
      if (shape.columns.length > 3 && kind !== "flip")
        return matrixSampler(createScheme(scheme), layout, width, shape, kind === "relabel");
      if (shape.isMean && kind === "flip" && layout.size <= TABULATED)
        return flippedMeansSampler(layout, shape.columns[0]);
      return shape.columns.length === 1 && kind !== "pooled" && kind !== "reorder"
        ? sumsSampler(kind, layout, width, shape)
        : undefined;
    case "products":
      return kind === "reorder" ? productsSampler(layout, shape.fixed, shape.moved) : undefined;
    case "order":
      return kind === "bootstrap" && isPlain(layout) ? orderStatisticsSampler(layout, shape) : undefined;
    default:
      return undefined;
  }
}
