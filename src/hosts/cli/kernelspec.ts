import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { UsageError } from "../../common/errors";
import { VERSION } from "../../common/version";
import { PACKAGE_ROOT } from "../node/root";
import { KERNELSPEC } from "../notebook/notebook";
import { attempt, writeAtomically } from "../notebook/notebook-files";
import { KERNEL_MAIN } from "../notebook/run/kernel-process";
import { lastingNodePath } from "./node-path";
import { PYTHONS } from "./python";
import { say } from "./terminal";

export interface Place {
  prefix?: string;
  sysPrefix?: boolean;
}

export interface Folders {
  kernel: string;
  /** That of JupyterLab's extension. */
  extension: string;
}

const EXTENSION = "resample-kernel";
const TEMPLATE = join(PACKAGE_ROOT, "kernel-spec");

/** Where Jupyter keeps a user's kernels and other data, by the rules of jupyter_core.paths. */
export function jupyterDataFolder(env = process.env, platform = process.platform, home = homedir()): string {
  if (env.JUPYTER_DATA_DIR) return resolve(env.JUPYTER_DATA_DIR);
  const platformDirs = !/^(no|n|false|off|0|0\.0)$/i.test(env.JUPYTER_PLATFORM_DIRS ?? "no");
  if (platform === "darwin") return join(home, "Library", platformDirs ? "Application Support" : "", "Jupyter");
  if (platform !== "win32") return join(env.XDG_DATA_HOME || join(home, ".local", "share"), "jupyter");
  if (platformDirs && env.LOCALAPPDATA) return join(env.LOCALAPPDATA, "Jupyter");
  return env.APPDATA ? join(env.APPDATA, "jupyter") : join(env.JUPYTER_CONFIG_DIR || join(home, ".jupyter"), "data");
}

function activePrefix(): string {
  const active = process.env.VIRTUAL_ENV || process.env.CONDA_PREFIX;
  if (active) return active;
  for (const python of PYTHONS) {
    const { status, stdout } = spawnSync(python, ["-c", "import sys; print(sys.prefix)"], { encoding: "utf8" });
    if (status === 0) return stdout.trim();
  }
  throw new UsageError("--sys-prefix found no Python environment. Activate one, or name its folder with --prefix.");
}

export function foldersAt({ prefix, sysPrefix }: Place = {}): Folders {
  const root = sysPrefix ? activePrefix() : prefix;
  const data = root === undefined ? jupyterDataFolder() : resolve(root, "share", "jupyter");
  return { kernel: join(data, "kernels", KERNELSPEC.name), extension: join(data, "labextensions", EXTENSION) };
}

/** Writes the kernelspec with absolute paths, so that it works whatever PATH the Jupyter server has. */
function installKernelspec(folder: string): void {
  const spec = JSON.parse(readFileSync(join(TEMPLATE, "kernel.json"), "utf8")) as { argv: string[] };
  const paths: Record<string, string> = { "{node}": lastingNodePath(), "{kernel}": KERNEL_MAIN };
  const argv = spec.argv.map((word) => paths[word] ?? word);
  writeAtomically(join(folder, "kernel.json"), `${JSON.stringify({ ...spec, argv }, null, 2)}\n`);
  for (const logo of readdirSync(TEMPLATE).filter((name) => name.startsWith("logo-"))) {
    attempt("write", folder, () => writeFileSync(join(folder, logo), readFileSync(join(TEMPLATE, logo))));
  }
}

/** Browsers keep an extension's script for a year, so its name changes with its content. */
function installExtension(folder: string): void {
  const script = readFileSync(join(PACKAGE_ROOT, "dist", "hosts", "browser", "lab.js"), "utf8");
  const load = `static/remoteEntry.${createHash("sha256").update(script).digest("hex").slice(0, 16)}.js`;
  const manifest = {
    name: EXTENSION,
    version: VERSION,
    description: "Colours the %%resample magic, and clears away its progress bars after a restart.",
    jupyterlab: { extension: true, _build: { load, extension: "./extension" } },
  };
  if (!existsSync(join(folder, load))) remove(folder);
  writeAtomically(join(folder, load), script);
  writeAtomically(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}

/** The kernel works without the extension, so a failure to install that is only told. */
export function install({ kernel, extension }: Folders): void {
  installKernelspec(kernel);
  try {
    installExtension(extension);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    say(`${error.message} The kernel will work, but JupyterLab will not colour the magic.`);
  }
}

/** Whether there was a folder to remove. */
export function remove(folder: string): boolean {
  if (!existsSync(folder)) return false;
  attempt("remove", folder, () => rmSync(folder, { recursive: true }));
  return true;
}
