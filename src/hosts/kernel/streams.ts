import { Console } from "node:console";
import { StringDecoder } from "node:string_decoder";
import type { Output } from "./bridge";

export type Emit = (output: Output) => void;

/** Leads stdout, stderr and the console to the notebook. */
export function captureStreams(emit: Emit): void {
  for (const name of ["stdout", "stderr"] as const) {
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk));
      if (text !== "") emit({ type: "stream", content: { name, text } });
      const written = rest.at(-1);
      if (typeof written === "function") process.nextTick(written);
      return true;
    };
  }
  // Colours would depend on whether Jupyter was started from a terminal.
  const plain = new Console({ stdout: process.stdout, stderr: process.stderr, colorMode: false, ignoreErrors: false });
  Object.assign(console, plain, { clear: () => emit({ type: "clear_output", content: { wait: false } }) });
  // Node's own printer of warnings adds the process id.
  process.removeAllListeners("warning");
  process.on("warning", ({ name, message }) => console.error(`${name}: ${message}`));
}
