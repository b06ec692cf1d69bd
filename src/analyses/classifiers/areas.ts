/** The area under a ROC curve, from one pass over the counts at each distinct score. */
import type { Range } from "../../engine/intervals/methods";
import { drawLength } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { ofPlacements } from "../../engine/measures/placed";
import type { Draw } from "../../engine/schemes/scheme";
import { largestSize } from "../../math/decimals";
import { twoSidedZ } from "../../math/formulas/classical";
import { standardise } from "../../math/moments";

/** For each case, twice its score's place among the distinct scores, and one more if it is an event. */
export type Keys = Int32Array;

/** One score's cases in a draw. */
export class Tallied {
  /** How many cases have each key. */
  readonly counts: Int32Array;
  /** For each key, the share of the other class that such a case is rightly ranked against. A tie is half right. */
  readonly placements: Float64Array;
  events = 0;
  others = 0;
  area = NaN;

  constructor(readonly keys: Keys) {
    this.counts = new Int32Array((largestSize(keys) | 1) + 1);
    this.placements = new Float64Array(this.counts.length);
  }

  take(draw: Draw): this {
    const { keys, counts } = this;
    const { rows } = draw;
    const length = drawLength(draw);
    counts.fill(0);
    for (let i = 0; i < length; i++) counts[keys[rows[i]]]++;
    let below = 0;
    let right = 0;
    for (let key = 0; key < counts.length; key += 2) {
      right += counts[key + 1] * (below + counts[key] / 2);
      below += counts[key];
    }
    this.others = below;
    this.events = length - below;
    this.area = right / (this.events * this.others);
    return this;
  }

  place(): void {
    const { counts, placements, events, others } = this;
    for (let key = 0, below = 0, above = events; key < counts.length; key += 2) {
      placements[key] = (above - counts[key + 1] / 2) / events;
      placements[key + 1] = (below + counts[key] / 2) / others;
      below += counts[key];
      above -= counts[key + 1];
    }
  }
}

/** A score's area, less that of the score `against` which it is set, if there is one. */
export interface Area {
  score: number;
  against?: number;
}

/** DeLong's variance: that of the mean placement of the events, and that of the other cases'. */
function varianceOf(draw: Draw, own: Tallied, other: Tallied | undefined): number {
  const { rows } = draw;
  const length = drawLength(draw);
  const { keys, placements, events, others } = own;
  const middle = own.area - (other?.area ?? 0);
  let all = 0;
  let ofEvents = 0;
  for (let i = 0; i < length; i++) {
    const key = keys[rows[i]];
    const gap = placements[key] - (other ? other.placements[other.keys[rows[i]]] : 0) - middle;
    all += gap * gap;
    ofEvents += (key & 1) * gap * gap;
  }
  const variance = ofEvents / (events * (events - 1)) + (all - ofEvents) / (others * (others - 1));
  // Placements that are all the same leave only rounding.
  return variance < 1e-28 ? 0 : variance;
}

export interface AreasSpec {
  keys: Keys[];
  areas: Area[];
}

export const placesOf = (keys: Keys): Int32Array => keys.map((key) => key >> 1);

export const areasOf = defineMeasure("areas", ({ keys, areas }: AreasSpec): Measure =>
  ofPlacements(areas.length, {
    kind: "placements",
    codes: keys.map(placesOf),
    sides: keys[0].map((key) => key & 1),
    wants: "lead",
    fromCompared(scores, out, at) {
      const pairs = scores[0].m * scores[0].n;
      for (const { score, against } of areas)
        out[at++] = (scores[score].lead - (against === undefined ? -pairs : scores[against].lead)) / (2 * pairs);
    },
  }),
);

/** The variance of each area or, given values to measure it `from`, how many standard errors away it lies. */
export const errorsOf = defineMeasure(
  "errorsOfAreas",
  ({ keys, areas, from }: AreasSpec & { from?: number[] }): Measure => {
    const tallies = keys.map((own) => new Tallied(own));
    return {
      width: areas.length,
      cost: 4 * keys.length + 6 * areas.length,
      evaluate(draw, out, at) {
        for (const tally of tallies) tally.take(draw).place();
        for (let k = 0; k < areas.length; k++) {
          const { score, against } = areas[k];
          const other = against === undefined ? undefined : tallies[against];
          const variance = varianceOf(draw, tallies[score], other);
          const gap = from ? tallies[score].area - (other?.area ?? 0) - from[k] : NaN;
          out[at + k] = from ? standardise(Math.abs(gap) < 1e-15 ? 0 : gap, Math.sqrt(variance)) : variance;
        }
      },
    };
  },
);

/**
 * The areas that lie within z standard errors of the estimate, each by its own error. That error is Hanley and McNeil's for
 * two classes of the mean size, raised to match the `variance` that was seen. It has a width even at an area of 1.
 */
export function scoreInterval({ area, events, others }: Tallied, variance: number, level: number): Range {
  const modelled = (at: number): number =>
    (at * (1 - at) * (1 + ((events + others) / 2 - 1) * ((1 - at) / (2 - at) + at / (1 + at)))) / (events * others);
  const reach = twoSidedZ(level) ** 2 * (variance > modelled(area) ? variance / modelled(area) : 1);
  const endTowards = (bound: number): number => {
    let inside = area;
    let outside = bound;
    for (let step = 0; step < 50; step++) {
      const middle = (inside + outside) / 2;
      if ((middle - area) ** 2 <= reach * modelled(middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  };
  return { low: endTowards(0), high: endTowards(1) };
}
