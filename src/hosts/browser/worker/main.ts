/** The worker's entry: runs one magic cell for each request. */
import MarkdownIt from "markdown-it";
import { UsageError } from "../../../common/errors";
import { onProgress } from "../../../engine/progress";
import type { Result } from "../../../inference/result";
import { isMagicCell, parseCell, refuseMixedCell } from "../../../magic/cell";
import { progressBar } from "../../../magic/progress-bar";
import { savedForm } from "../../../magic/save";
import { leavesState } from "../../../magic/uses";
import { tableBundle } from "../../../report";
import { chartOf } from "../../../report/charts/chart";
import type { Bundle } from "../../notebook/notebook";
import type { Reply, Request } from "../messages";
import { State } from "./state";
import { useFiles } from "./worker-platform";

const markdown = new MarkdownIt();

/** The page carries nothing that makes a PDF or a Word file, or prints at a size. */
function savedHere(result: Result, path: string): ReturnType<typeof savedForm> {
  const form = /\.(pdf|docx)$/i.test(path) ? undefined : savedForm(result, path);
  if (form !== undefined && (typeof form === "string" || !result.look?.size)) return form;
  throw new UsageError(
    `This page cannot save "${path}"${form ? " at a size" : ""}. Run the cell in JupyterLab, or save an .svg or .md file with no --size.`,
  );
}

function post(reply: Reply): void {
  self.postMessage(reply);
}

function display(data: Bundle): void {
  const { "text/html": html, "text/markdown": prose } = data as Record<string, string | undefined>;
  const output = { output_type: "display_data", data, metadata: {} } as const;
  post({ kind: "output", output, html: html ?? (prose && markdown.render(prose)) });
}

function show(result: Result): void {
  display(tableBundle(result));
  const chart = chartOf(result);
  if (chart) post({ kind: "chart", ...chart });
}

function run(request: Request): void {
  const { source, earlier } = request;
  if (source.trim() !== "" && !isMagicCell(source)) {
    refuseMixedCell(source);
    throw new UsageError(
      "This page runs only the magic. Put %%resample on the line above your data, or run %resample help. " +
        "For TypeScript, save the notebook and open it in JupyterLab.",
    );
  }
  useFiles(request);
  const state = new State(earlier);
  const magic = state.magic();
  for (const call of parseCell(source)) {
    const outcome = magic.run(call);
    if (leavesState(call)) post({ kind: "state" });
    if ("shown" in outcome) {
      display(outcome.shown);
      continue;
    }
    const { result, out, save } = outcome;
    if (out) state.bind(out.name, out.value);
    show(result);
    for (const path of save) post({ kind: "save", path, content: savedHere(result, path) });
  }
}

self.addEventListener("message", ({ data }: MessageEvent<Request>) => {
  onProgress(
    progressBar(
      (bar) => post({ kind: "progress", html: bar["text/html"] }),
      () => performance.now(),
    ),
  );
  try {
    run(data);
  } catch (thrown) {
    const { name: ename, message: evalue } = thrown as Error;
    post({ kind: "output", output: { output_type: "error", ename, evalue, traceback: [`${ename}: ${evalue}`] } });
  }
  post({ kind: "done" });
});
