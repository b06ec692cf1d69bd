import { randomUUID } from "node:crypto";
import { PROGRESS_MARK } from "../../../report/mime";
import type { Output } from "../bridge";
import type { Content } from "../wire";

/** Writes to a stream are gathered for this long, or up to this many characters, and sent as one message. */
const GATHER_MS = 100;
const GATHER_CHARACTERS = 1 << 20;

type Stream = Extract<Output, { type: "stream" }>;

/**
 * The outputs of one cell, among which the progress bar is one display that is updated. Jupyter cannot remove a single
 * output, so a bar that is alone is cleared away, and one that is not is emptied when the cell ends.
 */
export class OutputArea {
  private gathered?: Stream;
  private timer?: NodeJS.Timeout;
  private barId?: string;
  private hasOutputs = false;
  private isFinished = false;

  constructor(private readonly publish: (type: string, content: Content) => void) {}

  add(output: Output): void {
    if (output.type === "stream") return this.gather(output);
    this.flush();
    if (output.type === "progress") this.showBar(output.content);
    else this.show(output);
  }

  /** Ends the cell. Outputs that come later, from timers, are still shown under it. */
  finish(): void {
    this.flush();
    this.removeBar();
    this.isFinished = true;
  }

  private gather(stream: Stream): void {
    if (this.gathered?.content.name !== stream.content.name) this.flush();
    if (this.gathered) this.gathered.content.text += stream.content.text;
    else this.gathered = stream;
    this.timer ??= setTimeout(() => this.flush(), GATHER_MS);
    if (this.gathered.content.text.length > GATHER_CHARACTERS) this.flush();
  }

  flush(): void {
    const { gathered } = this;
    clearTimeout(this.timer);
    this.gathered = this.timer = undefined;
    if (gathered) this.show(gathered);
  }

  private show({ type, content }: Output): void {
    if (!this.hasOutputs) this.removeBar();
    this.publish(type, content);
    this.hasOutputs = type !== "clear_output";
    if (type === "clear_output") this.barId = undefined;
  }

  private showBar(data: Content): void {
    if (this.isFinished) return;
    const type = this.barId ? "update_display_data" : "display_data";
    this.barId ??= randomUUID();
    this.publish(type, { data, metadata: { [PROGRESS_MARK]: true }, transient: { display_id: this.barId } });
  }

  private removeBar(): void {
    if (!this.barId) return;
    if (this.hasOutputs) this.showBar({});
    else this.publish("clear_output", { wait: false });
    this.barId = undefined;
  }
}
