/** Importing this file gives the core Node's files, threads and packages. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { type Libraries, type Thread, usePlatform } from "../../common/platform";
import { FILES } from "./disk";
import { PACKAGE_ROOT } from "./root";

function startThread(onExit: () => void): Thread {
  const worker = new Worker(join(PACKAGE_ROOT, "dist", "hosts", "node", "worker-thread.js"), { execArgv: [] });
  // The caller redoes whatever a failed worker left, and meets the same error itself if the job is at fault.
  worker.on("error", () => undefined);
  worker.on("exit", onExit);
  worker.unref();
  return worker;
}

const load = createRequire(__filename);

const bundled = (file: string): unknown => load(join(PACKAGE_ROOT, "dist", "hosts", "node", file));

/** ES modules come as files that scripts/bundle.mjs builds. */
function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  if (name === "vega" || name === "vega-lite") return (bundled("vega.js") as Libraries)[name];
  return (name === "hyparquet" ? bundled("hyparquet.js") : load(name)) as Libraries[Name];
}

usePlatform({
  kernels: () => readFileSync(join(PACKAGE_ROOT, "dist", "engine", "fast", "kernels.wasm")),
  library,
  files: FILES,
  threads: { cores: availableParallelism(), start: startThread },
});
