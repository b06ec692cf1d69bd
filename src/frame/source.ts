import type { Remarks } from "../common/remarks";
import type { Dataset } from "../data/dataset";
import type { SharedValues } from "../options/shared";

export interface Prepared extends Dataset {
  /** The names of columns that an option has used up, and that are analysed only if a formula names them. */
  aside?: readonly string[];
  /** For an analysis of counts: the name of the column that says how many cases each row stands for. */
  counts?: string;
}

/** A request's data, with what the user said about them. */
export interface Source<Values = SharedValues> extends Remarks {
  /** The analysis's name, for messages. */
  analysis: string;
  /** With no columns where none were given, which happens only if the analysis's `data` is optional. */
  data: Prepared;
  /** The formula as it was typed. */
  formula?: string;
  /** The options that were given, checked. */
  options: Values;
  /** Adds to the account of how the data were read, which opens the notes. */
  account(sentence: string): void;
  /** Refuses any of these options that this request named, with the reason. One that came as a default is let be. */
  forbid(names: readonly string[], because: string): void;
}
