/** Multiplies a fixed matrix by the picked rows of another. */
import { patternsOf } from "../../../math/algebra/patterns";
import { dot, sum } from "../../../math/moments";
import { inOrder } from "../../../math/ranks";
import { strataIn } from "../../measures/crossed";
import { groupStart } from "../../measures/drawn";
import type { Measure } from "../../measures/measure";
import type { Crossed, Products } from "../../measures/shapes";
import { sequence } from "../../random/generator";
import { rowLister } from "../index-sampler";
import { doublesAt, integersAt, kernels, type Workspace } from "../kernels";
import { type Matrix, partition, summerInOrder, sumParts, tiled } from "../tiles";
import { type IndexSource, oneAtATime, type Reducer } from "./reducer";

/** The columns in a tile of each, as assembly/matrices.ts wants them. */
const FIXED_TILE = 3;
const MOVED_TILE = 4;

/** Matrices with more entries than CACHED are multiplied a SLICE of rows at a time, which stays in the cache for all their tiles. */
const CACHED = 2 ** 16;
const SLICE = 256;
/** Roughly the nanoseconds that a picked row of a tile takes to come from beyond the cache. */
const MISS = 8;

/** One slice after another, each in its tiles. */
function loadFixed(workspace: Workspace, columns: readonly Float64Array[], height: number, slice = height): number {
  const address = workspace.reserve(columns.length * height);
  workspace.onLoad(() => {
    const tiles = doublesAt(address, columns.length * height);
    for (let from = 0; from < height; from += slice) {
      const length = Math.min(slice, height - from);
      columns.forEach((values, c) => {
        const first = c - (c % FIXED_TILE);
        const width = Math.min(FIXED_TILE, columns.length - first);
        const start = from * columns.length + first * length + c - first;
        for (let row = 0; row < length; row++) tiles[start + row * width] = values[from + row];
      });
    }
  });
  return address;
}

/** Returns a function that multiplies the fixed columns by the `height` listed rows of a matrix, whose rows are `pitch` bytes apart if not by their tiles. */
function multiplier(
  workspace: Workspace,
  { fixed, fixedFor }: Products,
  height: number,
  { tiles, stride }: Matrix,
  out: number,
  pitch?: number,
): (rows: number) => void {
  const { multiply, copyRows } = kernels();
  const { length: columns } = fixed;
  const isSliced = pitch === undefined && columns > FIXED_TILE && height * (columns + stride) > CACHED;
  const fixedAt = loadFixed(workspace, fixed, height, isSliced ? SLICE : height);
  if (!isSliced) {
    return (rows) => {
      for (const { address, first, vectors } of tiles)
        multiply(
          fixedAt,
          columns,
          address,
          vectors,
          pitch ?? 16 * vectors,
          rows,
          height,
          out + 8 * first,
          stride,
          false,
        );
    };
  }
  const needed = tiles.map(({ first }) => {
    const most = fixedFor ? Math.max(...fixedFor.subarray(first, first + MOVED_TILE)) : columns;
    return Math.min(columns, FIXED_TILE * Math.ceil(most / FIXED_TILE));
  });
  const copy = workspace.reserve(SLICE * MOVED_TILE);
  const inTurn = workspace.holding(SLICE, () => sequence(SLICE));
  return (rows) => {
    for (let from = 0; from < height; from += SLICE) {
      const length = Math.min(SLICE, height - from);
      const part = fixedAt + 8 * from * columns;
      for (const [k, { address, first, vectors }] of tiles.entries()) {
        copyRows(address, vectors, rows + 4 * from, length, copy);
        multiply(part, needed[k], copy, vectors, 16 * vectors, inTurn, length, out + 8 * first, stride, from > 0);
      }
    }
  };
}

