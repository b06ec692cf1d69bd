/** The tests of an analysis of variance. */
import { cellsByStratum, isProportional } from "../../engine/layout";
import { chiSquaredTest, fTest } from "../../math/classical";
import { standardise, sum } from "../../math/moments";
import { robustKruskal } from "../robust/ranks";
import { type ByFormula, type Plan, records, type Tested } from "../statistic";
import { oneWaySquares, ranksWithinStrata, testBetweenGroups } from "./one-way";
import { fOf, type Variance } from "./variance";

export interface VarianceTest {
  name: string;
  /** Set where it is of ranks, which outliers cannot sway and which suit only one factor. */
  byOrder: boolean;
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
  /** Kruskal and Wallis's H, corrected for ties. With strata the ranks are taken within each, which gives Friedman's statistic. */
  kruskal: {
    byOrder: true,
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
