/** For statistics with no standard error: the expanded percentile interval, and the test that inverts it. */
import { type Layout, unitCount, unitsByGroup } from "../../engine/layout";
import { defineMeasure, followRecipe, type Measure, type Recipe } from "../../engine/measure";
import { twoSidedT, twoSidedZ } from "../../math/classical";
import { sum } from "../../math/moments";
import type { RobustTest, Tested } from "../statistic";

/**
 * How much wider than the bootstrap a small sample's interval must be. For a mean that is Student's t over z, with the root of
 * n over n − 1. The resamples of a median or a trimmed mean are less narrow, and simulation shows that half of it is enough.
 */
export function expansion(layout: Layout, level: number): number {
  const units = unitsByGroup(layout);
  const free = units.map((count, group) => count - layout.cells.filter((cell) => cell.group === group).length);
  const df = Math.max(1, (sum(free) ** 2 / sum(free.map((count) => count * count))) * Math.min(...free));
  const within = sum(units.map((count) => count - 1)) / sum(free);
  return Math.sqrt((twoSidedT(level, df) / twoSidedZ(level)) * Math.sqrt(sum(units) / sum(free)) * Math.sqrt(within));
}

const reflected = defineMeasure(
  "reflected",
  ({ of, about, times }: { of: Recipe; about: number[]; times: number }): Measure => {
    const { width, cost, evaluate } = followRecipe(of);
    return {
      width,
      cost,
      evaluate(draw, out, at) {
        evaluate(draw, out, at);
        for (let k = 0; k < width; k++) out[at + k] = times * (about[k] - out[at + k]);
      },
    };
  },
);

/**
 * The usual test must measure the data as they are, less the null value. A resample lies past the null value just when its
 * distance back to the estimate is as large as the estimate itself, so it is those distances that are counted.
 */
export function invertedBootstrap(
  { measure, claims }: Tested,
  layout: Layout,
  allowsFor: RobustTest["allowsFor"],
): RobustTest | undefined {
  const isSparse = unitsByGroup(layout).some((count) => count < 5) || unitCount(layout) < 4 * layout.cells.length;
  if (!measure.recipe || isSparse) return undefined;
  const spec = { of: measure.recipe, about: claims.map(({ observed }) => observed), times: expansion(layout, 0.95) };
  const tested = {
    measure: reflected(spec),
    claims: claims.map((claim) => ({ ...claim, centre: 0, doubled: true })),
    family: true,
    studentized: true,
  };
  return {
    method: "an expanded percentile bootstrap",
    allowsFor,
    hypothesis: { kind: "has the value" },
    measure: () => tested,
  };
}
