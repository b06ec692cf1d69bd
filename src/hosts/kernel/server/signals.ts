/**
 * A thread that does nothing but catch SIGINT. A listener on the main thread would not run while a cell loops, and
 * threads get no signal events; but the signal does break off a script that was started with `breakOnSigint`.
 */
import { runInThisContext } from "node:vm";
import { type MessagePort, workerData } from "node:worker_threads";

const port = workerData as MessagePort;
const never = new Int32Array(new SharedArrayBuffer(4));
let announced = false;

function catchSignals(during: () => void): never {
  Object.assign(globalThis, { during });
  for (;;) {
    try {
      runInThisContext("during()", { breakOnSigint: true });
    } catch {
      port.postMessage("SIGINT");
      Object.assign(globalThis, { during });
    }
  }
}

// The outer script keeps the signal from killing the process while the inner one is being started again.
catchSignals(() =>
  catchSignals(() => {
    if (!announced) port.postMessage("ready");
    announced = true;
    Atomics.wait(never, 0, 0);
  }),
);
