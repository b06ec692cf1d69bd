/** Importing this file gives the core Node's files, threads and packages. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { type Thread, usePlatform } from "../common/platform";
import { FILES } from "./files";
import { PACKAGE_ROOT } from "./root";

function startThread(onExit: () => void): Thread {
  const worker = new Worker(join(PACKAGE_ROOT, "dist", "node", "worker.js"), { execArgv: [] });
  // The caller redoes whatever a failed worker left, and meets the same error itself if the job is at fault.
  worker.on("error", () => undefined);
  worker.on("exit", onExit);
  worker.unref();
  return worker;
}

usePlatform({
  kernels: () => readFileSync(join(PACKAGE_ROOT, "dist", "engine", "fast", "kernels.wasm")),
  library: createRequire(__filename),
  files: FILES,
  threads: { cores: availableParallelism(), start: startThread },
});
