import { releaseKernels } from "./fast/kernels";
import { type Job, type RunSettings, type Sampler, toPortable } from "./job";
import { reportProgress } from "./progress";
import { streamFor } from "./random/generator";
import { createSampler } from "./sampler";
import {
  blockCount,
  type BlockPlan,
  blockSizeOf,
  CONSUMED,
  fillBlock,
  FILLED,
  fillNext,
  lengthOfBlock,
  type SharedJob,
  slotCount,
  slotOf,
} from "./threads/blocks";
import { helpersFor, startSharing, stopSharing } from "./threads/pool";

/** Takes `count` resamples, row by row. Returns true to stop early. */
export type Consumer = (values: Float64Array, count: number) => boolean | void;

export interface Generation extends RunSettings {
  purpose: Parameters<typeof streamFor>[0];
  /** Names the work on a progress bar. */
  stage: string;
  resamples: number;
}

/** Where a resample takes this many nanoseconds, copying the data for the kernels and the threads takes long enough to be told of. */
const SLOW_TO_START = 1e6;

/** How many blocks have come from worker threads since this process began. */
export const threadUse = { blocks: 0 };

/** Works through the blocks beside the workers. Returns the first block that is left to do, if a worker went silent. */
function consumeShared(
  shared: SharedJob,
  sampler: Sampler,
  take: (values: Float64Array, block: number) => boolean,
): number {
  const { control, plan } = shared;
  const patience = 2000 + (50 * sampler.cost * plan.blockSize) / 1e6;
  for (let block = 0; block < blockCount(plan); block++) {
    const slot = FILLED + (block % slotCount(shared));
    for (let waited = 0, held; (held = Atomics.load(control, slot)) !== block + 1;) {
      if (fillNext(shared, sampler)) threadUse.blocks--;
      else if (Atomics.wait(control, slot, held, 20) === "timed-out" && (waited += 20) > patience) return block;
    }
    threadUse.blocks++;
    if (take(slotOf(shared, block), block)) break;
    Atomics.store(control, CONSUMED, block + 1);
    Atomics.notify(control, CONSUMED);
  }
  return Infinity;
}

/** Draws a job's resamples and hands them to `consume` in order. They are the same on any number of threads. */
export function generate(
  job: Job,
  { seed, part, threads, purpose, stage, resamples }: Generation,
  consume: Consumer,
): void {
  const sampler = createSampler(job);
  const plan: BlockPlan = { seed, stream: streamFor(purpose, part), resamples, blockSize: blockSizeOf(sampler) };
  const slotLength = Math.min(plan.blockSize, resamples) * sampler.width;
  const take = (values: Float64Array, block: number): boolean => {
    const count = lengthOfBlock(plan, block);
    const stop = consume(values, count) === true;
    reportProgress(stage, block * plan.blockSize + count, resamples);
    return stop;
  };

  if (sampler.cost > SLOW_TO_START) reportProgress("Preparing the data", 0, 1);
  const portable = toPortable(job);
  const helpers = portable && blockCount(plan) > 2 ? helpersFor(sampler.cost * resamples, threads) : [];
  let block = 0;
  if (portable && helpers.length > 0) {
    const slots = (helpers.length + 1) * (slotLength > 2 ** 16 ? 2 : 8);
    const control = new Int32Array(new SharedArrayBuffer(4 * (FILLED + slots)));
    const shared = {
      job: portable,
      plan,
      control,
      ring: new Float64Array(new SharedArrayBuffer(8 * slots * slotLength)),
    };
    startSharing(shared, helpers);
    try {
      block = consumeShared(shared, sampler, take);
    } finally {
      stopSharing();
    }
  }
  // The user's own function may take any time, so a block of it is no measure to report by.
  const within = portable
    ? undefined
    : (done: number): void => reportProgress(stage, block * plan.blockSize + done, resamples);
  for (let values: Float64Array | undefined; block < blockCount(plan); block++) {
    fillBlock(sampler, plan, block, (values ??= new Float64Array(slotLength)), within);
    if (take(values, block)) break;
  }
  releaseKernels();
}

/** All of a few resamples, row by row. */
export function collect(job: Job, generation: Generation, width: number): Float64Array {
  const all = new Float64Array(generation.resamples * width);
  let filled = 0;
  generate(job, generation, (values, count) => {
    all.set(values.subarray(0, count * width), filled);
    filled += count * width;
  });
  return all;
}
