import type { Remarks } from "../common/remarks";
import type { Dataset } from "../data/dataset";
import type { Options, ValuesOf } from "../options/option";
import type { Canvas } from "./figures";
import type { Findings } from "./result";

export interface Context<Values = object> extends Remarks, Canvas {
  /** With no columns where none were given, which happens only if the analysis's `data` is optional. */
  data: Dataset;
  /** The formula as it was typed. */
  formula?: string;
  /** The options that were given, checked. */
  options: Values;
  /** Refuses any of these options that this request named, with the reason. One that came as a default is let be. */
  forbid(names: readonly string[], because: string): void;
  seed: number;
  /** Keeps the draws of one run of the engine apart from the others'. Each purpose counts alone, so skipping a test moves no interval. */
  nextPart(purpose: "test" | "interval" | "other"): number;
}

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
