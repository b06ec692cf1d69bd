/** Sums with more pairs than there is room to store for each row: it multiplies the picked rows of the columns themselves. */
import { once } from "../../../common/records";
import { groupStart } from "../../measures/drawn";
import type { Sums } from "../../measures/shapes";
import { emptyTotals, entriesOf, groupTotaller, Summands } from "../../measures/totals";
import { rowLister } from "../index-sampler";
import { CHUNK } from "../indices";
import { doublesAt, kernels } from "../kernels";
import { tiled } from "../tiles";
import { type IndexSource, oneAtATime, type Reducer } from "./reducer";

/** The columns in a tile, as assembly/matrices.ts wants them. */
const TILE = 4;

export function crossedSumsReducer(indexSource: IndexSource, width: number, shape: Sums): Reducer | undefined {
  const { indexSampler, workspace, read } = indexSource;
  const { layout, drawsFrom } = indexSampler;
  const { columns, pairs } = shape;
  // A column of ones follows the others, and its products with them are their sums.
  const count = TILE * Math.ceil((columns.length + 1) / TILE);
  const fits = drawsFrom !== "signed" && workspace.hasRoomFor((count + 1) * layout.size);
  const rows = pairs && fits ? rowLister(indexSampler, workspace) : undefined;
  if (!pairs || !rows) return undefined;

  const summands = once(() => new Summands(shape, layout, drawsFrom));
  const column = (c: number): Float64Array => {
    const spare = new Float64Array(layout.size);
    return c < columns.length ? summands().of(c, spare) : spare.fill(1);
  };
  const { tiles } = tiled(workspace, { count, height: layout.size, widest: TILE }, column);
  const squares = new Map<number, number>();
  const entries = Int32Array.from([...columns.map((_, c) => [c, columns.length]), ...pairs], (pair) => {
    const [low, high] = [...pair].sort((a, b) => a - b);
    const key = Math.floor(low / TILE) * tiles.length + Math.floor(high / TILE);
    if (!squares.has(key)) squares.set(key, squares.size);
    return (squares.get(key)! * TILE + (low % TILE)) * TILE + (high % TILE);
  });
  const crossings = [...squares.keys()].map((key) =>
    [Math.floor(key / tiles.length), key % tiles.length].map((t) => tiles[t].address),
  );
  const productsAt = workspace.reserve(crossings.length * TILE * TILE);
  let products: Float64Array;
  workspace.onLoad(() => (products = doublesAt(productsAt, crossings.length * TILE * TILE)));

  const { addCrossed } = kernels();
  const { ends, list } = rows;
  const totals = emptyTotals(entriesOf(shape), layout.groups);
  const rowByRow = groupTotaller(shape);
  const cost = layout.size * 2 * crossings.length + 3 * entries.length + (shape.cost ?? 2 * width);
  return oneAtATime(indexSource, cost, (picks, out, at) => {
    const listed = list(picks);
    for (let group = 0; group < ends.length; group++) {
      products.fill(0);
      for (let from = groupStart(ends, group); from < ends[group]; from += CHUNK) {
        const length = Math.min(CHUNK, ends[group] - from);
        for (let k = 0; k < crossings.length; k++)
          addCrossed(crossings[k][0], crossings[k][1], listed + 4 * from, length, productsAt + 8 * TILE * TILE * k);
      }
      totals.sizes[group] = ends[group] - groupStart(ends, group);
      for (let k = 0; k < entries.length; k++) totals.sums[group * totals.stride + k] = products[entries[k]];
      if (!summands().settle(totals, group)) rowByRow(read(picks), group, totals);
    }
    shape.fromSums(totals, out, at);
  });
}
