/** From the page to a notebook that runs from the top, and back. */
import { counted, listed } from "../../../../common/format";
import { fileKey } from "../../../notebook/flow/paths";
import { type CodeCell, hasFailed, hasTag, KERNELSPEC, type NotebookCell, settled } from "../../../notebook/notebook";
import { findFile, pathsOf } from "../../page-files";
import { CodeEntry } from "../cells/code-entry";
import { asEdited, LiveCell } from "../cells/live-cell";
import { digest } from "../digest";
import { download } from "../dom";
import type { Entry, LiveNotebook } from "../live-notebook";
import { isAbsolute, type Saved, toArchive } from "./archive";
import { type CellWork, keysOf, type Work } from "./work";

const SKIP = "skip-execution";

function withTag(cell: CodeCell, isSkipped: boolean): CodeCell {
  const tags = [...[cell.metadata.tags ?? []].flat().filter((tag) => tag !== SKIP), ...(isSkipped ? [SKIP] : [])];
  return { ...cell, metadata: { ...cell.metadata, tags: tags.length > 0 ? tags : undefined } };
}

/** Whether a cell would end a run of the notebook. */
function breaksRun(cell: CodeCell): boolean {
  return hasFailed(cell) && !hasTag(cell, "raises-exception");
}

/** The cells whose outputs do not follow from the page, or that have never been run. */
export function cellsBehind({ code }: LiveNotebook): LiveCell[] {
  return code
    .filter((cell) => cell instanceof LiveCell)
    .filter((cell) => !cell.isRunning && !hasTag(cell.ran, SKIP))
    .filter((cell) =>
      cell.text.trim() === "" ? cell.ran.outputs.length > 0 : cell.isStale || cell.ran.execution_count === null,
    );
}

/** Runs those cells, and then any that they put out of date, as one with new random numbers does. */
export async function catchUp(notebook: LiveNotebook): Promise<void> {
  const tried = new Set<LiveCell>();
  for (;;) {
    await notebook.idle;
    // A cell records its run a moment after the worker has ended it.
    await new Promise((resolve) => setTimeout(resolve));
    if (notebook.code.some((cell) => cell instanceof LiveCell && cell.isRunning)) continue;
    const next = cellsBehind(notebook).find((cell) => !tried.has(cell));
    if (!next) return;
    tried.add(next);
    await next.run();
  }
}

function savedCell(entry: Entry): NotebookCell {
  if (!(entry instanceof CodeEntry)) return entry.original;
  const { ran, text, isStale } = entry;
  if (isStale) return { ...ran, source: text, outputs: [], execution_count: null };
  return { ...(breaksRun(ran) ? withTag(ran, true) : ran), outputs: settled(ran.outputs) };
}

/** Downloads the archive, and says what it holds and lacks. */
export function save(notebook: LiveNotebook): string {
  const { name, format } = notebook.work;
  const { lineage, files: given, code } = notebook;
  const saves = lineage.paths("saves").map(fileKey);
  const named = lineage
    .paths("files")
    .map(fileKey)
    .filter((path) => !saves.includes(path) && findFile(given, path));
  const files = new Map([...pathsOf(given), ...named].map((path) => [path, findFile(given, path)!]));
  const metadata = { kernelspec: KERNELSPEC, ...format.metadata };
  const cells = notebook.entries.map(savedCell);
  const archive = name.replace(/(\.ipynb)?$/i, ".zip");
  download(archive, toArchive({ name, notebook: { ...format, metadata, cells }, files }, saves));

  const failed = code.filter(({ ran, isStale }) => !isStale && breaksRun(ran)).length;
  const stale = code.filter(({ text, ran, isStale }) => isStale && text.trim() !== "" && !hasTag(ran, SKIP)).length;
  const outside = named.filter(isAbsolute);
  return [
    `Saved ${archive}.`,
    failed > 0 && `A run of it will skip ${counted(failed, "cell")} that failed or stopped here.`,
    stale > 0 && `It has no outputs for ${counted(stale, "cell")} that could not be brought up to date here.`,
    outside.length > 0 && `It cannot hold ${listed(outside)}: give that file's name without its folder.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function workOn(cell: CodeCell): CellWork {
  const ran = hasFailed(cell) ? withTag(cell, false) : cell;
  return { text: asEdited(cell.source), run: { cell: ran } };
}

function isSame(one: NotebookCell, other: NotebookCell): boolean {
  if (one.cell_type !== other.cell_type || one.source !== other.source) return false;
  return one.cell_type !== "code" || one.execution_count === (other as CodeCell).execution_count;
}

/** The work that would make the page this notebook. The reader's files stay, unless it has others of their names. */
export function workOf({ name, notebook: { cells, ...format }, files }: Saved, notebook: LiveNotebook): Work {
  const order = keysOf(cells);
  const changed = cells.flatMap((cell, at) => {
    const entry = notebook.originals.get(order[at]);
    const isKept = entry && !(entry instanceof LiveCell) && entry.original.source === cell.source;
    if (isKept || (entry && isSame(entry.original, cell))) return [];
    return [[order[at], cell.cell_type === "code" ? workOn(cell) : cell] as const];
  });
  const own = new Map([...notebook.files.own, ...files]);
  for (const [path, bytes] of notebook.files.embedded) {
    if (own.has(path) && digest(own.get(path)!) === digest(bytes)) own.delete(path);
  }
  return { ...notebook.work, name, format, order, cells: new Map(changed), files: own };
}
