import { firstRow, type Layout, unitCount } from "../layout";
import { identityDraw, type Scheme } from "./scheme";
import { shuffleWithinStrata } from "./shuffle";

/** Flips the sign of each unit at random. */
export function flipSigns(layout: Layout): Scheme {
  const units = unitCount(layout);
  const weights = new Float64Array(layout.size);
  const draw = { ...identityDraw(layout), weights };
  const setSign = (unit: number, flipped: number): void => {
    const end = firstRow(layout, unit + 1);
    for (let row = firstRow(layout, unit); row < end; row++) weights[row] = 1 - 2 * flipped;
  };
  const arrangements = (): number => 2 ** units;
  return {
    observed: identityDraw(layout),
    draw(random) {
      for (let unit = 0, bits = 0; unit < units; unit++, bits >>= 1) {
        if ((unit & 31) === 0) bits = random.word();
        setSign(unit, bits & 1);
      }
      return draw;
    },
    enumeration: {
      count: arrangements,
      arrangements,
      each(visit) {
        const choose = (unit: number): void => {
          if (unit === units) return visit(draw, 1);
          for (let flipped = 0; flipped < 2; flipped++) {
            setSign(unit, flipped);
            choose(unit + 1);
          }
        };
        choose(0);
      },
    },
  };
}

/** Shuffles the rows within their strata, and flips the sign of each as well. */
export function shuffleAndFlip(layout: Layout): Scheme {
  const shuffles = shuffleWithinStrata(layout, true);
  const flips = flipSigns(layout);
  const draw = identityDraw(layout);
  return {
    observed: identityDraw(layout),
    reset: () => shuffles.reset?.(),
    draw(random) {
      draw.rows = shuffles.draw(random).rows;
      draw.weights = flips.draw(random).weights;
      return draw;
    },
  };
}
