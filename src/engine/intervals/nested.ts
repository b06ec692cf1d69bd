/** The standard error that has no formula, from resamples of each resample. */
import { variance } from "../../math/moments";

export const INNER_RESAMPLES = 50;

export interface Nested {
  /** Where the inner resamples' statistics are to be written, row by row. */
  values: Float64Array;
  /** Writes the standard deviation of each statistic among them. */
  spreads(out: Float64Array, at: number): void;
}

export function nestedErrors(width: number): Nested {
  const values = new Float64Array(INNER_RESAMPLES * width);
  const defined = new Float64Array(INNER_RESAMPLES);
  return {
    values,
    spreads(out, at) {
      for (let output = 0; output < width; output++) {
        let length = 0;
        for (let k = output; k < values.length; k += width)
          if (Number.isFinite(values[k])) defined[length++] = values[k];
        out[at + output] = length > 1 ? Math.sqrt(variance(defined, 0, length)) : NaN;
      }
    },
  };
}
