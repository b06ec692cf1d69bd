/**
 * Loads tslab, pinned at 1.0.22, over a compiler host of our own. Its converter takes no settings, so it is handed a
 * copy of the TypeScript module with another file system and other compiler options.
 */
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import type * as TypeScript from "@tslab/typescript-for-tslab";
import type * as Converter from "tslab/dist/converter";
import { PACKAGE_ROOT } from "../../node/root";
import { runtimeDeclarations } from "./globals";

const fromTslab = createRequire(require.resolve("tslab"));
const compilerPath = fromTslab.resolve("@tslab/typescript-for-tslab");

export const ts = fromTslab(compilerPath) as typeof TypeScript;

const watched = new Map<string, { stamp: string; notify: TypeScript.FileWatcherCallback }>();

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.mtimeMs} ${stats.size}` : "";
}

/** Tells the converter which of the user's source files changed. Its own watchers would race with the next cell. */
export function noticeEdits(): void {
  for (const [path, file] of [...watched]) {
    const stamp = stampOf(path);
    if (stamp === file.stamp) continue;
    file.stamp = stamp;
    file.notify(path, stamp ? ts.FileWatcherEventKind.Changed : ts.FileWatcherEventKind.Deleted);
  }
}

/**
 * Where the compiler sees this package. It refuses to write a type whose path leads through node_modules, so in an
 * installed package a variable that holds part of a result would lose its type in later cells.
 */
const LIBRARY = join(ts.sys.getCurrentDirectory(), "__resample-kernel__").replaceAll(sep, "/");

/** A file that is on no disk. */
const GLOBALS = `${LIBRARY}/globals.d.ts`;

function real(path: string): string {
  return path.startsWith(LIBRARY) ? join(PACKAGE_ROOT, path.slice(LIBRARY.length)) : path;
}

const sys: TypeScript.System = {
  ...ts.sys,
  readFile: (path) => (path === GLOBALS ? runtimeDeclarations() : ts.sys.readFile(real(path))),
  fileExists: (path) => path === GLOBALS || ts.sys.fileExists(real(path)),
  directoryExists: (path) => ts.sys.directoryExists(real(path)),
  // A change in a watched folder makes the converter throw "Unexpected pending rebuildTimer".
  watchDirectory: () => ({ close() {} }),
  watchFile(path, notify) {
    if (/(?<!\.d)\.[jt]sx?$/.test(path)) watched.set(path, { stamp: stampOf(path), notify });
    return { close: () => void watched.delete(path) };
  },
};

function createWatchCompilerHost(roots: string[], options: TypeScript.CompilerOptions, ...rest: []): unknown {
  const ours: TypeScript.CompilerOptions = {
    // Reads the "exports" of a package.json, where ESM-only packages keep their types.
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    allowImportingTsExtensions: true,
    lib: ["lib.es2023.d.ts", GLOBALS],
    types: ["node"],
    typeRoots: [dirname(dirname(require.resolve("@types/node/package.json")))],
    paths: {
      "resample-kernel": [`${LIBRARY}/dist/index.d.ts`],
      "resample-kernel/core": [`${LIBRARY}/dist/core.d.ts`],
      tslab: [fromTslab.resolve("./public.d.ts")],
    },
    pathsBasePath: PACKAGE_ROOT,
  };
  return (ts.createWatchCompilerHost as (...values: unknown[]) => unknown)(roots, { ...options, ...ours }, ...rest);
}

function loadConverter(): typeof Converter {
  const compiler = require.cache[compilerPath]!;
  compiler.exports = { ...ts, sys, createWatchCompilerHost };
  try {
    return fromTslab("./converter") as typeof Converter;
  } finally {
    compiler.exports = ts;
  }
}

export const { createConverter, isCompleteCode } = loadConverter();
export const { createExecutor } = fromTslab("./executor") as typeof import("tslab/dist/executor");
export const { printQuickInfo } = fromTslab("./inspect") as typeof import("tslab/dist/inspect");

/** Leads `tslab.display` to `write`. */
export function onDisplay(write: (content: Record<string, unknown>, isUpdate: boolean) => void): void {
  (fromTslab("./jupyter") as { lastWriteDisplayData: unknown }).lastWriteDisplayData = write;
}
