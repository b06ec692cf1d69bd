/** The outcomes themselves, for `--replicates`. */
import { UsageError } from "../common/errors";
import { formatCount } from "../common/format";
import { LIMITS } from "../common/limits";
import { sum } from "../math/moments";
import { AUTO_ARRANGEMENTS } from "./exact";

export function checkKept(count: number): void {
  if (count > LIMITS.replicates)
    throw new UsageError(
      `--replicates would keep more than its limit of ${formatCount(LIMITS.replicates)} values. Lower --resamples, or analyse fewer rows at once.`,
    );
}

/** Every outcome of a test, row by row. */
export class Kept {
  private readonly values: number[] = [];
  private readonly weights: number[] = [];

  constructor(private readonly width: number) {}

  add(values: Float64Array, count: number, weights?: Float64Array): void {
    checkKept(this.values.length + count * this.width);
    for (let i = 0; i < count * this.width; i++) this.values.push(values[i]);
    for (let i = 0; weights && i < count; i++) this.weights.push(weights[i]);
  }

  /** One statistic's defined outcomes. Those of unequal chance are repeated if there are few enough `arrangements`, and otherwise get their chances. */
  of(output: number, arrangements = Infinity): { values: number[]; chances?: number[] } {
    const all = Array.from({ length: this.values.length / this.width }, (_, i) => this.values[i * this.width + output]);
    const isDefined = (_: number, i: number): boolean => !Number.isNaN(all[i]);
    const values = all.filter(isDefined);
    const weights = this.weights.filter(isDefined);
    if (weights.length === 0) return { values };
    const total = sum(weights);
    const chances = weights.map((weight) => weight / total);
    if (arrangements > AUTO_ARRANGEMENTS) return { values, chances };
    return { values: values.flatMap((value, i) => Array<number>(Math.round(chances[i] * arrangements)).fill(value)) };
  }
}
