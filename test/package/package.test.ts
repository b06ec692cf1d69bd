/** Installs the package as its users do, outside the checkout. It needs git and the npm registry. */
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import {
  describeWith,
  DRUG_TRIAL,
  DRUG_TRIAL_P,
  folderWith,
  notebook,
  POSIX,
  read,
  readJson,
  RESULT,
  ROOT,
  start,
  succeed,
} from "../cli/support";
import { launchChromium, privateJupyter, startLab } from "../lab/support";

vi.setConfig({ testTimeout: 900_000, hookTimeout: 900_000 });

const { version } = readJson(ROOT, "package.json");
const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8" });
const run = (program, cwd, args, env = {}) => start(program, args, { cwd, env }).done;

/** A Node with an npm. Scripts find `node` on the PATH, so its folder goes first. */
function toolchain(program, npmCli) {
  const node = (cwd, args, env = {}) =>
    run(program, cwd, args, { PATH: [dirname(program), process.env.PATH].join(delimiter), ...env });
  const npm = (cwd, ...args) => succeed(node(cwd, [npmCli, "--prefer-offline", "--no-audit", "--no-fund", ...args]));
  return { node, npm };
}

const own = toolchain(process.execPath, process.env.npm_execpath);

/** Node 24 and the current npm, both from the registry. The package "node" fetches its program in an install script. */
async function newest() {
  const folder = folderWith({ "package.json": { private: true, allowScripts: { node: true } } });
  await own.npm(folder, "install", "node@24", "npm@latest");
  const modules = join(folder, "node_modules");
  const tools = toolchain(
    join(modules, "node", "bin", POSIX ? "node" : "node.exe"),
    join(modules, "npm", "bin", "npm-cli.js"),
  );
  const { stdout } = await tools.npm(folder, "version", "--json");
  expect(JSON.parse(stdout)).toMatchObject({
    node: expect.stringMatching(/^24\./),
    npm: expect.not.stringMatching(/^(\d|1[01])\./),
  });
  return tools;
}

/** A fresh clone, but of the files as they are now, committed or not. */
const clone = folderWith();

beforeAll(() => {
  const files = git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
  git(clone, "init", "--quiet");
  git(clone, "add", ".");
  git(
    clone,
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-qm",
    "Test",
  );
});

it("npm start installs and builds a fresh clone, and passes its arguments on", async () => {
  expect((await own.npm(clone, "start", "--silent", "--", "--version")).stdout).toBe(`${version}\n`);
  expect(git(clone, "status", "--porcelain")).toBe("");
});

let packed;
function tarball() {
  const folder = folderWith();
  return (packed ??= own
    .npm(clone, "pack", "--pack-destination", folder)
    .then(() => join(folder, readdirSync(folder)[0])));
}

it("packs into under 4 MB", async () => {
  expect(statSync(await tarball()).size).toBeLessThan(4e6);
});

const INSTALLS = {
  "a tarball": async () => ({ ...own, what: [await tarball()] }),
  "a git URL, on Node 24 with the current npm": async () => {
    const [, flags] = /^npm install (.*) git\+file:/m.exec(read(ROOT, "docs", "command.md"));
    return { ...(await newest()), what: [...flags.split(" "), `git+${pathToFileURL(clone).href}`] };
  },
};

