/** Brunner and Munzel's test: the rank sum over a standard error that lets the groups' shapes differ. */
import { isPlain, type Layout, unitsByGroup } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measure";
import { observe } from "../../engine/sampler";
import type { Measured } from "../../math/decimals";
import { rank } from "../../math/ranks";
import { SECOND_LESS_FIRST } from "../measures/means";
import type { RobustTest } from "../statistic";
import { wildContrasts } from "./wild";

/** The columns hold each value's place among the distinct values. */
const brunnerMunzel = defineMeasure("brunnerMunzel", ({ codes }: { codes: Int32Array[] }): Measure => {
  const [first, second] = [0, 1].map(() => new Int32Array(codes[0].length));
  return {
    width: codes.length,
    cost: 8 * codes.length,
    evaluate({ rows, ends }, out, at) {
      const [m, n] = [ends[0], ends[1] - ends[0]];
      for (const places of codes) {
        for (let i = 0; i < m; i++) first[places[rows[i]]]++;
        for (let i = m; i < m + n; i++) second[places[rows[i]]]++;
        // A value's placement is how many of the other group lie below it, with ties as half.
        let [belowFirst, belowSecond, wins, firstSquares, secondSquares] = [0, 0, 0, 0, 0];
        for (let place = 0; place < first.length; place++) {
          const a = first[place];
          const b = second[place];
          wins += b * (belowFirst + a / 2);
          firstSquares += a * (belowSecond + b / 2) ** 2;
          secondSquares += b * (belowFirst + a / 2) ** 2;
          belowFirst += a;
          belowSecond += b;
          first[place] = second[place] = 0;
        }
        const variance = (m * firstSquares - (m * n - wins) ** 2) / (m - 1) + (n * secondSquares - wins ** 2) / (n - 1);
        // Groups that do not overlap have no variance, and get the least that any others could.
        out[at++] = (wins - (m * n) / 2) / Math.sqrt(Math.max(variance, 0.25));
      }
    },
  };
});

/** With strata or whole units, it is Welch's test of the ranks. */
export function robustRanks(columns: readonly Measured[], layout: Layout): RobustTest | undefined {
  const rankings = columns.map(({ values, noise }) => rank(values, 2 * noise));
  if (!isPlain(layout))
    return wildContrasts(
      rankings.map(({ ranks }) => ({ values: ranks, noise: 0 })),
      layout,
      [SECOND_LESS_FIRST],
    );
  if (unitsByGroup(layout).some((count) => count < 2)) return undefined;
  const measure = brunnerMunzel({ codes: rankings.map(({ codes }) => codes) });
  const words = {
    name: "brunner-munzel",
    measure: "a Brunner–Munzel statistic",
    axis: "Brunner–Munzel statistic",
    centre: 0,
  };
  return {
    method: "shuffles of the Brunner–Munzel statistic",
    allowsFor: "unequal spreads",
    hypothesis: { kind: "groups alike" },
    measure: ({ scheme }) => ({
      measure,
      claims: Array.from(observe({ scheme, measure }), (observed) => ({
        ...words,
        observed,
        tolerance: 1e-12 * Math.abs(observed),
      })),
      family: true,
    }),
  };
}
