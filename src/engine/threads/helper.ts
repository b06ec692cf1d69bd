import { releaseKernels } from "../fast/kernels";
import { fromPortable } from "../job";
import { createSampler } from "../sampler";
import { blockCount, CONSUMED, fillNext, NEXT, type SharedJob, STOPPED } from "./blocks";

/** What another thread does with a shared job: fills blocks until none is left or the caller stops it. */
export function help(shared: SharedJob): void {
  const { control, plan } = shared;
  const wanted = (): boolean => !Atomics.load(control, STOPPED) && Atomics.load(control, NEXT) < blockCount(plan);
  if (!wanted()) return;
  const sampler = createSampler(fromPortable(shared.job));
  while (wanted()) {
    const consumed = Atomics.load(control, CONSUMED);
    // If the caller was interrupted the ring stays full, and this thread sleeps until the next job stops this one.
    if (!fillNext(shared, sampler) && wanted()) Atomics.wait(control, CONSUMED, consumed);
  }
  releaseKernels();
}
