import type { Criterion } from "./criterion";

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
  resamples = 0;

  constructor(criteria: readonly Criterion[]) {
    const twoSided = (this.twoSided = typeof criteria[0].tail === "object");
    const terms = criteria.map(
      ({ observed, tolerance, tail, standard: { centre, scale } = { centre: 0, scale: 1 } }) => {
        const factor = (tail === "less" ? -1 : 1) / (scale > 0 ? scale : 1);
        const score = (observed - centre) * factor;
        const slack = Number.isFinite(tolerance) ? 2 * tolerance * Math.abs(factor) : 0;
        // A statistic that is undefined on the data is no part of the family.
        return Number.isNaN(score)
          ? [NaN, NaN, -Infinity]
          : [centre, factor, (twoSided ? Math.abs(score) : score) - slack];
      },
    );
    this.order = Int32Array.from(terms.keys()).sort((a, b) => Math.sign(terms[a][2] - terms[b][2]) || a - b);
    this.terms = Float64Array.from(Array.from(this.order, (output) => terms[output]).flat());
    this.missed = new Float64Array(terms.length);
  }

  add(values: Float64Array, count: number): void {
    for (let i = 0; i < count; i++) this.addOne(values, i * this.order.length);
    this.resamples += count;
  }

  /** Most resamples reach most thresholds, so it is the misses that are counted. */
  private addOne(values: Float64Array, at: number): void {
    const { order, terms, missed } = this;
    const mirror = this.twoSided ? -1 : 1;
    let most = -Number.MAX_VALUE;
    for (let k = 0; k < order.length; k++) {
      const score = (values[at + order[k]] - terms[3 * k]) * terms[3 * k + 1];
      if (score > most) most = score;
      if (mirror * score > most) most = mirror * score;
      if (most < terms[3 * k + 2]) missed[k]++;
    }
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
