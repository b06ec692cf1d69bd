import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "../../common/errors";
import { statOf } from "../node/disk";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is a file",
  EEXIST: "part of its path is a file",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** Does `work`, and reports a refusal by the file system as "Cannot VERB PATH: CAUSE." */
export function attempt<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new UsageError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`);
  }
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** Makes the folder for `path` and checks that the file can be written, so that long work is not done in vain. */
export function prepareToWrite(path: string): void {
  if (isFolder(path)) throw new UsageError(`Cannot write ${path}: it is a folder. Name a file in it.`);
  attempt("write", path, () => {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.accessSync(fs.existsSync(path) ? path : dirname(path), fs.constants.W_OK);
  });
}

/** Replaces a file in one step, so that a crash leaves the old one or the new one. Links and permissions are kept. */
export function writeAtomically(path: string, text: string): void {
  prepareToWrite(path);
  attempt("write", path, () => {
    const old = statOf(path);
    // A device or a pipe, such as /dev/null, must be written to and not replaced.
    if (old && !old.isFile()) return fs.writeFileSync(path, text);
    const target = old ? fs.realpathSync(path) : path;
    const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomUUID()}`);
    try {
      fs.writeFileSync(draft, text, { flush: true });
      if (old) fs.chmodSync(draft, Number(old.mode));
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

/** The notebooks in a folder and below it, relative to it and in a fixed order. Checkpoints and packages are left out. */
export function findNotebooks(folder: string): string[] {
  return attempt("read", folder, () => fs.readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
    .flatMap((entry) => {
      if (entry.isDirectory()) return findNotebooks(join(folder, entry.name)).map((name) => `${entry.name}/${name}`);
      return /\.ipynb$/i.test(entry.name) ? [entry.name] : [];
    });
}
