/** The worker's entry: it answers each request from a fresh start. */
import { inspect } from "node-inspect-extracted";
import { onProgress } from "../../../engine/progress";
import { callAt, isMagicCell } from "../../../magic/cell";
import { type Completion, completeMagic } from "../../../magic/complete";
import { helpAt } from "../../../magic/help-text";
import { progressBar } from "../../../magic/progress-bar";
import type { Reply, Request } from "../messages";
import { PageSession } from "./page-session";

const post: (reply: Reply) => void = self.postMessage.bind(self);

async function complete(
  { cell: { source }, cursor, earlier, names }: Request,
  session: PageSession,
): Promise<Completion> {
  if (!isMagicCell(source)) {
    const [typed] = /[\p{ID_Continue}$]*$/u.exec(source.slice(Math.max(0, cursor - 100), cursor))!;
    const known = new Set([...names.map(({ name }) => name), ...Object.keys(session.library)]);
    return { start: cursor - typed.length, end: cursor, matches: [...known].filter((name) => name.startsWith(typed)) };
  }
  // Only the variable that the line names is worked out. Of the others, the kind is enough.
  for (const { name, isFixed } of names) session.scope.bind(name, isFixed ? () => {} : {}, "unknown");
  await session.replay(earlier).catch(() => {});
  return completeMagic(source, cursor, session.scope.values);
}

async function answer(request: Request): Promise<void> {
  const { task, cell, cursor, earlier, files } = request;
  const session = new PageSession(files);
  if (task === "complete") return post({ kind: "completion", completion: await complete(request, session) });
  if (task === "explain") {
    const call = callAt(cell.source, cursor);
    return call && post({ kind: "help", markdown: helpAt(call, cursor - call.offset)["text/markdown"] });
  }
  onProgress(
    progressBar(
      (bar) => post({ kind: "progress", html: bar["text/html"] }),
      () => performance.now(),
    ),
  );
  await session.replay(earlier);
  await session.run(cell, post);
}

function report(thrown: unknown): void {
  const ename = thrown instanceof Error ? thrown.name : "Uncaught";
  const evalue = thrown instanceof Error ? thrown.message : inspect(thrown);
  post({ kind: "output", output: { output_type: "error", ename, evalue, traceback: [`${ename}: ${evalue}`] } });
}

self.addEventListener("message", ({ data }: MessageEvent<Request>) => {
  void answer(data)
    .catch(report)
    .then(() => post({ kind: "done" }));
});
