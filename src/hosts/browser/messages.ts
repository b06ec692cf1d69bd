/** What passes between a page and its worker. The worker keeps nothing between cells, so Stop may simply end it. */
import type { Step } from "../notebook/export/live/page-data";
import type { Json, Output } from "../notebook/notebook";

export interface Request {
  source: string;
  /** The cells whose defaults and variables are in force, oldest first. */
  earlier: Step[];
  files: Map<string, Uint8Array>;
  /** The names of those that the reader has added. */
  added: Set<string>;
}

export type Reply =
  /** `html` is the kernel's own, in which the user's text is escaped. */
  | { kind: "output"; output: Output; html?: string }
  | { kind: "progress"; html: string }
  | { kind: "chart"; spec: Json; description: string }
  /** A `--save`: the text of a table, or the chart to make a picture of. */
  | { kind: "save"; path: string; content: string | Json }
  /** The cell has set a default or bound a variable. */
  | { kind: "state" }
  | { kind: "done" };
