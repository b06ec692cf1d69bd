/** The tests of an analysis of variance. */
import { UsageError } from "../../../common/errors";
import { cellsByStratum, isProportional, splitByGroup } from "../../../engine/layout";
import { observe } from "../../../engine/sampler";
import { chiSquaredTest, fTest } from "../../../math/formulas/classical";
import { standardise, sum, variance } from "../../../math/moments";
import { robustKruskal } from "../../../models/robust/brunner-munzel";
import { welchF, wildGroups } from "../../../models/robust/wild";
import { type ByFormula, type Plan, records, type Tested, type TestStatistic } from "../../../statistics/statistic";
import { ratioTolerance } from "../../../statistics/ties";
import { oneWaySquares, ranksWithinStrata, testBetweenGroups } from "./one-way";
import { fOf, type Variance } from "./variance";

export interface VarianceTest {
  name: string;
  /** Set where it is of ranks, which outliers cannot sway. */
  byOrder: boolean;
  /** Set where it suits only one factor. */
  oneFactor?: "with or without --strata" | "without --strata";
  /** Set where it does not suppose equal spreads. */
  anySpreads?: boolean;
  of(variance: Variance): { plan: Plan<Tested>; formula: (row: number) => ByFormula | undefined };
}

export const VARIANCE_TESTS = records<VarianceTest>()({
  f: {
    byOrder: false,
    of: ({ f, sources, residual }) => ({
      plan: f,
      formula(row) {
        const found =
          residual.squares > 0 ? fTest(fOf(sources[row], residual), sources[row].df, residual.df) : undefined;
        return found && { name: "F", ...found };
      },
    }),
  },
  welch: {
    byOrder: false,
    oneFactor: "without --strata",
    anySpreads: true,
    of({ data, layout }) {
      const groups = splitByGroup(data.values, layout);
      const weights = groups.map((group) => group.length / variance(group));
      if (!weights.every(Number.isFinite))
        throw new UsageError(
          "Welch's F weighs each group by its spread, so each needs at least 2 values that differ. Leave --test out.",
        );
      const measure = welchF({ columns: [data.values] });
      const [observed] = observe({ scheme: { kind: "relabel", layout }, measure });
      const doubt = sum(groups.map(({ length }, g) => (1 - weights[g] / sum(weights)) ** 2 / (length - 1)));
      const found = fTest(observed, groups.length - 1, (groups.length ** 2 - 1) / (3 * doubt));
      const tolerance = ratioTolerance(data, Math.sqrt(1 / Math.max(...weights)), observed);
      const testStatistic: TestStatistic = {
        name: "welch",
        measure: "an F",
        axis: "Welch's F",
        observed,
        tolerance,
        centre: "upper",
      };
      return {
        plan: {
          hypothesis: { kind: "groups alike" },
          measure: () => ({
            measure,
            testStatistics: [testStatistic],
            studentized: true,
            robust: () => wildGroups(data, layout),
          }),
        },
        formula: () => found && { name: "Welch's F", ...found },
      };
    },
  },
  /** Kruskal and Wallis's H, corrected for ties. With strata the ranks are taken within each, which gives Friedman's statistic. */
  kruskal: {
    byOrder: true,
    oneFactor: "with or without --strata",
    of({ data, layout }) {
      const scores = ranksWithinStrata(data, layout);
      const { between, within } = oneWaySquares(scores, layout);
      const display = (share: number): number => (layout.size - layout.strata) * share;
      const statistic = display(standardise(between, between + within));
      const shown = { name: "kruskal", measure: "an H", axis: "H, from the ranks", statistic };
      const sizes = cellsByStratum(layout).map((cells) => sum(cells.map(({ start, end }) => end - start)));
      const holds = isProportional(layout) && new Set(sizes).size === 1 && between + within > 0;
      const found = holds ? chiSquaredTest(statistic, layout.groups - 1) : undefined;
      return {
        plan: {
          hypothesis: { kind: "groups alike", onlyShuffled: "Kruskal–Wallis" },
          measure: (drawing) => ({
            ...testBetweenGroups(scores, drawing, shown, display),
            robust: () => robustKruskal(scores, layout),
          }),
        },
        formula: () => found && { name: layout.strata > 1 ? "Friedman" : "Kruskal–Wallis", ...found },
      };
    },
  },
});
