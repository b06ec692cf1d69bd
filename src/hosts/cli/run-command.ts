import { constants } from "node:os";
import { dirname, join, resolve } from "node:path";
import { UsageError } from "../../common/errors";
import { counted } from "../../common/format";
import { isSameFile } from "../node/disk";
import { compareNotebooks } from "../notebook/compare";
import { isOurs, languageOf, type Notebook } from "../notebook/notebook";
import { findNotebooks, isFolder, prepareToWrite, writeAtomically } from "../notebook/notebook-files";
import { parseNotebook } from "../notebook/parse-notebook";
import { readBytes } from "../notebook/read-notebook";
import { execute, type Execution } from "../notebook/run/execute";
import { LocalSession } from "../notebook/run/local-session";
import type { Parameter } from "../notebook/run/parameters";
import type { Session } from "../notebook/run/session";
import { formatNotebook } from "../notebook/write-notebook";
import { catchingSignals, clearStatus, say, showStatus } from "./terminal";

export interface RunOptions {
  output?: string;
  param?: Parameter[];
  allowErrors?: boolean;
  check?: boolean;
  timeout?: number;
  server?: string;
  quiet?: boolean;
}

const DIFFERENCES_PER_CELL = 6;

/** Set once the user has asked to stop. */
let stoppedBy: NodeJS.Signals | undefined;

async function startSession(path: string, server?: string): Promise<Session> {
  if (server === undefined) return LocalSession.start(dirname(resolve(path)));
  const { startOnServer } = await import("../notebook/run/server-session.js");
  return startOnServer(server, path, say);
}

/** Executes a notebook in a kernel of its own, and ends that kernel whatever happens. */
export async function executeFile(path: string, stored: Notebook, options: RunOptions): Promise<Execution> {
  if (!isOurs(stored)) {
    throw new UsageError(`${path} is a notebook in ${languageOf(stored)}, and this kernel runs TypeScript.`);
  }
  const onCell = (name: string, done: number, total: number): void => {
    if (!options.quiet) showStatus(`[${done + 1}/${total}] ${name}`);
  };
  let onSignal!: (signal: NodeJS.Signals) => void;
  const stop = new Promise((resolve) => (onSignal = (signal) => resolve((stoppedBy = signal))));
  return catchingSignals(onSignal, async () => {
    const session = await startSession(path, options.server);
    try {
      return await execute(stored, session, { ...options, stop, onCell });
    } finally {
      await session.close();
      clearStatus();
    }
  });
}

async function notebookIn(bytes: Buffer, path: string, { param }: RunOptions): Promise<Notebook> {
  const notebook = parseNotebook(bytes, path);
  if (!param) return notebook;
  const { withParameters } = await import("../notebook/run/parameters.js");
  try {
    return withParameters(notebook, param);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

async function runOne(path: string, options: RunOptions): Promise<boolean> {
  const bytes = readBytes(path);
  const stored = await notebookIn(bytes, path, options);
  const { output = path } = options;
  const inPlace = isSameFile(path, output);
  prepareToWrite(output);
  const { notebook, ran, failure } = await executeFile(path, stored, options);
  if (failure !== undefined) say(`${path}: ${failure}`);
  if (failure !== undefined && inPlace) {
    say(`${path} is unchanged.`);
    return false;
  }
  if (inPlace && !bytes.equals(readBytes(path))) {
    throw new UsageError(`${path} was edited while it ran, and is left as edited. Run it again, or use --output.`);
  }
  writeAtomically(output, formatNotebook(notebook));
  if (failure !== undefined) say(`Wrote ${output} as far as that cell.`);
  else if (!options.quiet) say(`Ran ${counted(ran, "cell")} and wrote ${output}.`);
  return failure === undefined;
}

async function checkOne(path: string, options: RunOptions): Promise<boolean> {
  const stored = await notebookIn(readBytes(path), path, options);
  // A cell that fails is one more difference, unless the same error is stored.
  const { notebook, ran, failure } = await executeFile(path, stored, { ...options, allowErrors: true });
  if (failure !== undefined) throw new UsageError(`${path}: ${failure}`);
  const changed = compareNotebooks(stored, notebook);
  for (const { cell, differences } of changed) {
    const hidden = differences.splice(DIFFERENCES_PER_CELL).length;
    console.log([`${path}, ${cell}:`, ...differences, ...(hidden > 0 ? [`and ${hidden} more`] : [])].join("\n  "));
  }
  const verdict = changed.length === 0 ? "no result differs" : counted(changed.length, "differs", "differ");
  console.log(`${path}: ${counted(ran, "cell")} run, ${verdict}.`);
  return changed.length === 0;
}

function expand(path: string): string[] {
  if (!isFolder(path)) return [path];
  const names = findNotebooks(path);
  if (names.length === 0) throw new UsageError(`There is no notebook in ${path}.`);
  return names.map((name) => join(path, name));
}

/** Runs or checks every notebook, even after one fails, and gives the exit code. */
export async function run(paths: string[], options: RunOptions): Promise<number> {
  const notebooks = paths.flatMap(expand);
  if (options.output !== undefined && notebooks.length > 1) {
    throw new UsageError(`--output names one file, but there are ${notebooks.length} notebooks. Run them one by one.`);
  }
  let failed = 0;
  for (const path of notebooks) {
    try {
      if (!(await (options.check ? checkOne : runOne)(path, options))) failed += 1;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      say(error.message);
      failed += 1;
    }
    if (stoppedBy) return 128 + constants.signals[stoppedBy];
  }
  if (failed > 0 && notebooks.length > 1) say(`${failed} of ${notebooks.length} notebooks failed.`);
  return failed > 0 ? 1 : 0;
}
