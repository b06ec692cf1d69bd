import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { writeSync } from "node:fs";

/** Ends the kernel with a message for the launcher's log, which `process.stderr` no longer leads to. */
export function die(reason: string): never {
  writeSync(2, `resample-kernel: ${reason}\n`);
  process.exit(1);
}

/** Sees that the processes which cells start end with the kernel. */
export function endChildrenOnExit(): void {
  const children = new Set<ChildProcess>();
  subscribe("child_process", (message) => {
    const { process: child } = message as { process: ChildProcess };
    children.add(child);
    child.once("close", () => children.delete(child));
  });
  process.on("exit", () => {
    for (const child of children) if (child.pid !== undefined) child.kill();
    if (process.platform === "win32") return;
    // Jupyter makes the kernel the leader of a process group, which holds its children's children too.
    process.on("SIGTERM", () => {});
    try {
      process.kill(-process.pid, "SIGTERM");
    } catch {
      // It leads no group.
    }
  });
}
