import { setTimeout as sleep } from "node:timers/promises";
import type { Content, Message } from "../wire";
import { type Entry, historyReply } from "./history";
import { KERNEL_INFO } from "./info";
import type { Iopub } from "./iopub";
import type { MainThread } from "./main-thread";
import { OutputArea } from "./output-area";

/** A cell can fail before the rest of a "Run All" has arrived, so its reply waits until none has come for this long. */
const STRAGGLER_MS = 50;

const NOT_RUN = { status: "error", ename: "Aborted", evalue: "Not run, since a cell before it failed.", traceback: [] };

export type Respond = (request: Message, answer: () => Content | undefined | Promise<Content>) => Promise<void>;

/** Answers the shell channel's requests one at a time, in order. */
export class Shell {
  private queue: Promise<void> = Promise.resolve();
  private received = 0;
  /** Cells among the first this many requests were queued behind one that failed. */
  private abortThrough = 0;
  private count = 0;
  private readonly history: Entry[] = [];
  private area?: OutputArea;

  constructor(
    private readonly main: MainThread,
    private readonly iopub: Iopub,
    private readonly respond: Respond,
    /** Puts a question to the client that sent `request`. */
    private readonly ask: (request: Message, prompt: string) => void,
  ) {}

  accept(request: Message): void {
    const position = ++this.received;
    this.queue = this.queue.then(() => this.respond(request, () => this.answer(request, position)));
  }

  /** Sends the output that is still being gathered. */
  flush(): void {
    this.area?.finish();
  }

  private answer(request: Message, position: number): Content | undefined | Promise<Content> {
    const { content } = request;
    const type = request.header.msg_type.replace(/_request$/, "");
    if (type === "kernel_info") return KERNEL_INFO;
    if (type === "comm_info") return { status: "ok", comms: {} };
    if (type === "history") return historyReply(this.history, content);
    // The kernel has no comm targets, and the protocol asks that an unknown one be closed at once.
    if (type === "comm_open") this.iopub.publish("comm_close", { comm_id: content.comm_id, data: {} }, request.header);
    if (type !== "execute" && type !== "complete" && type !== "inspect" && type !== "is_complete") return undefined;

    const { code, cursor_pos: cursor } = content;
    if (typeof code !== "string") return undefined;
    if (type === "is_complete") return this.main.ask({ type, code });
    if (type !== "execute")
      return this.main.ask({ type, code, cursor: typeof cursor === "number" ? cursor : Infinity });
    if (position <= this.abortThrough) return { ...NOT_RUN, execution_count: this.count };
    return this.execute(code, request);
  }

  private async execute(code: string, request: Message): Promise<Content> {
    const { header, content } = request;
    const silent = content.silent === true;
    const entry: Entry = { line: this.count, code, output: null };
    if (!silent && content.store_history !== false) {
      entry.line = ++this.count;
      this.history.push(entry);
    }
    const count = this.count;
    const previous = this.main.onOutput;
    if (silent) {
      this.main.onOutput = () => {};
    } else {
      this.area?.finish();
      const area = (this.area = new OutputArea((type, output) => this.iopub.publish(type, output, header)));
      this.iopub.publish("execute_input", { code, execution_count: count }, header);
      this.main.onOutput = (output) => {
        if (output.type === "execute_result")
          entry.output = (output.content.data as Record<string, string>)["text/plain"];
        area.add(output);
      };
    }

    this.main.onQuestion = (prompt) => {
      this.area?.flush();
      void this.iopub.drained.then(() => this.ask(request, prompt));
    };
    const expressions = { ...(content.user_expressions as Record<string, string>) };
    const reply = await this.main.ask({
      type: "execute",
      code,
      count,
      expressions,
      canAsk: content.allow_stdin === true,
    });
    if (silent) this.main.onOutput = previous;
    this.area?.finish();
    if (reply.status === "error" && !silent && content.stop_on_error !== false) {
      do {
        this.abortThrough = this.received;
        await sleep(STRAGGLER_MS);
      } while (this.abortThrough < this.received);
    }
    return { ...reply, execution_count: count };
  }
}
