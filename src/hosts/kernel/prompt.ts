import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { UsageError } from "../../common/errors";

const POLL_MS = 20;
/** What a terminal client answers when its input has ended. */
const END_OF_INPUT = "\x04";

/** Gives cells a `prompt` that blocks, as a browser's does. `ask` sends the question, and says whether it could. */
export function providePrompt(ask: (question: string) => boolean, answers: MessagePort): void {
  const never = new Int32Array(new SharedArrayBuffer(4));
  const prompt = (message = "", fallback?: string): string | null => {
    // An answer may have come for a question that was stopped.
    while (receiveMessageOnPort(answers));
    const question = fallback === undefined ? String(message) : `${message} [${fallback}]`;
    if (!ask(question.replace(/\S$/, "$& "))) {
      throw new UsageError(
        "Nobody can answer prompt() here. Run the cell in JupyterLab, or set the value with resample run --param.",
      );
    }
    for (;;) {
      const answer = receiveMessageOnPort(answers)?.message as string | undefined;
      if (answer !== undefined) return answer === END_OF_INPUT ? null : answer || String(fallback ?? "");
      Atomics.wait(never, 0, 0, POLL_MS);
    }
  };
  Object.assign(globalThis, { prompt });
}
