/** Columns as they are analysed: with nothing missing. */
import type { Labels, Logarithm } from "../table/dataset";

/** A column's name, with the scale that its values are on. */
export interface Scaled {
  /** "" for a bare list. */
  name: string;
  /** Set by `--transform`, which leaves the name as it is. */
  transform?: "log" | "rank";
  log?: Logarithm;
}

/** Its name on its scale: "log(weight)". */
export function labelOf({ name, transform }: Scaled): string {
  return transform ? `${transform}(${name || "value"})` : name;
}

export interface Variable extends Scaled {
  /** The names of the data's own columns that it comes from. */
  sources?: string[];
  values: Float64Array;
  place: (row: number) => string;
}

export interface Factor extends Labels {
  name: string;
}

export type Predictor = Variable | Factor;
