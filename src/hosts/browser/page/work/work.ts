/** All that a reader has done in a page, as plain data. The browser keeps it, and Undo swaps it. */
import type { CodeCell, Json, Notebook, NotebookCell, TextCell } from "../../../notebook/notebook";
import { digest } from "../digest";

export interface Run {
  /** The text that was run, with what it gave. */
  cell: CodeCell;
  /** A digest of all that the outputs follow from. A notebook that is being opened has none yet. */
  basis?: string;
  /** That of its Math.random, if it drew on it. */
  seed?: number;
  /** What `--save` offers, by path. */
  files?: [string, Uint8Array][];
}

export interface CellWork {
  text: string;
  /** Absent while the cell shows what came with the page. */
  run?: Run;
}

export interface Work {
  /** The digest of the page's own cells, which a newer export may have changed. */
  edition: string;
  name: string;
  format: Omit<Notebook, "cells">;
  /** The keys of the cells, in order. */
  order: string[];
  /** By key, those that are not as they came with the page. */
  cells: Map<string, CellWork | TextCell>;
  /** The reader's own, by `fileKey`. */
  files: ReadonlyMap<string, Uint8Array>;
  /** Of answer boxes and sliders. */
  inputs: Readonly<Json>;
}

/** A cell is known by its id or, in a notebook too old to have them, by its text. */
export function keysOf(cells: readonly NotebookCell[]): string[] {
  const marks = cells.map(({ source }) => digest(source));
  return cells.map(
    ({ id }, at) => id ?? `${marks[at]} ${marks.slice(0, at).filter((mark) => mark === marks[at]).length}`,
  );
}

/** Work on an earlier edition of a page, moved to this one: the page's cells, with the reader's after the same neighbours. */
export function carriedOver(work: Work, fresh: Work): Work {
  if (work.edition === fresh.edition) return work;
  const order = [...fresh.order];
  let at = 0;
  for (const key of work.order) {
    if (order.includes(key)) at = order.indexOf(key) + 1;
    else if (work.cells.has(key)) order.splice(at++, 0, key);
  }
  return { ...work, edition: fresh.edition, order };
}
