/** Ranks with the spread that Brunner and Munzel's test gives them, which lets the groups' shapes differ. */
import { type Layout, splitByGroup } from "../../engine/layout";
import type { Measured } from "../../math/decimals";
import { deviations, mean, sum, sumOfSquares, variance } from "../../math/moments";
import { rank } from "../../math/ranks";
import { type Contrast, SECOND_LESS_FIRST } from "../../statistics/measures/of-means";
import type { RobustTest } from "../../statistics/statistic";
import { wildContrasts, wildGroups } from "./wild";

/**
 * A group's mean rank varies as its placements do: how many values of the other groups lie below each of its own. Those stand in
 * for its ranks, about the same mean, unless they are less spread out, as they are where groups barely overlap.
 */
function placements(ranks: Float64Array, layout: Layout): Measured {
  const values = ranks.slice();
  for (const group of splitByGroup(values, layout)) {
    const own = rank(group).ranks;
    const middle = mean(group);
    const scale = ranks.length / (ranks.length - group.length);
    const placed = deviations(group.map((pooled, i) => scale * (pooled - own[i])));
    if (sumOfSquares(placed) > sumOfSquares(group)) group.set(placed.map((value) => middle + value));
  }
  return { values, noise: 0 };
}

/** Placements are bounded, so a group's spread shrinks as its mean strays. Signs about the null's common mean copy that. */
function aboutCommonMean(values: Float64Array, layout: Layout): Float64Array {
  const groups = splitByGroup(values, layout);
  const weights = groups.map((group) => group.length / Math.max(variance(group), 1 / 12));
  const middle = sum(groups.map((group, g) => weights[g] * mean(group))) / sum(weights);
  return values.map((value) => value - middle);
}

/** On clean data it keeps close to the usual test. */
function named(test: RobustTest | undefined): RobustTest | undefined {
  return test && { ...test, method: `${test.method} on Brunner and Munzel's placements`, leeway: 1 };
}

export function robustRankSum(columns: readonly Measured[], layout: Layout): RobustTest | undefined {
  const placed = columns.map(({ values, noise }) => placements(rank(values, 2 * noise).ranks, layout));
  return named(wildContrasts(placed, layout, [SECOND_LESS_FIRST], aboutCommonMean));
}

/** With strata, the scores are ranks within them and are tested as they are. */
export function robustKruskal(scores: Measured, layout: Layout): RobustTest | undefined {
  return layout.strata > 1
    ? wildGroups(scores, layout)
    : named(wildGroups(placements(scores.values, layout), layout, aboutCommonMean));
}

/** Ranks within a few blocks take too few values for a wild bootstrap. */
export function robustMeanRanks(scores: Measured, layout: Layout, tested: Contrast[]): RobustTest | undefined {
  if (layout.strata === 1) return named(wildContrasts([placements(scores.values, layout)], layout, tested));
  return layout.strata < 8 ? undefined : wildContrasts([scores], layout, tested);
}
