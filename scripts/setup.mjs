// What `npm start` and `npm test` do first. It runs on a fresh clone, so it uses nothing but Node.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), "..");

/** Runs npm, whose output goes to standard error so that it stays out of the command's own.
 * @param {string[]} args */
function npm(...args) {
  /** @type {import("node:child_process").SpawnSyncOptions} */
  const options = { cwd: ROOT, stdio: ["ignore", 2, 2] };
  const script = process.env.npm_execpath;
  const { status } = script?.endsWith("npm-cli.js")
    ? spawnSync(process.execPath, [script, ...args], options)
    : spawnSync(`npm ${args.join(" ")}`, { ...options, shell: true });
  if (status === 0) return;
  console.error(`"npm ${args.join(" ")}" failed, for the reason above.`);
  process.exit(status ?? 1);
}

/** @param {string} lockFile */
function packagesIn(lockFile) {
  const path = join(ROOT, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {};
}

/** npm keeps its own record of what it has installed. Optional packages are those of other platforms. */
function isInstalled() {
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

export function installAndBuild() {
  if (parseInt(process.versions.node) < 20) {
    console.error(`This needs Node 20 or later, and yours is ${process.versions.node}.`);
    process.exit(1);
  }
  if (!isInstalled()) {
    console.error("Installing the npm packages. This is done once.");
    // No dependency needs an install script: the native ones come prebuilt.
    npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
  }
  console.error("Building.");
  npm("run", "--silent", "build");
}

/** On Windows the console gives Ctrl-C to the child too, and `kill` would end it before it could tidy up.
 * @param {Pick<import("node:child_process").ChildProcess, "kill">} child
 * @param {Pick<NodeJS.Process, "on" | "platform">} parent */
export function relaySignals(child, parent = process) {
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]))
    parent.on(signal, () => parent.platform === "win32" || child.kill(signal));
}

/** Runs a Node script as the rest of this process: it gets the signals, and its exit code is ours.
 * @param {string} script
 * @param {string[]} args
 * @param {import("node:child_process").SpawnOptions} options */
export function handOver(script, args, options) {
  const child = spawn(process.execPath, [join(ROOT, script), ...args], { stdio: "inherit", ...options });
  relaySignals(child);
  // A signal sent to npm ends the shell between us, which does not pass it on.
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    child.kill();
  }, 500);
  child.on("exit", (code) => process.exit(code ?? 1));
}
