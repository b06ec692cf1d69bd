import { join } from "node:path";
import { ESLint } from "eslint";
import { expect, it } from "vitest";
import { VERSION } from "../../src";
import { readJson, ROOT } from "../cli/support";

const linter = new ESLint({ cwd: ROOT });

it.each([
  ["math/ranks.ts", 'export { readFileSync } from "node:fs";', "no-restricted-imports"],
  ["report/csv.ts", 'export { join } from "path";', "no-restricted-imports"],
  ["engine/job.ts", 'export { answer } from "../inference/answer";', "no-restricted-imports"],
  ["magic/cell.ts", 'export { FILES } from "../node/files";', "no-restricted-imports"],
  ["data/grid.ts", 'export const size = Buffer.byteLength("a");', "no-restricted-globals"],
  ["report/csv.ts", "export const page: unknown = document;", "no-restricted-globals"],
  ["math/ranks.ts", 'export const files = import("node:fs");', "no-restricted-syntax"],
  ["engine/layout.ts", 'export type { Job } from "./job";', "local/no-circles"],
])("the linter refuses, in %s, %s", async (file, text, rule) => {
  const [{ messages }] = await linter.lintText(text, { filePath: join(ROOT, "src", file) });
  expect(messages.map(({ ruleId }) => ruleId)).toContain(rule);
});

it("the version is the package's", () => expect(VERSION).toBe(readJson(ROOT, "package.json").version));
