/**
 * An interval for a size of effect, such as R². Such a size is bounded, and runs high by an amount that depends on how
 * large it is, so its resamples cannot simply be shifted. Instead the F test is inverted, which settles where the
 * interval lies, and the resamples say how much wider it must be than normal errors and a fixed design would make it.
 */
import { quantile } from "../../math/order";
import { chiSquaredAbove, fAbove, invertDecreasing, normalQuantile } from "../../math/probability/distributions";

/** By simulation, BCa covers a size as it should only while its resamples run no higher than this. */
export const SMALL_BIAS = 0.25;
/** Past this the correction squeezes the interval into the lowest few resamples, at times below the estimate itself. */
export const MOST_BIAS = 1;

/** A size that rises with the ratio of two sums of squares: the term's over the residuals'. */
export interface SquaresRatio {
  df: number;
  /** Infinity for counts, where the ratio is chi-squared over the total. */
  residualDf: number;
  cases: number;
  /** The most bias, as a normal score, that BC and BCa may be left to correct. */
  trustsBias: number;
  toRatio(size: number): number;
  fromRatio(ratio: number): number;
}

/** The true ratio at which the observed one has this chance of being exceeded, by Patnaik's approximation to the noncentral F. */
function trueRatio(observed: number, chance: number, { df, residualDf, cases }: SquaresRatio): number {
  const below = (shift: number): number => {
    const mean = df + shift;
    const degrees = (df + shift) ** 2 / (df + 2 * shift);
    return residualDf === Infinity
      ? 1 - chiSquaredAbove((observed * cases * degrees) / mean, degrees)
      : fAbove(mean / (observed * residualDf), residualDf, degrees);
  };
  return below(0) <= 1 - chance ? 0 : invertDecreasing(below, 1 - chance, 1 + observed * cases) / cases;
}

export function sizeInterval(
  estimate: number,
  replicates: Float64Array,
  level: number,
  size: SquaresRatio,
): { low: number; high: number } | undefined {
  const { df, residualDf, cases } = size;
  const ratio = size.toRatio(estimate);
  const ofCounts = residualDf === Infinity;
  if (!(ratio < Infinity)) return undefined;
  // On this scale, the ratio's standard error under normal errors is about 1 / √cases whatever its size.
  const steady = (value: number): number =>
    ofCounts ? Math.sqrt(value) : Math.SQRT2 * Math.asinh(Math.sqrt(value / 2));
  const back = (value: number): number =>
    size.fromRatio(ofCounts ? value * value : 2 * Math.sinh(value / Math.SQRT2) ** 2);
  const [first, third] = [0.25, 0.75].map((share) => steady(size.toRatio(quantile(replicates, share))));
  const spread = (third - first) / (2 * normalQuantile(0.75));
  // With few residual degrees of freedom, resamples that repeat rows scatter far more than real samples would.
  const widening = Math.max(
    1,
    Math.min(Math.sqrt(residualDf / 2), spread * Math.sqrt(ofCounts ? cases : residualDf) || 1),
  );
  // A ratio below what chance alone gives on average would otherwise leave no room above 0.
  const usual = Math.max(ratio, df / (ofCounts ? cases : residualDf));
  const [low, middle, high] = [
    trueRatio(ratio, (1 - level) / 2, size),
    trueRatio(usual, 0.5, size),
    trueRatio(usual, (1 + level) / 2, size),
  ].map(steady);
  return {
    low: Math.min(estimate, back(Math.max(0, middle - widening * (middle - low)))),
    high: Math.max(estimate, back(middle + widening * (high - middle))),
  };
}
