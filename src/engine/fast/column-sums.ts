/** Draws the sum of each group in one column, without listing the rows. */
import { sum } from "../../math/moments";
import { LARGEST_BLOCK, type Sampler } from "../job";
import { cellsByStratum, type Layout } from "../layout";
import type { Random } from "../random/generator";
import { binomial, sampleWithoutReplacement } from "../random/variates";
import { largestLast } from "../schemes/shuffle";
import { CHUNK } from "./indices";
import { doublesAt, kernels, Workspace } from "./kernels";

export interface Summer {
  /** Roughly the nanoseconds per draw. */
  cost: number;
  /** Whether drawing reorders the loaded values, so that each block must load them again. */
  disturbs: boolean;
  load(values: Float64Array): void;
  /** Writes each group's sum in each of `count` draws. They go through the data together, so a chunk is fetched once for all. */
  draw(random: Random, count: number, sums: Float64Array): void;
}

/** Past this many values the data no longer stay in the cache from one resample to the next. */
const CACHED = 65_536;

/** The most values whose table of subset sums, at 256 bytes each, is worth its room in the cache. */
export const TABULATED = 8192;

/** Room for the values, padded with zeros to whole words of 64, and for their table if it is wanted. */
function padded(
  size: number,
  workspace: Workspace,
  tabulated: boolean,
): { words: number; at: number; table: number; load: (values: Float64Array) => number } {
  const words = Math.ceil(size / 64);
  const at = workspace.reserve(64 * words);
  const table = workspace.reserve(tabulated ? 2048 * words : 0);
  const load = (values: Float64Array): number => {
    doublesAt(at, 64 * words)
      .fill(0, size)
      .set(values);
    if (tabulated) kernels().tabulate(at, words, table);
    return sum(values);
  };
  return { words, at, table, load };
}

export function flipSummer({ size }: Layout, workspace: Workspace): Summer {
  const tabulated = size <= TABULATED;
  const { words, at, table, load } = padded(size, workspace, tabulated);
  const { sumOfTossed, sumWithRandomSigns } = kernels();
  const total = new Float64Array(1);
  return {
    cost: tabulated ? size / 12 : size / 4,
    disturbs: false,
    load: (values) => void (total[0] = load(values)),
    draw(_, count, sums) {
      for (let i = 0; i < count; i++)
        sums[i] = tabulated ? total[0] - 2 * sumOfTossed(table, words) : sumWithRandomSigns(at, 64 * words);
    },
  };
}

/** A flip takes so little time that calling into the kernel for each would double it, so a whole block goes at once. */
export function flippedMeansSampler({ size }: Layout, values: Float64Array): Sampler {
  const workspace = new Workspace();
  const { words, table, load } = padded(size, workspace, true);
  const outAt = workspace.reserve(LARGEST_BLOCK);
  const total = sum(values);
  return {
    width: 1,
    cost: 5 + size / 16,
    fill(random, count, out) {
      if (workspace.enter(random)) load(values);
      kernels().sumsOfTossed(table, words, count, outAt);
      const flipped = doublesAt(outAt, count);
      for (let i = 0; i < count; i++) out[i] = (1 / size) * (total - 2 * flipped[i]);
    },
  };
}

/** A power of two that whole copies of this many values nearly fill. */
function slotsFor(length: number): number {
  let slots = 2 ** Math.ceil(Math.log2(length));
  while (slots < 2 * CHUNK && slots % length > slots / 5) slots *= 2;
  return slots;
}

