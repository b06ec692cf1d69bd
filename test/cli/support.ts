import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, describe, it } from "vitest";

export const ROOT = join(__dirname, "..", "..");
export const BIN = join(ROOT, "dist", "hosts", "cli", "main.js");
export const POSIX = process.platform !== "win32";
export const RESULT = "application/vnd.resample.result.v1+json";
export const CHART = "application/vnd.vegalite.v5+json";

export const DRUG_TRIAL = `%%resample two-sample
placebo: 54 51 58 44 55 52 42 47 58 46
drug: 54 73 53 70 73 68 52 65 65`;
/** By enumeration in R: 172 of the 92,378 relabellings. */
export const DRUG_TRIAL_P = 172 / 92378;

const folders = [];
afterAll(
  () => Promise.all(folders.map((folder) => rm(folder, { recursive: true, force: true, maxRetries: 3 }))),
  600_000,
);

/** A new folder that holds `files`, given as text, bytes or JSON. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "rk-test-")));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

export const code = (source, fields = {}) => ({
  cell_type: "code",
  source,
  metadata: {},
  outputs: [],
  execution_count: null,
  ...fields,
});
export const markdown = (source, fields = {}) => ({ cell_type: "markdown", source, metadata: {}, ...fields });
export const shown = (data, metadata = {}) =>
  code("", { execution_count: 1, outputs: [{ output_type: "display_data", data, metadata }] });

/** A notebook of cells, where a string is a code cell. */
export function notebook(...cells) {
  return {
    nbformat: 4,
    nbformat_minor: 5,
    metadata: { kernelspec: { name: "resample", display_name: "TypeScript (resample)", language: "typescript" } },
    cells: cells.map((cell, i) => ({ id: `c${i}`, ...(typeof cell === "string" ? code(cell) : cell) })),
  };
}

export const read = (...path) => readFileSync(join(...path), "utf8");
export const readJson = (...path) => JSON.parse(read(...path));

/** Starts a program. `done` gives its exit code and output, and `until` waits for a pattern in that output. */
export function start(command, args, { cwd = ROOT, env = {} } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => ((seen[name] += text), child.emit("output")));
  }
  const done = once(child, "close").then(([status]) => ({ status, ...seen }));
  const until = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(seen.stdout + seen.stderr);
        if (match) resolve(match);
      };
      child.on("output", look);
      look();
      done.then(() => reject(new Error(`It ended before ${pattern}:\n${seen.stdout}${seen.stderr}`)), reject);
    });
  return { child, done, until };
}

export const startResample = (cwd, args, env = {}) => start(process.execPath, [BIN, ...args], { cwd, env });
export const resample = (cwd, args, env = {}) => startResample(cwd, args, env).done;

/** Waits for a program that has to succeed. */
export async function succeed(done) {
  const result = await done;
  if (result.status !== 0) throw new Error(`Exit code ${result.status}:\n${result.stdout}${result.stderr}`);
  return result;
}

/** A process that has ended but that nobody has yet waited for, as happens in containers, counts as ended. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(read(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}

const works = (command, ...args) => spawnSync(command, args, { stdio: "ignore" }).status === 0;
const BROWSERS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

function findProgram(names) {
  const lookUp = (name) => spawnSync(POSIX ? "which" : "where", [name], { encoding: "utf8" }).stdout?.split(/\r?\n/)[0];
  return names.map(lookUp).find(Boolean);
}

export const findChromium = () => process.env.CHROMIUM || findProgram(BROWSERS);
export const findFirefox = () => process.env.FIREFOX || findProgram(["firefox-esr", "firefox"]);

const TOOLS = {
  JupyterLab: () => works("jupyter-lab", "--version"),
  Chromium: () => findChromium() !== undefined,
  Firefox: () => findFirefox() !== undefined,
  pandoc: () => works("pandoc", "--version"),
};

/** A suite that skips, with the reason in its name, where a tool is missing. In CI it fails there. */
export function describeWith(tools, name, suite) {
  const missing = tools.filter((tool) => !TOOLS[tool]());
  if (missing.length === 0) return describe(name, suite);
  const reason = `${name}: needs ${missing.join(" and ")} on the PATH`;
  if (!process.env.CI) {
    console.warn(`Skipped. ${reason}.`);
    return it.skip(reason, () => {});
  }
  it(name, () => {
    throw new Error(reason);
  });
}
