/** What passes between a page and its worker. The worker keeps nothing between cells, so Stop may simply end it. */
import type { Completion } from "../../magic/complete";
import type { Values } from "../notebook/export/live/page-data";
import type { Outline } from "../notebook/flow/outline";
import type { Json, Output } from "../notebook/notebook";
import type { PageFiles } from "./page-files";

/** A cell, as the worker runs it. */
export interface Step {
  source: string;
  outline: Outline;
  /** Fixes its Math.random, so that it gives a cell below the numbers that it showed itself. */
  seed: number;
  /** Whether the notebook means it to fail. */
  mayFail: boolean;
  /** What stands in for a cell that only the kernel can run. */
  values?: Values;
}

export interface Request {
  task: "run" | "complete" | "explain";
  cell: Step;
  cursor: number;
  /** The cells that it follows from, in order. */
  earlier: Step[];
  /** The variables of all the cells above it. */
  names: { name: string; isFixed: boolean }[];
  files: PageFiles;
}

export type Reply =
  | { kind: "output"; output: Output }
  | { kind: "progress"; html: string }
  | { kind: "chart"; spec: Json; description: string }
  /** A file to offer: the text of a table, or the chart to make a picture of. */
  | { kind: "save"; path: string; content: string | Json }
  /** The cell has drawn on its seed. */
  | { kind: "random" }
  | { kind: "completion"; completion: Completion }
  | { kind: "help"; markdown: string }
  | { kind: "done" };