export function bootstrapSummer({ size, groups, cells }: Layout, workspace: Workspace): Summer {
  const chunks = cells.flatMap(({ group, start, end }) =>
    Array.from({ length: Math.ceil((end - start) / CHUNK) }, (_, k) => {
      const from = start + k * CHUNK;
      const length = Math.min(CHUNK, end - from);
      const slots = slotsFor(length);
      return {
        group,
        from,
        length,
        slots,
        used: slots - (slots % length),
        at: workspace.reserve(slots),
        rest: end - from,
        opens: k === 0,
      };
    }),
  );
  const { sumWithReplacement, preload } = kernels();
  const left = new Int32Array(LARGEST_BLOCK);
  return {
    cost: size * 0.5 + 50 * cells.length,
    disturbs: false,
    load(values) {
      for (const { from, length, slots, used, at } of chunks) {
        const table = doublesAt(at, slots).fill(0, used);
        for (let copy = 0; copy < used; copy += length) table.set(values.subarray(from, from + length), copy);
      }
    },
    draw(random, count, sums) {
      for (let k = 0; k < count * groups; k++) sums[k] = 0;
      for (const { group, length, slots, used, at, rest, opens } of chunks) {
        if (size > CACHED) preload(at, slots);
        for (let i = 0; i < count; i++) {
          if (opens) left[i] = rest;
          const draws = length === rest ? left[i] : binomial(random, left[i], length / rest);
          sums[i * groups + group] += sumWithReplacement(at, slots, used, draws);
          left[i] -= draws;
        }
      }
    },
  };
}

/** Two groups of about one size: a table look-up for each 8 values, then a few corrections. */
function halvesSummer(size: number, first: number, workspace: Workspace): Summer {
  const { at, table, load } = padded(size, workspace, true);
  const { sumOfSubset } = kernels();
  const total = new Float64Array(1);
  return {
    cost: halvesCost(size, first),
    disturbs: false,
    load: (values) => void (total[0] = load(values)),
    draw(_, count, sums) {
      for (let i = 0; i < count; i++) {
        sums[2 * i] = sumOfSubset(table, at, size, first);
        sums[2 * i + 1] = total[0] - sums[2 * i];
      }
    },
  };
}

function halvesCost(size: number, first: number): number {
  return 30 + size / 10 + 6 * (Math.abs(first - size / 2) + 0.4 * Math.sqrt(size));
}

/** Draws only the smaller groups. The largest takes what is left of the total. */
export function relabelSummer(layout: Layout, workspace: Workspace): Summer {
  const { size, cells } = layout;
  const strata = cellsByStratum(layout)
    .map(largestLast)
    .map((own) => {
      const sizes = Int32Array.from(own, (cell) => cell.end - cell.start);
      return {
        own,
        sizes,
        length: sum(sizes),
        at: workspace.reserve(sum(sizes)),
        taken: sizes.slice(),
        left: [] as Int32Array[],
      };
    });
  const cost = strata.reduce(
    (total, { sizes }) => total + 1.3 * sum(sizes, 0, sizes.length - 1) + 20 * sizes.length,
    0,
  );
  if (
    cells.length === 2 &&
    layout.groups === 2 &&
    layout.strata === 1 &&
    size <= TABULATED &&
    halvesCost(size, cells[0].end) < cost
  ) {
    return halvesSummer(size, cells[0].end, workspace);
  }
  const { sumWithoutReplacement, preload } = kernels();
  const totals = new Float64Array(strata.length);
  return {
    cost,
    disturbs: true,
    load(values) {
      strata.forEach(({ own, sizes, length, at }, s) => {
        const pool = doublesAt(at, length);
        for (let k = 0, to = 0; k < own.length; to += sizes[k++])
          pool.set(values.subarray(own[k].start, own[k].end), to);
        totals[s] = sum(pool);
      });
    },
    draw(random, count, sums) {
      const { groups } = layout;
      for (let k = 0; k < count * groups; k++) sums[k] = 0;
      for (let s = 0; s < strata.length; s++) {
        const { own, sizes, length: all, at, taken, left } = strata[s];
        const largest = own.length - 1;
        for (let from = 0; from < all; from += CHUNK) {
          const chunk = Math.min(CHUNK, all - from);
          if (size > CACHED && count * (all - sizes[largest]) > all / 10) preload(at + 8 * from, chunk);
          for (let i = 0; i < count; i++) {
            if (all > CHUNK) {
              if (from === 0) left[i] = sizes.slice();
              sampleWithoutReplacement(random, left[i], all - from, chunk, taken);
            }
            let rest = from === 0 ? totals[s] : 0;
            for (let k = 0, length = chunk; k < largest; length -= taken[k++]) {
              const part = sumWithoutReplacement(at + 8 * from, length, taken[k]);
              sums[i * groups + own[k].group] += part;
              rest -= part;
            }
            sums[i * groups + own[largest].group] += rest;
          }
        }
      }
    },
  };
}
