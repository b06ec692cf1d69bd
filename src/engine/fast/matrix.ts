import { sum } from "../../math/moments";
import type { Sampler } from "../job";
import { groupEnds, type Layout } from "../layout";
import { groupStart, type Sums } from "../measure";
import type { Scheme } from "../schemes/scheme";
import { doublesAt, integersAt, kernels, Workspace } from "./kernels";

/** Columns are summed this many at a time with SIMD, and each such tile serves this many draws while it is in the cache. */
const TILE = 16;

/** Group sums of many columns under the same draws. If `conserved`, each draw uses every row once. */
export function matrixSampler(
  scheme: Scheme,
  layout: Layout,
  width: number,
  { columns, fromSums }: Sums,
  conserved: boolean,
): Sampler {
  const { size, groups } = layout;
  const count = columns.length;
  const height = columns[0].length;
  const tiles = Math.ceil(count / TILE);
  const ends = groupEnds(layout);
  const sizes = Array.from(ends, (end, group) => end - groupStart(ends, group));
  const derived = conserved ? sizes.indexOf(Math.max(...sizes)) : -1;
  const totals = Float64Array.from(columns, (column) => sum(column));

  const workspace = new Workspace();
  const matrixAt = workspace.reserve(tiles * TILE * height);
  const rowsAt = workspace.reserve((TILE * size) / 2);
  const sumsAt = workspace.reserve(TILE * groups * count + TILE);

  const load = (): void => {
    const matrix = doublesAt(matrixAt, tiles * TILE * height).fill(0);
    columns.forEach((column, c) => {
      const first = Math.floor(c / TILE) * TILE * height + (c % TILE);
      for (let row = 0; row < height; row++) matrix[first + row * TILE] = column[row];
    });
  };
  const sumTiles = (draws: number): void => {
    // The last tile may spill into the next group's sums, so it goes first and the others write over the spill.
    for (let tile = tiles - 1; tile >= 0; tile--) {
      for (let draw = 0; draw < draws; draw++) {
        for (let group = 0; group < groups; group++) {
          if (group === derived) continue;
          const rows = rowsAt + 4 * (draw * size + ends[group] - sizes[group]);
          const out = sumsAt + 8 * ((draw * groups + group) * count + tile * TILE);
          kernels().sumRows(matrixAt + 8 * tile * TILE * height, rows, sizes[group], out);
        }
      }
    }
  };
  const derive = (sums: Float64Array, from: number): void => {
    const into = from + derived * count;
    sums.set(totals, into);
    for (let group = 0; group < groups; group++) {
      if (group !== derived)
        for (let c = 0, other = from + group * count; c < count; c++) sums[into + c] -= sums[other + c];
    }
  };

  return {
    width,
    cost: size * (4 + count / 10) + 2 * width,
    fill(random, resamples, out) {
      if (workspace.enter()) load();
      const [rows, sums] = [integersAt(rowsAt, TILE * size), doublesAt(sumsAt, TILE * groups * count)];
      scheme.reset?.();
      for (let done = 0; done < resamples; done += TILE) {
        const draws = Math.min(TILE, resamples - done);
        for (let draw = 0; draw < draws; draw++) rows.set(scheme.draw(random).rows, draw * size);
        sumTiles(draws);
        for (let draw = 0; draw < draws; draw++) {
          if (conserved) derive(sums, draw * groups * count);
          fromSums(sums, draw * groups * count, ends, out, (done + draw) * width);
        }
      }
    },
  };
}