/** Returns a function that adds up the listed rows in each stratum, from the runs of places that share one. */
function stratumSummer(
  workspace: Workspace,
  matrix: Matrix,
  { strata, segmentEnds }: Products,
): ((rows: number, totals: Float64Array) => void) | undefined {
  if (!strata) return undefined;
  const lasts = sequence(strata.length).filter((s) => strata[s] !== strata[s + 1]);
  const runs = partition(
    workspace,
    lasts.map((s) => segmentEnds?.[s] ?? s + 1),
  );
  const { stride } = matrix;
  const address = workspace.reserve(lasts.length * stride);
  let sums: Float64Array;
  workspace.onLoad(() => (sums = doublesAt(address, lasts.length * stride)));
  return (rows, totals) => {
    sumParts(matrix, rows, runs, address);
    for (let k = 0; k < totals.length; k++) totals[k] = 0;
    for (let run = 0; run < lasts.length; run++)
      for (let m = 0, to = strata[lasts[run]] * stride; m < stride; m++) totals[to + m] += sums[run * stride + m];
  };
}

/** Each condition has its own list of cells, which it picks from all the subjects' values. */
function conditionsReducer(indexSource: IndexSource, { evaluate }: Measure, shape: Products): Reducer | undefined {
  const { indexSampler, workspace, read } = indexSource;
  const { fixed, moved, fromProducts } = shape;
  const { size } = indexSampler.layout;
  if (!workspace.hasRoomFor((fixed.length + moved.length) * size)) return undefined;
  // The kernel takes two values at a time, and the next condition's product overwrites that of the second.
  const stride = moved.length + 1;
  const fixedAt = loadFixed(workspace, fixed, size);
  const [cellsAt, productsAt] = [moved.length * size + 1, fixed.length * stride].map((length) =>
    workspace.reserve(length),
  );
  let crossed: Crossed;
  workspace.onLoad(() => {
    const cells = doublesAt(cellsAt, moved.length * size + 1).fill(0);
    moved.forEach((values, k) => values.forEach((value, s) => (cells[s * moved.length + k] = value)));
    const squares = Float64Array.from(moved, (values) => dot(values, values));
    crossed = { products: doublesAt(productsAt, fixed.length * stride), totals: new Float64Array(0), squares, stride };
  });
  const { multiply } = kernels();
  return oneAtATime(indexSource, moved.length * size * (0.7 + 0.2 * fixed.length) + shape.cost, (picks, out, at) => {
    for (let k = 0; k < moved.length; k++)
      multiply(
        fixedAt,
        fixed.length,
        cellsAt,
        1,
        8,
        picks + 4 * size * (k + 1),
        size,
        productsAt + 8 * k,
        stride,
        false,
      );
    if (fromProducts(crossed, out, at) === false) evaluate(read(picks), out, at);
  });
}

/** The fixed columns of a large shape, with its like rows brought together as segments if that leaves far fewer. */
function bySegments(shape: Products, size: number): Pick<Products, "fixed" | "segmentEnds"> & { order?: Int32Array } {
  const { fixed, segmentEnds } = shape;
  const height = segmentEnds?.length ?? size;
  const patterns =
    fixed.length > FIXED_TILE && height * fixed.length > CACHED / 4 ? patternsOf(fixed, height / 8) : undefined;
  if (!patterns) return shape;
  const { codes, firsts } = patterns;
  const ofPlaces = segmentEnds ? new Int32Array(size) : codes;
  segmentEnds?.forEach((end, s) => ofPlaces.fill(codes[s], groupStart(segmentEnds, s), end));
  const { order, ends } = inOrder(ofPlaces);
  return { fixed: fixed.map((values) => Float64Array.from(firsts, (row) => values[row])), segmentEnds: ends, order };
}

/** Returns a function that lists again, in this order of their places, the rows at an address. */
function reorderer(workspace: Workspace, order: Int32Array): (rows: number) => number {
  const orderAt = workspace.holding(order.length, () => order);
  const address = workspace.reserve(order.length / 2);
  const { lookUp } = kernels();
  return (rows) => {
    integersAt(address, order.length).set(integersAt(orderAt, order.length));
    lookUp(rows, address, order.length);
    return address;
  };
}

