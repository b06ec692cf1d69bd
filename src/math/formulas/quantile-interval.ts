import { binomialMasses } from "../probability/discrete";

/**
 * The interval for a quantile that inverts the sign test. Each end lies between two order statistics, by Nyblom's
 * interpolation, so that the level is nearly as asked. Undefined where the data do not reach far enough.
 */
export function quantileInterval(
  values: Float64Array,
  share: number,
  level: number,
): { low: number; high: number } | undefined {
  const sorted = values.slice().sort();
  const tail = (1 - level) / 2;
  const n = sorted.length;
  const end = (chance: number, at: (rank: number) => number): number | undefined => {
    const { first, masses } = binomialMasses(n, chance);
    // The quantile lies below the value of rank r, from 1, with the chance that fewer than r values do.
    let rank = first;
    let below = 0;
    while (below + masses[rank - first] <= tail) below += masses[rank++ - first];
    if (rank === 0 || rank >= n) return undefined;
    const next = below + masses[rank - first];
    const part = 1 / (1 + (rank * (1 - chance) * (next - tail)) / ((n - rank) * chance * (tail - below)));
    return at(rank) + part * (at(rank + 1) - at(rank));
  };
  const low = end(share, (rank) => sorted[rank - 1]);
  const high = end(1 - share, (rank) => sorted[n - rank]);
  return low === undefined || high === undefined ? undefined : { low, high };
}
