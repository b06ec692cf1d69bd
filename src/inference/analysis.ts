import type { Member } from "../frame/prepare/incomplete";
import { FRAME_OPTIONS } from "../frame/prepare/prepare";
import type { Source, Takes } from "../frame/source";
import { LOOK_OPTIONS } from "../options/look";
import type { Options, ValuesOf } from "../options/option";
import type { Context } from "./context";
import type { Findings } from "./result";

type Needs = "required" | "optional" | "none";

export interface Analysis<
  O extends Options = Options,
  Details extends object = object,
  Need extends Needs = Needs,
  Name extends string = string,
> {
  /** As typed in the magic: "two-sample". */
  name: Name;
  /** The question that it answers, in one sentence. */
  summary: string;
  data: {
    need: Need;
    /** A sentence on the forms that it takes. */
    forms: string;
    takes?: Takes;
    /** Set where a table of n, mean and SD is enough for its estimate and its formula. */
    summaries?: boolean;
  };
  /** A whole cell that runs in any folder. */
  example: string;
  /** TypeScript that must run, in a cell of its own, before the example. */
  setup?: string;
  /** What help adds below the example: a sentence, and the TypeScript that it leads to. */
  afterwards?: { text: string; code: string };
  options: O;
  /** For an analysis with `--gaps`: its several responses, or pairs of columns. */
  members?(source: Source): Member[];
  run(context: Context<ValuesOf<O>>): Findings<Details>;
}

const DEFINED: Analysis[] = [];

/** The names of the analyses that have an option, among those that are loaded. */
export function analysesTaking(option: string): string[] {
  return DEFINED.flatMap(({ name, options }) => (Object.hasOwn(options, option) ? [name] : [])).sort();
}

/** Gives an analysis the options that show it and, if it has data, those that choose and prepare them. */
export function defineAnalysis<O extends Options, Details extends object, Need extends Needs, Name extends string>(
  analysis: Analysis<O, Details, Need, Name>,
): Analysis<(Need extends "none" ? O : O & typeof FRAME_OPTIONS) & typeof LOOK_OPTIONS, Details, Need, Name> {
  const options = { ...analysis.options, ...(analysis.data.need !== "none" && FRAME_OPTIONS), ...LOOK_OPTIONS };
  const defined = { ...analysis, options };
  DEFINED.push(defined);
  return defined as never;
}
