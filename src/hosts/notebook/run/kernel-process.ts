import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Connection } from "../../kernel/wire";
import { PACKAGE_ROOT } from "../../node/root";
import { within } from "./session";

export const KERNEL_MAIN: string = join(PACKAGE_ROOT, "dist", "hosts", "kernel", "main.js");

const WINDOWS = process.platform === "win32";
/** macOS allows 104 bytes for the path of a socket. */
const SOCKET_PATH_BYTES = 100;
const LOG_CHARACTERS = 2000;

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Sockets in a private folder where the system has them: no other user can listen in, and no port can be taken. */
async function chooseConnection(folder: string): Promise<Connection> {
  const path = join(folder, "k");
  const ipc = !WINDOWS && Buffer.byteLength(path) < SOCKET_PATH_BYTES;
  const [shell_port, control_port, stdin_port, iopub_port, hb_port] = ipc ? [1, 2, 3, 4, 5] : await freePorts(5);
  const address = ipc ? ({ transport: "ipc", ip: path } as const) : ({ transport: "tcp", ip: "127.0.0.1" } as const);
  const signing = { key: randomUUID(), signature_scheme: "hmac-sha256" };
  return { ...address, ...signing, shell_port, control_port, stdin_port, iopub_port, hb_port };
}

/** The kernel as a child process, which leads a group of its own so that whatever it starts can be ended with it. */
export class KernelProcess {
  /** Says how the process ended, with the last that it wrote. */
  readonly death: Promise<string>;
  private readonly child: ChildProcess;

  static async start(cwd: string): Promise<KernelProcess> {
    const folder = mkdtempSync(join(tmpdir(), "resample-"));
    return new KernelProcess(await chooseConnection(folder), folder, cwd);
  }

  private constructor(
    readonly connection: Connection,
    private readonly folder: string,
    cwd: string,
  ) {
    const file = join(folder, "connection.json");
    writeFileSync(file, JSON.stringify(connection), { mode: 0o600 });
    // JPY_PARENT_PID makes the kernel end by itself if this process is killed outright.
    const env = { ...process.env, JPY_PARENT_PID: String(process.pid) };
    const stdio = ["ignore", "ignore", "pipe"] as const;
    this.child = spawn(process.execPath, [KERNEL_MAIN, file], { cwd, env, stdio: [...stdio], detached: !WINDOWS });
    this.death = this.watch();
  }

  private async watch(): Promise<string> {
    const stderr = this.child.stderr!;
    let log = "";
    stderr.setEncoding("utf8").on("data", (text: string) => (log = (log + text).slice(-LOG_CHARACTERS)));
    const drained = new Promise((resolve) => stderr.once("close", resolve));
    const how = await once(this.child, "exit").then(
      ([code, signal]) => (signal ? `signal ${String(signal)}` : `exit code ${String(code)}`),
      (error: Error) => error.message,
    );
    // A process that the kernel started may still hold the pipe open.
    await within(200, drained);
    stderr.destroy();
    if (log.includes("heap out of memory")) return "it ran out of memory";
    return log.trim() === "" ? how : `${how}, after writing: ${log.trim()}`;
  }

  async kill(): Promise<void> {
    try {
      if (WINDOWS) this.child.kill();
      else if (this.child.pid !== undefined) process.kill(-this.child.pid, "SIGKILL");
    } catch {
      // The whole group has ended already.
    }
    await this.death;
    rmSync(this.folder, { recursive: true, force: true });
  }
}
