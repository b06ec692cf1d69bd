/** For one column or one table: draws the statistic with the plain loop's distribution, and lists no rows. */
import { LARGEST_BLOCK, type ResampleJob, type Sampler } from "../job";
import { isPlain, type Layout, unitsByGroup } from "../layout";
import type { Shape } from "../measures/measure";
import type { Sums, Totals } from "../measures/shapes";
import { entriesOf } from "../measures/totals";
import type { SchemeSpec } from "../schemes";
import { bootstrapSummer, flippedMeansSampler, flipSummer, relabelSummer, TABULATED } from "./column-sums";
import { FEW_CELLS } from "./indices";
import { doublesAt, kernels, Workspace } from "./kernels";
import { orderStatisticsSampler } from "./order-statistics";
import { pearsonSampler } from "./pearson-sampler";

const SUMMERS = { relabel: relabelSummer, flip: flipSummer, bootstrap: bootstrapSummer };

function sumsSampler(kind: keyof typeof SUMMERS, layout: Layout, width: number, { columns, fromSums }: Sums): Sampler {
  const workspace = new Workspace();
  const summer = SUMMERS[kind](layout, workspace);
  const totals: Totals = {
    sums: new Float64Array(LARGEST_BLOCK * layout.groups),
    first: 0,
    stride: 1,
    sizes: unitsByGroup(layout),
  };
  return {
    width,
    cost: summer.cost + 10 * width,
    batch: 32,
    fill(random, count, out) {
      if (workspace.enter(random) || summer.disturbs) summer.load(columns[0]);
      summer.draw(random, count, totals.sums);
      for (let i = 0; i < count; i++) {
        totals.first = i * layout.groups;
        fromSums(totals, out, i * width);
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

export function directSampler({
  scheme,
  measure: { shape, width },
  studentize,
  rowByRow,
}: ResampleJob): Sampler | undefined {
  if (studentize || rowByRow) return undefined;
  if (scheme.kind === "margins" && shape?.kind === "pearson")
    return pearsonSampler(scheme.counts, scheme.width, shape.expected);
  if (!("layout" in scheme) || scheme.layout.unitStarts || scheme.layout.cells.length > FEW_CELLS) return undefined;
  return shape && columnSampler(scheme.kind, scheme.layout, shape, width);
}

function columnSampler(kind: SchemeSpec["kind"], layout: Layout, shape: Shape, width: number): Sampler | undefined {
  switch (shape.kind) {
    case "sums":
      if (entriesOf(shape) > 1 || !(kind === "relabel" || kind === "flip" || kind === "bootstrap")) return undefined;
      return shape.weights?.join() === "1" && kind === "flip" && layout.size <= TABULATED
        ? flippedMeansSampler(layout, shape.columns[0])
        : sumsSampler(kind, layout, width, shape);
    case "products":
      return kind === "reorder" && shape.isProduct
        ? productsSampler(layout, shape.fixed[0], shape.moved[0])
        : undefined;
    case "order":
      return kind === "bootstrap" && isPlain(layout) && width === 1 ? orderStatisticsSampler(layout, shape) : undefined;
    default:
      return undefined;
  }
}
