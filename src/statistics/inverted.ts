/** For statistics with no standard error: the expanded percentile interval, and the test that inverts it. */
import { isPlain, type Layout, unitCount, unitsByGroup } from "../engine/layout";
import { defineMeasure, followedBy, type Recipe } from "../engine/measures/measure";
import { twoSidedT, twoSidedZ } from "../math/formulas/classical";
import { sum } from "../math/moments";
import type { RobustTest, Roughness, Tested } from "./statistic";
import type { Summary } from "./summaries";

/**
 * How much wider than the bootstrap a small sample's interval must be: Student's t over z, with the root of n over n − 1.
 * The resamples of a quantile of independent values are less narrow, and simulation shows that half of that is enough.
 */
export function expansion(layout: Layout, level: number, roughness: Roughness): number {
  const units = unitsByGroup(layout);
  const free = units.map((count, group) => count - layout.cells.filter((cell) => cell.group === group).length);
  const df = Math.max(1, (sum(free) ** 2 / sum(free.map((count) => count * count))) * Math.min(...free));
  const whole = (twoSidedT(level, df) / twoSidedZ(level)) * Math.sqrt(sum(units) / sum(free));
  return roughness === "stepped" && isPlain(layout) ? Math.sqrt(whole) : whole;
}

export function roughnessOf({ shape }: Summary): Roughness {
  return shape.kind === "sums" ? "smooth" : shape.kind === "general" ? "rough" : "stepped";
}

const reflected = defineMeasure("reflected", ({ of, about, times }: { of: Recipe; about: number[]; times: number }) =>
  followedBy(of, (value, k) => times * (about[k] - value)),
);

/**
 * The usual test must measure the data as they are, less the null value. A resample lies past the null value just when its
 * distance back to the estimate is as large as the estimate itself, so it is those distances that are counted.
 */
export function invertedBootstrap(
  { measure, testStatistics }: Tested,
  layout: Layout,
  roughness: Roughness,
  allowsFor: RobustTest["allowsFor"],
): RobustTest | undefined {
  const isSparse = unitsByGroup(layout).some((count) => count < 5) || unitCount(layout) < 4 * layout.cells.length;
  if (!measure.recipe || isSparse) return undefined;
  const spec = {
    of: measure.recipe,
    about: testStatistics.map(({ observed }) => observed),
    times: expansion(layout, 0.95, roughness),
  };
  const tested = {
    measure: reflected(spec),
    testStatistics: testStatistics.map((testStatistic) => ({ ...testStatistic, centre: 0, doubled: true })),
    family: true,
    studentized: true,
  };
  return {
    method: "an expanded percentile bootstrap",
    allowsFor,
    leeway: roughness === "stepped" ? 6 : 3,
    hypothesis: { kind: "has the value" },
    measure: () => tested,
  };
}
