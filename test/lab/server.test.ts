import { join } from "node:path";
import { KernelAPI, KernelConnection, ServerConnection } from "@jupyterlab/services";
import { afterAll, beforeAll, expect, it } from "vitest";
import { parseServer } from "../../src/hosts/notebook/run/server-session";
import {
  describeWith,
  DRUG_TRIAL,
  DRUG_TRIAL_P,
  folderWith,
  notebook,
  read,
  resample,
  RESULT,
  succeed,
} from "../cli/support";
import { startLab } from "./support";

it.each([
  ["localhost:8888", "http://localhost:8888/", "fallback"],
  ["http://localhost:8888/lab/tree/a/b.ipynb?token=abc", "http://localhost:8888/", "abc"],
  ["http://localhost:8888/doc/tree/a/b.ipynb", "http://localhost:8888/", "fallback"],
  ["http://localhost:8888/doc/workspaces/w/tree/lab/b.ipynb", "http://localhost:8888/", "fallback"],
  ["https://localhost/doc/lab/tree/b.ipynb", "https://localhost/doc/", "fallback"],
  ["https://localhost/base/tree?token=abc", "https://localhost/base/", "abc"],
  ["https://localhost/user/lab/lab", "https://localhost/user/lab/", "fallback"],
])("reads the address %s", (address, baseUrl, token) => {
  expect(parseServer(address, "fallback")).toMatchObject({ baseUrl, token });
});

describeWith(["JupyterLab"], "a real Jupyter server", () => {
  const root = folderWith({
    "week 1/n.ipynb": notebook(DRUG_TRIAL, "%resample one-sample --file ages.txt", 'console.log("a"); 6 * 7'),
    "week 1/ages.txt": "1 2 3 4 10",
    "dies.ipynb": notebook('process.kill(process.pid, "SIGKILL"); await new Promise(() => {});'),
    "loops.ipynb": notebook("while (true) {}"),
  });
  let lab;
  beforeAll(async () => void (lab = await startLab(root, ["."])));
  afterAll(() => lab?.stop());

  it("executes, completes, interrupts and restarts the kernel for @jupyterlab/services", async () => {
    const serverSettings = ServerConnection.makeSettings({ ...parseServer(lab.url), appendToken: true });
    const kernel = new KernelConnection({
      model: await KernelAPI.startNew({ name: "resample" }, serverSettings),
      serverSettings,
    });
    const run = async (code, onStream = () => {}) => {
      const future = kernel.requestExecute({ code, stop_on_error: false });
      const bundles = [];
      future.onIOPub = ({ content }) => (content.text ? onStream() : content.data && bundles.push(content.data));
      return { status: (await future.done).content.status, bundles };
    };
    try {
      expect((await kernel.info).language_info.name).toBe("typescript");
      const { bundles } = await run(DRUG_TRIAL);
      expect(bundles.find((bundle) => bundle[RESULT])[RESULT].rows[0].test.p).toBeCloseTo(DRUG_TRIAL_P, 12);
      const { content } = await kernel.requestComplete({ code: "%%resample two-s", cursor_pos: 16 });
      expect(content.matches).toContain("two-sample");
      await run("const kept = 42;");
      expect((await run('console.log("looping"); while (true) {}', () => kernel.interrupt())).status).toBe("error");
      expect((await run("kept")).bundles[0]["text/plain"]).toContain("42");
      await kernel.restart();
      expect((await run("kept")).status).toBe("error");
    } finally {
      await kernel.shutdown();
    }
  });

  it("gives run --server the same bytes as the built-in runner, in the notebook's folder", async () => {
    const cwd = join(root, "week 1");
    await succeed(resample(cwd, ["run", "n.ipynb", "-o", "local.ipynb"]));
    const { stdout } = await succeed(resample(cwd, ["run", "n.ipynb", "-o", "served.ipynb", "--server", lab.url]));
    expect(read(cwd, "served.ipynb")).toBe(read(cwd, "local.ipynb"));
    expect(stdout).toBe("");
    expect(await lab.api("kernels")).toEqual([]);
  });

  it.each([
    [["dies.ipynb"], /The kernel died .* in cell 1/],
    [["loops.ipynb", "--timeout", "1"], /--timeout of 1 s ran out/],
  ])("reports %j, and leaves no kernel on the server", async (args, message) => {
    const { status, stderr } = await resample(root, ["run", ...args, "--server", lab.origin], {
      JUPYTER_TOKEN: lab.token,
    });
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(await lab.api("kernels")).toEqual([]);
  });

  it("asks for the token, and says when the server has gone", async () => {
    const complaint = async () =>
      (await resample(root, ["run", "loops.ipynb", "--server", lab.origin], { JUPYTER_TOKEN: "" })).stderr;
    expect(await complaint()).toMatch(/^\S+ wants its token/);
    await lab.stop();
    expect(await complaint()).toMatch(/^Nothing answers at/);
  });
});
