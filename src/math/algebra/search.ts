/**
 * The least whole number from `least` to `most` that is `enough`, supposing that all larger ones are too.
 * It steps out from `guess` in growing strides and then bisects, so a good guess means few calls.
 */
export function leastThat(
  enough: (n: number) => boolean,
  least: number,
  most: number,
  guess = least,
): number | undefined {
  let short = least - 1;
  let ample = Infinity;
  for (let n = Math.min(most, Math.max(least, guess)), stride = Math.ceil(n / 16); ample - short > 1; stride *= 2) {
    if (enough(n)) ample = n;
    else if (n === most) return undefined;
    else short = n;
    if (ample === Infinity) n = Math.min(most, n + stride);
    else n = short < least && ample - stride > short ? ample - stride : Math.floor((short + ample) / 2);
  }
  return ample;
}
