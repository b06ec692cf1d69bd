import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readJson, ROOT } from "../cli/support";

const lessons = readdirSync(join(ROOT, "notebooks")).filter((name) => /^(?!00)\d\d-.*\.ipynb$/.test(name));

// JupyterLab opens the output of any cell that it runs, but leaves a collapsed heading shut unless it selects a cell
// under it. Run All selects the last cell, so that cell must have a heading that ends the last solution.
it.each(lessons)("%s keeps its solutions under collapsed headings, and ends outside them", (name) => {
  let isFolded = false;
  const folded = readJson(ROOT, "notebooks", name).cells.filter(({ cell_type, source, metadata }) => {
    if (cell_type === "markdown" && /^#{1,3} /m.test(source.join(""))) {
      isFolded = metadata["jp-MarkdownHeadingCollapsed"] === true;
      expect(isFolded, source[0]).toBe(source[0].startsWith("### Solution"));
    }
    // Exported pages fold a solution's cells by their own metadata.
    if (cell_type === "code") expect(metadata.jupyter?.outputs_hidden === true, source.join("")).toBe(isFolded);
    return isFolded;
  });
  expect(folded).not.toEqual([]);
  expect(isFolded).toBe(false);
});
