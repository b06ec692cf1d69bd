import type { Claim, TestPlan, Wording } from "../../inference/tests";
import { binomialMasses, noLikelier } from "../../math/discrete";

/** The test of `count` successes against a chance. Two-sided, it counts the outcomes no likelier than the observed one. */
export function binomialPlan(
  count: number,
  trials: number,
  chance: number,
  words: Wording & Pick<Claim, "term">,
): TestPlan {
  return {
    job: {
      scheme: { kind: "multinomial", counts: [count, trials - count], width: 2, weights: [chance, 1 - chance] },
      measure: { kind: "firstCell" },
    },
    outcomes: "outcomes",
    claims: [{ ...words, observed: count, tolerance: 0, centre: noLikelier(binomialMasses(trials, chance), count) }],
  };
}
