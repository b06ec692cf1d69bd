/**
 * Finds out what some resamples of a run did with some rows. A direct path never lists its rows, but its random
 * choices do not depend on the values, so running it again on marked values shows where each row went.
 */
import { directSampler } from "./fast/direct";
import type { Generation } from "./generate";
import type { ResampleJob } from "./job";
import { groupEnds, type Layout } from "./layout";
import { groupStart } from "./measures/drawn";
import type { Evaluate, Shape } from "./measures/measure";
import type { Order, Products, Sums } from "./measures/shapes";
import { Random, sequence, streamFor } from "./random/generator";
import { createSampler, withFormula } from "./sampler";
import type { Draw } from "./schemes/scheme";
import { blockSizeOf, fillBlock } from "./threads/blocks";

/** What one resample did with one row. */
export interface Fate {
  /** How often it was drawn into each group, or -1 where its sign was flipped. Under a reordering it may be empty. */
  weights: number[];
  /** The row that was drawn into its place or, for a cell of a table, its count. */
  entry: number;
}

/** The statistics of each picked resample, with the job changed. */
type Rerun = (change: Partial<ResampleJob>) => number[][];
type Probe = (shape: Shape, width?: number) => number[][];
/** A row's fate in each resample. */
type Follower = (row: number) => Fate[];

/** Only the blocks that hold the `picked` resamples are drawn, since each has its own stream. */
function rerunOf(job: ResampleJob, { seed, part, purpose }: Generation, picked: readonly number[]): Rerun {
  const blockSize = blockSizeOf(createSampler(job));
  const plan = { seed, stream: streamFor(purpose, part), resamples: picked[picked.length - 1] + 1, blockSize };
  return (change) => {
    const sampler = createSampler({ ...job, ...change });
    const values = new Float64Array(blockSize * sampler.width);
    let filled = -1;
    return picked.map((resample) => {
      const block = Math.floor(resample / blockSize);
      const place = resample % blockSize;
      if (block !== filled) fillBlock(sampler, plan, (filled = block), values);
      return Array.from(values.subarray(place * sampler.width, (place + 1) * sampler.width));
    });
  };
}

function fatesIn({ rows, ends, weights }: Draw, followed: readonly number[]): Fate[] {
  const fates = new Map(followed.map((row) => [row, { weights: Array.from(ends, () => 0), entry: rows[row] }]));
  ends.forEach((end, group) => {
    for (let place = groupStart(ends, group); place < end; place++) {
      const fate = fates.get(rows[place]);
      if (fate) fate.weights[group] += weights ? weights[place] : 1;
    }
  });
  return [...fates.values()];
}

function byWatching({ measure }: ResampleJob, rerun: Rerun, followed: readonly number[]): Fate[][] {
  const seen: Fate[][] = [];
  let results: Float64Array | undefined;
  const evaluate: Evaluate = (draw, out, at) => {
    // The resamples of a resample, for its standard error, are written elsewhere.
    if (out === (results ??= out)) out[at] = seen.push(fatesIn(draw, followed)) - 1;
  };
  return rerun({ rowByRow: true, measure: { ...measure, evaluate } }).map(([index]) => seen[index]);
}

function marking(size: number, row: number): Float64Array {
  return new Float64Array(size).fill(1, row, row + 1);
}

function followSums({ size, groups }: Layout, shape: Sums, probe: Probe): Follower {
  // A path for a lone mean divides by the size itself, so all are made to.
  const fromSums: Sums["fromSums"] = ({ sums, first }, out, at) => {
    for (let group = 0; group < groups; group++) out[at + group] = sums[first + group] / size;
  };
  return (row) =>
    probe({ ...shape, columns: [marking(size, row)], fromSums, weights: undefined }, groups).map((shares) => ({
      weights: shares.map((share) => Math.round(share * size)),
      entry: row,
    }));
}

function followProducts({ size }: Layout, shape: Products, probe: Probe): Follower {
  const moved = Float64Array.from(sequence(size));
  return (row) =>
    probe({ ...shape, fixed: [marking(size, row)], moved: [moved] }).map(([entry]) => ({ weights: [], entry }));
}

/** Doubling one expected count e adds e - count² / 2e to Pearson's statistic. */
function followCells(expected: readonly number[], probe: Probe): Follower {
  const usual = probe({ kind: "pearson", expected });
  return (cell) => {
    const e = expected[cell];
    return probe({ kind: "pearson", expected: expected.with(cell, 2 * e) }).map(([changed], k) => ({
      weights: [],
      entry: Math.round(Math.sqrt(Math.max(0, 2 * e * (e - changed + usual[k][0])))),
    }));
  };
}

/** That path draws only the order statistics that it needs, so the rest of each resample is drawn here, between them. */
function followOrder(layout: Layout, shape: Order, probe: Probe, seed: number): Follower {
  const ends = groupEnds(layout);
  const random = new Random(seed, streamFor("pilot", 0));
  const [values] = shape.columns;
  const positions = Float64Array.from(sequence(layout.size));
  const times = probe(shape).map(() => new Int32Array(layout.size));
  ends.forEach((end, group) => {
    const start = groupStart(ends, group);
    const sorted = sequence(end - start).sort((a, b) => values[start + a] - values[start + b]);
    const known = shape.terms(sorted.length).map(([rank], wanted) => ({
      rank,
      drawn: probe({
        kind: "order",
        columns: [positions],
        terms: (length) => shape.terms(length).map(([each], k) => [each, Number(k === wanted)]),
        combine: (...both) => both[group] - start,
      }).flat(),
    }));
    times.forEach((count, k) => {
      for (let rank = 0; rank < sorted.length; rank++) {
        const low = known.findLast((term) => term.rank <= rank)?.drawn[k] ?? 0;
        const high = known.find((term) => term.rank >= rank)?.drawn[k] ?? sorted.length - 1;
        count[start + sorted[low + random.below(high - low + 1)]]++;
      }
    });
  });
  return (row) => {
    const own = ends.findIndex((end) => row < end);
    return times.map((count) => ({ weights: Array.from(ends, (_, g) => (g === own ? count[row] : 0)), entry: row }));
  };
}

/** Undefined where the job lists its draws. */
function followerOf(job: ResampleJob, rerun: Rerun, seed: number): Follower | undefined {
  const { scheme, measure } = job;
  const { shape } = job.measure;
  if (job.plain || !shape || !directSampler(job)) return undefined;
  const probe: Probe = (marked, width = 1) => rerun({ measure: { ...measure, width, shape: marked } });
  if (shape.kind === "pearson") return followCells(shape.expected, probe);
  if (!("layout" in scheme)) return undefined;
  if (shape.kind === "order") return followOrder(scheme.layout, shape, probe, seed);
  if (shape.kind === "products") return followProducts(scheme.layout, shape, probe);
  return shape.kind === "sums" ? followSums(scheme.layout, shape, probe) : undefined;
}

/** The fate of each followed row in each picked resample. Those are counted from 0, in the order that `generate` gives them. */
export function replay(
  asked: ResampleJob,
  generation: Generation,
  picked: readonly number[],
  followed: readonly number[],
): Fate[][] {
  const job = withFormula(asked);
  const rerun = rerunOf(job, generation, picked);
  const follow = followerOf(job, rerun, generation.seed);
  if (!follow) return byWatching(job, rerun, followed);
  const fates = followed.map(follow);
  return picked.map((_, k) => fates.map((ofRow) => ofRow[k]));
}
