// Bundles the scripts of exported pages, JupyterLab's extension, and hyparquet and Vega for Node.
// Vega 6 is an ES module that awaits, which `require` cannot
// load, and Vega-Lite 5.6.1 accepts it only through an override, which npm would not apply in a user's project.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";
import { ROOT } from "./setup.mjs";

/** A page takes these from the bundle for Node, so that the package holds them once. */
const VEGA = ["vega", "vega-lite"];

/** @type {Record<string, import("esbuild").BuildOptions>} */
const BUNDLES = {
  "hosts/node/vega.js": {
    stdin: { contents: 'export * as vega from "vega"; export * as "vega-lite" from "vega-lite";', resolveDir: ROOT },
    format: "cjs",
  },
  "hosts/node/hyparquet.js": { entryPoints: ["src/hosts/browser/worker/hyparquet.ts"], format: "cjs" },
  "hosts/browser/plain.js": { entryPoints: ["src/hosts/browser/plain-page.ts"], external: VEGA },
  "hosts/browser/live.js": { entryPoints: ["src/hosts/browser/live-page.ts"], external: VEGA },
  "hosts/browser/lab.js": { entryPoints: ["src/hosts/browser/lab-extension/container.ts"] },
  "hosts/browser/worker.js": {
    entryPoints: ["src/hosts/browser/worker/main.ts"],
    inject: ["src/hosts/browser/worker/buffer.ts"],
    alias: { "@stdlib/assert-has-generator-support": "./scripts/has-generators.cjs" },
  },
};

const RUN_HEADER = "const header = readVarInt(reader)";

/** Hyparquet trusts the length of a run of values, and a damaged one makes it fill the memory. A writer may pad a run, but not by this much.
 * @type {import("esbuild").Plugin} */
const boundedRuns = {
  name: "bounded-runs",
  setup: ({ onLoad }) =>
    onLoad({ filter: /hyparquet.src.encoding\.js$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!source.includes(RUN_HEADER)) throw new Error(`${path} has changed. See whether it still needs this check.`);
      const check = 'if (header >>> 1 > output.length + 65536) throw new Error("A run is longer than its page.")';
      return { contents: source.replace(RUN_HEADER, `${RUN_HEADER}; ${check}`) };
    }),
};

for (const [name, options] of Object.entries(BUNDLES)) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    // A function's scope leaves nothing on `window` for a chart's expressions to call.
    format: "iife",
    target: "es2022",
    bundle: true,
    minify: true,
    legalComments: "none",
    loader: { ".wasm": "binary" },
    external: ["stream"],
    plugins: [boundedRuns],
    ...options,
    metafile: true,
    write: false,
  });
  const path = join(ROOT, "dist", name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, licencesOf(Object.keys(metafile.inputs)) + outputFiles[0].text);
}
