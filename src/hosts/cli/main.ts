#!/usr/bin/env node
/** The `resample` command. Each subcommand loads its own code, so none waits for another's libraries. */
import { Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "../../common/errors";
import { VERSION } from "../../common/version";
import type { Parameter } from "../notebook/run/parameters";
import type { ExportFlags } from "./export-command";
import { foldersAt, install, type Place, remove } from "./kernelspec";
import type { LabOptions } from "./lab";
import type { RunOptions } from "./run-command";
import { say } from "./terminal";

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above 0, such as 60.");
}

function parameter(text: string, earlier: Parameter[] = []): Parameter[] {
  const [, name, value] = /^([^=]+)=([^]*)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Give a name and a value, such as level=90.");
  if (earlier.some(([other]) => other === name)) throw new InvalidArgumentError(`${name} is given twice. Keep one.`);
  return [...earlier, [name, value]];
}

function withPlace(command: Command): Command {
  return command
    .option("--prefix <folder>", "in FOLDER/share/jupyter, not in your own Jupyter folder")
    .addOption(new Option("--sys-prefix", "in the active Python or conda environment").conflicts("prefix"));
}

const program = new Command("resample")
  .description("A TypeScript Jupyter kernel that answers statistical questions by shuffling and bootstrapping.")
  .version(VERSION)
  .showHelpAfterError("Add --help to see what the command takes.");

program
  .command("lab")
  .description("open JupyterLab, installing a private one if you have none")
  .usage("[path] [--examples] [JupyterLab's options]")
  .argument("[path...]", "a folder or a notebook; the worked examples if left out")
  .option("--examples", "first copy the worked examples into the folder, keeping the files that it has")
  .allowUnknownOption()
  .addHelpText("after", "\nOther options, such as --no-browser and --port 8890, go to JupyterLab.")
  .action(async (words: string[], options: LabOptions) => {
    process.exitCode = await (await import("./lab.js")).lab(words, options);
  });

program
  .command("run")
  .description("execute notebooks and save their outputs")
  .argument("<notebooks...>", "notebooks, or folders of them")
  .option("-o, --output <file>", "write to FILE, not over the notebook")
  .option("-p, --param <name=value>", 'set a value of the cell tagged "parameters"; it may be repeated', parameter)
  .option("--allow-errors", "go on after a cell fails")
  .addOption(new Option("--check", "write nothing; report results that differ from those stored").conflicts("output"))
  .option("--timeout <seconds>", "give up on a cell that takes longer", seconds)
  .option("--server <url>", "execute on a Jupyter server; its token is in the URL or in JUPYTER_TOKEN")
  .option("-q, --quiet", "show no progress")
  .action(async (paths: string[], options: RunOptions) => {
    process.exitCode = await (await import("./run-command.js")).run(paths, options);
  });

program
  .command("export")
  .description("write a notebook as one web page, or a folder as a site")
  .argument("<path>", "a notebook, or a folder of them")
  .option("-o, --output <path>", "where to write; NOTEBOOK.html or FOLDER-site if left out")
  .option("--live", "let the reader edit and run the cells; their data go in the page")
  .option("--hide-code", "show only the prose and the outputs")
  .action(async (path: string, flags: ExportFlags) => (await import("./export-command.js")).exportPath(path, flags));

withPlace(program.command("install"))
  .description("register the kernel with Jupyter, and its extension with JupyterLab")
  .action((place: Place) => {
    const folders = foldersAt(place);
    install(folders);
    console.log(`Installed the kernel "TypeScript (resample)" in ${folders.kernel}`);
  });

withPlace(program.command("uninstall"))
  .description("remove the kernel and its extension from Jupyter")
  .action((place: Place) => {
    const { kernel, extension } = foldersAt(place);
    console.log(remove(kernel) ? `Removed ${kernel}` : `There is no kernel in ${kernel} to remove.`);
    if (remove(extension)) console.log(`Removed ${extension}`);
  });

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof UsageError)) throw error;
  say(error.message);
  process.exitCode = 1;
});
