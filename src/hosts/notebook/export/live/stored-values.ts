/** A notebook does not store the values behind `--data`, so the cells that make them are run again. */
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { UsageError } from "../../../../common/errors";
import { PACKAGE_ROOT } from "../../../node/root";

export interface Job {
  /** The exported folder, and the notebook's path from there. */
  root: string;
  name: string;
  cells: {
    index: number;
    source: string;
    /** Whether the notebook shows this cell failing. */
    mayFail: boolean;
    /** Whether the page is known to keep this cell as stored. */
    isStored: boolean;
    /** The paths of its `--data` to report. */
    wanted: string[];
  }[];
}

export type Finding =
  /** What `--data path` means in a cell, and the files that it was loaded from. No value where the page has it. */
  | { index: number; path: string; value?: unknown; files: string[] }
  /** Why a TypeScript cell failed. */
  | { index: number; fault: string }
  /** A cell has called Math.random. */
  | { index: number; isRandom: true };

const ENTRY = join(PACKAGE_ROOT, "dist", "hosts", "notebook", "export", "live", "values-process.js");

/** Node's permission model: the cells may read the exported folder and packages, and may write and start nothing. */
function confinement(root: string, folder: string): string[] {
  const packages = [ENTRY, join(folder, "cell.js")].flatMap(
    (file) => createRequire(file).resolve.paths("package") ?? [],
  );
  const readable = [root, join(PACKAGE_ROOT, "dist"), join(PACKAGE_ROOT, "package.json"), ...packages];
  const paths = new Set(readable.flatMap((path) => (existsSync(path) ? [path, realpathSync(path)] : [])));
  const flag = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  return [flag, ...[...paths].map((path) => `--allow-fs-read=${path}`)];
}

export function findValues(job: Job): Finding[] {
  const root = realpathSync(job.root);
  const cwd = join(root, dirname(job.name));
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    ["--no-warnings", ...confinement(root, cwd), ENTRY],
    {
      cwd,
      input: JSON.stringify({ ...job, root }),
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  if (signal || (status !== 0 && stdout === "" && stderr !== "")) {
    throw new UsageError(
      `The cells of ${job.name} could not be run for their data (${signal ?? stderr.trim()}). Export it without --live.`,
    );
  }
  return stdout
    .split("\n")
    .filter((line) => line.startsWith('{"index":'))
    .map((line) => JSON.parse(line) as Finding);
}
