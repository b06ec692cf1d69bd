// `npm test` runs vitest with Jupyter's tools on the PATH, and `npm test -- ARGS` passes ARGS to it.
// `npm test -- --prepare` only builds and installs those tools.
import { join } from "node:path";
import { handOver, installAndBuild, ROOT } from "./setup.mjs";

// Runs that share a build must not rewrite it under one another.
if (!process.env.ALREADY_BUILT) installAndBuild();

const { Environment, JUPYTERLAB } = await import("../dist/hosts/cli/python.js");
const environment = new Environment(join(ROOT, ".venv"));
let env = process.env;
try {
  environment.provide([JUPYTERLAB, "jupyter_kernel_test"]);
  env = environment.variables();
} catch (error) {
  console.error(`Jupyter's tools could not be installed: ${error instanceof Error ? error.message : error}`);
  if (process.env.CI) process.exit(1);
  console.error("The tests that need them will use those on the PATH, or skip.");
}

if (process.argv[2] !== "--prepare")
  handOver("node_modules/vitest/vitest.mjs", ["run", ...process.argv.slice(2)], { cwd: ROOT, env });
