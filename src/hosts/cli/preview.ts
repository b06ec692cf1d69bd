import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { exportNotebook, pageName } from "../notebook/export";
import type { Output } from "../notebook/notebook";
import { writeAtomically } from "../notebook/notebook-files";
import { readNotebook } from "../notebook/read-notebook";
import { formatNotebook } from "../notebook/write-notebook";
import { executeFile } from "./run-command";
import { say } from "./terminal";

function asText(output: Output): string {
  if (output.output_type === "stream") return output.text;
  if (output.output_type === "error") return `${output.ename}: ${output.evalue}`;
  const text = output.data["text/plain"];
  return typeof text === "string" ? text : "";
}

/** What there is to see without JupyterLab: a notebook's results in the terminal, and a page with its charts. */
export async function preview(path: string): Promise<number> {
  say(`Running ${path} with the built-in runner instead.`);
  const { notebook, failure } = await executeFile(path, readNotebook(path), { quiet: true });
  for (const cell of notebook.cells) {
    if (cell.cell_type !== "code" || cell.outputs.length === 0) continue;
    const parts = [cell.source.trim().replace(/^/gm, "> "), ...cell.outputs.map((output) => asText(output).trimEnd())];
    console.log(`\n${parts.join("\n\n")}`);
  }
  const copy = join(mkdtempSync(join(tmpdir(), "resample-")), basename(path));
  writeAtomically(copy, formatNotebook(notebook));
  exportNotebook(copy, pageName(copy), { warn: say });
  if (failure !== undefined) say(failure);
  say(`\nOpen ${pathToFileURL(pageName(copy)).href} to read it with its charts.`);
  say("To edit notebooks, install JupyterLab 4, or Python or uv to fetch it with, and run this again.");
  return failure === undefined ? 0 : 1;
}
