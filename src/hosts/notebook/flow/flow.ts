/** Which cells a cell follows from, when a notebook is run from the top. In doubt, it counts a cell in. */
import { isMagicCell } from "../../../magic/cell";
import type { Outline } from "./outline";
import { outlineMagic } from "./outline-magic";
import { outlineScript } from "./outline-script";
import { fileKey, type FindFile, findModule } from "./paths";

export function outlineOf(code: string): Outline {
  return isMagicCell(code) ? outlineMagic(code) : outlineScript(code);
}

/** The outline with its local modules counted among its files, and with all that they import and load. */
export function withModules(outline: Outline, find: FindFile): Outline {
  const whole: Outline = { ...outline, files: [...outline.files], imports: [] };
  const follow = (imports: string[], from: string): void => {
    for (const id of imports) {
      const module = findModule(id, from, find);
      if (!module) whole.imports.push(id);
      if (!module || whole.files.includes(module.path)) continue;
      whole.files.push(module.path);
      if (module.path.endsWith(".json")) continue;
      const inner = outlineScript(module.text);
      whole.files.push(...inner.files);
      whole.readsAnyFile ||= inner.readsAnyFile;
      // A module that uses `require` or `process` needs Node as much as one that imports from it.
      whole.reads = [...whole.reads, ...inner.reads.filter((name) => OF_NODE.includes(name))];
      follow(inner.imports, module.path);
    }
  };
  follow(outline.imports, "");
  return whole;
}

/** The globals that the kernel has and a page lacks. */
export const OF_NODE = ["require", "module", "process", "Buffer", "__dirname", "prompt", "fetch"];

/** A saved file passes from cell to cell as a variable does. */
function nameOfFile(path: string): string {
  return `%file ${fileKey(path)}`;
}

export class Flow<Cell> {
  private readonly cells: Cell[] = [];
  /** For each name, the cells that its value follows from. */
  private readonly sources = new Map<string, Set<Cell>>();
  private readonly links = new Map<string, string[]>();
  private readonly fixed = new Set<string>();

  /** The cells so far that these names follow from, in their order. */
  sourcesOfNames(names: string[]): Cell[] {
    const found = new Set([...this.reach(names)].flatMap((name) => [...(this.sources.get(name) ?? [])]));
    return this.cells.filter((cell) => found.has(cell));
  }

  /** Those that a cell would follow from, if it came next. */
  sourcesOf({ reads, files }: Outline): Cell[] {
    return this.sourcesOfNames([...reads, ...files.map(nameOfFile)]);
  }

  isDeclared(name: string): boolean {
    return this.sources.has(name);
  }

  isSaved(path: string): boolean {
    return this.isDeclared(nameOfFile(path));
  }

  add(cell: Cell, outline: Outline): void {
    const sources = new Set([...this.sourcesOf(outline), cell]);
    if (outline.mayAlter) this.alter(outline.reads, sources);
    for (const path of outline.saves) this.sources.set(nameOfFile(path), sources);
    for (const { name, refersTo, isFixed } of outline.declares) {
      const kept = outline.reads.includes(name) ? (this.links.get(name) ?? []) : [];
      this.sources.set(name, sources);
      this.links.set(name, [...kept, ...this.reach(refersTo)]);
      if (isFixed) this.fixed.add(name);
      else this.fixed.delete(name);
    }
    this.cells.push(cell);
  }

  /** A cell may change any value that it reaches, or put one inside another. That changes those that hold them too. */
  private alter(reads: string[], sources: Set<Cell>): void {
    const alterable = [...this.sources.keys()].filter((name) => !this.fixed.has(name));
    const reached = this.reach(reads);
    const touched = alterable.filter((name) => reached.has(name));
    const holders = alterable.filter((name) => [...this.reach([name])].some((one) => touched.includes(one)));
    for (const name of holders) {
      this.sources.set(name, new Set([...this.sources.get(name)!, ...sources]));
      this.links.set(name, [...new Set([...(this.links.get(name) ?? []), ...touched])]);
    }
  }

  /** A function reads its variables when it is called, so to use it is to use them. */
  private reach(names: string[]): Set<string> {
    const reached = new Set(names);
    for (const name of reached) for (const link of this.links.get(name) ?? []) reached.add(link);
    return reached;
  }
}
