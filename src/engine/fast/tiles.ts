/** A matrix in the kernels' memory, cut into tiles of a few columns that are each held row by row. */
import { doublesAt, kernels, type Workspace } from "./kernels";

export interface Tile {
  address: number;
  /** The first of its columns, and how many pairs of them it has. */
  first: number;
  vectors: number;
}

export interface Matrix {
  tiles: Tile[];
  /** The number of columns, made even. */
  stride: number;
}

/** Ends of the parts of a list of rows, in the kernels' memory. */
export interface Partition {
  ends: number;
  parts: number;
}

/** `column` is asked for each of `count` columns as the matrix is loaded. If `isSigned`, each row is followed by its negative. */
export function tiled(
  workspace: Workspace,
  { count, height, widest }: { count: number; height: number; widest: number },
  column: (c: number) => Float64Array,
  isSigned = false,
): Matrix {
  const stride = count + (count % 2);
  const versions = isSigned ? 2 : 1;
  const tiles = Array.from({ length: Math.ceil(stride / widest) }, (_, k): Tile => {
    const width = Math.min(widest, stride - k * widest);
    return { address: workspace.reserve(width * height * versions), first: k * widest, vectors: width / 2 };
  });
  workspace.onLoad(() => {
    for (const { address, first, vectors } of tiles) {
      const width = 2 * vectors;
      const tile = doublesAt(address, width * height * versions).fill(0);
      for (let c = first; c < Math.min(count, first + width); c++) {
        const values = column(c);
        for (let row = 0, at = c - first; row < height; row++, at += width * versions) {
          tile[at] = values[row];
          if (isSigned) tile[at + width] = -values[row];
        }
      }
    }
  });
  return { tiles, stride };
}

export function partition(workspace: Workspace, ends: ArrayLike<number>): Partition {
  return { ends: workspace.holding(ends.length, () => ends), parts: ends.length };
}

/** Writes a row of sums to `out` for each part of the listed rows. */
export function sumParts({ tiles, stride }: Matrix, rows: number, { ends, parts }: Partition, out: number): void {
  for (const { address, first, vectors } of tiles)
    kernels().sumRows(address, vectors, rows, ends, parts, -1, out + 8 * first, stride);
}

/** Returns a function like `sumParts`, for a list that has each of `height` rows once. It reads the matrix in order, which is quicker beyond the cache. */
export function summerInOrder(workspace: Workspace, height: number): typeof sumParts {
  const labels = workspace.reserve(height / 2);
  return ({ tiles, stride }, rows, { ends, parts }, out) => {
    const { labelRows, addByLabel } = kernels();
    labelRows(rows, ends, parts, labels);
    doublesAt(out, parts * stride).fill(0);
    for (const { address, first, vectors } of tiles)
      addByLabel(address, vectors, labels, height, out + 8 * first, stride);
  };
}
