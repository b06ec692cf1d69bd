/** Order statistics of all the differences between two sorted samples, without listing them. */
import { select } from "./order";

/** How many candidates a pivot is chosen from. */
const PROBES = 63;

/**
 * Returns a function that gives the difference `second[j] − first[i]` of a given rank from 0, or the mean of the two about a rank
 * that ends in a half. It is quickselect on a sorted matrix, after Monahan: each round costs one pass over both samples.
 */
export function differenceSelector(): (first: Float64Array, second: Float64Array, rank: number) => number {
  // For each i: the candidates are those j from `from` up to `to`, and a pivot has `under` below it and `upTo` at or below it.
  let [from, to, under, upTo] = [0, 1, 2, 3].map(() => new Int32Array(0));
  const probes = new Float64Array(PROBES);

  /** A candidate just past this share of them, on the side that has more, so that most of that side is ruled out. */
  const pivotAt = (first: Float64Array, second: Float64Array, candidates: number, share: number): number => {
    const count = Math.min(PROBES, candidates);
    for (let k = 0, i = 0, passed = 0; k < count; k++) {
      const place = Math.floor(((k + ((k * 0.618034) % 1)) * candidates) / count);
      for (; place - passed >= to[i] - from[i]; i++) passed += to[i] - from[i];
      probes[k] = second[from[i] + place - passed] - first[i];
    }
    const margin = count < candidates ? Math.sign(0.5 - share) * (0.5 + Math.sqrt(count * share * (1 - share)) / 2) : 0;
    return select(probes, Math.max(0, Math.min(count - 1, Math.floor(share * count + margin))), count);
  };

  return (first, second, rank) => {
    const m = first.length;
    const n = second.length;
    const wanted = Math.floor(rank);
    if (from.length < m) [from, to, under, upTo] = [0, 1, 2, 3].map(() => new Int32Array(m));
    from.fill(0);
    to.fill(n);
    for (let before = 0, after = m * n; ;) {
      const pivot = pivotAt(first, second, after - before, (wanted + 0.5 - before) / (after - before));
      const [below, notAbove] = countAbout(pivot, first, second, from, to, under, upTo);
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

/** How many differences are below the pivot, and how many are not above it. */
function countAbout(
  pivot: number,
  first: Float64Array,
  second: Float64Array,
  from: Int32Array,
  to: Int32Array,
  under: Int32Array,
  upTo: Int32Array,
): [number, number] {
  let below = 0;
  let notAbove = 0;
  for (let k = 0, low = 0, high = 0; k < first.length; k++) {
    const value = first[k];
    const end = to[k];
    for (low = Math.max(low, from[k]); low < end && second[low] - value < pivot;) low++;
    for (high = Math.max(high, low); high < end && second[high] - value <= pivot;) high++;
    below += under[k] = low;
    notAbove += upTo[k] = high;
  }
  return [below, notAbove];
}
