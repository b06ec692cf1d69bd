/** The exact distribution of a sum of whole numbers under shuffles or sign flips, without visiting each arrangement. */
import { sum } from "../../math/moments";
import { binomialMasses, hypergeometricMasses, type Masses } from "../../math/probability/discrete";
import { borrowed, kernels } from "../fast/kernels";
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

/** Entries are brought back to chances before they pass two to this power. */
const RESCALED = 500;
const TOGETHER = 4;
/** More passes over a row than any budget allows. */
const HOPELESS = 2e10;

function rescale(values: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] *= factor;
  return values;
}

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
      const ways = borrowed(length)[0].fill(0);
      const { addScaled } = kernels();
      ways[0] = 1;
      sorted.forEach((value, i) => {
        addScaled(ways.byteOffset + 8 * value, 1, ways.byteOffset, upTo[i] + 1);
        if ((i + 1) % RESCALED === 0) rescale(ways, 2 ** -RESCALED);
        reportProgress(STAGE, i + 1, sorted.length);
      });
      return rescale(ways.slice(), 2 ** -(sorted.length % RESCALED));
    },
  };
}

/** With only two values, a step apart, the sum is hypergeometric however many there are. */
function twoValuedSum(integers: Float64Array, least: number, size: number): SumPlan {
  const higher = sum(integers) - least * integers.length;
  return known(hypergeometricMasses(higher, integers.length - higher, size), size * least);
}

/**
 * The sum of `size` of the integers, chosen at random. Row k holds the distribution for k of the first i; the i-th is
 * among them with chance k / i. Taking the integers in order keeps the rows short, and chances never overflow.
 */
export function subsetSum(integers: Float64Array, size: number): SumPlan | undefined {
  const n = integers.length;
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < n; i++) {
    least = Math.min(least, integers[i]);
    most = Math.max(most, integers[i]);
  }
  if (most - least <= 1) return twoValuedSum(integers, least, size);
  if (size * (n - size) > HOPELESS) return undefined;
  const sorted = integers.slice().sort();
  const upTo = runningSums(sorted);
  const span = (k: number, i: number): number => upTo[i] - upTo[i - k] - upTo[k] + 1;
  const lastUse = (k: number): number => n - size + k;
  let steps = 0;
  let memory = 0;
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
      const table = borrowed(memory)[0].fill(0);
      const { addScaled } = kernels();
      const starts = runningSums(new Float64Array(size + 1).map((_, k) => span(k, lastUse(k))));
      // A row's chances are its entries times its scale, which spares a pass over it for each integer.
      const scales = new Float64Array(size + 1).fill(1);
      const take = (i: number, k: number): void => {
        if (k > Math.min(i, size) || k < Math.max(1, size - (n - i))) return;
        if (k < i) scales[k] *= (i - k) / i;
        if (scales[k] < 2 ** -RESCALED) {
          rescale(table.subarray(starts[k], starts[k + 1]), scales[k]);
          scales[k] = 1;
        }
        const row = starts[k] + sorted[i - 1] - sorted[k - 1];
        const fewer = starts[k - 1];
        addScaled(
          table.byteOffset + 8 * row,
          (k * scales[k - 1]) / (i * scales[k]),
          table.byteOffset + 8 * fewer,
          span(k - 1, i - 1),
        );
      };
      table[0] = 1;
      // A few integers go down the rows together, each a row behind the last, so that a row is still in the cache for the next.
      for (let i = 1; i <= n; i += TOGETHER) {
        for (let k = Math.min(i, size); k > Math.max(0, size - (n - i) - 1) - TOGETHER; k--)
          for (let next = 0; next < TOGETHER && i + next <= n; next++) take(i + next, k + next);
        reportProgress(STAGE, i, n);
      }
      return rescale(table.slice(starts[size]), scales[size]);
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
