/** Order statistics of all the differences between two sorted samples, without listing them. */

/**
 * Returns a function that gives the difference `second[j] − first[i]` of a given rank from 0, or the mean of the two about a rank
 * that ends in a half. It is quickselect on a sorted matrix, after Monahan: each round costs one pass over both samples.
 */
export function differenceSelector(): (first: Float64Array, second: Float64Array, rank: number) => number {
  // For each i: the candidates are those j from `from` up to `to`, and a pivot has `under` below it and `upTo` at or below it.
  let [from, to, under, upTo] = [0, 1, 2, 3].map(() => new Int32Array(0));
  return (first, second, rank) => {
    const [m, n, wanted] = [first.length, second.length, Math.floor(rank)];
    if (from.length < m) [from, to, under, upTo] = [0, 1, 2, 3].map(() => new Int32Array(m));
    from.fill(0);
    to.fill(n);
    for (let round = 1, [before, after] = [0, m * n]; ; round++) {
      let [i, skip] = [0, Math.floor(((round * 0.618034) % 1) * (after - before))];
      for (; skip >= to[i] - from[i]; i++) skip -= to[i] - from[i];
      const pivot = second[from[i] + skip] - first[i];
      let [below, notAbove] = [0, 0];
      for (let k = 0, low = 0, high = 0; k < m; k++) {
        for (low = Math.max(low, from[k]); low < to[k] && second[low] - first[k] < pivot;) low++;
        for (high = Math.max(high, low); high < to[k] && second[high] - first[k] <= pivot;) high++;
        below += under[k] = low;
        notAbove += upTo[k] = high;
      }
      if (wanted < below) [to, under, after] = [under, to, below];
      else if (wanted >= notAbove) [from, upTo, before] = [upTo, from, notAbove];
      else {
        if (rank === wanted || wanted + 1 < notAbove) return pivot;
        let next = Infinity;
        for (let k = 0; k < m; k++) if (upTo[k] < n) next = Math.min(next, second[upTo[k]] - first[k]);
        return (pivot + next) / 2;
      }
    }
  };
}
