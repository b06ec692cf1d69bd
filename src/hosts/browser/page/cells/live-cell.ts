/** A cell that the reader can edit and run. */
import { type CodeCell, hasFailed, type Output, settled } from "../../../notebook/notebook";
import type { Reply } from "../../messages";
import { button, download, element, statusLine } from "../dom";
import type { Adviser } from "../editor/advice";
import { Editor } from "../editor/editor";
import { drawCharts, releaseCharts } from "../outputs/live-charts";
import { chartOutput, errorOutput, nodeOf, savedBytes } from "../outputs/output-nodes";
import { resultButtons } from "../outputs/result-buttons";
import { safeHtml } from "../outputs/safe-markup";
import type { CellWork, Run } from "../work/work";
import { CodeEntry } from "./code-entry";

/** What a cell asks of its notebook. */
export interface Host {
  /** `begin` is called when the cell's turn comes, with the basis of its outputs, and gives the seed. */
  run(
    cell: LiveCell,
    begin: (basis: string) => number,
    hear: (reply: Reply) => Promise<void>,
    stop: AbortSignal,
  ): Promise<void>;
  adviserFor(cell: LiveCell): Adviser;
  nextCount(): number;
  onChange(): void;
}

const EDITED = "Edited, not yet run.";

/** An editor has only one kind of line end. */
export function asEdited(source: string): string {
  return source.replace(/\r\n?/g, "\n");
}

function nodesOf(output: Output): HTMLElement[] {
  return [nodeOf(output), ...resultButtons(output)];
}

/** A page cannot write to the disk, so `--save` offers the file. */
function offerOf([path, bytes]: [string, Uint8Array]): HTMLElement {
  return element(
    "p",
    {},
    button(`Download ${path}`, () => download(path, bytes)),
  );
}

export class LiveCell extends CodeEntry {
  readonly controls: HTMLElement;
  private current: CellWork;
  private readonly editor: Editor;
  private readonly originalNodes = [...this.outputs.childNodes];
  private readonly runButton = button("Run", () => this.run());
  private readonly stopButton = button("Stop", () => this.running?.abort());
  private readonly status = statusLine();
  private readonly progress = element("span", { className: "status" });
  private running?: AbortController;

  /** `action` is the button that resets or deletes it. */
  constructor(
    key: string,
    original: CodeCell,
    section: HTMLElement,
    private readonly host: Host,
    action: HTMLElement,
  ) {
    super(key, original, section);
    this.current = this.originalWork;
    this.editor = new Editor(
      this.text,
      host.adviserFor(this),
      () => this.edited(),
      () => void this.run(),
    );
    this.runButton.className = "primary";
    this.stopButton.hidden = true;
    const buttons = [this.runButton, action, this.stopButton, ...this.editor.keys];
    this.controls = element("div", { className: "controls" }, ...buttons, this.status, this.progress);
    section.querySelector(".input")!.replaceWith(this.editor.frame, this.controls, this.editor.help);
    this.notice.append(
      "Out of date: this output no longer follows from the page. ",
      button("Run again", () => this.run()),
    );
  }

  get originalWork(): CellWork {
    return { text: asEdited(this.original.source) };
  }

  /** It is replaced, never altered. */
  get work(): CellWork {
    return this.current;
  }

  /** The caller draws the charts. */
  set work(work: CellWork) {
    this.running?.abort();
    this.running = undefined;
    this.current = work;
    this.editor.text = work.text;
    const { cell, files = [] } = work.run ?? {};
    this.replaceOutputs(cell ? [...settled(cell.outputs).flatMap(nodesOf), ...files.map(offerOf)] : this.originalNodes);
    this.showState("");
  }

  get text(): string {
    return this.current.text;
  }

  get ran(): CodeCell {
    return this.current.run?.cell ?? this.original;
  }

  get basis(): string | undefined {
    return this.current.run ? this.current.run.basis : this.originalBasis;
  }

  get seed(): number | undefined {
    return this.current.run?.seed;
  }

