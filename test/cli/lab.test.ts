import { chmodSync, existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { copyMissing } from "../../src/hosts/cli/examples";
import { DRUG_TRIAL, folderWith, notebook, POSIX, read, resample, ROOT, start, succeed } from "./support";

/** A folder of shell scripts, to be the whole PATH. */
function programs(scripts) {
  const folder = folderWith(
    Object.fromEntries(Object.entries(scripts).map(([name, body]) => [name, `#!/bin/sh\n${body}`])),
  );
  for (const name of Object.keys(scripts)) chmodSync(join(folder, name), 0o755);
  return folder;
}

it("copies the examples as writable files, and never over the user's own", () => {
  const from = folderWith({ "a.ipynb": "new", "b.ipynb": "new", "data/c.csv": "new", ".ipynb_checkpoints/d": "" });
  chmodSync(join(from, "b.ipynb"), 0o444);
  const to = folderWith({ "a.ipynb": "edited" });
  expect([copyMissing(from, to), copyMissing(from, to)]).toEqual([2, 0]);
  expect([read(to, "a.ipynb"), read(to, "data/c.csv")]).toEqual(["edited", "new"]);
  expect(statSync(join(to, "b.ipynb")).mode & 0o200).toBe(0o200);
});

describe.runIf(POSIX)("resample lab", () => {
  const PATH = programs({ "jupyter-lab": '[ "$1" = --version ] && echo 4.0.0 && exit; printf "%s\\n" "$@"; exit 7' });

  it("registers the kernel, and hands the user's JupyterLab the folder, the tour and their options", async () => {
    const cwd = folderWith({ "my work/00-tour.ipynb": notebook() });
    const { status, stdout } = await resample(cwd, ["lab", "my work", "--port", "1234"], {
      PATH,
      JUPYTER_DATA_DIR: "data",
    });
    expect(status).toBe(7);
    expect(stdout).toContain(`--ServerApp.root_dir=${join(cwd, "my work")}\n`);
    expect(stdout).toContain("--LabApp.default_url=/lab/tree/00-tour.ipynb\n");
    expect(stdout).toMatch(/--port\n1234\n$/);
    expect(existsSync(join(cwd, "data/kernels/resample/kernel.json"))).toBe(true);
  });

  it("opens a clone's own notebooks, and lets a setting of the user's replace its own", async () => {
    const { stdout } = await resample(folderWith(), ["lab", "--ServerApp.default_url=/lab"], {
      PATH,
      JUPYTER_DATA_DIR: "data",
    });
    expect(stdout).toContain(`--ServerApp.root_dir=${join(ROOT, "notebooks")}\n`);
    expect(stdout.match(/default_url.*/g)).toEqual(["default_url=/lab"]);
  });

  it("refuses a folder that is not there", async () => {
    const { status, stderr } = await resample(folderWith(), ["lab", "typo"], { PATH, JUPYTER_DATA_DIR: "data" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("There is no typo. Add --examples")]);
  });
});

describe.runIf(POSIX)("the private environment", () => {
  const provide = (folder, PATH) => {
    const script = `try { new (require("./dist/hosts/cli/python")).Environment(process.argv[1]).provide(["jupyterlab>=4"]) }
      catch (error) { console.log(error.message) }`;
    return succeed(start(process.execPath, ["-e", script, folder], { env: { PATH } }).done);
  };

  it("is made by uv, once", async () => {
    const folder = join(folderWith(), "env");
    const make = '/bin/mkdir -p "$3/bin"; echo "#!/bin/sh" > "$3/bin/python"; /bin/chmod +x "$3/bin/python"';
    const PATH = programs({ uv: `[ "$1" != venv ] || { ${make}; }` });
    expect((await provide(folder, PATH)).stderr).toContain(`Installing jupyterlab into ${folder} with uv`);
    expect(await provide(folder, PATH)).toMatchObject({ stdout: "", stderr: "" });
  });

  it("gives each installer's own reason when none can make it", async () => {
    const failing = (reason) => `case "$1" in --version|-c) ;; *) echo "${reason}" >&2; exit 1;; esac`;
    const PATH = programs({ uv: failing("no network"), python3: failing("no ensurepip") });
    expect((await provide(join(folderWith(), "env"), PATH)).stdout).toBe(
      "uv failed:\n  no network\npip failed:\n  no ensurepip\n",
    );
  });
});

it("without JupyterLab, prints a notebook's results and writes its page, leaving the notebook alone", async () => {
  const cwd = folderWith({ "n.ipynb": notebook(DRUG_TRIAL) });
  const script = 'require("./dist/hosts/cli/preview").preview(process.argv[1])';
  const env = { PATH: "", TMPDIR: folderWith() };
  const { stdout, stderr } = await succeed(start(process.execPath, ["-e", script, join(cwd, "n.ipynb")], { env }).done);
  expect(stdout).toMatch(/> %%resample two-sample[^]*172 of all 92,378/);
  expect(read(fileURLToPath(/file:\S+/.exec(stderr)[0]))).toContain('<figure class="chart">');
  expect(read(cwd, "n.ipynb")).toBe(JSON.stringify(notebook(DRUG_TRIAL)));
});
