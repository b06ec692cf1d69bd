import { readFileSync } from "node:fs";
import type { Notebook } from "./notebook";
import { attempt } from "./notebook-files";
import { parseNotebook } from "./parse-notebook";

export function readBytes(path: string): Buffer {
  return attempt("read", path, () => readFileSync(path));
}

export function readNotebook(path: string): Notebook {
  return parseNotebook(readBytes(path), path);
}
