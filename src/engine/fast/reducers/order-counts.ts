/** Counts how often a draw holds each of the sorted values, and reads its order statistics from the running count. */
import { positionsOf } from "../../../math/order";
import type { Order, OrderTerm } from "../../measures/shapes";
import { rowLister } from "../index-sampler";
import { doublesAt, integersAt, kernels } from "../kernels";
import { type IndexSource, oneAtATime, type Reducer } from "./reducer";

/** The kernel reads this many entries past the end. */
const PADDING = 32;

/** Each value, followed by itself with its sign flipped. */
function bothSigns(values: Float64Array): Float64Array {
  return new Float64Array(2 * values.length).map((_, k) => (k % 2 ? -values[k >> 1] : values[k >> 1]));
}

export function orderReducer(indexSource: IndexSource, { columns, terms, combine }: Order): Reducer | undefined {
  const { indexSampler, workspace } = indexSource;
  const { layout, drawsFrom } = indexSampler;
  const size = layout.size * (drawsFrom === "signed" ? 2 : 1);
  const rows = workspace.hasRoomFor(1.5 * (size + 3 * PADDING) * columns.length)
    ? rowLister(indexSampler, workspace)
    : undefined;
  if (!rows) return undefined;
  const counts = workspace.reserve((size + PADDING) / 4);
  const tables = columns.map((column) => {
    const sortedAt = workspace.reserve(size + PADDING);
    const positionsAt = workspace.reserve(size / 2);
    workspace.onLoad(() => {
      const values = drawsFrom === "signed" ? bothSigns(column) : column;
      const sorted = doublesAt(sortedAt, size);
      sorted.set(values);
      sorted.sort();
      integersAt(positionsAt, size).set(positionsOf(values, sorted));
    });
    return { sortedAt, positionsAt };
  });

  const { countRows, countOthers, sumOfRanks } = kernels();
  const { ends, list } = rows;
  const known = new Map<number, OrderTerm[]>();
  const estimate = (length: number, sortedAt: number): number => {
    let total = 0;
    for (const term of known.get(length) ?? known.set(length, terms(length)).get(length)!)
      total += term[1] * sumOfRanks(counts, sortedAt, term[0], term[2] ?? 1);
    return total;
  };
  const isShuffle = drawsFrom === "all" && !indexSampler.replaces && layout.groups === 2;
  const cost = columns.length * (layout.size * (isShuffle ? 0.4 : 0.7) + 50 * layout.groups);
  return oneAtATime(indexSource, cost, (picks, out, at) => {
    const listed = list(picks);
    for (let c = 0; c < tables.length; c++) {
      const { sortedAt, positionsAt } = tables[c];
      countRows(listed, ends[0], positionsAt, counts, size + PADDING);
      const first = estimate(ends[0], sortedAt);
      if (isShuffle) countOthers(counts, size);
      else if (ends.length > 1) countRows(listed + 4 * ends[0], ends[1] - ends[0], positionsAt, counts, size + PADDING);
      out[at + c] = combine(first, ends.length > 1 ? estimate(ends[1] - ends[0], sortedAt) : 0);
    }
  });
}
