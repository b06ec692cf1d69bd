/** Counts how often a draw holds each of the sorted values, and reads its order statistics from the running count. */
import { positionsOf } from "../../../math/order";
import type { Order, OrderTerm, Sorted } from "../../measures/shapes";
import { mostRows, rowLister } from "../index-sampler";
import { doublesAt, integersAt, kernels } from "../kernels";
import { type IndexSource, oneAtATime, type Reducer } from "./reducer";

/** The kernel reads this many entries past the end. */
const PADDING = 32;

/** Each value, followed by itself with its sign flipped. */
function bothSigns(values: Float64Array): Float64Array {
  return new Float64Array(2 * values.length).map((_, k) => (k % 2 ? -values[k >> 1] : values[k >> 1]));
}

/** How a statistic is read from the counts: `take` is called for each group while they are its own. */
interface Reading {
  /** Roughly the nanoseconds for each row. */
  cost: number;
  take(group: number, length: number, sortedAt: number): void;
  finish(column: number): number;
}

function byRanks({ terms, combine }: Order, counts: number): Reading {
  const { sumOfRanks } = kernels();
  const known = new Map<number, OrderTerm[]>();
  const estimates = new Float64Array(2);
  return {
    cost: 0,
    take(group, length, sortedAt) {
      estimates[group] = 0;
      for (const term of known.get(length) ?? known.set(length, terms(length)).get(length)!)
        estimates[group] += term[1] * sumOfRanks(counts, sortedAt, term[0], term[2] ?? 1);
    },
    finish: () => combine(estimates[0], estimates[1]),
  };
}

function inFull(
  shape: Sorted,
  counts: number,
  size: number,
  { indexSampler, workspace }: IndexSource,
): Reading | undefined {
  const { layout } = indexSampler;
  const room = mostRows(indexSampler) + PADDING;
  if (!workspace.hasRoomFor(2 * room)) return undefined;
  const addresses = [room, room].map((length) => workspace.reserve(length));
  const groups: Float64Array[] = [];
  workspace.onLoad(() => (groups.length = 0));
  const { listSorted } = kernels();
  return {
    cost: shape.cost + (0.8 * layout.groups * size) / layout.size,
    take(group, length, sortedAt) {
      listSorted(counts, sortedAt, size, addresses[group]);
      if (groups[group]?.length !== length) groups[group] = doublesAt(addresses[group], length);
    },
    finish: (column) => shape.fromSorted(groups[0], groups[1], column),
  };
}

export function orderReducer(indexSource: IndexSource, shape: Order | Sorted): Reducer | undefined {
  const { columns } = shape;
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

  const { countRows, countOthers } = kernels();
  const { ends, list } = rows;
  const reading = shape.kind === "order" ? byRanks(shape, counts) : inFull(shape, counts, size, indexSource);
  if (!reading) return undefined;
  const isShuffle = drawsFrom === "all" && !indexSampler.replaces && layout.groups === 2;
  const cost = columns.length * (layout.size * ((isShuffle ? 0.4 : 0.7) + reading.cost) + 50 * layout.groups);
  return oneAtATime(indexSource, cost, (picks, out, at) => {
    const listed = list(picks);
    for (let c = 0; c < tables.length; c++) {
      const { sortedAt, positionsAt } = tables[c];
      countRows(listed, ends[0], positionsAt, counts, size + PADDING);
      reading.take(0, ends[0], sortedAt);
      if (isShuffle) countOthers(counts, size);
      else if (ends.length > 1) countRows(listed + 4 * ends[0], ends[1] - ends[0], positionsAt, counts, size + PADDING);
      if (ends.length > 1) reading.take(1, ends[1] - ends[0], sortedAt);
      out[at + c] = reading.finish(c);
    }
  });
}
