/**
 * Work is cut into blocks whose size follows from the job alone, and each has its own random stream. So it makes no
 * difference which thread fills which block.
 */
import { LARGEST_BLOCK, type PortableJob, type Sampler } from "../job";
import { Random } from "../random/generator";

export interface BlockPlan {
  seed: number;
  stream: number;
  resamples: number;
  blockSize: number;
}

/** Nanoseconds: what a block should take, what it may take to spread its set-up, and what it may take to make a batch. */
const USUAL = 2e5;
const FOR_SETUP = 5e7;
const FOR_BATCH = 2.5e8;

/** A block holds at most 4 MB. */
export function blockSizeOf({ cost, width, batch = 1 }: Sampler): number {
  const within = (time: number): number => 2 ** Math.floor(Math.log2(time / cost));
  const bySpeed = Math.max(within(USUAL), Math.min(16, within(FOR_SETUP)), Math.min(batch, within(FOR_BATCH)));
  return Math.max(1, Math.min(LARGEST_BLOCK, bySpeed, Math.floor(2 ** 19 / width)));
}

export function blockCount({ resamples, blockSize }: BlockPlan): number {
  return Math.ceil(resamples / blockSize);
}

export function lengthOfBlock({ resamples, blockSize }: BlockPlan, block: number): number {
  return Math.min(blockSize, resamples - block * blockSize);
}

export function fillBlock(
  sampler: Sampler,
  plan: BlockPlan,
  block: number,
  out: Float64Array,
  done?: (count: number) => void,
): void {
  sampler.fill(new Random(plan.seed, plan.stream, block), lengthOfBlock(plan, block), out, done);
}

/** Places in `control`. From FILLED on there is one for each slot, holding 1 + the block that it is ready with. */
export const NEXT = 0;
export const CONSUMED = 1;
export const STOPPED = 2;
export const FILLED = 3;

/** A job as the workers get it. Threads claim blocks in turn and fill a ring of slots, which the caller empties in order. */
export interface SharedJob {
  job: PortableJob;
  plan: BlockPlan;
  control: Int32Array;
  ring: Float64Array;
}

export function slotCount({ control }: SharedJob): number {
  return control.length - FILLED;
}

export function slotOf(shared: SharedJob, block: number): Float64Array {
  const length = shared.ring.length / slotCount(shared);
  const start = (block % slotCount(shared)) * length;
  return shared.ring.subarray(start, start + length);
}

/** Fills the next unclaimed block, if there is one and its slot is free. */
export function fillNext(shared: SharedJob, sampler: Sampler): boolean {
  const { control, plan } = shared;
  for (;;) {
    const block = Atomics.load(control, NEXT);
    if (block >= Math.min(blockCount(plan), Atomics.load(control, CONSUMED) + slotCount(shared))) return false;
    if (Atomics.compareExchange(control, NEXT, block, block + 1) !== block) continue;
    fillBlock(sampler, plan, block, slotOf(shared, block));
    Atomics.store(control, FILLED + (block % slotCount(shared)), block + 1);
    Atomics.notify(control, FILLED + (block % slotCount(shared)));
    return true;
  }
}
