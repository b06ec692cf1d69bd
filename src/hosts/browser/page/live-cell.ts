/** A cell that the reader can edit and run. */
import type { CodeCell } from "../../notebook/notebook";
import type { Reply } from "../messages";
import { button, element, statusLine } from "./dom";
import { Editor } from "./editor";
import { chartOutput, errorOutput, savedBytes, savedOutput, type Shown, textOutput } from "./fresh-outputs";
import { drawCharts, releaseCharts } from "./live-charts";

/** What a cell asks of its notebook. */
export interface Host {
  run(cell: LiveCell, source: string, hear: (reply: Reply) => Promise<void>, stop: AbortSignal): Promise<void>;
  /** Drops the defaults and variables that the reader has set in this cell. */
  forget(cell: LiveCell): void;
  keepFile(path: string, bytes: Uint8Array): void;
  nextCount(): number;
  onEdit(): void;
}

export class LiveCell {
  /** The text that was last run, with what it gave. */
  ran: CodeCell;
  readonly controls: HTMLElement;
  private readonly editor: Editor;
  private readonly outputs: HTMLElement;
  private readonly storedOutputs: Node[];
  private readonly runButton = button("Run", () => this.run());
  private readonly stopButton = button("Stop", () => this.running?.abort());
  private readonly status = statusLine();
  private readonly progress = element("span", { className: "status" });
  private running?: AbortController;

  /** Takes over the section in which the export has set `stored`. */
  constructor(
    private readonly stored: CodeCell,
    readonly section: HTMLElement,
    private readonly host: Host,
  ) {
    this.ran = stored;
    this.editor = new Editor(
      stored.source,
      () => this.edited(),
      () => void this.run(),
    );
    this.runButton.className = "primary";
    this.stopButton.hidden = true;
    const reset = button("Reset", () => this.reset());
    this.controls = element(
      "div",
      { className: "controls" },
      this.runButton,
      reset,
      this.stopButton,
      this.status,
      this.progress,
    );
    section.querySelector(".input")!.replaceWith(this.editor.frame, this.controls);
    this.outputs = section.querySelector(".outputs") ?? section.appendChild(element("div", { className: "outputs" }));
    this.storedOutputs = [...this.outputs.childNodes];
  }

  /** Whether the outputs belong to another text. A text box has only one kind of line end. */
  get isStale(): boolean {
    return this.editor.text !== this.ran.source.replace(/\r\n?/g, "\n");
  }

  get isAsStored(): boolean {
    return this.ran.source === this.stored.source;
  }

  /** The cell as a notebook should keep it. */
  get saved(): CodeCell {
    return this.isStale ? { ...this.stored, source: this.editor.text, outputs: [], execution_count: null } : this.ran;
  }

  focus(): void {
    this.editor.box.focus();
  }

  async run(): Promise<void> {
    this.running?.abort();
    const running = (this.running = new AbortController());
    const source = this.isStale ? this.editor.text : this.ran.source;
    const ran: CodeCell = { ...this.stored, source, outputs: [], execution_count: this.host.nextCount() };
    const show = ([output, node]: Shown): void => {
      if (this.running !== running) return;
      ran.outputs.push(output);
      this.outputs.append(node);
    };
    this.ran = ran;
    // The page would jump if the cell shrank and grew again.
    this.outputs.style.minHeight = `${this.outputs.offsetHeight}px`;
    this.replaceOutputs([]);
    this.outputs.closest("details")?.setAttribute("open", "");
    this.showState("Running…");
    this.host.onEdit();
    try {
      await this.host.run(this, source, (reply) => this.hear(reply, show), running.signal);
    } catch (error) {
      show(
        running.signal.aborted
          ? errorOutput("Interrupted", "The cell was stopped. Variables are kept.")
          : errorOutput("Error", (error as Error).message),
      );
    }
    if (this.running !== running) return;
    this.running = undefined;
    const failed = ran.outputs.some(({ output_type }) => output_type === "error");
    this.showState(running.signal.aborted ? "Stopped." : failed ? "Failed." : "Done.");
  }

  reset(): void {
    this.running?.abort();
    this.running = undefined;
    this.ran = this.stored;
    this.editor.text = this.stored.source;
    this.host.forget(this);
    this.replaceOutputs(this.storedOutputs);
    this.showState("");
    void drawCharts(this.outputs);
  }

  private async hear(reply: Reply, show: (shown: Shown) => void): Promise<void> {
    this.progress.innerHTML = reply.kind === "progress" ? reply.html : "";
    if (reply.kind === "output") show(textOutput(reply.output, reply.html));
    if (reply.kind === "chart") show(await chartOutput(reply.spec, reply.description));
    if (reply.kind === "save") {
      const bytes = await savedBytes(reply.path, reply.content);
      this.host.keepFile(reply.path, bytes);
      show(savedOutput(reply.path, bytes));
    }
  }

  private edited(): void {
    this.host.onEdit();
    if (!this.running) this.showState("");
  }

  private replaceOutputs(nodes: Node[]): void {
    releaseCharts(this.outputs);
    this.outputs.replaceChildren(...nodes);
  }

  private showState(words: string): void {
    const isRunning = this.running !== undefined;
    if (!isRunning && document.activeElement === this.stopButton) this.runButton.focus();
    if (!isRunning) this.outputs.style.minHeight = "";
    this.stopButton.hidden = !isRunning;
    this.progress.replaceChildren();
    this.status.textContent = this.isStale ? "Edited, not yet run." : words;
    this.outputs.classList.toggle("stale", this.isStale);
    this.outputs.setAttribute("aria-busy", String(isRunning));
  }
}
