import type { Options, ValuesOf } from "../options/option";
import type { Context } from "./context";
import type { Findings } from "./result";

export interface Analysis<O extends Options = Options, Details extends object = object> {
  /** As typed in the magic: "two-sample". */
  name: string;
  /** The question that it answers, in one sentence. */
  summary: string;
  /** Whether it needs data, and a sentence on the forms it takes. */
  data: { need: "required" | "optional" | "none"; forms: string };
  /** A whole cell that runs in any folder. */
  example: string;
  /** TypeScript that must run, in a cell of its own, before the example. */
  setup?: string;
  options: O;
  run(context: Context<ValuesOf<O>>): Findings<Details>;
}

export function defineAnalysis<O extends Options, Details extends object>(
  analysis: Analysis<O, Details>,
): Analysis<O, Details> {
  return analysis;
}
