/** What each cell follows from. The page means what a run from the top would give, with its cells and files as they now stand. */
import { variableOf } from "../../../../magic/uses";
import { Flow, outlineOf, withModules } from "../../../notebook/flow/flow";
import type { Outline } from "../../../notebook/flow/outline";
import { hasFailed, hasTag } from "../../../notebook/notebook";
import type { Request, Step } from "../../messages";
import { findFile, givenFile, type PageFiles, pathsOf } from "../../page-files";
import { digest } from "../digest";
import type { CodeEntry } from "./code-entry";

interface Reading {
  text: string;
  files: PageFiles;
  outline: Outline;
  digest: string;
}

const readings = new WeakMap<CodeEntry, Reading>();

/** The values that stand in for a cell count as its own, whichever cell first declared them. */
function withValues(outline: Outline, paths: string[]): Outline {
  const names = paths.map(variableOf);
  const declares = names.map((name) => ({ name, refersTo: [], isFixed: false }));
  return { ...outline, reads: [...outline.reads, ...names], declares: [...outline.declares, ...declares] };
}

function readingOf(cell: CodeEntry, files: PageFiles): Reading {
  const { text, values = {} } = cell;
  const last = readings.get(cell);
  if (last?.text === text && last.files === files) return last;
  const outline = withValues(
    withModules(outlineOf(text), (path) => findFile(files, path)),
    Object.keys(values),
  );
  readings.set(cell, { text, files, outline, digest: digest(text) });
  return readings.get(cell)!;
}

export class Lineage {
  private readonly traces = new Map<CodeEntry, { outline: Outline; sources: CodeEntry[]; basis: string }>();

  constructor(
    private readonly cells: readonly CodeEntry[],
    private readonly files: PageFiles,
  ) {
    const flow = new Flow<CodeEntry>();
    for (const cell of cells) {
      const { outline, digest: ofText } = readingOf(cell, files);
      const sources = flow.sourcesOf(outline);
      const anyOf = cell.values ? [...files.embedded.keys()] : pathsOf(files);
      const paths = [...outline.files, ...(outline.readsAnyFile ? anyOf : [])].filter((path) => !flow.isSaved(path));
      const parts = [
        ofText,
        sources.map((source) => [this.basisOf(source), source.seed]),
        paths.map((path) => digest(findFile(files, path) ?? "")),
        outline.saves.filter((path) => givenFile(files, path)),
      ];
      this.traces.set(cell, { outline, sources, basis: digest(JSON.stringify(parts)) });
      if (!hasTag(cell.ran, "skip-execution")) flow.add(cell, outline);
    }
  }

  /** A digest of all that the cell's outputs would follow from if it were run now. */
  basisOf(cell: CodeEntry): string {
    return this.traces.get(cell)!.basis;
  }

  /** All the paths that cells read or write. */
  paths(use: "files" | "saves"): string[] {
    return [...this.traces.values()].flatMap(({ outline }) => outline[use]);
  }

  request(task: Request["task"], cell: CodeEntry, { seed = 0, cursor = 0 }): Request {
    const above = this.cells.slice(0, this.cells.indexOf(cell));
    const names = above.flatMap((one) => this.traces.get(one)!.outline.declares).filter(({ name }) => name[0] !== "%");
    const earlier = task === "explain" ? [] : this.traces.get(cell)!.sources.map((source) => this.stepOf(source));
    return { task, cell: { ...this.stepOf(cell), seed }, cursor, earlier, names, files: this.files };
  }

  private stepOf(cell: CodeEntry): Step {
    const { text, seed = 0, original, values } = cell;
    const { outline, basis } = this.traces.get(cell)!;
    const mayFail = hasTag(cell.ran, "raises-exception") || (text === original.source && hasFailed(original));
    // Values that were made from what has since changed must not be used.
    return { source: text, outline, seed, mayFail, values: values && (basis === cell.basis ? values : {}) };
  }
}
