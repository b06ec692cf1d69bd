import { platform, type Thread } from "../../common/platform";
import { CONSUMED, type SharedJob, STOPPED } from "./blocks";

/** Nanoseconds of work below which handing it over costs more than it saves. */
const WORTH_SHARING = 1.5e6;
/** Starting a thread takes about this many, so none starts until that much shareable work has come by. */
const WORTH_STARTING = 4e7;

const MOST_BY_DEFAULT = 8;

const workers: Thread[] = [];
let workSeen = 0;
let current: SharedJob | undefined;

/** The workers that should help with `work` nanoseconds of work: none for a small job. */
export function helpersFor(work: number, threads: number | undefined): Thread[] {
  const host = platform().threads;
  if (!host || work < WORTH_SHARING) return [];
  const wanted = (threads ?? Math.min(MOST_BY_DEFAULT, host.cores)) - 1;
  workSeen += work;
  while (workers.length < wanted && (threads !== undefined || workSeen >= WORTH_STARTING)) {
    const worker = host.start(() => workers.splice(workers.indexOf(worker), 1));
    workers.push(worker);
  }
  return workers.slice(0, wanted);
}

export function stopSharing(): void {
  if (!current) return;
  Atomics.store(current.control, STOPPED, 1);
  // Changing the value as well catches a worker that is just about to wait.
  Atomics.store(current.control, CONSUMED, -1);
  Atomics.notify(current.control, CONSUMED);
  current = undefined;
}

/** An interrupt runs no `finally`, so the job before may still be open. */
export function startSharing(shared: SharedJob, helpers: readonly Thread[]): void {
  stopSharing();
  current = shared;
  for (const worker of helpers) worker.postMessage(shared);
}
