import type { Reply, Request } from "../messages";

/** Asks a worker one thing at a time, in the order asked. */
export class Runner {
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly scriptUrl: string) {}

  /** Settles when all that has been asked for has ended. */
  get idle(): Promise<unknown> {
    return this.queue;
  }

  /** `request` is called when its turn comes, so it sees what those before it did. Rejects if it is stopped. */
  ask(request: () => Request, hear: (reply: Reply) => Promise<void> | void, stop: AbortSignal): Promise<void> {
    const turn = this.queue.then(() => (stop.aborted ? undefined : this.send(request(), hear, stop)));
    this.queue = turn.catch(() => {});
    const stopped = new Promise((resolve) => stop.addEventListener("abort", resolve));
    return Promise.race([turn, stopped]).then(() => stop.throwIfAborted());
  }

  private async send(request: Request, hear: (reply: Reply) => Promise<void> | void, stop: AbortSignal): Promise<void> {
    const worker = (this.worker ??= new Worker(this.scriptUrl));
    // TypeScript may leave timers and globals behind, so its worker is not used again.
    let isSpent = [request.cell, ...request.earlier].some(({ outline }) => outline.mayAlter);
    if (request.task !== "run" && request.earlier.length === 0) isSpent = false;
    try {
      await new Promise<void>((resolve, reject) => {
        stop.onabort = () => reject(new Error("The cell was stopped."));
        worker.onerror = ({ message }) =>
          reject(new Error(message || "This browser would not start the page's worker."));
        // Drawing a chart takes a while, and what comes after it must wait.
        let heard = Promise.resolve();
        worker.onmessage = ({ data }: MessageEvent<Reply>) => {
          if (data.kind === "done") worker.onmessage = null;
          heard = heard.then(() => (stop.aborted ? undefined : hear(data)));
          heard.then(() => data.kind === "done" && resolve(), reject);
        };
        worker.postMessage(request);
      });
    } catch (error) {
      isSpent = true;
      throw error;
    } finally {
      worker.onmessage = null;
      if (isSpent) {
        worker.terminate();
        this.worker = undefined;
      }
    }
  }
}
