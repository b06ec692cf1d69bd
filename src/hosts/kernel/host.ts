/** The main thread: takes requests from the server thread one at a time, and sends back outputs and replies. */
import type { Worker } from "node:worker_threads";
import {
  BACKLOG_LIMIT,
  type Output,
  type Request,
  type ServerData,
  type ToMain,
  type ToServer,
  weightOf,
} from "./bridge";
import { allowHalts, HALTED } from "./halt";
import type { Language } from "./language";
import { endChildrenOnExit } from "./lifetime";
import { providePrompt } from "./prompt";
import { captureStreams, type Emit } from "./streams";
import { CellError, describeFailure, useCellStacks } from "./traceback";
import type { Content } from "./wire";

/** How long the kernel must have been idle before it does the next step of warming up. */
const IDLE_MS = 150;

const STOPPED = new CellError("Interrupted", "The cell was stopped. Variables are kept.");

export function host(server: Worker, { backlog, closed, answers }: ServerData): void {
  const post = (message: ToServer): void => server.postMessage(message);
  const emit: Emit = (output) => {
    for (let weight; (weight = Atomics.load(backlog, 0)) > BACKLOG_LIMIT;) Atomics.wait(backlog, 0, weight, 50);
    // What JSON cannot hold must fail here, in the cell, and not on the server thread.
    post({
      kind: "output",
      output: output.type === "stream" ? output : (JSON.parse(JSON.stringify(output)) as Output),
    });
    // Counted after it is posted: a halt in between then loosens the limit, and cannot close it for good.
    Atomics.add(backlog, 0, weightOf(output));
  };

  let loaded: Language | undefined;
  const language = (): Language =>
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the threads boot while this loads
    (loaded ??= new (require("./language") as typeof import("./language")).Language(emit));
  let current: { id: number; request: Request } | undefined;
  let answered = 0;

  const warming = setInterval(() => {
    if (!current && !language().warmUp()) clearInterval(warming);
  }, IDLE_MS);

  const reply = (id: number, content: Content): void => {
    if (current?.id !== id) return;
    post({ kind: "reply", id, content });
    current = undefined;
    warming.refresh();
  };

  const fail = (id: number, thrown: unknown): void => {
    if (current?.id !== id) return;
    const failure = describeFailure(thrown);
    if (current.request.type === "execute") emit({ type: "error", content: failure });
    reply(id, { status: "error", ...failure });
  };

  const interrupt = (serial: number): void => {
    if (serial > answered) {
      loaded?.stop();
      if (current) fail(current.id, STOPPED);
    }
    answered = serial;
    post({ kind: "interrupted", serial });
  };

  const answer = async (id: number, request: Request): Promise<void> => {
    // What follows runs as a microtask, which a halt unwinds without harm to the port that brought the request.
    await Promise.resolve();
    try {
      reply(id, { status: "ok", ...(await language().answer(request)) });
    } catch (thrown) {
      // While tslab's executor starts a cell, it is the one that catches SIGINT.
      const signalled = (thrown as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
      if (signalled) loaded?.stop();
      fail(id, signalled ? STOPPED : thrown);
    }
  };

  server.on("message", (message: ToMain) => {
    if (message.kind === "exit") process.exit(message.code);
    if (message.kind === "interrupt") return interrupt(message.serial);
    current = message;
    void answer(message.id, message.request);
  });

  const showUncaught = (thrown: unknown): void => {
    if (thrown === HALTED) return;
    const text = `Uncaught in the background: ${describeFailure(thrown).traceback.join("\n")}\n`;
    emit({ type: "stream", content: { name: "stderr", text } });
  };
  process.on("uncaughtException", showUncaught).on("unhandledRejection", showUncaught);
  allowHalts((serial) => serial <= answered);
  captureStreams(emit);
  providePrompt((prompt) => {
    const canAsk = current?.request.type === "execute" && current.request.canAsk;
    if (canAsk) post({ kind: "question", prompt });
    return canAsk;
  }, answers);
  useCellStacks();
  endChildrenOnExit();
  // ZeroMQ aborts the process if its thread is ended with sockets open.
  process.on("exit", () => {
    post({ kind: "exiting" });
    Atomics.wait(closed, 0, 0, 1000);
  });
}
