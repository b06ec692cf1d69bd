// What a person feels of the kernel, beside plain tslab. After a build: node bench/kernel.mjs [RUNS]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { addressOf, createMessage, decode, encode } from "../dist/hosts/kernel/wire.js";

const { resolve } = createRequire(import.meta.url);
const RUNS = Number(process.argv[2] ?? 7);
const TRIAL = "%%resample two-sample\nplacebo: 54 51 58 44 55 52 42 47 58 46\ndrug: 54 73 53 70 73 68 52 65 65";
const OURS = [resolve("../dist/hosts/kernel/main.js")];
const TSLAB = [resolve("tslab/bin/tslab"), "kernel", "--config-path"];

async function freePort(channel) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  return { entry: [`${channel}_port`, server.address().port], close: () => once(server.close(), "close") };
}

/** Starts a kernel in an empty folder, and gives `use` the time to its first reply and a way to time cells. */
async function withKernel(argv, use) {
  const cwd = mkdtempSync(join(tmpdir(), "resample-bench-"));
  const ports = await Promise.all(["shell", "control", "stdin", "iopub", "hb"].map(freePort));
  const connection = { transport: "tcp", ip: "127.0.0.1", key: "bench", signature_scheme: "hmac-sha256" };
  Object.assign(connection, Object.fromEntries(ports.map(({ entry }) => entry)));
  await Promise.all(ports.map(({ close }) => close()));
  writeFileSync(join(cwd, "connection.json"), JSON.stringify(connection));

  const start = performance.now();
  const kernel = spawn(process.execPath, [...argv, "connection.json"], { cwd, stdio: "ignore" });
  const [shell, iopub] = [Dealer, Subscriber].map(
    (Socket) => new Socket({ linger: 0, reconnectInterval: 5, receiveTimeout: 60_000 }),
  );
  shell.connect(addressOf(connection, "shell"));
  iopub.connect(addressOf(connection, "iopub"));
  iopub.subscribe();
  const ask = async (type, content) => {
    const request = createMessage(type, content, "bench");
    await shell.send(encode(request, connection));
    const reply = decode(await shell.receive(), connection).content;
    if (reply.status === "error") throw new Error(reply.evalue);
    return request.header.msg_id;
  };
  // A cell has ended when its idle status, which follows all its outputs, has arrived.
  const time = async (code) => {
    const sent = performance.now();
    const id = await ask("execute_request", { code });
    for (;;) {
      const { parent_header: parent, content } = decode(await iopub.receive(), connection);
      if (parent.msg_id === id && content.execution_state === "idle") return performance.now() - sent;
    }
  };
  try {
    await ask("kernel_info_request", {});
    const ready = performance.now() - start;
    // Time for the subscription to take hold.
    await sleep(20);
    return await use(ready, time);
  } finally {
    kernel.kill("SIGKILL");
    await once(kernel, "exit");
    shell.close();
    iopub.close();
    rmSync(cwd, { recursive: true, force: true });
  }
}

const times = {};
const record = (name, milliseconds) => (times[name] ??= []).push(milliseconds);
for (let run = 0; run < RUNS; run++) {
  await withKernel(TSLAB, async (ready, time) => {
    record("plain tslab: ready", ready);
    record("plain tslab: first TypeScript cell", await time("1 + 1"));
  });
  await withKernel(OURS, async (ready, time) => {
    record("ready", ready);
    record("first drug-trial cell, sent at once", await time(TRIAL));
    for (let again = 0; again < 5; again++) record("warm drug-trial cell", await time(TRIAL));
  });
  await withKernel(OURS, async (_, time) => {
    await sleep(3000);
    record("first drug-trial cell, sent after 3 s", await time(TRIAL));
    record("first TypeScript cell", await time("1 + 1"));
    for (let again = 0; again < 5; again++) record("warm TypeScript cell", await time(`const a = ${again}; a + 1`));
  });
}

const median = (name) => times[name].toSorted((a, b) => a - b)[times[name].length >> 1];
console.log(`Medians of ${RUNS} starts. Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of Object.keys(times)) console.log(`${name.padEnd(40)}${median(name).toFixed(0).padStart(6)} ms`);
console.log(`ready in ${(median("ready") / median("plain tslab: ready")).toFixed(2)} of plain tslab's time`);