export function productsReducer(indexSource: IndexSource, measure: Measure, shape: Products): Reducer | undefined {
  const { indexSampler, workspace, read } = indexSource;
  if (shape.ofConditions && indexSampler.conditions) return conditionsReducer(indexSource, measure, shape);
  const { evaluate } = measure;
  const { moved, fromProducts } = shape;
  const { fixed, segmentEnds, order } = bySegments(shape, indexSampler.layout.size);
  const { replaces, drawsFrom } = indexSampler;
  const { size, unitStarts } = indexSampler.layout;
  const height = segmentEnds?.length ?? size;
  const fits = workspace.hasRoomFor(
    fixed.length * (height + moved.length) + (moved.length + 1) * (2 * size + 2 * height),
  );
  const rows = fits && !(replaces && unitStarts) ? rowLister(indexSampler, workspace) : undefined;
  if (!rows) return undefined;

  // Rows that are only summed can be read in wider tiles.
  const sizes = { count: moved.length, height: size, widest: height < size ? 3 * MOVED_TILE : MOVED_TILE };
  const matrix = tiled(workspace, sizes, (m) => moved[m], drawsFrom === "signed");
  // Shuffles and flips leave each sum of squares as it is.
  const squared = replaces ? tiled(workspace, sizes, (m) => moved[m].map((value) => value * value)) : undefined;
  const { tiles, stride } = matrix;
  const all = partition(workspace, [size]);
  const segments =
    segmentEnds && height < size
      ? {
          ...partition(workspace, segmentEnds),
          sums: workspace.reserve(height * stride),
          rows: workspace.holding(height, () => sequence(height)),
        }
      : undefined;
  const isShuffle = drawsFrom === "all" && !replaces;
  const isOneTotal = strataIn(shape) === 1 && isShuffle;
  const sumStrata = isOneTotal ? undefined : stratumSummer(workspace, matrix, shape);
  const [productsAt, squaresAt] = [fixed.length * stride, stride].map((length) => workspace.reserve(length));
  const totals = new Float64Array(strataIn(shape) * stride);
  let crossed: Crossed;
  workspace.onLoad(() => {
    crossed = {
      products: doublesAt(productsAt, fixed.length * stride),
      totals,
      squares: doublesAt(squaresAt, stride),
      stride,
    };
    crossed.squares.set(moved.map((values) => dot(values, values)));
    if (isOneTotal) totals.set(moved.map((values) => sum(values)));
  });

  const summed = segments && {
    stride,
    tiles: Array.from({ length: Math.ceil(stride / MOVED_TILE) }, (_, k) => {
      const first = k * MOVED_TILE;
      return { first, address: segments.sums + 8 * first, vectors: Math.min(MOVED_TILE, stride - first) / 2 };
    }),
  };
  const multiply = multiplier(
    workspace,
    { ...shape, fixed },
    height,
    summed ?? matrix,
    productsAt,
    summed && 8 * stride,
  );
  const reordered = order ? reorderer(workspace, order) : (listed: number): number => listed;
  const passes = Number(replaces) + Number(!!segments) + Number(!!sumStrata);
  const isVast = size * stride > 16 * CACHED;
  const sumSegments = isVast && isShuffle ? summerInOrder(workspace, size) : sumParts;
  const misses = Number(isVast) * size * tiles.length * MISS;
  const cost =
    misses +
    size * (passes * (0.2 + stride / 10) + Number(!!unitStarts)) +
    height * fixed.length * (0.1 + stride / 10) +
    shape.cost;
  return oneAtATime(indexSource, cost, (picks, out, at) => {
    const listed = rows.list(picks);
    if (squared) sumParts(squared, listed, all, squaresAt);
    if (segments) sumSegments(matrix, reordered(listed), segments, segments.sums);
    sumStrata?.(listed, totals);
    multiply(segments?.rows ?? listed);
    if (fromProducts(crossed, out, at) === false) evaluate(read(picks), out, at);
  });
}
