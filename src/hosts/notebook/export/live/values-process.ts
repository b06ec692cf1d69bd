/** A process that runs a notebook's TypeScript for the values behind `--data`. It reads a Job, and prints Findings. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import "../../../node/node-platform";
import { UsageError } from "../../../../common/errors";
import { platform, usePlatform } from "../../../../common/platform";
import { isMagicCell } from "../../../../magic/cell";
import { lookUp } from "../../../../magic/data-source";
import { Magic } from "../../../../magic/magic";
import { callsIn, leavesState, mentions, unlessRefused, usesOf, variableOf } from "../../../../magic/uses";
import { captureStreams } from "../../../kernel/streams";
import { TypeScriptCells } from "../../../kernel/tslab/typescript";
import { Scope } from "../../../kernel/variable-scope";
import { locateFile } from "../local-files";
import { type Loading, pack } from "./pack";
import type { Finding, Job } from "./stored-values";

const { root, name: notebook, cells } = JSON.parse(readFileSync(0, "utf8")) as Job;
const write = process.stdout.write.bind(process.stdout);

function report(finding: Finding): Promise<void> {
  return new Promise((resolve) => write(`${JSON.stringify(finding)}\n`, () => resolve()));
}

function confineFiles(): void {
  const { files } = platform();
  const read = (path: string): Uint8Array => {
    if (locateFile(root, notebook, path)) return files.read(path);
    throw new UsageError(`${path} is not a file in the exported folder`);
  };
  usePlatform({ ...platform(), files: { ...files, read }, threads: undefined });
}

/** A data set reads its cells only when asked, so it travels as its file and is loaded again in the page. */
function watchLoads(): WeakMap<object, Loading> {
  const loadings = new WeakMap<object, Loading>();
  const library = createRequire(__filename)("../../../library/load-file") as { load: (...loading: Loading) => object };
  const { load } = library;
  library.load = (path, options = {}) => {
    const dataset = load(path, options);
    loadings.set(dataset, [path, options]);
    return dataset;
  };
  return loadings;
}

function explain(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  const isDenied =
    (thrown as NodeJS.ErrnoException).code === "ERR_ACCESS_DENIED" || /has been restricted/.test(thrown.message);
  return isDenied
    ? "it writes a file, starts a program, uses the network or reads outside the exported folder"
    : thrown.message.split("\n")[0];
}

const loadings = watchLoads();
const scope = new Scope();
/** The variables as the page will have them, packed. One that is unchanged need not travel, and follows the reader's edits. */
const known = new Map<string, string>();

function packed(name: string): string {
  return JSON.stringify(pack(scope.values[name], (part) => loadings.get(part)));
}

async function reportValue(index: number, path: string): Promise<void> {
  const name = variableOf(path);
  const value = lookUp(scope.values, path);
  if (value === undefined) return;
  if (known.get(name) === packed(name)) return report({ index, path, files: [] });
  if (path === name) known.set(name, packed(name));
  else known.delete(name);
  const files: string[] = [];
  const loadingOf = (part: object): Loading | undefined => {
    const loading = loadings.get(part);
    if (loading) files.push(loading[0]);
    return loading;
  };
  return report({ index, path, value: pack(value, loadingOf), files });
}

/** What a failed cell left half done must not pass for the notebook's data. */
function discardVariablesIn(source: string): void {
  for (const name of scope.names()) {
    if (mentions(source, name) && typeof scope.values[name] !== "function") delete scope.values[name];
  }
}

/** Gives a function that says whether Math.random has been called since it was last asked. */
function watchRandom(): () => boolean {
  const random = Math.random.bind(Math);
  let isCalled = false;
  Math.random = () => ((isCalled = true), random());
  return () => {
    const was = isCalled;
    isCalled = false;
    return was;
  };
}

async function main(): Promise<void> {
  captureStreams(() => {});
  confineFiles();
  const wasRandom = watchRandom();
  const magic = new Magic(scope.values);
  const typescript = new TypeScriptCells(scope, () => {});
  for (const { index, source, mayFail, isStored, wanted } of cells) {
    if (!isMagicCell(source)) {
      await typescript.execute(source, index + 1).catch(async (thrown: unknown) => {
        if (mayFail) return;
        discardVariablesIn(source);
        await report({ index, fault: explain(thrown) });
      });
      if (wasRandom()) await report({ index, isRandom: true });
    }
    for (const call of callsIn(source)) {
      const { data } = usesOf(call).given;
      if (wanted.includes(data)) await reportValue(index, data);
      const outcome = leavesState(call) ? unlessRefused(() => magic.run(call)) : undefined;
      if (!outcome || "shown" in outcome || !outcome.out) continue;
      const { name, value, type } = outcome.out;
      scope.bind(name, value, type);
      known.set(name, isStored ? "" : packed(name));
    }
  }
}

// A cell may have left a timer running, or one that throws.
process.on("uncaughtException", () => {});
void main().then(
  () => process.exit(0),
  (error: unknown) => report({ index: cells.at(-1)!.index, fault: explain(error) }).then(() => process.exit(1)),
);
