import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { UsageError } from "../../common/errors";
import { PACKAGE_ROOT } from "../node/root";
import { KERNELSPEC } from "../notebook/notebook";
import { attempt, writeAtomically } from "../notebook/notebook-files";
import { KERNEL_MAIN } from "../notebook/run/kernel-process";
import { lastingNodePath } from "./node-path";
import { PYTHONS } from "./python";

export interface Place {
  prefix?: string;
  sysPrefix?: boolean;
}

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

export function kernelspecFolder({ prefix, sysPrefix }: Place = {}): string {
  const root = sysPrefix ? activePrefix() : prefix;
  return join(root === undefined ? jupyterDataFolder() : resolve(root, "share", "jupyter"), "kernels", KERNELSPEC.name);
}

/** Writes the kernelspec with absolute paths, so that it works whatever PATH the Jupyter server has. */
export function installKernelspec(folder: string): void {
  const spec = JSON.parse(readFileSync(join(TEMPLATE, "kernel.json"), "utf8")) as { argv: string[] };
  const paths: Record<string, string> = { "{node}": lastingNodePath(), "{kernel}": KERNEL_MAIN };
  const argv = spec.argv.map((word) => paths[word] ?? word);
  writeAtomically(join(folder, "kernel.json"), `${JSON.stringify({ ...spec, argv }, null, 2)}\n`);
  for (const logo of readdirSync(TEMPLATE).filter((name) => name.startsWith("logo-"))) {
    attempt("write", folder, () => writeFileSync(join(folder, logo), readFileSync(join(TEMPLATE, logo))));
  }
}

/** Whether there was a kernelspec to remove. */
export function uninstallKernelspec(folder: string): boolean {
  if (!existsSync(folder)) return false;
  attempt("remove", folder, () => rmSync(folder, { recursive: true }));
  return true;
}
