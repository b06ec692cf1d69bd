import * as fs from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { didYouMean, UsageError } from "../../common/errors";
import type { Files } from "../../common/platform";

/** About the longest string that V8 can hold. */
const LARGEST_FILE = 500e6;

export function statOf(path: string): fs.BigIntStats | undefined {
  return fs.existsSync(path) ? fs.statSync(path, { bigint: true }) : undefined;
}

export function isSameFile(one: string, other: string): boolean {
  const a = statOf(one);
  const b = statOf(other);
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
}

function list(folder: string): string[] {
  try {
    return fs
      .readdirSync(folder, { withFileTypes: true })
      .map((entry) => entry.name + (entry.isDirectory() ? "/" : ""));
  } catch {
    return [];
  }
}

function readBytes(given: string): Uint8Array {
  const path = /^~[\\/]/.test(given) ? join(homedir(), given.slice(2)) : given;
  try {
    const stats = fs.statSync(path);
    if (!stats.isFile())
      throw new UsageError(
        `${given} is ${stats.isDirectory() ? "a folder" : "not an ordinary file"}. Name a file of data.`,
      );
    if (stats.size > LARGEST_FILE)
      throw new UsageError(
        `${given} is past the limit of 500 MB. Keep only the columns that you need, or take a sample of the rows.`,
      );
    return fs.readFileSync(path);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ENOENT" && code !== "ENOTDIR")
      throw new UsageError(
        `Cannot read ${given} (${code}). Check its permissions, and that no other program has it open.`,
      );
    const hint = /^\w+:\/\//.test(given)
      ? " Download it first."
      : didYouMean(basename(path), list(dirname(path))) || " A path starts from the notebook's folder.";
    throw new UsageError(`There is no file ${given}.${hint}`);
  }
}

export const FILES: Files = {
  read: readBytes,
  size: (path) => fs.statSync(path, { throwIfNoEntry: false })?.size,
  list,
  isSame: isSameFile,
};
