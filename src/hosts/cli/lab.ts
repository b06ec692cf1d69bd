import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UsageError } from "../../common/errors";
import { counted } from "../../common/format";
import { PACKAGE_ROOT } from "../node/root";
import { KERNELSPEC } from "../notebook/notebook";
import { isFolder } from "../notebook/notebook-files";
import { copyExamples, EXAMPLES, IS_CLONE, TOUR } from "./examples";
import { foldersAt, install, jupyterDataFolder } from "./kernelspec";
import { Environment, JUPYTERLAB, PYTHONS } from "./python";
import { catchingSignals, say } from "./terminal";

export interface LabOptions {
  examples?: boolean;
}

interface Launcher {
  command: string[];
  env?: NodeJS.ProcessEnv;
}

/** The folder that JupyterLab shows, and the notebook in it that opens first. */
interface Workspace {
  folder: string;
  first?: string;
}

const COPIES = "resample-notebooks";
const SHUTDOWN_MS = 15_000;

function chooseWorkspace(path: string | undefined, examples: boolean): Workspace {
  if (path !== undefined && existsSync(path) && !isFolder(path)) {
    if (examples) throw new UsageError(`--examples copies into a folder, and ${path} is a file.`);
    return { folder: dirname(resolve(path)), first: basename(path) };
  }
  const inPlace = path === undefined && IS_CLONE && !examples;
  const folder = inPlace ? EXAMPLES : resolve(path ?? COPIES);
  if (!inPlace && (examples || path === undefined)) {
    const { files, unrun } = copyExamples(folder);
    if (files > 0) say(`Copied ${counted(files, "file")} of worked examples to ${folder}. They are yours to edit.`);
    if (unrun > 0) say("The chapters come without their outputs. In each, choose Run > Run All Cells.");
  }
  if (!isFolder(folder))
    throw new UsageError(`There is no ${path}. Add --examples to make it, with the worked notebooks.`);
  return { folder, first: existsSync(join(folder, TOUR)) ? TOUR : undefined };
}

function findOwnLab(): Launcher | undefined {
  for (const command of [["jupyter-lab"], ...PYTHONS.map((python) => [python, "-m", "jupyterlab"])]) {
    const { status, stdout } = spawnSync(command[0], [...command.slice(1), "--version"], { encoding: "utf8" });
    if (status !== 0) continue;
    if (parseInt(stdout) >= 4) return { command };
    say(`Your JupyterLab is version ${stdout.trim()}, and the charts need version 4.`);
    break;
  }
  return undefined;
}

function providePrivateLab(): Launcher {
  const environment = new Environment(
    IS_CLONE ? join(PACKAGE_ROOT, ".venv") : join(jupyterDataFolder(), "resample-venv"),
  );
  say("No JupyterLab 4 is on the PATH, so a private one is used.");
  environment.provide([JUPYTERLAB]);
  return { command: [environment.python, "-m", "jupyterlab"], env: environment.variables() };
}

async function launch({ command, env }: Launcher, { folder, first }: Workspace, extra: string[]): Promise<number> {
  const settings = [
    `--ServerApp.root_dir=${folder}`,
    `--MappingKernelManager.default_kernel_name=${KERNELSPEC.name}`,
    ...(first ? [`--LabApp.default_url=/lab/tree/${encodeURIComponent(first)}`] : []),
    // A container often has no other user.
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  // Jupyter refuses a setting that is given twice, so the user's own replaces ours.
  const nameOf = (setting: string): string =>
    setting
      .split("=")[0]
      .replace(/^--(\w+\.)?|-/g, "")
      .replace("notebookdir", "root_dir");
  const ours = settings.filter((setting) => !extra.some((given) => nameOf(given) === nameOf(setting)));
  const child = spawn(command[0], [...command.slice(1), ...ours, ...extra], { env, stdio: "inherit" });
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl-C to JupyterLab as well, which would take a second one as "quit without asking".
    // On Windows it can come from nowhere else, and `kill` would leave JupyterLab no time to end its kernels.
    if (signal === "SIGINT" && (process.stdin.isTTY || process.platform === "win32")) return;
    child.kill("SIGTERM");
    // JupyterLab sometimes hangs on its way out. Its kernels end by themselves once it has gone.
    setTimeout(() => child.kill("SIGKILL"), SHUTDOWN_MS).unref();
  };
  const [code] = (await catchingSignals(forward, () => once(child, "exit"))) as [number | null];
  return code ?? 1;
}

/** `words` are the folder or notebook, if there is one, and then the options for JupyterLab. Gives the exit code. */
export async function lab(words: string[], { examples = false }: LabOptions): Promise<number> {
  const path = words[0]?.startsWith("-") ? undefined : words[0];
  const workspace = chooseWorkspace(path, examples);
  install(foldersAt());
  let launcher: Launcher;
  try {
    launcher = findOwnLab() ?? providePrivateLab();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    say(`JupyterLab could not be installed: ${error.message}`);
    const { preview } = await import("./preview.js");
    return preview(workspace.first ? join(workspace.folder, workspace.first) : join(EXAMPLES, TOUR));
  }
  say(`Opening JupyterLab on ${workspace.folder}. Press Ctrl-C to stop it.`);
  return launch(launcher, workspace, words.slice(path === undefined ? 0 : 1));
}
