/** Comparing the means of several groups in one factor, where whole labels can be shuffled. */
import { type Layout, splitByGroup, strataOf } from "../../../engine/layout";
import { observe } from "../../../engine/sampler";
import { type Measured, tieTolerance } from "../../../math/decimals";
import { deviations, mean, standardise, sum, sumOfSquares } from "../../../math/moments";
import { rank } from "../../../math/ranks";
import { betweenGroups, explained } from "../../../statistics/measures/of-means";
import type { Drawing, Tested, TestStatistic, Wording } from "../../../statistics/statistic";

export function oneWaySquares(data: Measured, layout: Layout): { between: number; within: number } {
  const groups = splitByGroup(data.values, layout);
  const grand = mean(data.values);
  const tolerance = tieTolerance(data);
  const between = sum(groups.map((group) => group.length * (mean(group) - grand) ** 2));
  return {
    between: between > layout.size * tolerance ** 2 ? between : 0,
    within: sum(groups.map((group) => sumOfSquares(group))),
  };
}

/** Counts the sum of squares between groups, and shows `display` of its share of the total. */
export function testBetweenGroups(
  data: Measured,
  { scheme, replaces }: Drawing,
  shown: Wording & Pick<TestStatistic, "statistic">,
  display: (share: number) => number,
): Tested {
  const { values } = data;
  const total = sumOfSquares(values);
  // The sum of squares moves by twice its root times any error in the means.
  const blur = 2 * Math.sqrt(values.length) * tieTolerance(data);
  const measure = replaces ? explained({ values, as: "eta-squared" }) : betweenGroups({ values });
  const [observed] = observe({ scheme, measure });
  const [unit, error] = replaces ? [1, standardise(blur, Math.sqrt(total))] : [total, blur];
  const tolerance = error * (2 * Math.sqrt(observed) + error);
  return {
    measure,
    testStatistics: [
      {
        ...shown,
        observed,
        tolerance,
        centre: "upper",
        scale: unit || 1,
        display: (value) => display(standardise(value, unit)),
      },
    ],
  };
}

/** Each value's rank within its stratum, less the mean of those ranks. */
export function ranksWithinStrata({ values }: Measured, layout: Layout): Measured {
  const strata = strataOf(layout);
  const ranks = new Float64Array(layout.size);
  const members = Array.from({ length: layout.strata }, (): number[] => []);
  strata.forEach((stratum, row) => members[stratum].push(row));
  for (const rows of members)
    rank(Float64Array.from(rows, (row) => values[row])).ranks.forEach((value, k) => (ranks[rows[k]] = value));
  return { values: deviations(ranks, strata), noise: 0 };
}