describe.each(Object.keys(INSTALLS))("installed from %s", (source) => {
  const LIBRARY =
    "twoSample({ placebo: [54, 51, 58, 44, 55, 52, 42, 47, 58, 46], drug: [54, 73, 53, 70, 73, 68, 52, 65, 65] })";
  const project = folderWith({ "package.json": { private: true } });
  const installed = join(project, "node_modules", "resample-kernel");
  const bin = POSIX
    ? join(project, "node_modules", ".bin", "resample")
    : join(installed, "dist", "hosts", "cli", "main.js");
  let node;
  beforeAll(async () => {
    const tools = await INSTALLS[source]();
    await tools.npm(project, "install", ...tools.what);
    ({ node } = tools);
  });

  it("holds what it needs, and no sources or tests", () => {
    expect(readdirSync(installed)).toEqual(expect.arrayContaining(["LICENSE", "README.md", "notebooks"]));
    expect(["src", "test", ".venv"].filter((name) => existsSync(join(installed, name)))).toEqual([]);
  });

  it("registers its own kernel", async () => {
    const env = privateJupyter();
    await succeed(POSIX ? start(bin, ["install"], { env }).done : node(project, [bin, "install"], env));
    expect(readJson(env.JUPYTER_DATA_DIR, "kernels/resample/kernel.json").argv[1]).toBe(
      join(installed, "dist/hosts/kernel/main.js"),
    );
  });

  it("runs and exports a notebook in a folder with no node_modules", async () => {
    const cell = `import { twoSample } from "resample-kernel";\nconsole.log(${LIBRARY}.rows[0].test?.extreme);`;
    const cwd = folderWith({ "n.ipynb": notebook(DRUG_TRIAL, cell) });
    await succeed(node(cwd, [bin, "run", "n.ipynb"]));
    const [magic, typescript] = readJson(cwd, "n.ipynb").cells;
    expect(magic.outputs[0].data[RESULT].rows[0].test.p).toBeCloseTo(DRUG_TRIAL_P, 12);
    expect(typescript.outputs[0].text.join("")).toContain("172");
    await succeed(node(cwd, [bin, "export", "n.ipynb"]));
    expect(read(cwd, "n.html")).toContain('<figure class="chart"><img src="data:image/png');
  });

  it("accepts in a cell what its Node offers, and embeds the cell's data in a live page", async () => {
    const NEWER = `import { globSync } from "node:fs"; import { DatabaseSync } from "node:sqlite";
const { odd } = Object.groupBy(new Set([1, 2]).union(new Set([3])).values().map((n) => n), (n) => (n % 2 ? "odd" : "even"));
[odd[1].toFixed(1), globSync("*.ts")[0], typeof DatabaseSync].join()`;
    const cells = ['import "node:os"; import { x } from "./x.ts";', "%resample one-sample --data x", NEWER];
    const cwd = folderWith({ "n.ipynb": notebook(...cells), "x.ts": "export const x: number[] = [1, 2, 6];" });
    const isOffered = (await node(cwd, ["-e", 'require("node:sqlite"); new Set().union(new Set())'])).status === 0;
    await succeed(node(cwd, [bin, "run", "n.ipynb", "--allow-errors"]));
    const last = readJson(cwd, "n.ipynb").cells[2].outputs.at(-1);
    expect(last.ename ?? last.data["text/plain"][0]).toBe(isOffered ? "'3.0,x.ts,function'" : "TypeScriptError");
    const { stderr } = await succeed(node(cwd, [bin, "export", "n.ipynb", "--live"]));
    expect(stderr).toContain("the value of x after cell 1");
  });

  it.each(["cts", "mts"])("imports with its types in a .%s file", async (extension) => {
    const program = `import { twoSample } from "resample-kernel";
import { random } from "resample-kernel/core";
const draw: number = random(1)();
const [row] = ${LIBRARY}.rows;
// @ts-expect-error: the types are real, not any
const wrong: string | undefined = row.estimate;
console.log(row.test?.extreme);`;
    writeFileSync(join(project, `use.${extension}`), program);
    const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
    await succeed(node(project, [tsc, "--strict", "--module", "node16", "--types", "node", `use.${extension}`]));
    expect((await succeed(node(project, [`use.${extension.replace("t", "j")}`]))).stdout).toBe("172\n");
  });

  it("keeps the paths by which earlier releases could be imported", async () => {
    const paths = [
      "",
      "/dist",
      "/dist/index",
      "/dist/index.js",
      "/package.json",
      "/dist/kernel/main.js",
      "/dist/cli/main",
    ];
    const program = `${JSON.stringify(paths)}.forEach((path) => require.resolve("resample-kernel" + path));
console.log(require("resample-kernel/dist/index.js") === require("resample-kernel"));`;
    expect((await succeed(node(project, ["-e", program]))).stdout).toBe("true\n");
  });

  describeWith(["Chromium"], "a bundle of one analysis", () => {
    const programFrom = (entry) => `import { random, twoSample } from "${entry}";
const draw = random(7);
const text = "g,y\\n" + Array.from({ length: 60 }, (_, i) => (i % 2 ? "a," : "b,") + draw()).join("\\n");
console.log(JSON.stringify(["mean", "median"].map((stat) => twoSample(text, { stat, seed: 1 }).rows.map(({ test, interval }) => [test.p, interval.low, interval.high].map((x) => x.toPrecision(12))))));`;
    const bundle = (entry, platform) => {
      const stdin = { contents: programFrom(entry), resolveDir: project };
      return buildSync({ stdin, platform, bundle: true, minify: true, write: false, logLevel: "silent" }).outputFiles[0]
        .text;
    };

    it("is under 300 kB gzipped, and gives the library's numbers in Node and in a browser", async () => {
      const expected = await succeed(node(project, ["--input-type=module", "-e", programFrom("resample-kernel")]));
      const forNode = bundle("resample-kernel/core", "node");
      expect((await succeed(node(folderWith({ "b.js": forNode }), ["b.js"]))).stdout).toBe(expected.stdout);

      const browser = await launchChromium();
      onTestFinished(() => browser.close());
      for (const content of ["resample-kernel/core", "resample-kernel"].map((entry) => bundle(entry, "browser"))) {
        expect(gzipSync(content).length).toBeLessThan(300_000);
        const page = await browser.newPage();
        const [message] = await Promise.all([page.waitForEvent("console"), page.addScriptTag({ content })]);
        expect(`${message.text()}\n`).toBe(expected.stdout);
      }
    });
  });

  it("says why there can be no JupyterLab, and runs the tour instead", async () => {
    const { stdout, stderr } = await succeed(
      node(folderWith(), [bin, "lab"], { ...privateJupyter(), PATH: "", TMPDIR: folderWith() }),
    );
    expect(stderr).toContain("neither Python (3.8 or later) nor uv");
    expect(stdout).toContain("> %%resample");
    expect(read(fileURLToPath(/file:\S+/.exec(stderr)[0]))).toContain('<figure class="chart">');
  });

  describeWith(["JupyterLab"], "resample lab", () => {
    it("serves writable copies of the notebooks, and keeps those that were edited", async () => {
      const edited = notebook("// mine");
      const cwd = folderWith({ "resample-notebooks/00-tour.ipynb": edited });
      const lab = await startLab(cwd, [], bin);
      try {
        const { content } = await lab.api("contents");
        expect(content.map(({ name }) => name)).toEqual(
          expect.arrayContaining(readdirSync(join(ROOT, "notebooks")).filter((name) => name[0] !== ".")),
        );
        expect(content.every(({ writable }) => writable)).toBe(true);
        expect(readJson(cwd, "resample-notebooks/00-tour.ipynb")).toEqual(edited);
        await succeed(node(cwd, [bin, "run", "resample-notebooks/00-tour.ipynb", "--server", lab.url]));
      } finally {
        await lab.stop();
      }
    });
  });
});
