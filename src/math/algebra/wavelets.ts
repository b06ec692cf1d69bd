/** An orthogonal wavelet transform for a series of any length. */

/** The discrete Fourier transform in place, for a length that is a power of two. */
function fourier(real: Float64Array, imaginary: Float64Array): void {
  const { length } = real;
  for (let i = 1, j = 0; i < length; i++) {
    let bit = length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) for (const part of [real, imaginary]) [part[i], part[j]] = [part[j], part[i]];
  }
  for (let half = 1; half < length; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half);
      const sin = -Math.sin((Math.PI * k) / half);
      for (let a = k, b = k + half; a < length; a += 2 * half, b += 2 * half) {
        const re = real[b] * cos - imaginary[b] * sin;
        const im = real[b] * sin + imaginary[b] * cos;
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

/**
 * √(2/n) Σ x[j] cos(π (j + ½) (k + shift) / n) for each k, by Bluestein's convolution with a chirp.
 * A shift of 0 gives the cosine transform of type II, and ½ that of type IV.
 */
function cosines(values: Float64Array, shift: 0 | 0.5): Float64Array {
  const n = values.length;
  const padded = 2 ** Math.ceil(Math.log2(2 * n));
  const chirp = (at: number): number => (Math.PI * ((at * at) % (4 * n))) / (2 * n);
  const [real, imaginary, chirpReal, chirpImaginary] = [0, 1, 2, 3].map(() => new Float64Array(padded));
  values.forEach(
    (value, j) => ([real[j], imaginary[j]] = [value * Math.cos(chirp(j + 0.5)), value * Math.sin(chirp(j + 0.5))]),
  );
  for (let lag = 1 - n; lag < n; lag++) {
    const at = (lag + padded) % padded;
    const angle = chirp(lag + shift - 0.5);
    [chirpReal[at], chirpImaginary[at]] = [Math.cos(angle), -Math.sin(angle)];
  }
  fourier(real, imaginary);
  fourier(chirpReal, chirpImaginary);
  real.forEach((re, i) => {
    real[i] = re * chirpReal[i] - imaginary[i] * chirpImaginary[i];
    imaginary[i] = re * chirpImaginary[i] + imaginary[i] * chirpReal[i];
  });
  // Swapping the parts inverts the transform.
  fourier(imaginary, real);
  return values.map(
    (_, k) =>
      (Math.sqrt(2 / n) * (real[k] * Math.cos(chirp(k + shift)) - imaginary[k] * Math.sin(chirp(k + shift)))) / padded,
  );
}

/**
 * How many coefficients each scale has, from the slowest. A spectrum that is far from flat across a scale would leave its
 * neighbouring coefficients correlated, so there are at least two scales to an octave, and the quick ones are split further.
 */
export function scaleSizes(length: number): number[] {
  const sizes = [] as number[];
  const widest = Math.ceil(Math.sqrt(length) / 2);
  for (let end = length; end > 1; end -= sizes[0])
    sizes.unshift(Math.min(widest, Math.max(1, Math.round(end * (1 - Math.SQRT1_2)))));
  return sizes;
}

/**
 * The n − 1 coefficients of a series about its mean, scale by scale and in order of time within each. A scale is a band of the
 * series' cosine transform, turned back into time. Unlike periodic wavelets these do not join the series' end to its start.
 */
export function waveletCoefficients(series: Float64Array): Float64Array {
  const coefficients = cosines(series, 0).slice(1);
  let start = 0;
  for (const size of scaleSizes(series.length)) {
    coefficients.set(cosines(coefficients.subarray(start, start + size), 0.5), start);
    start += size;
  }
  return coefficients;
}
