/** Two sides of a draw, compared by the places of their values, row by row. */
import { largestSize } from "../../math/decimals";
import type { Draw } from "../schemes/scheme";
import { drawLength } from "./drawn";
import type { Measure } from "./measure";
import type { Compared, Placements } from "./shapes";

export function placesIn({ codes }: Placements): number {
  return Math.max(...codes.map(largestSize)) + 1;
}

export function emptyComparison(): Compared {
  return { m: 0, n: 0, lead: 0, firstSquares: 0, secondSquares: 0, most: 0, least: 0 };
}

/** `counts` has the first side's count at each place, and then the second's. */
function compare(counts: Int32Array, found: Compared): void {
  const { m, n } = found;
  const places = counts.length >> 1;
  let lead = 0;
  let firstSquares = 0;
  let secondSquares = 0;
  let most = 0;
  let least = 0;
  for (let place = 0, firstSoFar = 0, secondSoFar = 0; place < places; place++) {
    const first = counts[place];
    const second = counts[places + place];
    const firstLead = 2 * (secondSoFar += second) - second - n;
    const secondLead = 2 * (firstSoFar += first) - first - m;
    lead += second * secondLead;
    firstSquares += first * firstLead * firstLead;
    secondSquares += second * secondLead * secondLead;
    const gap = firstSoFar * n - secondSoFar * m;
    if (gap > most) most = gap;
    else if (gap < least) least = gap;
  }
  Object.assign(found, { lead, firstSquares, secondSquares, most, least });
}

/** The measure that has this shape. */
export function ofPlacements(width: number, shape: Placements): Measure {
  const { codes, sides } = shape;
  const places = placesIn(shape);
  const counts = new Int32Array(2 * places);
  const found = codes.map(emptyComparison);
  const count = (column: Int32Array, draw: Draw, into: Compared): void => {
    const { rows, ends } = draw;
    const length = drawLength(draw);
    let seconds = 0;
    counts.fill(0);
    for (let i = 0; i < length; i++) {
      const side = sides ? sides[rows[i]] : Number(i >= ends[0]);
      counts[side * places + column[rows[i]]]++;
      seconds += side;
    }
    into.m = length - seconds;
    into.n = seconds;
    compare(counts, into);
  };
  return {
    width,
    cost: 6 * codes.length,
    shape,
    evaluate(draw, out, at) {
      for (let c = 0; c < codes.length; c++) count(codes[c], draw, found[c]);
      shape.fromCompared(found, out, at);
    },
  };
}
