import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "vite";
import { expect, it } from "vitest";
import { parseCell } from "../../src/magic/cell";
import { Magic } from "../../src/magic/magic";
import { allAnalyses } from "../../src/magic/magic-options";
import { toHtml } from "../../src/report";
import { folderWith, ROOT } from "../cli/support";

it("the core, bundled, gives the same results with neither Node nor the DOM", async () => {
  const from = (path) => JSON.stringify(join(ROOT, "src", path));
  const entry = `import { usePlatform } from ${from("common/platform")};
    import { parseCell } from ${from("magic/cell")};
    import { Magic } from ${from("magic/magic")};
    import { toHtml } from ${from("report")};
    usePlatform({ kernels: () => wasm });
    export const pages = cells.map((cell) => toHtml(new Magic({}).run(parseCell(cell)[0]).result));`;
  const lib = { entry: join(folderWith({ "entry.js": entry }), "entry.js"), formats: ["iife"], name: "core" };
  const [{ output }] = await build({
    configFile: false,
    logLevel: "silent",
    build: { lib, write: false, minify: false },
  });

  const cells = allAnalyses().flatMap(({ example, setup }) => (setup ? [] : [example]));
  const wasm = readFileSync(join(ROOT, "dist", "engine", "fast", "kernels.wasm"));
  // A context's globals are slow to reach, so those of the inner loops are made local.
  const locals = "const { Math, Number, Infinity, NaN, undefined, Float64Array, Int32Array } = globalThis";
  const pages = runInNewContext(`(() => { ${locals}; ${output[0].code}; return core.pages; })()`, {
    cells,
    wasm,
    TextEncoder,
    TextDecoder,
  });
  expect([...pages]).toEqual(cells.map((cell) => toHtml(new Magic({}).run(parseCell(cell)[0]).result)));
});
