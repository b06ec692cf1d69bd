/** The notebook of a live page: its cells in order, its files, and the reader's work on them. */
import { fromBase64 } from "../../../common/bytes";
import type { PageData } from "../../notebook/export/live/page-data";
import type { CodeCell, NotebookCell, TextCell } from "../../notebook/notebook";
import type { Reply, Request } from "../messages";
import type { PageFiles } from "../page-files";
import { CodeEntry } from "./cells/code-entry";
import { KeptCell } from "./cells/kept-cell";
import { Lineage } from "./cells/lineage";
import { type Host, LiveCell } from "./cells/live-cell";
import { digest } from "./digest";
import { button, element } from "./dom";
import type { Adviser } from "./editor/advice";
import { chartInputs } from "./outputs/chart-inputs";
import { drawCharts } from "./outputs/live-charts";
import { safeMarkdown } from "./outputs/safe-markup";
import { Runner } from "./runner";
import { History, swapping } from "./work/undo";
import { type CellWork, keysOf, type Work } from "./work/work";

/** A blank one has no section. */
export interface Prose {
  key: string;
  original: TextCell;
  section?: HTMLElement;
}

export type Entry = CodeEntry | Prose;

/** Completion may run the TypeScript above, which may never end. */
const ADVICE_MS = 10_000;

export class LiveNotebook implements Host {
  readonly history = new History();
  /** The work of a reader who has done nothing. */
  readonly untouched: Work;
  /** The cells that came with the page, by key. */
  readonly originals = new Map<string, Entry>();
  entries: Entry[];
  files: PageFiles;
  /** Called after each change to the work. */
  onWork: () => void = () => {};
  /** Undo finds a cell of the reader's here, after it has left the page. */
  private readonly added = new Map<string, LiveCell>();
  private heading: Pick<Work, "edition" | "name" | "format">;
  private readonly runner: Runner;
  private readonly adviser: Runner;

  constructor(
    pageData: PageData,
    private readonly main: HTMLElement,
  ) {
    const script = URL.createObjectURL(new Blob([pageData.worker], { type: "text/javascript" }));
    this.runner = new Runner(script);
    this.adviser = new Runner(script);
    const { cells, ...format } = pageData.notebook;
    const keys = keysOf(cells);
    this.entries = cells.map((cell, index) => this.entryOf(keys[index], cell, index, pageData));
    for (const entry of this.entries) this.originals.set(entry.key, entry);
    const embedded = Object.entries(pageData.files).map(([path, text]) => [path, fromBase64(text)] as const);
    this.files = { embedded: new Map(embedded), own: new Map() };
    this.heading = {
      edition: digest(JSON.stringify([keys, cells.map(({ source }) => source)])),
      name: pageData.name,
      format,
    };
    this.untouched = this.work;
    const { lineage } = this;
    for (const cell of this.code) cell.originalBasis = lineage.basisOf(cell);
    chartInputs.onChange = () => this.onWork();
  }

  get code(): CodeEntry[] {
    return this.entries.filter((entry) => entry instanceof CodeEntry);
  }

  get lineage(): Lineage {
    return new Lineage(this.code, this.files);
  }

  /** Settles when every cell that has been asked for has ended. */
  get idle(): Promise<unknown> {
    return this.runner.idle;
  }

  get work(): Work {
    const cells = this.entries.flatMap((entry): [string, CellWork | TextCell][] => {
      const isOriginal = this.originals.get(entry.key) === entry;
      if (entry instanceof LiveCell)
        return !isOriginal || entry.work.run || entry.isEdited ? [[entry.key, entry.work]] : [];
      return isOriginal || entry instanceof CodeEntry ? [] : [[entry.key, entry.original]];
    });
    const order = this.entries.map(({ key }) => key);
    return { ...this.heading, order, cells: new Map(cells), files: this.files.own, inputs: chartInputs.values };
  }

  /** The caller draws the charts. */
  set work({ order, cells, files, inputs, ...heading }: Work) {
    this.heading = heading;
    this.files = { ...this.files, own: files };
    chartInputs.values = inputs;
    for (const cell of this.code) if (cell instanceof LiveCell && cell.isRunning) cell.work = cell.originalWork;
    this.entries = order.map((key) => {
      const work = cells.get(key);
      const original = this.originals.get(key);
      if (work && "cell_type" in work) return foreignProse(key, work);
      const entry = !work || original instanceof LiveCell ? original! : (this.added.get(key) ?? this.newCell(key));
      if (entry instanceof LiveCell) entry.work = work ?? entry.originalWork;
      return entry;
    });
    this.main.replaceChildren(...this.entries.flatMap(({ section }) => section ?? []));
    this.onChange();
  }

  /** Puts other work in place of the reader's, in a way that can be undone. */
  replaceWork(words: string, work: Work): void {
    const set = (next: Work): void => {
      this.work = next;
      void drawCharts(this.main);
    };
    this.history.take(swapping(words, () => this.work, set, work));
  }