  get isEdited(): boolean {
    return this.text !== asEdited(this.ran.source);
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  focus(): void {
    this.editor.focus();
  }

  override compareWith(basis: string): void {
    // Outputs from an opened notebook are taken to follow from it.
    const { text, run } = this.current;
    if (run && run.basis === undefined) this.current = { text, run: { ...run, basis } };
    super.compareWith(this.isRunning ? this.basis! : basis);
    if (this.isRunning) return;
    if (this.isEdited) this.notice.hidden = true;
    if (this.isStale || this.status.textContent === EDITED) this.status.textContent = this.isEdited ? EDITED : "";
  }

  async run(): Promise<void> {
    // The page would jump if the cell shrank and grew again.
    const height = this.outputs.offsetHeight;
    const cell: CodeCell = { ...this.ran, outputs: [], execution_count: this.host.nextCount() };
    this.work = { text: this.text, run: { cell: { ...cell, outputs: [] }, basis: "" } };
    const running = (this.running = new AbortController());
    this.outputs.style.minHeight = `${height}px`;
    this.outputs.closest("details")?.setAttribute("open", "");
    this.showState("Running…");
    this.host.onChange();

    const seed = 1 + Math.floor(Math.random() * 2 ** 31);
    const run: Run = { cell, basis: "", files: [] };
    const begin = (basis: string): number => {
      if (this.isEdited) cell.source = this.text;
      run.basis = basis;
      return seed;
    };
    const hear = (reply: Reply): Promise<void> => this.hear(reply, run, seed, running.signal);
    const fault = await this.host.run(this, begin, hear, running.signal).catch((error: Error) => error);
    if (this.running !== running) return;
    if (running.signal.aborted) this.show(errorOutput("Interrupted", "The cell was stopped."), cell);
    else if (fault) this.show(errorOutput("Error", fault.message), cell);
    this.running = undefined;
    this.current = { text: this.text, run };
    this.showState(running.signal.aborted ? "Stopped." : hasFailed(cell) ? "Failed." : "Done.");
    this.host.onChange();
  }

  private async hear(reply: Reply, run: Run, seed: number, stop: AbortSignal): Promise<void> {
    this.progress.replaceChildren(reply.kind === "progress" ? safeHtml(reply.html) : "");
    if (reply.kind === "random") run.seed = seed;
    if (reply.kind === "output") this.show(reply.output, run.cell);
    if (reply.kind === "chart") {
      const chart = await chartOutput(reply.spec, reply.description);
      if (!stop.aborted) await drawCharts(this.show(chart, run.cell));
    }
    if (reply.kind === "save") {
      const file: [string, Uint8Array] = [reply.path, await savedBytes(reply.path, reply.content)];
      run.files!.push(file);
      if (!stop.aborted) this.outputs.append(offerOf(file));
    }
  }

  /** Gives the element that shows it. */
  private show(output: Output, { outputs, execution_count }: CodeCell): Element {
    const last = this.outputs.lastElementChild;
    outputs.push(output.output_type === "execute_result" ? { ...output, execution_count } : output);
    if (output.output_type === "stream" && last?.className === output.name) return (last.append(output.text), last);
    const nodes = nodesOf(output);
    this.outputs.append(...nodes);
    return nodes[0];
  }

  private edited(): void {
    if (this.editor.text === this.text) return;
    this.current = { ...this.current, text: this.editor.text };
    this.host.onChange();
  }

  private replaceOutputs(nodes: Node[]): void {
    releaseCharts(this.outputs);
    this.outputs.replaceChildren(...nodes);
  }

  private showState(words: string): void {
    if (!this.isRunning && document.activeElement === this.stopButton) this.runButton.focus();
    if (!this.isRunning) this.outputs.style.minHeight = "";
    this.stopButton.hidden = !this.isRunning;
    this.progress.replaceChildren();
    this.status.textContent = words;
    this.outputs.setAttribute("aria-busy", String(this.isRunning));
  }
}
