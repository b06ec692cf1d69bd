/** Counts outcomes by the side of two thresholds that they fall on. */
import { ownKernels } from "../fast/kernels";

/** Neither tail, the lower, the upper, both, and undefined. */
export const CLASSES = 5;

export function classOf(value: number, low: number, high: number): number {
  return +(value <= low) + 2 * +(value >= high) + 4 * +(value !== value);
}

export interface Classifier {
  /** Takes `count` resamples, row by row. */
  add(values: Float64Array, count: number): void;
  /** How many of a statistic's outcomes are in a class. */
  of(output: number, kind: number): number;
}

export function plainClassifier(low: Float64Array, high: Float64Array): Classifier {
  const counts = new Float64Array(CLASSES * low.length);
  return {
    add(values, count) {
      for (let i = 0, at = 0; i < count; i++)
        for (let output = 0; output < low.length; output++)
          counts[CLASSES * output + classOf(values[at++], low[output], high[output])]++;
    },
    of: (output, kind) => counts[CLASSES * output + kind],
  };
}

/** How many resamples the kernel takes at once. */
const ROWS = 8;

export function wideClassifier(low: Float64Array, high: Float64Array): Classifier {
  const width = low.length;
  const [{ classify }, held, lows, highs, room] = ownKernels(ROWS * width, width, width, 4 * width + 4);
  lows.set(low);
  highs.set(high);
  // No count reaches 2³², so the lower half of each is enough.
  const counts = new Uint32Array(room.buffer, room.byteOffset, 2 * room.length);
  let all = 0;
  return {
    add(values, count) {
      for (let first = 0; first < count; first += ROWS) {
        const rows = Math.min(ROWS, count - first);
        held.set(values.subarray(first * width, (first + rows) * width));
        classify(held.byteOffset, rows, width, lows.byteOffset, highs.byteOffset, room.byteOffset);
      }
      all += count;
    },
    of(output, kind) {
      const at = 16 * (output >> 1) + 2 * (output & 1);
      const [below, above, both, unknown] = [counts[at], counts[at + 4], counts[at + 8], counts[at + 12]];
      return [all - below - above + both - unknown, below - both, above - both, both, unknown][kind];
    },
  };
}

/** With few statistics, starting the kernel would take longer than it saves. */
export function classifierOf(low: Float64Array, high: Float64Array): Classifier {
  return (low.length < 16 ? plainClassifier : wideClassifier)(low, high);
}
