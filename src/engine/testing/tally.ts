import { type Bins, Histogram, PILOT } from "../histogram";
import { CLASSES, type Classifier, classifierOf, classOf } from "./classes";
import { type Criterion, thresholds } from "./criterion";

/** One statistic's counts. Where outcomes have weights, `weight` is the total of them. */
export interface Count {
  outcomes: number;
  weight: number;
}

const AT_OR_BELOW = 1;
const AT_OR_ABOVE = 2;

interface Drawn {
  output: number;
  display: (value: number) => number;
  histogram?: Histogram;
  /** Set where the display only adds this, which spares a call for each outcome. */
  shift?: number;
  /** The first outcomes, held until there are enough to lay out the histogram. */
  pilot: number[];
}

/** Counts how each statistic's outcomes fall against its thresholds. Its memory does not grow with their number. */
export class Tally {
  private readonly width: number;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly outcomes: Classifier;
  /** For each statistic and class of outcome. */
  private weights?: Float64Array;
  private readonly drawn: Drawn[] = [];

  constructor(private readonly criteria: readonly Criterion[]) {
    this.width = criteria.length;
    this.low = new Float64Array(this.width);
    this.high = new Float64Array(this.width);
    criteria.forEach((criterion, output) => {
      const [low, high] = thresholds(criterion);
      const tolerance = Number.isFinite(criterion.tolerance) ? criterion.tolerance : 0;
      this.low[output] = low + tolerance;
      this.high[output] = high - tolerance;
      if (criterion.display) this.drawn.push({ output, display: criterion.display, pilot: [] });
    });
    this.outcomes = classifierOf(this.low, this.high);
  }

  private classOf(value: number, output: number): number {
    return classOf(value, this.low[output], this.high[output]);
  }

  /** Lays out the histograms from random outcomes, for when the real ones will come in some order. */
  prime(values: Float64Array): void {
    for (const drawn of this.drawn)
      this.layOut(
        drawn,
        values.filter((_, k) => k % this.width === drawn.output),
      );
  }

  private layOut(drawn: Drawn, values: ArrayLike<number>): Histogram {
    const marks = [...new Set(thresholds(this.criteria[drawn.output]))].map(drawn.display);
    const shown = new Float64Array(values.length);
    const shift = drawn.display(0);
    let shifts = true;
    for (let i = 0; i < shown.length; i++)
      shifts = (shown[i] = drawn.display(values[i])) === values[i] + shift && shifts;
    if (shifts && drawn.display(1.5) === 1.5 + shift) drawn.shift = shift;
    const histogram = (drawn.histogram = new Histogram(shown, marks));
    drawn.pilot.forEach((value, i) => histogram.add(shown[i], this.classOf(value, drawn.output), 1));
    return histogram;
  }

  /** Takes `count` resamples, row by row. With `weights`, there is one for each and the histograms are primed. */
  add(values: Float64Array, count: number, weights?: Float64Array): void {
    const { width } = this;
    this.outcomes.add(values, count);
    if (weights) {
      const totals = (this.weights ??= new Float64Array(CLASSES * width));
      for (let i = 0, at = 0; i < count; i++) {
        for (let output = 0; output < width; output++)
          totals[CLASSES * output + this.classOf(values[at++], output)] += weights[i];
      }
    }
    for (const drawn of this.drawn) {
      const { output, display, pilot } = drawn;
      for (let i = 0; i < count; i++) {
        const value = values[i * width + output];
        if (Number.isNaN(value)) continue;
        if (drawn.histogram)
          drawn.histogram.add(
            drawn.shift === undefined ? display(value) : value + drawn.shift,
            this.classOf(value, output),
            weights ? weights[i] : 1,
          );
        else if (pilot.push(value) === PILOT) this.layOut(drawn, pilot);
      }
    }
  }

  private count(output: number, wanted: (kind: number) => boolean): Count {
    const total = { outcomes: 0, weight: 0 };
    for (let kind = 0; kind < 4; kind++) {
      if (!wanted(kind)) continue;
      const outcomes = this.outcomes.of(output, kind);
      total.outcomes += outcomes;
      total.weight += this.weights?.[CLASSES * output + kind] ?? outcomes;
    }
    return total;
  }

  /** The outcomes on which the statistic was defined. */
  all(output: number): Count {
    return this.count(output, () => true);
  }

  undefinedOutcomes(output: number): number {
    return this.outcomes.of(output, CLASSES - 1);
  }

  tail(output: number, side: "less" | "greater"): Count {
    return this.count(output, (kind) => (kind & (side === "less" ? AT_OR_BELOW : AT_OR_ABOVE)) > 0);
  }

  /** Which tail is counted: for a doubled test, the smaller so far. */
  side(output: number): "less" | "greater" | "both" {
    const { tail } = this.criteria[output];
    if (tail !== "double") return typeof tail === "string" ? tail : "both";
    return this.tail(output, "less").weight < this.tail(output, "greater").weight ? "less" : "greater";
  }

  private counts(output: number): (kind: number) => boolean {
    const mask = { less: AT_OR_BELOW, greater: AT_OR_ABOVE, both: AT_OR_BELOW | AT_OR_ABOVE }[this.side(output)];
    return (kind) => (kind & mask) > 0;
  }

  extreme(output: number): Count {
    return this.count(output, this.counts(output));
  }

  bins(output: number): Bins | undefined {
    const drawn = this.drawn.find((candidate) => candidate.output === output);
    return drawn && (drawn.histogram ?? this.layOut(drawn, drawn.pilot)).finish(this.counts(output));
  }
}
