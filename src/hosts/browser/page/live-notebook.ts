/** The notebook of a live page: its cells in order, its files, and what each cell leaves for the others. */
import { fileKey, type PageData, type Step, type Values } from "../../notebook/export/live/page-data";
import { type CodeCell, hasTag, KERNELSPEC, type Notebook, type NotebookCell, settled } from "../../notebook/notebook";
import type { Reply } from "../messages";
import { button, element, fromBase64 } from "./dom";
import { type Host, LiveCell } from "./live-cell";
import { Runner } from "./runner";

type Entry = LiveCell | { cell: NotebookCell; section?: HTMLElement; values?: Values };

export class LiveNotebook implements Host {
  readonly files = new Map<string, Uint8Array>();
  onFiles: () => void = () => {};
  hasUnsavedWork = false;
  private readonly added = new Set<string>();
  private readonly runner: Runner;
  private readonly entries: Entry[];
  /** The reader's own cells that have set something. As in Jupyter, that holds wherever they are and whatever they become. */
  private journal: { cell: LiveCell; source: string }[] = [];
  private count = 0;

  constructor(
    private readonly pageData: PageData,
    private readonly main: HTMLElement,
  ) {
    this.runner = new Runner(pageData.worker);
    for (const [path, text] of Object.entries(pageData.files)) this.files.set(path, fromBase64(text));
    const sections = new Map(
      [...main.querySelectorAll<HTMLElement>("[data-cell]")].map((one) => [Number(one.dataset.cell), one]),
    );
    this.entries = pageData.notebook.cells.map((cell, index) => {
      const section = sections.get(index);
      if (cell.cell_type !== "code") return { cell, section };
      this.count = Math.max(this.count, cell.execution_count ?? 0);
      return section && pageData.editable.includes(index)
        ? this.enliven(cell, section)
        : { cell, section, values: pageData.values[index] };
    });
  }

  /** Adds a cell below the one that holds `place`, or else at the end. */
  addCell(source: string, place?: Element | null): LiveCell {
    const above = this.entries.find(({ section }) => place && section?.contains(place));
    const section = element("section", { className: "code" }, element("pre", { className: "input" }));
    if (above) above.section!.after(section);
    else this.main.append(section);
    const id = this.pageData.notebook.nbformat_minor >= 5 ? `added-${Math.random().toString(36).slice(2)}` : undefined;
    const cell = this.enliven(
      { id, cell_type: "code", source, metadata: {}, outputs: [], execution_count: null },
      section,
    );
    cell.controls.append(button("Delete", () => this.remove(cell)));
    this.entries.splice(above ? this.entries.indexOf(above) + 1 : Infinity, 0, cell);
    cell.focus();
    return cell;
  }

  run(cell: LiveCell, source: string, hear: (reply: Reply) => Promise<void>, stop: AbortSignal): Promise<void> {
    const note = (reply: Reply): Promise<void> => {
      if (reply.kind === "state" && !cell.isAsStored) {
        this.journal = [...this.journal.filter((one) => one.cell !== cell || one.source !== source), { cell, source }];
      }
      return hear(reply);
    };
    if (cell.isAsStored) this.forget(cell);
    return this.runner.run(
      () => ({ source, earlier: this.stepsBefore(cell), files: this.files, added: this.added }),
      note,
      stop,
    );
  }

  forget(cell: LiveCell): void {
    this.journal = this.journal.filter((one) => one.cell !== cell);
  }

  keepFile(path: string, bytes: Uint8Array): void {
    this.files.set(fileKey(path), bytes);
    this.onFiles();
  }

  /** Takes a file from the reader, and says whether it replaced one. */
  addFile(name: string, bytes: Uint8Array): boolean {
    const replaces = this.files.has(fileKey(name));
    this.added.add(fileKey(name));
    this.keepFile(name, bytes);
    return replaces;
  }

  nextCount(): number {
    return ++this.count;
  }

  onEdit(): void {
    this.hasUnsavedWork = true;
  }

  /** The notebook once its cells have ended, and how many of them are edited and have no outputs for that reason. */
  async snapshot(): Promise<{ notebook: Notebook; stale: number }> {
    await this.runner.idle;
    const cells = this.entries.map((entry) =>
      entry instanceof LiveCell ? { ...entry.saved, outputs: settled(entry.saved.outputs) } : entry.cell,
    );
    const { notebook } = this.pageData;
    const stale = this.entries.filter((entry) => entry instanceof LiveCell && entry.isStale).length;
    return { notebook: { ...notebook, metadata: { kernelspec: KERNELSPEC, ...notebook.metadata }, cells }, stale };
  }

  private enliven(stored: CodeCell, section: HTMLElement): LiveCell {
    const cell = new LiveCell(stored, section, this);
    const add = button("Add cell", () => this.addCell("", section));
    add.className = "apart";
    cell.controls.append(add);
    return cell;
  }

  private remove(cell: LiveCell): void {
    const at = this.entries.indexOf(cell);
    cell.reset();
    cell.section.remove();
    this.entries.splice(at, 1);
    this.entries
      .slice(0, at)
      .findLast((entry) => entry instanceof LiveCell)
      ?.focus();
  }

  /** The cells above count as run, so that any cell gives its stored numbers at the first try. */
  private stepsBefore(cell: LiveCell): Step[] {
    const above = this.entries.slice(0, this.entries.indexOf(cell)).flatMap((entry): Step[] => {
      const [one, values] = entry instanceof LiveCell ? [entry.ran] : [entry.cell, entry.values];
      return one.cell_type === "code" && !hasTag(one, "skip-execution") ? [{ source: one.source, values }] : [];
    });
    return [...this.journal.map(({ source }) => ({ source })), ...above];
  }
}
