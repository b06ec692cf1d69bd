import { sum } from "../../math/moments";
import { arrange, type Layout } from "../layout";
import { type Draw, identityDraw, type Scheme } from "./scheme";
import { shuffleWithinStrata } from "./shuffle";

/**
 * Shuffles the subjects among the layout's groups, and gives each an order of its own for the levels of every factor
 * within subjects. The conditions are the combinations of those `levels`, with the last factor changing fastest.
 */
export function shuffleSubjects(layout: Layout, levels: readonly number[]): Scheme {
  const perSubject = sum(levels);
  const conditions = levels.reduce((product, count) => product * count, 1);
  const sizes = Array.from({ length: layout.size }, () => levels).flat();
  const strata = Int32Array.from(sizes.flatMap((size, stratum) => Array<number>(size).fill(stratum)));
  const between = shuffleWithinStrata(layout, false);
  const within = shuffleWithinStrata(arrange({ size: strata.length, strata }).layout, true);
  const orders = new Int32Array(layout.size * conditions);
  const draw: Draw = { ...identityDraw(layout), orders };

  const join = (subjects: Draw, { rows: picks }: Draw): Draw => {
    for (let subject = 0; subject < layout.size; subject++) {
      const first = subject * conditions;
      orders[first] = 0;
      for (let factor = 0, known = 1, from = subject * perSubject; factor < levels.length; from += levels[factor++]) {
        const count = levels[factor];
        for (let k = known - 1; k >= 0; k--) {
          const base = orders[first + k] * count - from;
          for (let level = count - 1; level >= 0; level--)
            orders[first + k * count + level] = base + picks[from + level];
        }
        known *= count;
      }
    }
    draw.rows = subjects.rows;
    return draw;
  };
  const arrangements = (): number => between.enumeration!.arrangements() * within.enumeration!.arrangements();
  return {
    observed: identityDraw(layout),
    reset() {
      between.reset?.();
      within.reset?.();
    },
    draw: (random) => join(between.draw(random), within.draw(random)),
    enumeration: {
      count: arrangements,
      arrangements,
      each: (visit) =>
        between.enumeration!.each((subjects) => within.enumeration!.each((picks) => visit(join(subjects, picks), 1))),
    },
  };
}
