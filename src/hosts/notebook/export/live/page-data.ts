/** What a live page carries for its script. Both the command and the browser load this file. */
import type { Bundle, Notebook } from "../../notebook";

/** Packed values, by the path that `--data` gives. */
export type Values = Record<string, unknown>;

/** A cell, as it bears on the cells below it. */
export interface Step {
  source: string;
  /** What a TypeScript cell had made of the variables that later cells read. */
  values?: Values;
}

export interface PageData {
  /** The notebook's file name. */
  name: string;
  /** Where a picture is in the page already, a bundle holds the `data-picture` of its <img> in place of its bytes. */
  notebook: Notebook;
  /** By the cell's index. */
  values: Record<number, Values>;
  /** The indexes of the cells that the reader can run. */
  editable: number[];
  /** In base 64, by `fileKey`. */
  files: Record<string, string>;
  /** The worker's script. */
  worker: string;
}

export const PICTURE_TYPES = ["image/png", "image/jpeg", "image/gif", "image/webp"];

export function bundlesOf({ cells }: Notebook): Bundle[] {
  return cells.flatMap((cell) =>
    cell.cell_type === "code"
      ? cell.outputs.flatMap((output) => ("data" in output ? [output.data] : []))
      : Object.values(cell.attachments ?? {}),
  );
}

/** One spelling for each path, so that `./data\a.csv` finds `data/a.csv`. */
export function fileKey(path: string): string {
  return path
    .split(/[\\/]+/)
    .filter((part) => part !== ".")
    .join("/")
    .normalize();
}
