import { type CodeCell, describeCell, type ErrorOutput, hasTag, KERNELSPEC, type Notebook, settled } from "../notebook";
import { Recorder } from "./recorder";
import { type Session, within } from "./session";

export interface ExecuteOptions {
  /** Go on after a cell fails. */
  allowErrors?: boolean;
  /** The seconds that each cell may take. */
  timeout?: number;
  /** Settles when the user wants the run to stop. */
  stop?: Promise<unknown>;
  /** Told of each cell as it starts, with how many have run and how many will. */
  onCell?: (name: string, done: number, total: number) => void;
}

export interface Execution {
  notebook: Notebook;
  /** How many cells were started. */
  ran: number;
  /** Why the run ended early. The cells after that point are left with no outputs. */
  failure?: string;
}

/** Gives a cell that the kernel never finished an error output, so that the saved notebook says what happened. */
function abandon(cell: CodeCell, ename: string, evalue: string): void {
  cell.outputs.push({ output_type: "error", ename, evalue, traceback: [`${ename}: ${evalue}`] });
}

/** Runs the code cells of a copy of `stored`, in order. The tags are those that `jupyter execute` honours. */
export async function execute(stored: Notebook, session: Session, options: ExecuteOptions = {}): Promise<Execution> {
  const notebook = structuredClone(stored);
  notebook.metadata.kernelspec ??= KERNELSPEC;
  notebook.metadata.language_info = session.info.language_info;
  const queue = notebook.cells.flatMap((cell, index) => {
    if (cell.cell_type !== "code" || hasTag(cell, "skip-execution")) return [];
    Object.assign(cell, { outputs: [], execution_count: null });
    return cell.source.trim() === "" ? [] : [{ cell, name: describeCell(cell, index) }];
  });

  const recorder = new Recorder();
  const { timeout = Infinity, stop = new Promise<never>(() => {}) } = options;
  const ending = Promise.race([
    session.death.then((how) => ["DeadKernel", `The kernel died (${how})`]),
    stop.then(() => ["Interrupted", "The run was stopped"]),
  ]);
  for (const [done, { cell, name }] of queue.entries()) {
    options.onCell?.(name, done, queue.length);
    const running = session.execute(cell.source, (type, content) => recorder.record(cell, type, content));
    const reply = (await within(timeout * 1000, Promise.race([ending, running]))) ?? [
      "Timeout",
      `The --timeout of ${timeout} s ran out`,
    ];
    cell.outputs = settled(cell.outputs);
    if (Array.isArray(reply)) {
      abandon(cell, reply[0], reply[1]);
      return { notebook, ran: done + 1, failure: `${reply[1]} in ${name}.` };
    }
    if (reply.status !== "ok" && !options.allowErrors && !hasTag(cell, "raises-exception")) {
      const { ename = "Error", evalue = "" } = reply as Partial<ErrorOutput>;
      return { notebook, ran: done + 1, failure: `${ename} in ${name}: ${evalue}` };
    }
  }
  return { notebook, ran: queue.length };
}
