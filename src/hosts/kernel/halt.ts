/** Ending code that never returns to the event loop, and keeping the process fit to go on. */
import { Session } from "node:inspector";
import { promisify } from "node:util";
import { HALT } from "./bridge";

/** Stands for a halt in Node's handling of uncaught exceptions. */
export const HALTED = new Error("halted");

/** How long a halt waits for shielded work, so that Stop still takes under a second. */
const SHIELD_MS = 600;

let shields = 0;

/** Does work of the kernel's own that is short, and would leave a library half set up if it were cut off. */
export async function shielded<T>(work: () => T | Promise<T>): Promise<T> {
  shields += 1;
  try {
    return await work();
  } finally {
    shields = Math.max(0, shields - 1);
  }
}

/**
 * A halt unwinds to the nearest microtask checkpoint or to the event loop, and skips `finally` blocks. Node's queue of
 * immediates relies on one, so their callbacks are moved into a microtask.
 */
function protectImmediates(): void {
  const original = setImmediate;
  const deferred = (callback: (...values: unknown[]) => void, ...values: unknown[]): NodeJS.Immediate => {
    if (typeof callback !== "function") return original(callback);
    const immediate = original(() => void Promise.resolve().then(() => callback.apply(immediate, values)));
    return immediate;
  };
  Object.defineProperty(deferred, promisify.custom, { get: (): unknown => Reflect.get(original, promisify.custom) });
  Object.assign(globalThis, { setImmediate: deferred });
}

/** Lets the server thread halt this one, for each interrupt that `isAnswered` says has not got through. */
export function allowHalts(isAnswered: (serial: number) => boolean): void {
  const session = new Session();
  session.connect();
  protectImmediates();
  let first = { serial: 0, at: 0 };
  // This runs on top of the busy code's stack.
  const halt = (serial: number): void => {
    if (first.serial !== serial) first = { serial, at: performance.now() };
    if (isAnswered(serial) || (shields > 0 && performance.now() - first.at < SHIELD_MS)) return;
    shields = 0;
    for (const [path, module] of Object.entries(require.cache)) if (!module?.loaded) delete require.cache[path];
    // Node aborts if a callback vanishes from its stack of async ids. Its path for uncaught errors clears that stack.
    (process as unknown as { _fatalException(error: Error): void })._fatalException(HALTED);
    session.post("Runtime.terminateExecution");
  };
  Object.defineProperty(globalThis, Symbol.for(HALT), { value: halt });
}
