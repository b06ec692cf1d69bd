import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../node/root";
import { attempt } from "../notebook/notebook-files";

export const EXAMPLES: string = join(PACKAGE_ROOT, "notebooks");
/** The same notebooks without their outputs. An installed package has most of them only so. */
export const UNRUN: string = join(PACKAGE_ROOT, "dist", "notebooks");
export const TOUR = "00-tour.ipynb";

/** A clone is the user's own to edit. An installed package, which has no src/, may be read-only and will be replaced. */
export const IS_CLONE: boolean = existsSync(join(PACKAGE_ROOT, "src"));

/** Copies the files that `to` lacks, as new and writable files, and counts them. One that is there is never touched. */
export function copyMissing(from: string, to: string): number {
  attempt("write", to, () => mkdirSync(to, { recursive: true }));
  let copied = 0;
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const source = join(from, entry.name);
    const target = join(to, entry.name);
    if (entry.name.startsWith(".")) continue;
    if (entry.isDirectory()) copied += copyMissing(source, target);
    else if (!existsSync(target)) {
      attempt("write", target, () => writeFileSync(target, readFileSync(source), { flag: "wx" }));
      copied += 1;
    }
  }
  return copied;
}

/** Gives a folder the examples that it lacks. Counts the files, and those of them that have no outputs yet. */
export function copyExamples(to: string): { files: number; unrun: number } {
  const whole = copyMissing(EXAMPLES, to);
  const unrun = copyMissing(UNRUN, to);
  return { files: whole + unrun, unrun };
}
