/** Standardized differences between groups, as R's tableone has them: without a sign, and averaged over all pairs of groups. */
import { mean, sum } from "../../math/moments";

/** The work grows with the square of their number. */
const MOST_GROUPS = 100;

/** Undefined where no pair has one. */
function overPairs<Group>(groups: readonly Group[], between: (one: Group, other: Group) => number): number | undefined {
  if (groups.length > MOST_GROUPS) return undefined;
  const pairs = groups.flatMap((one, k) => groups.slice(k + 1).map((other) => between(one, other)));
  const average = mean(pairs);
  return Number.isNaN(average) ? undefined : average;
}

/** The gap between the means, over the root of the mean variance. */
export function differenceOfMeans(groups: readonly { mean?: number; sd?: number }[]): number | undefined {
  return overPairs(groups, (one, other) => {
    const gap = Math.abs((one.mean ?? NaN) - (other.mean ?? NaN));
    return gap === 0 ? 0 : gap / Math.sqrt(((one.sd ?? NaN) ** 2 + (other.sd ?? NaN) ** 2) / 2);
  });
}

/**
 * The Mahalanobis distance between two groups' shares, under the mean of their multinomial covariances. That is the
 * covariance at the mean shares less a term of rank one, so Sherman and Morrison's formula gives it with no matrix.
 */
export function differenceOfShares(groups: readonly (readonly number[])[]): number | undefined {
  const shares = groups.map((counts) => {
    const total = sum(counts);
    return counts.map((count) => count / total);
  });
  return overPairs(shares, (one, other) => {
    const squares = sum(
      one.map((share, k) => (share === other[k] ? 0 : (2 * (share - other[k]) ** 2) / (share + other[k]))),
    );
    // Groups with no label in common are infinitely far apart.
    return squares > 4 - 1e-12 ? Infinity : Math.sqrt(squares / (1 - squares / 4));
  });
}
