/** The test of a difference of two risks against a value other than 0. */
import { defineMeasure, type Measure } from "../../../engine/measures/measure";
import { type Alternative, zTest } from "../../../math/formulas/classical";
import { standardise } from "../../../math/moments";
import type { ByFormula, Plan, Tested } from "../../../statistics/statistic";

/** The likeliest risk of the first row of a b / c d, given that it is `gap` above the second's. That is a root of a cubic. */
function likeliestRisk(a: number, b: number, c: number, d: number, gap: number): number {
  const first = a / (a + b);
  const second = c / (c + d);
  const sizes = (c + d) / (a + b);
  const cubic = 1 + sizes;
  const square = -(1 + sizes + first + sizes * second + gap * (sizes + 2)) / cubic;
  const linear = (gap * gap + gap * (2 * first + sizes + 1) + first + sizes * second) / cubic;
  const constant = (-first * gap * (1 + gap)) / cubic;
  const v = square ** 3 / 27 - (square * linear) / 6 + constant / 2;
  const u = (v < 0 ? -1 : 1) * Math.sqrt(Math.max(0, square ** 2 / 9 - linear / 3));
  const angle = (Math.PI + Math.acos(Math.min(1, standardise(v, u ** 3)))) / 3;
  return Math.min(1, 1 + gap, Math.max(0, gap, 2 * u * Math.cos(angle) - square / 3));
}

/** Farrington and Manning's score, whose standard error is that of the likeliest risks under the null. */
function scoreOf(a: number, b: number, c: number, d: number, gap: number): number {
  const first = likeliestRisk(a, b, c, d, gap);
  const second = first - gap;
  const variance = (first * (1 - first)) / (a + b) + (second * (1 - second)) / (c + d);
  return standardise(a / (a + b) - c / (c + d) - gap, Math.sqrt(variance));
}

const scores = defineMeasure("riskScores", ({ gap }: { gap: number }): Measure => ({
  width: 1,
  cost: 30,
  evaluate: ({ rows }, out, at) => void (out[at] = scoreOf(rows[0], rows[1], rows[2], rows[3], gap)),
}));

/** No shuffle makes two risks differ, so each group is drawn afresh with the likeliest risks that do. */
export function testRiskGap(
  counts: number[],
  gap: number,
  row: number,
  alternative: Alternative,
): { test: Plan<Tested>; formula: ByFormula } {
  const [a, b, c, d] = counts;
  const first = likeliestRisk(a, b, c, d, gap);
  const second = Math.min(1, Math.max(0, first - gap));
  const observed = scoreOf(a, b, c, d, gap);
  const words = { name: "score", measure: "a z", axis: "score z of the risk difference" };
  const tested: Tested = {
    measure: scores({ gap }),
    testStatistics: [{ ...words, rows: [row], observed, tolerance: 1e-7, centre: 0 }],
    robust: () => "itself",
    note: "The null's two risks are the likeliest that differ by the null value. They are estimates, so p is approximate.",
  };
  return {
    test: {
      hypothesis: { kind: "given chances", counts, width: 2, weights: [first, 1 - first, second, 1 - second] },
      measure: () => tested,
    },
    formula: { name: "Farrington–Manning z", ...zTest(observed, 1, alternative) },
  };
}
