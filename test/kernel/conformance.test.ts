import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, test } from "vitest";
import { MAIN, TRIAL } from "./client";

const folder = mkdtempSync(join(tmpdir(), "resample-conformance-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const name = "resample-under-test";
const spec = { argv: [process.execPath, MAIN, "{connection_file}"], display_name: name, interrupt_mode: "message" };
mkdirSync(join(folder, "kernels", name), { recursive: true });
writeFileSync(join(folder, "kernels", name, "kernel.json"), JSON.stringify(spec));

/** Runs a Python that has `module`. Without one the test is skipped, except in CI. */
function pythonWith(module, skip) {
  const python = ["python3", "python"].find((command) => spawnSync(command, ["-c", `import ${module}`]).status === 0);
  if (!python && !process.env.CI) skip(`no Python on PATH has ${module}`);
  if (!python) throw new Error(`CI needs a Python with ${module} on PATH`);
  const env = { ...process.env, JUPYTER_DATA_DIR: folder };
  return (...args) => promisify(execFile)(python, args, { cwd: folder, env });
}

test("jupyter_kernel_test passes", { timeout: 300_000 }, async ({ expect, skip }) => {
  const { stderr } = await pythonWith("jupyter_kernel_test", skip)(join(__dirname, "conformance.py"));
  // Only the pager is left out: help is an output, so that it is saved with the notebook.
  expect(stderr).toMatch(/^OK \(skipped=1\)/m);
});

test(
  "under nbclient, a progress bar repeats no output, and leaves nothing to see",
  { timeout: 300_000 },
  async ({ expect, skip }) => {
    const python = pythonWith("nbclient", skip);
    const slow = `let calls = 0;
    function slowMean(values: ArrayLike<number>) {
      if (++calls % 2000 === 0 && calls < 40_000) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
      return Array.from(values).reduce((sum, value) => sum + value) / values.length;
    }`;
    const sources = [slow, `%resample config --level 90\n%%resample two-sample --stat slowMean\n${TRIAL}`];
    const cells = sources.map((source, i) => ({
      cell_type: "code",
      id: `c${i}`,
      source,
      metadata: {},
      outputs: [],
      execution_count: null,
    }));
    writeFileSync(join(folder, "in.ipynb"), JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata: {}, cells }));
    const script = `import nbclient, nbformat
class Watching(nbclient.NotebookClient):
    def process_message(self, message, *rest):
        print(message["content"])
        return super().process_message(message, *rest)
nbformat.write(Watching(nbformat.read("in.ipynb", 4), kernel_name="${name}").execute(), "out.ipynb")`;
    const { stdout } = await python("-c", script);
    expect(stdout).toContain("<progress");
    expect(stdout.match(/Defaults for the analyses/g)).toHaveLength(1);
    const { outputs } = JSON.parse(readFileSync(join(folder, "out.ipynb"), "utf8")).cells[1];
    expect(outputs[1].data).toEqual({});
    expect(outputs.map(({ data }) => ["text/html" in data, "image/png" in data])).toEqual([
      [false, false],
      [false, false],
      [true, false],
      [false, true],
    ]);
  },
);
