import type { Draw } from "../../schemes/scheme";
import { type IndexSampler, pitchOf } from "../index-sampler";
import type { Workspace } from "../kernels";

/** Measures draws that an IndexSampler has listed. */
export interface Reducer {
  /** Roughly the nanoseconds per draw. */
  cost: number;
  /** Set where it gains by taking several draws at once. */
  likesBatches?: boolean;
  /** Measures the `draws` from this address on, and writes their statistics `stride` apart. */
  reduce: (picks: number, draws: number, out: Float64Array, at: number, stride: number) => void;
}

/** What a reducer works with. */
export interface IndexSource {
  indexSampler: IndexSampler;
  workspace: Workspace;
  /** The picks at an address, for a draw that must be measured row by row. */
  read: (picks: number) => Draw;
}

/** How many draws are listed at once for a reducer that likes that. */
export function batchOf(indexSampler: IndexSampler): number {
  return Math.max(1, Math.min(32, Math.floor(2 ** 25 / pitchOf(indexSampler))));
}

export function oneAtATime(
  { indexSampler }: IndexSource,
  cost: number,
  measure: (picks: number, out: Float64Array, at: number) => void,
): Reducer {
  const pitch = pitchOf(indexSampler);
  return {
    cost,
    reduce(picks, draws, out, at, stride) {
      for (let draw = 0; draw < draws; draw++) measure(picks + draw * pitch, out, at + draw * stride);
    },
  };
}
