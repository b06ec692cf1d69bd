/** Which cells a live page can run, and what it must carry for them. */
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { listed } from "../../../../common/format";
import { parseArguments } from "../../../../magic/arguments";
import { isMagicCell } from "../../../../magic/cell";
import { configure } from "../../../../magic/config";
import type { Texts } from "../../../../magic/data-source";
import { callsIn, functionsOf, mentions, unlessRefused, usesOf, variableOf } from "../../../../magic/uses";
import { type CodeCell, describeCell, hasTag, type Notebook } from "../../notebook";
import { readBytes } from "../../read-notebook";
import { locateFile } from "../local-files";
import { fileKey, type Values } from "./page-data";
import { findValues } from "./stored-values";

/** In base 64, a few such files are as much as one string can hold. */
const LARGEST_FILE = 100e6;

export interface Plan {
  /** Why a cell stays as stored, by its index. The other code cells can be run. */
  stored: Map<number, string>;
  files: Map<string, Buffer>;
  values: Record<number, Values>;
}

/** The exported folder, the notebook's path from there, and who is told of what happens. */
export interface Place {
  root: string;
  name: string;
  say: (message: string) => void;
}

interface Entry {
  index: number;
  cell: CodeCell;
  isTypeScript: boolean;
  files: string[];
  /** The paths of its `--data` that TypeScript has had a hand in. */
  wanted: string[];
  /** The TypeScript functions that it calls. */
  functions: string[];
}

function survey({ cells }: Notebook): Entry[] {
  let defaults: Texts = {};
  /** The TypeScript so far, and the results of cells that call it. */
  const code: string[] = [];
  /** How much of `code` there was when the magic last bound each name. */
  const boundAt = new Map<string, number>();
  const isFromCode = (path: string): boolean =>
    code.slice(boundAt.get(variableOf(path))).some((source) => mentions(source, variableOf(path)));

  return cells.flatMap((cell, index) => {
    if (cell.cell_type !== "code" || cell.source.trim() === "") return [];
    const entry: Entry = { index, cell, isTypeScript: !isMagicCell(cell.source), files: [], wanted: [], functions: [] };
    const runs = !hasTag(cell, "skip-execution");
    if (entry.isTypeScript && runs) code.push(cell.source);
    for (const call of callsIn(cell.source)) {
      const uses = usesOf(call);
      const { file, data, out } = uses.given;
      if (file !== undefined) entry.files.push(file);
      if (data !== undefined && isFromCode(data)) entry.wanted.push(data);
      entry.functions.push(...functionsOf(uses, defaults).filter(isFromCode));
      if (!runs) continue;
      if (out !== undefined && entry.functions.length > 0) code.push(out);
      else if (out !== undefined) boundAt.set(out, code.length);
      if (uses.subject === "config")
        defaults = unlessRefused(() => configure(defaults, parseArguments(call.text), () => () => 0)) ?? defaults;
    }
    return [entry];
  });
}

function addValues(plan: Plan, entries: Entry[], { root, name, say }: Place): void {
  const takers = entries.filter(({ index, wanted }) => wanted.length > 0 && !plan.stored.has(index));
  if (takers.length === 0) return;
  const last = takers.at(-1)!.index;
  say(`${join(root, name)}: running its TypeScript as far as cell ${last + 1}, for the values behind --data.`);
  const run = entries.filter(
    (entry) => entry.index <= last && (takers.includes(entry) || !hasTag(entry.cell, "skip-execution")),
  );
  const cells = run.map(({ index, cell, wanted }) => {
    const mayFail = cell.outputs.some(({ output_type }) => output_type === "error");
    const isStored = plan.stored.has(index);
    return { index, source: cell.source, mayFail, isStored, wanted: isStored ? [] : wanted };
  });
  const findings = findValues({ root, name, cells });
  for (const { index } of findings.filter((one) => "isRandom" in one)) {
    say(
      `${join(root, name)}: cell ${index + 1} uses Math.random, so its data are not those behind the stored outputs.`,
    );
  }

  for (const { index, cell, wanted, files } of takers) {
    const maker = run.findLast((entry) => entry.index < index && plan.stored.has(entry.index))!.index;
    for (const path of wanted) {
      const found = findings.find((one) => one.index === index && "path" in one && one.path === path);
      if (found && "path" in found) {
        if (found.value !== undefined) (plan.values[maker] ??= {})[path] = found.value;
        files.push(...found.files);
        continue;
      }
      const failed = findings.find((one) => one.index < index && "fault" in one);
      const cause =
        failed && "fault" in failed ? `cell ${failed.index + 1} failed: ${failed.fault}` : "no cell above sets it";
      say(
        `${join(root, name)}, ${describeCell(cell, index)} stays as stored. It needs "${path}", and ${cause.replace(/\.?$/, ".")}`,
      );
      plan.stored.set(index, `Its data, ${path}, come from TypeScript that could not be run when the page was made.`);
    }
  }
}

function addFiles(plan: Plan, { index, cell, files }: Entry, { root, name, say }: Place): void {
  for (const path of files) {
    const file = locateFile(root, name, path);
    const leaveOut = (why: string): void =>
      say(`${join(root, name)}, ${describeCell(cell, index)}: ${path} is left out, so the reader must add it. ${why}.`);
    if (file === undefined) leaveOut(`To embed it, put it in ${resolve(root)} under a name that is not hidden`);
    else if (statSync(join(root, file)).size > LARGEST_FILE) leaveOut(`It is larger than ${LARGEST_FILE / 1e6} MB`);
    else plan.files.set(fileKey(path), readBytes(join(root, file)));
  }
}

export function planLive(notebook: Notebook, place: Place): Plan {
  const plan: Plan = { stored: new Map(), files: new Map(), values: {} };
  const entries = survey(notebook);
  for (const { index, isTypeScript, functions } of entries) {
    if (isTypeScript) plan.stored.set(index, "It is TypeScript, which this page cannot run.");
    if (functions.length > 0)
      plan.stored.set(index, `It calls ${listed([...new Set(functions)])}, in TypeScript, which this page cannot run.`);
  }
  addValues(plan, entries, place);
  for (const entry of entries) if (!plan.stored.has(entry.index)) addFiles(plan, entry, place);
  return plan;
}
