import { borrowed, kernels } from "../fast/kernels";
import type { Bins } from "../histogram";
import type { Criterion } from "./criterion";
import { Tally } from "./tally";

interface Ladder {
  /** Takes `count` resamples up the steps, and returns the most extreme score of each. */
  climb(values: Float64Array, count: number): Float64Array;
  /** Most resamples reach most thresholds, so it is the misses that are counted. */
  missed(step: number): number;
  forget(): void;
}

/** How many bins each unit of a score has, near 0. Far from 0 they are as fine in proportion. */
const FINENESS = 2 ** 16;

/** How many resamples the kernel takes at once. */
const ROWS = 4;

/** `terms` has each output's centre, factor and threshold. */
function ladderOf(order: Int32Array, terms: readonly number[][], twoSided: boolean): Ladder {
  const width = order.length;
  const steps = new Float64Array(4 * width);
  const kept = new Float64Array(2 * width);
  const outputs = new Uint32Array(steps.buffer);
  const missed = new Uint32Array(kept.buffer);
  order.forEach((output, k) => {
    outputs[8 * k] = output;
    steps.set(terms[output].slice(0, 3), 4 * k + 1);
  });
  return {
    climb(values, count) {
      const largest = new Float64Array(count);
      const [held, copied, most, room] = borrowed(ROWS * width, steps.length, ROWS, kept.length);
      copied.set(steps);
      room.set(kept);
      for (let first = 0; first < count; first += ROWS) {
        const rows = Math.min(ROWS, count - first);
        held.set(values.subarray(first * width, (first + rows) * width));
        // A resample that is only there to fill the vector starts above every threshold.
        for (let k = 0; k < ROWS; k++) most[k] = k < rows ? -Number.MAX_VALUE : Infinity;
        kernels().stepDown(held.byteOffset, width, copied.byteOffset, twoSided, most.byteOffset, room.byteOffset);
        for (let k = 0; k < rows; k++) largest[first + k] = most[k];
      }
      kept.set(room);
      return largest;
    },
    missed: (step) => missed[4 * step] + missed[4 * step + 2],
    forget: () => kept.fill(0),
  };
}

/**
 * Westfall and Young's step-down max-T. Each statistic is judged against the largest standardised statistic,
 * in each resample, among itself and those with weaker evidence.
 */
export class StepDown {
  /** The outputs, from the weakest evidence to the strongest. */
  private readonly order: Int32Array;
  private readonly ladder: Ladder;
  /** Of the most extreme score in each resample. */
  private readonly largest: Tally;
  /** The most extreme score in the data. */
  private readonly observed: number;
  /** The most extreme scores, in bins so narrow that the highest of each can stand for it. */
  private readonly scores?: Map<number, { highest: number; count: number }>;
  resamples = 0;

  constructor(criteria: readonly Criterion[], keepsScores = false) {
    this.scores = keepsScores ? new Map() : undefined;
    const twoSided = typeof criteria[0].tail === "object";
    const terms = criteria.map(
      ({ observed, tolerance, tail, standard: { centre, scale } = { centre: 0, scale: 1 } }) => {
        const factor = (tail === "less" ? -1 : 1) / (scale > 0 ? scale : 1);
        const score = (observed - centre) * factor;
        const size = twoSided ? Math.abs(score) : score;
        const slack = Number.isFinite(tolerance) ? 2 * tolerance * Math.abs(factor) : 0;
        // A statistic that is undefined on the data is no part of the family.
        return Number.isNaN(score) ? [NaN, NaN, -Infinity, -Infinity] : [centre, factor, size - slack, size];
      },
    );
    this.order = Int32Array.from(terms.keys()).sort((a, b) => Math.sign(terms[a][2] - terms[b][2]) || a - b);
    this.ladder = ladderOf(this.order, terms, twoSided);
    const [, , threshold, observed] = terms[this.order[terms.length - 1]];
    this.observed = observed;
    this.largest = new Tally([{ observed, tolerance: observed - threshold, tail: "greater", display: (size) => size }]);
  }

  /** Lays out the histogram from random outcomes, for when the real ones will come in some order. */
  prime(values: Float64Array): void {
    this.largest.prime(this.ladder.climb(values, values.length / this.order.length));
    this.ladder.forget();
  }

  add(values: Float64Array, count: number): void {
    const largest = this.ladder.climb(values, count);
    this.largest.add(largest, count);
    this.resamples += count;
    for (let i = 0; this.scores && i < count; i++) {
      const key = Math.ceil(Math.asinh(largest[i]) * FINENESS);
      const bin = this.scores.get(key) ?? this.scores.set(key, { highest: largest[i], count: 0 }).get(key)!;
      bin.highest = Math.max(bin.highest, largest[i]);
      bin.count++;
    }
  }

  /** The least score that at most this share of the resamples pass. `own` is 1 if the data are to count among them. */
  critical(share: number, own: number): number {
    let spare = share * (this.resamples + own) * (1 + 1e-12) - own;
    const bins = [...this.scores!.values()].sort((a, b) => b.highest - a.highest);
    return spare < 0 ? Infinity : bins.find(({ count }) => (spare -= count) < 0)!.highest;
  }

  /** The null distribution that the strongest statistic is judged against. */
  distribution(): Bins & { observed: number } {
    return { ...this.largest.bins(0)!, observed: this.observed };
  }

  /** For each output, how many resamples reached it. */
  rawCounts(): Float64Array {
    const counts = new Float64Array(this.order.length);
    this.order.forEach((output, k) => (counts[output] = this.resamples - this.ladder.missed(k)));
    return counts;
  }

  /** The same, raised where needed so that weaker evidence never gets a smaller count. */
  counts(): Float64Array {
    const counts = this.rawCounts();
    for (let k = this.order.length - 2; k >= 0; k--)
      counts[this.order[k]] = Math.max(counts[this.order[k]], counts[this.order[k + 1]]);
    return counts;
  }
}
