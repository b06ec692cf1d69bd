/** Order statistics by selection. These functions reorder the first `length` of the values that they are given. */

/** Hoare's selection: puts the value of rank `k` (from 0) at `k`, with none larger before it and none smaller after. */
export function select(values: Float64Array, k: number, length = values.length): number {
  let left = 0;
  let right = length - 1;
  for (let round = 0; left < right; round++) {
    if (round === 96) {
      // A run of bad pivots; sorting what is left bounds the cost.
      values.subarray(left, right + 1).sort();
      break;
    }
    const a = values[left];
    const b = values[(left + right) >>> 1];
    const c = values[right];
    const pivot = a < b ? (b < c ? b : a < c ? c : a) : a < c ? a : b < c ? c : b;
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i <= j) {
        const held = values[i];
        values[i++] = values[j];
        values[j--] = held;
      }
    }
    if (j < k) left = i;
    if (k < i) right = j;
  }
  return values[k];
}

/** Where R's type 7 quantile lies among ranks counted from 0. */
export function quantilePosition(length: number, share: number): number {
  const position = (length - 1) * share;
  const nearest = Math.round(position);
  return Math.abs(position - nearest) <= 4 * Number.EPSILON * nearest ? nearest : position;
}

function interpolate(low: number, high: number, part: number): number {
  return part === 0 || low === high || low === -Infinity ? low : low + part * (high - low);
}

/** R's type 7 quantile. */
export function quantile(values: Float64Array, share: number, length = values.length): number {
  if (length === 0) return NaN;
  const position = quantilePosition(length, share);
  const rank = Math.floor(position);
  const low = select(values, rank, length);
  if (position === rank) return low;
  let high = Infinity;
  for (let i = rank + 1; i < length; i++) if (values[i] < high) high = values[i];
  return interpolate(low, high, position - rank);
}

export function sortedQuantile(sorted: ArrayLike<number>, share: number): number {
  const position = quantilePosition(sorted.length, share);
  const rank = Math.floor(position);
  return interpolate(sorted[rank], sorted[rank + 1], position - rank);
}

/** How many of the sorted values are below `value`. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A weighted sum of quantiles as one of order statistics, by ascending rank from 0. */
export function orderWeights(
  quantiles: readonly (readonly [share: number, weight: number])[],
  length: number,
): [rank: number, weight: number][] {
  const weights = new Map<number, number>();
  const add = (rank: number, weight: number): unknown => weights.set(rank, (weights.get(rank) ?? 0) + weight);
  for (const [at, weight] of quantiles) {
    const position = quantilePosition(length, at);
    const rank = Math.floor(position);
    add(rank, weight * (1 - (position - rank)));
    if (position > rank) add(rank + 1, weight * (position - rank));
  }
  return [...weights].sort((a, b) => a[0] - b[0]);
}

/** Each value's position once they are sorted. Ties get positions of their own. */
export function positionsOf(values: Float64Array, sorted: Float64Array): Int32Array {
  const positions = new Int32Array(values.length);
  const tied = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const below = countBelow(sorted, values[i]);
    positions[i] = below + tied[below]++;
  }
  return positions;
}

/** The distance of rank `k` from `middle`. The nearest k + 1 of the sorted values are a run, which bisection finds. */
export function distanceOfRank(sorted: Float64Array, middle: number, k: number): number {
  let low = 0;
  let high = sorted.length - k - 1;
  while (low < high) {
    const start = (low + high) >>> 1;
    if (middle - sorted[start] > sorted[start + k + 1] - middle) low = start + 1;
    else high = start;
  }
  return Math.max(Math.abs(middle - sorted[low]), Math.abs(sorted[low + k] - middle));
}
