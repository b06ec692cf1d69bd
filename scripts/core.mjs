// Builds resample-kernel/core as ES modules, in pieces that let a bundler leave out the analyses that are not imported.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";
import { ROOT } from "./setup.mjs";

const DIST = join(ROOT, "dist");
const ESM = join(DIST, "esm");

const kernelBytes = join(DIST, "hosts", "library", "kernel-bytes.js");
const kernels = readFileSync(join(DIST, "engine", "fast", "kernels.wasm"), "base64");
writeFileSync(kernelBytes, `exports.KERNELS = "${kernels}";\n`);

// Code is split by the entries that reach it, so each part that a program may do without is made an entry.
const functions = readFileSync(join(ROOT, "src", "hosts", "library", "analysis-functions.ts"), "utf8");
const analyses = [...functions.matchAll(/ from "\.\.\/\.\.\/(analyses\/.*)"/g)].map(([, path]) => path);
const reports = ["report/index", "report/charts/chart", "report/tables/sheet"];

const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: ["core", "analyses/registry", ...reports, ...analyses].map((path) => `src/${path}.ts`),
  outdir: ESM,
  chunkNames: "shared/[hash]",
  format: "esm",
  target: "es2022",
  bundle: true,
  splitting: true,
  // White space stays, since the marks of pure calls would go with it.
  minifyIdentifiers: true,
  minifySyntax: true,
  legalComments: "none",
  alias: {
    "csv-parse/sync": "csv-parse/browser/esm/sync",
    "@stdlib/assert-has-generator-support": "./scripts/has-generators.cjs",
    debug: "./scripts/no-debug.cjs",
  },
  plugins: [
    {
      name: "kernels",
      setup: ({ onResolve }) => onResolve({ filter: /kernel-bytes$/ }, () => ({ path: kernelBytes })),
    },
  ],
  metafile: true,
});
writeFileSync(join(ESM, "package.json"), `${JSON.stringify({ type: "module", sideEffects: ["./core.js"] })}\n`);
writeFileSync(join(ESM, "LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)));
