/** The files that travel in a live page. */
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { outlineOf } from "../../flow/flow";
import { fileKey, type FindFile } from "../../flow/paths";
import { describeCell, type Notebook } from "../../notebook";
import { readBytes } from "../../read-notebook";
import { locateFile } from "../local-files";

/** The exported folder, the notebook's path from there, and who is told of what happens. */
export interface Place {
  root: string;
  name: string;
  say: (message: string) => void;
}

/** In base 64, a few such files are as much as one string can hold. */
const LARGEST_FILE = 100e6;
/** A data file that the text sets as code, alone or after `--file`, as an exercise does. */
const NAMED_IN_PROSE =
  /(?<=`|--file |--file ")(?:[^\s`"]+|(?<=["`])[^\n`"]+?(?=\.\w+["`]))\.(?:csv|tsv|txt|vals|jsonl?|xlsx|ods|z?sav|dta|parquet)(?=[\s`"])/gi;

export function finderIn({ root, name }: Place): FindFile {
  return (path) => {
    const file = locateFile(root, name, path);
    return file === undefined ? undefined : readBytes(join(root, file));
  };
}

/** Those that cells read, and those that the text offers to the reader. */
export function embedFiles(
  { cells }: Notebook,
  readers: readonly { index: number; files: string[] }[],
  { root, name, say }: Place,
): Map<string, Buffer> {
  const saved = cells.flatMap((cell) => (cell.cell_type === "code" ? outlineOf(cell.source).saves.map(fileKey) : []));
  const isOffered = (path: string): boolean => !saved.includes(fileKey(path)) && !!locateFile(root, name, path);
  const offers = cells.map(({ cell_type, source }, index) => ({
    index,
    files: cell_type === "markdown" ? (source.match(NAMED_IN_PROSE) ?? []).filter(isOffered) : [],
  }));

  const embedded = new Map<string, Buffer>();
  for (const { index, files } of [...readers, ...offers]) {
    for (const path of files) {
      const file = locateFile(root, name, path);
      const cell = `${join(root, name)}, ${describeCell(cells[index], index)}`;
      const leaveOut = (why: string): void => say(`${cell}: ${path} is left out, so the reader must add it. ${why}.`);
      if (file === undefined) leaveOut(`To embed it, put it in ${resolve(root)} under a name that is not hidden`);
      else if (statSync(join(root, file)).size > LARGEST_FILE) leaveOut(`It is larger than ${LARGEST_FILE / 1e6} MB`);
      else embedded.set(fileKey(path), readBytes(join(root, file)));
    }
  }
  return embedded;
}
