/** Cox's partial likelihood by the kernel in assembly/hazards.ts, for cases that are all at risk from the start. */
import { borrowed, integersAt, kernels, willBorrow } from "../../engine/fast/kernels";
import { sequence } from "../../engine/random/generator";
import type { Likelihood } from "../../math/algebra/newton";
import type { Observations, Weights } from "./likelihoods";

/** The information is a difference of two sums. With less than this share of the first left, too few digits are. */
const CANCELLED = 1e-6;

/** The doubles that the kernel keeps for a case, and for a pair of values of its row. */
const CASE = 10;
const ENTRY = 3;

/** The rows from the last time back, with the censored first at each, and for each row the numbers of its stratum and its set of tied events. */
function tiesOf({ y, times, strata }: Observations): { order: Int32Array; keys: Int32Array } {
  const order = sequence(y.length).sort((a, b) => strata![a] - strata![b] || times![b] - times![a] || y[a] - y[b]);
  const keys = new Int32Array(2 * y.length);
  for (let k = 0, set = 0; k < order.length; k++) {
    const row = order[k];
    const last = order[k - 1];
    if (y[last] !== 1 || times![row] !== times![last] || strata![row] !== strata![last]) set++;
    keys[2 * row] = strata![row];
    keys[2 * row + 1] = set;
  }
  return { order, keys };
}

/** It gives NaN, and adds nothing, where it would lose its digits, as near a runaway fit. */
export function packedLikelihood(observations: Observations, weights: Weights): Likelihood {
  const { matrix, size, y } = observations;
  const { length } = y;
  const { order, keys } = tiesOf(observations);
  const pairs = Math.max(1, Math.ceil(size / 2));
  const line = 2 * pairs;
  const lengths = [matrix.length + 1, 4 * length + 2, CASE * (length + 1), ENTRY * pairs * length, line * (line + 6)];
  willBorrow(...lengths);

  /** Copies the data and the weights as they now are. They stay good until the kernels are put to another use. */
  const load = (): { slopes: Float64Array; totals: Float64Array; evaluate: () => number } => {
    const { keepWeighted, packCases, packEntries, partialLikelihood } = kernels();
    const [rows, columns, { byteOffset: cases }, { byteOffset: entries }, sums] = borrowed(...lengths);
    const [weightsAt, yAt, keysAt, orderAt] = [0, 1, 2, 3].map((k) => columns.byteOffset + 8 * k * length);
    const kept = orderAt + 4 * length;
    rows.set(matrix);
    columns.set(weights.cases);
    columns.set(y, length);
    integersAt(keysAt, 2 * length).set(keys);
    integersAt(orderAt, length).set(order);
    const count = keepWeighted(orderAt, length, weightsAt, kept);
    packCases(kept, count, weightsAt, yAt, keysAt, cases);
    const filled = packEntries(rows.byteOffset, size, kept, count, entries);
    const slopes = sums.subarray(0, line).fill(0);
    const totals = sums.subarray(line);
    // The columns have served, and their room takes the hazards.
    const evaluate = (): number =>
      partialLikelihood(cases, count, entries, filled, pairs, slopes.byteOffset, weightsAt, totals.fill(0).byteOffset);
    return { slopes, totals, evaluate };
  };

  let loaded: ReturnType<typeof load>;
  return (coefficients, gradient, information, isAgain) => {
    const { slopes, totals, evaluate } = isAgain ? loaded : (loaded = load());
    slopes.set(coefficients);
    const total = evaluate();
    const informationAt = (j: number, k: number): number => totals[(5 + j) * line + k] + totals[(5 + k) * line + j];
    for (let j = 0; j < size; j++)
      if (Number.isNaN(total) || !(informationAt(j, j) >= CANCELLED * totals[line + j])) return NaN;
    for (let j = 0; j < size; j++) {
      gradient[j] += totals[j];
      for (let k = 0; k <= j; k++) information[j * size + k] += informationAt(j, k);
    }
    return total;
  };
}
