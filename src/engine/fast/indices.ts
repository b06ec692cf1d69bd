/** The kernels' ways of picking a unit for each place of a layout. */
import { sum } from "../../math/moments";
import { type Cell, type Layout, unitCount } from "../layout";
import type { Random } from "../random/generator";
import { binomial, sampleWithoutReplacement } from "../random/variates";
import { stratumPools } from "../schemes/shuffle";
import { integersAt, kernels, type Workspace } from "./kernels";

/** Writes a draw's picks to this address. */
export type DrawIndices = (random: Random, picks: number) => void;

/** Large samples are worked through in chunks that fit the fastest cache, each getting its random share of the draws. */
export const CHUNK = 2048;

/** With more cells than this, visiting each from outside the kernels takes longer than drawing its units does. */
export const FEW_CELLS = 16;

/** Room for runs, and the function that sets one: how many to pick, the first and the number of those to pick from, and the first place to fill. */
function runTable(
  workspace: Workspace,
  runs: number,
): [address: number, set: (run: number, count: number, from: number, size: number, to: number) => void] {
  const address = workspace.reserve(2 * runs);
  let table: Int32Array;
  workspace.onLoad(() => (table = integersAt(address, 4 * runs)));
  const set = (run: number, count: number, from: number, size: number, to: number): void => {
    table[4 * run] = count;
    table[4 * run + 1] = from;
    table[4 * run + 2] = size;
    table[4 * run + 3] = to;
  };
  return [address, set];
}

/** The units of every stratum, one stratum after another, and where each stratum starts among them. */
function poolOf(layout: Layout): { strata: { cells: Cell[]; first: number; size: number }[]; units: Int32Array } {
  const units = new Int32Array(unitCount(layout));
  let end = 0;
  const strata = stratumPools(layout).map((pool) => {
    units.set(pool.units, end);
    end += pool.units.length;
    return { cells: pool.cells, first: end - pool.units.length, size: pool.units.length };
  });
  return { strata, units };
}

/** Fills each cell from `size` numbers, from `first` on. */
function withReplacement(
  sources: readonly (Cell & { first: number; size: number })[],
  ordered: boolean,
  workspace: Workspace,
): DrawIndices {
  const chunkOf = (size: number): number => (ordered || size <= CHUNK ? size : CHUNK);
  const runs = sum(sources.map(({ size }) => Math.ceil(size / chunkOf(size))));
  const [table, set] = runTable(workspace, runs);
  const { sampleWithReplacement } = kernels();
  let isSet = false;
  workspace.onLoad(() => (isSet = false));
  const share = (random: Random): void => {
    let run = 0;
    for (const { start, end, first, size } of sources) {
      for (let from = 0, to = start, chunk = chunkOf(size); from < size; from += chunk) {
        const length = Math.min(chunk, size - from);
        const count = from + length === size ? end - to : binomial(random, end - to, length / (size - from));
        set(run++, count, first + from, length, to);
        to += count;
      }
    }
    isSet = runs === sources.length;
  };
  return (random, picks) => {
    if (!isSet) share(random);
    sampleWithReplacement(table, runs, picks);
  };
}

export function sampleWithinCells({ cells }: Layout, ordered: boolean, workspace: Workspace): DrawIndices {
  return withReplacement(
    cells.map((cell) => ({ ...cell, first: cell.start, size: cell.end - cell.start })),
    ordered,
    workspace,
  );
}

export function samplePooled(layout: Layout, ordered: boolean, workspace: Workspace): DrawIndices {
  const { strata, units } = poolOf(layout);
  const sources = strata.flatMap(({ cells, first, size }) => cells.map((cell) => ({ ...cell, first, size })));
  const drawIndices = withReplacement(
    sources.sort((a, b) => a.start - b.start),
    ordered,
    workspace,
  );
  const table = workspace.holding(units.length, () => units);
  return (random, picks) => {
    drawIndices(random, picks);
    kernels().lookUp(table, picks, units.length);
  };
}

export function sampleWindows({ cells }: Layout, { length, kind }: NonNullable<Layout["window"]>): DrawIndices {
  const { sampleBlocks } = kernels();
  return (_, picks) => {
    for (const { start, end } of cells) {
      const starts = kind === "moving" ? Math.max(1, end - start - length + 1) : end - start;
      sampleBlocks(start, end - start, starts, length, kind === "stationary", picks);
    }
  };
}

/** Two groups of about one size take a random bit for each unit, where a shuffle would take an index and a swap. */
export function sampleHalves({ cells, strata }: Layout, workspace: Workspace): DrawIndices | undefined {
  const first = cells[0].end;
  const size = cells[cells.length - 1].end;
  if (cells.length !== 2 || strata > 1 || Math.abs(first - size / 2) > size / 8 || size < 64) return undefined;
  const spare = workspace.reserve(size / 2 + 4);
  const { sampleByCoin } = kernels();
  return (_, picks) => sampleByCoin(size, first, spare, picks);
}

/** Unless `ordered`, each stratum's largest cell takes what is left. Drawing reorders the pool, which `reset` puts back. */
export function sampleShuffled(
  layout: Layout,
  ordered: boolean,
  workspace: Workspace,
): { drawIndices: DrawIndices; reset: () => void } {
  const { strata, units } = poolOf(layout);
  const chunkOf = (size: number, { length }: Cell[]): number =>
    ordered || size <= CHUNK || length > FEW_CELLS ? size : CHUNK;
  const runs = sum(strata.map(({ cells, size }) => cells.length * Math.ceil(size / chunkOf(size, cells))));
  const [table, set] = runTable(workspace, runs);
  const { sampleFromPool } = kernels();
  const pool = workspace.reserve(units.length / 2);
  const [room, taken] = [0, 1].map(() => new Int32Array(layout.groups));
  let isSet = false;
  workspace.onLoad(() => (isSet = false));
  const share = (random: Random): void => {
    let run = 0;
    for (const { cells, first, size } of strata) {
      const left = room.subarray(0, cells.length);
      cells.forEach(({ start, end }, k) => (left[k] = end - start));
      for (let from = 0, chunk = chunkOf(size, cells); from < size; from += chunk) {
        let length = Math.min(chunk, size - from);
        if (from + length < size) sampleWithoutReplacement(random, left, size - from, length, taken);
        else for (let k = 0; k < cells.length; left[k++] = 0) taken[k] = left[k];
        for (let k = 0; k < cells.length; length -= taken[k++])
          set(run++, taken[k], first + from, length, cells[k].end - left[k] - taken[k]);
      }
    }
    isSet = runs === layout.cells.length;
  };
  return {
    reset: () => integersAt(pool, units.length).set(units),
    drawIndices(random, picks) {
      if (!isSet) share(random);
      sampleFromPool(table, runs, pool, ordered, picks);
    },
  };
}
