import { describe, expect, test } from "vitest";
import { createMessage, encode } from "../../src/hosts/kernel/wire";
import { useKernel } from "./client";

const kernel = useKernel();

test("a cell is framed by busy and idle, with its input and result", async () => {
  const { published, reply } = await kernel.run("6 * 7");
  expect(published.map(({ type }) => type)).toEqual(["status", "execute_input", "execute_result", "status"]);
  expect(published[2]).toMatchObject({ execution_count: reply.execution_count, data: { "text/plain": "42" } });
});

test("20,000 printed lines all arrive, in order and in few messages", async () => {
  const { stdout, outputs } = await kernel.run("for (let i = 0; i < 20000; i++) console.log(i)");
  expect(stdout).toBe(Array.from({ length: 20000 }, (_, i) => `${i}\n`).join(""));
  expect(outputs.length).toBeLessThan(500);
});

test("streams and displays keep their order, past ZeroMQ's usual queue limit", async () => {
  const code = `import { display } from "tslab";
    for (let i = 0; i < 1500; i++) { console.log(i); console.error(i); display.text(String(i)); }`;
  const { outputs } = await kernel.run(code);
  expect(outputs.map((output) => output.name ?? output.data["text/plain"])).toEqual(
    Array.from({ length: 1500 }, (_, i) => ["stdout", "stderr", String(i)]).flat(),
  );
});

test("a character split between two writes stays whole", async () => {
  const { stdout } = await kernel.run(`for (const b of Buffer.from("é€")) process.stdout.write(Buffer.of(b));`);
  expect(stdout).toBe("é€");
});

test("a silent cell runs, but shows nothing and is not counted", async () => {
  const before = (await kernel.run("")).reply.execution_count;
  const { published, reply } = await kernel.run("const quiet = 5; console.log(quiet); quiet", { silent: true });
  expect(published.map(({ type }) => type)).toEqual(["status", "status"]);
  expect(reply.execution_count).toBe(before);
  expect(await kernel.value("quiet")).toBe("5");
});

test("user expressions are evaluated one by one", async () => {
  const { reply } = await kernel.run("const four = 4", { user_expressions: { bad: "nope", good: "four + 1" } });
  expect(reply.user_expressions).toMatchObject({ bad: { status: "error" }, good: { data: { "text/plain": "5" } } });
});

test("comm_info has its own reply", async () => {
  expect(await kernel.send("comm_info_request").done).toMatchObject({ type: "comm_info_reply", reply: { comms: {} } });
});

describe("queued cells", () => {
  // The first cell waits for a file, so the others are queued behind it.
  const queue = async (gate, ending, settings) => {
    const wait = `while (!require("fs").existsSync("${gate}")) await new Promise((go) => setTimeout(go, 5));`;
    const cells = [kernel.run(`${wait} console.log("a"); ${ending}`, settings)];
    cells.push(kernel.run(`console.log("b")`), kernel.run(`console.log("c")`));
    await kernel.send("kernel_info_request", {}, "control").done;
    kernel.write(gate, "");
    return (await Promise.all(cells)).map(({ reply, stdout }) => `${reply.status} ${stdout.trim()}`);
  };

  test("keep their own outputs", async () => {
    expect(await queue("one", "")).toEqual(["ok a", "ok b", "ok c"]);
  });

  test("are aborted after an error, and the next one runs", async () => {
    expect(await queue("two", "throw new Error()")).toEqual(["error a", "error ", "error "]);
    expect(await kernel.value("1")).toBe("1");
  });

  test("go on where stop_on_error is false", async () => {
    expect(await queue("three", "throw new Error()", { stop_on_error: false })).toEqual(["error a", "ok b", "ok c"]);
  });
});

describe("bad messages", () => {
  test("a wrong signature is dropped, and the right one is not revealed", async () => {
    const message = createMessage("execute_request", { code: "const unsigned = 1" }, "test");
    await kernel.sendFrames(encode(message, { ...kernel.connection, key: "another key" }));
    await kernel.until(() => kernel.log.includes("dropped"));
    expect((await kernel.run("unsigned")).reply.evalue).toContain("Cannot find name");
    expect(kernel.messages.filter((m) => m.parent_header.msg_id === message.header.msg_id)).toEqual([]);
    expect(kernel.log).not.toMatch(/[\da-f]{32}/);
  });

  test.each(["shell", "control"])("malformed ones on %s are dropped", async (channel) => {
    const signed = (type, content) => encode(createMessage(type, content, "test"), kernel.connection);
    const bad = [
      ["junk"],
      ["<IDS|MSG>", "", "{"],
      signed("execute_request", null),
      signed("execute_request", { code: 5 }),
    ];
    bad.push(signed("no_such_request", {}), signed(7, {}), signed("complete_request", {}));
    bad.push(signed("history_request", { hist_access_type: "range", start: { toString: 1, valueOf: 1 } }));
    for (const frames of bad) await kernel.sendFrames(frames, channel);
    expect((await kernel.send("kernel_info_request", {}, channel).done).reply.status).toBe("ok");
    expect(await kernel.value("2 + 2")).toBe("4");
  });
});

describe("errors in the background", () => {
  test.each([
    ["a timer", `setTimeout(() => { setImmediate(go); throw new Error("late"); })`],
    ["a promise", `Promise.reject(new Error("late")); go(0)`],
  ])("one from %s is shown, and the kernel lives", async (_, source) => {
    const { stderr, reply } = await kernel.run(`await new Promise((go) => { ${source} });`);
    expect(stderr).toMatch(/^Uncaught in the background: Error: late\n {4}at .*cell \d+, line 1/);
    expect(reply.status).toBe("ok");
  });

  test("one after the cell has ended is shown under it", async () => {
    const cell = kernel.begin(`setTimeout(() => { throw new Error("later"); }, 100);`);
    expect((await cell.sees(({ name }) => name === "stderr")).text).toContain("later");
  });
});
