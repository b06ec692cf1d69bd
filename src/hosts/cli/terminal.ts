/** Progress and remarks go to standard error, which leaves standard output for what was asked for. */

let statusShown = false;

export function clearStatus(): void {
  if (statusShown) process.stderr.write("\r\x1b[K");
  statusShown = false;
}

export function say(text: string): void {
  clearStatus();
  process.stderr.write(`${text}\n`);
}

/** A line that the next one replaces on a terminal, and follows in a log. */
export function showStatus(text: string): void {
  if (!process.stderr.isTTY) return say(text);
  clearStatus();
  process.stderr.write(text.slice(0, (process.stderr.columns || 80) - 1));
  statusShown = true;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Sends the signals that would end this process to `handler` for as long as `work` lasts. */
export async function catchingSignals<T>(
  handler: (signal: NodeJS.Signals) => void,
  work: () => Promise<T>,
): Promise<T> {
  for (const signal of STOP_SIGNALS) process.on(signal, handler);
  try {
    return await work();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, handler);
  }
}
