/** Ratios of pairs of means. */
import { UsageError } from "../../../common/errors";
import { formatNumber } from "../../../common/format";
import type { Range } from "../../../engine/intervals/methods";
import { defineMeasure, followRecipe, type Measure, type Recipe } from "../../../engine/measures/measure";
import type { Sums } from "../../../engine/measures/shapes";
import { ofSums } from "../../../engine/measures/totals";
import type { Contrast } from "../../../statistics/measures/of-means";
import { type Estimated, type Plan, POSITIVE } from "../../../statistics/statistic";
import type { Means } from "./means";

interface RatiosSpec {
  /** A measure of sums, which gives each group's mean less the origin. */
  means: Recipe;
  origin: number;
  pairs: number[][];
}

const ratiosOfMeans = defineMeasure("ratiosOfMeans", ({ means, origin, pairs }: RatiosSpec): Measure => {
  const { shape, width } = followRecipe(means);
  const each = new Float64Array(width);
  const fromSums: Sums["fromSums"] = (totals, out, at) => {
    (shape as Sums).fromSums(totals, each, 0);
    for (const pair of pairs) out[at++] = (origin + each[pair[1]]) / (origin + each[pair[0]]);
  };
  return ofSums(pairs.length, { ...(shape as Sums), fromSums, weights: undefined });
});

const meanOf = (group: number): Contrast => ({ groups: [group], weights: [1] });

export class FoldChanges {
  private readonly origin: number;
  private readonly values: number[];

  /** Refuses means that have no ratios. */
  constructor(
    private readonly means: Means,
    labels: readonly string[],
  ) {
    if (means.origin === undefined)
      throw new UsageError(
        "--stat cannot be honoured here: a ratio is of plain means, and not of ranks or of means that are adjusted for strata or other terms. Use --transform log in its place, which gives ratios of geometric means.",
      );
    const origin = (this.origin = means.origin);
    this.values = labels.map((_, group) => origin + means.of(meanOf(group)).value);
    const bad = this.values.findIndex((value) => value <= 0);
    if (bad >= 0)
      throw new UsageError(
        `--stat ratio needs means above 0, but that of "${labels[bad]}" is ${formatNumber(this.values[bad])}. Leave it out, to compare by differences.`,
      );
  }

  estimate(pairs: readonly Contrast[], label: string): Plan<Estimated> {
    const { means, origin, values } = this;
    const plan = means.estimate([...values.keys()].map(meanOf), label);
    return {
      hypothesis: plan.hypothesis,
      measure: (drawing) => ({
        label,
        measure: ratiosOfMeans({
          means: plan.measure(drawing).measure.recipe!,
          origin,
          pairs: pairs.map(({ groups }) => groups),
        }),
        estimands: pairs.map(({ groups: [first, second] }) => {
          const estimate = values[second] / values[first];
          return { estimate, tolerance: 1e-12 * estimate, range: POSITIVE, robust: "smooth" };
        }),
      }),
    };
  }

  /** Fieller's interval: the ratios r at which the second mean, less r times the first, is within `reach` standard errors of 0. */
  interval({ groups }: Contrast, reach: number): Range {
    const { means } = this;
    const [under, over] = groups.map((group) => this.values[group]);
    const varianceOf = (weights: number[]): number => (reach * means.of({ groups, weights }).standardError) ** 2;
    const [ofUnder, ofOver, ofBoth] = [
      [1, 0],
      [0, 1],
      [1, 1],
    ].map(varianceOf);
    const square = under * under - ofUnder;
    const middle = under * over - (ofBoth - ofUnder - ofOver) / 2;
    const constant = over * over - ofOver;
    const root = Math.sqrt(Math.max(0, middle * middle - square * constant));
    // A mean that could be 0 leaves the ratio with no bound on that side.
    return {
      low: constant > 0 ? constant / (middle + root) : 0,
      high: square > 0 ? (middle + root) / square : Infinity,
    };
  }
}
