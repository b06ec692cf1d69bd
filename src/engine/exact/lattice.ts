/** The exact distribution of a sum of whole numbers under shuffles or sign flips, without visiting each arrangement. */
import { binomialMasses, hypergeometricMasses, type Masses } from "../../math/discrete";
import { sum } from "../../math/moments";
import { reportProgress } from "../progress";

/** The chances of `first`, `first + 1`, and so on, with the steps and doubles of memory that finding them takes. */
export interface SumPlan {
  first: number;
  length: number;
  steps: number;
  memory: number;
  chances(): Float64Array;
}

const STAGE = "Counting";

function runningSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i];
  return sums;
}

export function known({ first, masses }: Masses, offset: number): SumPlan {
  const { length } = masses;
  return { first: first + offset, length, steps: length, memory: length, chances: () => Float64Array.from(masses) };
}

/** The sum of a subset that holds each of these non-negative integers with chance one half. */
export function tossedSum(integers: Float64Array): SumPlan {
  const sorted = integers.filter((value) => value > 0).sort();
  if (sorted.at(-1) === 1) return known(binomialMasses(sorted.length, 0.5), 0);
  const upTo = runningSums(sorted);
  const length = upTo[sorted.length] + 1;
  return {
    first: 0,
    length,
    steps: sum(upTo),
    memory: length,
    chances() {
      const chances = new Float64Array(length);
      chances[0] = 1;
      sorted.forEach((value, i) => {
        for (let s = upTo[i + 1]; s >= value; s--) chances[s] = (chances[s] + chances[s - value]) / 2;
        for (let s = value - 1; s >= 0; s--) chances[s] /= 2;
        reportProgress(STAGE, i + 1, sorted.length);
      });
      return chances;
    },
  };
}

/** With only two values, a step apart, the sum is hypergeometric however many there are. */
function twoValuedSum(sorted: Float64Array, size: number): SumPlan {
  const higher = sum(sorted) - sorted[0] * sorted.length;
  return known(hypergeometricMasses(higher, sorted.length - higher, size), size * sorted[0]);
}

/**
 * The sum of `size` of the integers, chosen at random. Row k holds the distribution for k of the first i; the i-th is
 * among them with chance k / i. Taking the integers in order keeps the rows short, and chances never overflow.
 */
export function subsetSum(integers: Float64Array, size: number): SumPlan {
  const sorted = integers.slice().sort();
  const n = sorted.length;
  if (sorted[n - 1] - sorted[0] <= 1) return twoValuedSum(sorted, size);
  const upTo = runningSums(sorted);
  const span = (k: number, i: number): number => upTo[i] - upTo[i - k] - upTo[k] + 1;
  const lastUse = (k: number): number => n - size + k;
  let [steps, memory] = [0, 0];
  for (let k = 0; k <= size; k++) {
    memory += span(k, lastUse(k));
    steps += (n - size + 1) * (4 + (span(k, lastUse(k)) + 2 * span(k, (k + lastUse(k)) >>> 1)) / 4);
  }
  return {
    first: upTo[size],
    length: span(size, n),
    steps,
    memory,
    chances() {
      const rows = Array.from({ length: size + 1 }, (_, k) => new Float64Array(span(k, lastUse(k))));
      rows[0][0] = 1;
      for (let i = 1; i <= n; i++) {
        for (let k = Math.min(i, size); k >= Math.max(1, size - (n - i)); k--) {
          const row = rows[k];
          const fewer = rows[k - 1];
          const [without, within] = [(i - k) / i, k / i];
          const offset = sorted[i - 1] - sorted[k - 1];
          const length = span(k, i);
          for (let s = 0; s < offset; s++) row[s] *= without;
          for (let s = offset; s < length; s++) row[s] = row[s] * without + fewer[s - offset] * within;
        }
        reportProgress(STAGE, i, n);
      }
      return rows[size];
    },
  };
}

/** The sum of independent sums. */
export function totalOf(parts: readonly SumPlan[]): SumPlan {
  const plan = { first: 0, length: 1, steps: 0, memory: 0 };
  for (const part of parts) {
    plan.first += part.first;
    plan.steps += part.steps + plan.length * part.length;
    plan.length += part.length - 1;
    plan.memory = Math.max(plan.memory, part.memory + 2 * plan.length);
  }
  const convolve = (so: Float64Array, part: SumPlan): Float64Array => {
    const next = new Float64Array(so.length + part.length - 1);
    const chances = part.chances();
    for (let a = 0; a < so.length; a++) for (let b = 0; b < chances.length; b++) next[a + b] += so[a] * chances[b];
    return next;
  };
  return { ...plan, chances: () => parts.reduce<Float64Array>(convolve, Float64Array.of(1)) };
}
