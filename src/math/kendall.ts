/** Kendall's tau, from each value's place among the distinct values of its variable. */
import { type Alternative, type FormulaResult, zTest } from "./formulas/classical";
import { sum } from "./moments";

function tiedPairs(count: number): number {
  return (count * (count - 1)) / 2;
}

/** Tau-b, from the concordant pairs less the discordant, and the pairs that are tied in each variable. */
export function tauOf(score: number, length: number, tiedInX: number, tiedInY: number): number {
  return score / Math.sqrt((tiedPairs(length) - tiedInX) * (tiedPairs(length) - tiedInY));
}

/**
 * Returns a function that gives tau-b of the first `length` pairs, in n log n steps, for places below `size`. It takes
 * the pairs in order of x, and a Fenwick tree counts the earlier ones with a lower y.
 */
export function kendallTau(size: number): (x: Int32Array, y: Int32Array, length: number) => number {
  const [heads, tree, seen] = [0, 1, 0].map((extra) => new Int32Array(size + extra));
  let next = new Int32Array(size);
  return (x, y, length) => {
    if (next.length < length) next = new Int32Array(x.length);
    heads.fill(-1);
    tree.fill(0);
    seen.fill(0);
    for (let i = 0; i < length; i++) {
      next[i] = heads[x[i]];
      heads[x[i]] = i;
    }
    let score = 0;
    let earlier = 0;
    let tiedInX = 0;
    let tiedInY = 0;
    for (let place = 0; place < size; place++) {
      const before = earlier;
      for (let i = heads[place]; i >= 0; i = next[i]) {
        let below = 0;
        for (let node = y[i]; node > 0; node &= node - 1) below += tree[node];
        score += 2 * below + seen[y[i]] - before;
      }
      for (let i = heads[place]; i >= 0; i = next[i], earlier++) {
        for (let node = y[i] + 1; node <= size; node += node & -node) tree[node]++;
        tiedInY += seen[y[i]]++;
      }
      tiedInX += tiedPairs(earlier - before);
    }
    return tauOf(score, length, tiedInX, tiedInY);
  };
}

/** The normal approximation to tau-b, as R's cor.test has it with exact = FALSE. The lists are the sizes of the runs of ties. */
export function kendallTest(
  tau: number,
  xTies: number[],
  yTies: number[],
  alternative: Alternative,
): FormulaResult | undefined {
  const n = sum(xTies);
  const over = (term: (tied: number) => number): number[] => [[n], xTies, yTies].map((ties) => sum(ties.map(term)));
  const [pairs, xPairs, yPairs] = over(tiedPairs);
  const [triples, xTriples, yTriples] = over((t) => t * (t - 1) * (t - 2));
  const [spread, xSpread, ySpread] = over((t) => t * (t - 1) * (2 * t + 5));
  const variance =
    (spread - xSpread - ySpread) / 18 + (xPairs * yPairs) / pairs + (xTriples * yTriples) / (9 * triples);
  return zTest(tau * Math.sqrt((pairs - xPairs) * (pairs - yPairs)), variance, alternative);
}
