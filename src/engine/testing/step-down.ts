import type { Bins } from "../histogram";
import type { Criterion } from "./criterion";
import { Tally } from "./tally";

/**
 * Westfall and Young's step-down max-T. Each statistic is judged against the largest standardised statistic,
 * in each resample, among itself and those with weaker evidence.
 */
export class StepDown {
  /** The outputs, from the weakest evidence to the strongest. */
  private readonly order: Int32Array;
  /** In that order: centre, factor and threshold. */
  private readonly terms: Float64Array;
  private readonly missed: Float64Array;
  private readonly twoSided: boolean;
  /** Of the most extreme score in each resample. */
  private readonly largest: Tally;
  /** The most extreme score in the data. */
  private readonly observed: number;
  resamples = 0;

  constructor(criteria: readonly Criterion[]) {
    const twoSided = (this.twoSided = typeof criteria[0].tail === "object");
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
    this.terms = Float64Array.from(Array.from(this.order, (output) => terms[output].slice(0, 3)).flat());
    this.missed = new Float64Array(terms.length);
    const [, , threshold, observed] = terms[this.order[terms.length - 1]];
    this.observed = observed;
    this.largest = new Tally([{ observed, tolerance: observed - threshold, tail: "greater", display: (size) => size }]);
  }

  /** Lays out the histogram from random outcomes, for when the real ones will come in some order. */
  prime(values: Float64Array): void {
    this.largest.prime(this.scan(values, values.length / this.order.length));
    this.missed.fill(0);
  }

  add(values: Float64Array, count: number): void {
    this.largest.add(this.scan(values, count), count);
    this.resamples += count;
  }

  private scan(values: Float64Array, count: number): Float64Array {
    const largest = new Float64Array(count);
    for (let i = 0; i < count; i++) largest[i] = this.addOne(values, i * this.order.length);
    return largest;
  }

  /** The null distribution that the strongest statistic is judged against. */
  distribution(): Bins & { observed: number } {
    return { ...this.largest.bins(0)!, observed: this.observed };
  }

  /** Most resamples reach most thresholds, so it is the misses that are counted. Returns the most extreme score. */
  private addOne(values: Float64Array, at: number): number {
    const { order, terms, missed } = this;
    const mirror = this.twoSided ? -1 : 1;
    let most = -Number.MAX_VALUE;
    for (let k = 0; k < order.length; k++) {
      const score = (values[at + order[k]] - terms[3 * k]) * terms[3 * k + 1];
      if (score > most) most = score;
      if (mirror * score > most) most = mirror * score;
      if (most < terms[3 * k + 2]) missed[k]++;
    }
    return most;
  }

  /** For each output, how many resamples reached it. */
  rawCounts(): Float64Array {
    const counts = new Float64Array(this.order.length);
    this.order.forEach((output, k) => (counts[output] = this.resamples - this.missed[k]));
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
