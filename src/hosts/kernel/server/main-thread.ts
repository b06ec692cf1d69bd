import { Session } from "node:inspector";
import type { MessagePort } from "node:worker_threads";
import { HALT, type Output, type Request, type ToMain, type ToServer, weightOf } from "../bridge";
import type { Content } from "../wire";

/** A main thread that has not answered an interrupt in this time is computing, and is halted. */
const HALT_AFTER_MS = 100;

/** The main thread as the server sees it. */
export class MainThread {
  onOutput: (output: Output) => void = () => {};
  onQuestion: (prompt: string) => void = () => {};
  onExiting: () => void = () => {};
  private asked?: { id: number; resolve(content: Content): void };
  private requests = 0;
  private interrupts = 0;
  private halting?: NodeJS.Timeout;

  constructor(
    private readonly port: MessagePort,
    backlog: Int32Array,
    drained: () => Promise<void>,
  ) {
    port.on("message", (message: ToServer) => {
      if (message.kind === "output") {
        const weight = weightOf(message.output);
        this.onOutput(message.output);
        void drained().then(() => {
          Atomics.sub(backlog, 0, weight);
          Atomics.notify(backlog, 0);
        });
      } else if (message.kind === "reply") {
        if (message.id === this.asked?.id) this.asked.resolve(message.content);
      } else if (message.kind === "question") {
        this.onQuestion(message.prompt);
      } else if (message.kind === "exiting") {
        this.onExiting();
      } else if (message.serial === this.interrupts) {
        clearInterval(this.halting);
        this.halting = undefined;
      }
    });
  }

  ask(request: Request): Promise<Content> {
    const id = ++this.requests;
    this.post({ kind: "request", id, request });
    return new Promise((resolve) => (this.asked = { id, resolve }));
  }

  interrupt(): void {
    if (this.halting) return;
    const serial = ++this.interrupts;
    this.post({ kind: "interrupt", serial });
    this.halting = setInterval(() => {
      this.evaluate(`globalThis[Symbol.for("${HALT}")](${serial})`);
      // The halt may cut short the handling of the interrupt itself.
      this.post({ kind: "interrupt", serial });
    }, HALT_AFTER_MS);
  }

  exit(code: number): void {
    this.post({ kind: "exit", code });
  }

  /** Runs `expression` on the main thread even while that is busy: V8 serves the inspector between any two steps. */
  private evaluate(expression: string): void {
    const session = new Session();
    session.connectToMainThread();
    session.post("Runtime.evaluate", { expression, silent: true }, () => session.disconnect());
  }

  private post(message: ToMain): void {
    this.port.postMessage(message);
  }
}
