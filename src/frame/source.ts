import type { Remarks } from "../common/remarks";
import type { Dataset } from "../data/dataset";
import type { SharedValues } from "../options/shared";

/** A request's data, with what the user said about them. */
export interface Source<Values = SharedValues> extends Remarks {
  /** The analysis's name, for messages. */
  analysis: string;
  /** With no columns where none were given, which happens only if the analysis's `data` is optional. */
  data: Dataset;
  /** The formula as it was typed. */
  formula?: string;
  /** The options that were given, checked. */
  options: Values;
  /** Refuses any of these options that this request named, with the reason. One that came as a default is let be. */
  forbid(names: readonly string[], because: string): void;
}
