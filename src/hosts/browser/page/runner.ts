import type { Reply, Request } from "../messages";

/** Runs cells in a worker, one at a time and in the order asked. */
export class Runner {
  private readonly script: string;
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(script: string) {
    this.script = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  }

  /** Settles when every cell that has been asked for has ended. */
  get idle(): Promise<unknown> {
    return this.queue;
  }

  /** `request` is called when the cell's turn comes, so it sees what those before it did. Rejects if it is stopped. */
  run(request: () => Request, hear: (reply: Reply) => Promise<void>, stop: AbortSignal): Promise<void> {
    const turn = this.queue.then(() => (stop.aborted ? undefined : this.ask(request(), hear, stop)));
    this.queue = turn.catch(() => {});
    const stopped = new Promise((resolve) => stop.addEventListener("abort", resolve));
    return Promise.race([turn, stopped]).then(() => stop.throwIfAborted());
  }

  private ask(request: Request, hear: (reply: Reply) => Promise<void>, stop: AbortSignal): Promise<void> {
    const worker = (this.worker ??= new Worker(this.script));
    return new Promise((resolve, reject) => {
      const end = (error: Error): void => {
        worker.terminate();
        worker.onmessage = null;
        if (this.worker === worker) this.worker = undefined;
        reject(error);
      };
      stop.onabort = () => end(new Error("The cell was stopped."));
      worker.onerror = ({ message }) => end(new Error(message || "This browser would not start the page's worker."));
      // Drawing a chart takes a while, and what comes after it must wait.
      let heard = Promise.resolve();
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        heard = heard.then(() => (stop.aborted ? undefined : hear(data)));
        heard.then(() => data.kind === "done" && resolve(), end);
      };
      worker.postMessage(request);
    });
  }
}
