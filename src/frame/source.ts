import type { Remarks } from "../common/remarks";
import type { SharedValues } from "../options/shared";
import type { Column, Dataset } from "../table/dataset";

export interface Prepared extends Dataset {
  /** The names of columns that an option has used up, and that are analysed only if a formula names them. */
  aside?: readonly string[];
  /** For an analysis of counts: the name of the column that says how many cases each row stands for. */
  counts?: string;
}

export interface Roles {
  responses: Column[];
  /** Absent if the formula has no `~`. */
  terms?: Column[][];
  /** Columns that the formula asks to have as labels, and as numbers. */
  factors: Column[];
  covariates: Column[];
  /** Set by `- 1` or `+ 0`. */
  throughOrigin?: boolean;
  /** Set by `events / trials`, where the one response is the events. */
  trials?: Column;
  /** The data's own columns that any of these come from. */
  used: Column[];
}

/** A request's data, with what the user said about them. */
export interface Source<Values = SharedValues> extends Remarks {
  /** The analysis's name, for messages. */
  analysis: string;
  /** With no columns where none were given, which happens only if the analysis's `data` is optional. */
  data: Prepared;
  /** The formula as it was typed. */
  formula?: string;
  /** In place of the formula, where its columns are already chosen. */
  roles?: Roles;
  /** The options that were given, checked. */
  options: Values;
  /** Adds to the account of how the data were read, which opens the notes. */
  account(sentence: string): void;
  /** Refuses any of these options that this request named, with the reason. One that came as a default is let be. */
  forbid(names: readonly string[], because: string): void;
}
