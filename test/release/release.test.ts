// What was written and stored with each release. Its folder's files were made by that release, and never change.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import * as library from "../../src";
import { folderWith, read, readJson, resample, RESULT } from "../cli/support";

/** The same shape, with each number matched to nine digits. */
function nearly(value) {
  if (typeof value === "number") return expect.closeTo(value, 9 - Math.log10(Math.abs(value) || 1));
  if (typeof value !== "object" || value === null) return value;
  return Array.isArray(value)
    ? value.map(nearly)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, nearly(item)]));
}

const pathsOf = (value, at = "") =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, item]) => pathsOf(item, `${at}.${key}`))
    : [at];
const resultsOf = ({ cells }) =>
  cells.flatMap(({ outputs = [] }) => outputs.flatMap(({ data }) => data?.[RESULT] ?? []));

describe.each(readdirSync(__dirname).filter((name) => /^\d/.test(name)))("from version %s", (version) => {
  const folder = join(__dirname, version);

  it("a program gives what it gave", () => {
    const code = ts.transpile(read(join(folder, "program.ts")), {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
    });
    const exports = {};
    new Function("exports", "require", code)(exports, () => library);
    const released = readJson(folder, "printed.json");
    // A later release may add rows after those that there were.
    const printed = Object.entries(JSON.parse(JSON.stringify(exports.printed))).map(([name, value]) => [
      name,
      Array.isArray(value?.[0]) ? value.slice(0, released[name].length) : value,
    ]);
    expect(Object.fromEntries(printed)).toMatchObject(nearly(released));
  });

  it("a notebook exports whole, and runs to the same fields and exact numbers", async () => {
    const cwd = folderWith();
    cpSync(join(folder, "notebook.ipynb"), join(cwd, "old.ipynb"));
    const before = resultsOf(readJson(cwd, "old.ipynb"));
    expect((await resample(cwd, ["export", "old.ipynb"])).status).toBe(0);
    expect(read(join(cwd, "old.html")).split(`resample-kernel ${version}.`).length).toBeGreaterThan(before.length);

    const { status, stderr } = await resample(cwd, ["run", "old.ipynb", "--output", "new.ipynb", "--quiet"]);
    expect(status, stderr).toBe(0);
    const after = resultsOf(readJson(cwd, "new.ipynb"));
    expect(after).toHaveLength(4);
    before.forEach(({ rows, details }, k) => {
      expect(pathsOf(after[k])).toEqual(expect.arrayContaining(pathsOf({ rows, details })));
      const exact = rows.map(({ term, estimate, classical, test }) => ({
        term,
        estimate,
        ...(classical && { classical }),
        ...(test?.exact && { test }),
      }));
      expect(after[k].rows).toMatchObject(nearly(exact));
    });
  });
});
