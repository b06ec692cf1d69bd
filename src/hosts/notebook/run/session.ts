import type { Json } from "../notebook";

/** Hears the type and content of each message that a cell's code causes, even after the cell has ended. */
export type Listener = (type: string, content: Json) => void;

/** A running kernel, whether a child of this process or on a Jupyter server. */
export interface Session {
  /** The content of its kernel_info_reply. */
  readonly info: Json;
  /** Gives the content of the execute_reply, once the kernel is idle again. */
  execute(code: string, listener: Listener): Promise<Json>;
  /** Says how the kernel ended, if it ever does. */
  readonly death: Promise<string>;
  /** Ends the kernel, whatever it is doing. */
  close(): Promise<void>;
}

/** The runner decides by itself whether to go on after an error, so the kernel is told not to stop. */
export function executeRequest(code: string): { code: string } & Json {
  return { code, silent: false, store_history: true, user_expressions: {}, allow_stdin: false, stop_on_error: false };
}

/** How long a kernel may take to give its first answer, on a slow and busy machine. */
export const START_MS = 60_000;

/** What `promise` gives, or undefined if that takes longer than `milliseconds`. */
export async function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  // Node fires a timer at once if its delay does not fit in 31 bits.
  if (milliseconds >= 2 ** 31) return promise;
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), milliseconds)));
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}
