/** Which cells a live page can run, and what it must carry for them. */
import { join } from "node:path";
import { listed } from "../../../../common/format";
import { parseArguments } from "../../../../magic/arguments";
import { isMagicCell } from "../../../../magic/cell";
import { configure } from "../../../../magic/config";
import type { Texts } from "../../../../magic/data-source";
import { allAnalyses, analysisNamed } from "../../../../magic/magic-options";
import { callsIn, unlessRefused, type Uses, usesOf, variableOf } from "../../../../magic/uses";
import { Flow, OF_NODE, outlineOf, withModules } from "../../flow/flow";
import type { Outline } from "../../flow/outline";
import { type CodeCell, describeCell, hasFailed, hasTag, type Notebook } from "../../notebook";
import { embedFiles, finderIn, type Place } from "./embedded-files";
import { LIBRARY_IDS, type Values } from "./page-data";
import { findValues } from "./stored-values";

export interface Plan {
  /** Why a cell stays as stored, by its index. The other code cells can be run. */
  stored: Map<number, string>;
  files: Map<string, Buffer>;
  values: Record<number, Values>;
}

interface Entry {
  index: number;
  cell: CodeCell;
  /** Those that it reads, but for any that a cell above it saves. */
  files: string[];
  /** The paths of its `--data` that a stored cell has had a hand in. */
  wanted: string[];
}

/** The statistics that a call names and that are not built in. */
function functionsOf({ words: [subject], given }: Uses, defaults: Texts): string[] {
  if (subject === "help") return [];
  const named = analysisNamed(subject);
  return Object.entries({ ...(subject === "config" ? {} : defaults), ...given }).flatMap(([name, value]) => {
    const takers = (named ? [named] : allAnalyses()).flatMap(({ options }) =>
      options[name]?.completes === "function" ? [options[name]] : [],
    );
    return takers.length > 0 && !takers.some(({ choices }) => choices?.includes(value.toLowerCase())) ? [value] : [];
  });
}

/** What a TypeScript cell uses that only the kernel has. */
function needsOfNode({ imports, reads, readsAnyFile }: Outline, flow: Flow<number>): string[] {
  return [
    ...imports.filter((id) => !LIBRARY_IDS.includes(id)),
    ...reads.filter((name) => OF_NODE.includes(name) && !flow.isDeclared(name)),
    ...(readsAnyFile ? ["a file whose path it works out"] : []),
  ];
}

/** Goes down the cells, and puts in `stored` those that the page cannot run. */
function survey({ cells }: Notebook, stored: Plan["stored"], place: Place): Entry[] {
  let defaults: Texts = {};
  const flow = new Flow<number>();
  const isFromNode = (path: string): boolean => flow.sourcesOfNames([variableOf(path)]).some((one) => stored.has(one));
  const keep = (index: number, verb: string, names: string[], why: string): unknown =>
    names.length > 0 && stored.set(index, `It ${verb} ${listed([...new Set(names)])}, ${why}.`);

  return cells.flatMap((cell, index) => {
    if (cell.cell_type !== "code" || cell.source.trim() === "") return [];
    const outline = withModules(outlineOf(cell.source), finderIn(place));
    const entry: Entry = { index, cell, files: outline.files.filter((path) => !flow.isSaved(path)), wanted: [] };
    const runs = !hasTag(cell, "skip-execution");
    if (!isMagicCell(cell.source)) {
      keep(index, "uses", outline.reads.filter(isFromNode), "from a cell that needs the kernel");
      keep(index, "uses", needsOfNode(outline, flow), "which only the kernel has");
    }
    for (const call of callsIn(cell.source)) {
      const uses = usesOf(call);
      if ("data" in uses.given && isFromNode(uses.given.data)) entry.wanted.push(uses.given.data);
      keep(index, "calls", functionsOf(uses, defaults).filter(isFromNode), "from a cell that needs the kernel");
      if (runs && uses.words[0] === "config")
        defaults = unlessRefused(() => configure(defaults, parseArguments(call.text), () => () => 0)) ?? defaults;
    }
    if (runs) flow.add(index, outline);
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
    const isStored = plan.stored.has(index);
    return { index, source: cell.source, mayFail: hasFailed(cell), isStored, wanted: isStored ? [] : wanted };
  });
  const findings = findValues({ root, name, cells });
  for (const { index } of findings.filter((one) => "isRandom" in one)) {
    say(
      `${join(root, name)}: cell ${index + 1} draws numbers with no seed, so its data are not those behind the stored outputs.`,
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

export function planLive(notebook: Notebook, place: Place): Plan {
  const plan: Plan = { stored: new Map(), files: new Map(), values: {} };
  const entries = survey(notebook, plan.stored, place);
  addValues(plan, entries, place);
  const readers = entries.filter(({ index }) => !plan.stored.has(index));
  return { ...plan, files: embedFiles(notebook, readers, place) };
}
