/** Means and sums of squares. Those that take `from` and `to` read only that stretch. */

export function sum(values: ArrayLike<number>, from = 0, to = values.length): number {
  let total = 0;
  for (let i = from; i < to; i++) total += values[i];
  return total;
}

/** The corrected two-pass mean, which gives a constant sample's value exactly. */
export function mean(values: ArrayLike<number>, from = 0, to = values.length): number {
  const rough = sum(values, from, to) / (to - from);
  if (!Number.isFinite(rough)) return rough;
  let miss = 0;
  for (let i = from; i < to; i++) miss += values[i] - rough;
  return rough + miss / (to - from);
}

export function squaresAbout(middle: number, values: ArrayLike<number>, from = 0, to = values.length): number {
  let total = 0;
  for (let i = from; i < to; i++) total += (values[i] - middle) * (values[i] - middle);
  return total;
}

export function sumOfSquares(values: ArrayLike<number>, from = 0, to = values.length): number {
  return squaresAbout(mean(values, from, to), values, from, to);
}

export function variance(values: ArrayLike<number>, from = 0, to = values.length): number {
  return sumOfSquares(values, from, to) / (to - from - 1);
}

/** The third standardised moment, or 0 for a constant sample. */
export function skewness(values: ArrayLike<number>): number {
  const middle = mean(values);
  const spread = Math.sqrt(squaresAbout(middle, values) / values.length);
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const z = (values[i] - middle) / spread;
    total += z * z * z;
  }
  return spread > 0 ? total / values.length : 0;
}

/** Four running sums, so that no addition waits for the one before. */
export function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) first += a[i] * b[i];
  return first + second + (third + fourth);
}

/** Adds `factor` times `other` to `values`. */
export function addMultiple(values: Float64Array, factor: number, other: Float64Array): void {
  if (factor === 0) return;
  let i = 0;
  for (; i + 3 < values.length; i += 4) {
    values[i] += factor * other[i];
    values[i + 1] += factor * other[i + 1];
    values[i + 2] += factor * other[i + 2];
    values[i + 3] += factor * other[i + 3];
  }
  for (; i < values.length; i++) values[i] += factor * other[i];
}

/** Each value less the mean of its stratum, or of all. */
export function deviations(values: Float64Array, strata?: Int32Array): Float64Array {
  const result = values.slice();
  if (!strata) {
    const middle = mean(values);
    for (let i = 0; i < result.length; i++) result[i] -= middle;
    return result;
  }
  const sizes = new Float64Array(strata.reduce((most, stratum) => Math.max(most, stratum), 0) + 1);
  for (const stratum of strata) sizes[stratum]++;
  // The second pass removes what rounding left of the first.
  for (let pass = 0; pass < 2; pass++) {
    const sums = new Float64Array(sizes.length);
    for (let i = 0; i < result.length; i++) sums[strata[i]] += result[i];
    for (let i = 0; i < result.length; i++) result[i] -= sums[strata[i]] / sizes[strata[i]];
  }
  return result;
}

/** Pearson's r, or NaN if either is constant. */
export function pearson(x: Float64Array, y: Float64Array): number {
  const meanX = mean(x);
  const meanY = mean(y);
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - meanX;
    const dy = y[i] - meanY;
    xx += dx * dx;
    xy += dx * dy;
    yy += dy * dy;
  }
  return Math.max(-1, Math.min(1, xy / (Math.sqrt(xx) * Math.sqrt(yy))));
}

/** `over / under`, where no gap is no evidence even if there is no spread. */
export function standardise(over: number, under: number): number {
  return over === 0 && under === 0 ? 0 : over / under;
}
