import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { ESLint } from "eslint";
import { expect, it } from "vitest";
import { VERSION } from "../../src";
import { readJson, ROOT } from "../cli/support";

const linter = new ESLint({ cwd: ROOT });

it.each([
  ["math/ranks.ts", 'export { readFileSync } from "node:fs";', "import-x/no-nodejs-modules"],
  ["report/csv.ts", 'export { join } from "path";', "import-x/no-nodejs-modules"],
  ["engine/job.ts", 'export { answer } from "../inference/answer";', "import-x/no-restricted-paths"],
  ["inference/answer.ts", 'export type { AnalysisName } from "../analyses/registry";', "import-x/no-restricted-paths"],
  ["magic/cell.ts", 'export { FILES } from "../hosts/node/disk";', "import-x/no-restricted-paths"],
  ["hosts/cli/lab.ts", 'export { display } from "tslab";', "no-restricted-imports"],
  ["read/layout/grid.ts", 'export const size = Buffer.byteLength("a");', "no-restricted-globals"],
  ["report/csv.ts", "export const page: unknown = document;", "no-restricted-globals"],
  ["math/ranks.ts", 'export const files = import("node:fs");', "no-restricted-syntax"],
  ["math/ranks.ts", "export const [low, high] = [0, 1];", "no-restricted-syntax"],
  ["hosts/cli/lab.ts", "export const [low, high] = [0, 1] as const;", "no-restricted-syntax"],
  ["engine/layout.ts", 'export { createSampler } from "./sampler";', "import-x/no-cycle"],
])("the linter refuses, in %s, %s", async (file, text, rule) => {
  const [{ messages }] = await linter.lintText(text, { filePath: join(ROOT, "src", file) });
  expect(messages.map(({ ruleId }) => ruleId)).toContain(rule);
});

it("the version is the package's", () => expect(VERSION).toBe(readJson(ROOT, "package.json").version));

it("no two source files share a name, entries aside", () => {
  const names = readdirSync(join(ROOT, "src"), { recursive: true })
    .map((file) => basename(file))
    .filter((name) => name.endsWith(".ts") && name !== "index.ts" && name !== "main.ts");
  expect(names.length).toBeGreaterThan(100);
  expect(names.filter((name, k) => names.indexOf(name) !== k)).toEqual([]);
});
