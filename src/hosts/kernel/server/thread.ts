/** The server thread: binds the five sockets, answers the heartbeat and control channels, and decides when to end. */
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { Router } from "zeromq";
import type { ServerData } from "../bridge";
import { addressOf, type Channel, createMessage, decode, encode, type Message } from "../wire";
import { KERNEL_INFO } from "./info";
import { Iopub } from "./iopub";
import { MainThread } from "./main-thread";
import { type Respond, Shell } from "./shell";

/** How long the main thread gets to exit by itself. It cannot while it is inside a native call. */
const EXIT_MS = 2000;

const { connection, backlog, closed, signals, answers } = workerData as ServerData;
const session = randomUUID();
const iopub = new Iopub(connection, session);
const main = new MainThread(parentPort!, backlog, () => iopub.drained);
const router = (): Router => new Router({ linger: 200, handover: true, sendHighWaterMark: 0 });
const sockets = { shell: router(), control: router(), stdin: router(), hb: router(), iopub: iopub.socket };

function responder(socket: Router): Respond {
  let sent: Promise<void> = Promise.resolve();
  return async ({ header, identities }, answer) => {
    iopub.publish("status", { execution_state: "busy" }, header);
    const content = await answer();
    if (content) {
      const reply = createMessage(header.msg_type.replace(/_request$/, "_reply"), content, session, header, identities);
      await (sent = sent.then(() => (socket.closed ? undefined : socket.send(encode(reply, connection)))));
    }
    iopub.publish("status", { execution_state: "idle" }, header);
  };
}

function shutDown(code = 0): void {
  main.interrupt();
  main.exit(code);
  setTimeout(() => process.kill(process.pid, "SIGKILL"), EXIT_MS);
}

function closeSockets(): void {
  for (const socket of Object.values(sockets)) socket.close();
  // Their pending reads are settled first.
  setImmediate(() => {
    Atomics.store(closed, 0, 1);
    Atomics.notify(closed, 0);
  });
}

/** Answers what needs no turn in the shell's queue, and says whether the request was one of those. */
function control(request: Message, respond: Respond): boolean {
  const type = request.header.msg_type;
  if (type === "interrupt_request") {
    main.interrupt();
    void respond(request, () => ({ status: "ok" }));
  } else if (type === "shutdown_request") {
    void respond(request, () => ({ status: "ok", restart: request.content.restart === true }))
      .then(() => iopub.drained)
      .then(() => shutDown());
  }
  return type === "interrupt_request" || type === "shutdown_request";
}

async function listen(
  channel: "shell" | "control",
  other: (request: Message) => void,
  respond: Respond,
): Promise<void> {
  for await (const frames of sockets[channel]) {
    const request = decode(frames, connection);
    // Straight to the descriptor: this thread's stderr leads to the notebook.
    if (!request) writeSync(2, `resample-kernel: dropped a malformed or wrongly signed message on ${channel}\n`);
    else if (!control(request, respond)) other(request);
  }
}

function ask({ header, identities }: Message, prompt: string): void {
  const question = createMessage("input_request", { prompt, password: false }, session, header, identities);
  // Sending fails only on a closed socket.
  sockets.stdin.send(encode(question, connection)).catch(() => {});
}

async function relayAnswers(): Promise<void> {
  for await (const frames of sockets.stdin) {
    const { header, content } = decode(frames, connection) ?? {};
    if (header?.msg_type === "input_reply" && typeof content?.value === "string") answers.postMessage(content.value);
  }
}

async function echoHeartbeats(): Promise<void> {
  for await (const frames of sockets.hb) await sockets.hb.send(frames);
}

/** A launcher that sets JPY_PARENT_PID wants the kernel to end with it. On Windows the value is not a process id. */
function watchParent(): void {
  if (!process.env.JPY_PARENT_PID) return;
  const parent = process.ppid;
  const watch = setInterval(() => {
    try {
      process.kill(parent, 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") return;
      clearInterval(watch);
      shutDown();
    }
  }, 500);
}

async function serve(): Promise<void> {
  // ZeroMQ warns, wrongly for noDrop, that an option set after binding has no effect. That would reach the notebook.
  process.removeAllListeners("warning");
  main.onExiting = closeSockets;
  watchParent();
  await once(signals, "message");
  signals.on("message", () => main.interrupt());
  const channels = Object.keys(sockets) as Channel[];
  // One at a time: if a port is taken, ending the process while another bind is under way makes ZeroMQ abort.
  for (const channel of channels) await sockets[channel].bind(addressOf(connection, channel));
  iopub.publish("status", { execution_state: "starting" }, {});

  const onShell = responder(sockets.shell);
  const onControl = responder(sockets.control);
  const shell = new Shell(main, iopub, onShell, ask);
  main.onExiting = () => {
    shell.flush();
    void Promise.race([iopub.drained, sleep(200)]).then(closeSockets);
  };
  const describe = (request: Message): void => {
    if (request.header.msg_type === "kernel_info_request") void onControl(request, () => KERNEL_INFO);
  };
  await Promise.all([
    listen("shell", (request) => shell.accept(request), onShell),
    listen("control", describe, onControl),
    relayAnswers(),
    echoHeartbeats(),
  ]);
}

serve().catch((error: Error) => {
  writeSync(2, `resample-kernel: ${error.message}\n`);
  shutDown(1);
});