  setFile(words: string, key: string, bytes: Uint8Array | undefined): void {
    const set = (next: Uint8Array | undefined): void => {
      const own = new Map(this.files.own);
      if (next) own.set(key, next);
      else own.delete(key);
      this.files = { ...this.files, own };
      this.onChange();
    };
    this.history.take(swapping(words, () => this.files.own.get(key), set, bytes));
  }

  /** Adds a cell below the one that holds `place`, or else at the end. */
  addCell(text: string, place?: Element | null): LiveCell {
    const above = this.entries.findIndex(({ section }) => place && section?.contains(place));
    const cell = this.newCell(`added-${Math.random().toString(36).slice(2)}`);
    cell.work = { text };
    this.insert(cell, above < 0 ? this.entries.length : above + 1);
    return cell;
  }

  run(
    cell: LiveCell,
    begin: (basis: string) => number,
    hear: (reply: Reply) => Promise<void>,
    stop: AbortSignal,
  ): Promise<void> {
    const request = (): Request => {
      const { lineage } = this;
      return lineage.request("run", cell, { seed: begin(lineage.basisOf(cell)) });
    };
    return this.runner.ask(request, hear, stop);
  }

  adviserFor(cell: LiveCell): Adviser {
    const ask = async (task: Request["task"], cursor: number): Promise<Reply | undefined> => {
      const request = this.lineage.request(task, cell, { cursor });
      const replies: Reply[] = [];
      await this.adviser
        .ask(
          () => request,
          (reply) => void replies.push(reply),
          AbortSignal.timeout(ADVICE_MS),
        )
        .catch(() => {});
      return replies[0];
    };
    return {
      complete: (cursor) =>
        ask("complete", cursor).then((reply) => (reply?.kind === "completion" ? reply.completion : undefined)),
      explain: (cursor) =>
        ask("explain", cursor).then((reply) => (reply?.kind === "help" ? reply.markdown : undefined)),
    };
  }

  nextCount(): number {
    return 1 + Math.max(0, ...this.code.map(({ ran }) => ran.execution_count ?? 0));
  }

  onChange(): void {
    const { lineage } = this;
    for (const cell of this.code) cell.compareWith(lineage.basisOf(cell));
    this.onWork();
  }

  private entryOf(key: string, original: NotebookCell, index: number, { editable, values }: PageData): Entry {
    const section = this.main.querySelector<HTMLElement>(`[data-cell="${index}"]`) ?? undefined;
    if (original.cell_type !== "code") return { key, original, section };
    if (!editable.includes(index)) return new KeptCell(key, original, section!, values[index] ?? {});
    return this.enliven(key, original, section!, "Reset", (cell) => this.reset(cell));
  }

  private newCell(key: string): LiveCell {
    const section = element("section", { className: "code" }, element("pre", { className: "input" }));
    const id = this.heading.format.nbformat_minor >= 5 && /^[\w-]+$/.test(key) ? key : undefined;
    const blank: CodeCell = { id, cell_type: "code", source: "", metadata: {}, outputs: [], execution_count: null };
    this.added.set(
      key,
      this.enliven(key, blank, section, "Delete", (cell) => this.delete(cell)),
    );
    return this.added.get(key)!;
  }

  private enliven(
    key: string,
    original: CodeCell,
    section: HTMLElement,
    label: string,
    action: (cell: LiveCell) => void,
  ): LiveCell {
    const cell: LiveCell = new LiveCell(
      key,
      original,
      section,
      this,
      button(label, () => action(cell)),
    );
    const add = button("Add cell", () => this.addCell("", section));
    add.className = "apart";
    cell.controls.append(add);
    return cell;
  }

  private reset(cell: LiveCell): void {
    if (!cell.work.run && !cell.isEdited) return;
    const set = (work: CellWork): void => {
      cell.work = work;
      cell.section.scrollIntoView({ block: "nearest" });
      this.onChange();
      void drawCharts(cell.section);
    };
    this.history.take(swapping("Reset a cell.", () => cell.work, set, cell.originalWork));
  }

  private delete(cell: LiveCell): void {
    let at = 0;
    const swap = (): void => {
      if (!this.entries.includes(cell)) return this.insert(cell, at);
      at = this.entries.indexOf(cell);
      // This stops it, if it is running.
      if (cell.isRunning) cell.work = { ...cell.work };
      cell.section.remove();
      this.entries.splice(at, 1);
      this.onChange();
    };
    const { section } = cell;
    // The keyboard's place stays in the text.
    const neighbour = (section.previousElementSibling ?? this.main) as HTMLElement;
    this.history.take({ words: "Deleted a cell.", swap });
    neighbour.tabIndex = -1;
    neighbour.focus({ preventScroll: true });
  }

  private insert(cell: LiveCell, at: number): void {
    this.main.insertBefore(cell.section, this.entries.slice(at).find(({ section }) => section)?.section ?? null);
    this.entries.splice(at, 0, cell);
    cell.focus();
    this.onChange();
  }
}

/** Text from an opened notebook. The page has nothing that typesets its formulas. */
function foreignProse(key: string, original: TextCell): Prose {
  const { cell_type, source } = original;
  const content = cell_type === "markdown" ? safeMarkdown(source) : element("pre", {}, source);
  return { key, original, section: element("section", { className: "prose" }, content) };
}
