/** The kernel's entry: `node main.js CONNECTION_FILE`. The threads start first, so they boot while the rest loads. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import type { ServerData } from "./bridge";
import { host } from "./host";
import { die } from "./lifetime";
import type { Connection } from "./wire";

function readConnection(path: string | undefined): Connection {
  if (path === undefined) die("give the path of a connection file. Jupyter does so when it starts the kernel.");
  try {
    const defaults = { transport: "tcp", signature_scheme: "hmac-sha256" };
    return { ...defaults, ...(JSON.parse(readFileSync(path, "utf8")) as Connection) };
  } catch (error) {
    die(`cannot read the connection file: ${(error as Error).message}`);
  }
}

const { port1, port2 } = new MessageChannel();
const answers = new MessageChannel();
const [backlog, closed] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
const workerData: ServerData = {
  connection: readConnection(process.argv[2]),
  backlog,
  closed,
  signals: port1,
  answers: answers.port1,
};
const server = new Worker(join(__dirname, "server", "thread.js"), { workerData, transferList: [port1, answers.port1] });
const signals = new Worker(join(__dirname, "server", "signals.js"), { workerData: port2, transferList: [port2] });
for (const thread of [server, signals]) thread.on("error", (error: Error) => die(error.message));

host(server, { ...workerData, answers: answers.port2 });
