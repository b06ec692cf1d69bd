/** What a live page carries for its script. Both the command and the browser load this file. */
import type { Bundle, Notebook } from "../../notebook";

/** Packed values, by the path that `--data` gives. */
export type Values = Record<string, unknown>;

export interface PageData {
  /** The notebook's file name. */
  name: string;
  /** Where a picture is in the page already, a bundle holds the `data-picture` of its <img> in place of its bytes. */
  notebook: Notebook;
  /** What a cell that needs the kernel had made of the variables that later cells read, by its index. */
  values: Record<number, Values>;
  /** The indexes of the cells that the reader can run. */
  editable: number[];
  /** In base 64, by `fileKey`. */
  files: Record<string, string>;
  /** The worker's script. */
  worker: string;
}

/** All that a cell in a page can import, beside its own files. */
export const LIBRARY_IDS = ["resample-kernel", "resample-kernel/core"];

export const PICTURE_TYPES = ["image/png", "image/jpeg", "image/gif", "image/webp"];

export function bundlesOf({ cells }: Notebook): Bundle[] {
  return cells.flatMap((cell) =>
    cell.cell_type === "code"
      ? cell.outputs.flatMap((output) => ("data" in output ? [output.data] : []))
      : Object.values(cell.attachments ?? {}),
  );
}
