/** Tables of counts in strata. */
import { sum } from "../../math/moments";
import { hypergeometricMasses, type Masses } from "../../math/probability/discrete";
import { known, totalOf } from "../exact/lattice";
import { eachMass, sameMargins, tableDraw } from "./count-tables";
import type { Scheme } from "./scheme";

/** Past this many steps, adding up the strata's distributions takes more than a second or so. */
const MOST_STEPS = 5e8;

/** The distribution of the total of the first cells of 2×2 tables with fixed margins, unless that would take too long. */
export function totalOfFirstCells(stratumTables: readonly (readonly number[])[]): (() => Masses) | undefined {
  const plan = totalOf(stratumTables.map(([a, b, c, d]) => known(hypergeometricMasses(a + c, b + d, a + b), 0)));
  return plan.steps > MOST_STEPS ? undefined : () => ({ first: plan.first, masses: Array.from(plan.chances()) });
}

/** Draws each stratum's table with its own margins, and gives their total. `counts` is the total as observed. */
export function sameMarginsInStrata(
  counts: readonly number[],
  width: number,
  stratumTables: readonly number[][],
): Scheme {
  const schemes = stratumTables.map((stratumTable) => sameMargins(stratumTable, width));
  const draw = tableDraw(counts);
  const masses = counts.length === 4 ? totalOfFirstCells(stratumTables) : undefined;
  return {
    observed: tableDraw(counts),
    draw(random) {
      draw.rows.fill(0);
      for (const scheme of schemes) {
        const { rows } = scheme.draw(random);
        for (let cell = 0; cell < rows.length; cell++) draw.rows[cell] += rows[cell];
      }
      return draw;
    },
    enumeration: masses && {
      count: () => sum(schemes.map(({ enumeration }) => enumeration!.count(Infinity))),
      arrangements: () => Infinity,
      each: (visit) =>
        eachMass(masses(), (count, mass) => {
          const shift = count - counts[0];
          draw.rows.set([count, counts[1] - shift, counts[2] - shift, counts[3] + shift]);
          if (mass > 0) visit(draw, mass);
        }),
    },
  };
}
