/** Errors as a notebook keeps them: in the cells' own lines, with no path or frame that differs between machines. */
import { isAbsolute, join, relative, sep } from "node:path";
import { inspect, types } from "node:util";
import { PACKAGE_ROOT } from "../node/root";

export type Failure = { ename: string; evalue: string; traceback: string[] };

/** An error that the cell's text explains, so it needs no stack. */
export class CellError extends Error {
  constructor(
    override readonly name: string,
    message: string,
  ) {
    super(message);
  }
}

interface Script {
  count: number;
  lines: string[];
  /** The cell's line for a position in the script. All count from 1. */
  lineAt(line: number, column: number): number | undefined;
}

const scripts = new Map<string, Script>();
const DIST = join(PACKAGE_ROOT, "dist");
const CELL_FRAME = /^ {4}at .*\bcell \d+, line \d+/;

/** Gives the name under which a cell's compiled code must run for its frames to be known. */
export function registerScript(script: Script): string {
  const name = `cell-${scripts.size + 1}`;
  scripts.set(name, script);
  return name;
}

function within(folder: string, file: string): string | undefined {
  const path = relative(folder, file);
  return path.startsWith("..") || isAbsolute(path) ? undefined : path.replaceAll(sep, "/");
}

function placeOf(site: NodeJS.CallSite): string | undefined {
  const file = site.getScriptNameOrSourceURL() ?? "";
  const line = site.getLineNumber() ?? 0;
  const script = scripts.get(file);
  if (script) {
    const at = script.lineAt(line, site.getColumnNumber() ?? 1);
    return at ? `cell ${script.count}, line ${at}: ${script.lines[at - 1]?.trim().slice(0, 100)}` : undefined;
  }
  if (!isAbsolute(file) || within(__dirname, file)) return undefined;
  const own = within(DIST, file);
  if (own) return `resample-kernel/${own}:${line}`;
  const parts = file.split(sep);
  const packaged = parts.includes("node_modules") ? parts.slice(parts.lastIndexOf("node_modules") + 1) : undefined;
  if (packaged?.[0] === "tslab") return undefined;
  return `${packaged?.join("/") ?? within(process.cwd(), file) ?? parts.at(-1)}:${line}`;
}

/** Makes every `error.stack`, printed or thrown, name cells and their lines. */
export function useCellStacks(): void {
  Error.stackTraceLimit = 30;
  Error.prepareStackTrace = (error, sites) => {
    const frames = sites.flatMap((site) => {
      const place = placeOf(site);
      const name = site.getFunctionName();
      return place ? [`    at ${name ? `${name}, ` : ""}${place}`] : [];
    });
    return [Error.prototype.toString.call(error), ...new Set(frames)].join("\n");
  };
}

function withoutFolder(text: string): string {
  const folder = process.cwd();
  return (folder.endsWith(sep) ? text : text.replaceAll(folder + sep, "")).replace(/\nRequire stack:(\n- .*)+/, "");
}

function describe(thrown: unknown, depth = 0): Failure {
  const isError = types.isNativeError(thrown) || thrown instanceof Error;
  const ename = isError ? String(thrown.name) : "Uncaught";
  const evalue = withoutFolder(isError ? String(thrown.message) : inspect(thrown));
  const stack = isError && !(thrown instanceof CellError) ? String(thrown.stack).split("\n") : [];
  const frames = stack.filter((line) => (ename === "UsageError" || depth > 0 ? CELL_FRAME : /^ {4}at /).test(line));
  const cause =
    isError && thrown.cause instanceof Error && depth < 3 ? describe(thrown.cause, depth + 1).traceback : [];
  return { ename, evalue, traceback: [`${depth > 0 ? "Caused by " : ""}${ename}: ${evalue}`, ...frames, ...cause] };
}

export function describeFailure(thrown: unknown): Failure {
  try {
    return describe(thrown);
  } catch {
    return describe(new CellError("Uncaught", "a value that cannot be printed"));
  }
}
