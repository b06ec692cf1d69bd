/** Columns as they are analysed: with nothing missing. */
import type { Labels } from "../data/dataset";

export interface Variable {
  name: string;
  values: Float64Array;
  place: (row: number) => string;
}

export interface Factor extends Labels {
  name: string;
}

export type Predictor = Variable | Factor;
