/** A notebook and the files that it needs as one zip archive, in which it runs as it stands. */
import { unzipSync, zipSync } from "fflate";
import { UsageError } from "../../../../common/errors";
import { listed } from "../../../../common/format";
import { baseName, fileKey, folderOf } from "../../../notebook/flow/paths";
import type { Notebook } from "../../../notebook/notebook";
import { parseNotebook } from "../../../notebook/parse-notebook";
import { formatNotebook } from "../../../notebook/write-notebook";

/** The kernel's limit too. */
export const LARGEST_FILE = 500e6;

export interface Saved {
  name: string;
  notebook: Notebook;
  /** By their paths from the notebook. */
  files: Map<string, Uint8Array>;
}

export function isAbsolute(path: string): boolean {
  return /^([/\\~]|[a-z]:)/i.test(path);
}

/** `saves` are the paths that cells write to, whose folders must be there. */
export function toArchive({ name, notebook, files }: Saved, saves: string[]): Uint8Array {
  const folders = saves.map((path) => [folderOf(fileKey(path)), new Uint8Array()] as const);
  const entries = [[name, new TextEncoder().encode(formatNotebook(notebook))] as const, ...files, ...folders].filter(
    ([path]) => !isAbsolute(path) && !/^(\.\.\/)*$/.test(path),
  );
  // The notebook goes as many folders deep as its paths climb.
  const depth = Math.max(...entries.map(([path]) => /^(\.\.\/)*/.exec(path)![0].length / 3));
  return zipSync(
    Object.fromEntries(entries.map(([path, bytes]) => [fileKey("notebook/".repeat(depth) + path), bytes])),
  );
}

function pathFrom(folder: string, path: string): string {
  return path.startsWith(folder) ? path.slice(folder.length) : `../${pathFrom(folderOf(folder.slice(0, -1)), path)}`;
}

function unpacked(name: string, bytes: Uint8Array): [string, Uint8Array][] {
  let total = 0;
  try {
    const entries = unzipSync(bytes, {
      filter({ name: path, originalSize }) {
        if ((total += originalSize) > LARGEST_FILE) throw new Error(`it holds over ${LARGEST_FILE / 1e6} MB`);
        return !/\/$|(^|\/)(\.[^./]|__MACOSX)/.test(path);
      },
    });
    return Object.entries(entries).map(([path, content]) => [fileKey(path), content]);
  } catch (error) {
    throw new UsageError(
      `Cannot read ${name} as an archive: ${(error as Error).message}. Unpack it, and add its files.`,
    );
  }
}

/** From an archive, or from a notebook alone. */
export function fromArchive(name: string, bytes: Uint8Array): Saved {
  const entries = /\.zip$/i.test(name) ? unpacked(name, bytes) : [[name, bytes] as const];
  const notebooks = entries.filter(([path]) => /\.ipynb$/i.test(path));
  if (notebooks.length !== 1) {
    const held =
      listed(
        notebooks.map(([path]) => path),
        "and",
        3,
      ) || "no notebook";
    throw new UsageError(`${name} holds ${held}. Unpack it, and add the files that you want.`);
  }
  const [[path, content]] = notebooks;
  const others = entries.filter(([other]) => other !== path);
  return {
    name: baseName(path),
    notebook: parseNotebook(content, path),
    files: new Map(others.map(([other, file]) => [pathFrom(folderOf(path), other), file])),
  };
}
