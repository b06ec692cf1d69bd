import { sequence } from "./random/generator";

export type BlockKind = "disjoint" | "moving" | "circular" | "stationary";

/** How the rows of the data hang together. Codes run from 0. */
export interface Structure {
  size: number;
  groups?: Int32Array;
  strata?: Int32Array;
  /** A cluster must lie within one group and one stratum. */
  clusters?: Int32Array;
  blocks?: { length: number; kind: BlockKind };
}

/** The units from `start` up to `end`, which share a group and a stratum. */
export interface Cell {
  group: number;
  stratum: number;
  start: number;
  end: number;
}

/**
 * Rows sorted by group, then stratum, then cluster. A unit is what gets resampled whole:
 * a cluster, a disjoint block, or else one row.
 */
export interface Layout {
  size: number;
  groups: number;
  strata: number;
  cells: Cell[];
  /** Unit u has the rows from `unitStarts[u]` up to `unitStarts[u + 1]`. Absent where units are rows. */
  unitStarts?: Int32Array;
  /** Blocks that may start at any row. Only the bootstrap draws them; shuffles and flips use the disjoint units. */
  window?: { length: number; kind: Exclude<BlockKind, "disjoint"> };
}

function levelCount(codes: Int32Array | undefined): number {
  let most = 0;
  if (codes) for (let i = 0; i < codes.length; i++) if (codes[i] > most) most = codes[i];
  return most + 1;
}

/** A stable counting sort. */
function sortBy(order: Int32Array, codes: Int32Array | undefined): Int32Array {
  if (!codes) return order;
  const next = new Int32Array(levelCount(codes) + 1);
  for (let i = 0; i < codes.length; i++) next[codes[i] + 1]++;
  for (let code = 1; code < next.length; code++) next[code] += next[code - 1];
  const sorted = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[next[codes[order[i]]]++] = order[i];
  return sorted;
}

/** A layout, and the `order` in which it wants the rows. */
export interface Arrangement {
  layout: Layout;
  order: Int32Array;
}

/** Rows keep their order within a cell, so a series stays one. */
export function arrange({ size, groups, strata, clusters, blocks }: Structure): Arrangement {
  const order = sortBy(sortBy(sortBy(sequence(size), clusters), strata), groups);
  const cells: Cell[] = [];
  const starts: number[] = [];
  const whole = clusters !== undefined || blocks !== undefined;
  let cell: Cell | undefined;
  for (let i = 0; i < size; i++) {
    const group = groups ? groups[order[i]] : 0;
    const stratum = strata ? strata[order[i]] : 0;
    if (!cell || group !== cell.group || stratum !== cell.stratum) {
      cells.push((cell = { group, stratum, start: cell?.end ?? 0, end: cell?.end ?? 0 }));
    } else if (whole) {
      const sameUnit = clusters
        ? clusters[order[i]] === clusters[order[i - 1]]
        : i - starts[starts.length - 1] !== blocks?.length;
      if (sameUnit) continue;
    }
    cell.end++;
    if (whole) starts.push(i);
  }
  const layout: Layout = { size, groups: levelCount(groups), strata: levelCount(strata), cells };
  if (whole) layout.unitStarts = Int32Array.from([...starts, size]);
  if (blocks && blocks.kind !== "disjoint") layout.window = { length: blocks.length, kind: blocks.kind };
  return { layout, order };
}

/** Independent rows in consecutive groups of these sizes. */
export function layoutOfSizes(sizes: readonly number[]): Layout {
  let size = 0;
  const cells = sizes.map((count, group) => ({ group, stratum: 0, start: size, end: (size += count) }));
  return { size, groups: sizes.length, strata: 1, cells };
}

export function unitCount(layout: Layout): number {
  return layout.cells[layout.cells.length - 1].end;
}

/** The first row of a unit, or the end of the data for the unit after the last. */
export function firstRow(layout: Layout, unit: number): number {
  return layout.unitStarts ? layout.unitStarts[unit] : unit;
}

/** The unit at which each group ends. */
export function placeEnds({ groups, cells }: Layout): Int32Array {
  const ends = new Int32Array(groups);
  for (const { group, end } of cells) ends[group] = end;
  return ends;
}

/** The row at which each group ends. */
export function groupEnds(layout: Layout): Int32Array {
  return placeEnds(layout).map((unit) => firstRow(layout, unit));
}

/** The values of each group, as views. */
export function splitByGroup(values: Float64Array, layout: Layout): Float64Array[] {
  const ends = groupEnds(layout);
  return [...ends].map((end, group) => values.subarray(group === 0 ? 0 : ends[group - 1], end));
}

export function cellsByStratum(layout: Layout): Cell[][] {
  const strata = Array.from({ length: layout.strata }, (): Cell[] => []);
  for (const cell of layout.cells) strata[cell.stratum].push(cell);
  return strata.filter((cells) => cells.length > 0);
}

/** Whether rows are independent and exchangeable within their groups. */
export function isPlain(layout: Layout): boolean {
  return layout.strata === 1 && !layout.unitStarts;
}

/** `values` in the given order. */
export function gather(values: Float64Array, order: Int32Array): Float64Array {
  const gathered = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) gathered[i] = values[order[i]];
  return gathered;
}

/** The stratum of each row of a layout. */
export function strataOf(layout: Layout): Int32Array {
  const strata = new Int32Array(layout.size);
  for (const { stratum, start, end } of layout.cells)
    strata.fill(stratum, firstRow(layout, start), firstRow(layout, end));
  return strata;
}

/** Whether the groups have the same shares in every stratum, so that strata and groups are not confounded. */
export function isProportional(layout: Layout): boolean {
  const inGroup = new Float64Array(layout.groups);
  const inStratum = new Float64Array(layout.strata);
  const sizes = layout.cells.map(({ start, end }) => firstRow(layout, end) - firstRow(layout, start));
  layout.cells.forEach(({ group, stratum }, c) => {
    inGroup[group] += sizes[c];
    inStratum[stratum] += sizes[c];
  });
  return layout.cells.every(({ group, stratum }, c) => sizes[c] * layout.size === inGroup[group] * inStratum[stratum]);
}

/** For a layout of one group, whose cells are its strata. */
export function variesWithinStrata(values: ArrayLike<unknown>, layout: Layout): boolean {
  return layout.cells.some(({ start, end }) => {
    const first = firstRow(layout, start);
    const last = firstRow(layout, end);
    for (let row = first + 1; row < last; row++) if (values[row] !== values[first]) return true;
    return false;
  });
}

export function unitsByGroup(layout: Layout): Float64Array {
  const units = new Float64Array(layout.groups);
  for (const { group, start, end } of layout.cells) units[group] += end - start;
  return units;
}

/** The items that pass. On long arrays it is several times quicker than their own filter. */
export function keep<Items extends Float64Array | Int32Array>(items: Items, passes: (item: number) => boolean): Items {
  const kept = items.slice() as Items;
  let length = 0;
  for (let i = 0; i < items.length; i++) if (passes(items[i])) kept[length++] = items[i];
  return kept.subarray(0, length) as Items;
}

export function present(values: Float64Array): Float64Array {
  return keep(values, (value) => !Number.isNaN(value));
}
