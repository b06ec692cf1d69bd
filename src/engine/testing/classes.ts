/** Counts outcomes by the side of two thresholds that they fall on. */
import { borrowed, kernels } from "../fast/kernels";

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
  const kept = new Float64Array(4 * width + 4);
  // The counts are integers of 64 bits. None reaches 2³², so the lower half of each is enough.
  const counts = new Uint32Array(kept.buffer);
  let all = 0;
  return {
    add(values, count) {
      const [held, lows, highs, room] = borrowed(ROWS * width, width, width, kept.length);
      lows.set(low);
      highs.set(high);
      room.set(kept);
      for (let first = 0; first < count; first += ROWS) {
        const rows = Math.min(ROWS, count - first);
        held.set(values.subarray(first * width, (first + rows) * width));
        kernels().classify(held.byteOffset, rows, width, lows.byteOffset, highs.byteOffset, room.byteOffset);
      }
      kept.set(room);
      all += count;
    },
    of(output, kind) {
      const at = 16 * (output >> 1) + 2 * (output & 1);
      const below = counts[at];
      const above = counts[at + 4];
      const both = counts[at + 8];
      const unknown = counts[at + 12];
      return [all - below - above + both - unknown, below - both, above - both, both, unknown][kind];
    },
  };
}

/** With few statistics, copying them for the kernel would take longer than it saves. */
export function classifierOf(low: Float64Array, high: Float64Array): Classifier {
  return (low.length < 16 ? plainClassifier : wideClassifier)(low, high);
}
