import { randomUUID } from "node:crypto";
import { Dealer, Subscriber } from "zeromq";
import { UsageError } from "../../../common/errors";
import { addressOf, createMessage, decode, encode, type Message } from "../../kernel/wire";
import type { Json } from "../notebook";
import { KernelProcess } from "./kernel-process";
import { executeRequest, type Listener, type Session, START_MS, within } from "./session";

const SHUTDOWN_MS = 2000;
const SOCKET = { linger: 0, reconnectInterval: 10, receiveHighWaterMark: 0 };

/** A client of a kernel that it starts itself, so it needs neither Python nor a kernelspec. */
export class LocalSession implements Session {
  info: Json = {};
  readonly death: Promise<string>;
  private readonly id = randomUUID();
  private readonly sockets = { shell: new Dealer(SOCKET), control: new Dealer(SOCKET), iopub: new Subscriber(SOCKET) };
  /** By the id of the request that they follow. */
  private readonly handlers = new Map<string | undefined, (message: Message) => void>();
  private executing = false;

  static async start(cwd: string): Promise<Session> {
    const session = new LocalSession(await KernelProcess.start(cwd));
    const outcome = await within(START_MS, Promise.race([session.greet(), session.death]));
    if (typeof outcome === "object") return Object.assign(session, { info: outcome });
    await session.close();
    throw new UsageError(`The kernel did not start (${outcome ?? `no answer in ${START_MS / 1000} s`}).`);
  }

  private constructor(private readonly kernel: KernelProcess) {
    this.death = kernel.death;
    this.sockets.iopub.subscribe();
    for (const channel of ["shell", "control", "iopub"] as const) {
      this.sockets[channel].connect(addressOf(kernel.connection, channel));
      void this.listen(this.sockets[channel]);
    }
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = decode(frames, this.kernel.connection);
      if (message) this.handlers.get(message.parent_header.msg_id)?.(message);
    }
  }

  /** `done` waits for the reply and for the idle status, which come by different sockets in either order. */
  private request(
    channel: "shell" | "control",
    type: string,
    content: Json,
    listener?: Listener,
  ): { reply: Promise<Json>; done: Promise<Json> } {
    const request = createMessage(type, content, this.id);
    let becomeIdle: (value?: unknown) => void;
    const idle = new Promise((resolve) => (becomeIdle = resolve));
    const reply = new Promise<Json>((resolve) => {
      this.handlers.set(request.header.msg_id, ({ header, content }) => {
        if (header.msg_type.endsWith("_reply")) resolve(content);
        else if (header.msg_type === "status" && content.execution_state === "idle") becomeIdle();
        else listener?.(header.msg_type, content);
      });
    });
    // Sending fails only on a closed socket, by when nobody waits for the answer.
    this.sockets[channel].send(encode(request, this.kernel.connection)).catch(() => {});
    return { reply, done: idle.then(() => reply) };
  }

  /** Whatever is published before a subscription takes hold is lost, so this asks until the status comes through. */
  private async greet(): Promise<Json> {
    const asked: Promise<Json>[] = [];
    for (;;) {
      const { reply, done } = this.request("shell", "kernel_info_request", {});
      asked.push(done);
      await reply;
      const info = await within(20 * asked.length, Promise.race(asked));
      if (info) return info;
      if (this.sockets.shell.closed) return {};
    }
  }

  async execute(code: string, listener: Listener): Promise<Json> {
    this.executing = true;
    const reply = await this.request("shell", "execute_request", executeRequest(code), listener).done;
    this.executing = false;
    return reply;
  }

  async close(): Promise<void> {
    if (!this.executing) {
      this.request("control", "shutdown_request", { restart: false });
      await within(SHUTDOWN_MS, this.death);
    }
    await this.kernel.kill();
    for (const socket of Object.values(this.sockets)) socket.close();
  }
}
