import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { Dealer, Request, Subscriber } from "zeromq";
import { addressOf, createMessage, decode, encode } from "../../src/hosts/kernel/wire";

export const MAIN = resolve(__dirname, "../../dist/hosts/kernel/main.js");
export const RESULT = "application/vnd.resample.result.v1+json";
export const TRIAL = "placebo: 54 51 58 44 55 52 42 47 58 46\ndrug: 54 73 53 70 73 68 52 65 65";

/** A port that another test takes first would fail the kernel, so sockets are files where the system has them. */
async function freeConnection(folder) {
  const isTcp = process.platform === "win32";
  const connection = { transport: isTcp ? "tcp" : "ipc", ip: isTcp ? "127.0.0.1" : join(folder, "k") };
  const servers = isTcp ? Array.from({ length: 5 }, () => createServer().listen(0)) : [];
  for (const [index, channel] of ["shell", "control", "stdin", "iopub", "hb"].entries()) {
    connection[`${channel}_port`] = servers[index]?.address().port ?? index + 1;
  }
  for (const server of servers) await once(server.close(), "close");
  return { ...connection, key: randomUUID(), signature_scheme: "hmac-sha256" };
}

/** The built kernel in an empty folder of its own, seen at the level of single messages. */
export class Client {
  folder = mkdtempSync(join(tmpdir(), "resample-kernel-"));
  messages = [];
  log = "";
  shell = new Dealer({ linger: 0, routingId: "client" });
  stdin = new Dealer({ linger: 0, routingId: "client" });
  control = new Dealer({ linger: 0 });
  iopub = new Subscriber({ linger: 0 });
  events = new EventEmitter().setMaxListeners(0);
  sent = Promise.resolve();

  async start(launch = (file) => [MAIN, file]) {
    this.connection = await freeConnection(this.folder);
    this.write("connection.json", JSON.stringify(this.connection));
    this.process = spawn(process.execPath, launch("connection.json"), { cwd: this.folder, stdio: "pipe" });
    this.exited = once(this.process, "exit");
    this.process.stderr.on("data", (text) => this.events.emit("change", (this.log += text)));
    this.iopub.subscribe();
    for (const channel of ["shell", "stdin", "control", "iopub"]) {
      this[channel].connect(addressOf(this.connection, channel));
      void this.listen(channel);
    }
    // A subscription takes effect some time after it is made.
    while (!this.messages.some(({ channel }) => channel === "iopub")) await this.send("kernel_info_request").reply;
    return this;
  }

  async listen(channel) {
    for await (const frames of this[channel]) {
      this.messages.push({ channel, ...decode(frames, this.connection) });
      this.events.emit("change");
    }
  }

  write(path, text) {
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), text);
  }

  async until(find) {
    while (!find()) await once(this.events, "change");
    return find();
  }

  sendFrames(frames, channel = "shell") {
    return (this.sent = this.sent.then(() => this[channel].send(frames)));
  }

  send(type, content = {}, channel = "shell") {
    const request = createMessage(type, content, "test");
    void this.sendFrames(encode(request, this.connection), channel);
    let read = this.messages.length;
    const replies = [];
    const published = [];
    const catchUp = () => {
      for (const { channel, header, parent_header, content } of this.messages.slice(read)) {
        if (parent_header.msg_id !== request.header.msg_id) continue;
        if (channel === "iopub") published.push({ type: header.msg_type, ...content });
        else if (channel !== "stdin") replies.push({ header, content });
      }
      read = this.messages.length;
      return true;
    };
    const reply = this.until(() => catchUp() && replies[0]);
    const sees = (test) => this.until(() => catchUp() && published.find(test));
    const finish = async () => {
      const { header, content } = await reply;
      await sees((message) => message.execution_state === "idle");
      const outputs = published.filter(({ type }) => type !== "status" && type !== "execute_input");
      const stream = (name) => outputs.flatMap((output) => (output.name === name ? [output.text] : [])).join("");
      return {
        type: header.msg_type,
        reply: content,
        published,
        outputs,
        stdout: stream("stdout"),
        stderr: stream("stderr"),
        value: outputs.find(({ type }) => type === "execute_result")?.data["text/plain"],
        result: outputs.find(({ data }) => data?.[RESULT])?.data[RESULT],
      };
    };
    return { reply, sees, done: finish() };
  }

  begin(code, settings = {}) {
    return this.send("execute_request", { code, ...settings });
  }

  run(code, settings) {
    return this.begin(code, settings).done;
  }

  /** The last expression of a cell that must not fail. */
  async value(code) {
    const { reply, value } = await this.run(code);
    if (reply.status !== "ok") throw new Error(reply.traceback.join("\n"));
    return value;
  }

  /** Asks about the place in `marked` where there is a "‸". */
  async at(type, marked) {
    const cursor_pos = [...marked].indexOf("‸");
    return (await this.send(`${type}_request`, { code: marked.replace("‸", ""), cursor_pos }).done).reply;
  }

  interrupt() {
    return this.send("interrupt_request", {}, "control").done;
  }

  async heartbeat(text) {
    const socket = new Request({ linger: 0 });
    socket.connect(addressOf(this.connection, "hb"));
    await socket.send(text);
    const [echo] = await socket.receive();
    socket.close();
    return String(echo);
  }

  async close() {
    this.process.kill("SIGKILL");
    await this.exited;
    for (const socket of [this.shell, this.stdin, this.control, this.iopub]) socket.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** One kernel for the tests of a file. */
export function useKernel() {
  const kernel = new Client();
  beforeAll(async () => void (await kernel.start()));
  afterAll(() => kernel.close());
  return kernel;
}
