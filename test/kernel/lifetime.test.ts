import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { Client, MAIN } from "./client";

let kernel;
beforeEach(() => void (kernel = new Client()));
afterEach(() => kernel.close());

function isRunning(pid) {
  // Where nothing reaps orphans, one that has ended stays listed, in state Z.
  if (process.platform !== "win32") return /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid]).stdout);
  try {
    return process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

const ends = (pid) => expect.poll(() => isRunning(pid), { timeout: 30_000 }).toBe(false);
const shutDown = (restart) => kernel.send("shutdown_request", { restart }, "control").reply;

test.each([true, false])("shutdown with restart %s ends a looping kernel and its child", async (restart) => {
  await kernel.start();
  const child = await kernel.value(
    `require("child_process").spawn(process.execPath, ["-e", "setInterval(() => {}, 1e3)"]).pid`,
  );
  expect(isRunning(child)).toBe(true);
  await kernel.begin(`console.log("started"); while (true) {}`).sees(({ name }) => name === "stdout");
  expect((await shutDown(restart)).content).toEqual({ status: "ok", restart });
  await kernel.exited;
  await ends(child);
});

test("an idle kernel exits cleanly", async () => {
  await kernel.start();
  await kernel.run("%resample help");
  await shutDown(false);
  expect(await kernel.exited).toEqual([0, null]);
  expect(kernel.log).toBe("");
});

test("process.exit in a cell ends the kernel with its code", async () => {
  await kernel.start();
  await kernel.begin(`console.log("last words"); process.exit(3)`).sees(({ text }) => text === "last words\n");
  expect(await kernel.exited).toEqual([3, null]);
});

test("a looping kernel ends when its launcher is killed", async () => {
  const launcher = `require("child_process").spawn(process.execPath, process.argv.slice(1), {
    env: { ...process.env, JPY_PARENT_PID: process.pid } })`;
  await kernel.start((file) => ["-e", launcher, MAIN, file]);
  const pid = await kernel.value("process.pid");
  await kernel.begin(`console.log("started"); while (true) {}`).sees(({ name }) => name === "stdout");
  kernel.process.kill("SIGKILL");
  await ends(pid);
});

test("a port that is taken is a short error", async () => {
  await kernel.start();
  const taken = createServer().listen(0, "127.0.0.1");
  await once(taken, "listening");
  const ports = Object.keys(kernel.connection).filter((key) => key.endsWith("_port"));
  const connection = Object.fromEntries(ports.map((key) => [key, taken.address().port]));
  kernel.write("taken.json", JSON.stringify({ ...connection, ip: "127.0.0.1", key: "k" }));
  const { status, stderr } = spawnSync(process.execPath, [MAIN, "taken.json"], { cwd: kernel.folder });
  taken.close();
  expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/^resample-kernel: Address .*use\n$/)]);
});

test("a kernelspec that an earlier version installed still starts the kernel", async () => {
  await kernel.start((file) => [join(__dirname, "../../dist/kernel/main.js"), file]);
  expect(await kernel.value("6 * 7")).toBe("42");
});

test("a missing connection file is a short error", async () => {
  await kernel.start();
  const { status, stderr } = spawnSync(process.execPath, [MAIN, "nowhere.json"], { encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^resample-kernel: cannot read the connection file: .*nowhere\.json'\n$/);
});
