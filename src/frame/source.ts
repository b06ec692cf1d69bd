import type { Hearing } from "../guess/guess";
import type { SharedValues } from "../options/shared";
import type { ReadDataset } from "../read/reading";
import type { Column, Dataset } from "../table/dataset";
import type { Sampled } from "./sampled";

export interface Prepared extends ReadDataset {
  /** Set where rows were copied, as often as they count. */
  isExpanded?: boolean;
  /** The columns that name the units, where each row is the mean of several. */
  averagedBy?: readonly string[];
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
  /** Set by `Surv(time, status)`, where the one response is the time. */
  status?: Column;
  /** Set by `Surv(entry, exit, status)`. */
  entry?: Column;
  /** Set by `offset()`. */
  offset?: Column;
  /** Set by `Error(id/time)`: the names in each of its terms, of which the first has the subjects. */
  strataOfError?: string[][];
  /** The data's own columns that any of these come from. */
  used: Column[];
}

/** A request's data, with what the user said about them. */
export interface Source<Values = SharedValues> extends Hearing {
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
  /** Is told who was studied, where a report is wanted. */
  keep?(sampled: Sampled): void;
  /** Whether the analysis has this option, so that advice may name it. */
  offers(name: string): boolean;
  /** Refuses any of these options that this request named, with the reason. One that came as a default is let be. */
  forbid(names: readonly string[], because: string): void;
}

/** For a look at the data before the analysis is known. It says nothing. */
export function quietSource(data: Dataset, formula: string | undefined, options: SharedValues): Source {
  const silent = (): undefined => undefined;
  return {
    analysis: "resample",
    data,
    formula,
    options,
    offers: () => false,
    forbid: silent,
    account: silent,
    note: silent,
    warn: silent,
  };
}

/** What an analysis makes of a table with no formula, where that bears on how the table is prepared. */
export type Takes = "groups" | "any groups" | "counts";
