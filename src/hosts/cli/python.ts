/** Finds Python, and keeps a private environment for the Jupyter tools that the user lacks. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { UsageError } from "../../common/errors";
import { listed } from "../../common/format";
import { say } from "./terminal";

const WINDOWS = process.platform === "win32";

export const PYTHONS: readonly string[] = WINDOWS ? ["python", "py", "python3"] : ["python3", "python"];

export const JUPYTERLAB = "jupyterlab>=4,<5";

function works(command: string, ...args: string[]): boolean {
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

/** Runs a step of the installation, and gives the last of its complaints if it fails. */
function step(command: string, ...args: string[]): string | undefined {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", maxBuffer: Infinity });
  if (status === 0) return undefined;
  return error?.message ?? (stderr.trim() || stdout.trim() || "it failed").split(/\r?\n/).slice(-8).join("\n  ");
}

export class Environment {
  readonly bin: string;
  readonly python: string;
  /** Lists what has been installed. It is written last, so an installation that was cut short is done again. */
  private readonly receipt: string;

  constructor(readonly folder: string) {
    this.bin = join(folder, WINDOWS ? "Scripts" : "bin");
    this.python = join(this.bin, WINDOWS ? "python.exe" : "python");
    this.receipt = join(folder, "resample-requirements.txt");
  }

  private installed(): string[] {
    return existsSync(this.receipt) ? readFileSync(this.receipt, "utf8").split("\n") : [];
  }

  has(requirements: string[]): boolean {
    return requirements.every((wanted) => this.installed().includes(wanted)) && works(this.python, "--version");
  }

  /** The variables of this process, with the environment's programs first on the PATH. */
  variables(): NodeJS.ProcessEnv {
    const key = Object.keys(process.env).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
    return { ...process.env, [key]: [this.bin, process.env[key] ?? ""].join(delimiter) };
  }

  /** Installs with uv, which is much the quicker, or else with pip. The UsageError says why neither could. */
  provide(requirements: string[]): void {
    if (this.has(requirements)) return;
    const { folder, python } = this;
    const usable = (): boolean => works(python, "--version");
    if (!usable()) rmSync(this.receipt, { force: true });
    const ways: Record<string, () => string | undefined> = {};
    if (works("uv", "--version")) {
      ways.uv = () =>
        (usable() ? undefined : step("uv", "venv", "--allow-existing", folder)) ??
        step("uv", "pip", "install", "--python", python, ...requirements);
    }
    const system = PYTHONS.find((name) => works(name, "-c", "import sys; sys.exit(sys.version_info < (3, 8))"));
    if (system) {
      ways.pip = () =>
        (works(python, "-m", "pip", "--version") ? undefined : this.create(system)) ??
        step(python, "-m", "pip", "install", "--disable-pip-version-check", "--retries", "2", ...requirements);
    }
    const complaints: string[] = [];
    for (const [tool, install] of Object.entries(ways)) {
      const names = listed(requirements.map((requirement) => requirement.split(/[<>=]/)[0]));
      say(`Installing ${names} into ${folder} with ${tool}. This is done once, and may take a minute or two.`);
      const complaint = install();
      if (complaint === undefined) {
        return writeFileSync(this.receipt, [...new Set([...this.installed(), ...requirements])].join("\n"));
      }
      complaints.push(`${tool} failed:\n  ${complaint}`);
    }
    throw new UsageError(complaints.join("\n") || "neither Python (3.8 or later) nor uv is on the PATH.");
  }

  private create(system: string): string | undefined {
    // Links to a Python that has since been removed would survive a second `venv`.
    const broken = existsSync(join(this.folder, "pyvenv.cfg")) && !works(this.python, "--version");
    return step(system, "-m", "venv", ...(broken ? ["--clear"] : []), this.folder);
  }
}
