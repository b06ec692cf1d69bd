import { groupEnds, type Layout } from "../layout";
import { type Random, sequence } from "../random/generator";

/**
 * One resample. Group g is made of `rows` from `ends[g - 1]` up to `ends[g]`.
 * A scheme for counts puts the cells of the table in `rows` instead, row by row.
 */
export interface Draw {
  rows: Int32Array;
  ends: Int32Array;
  /** What the value in each place is multiplied by: its sign, under flips. Absent where all are 1. */
  weights?: Float64Array;
  /** Where each row is a subject with several conditions: for each place and condition, which of the subject's conditions it gets. */
  orders?: Int32Array;
}

/** A way to resample. Each call overwrites and returns the same Draw, so nothing is allocated per resample. */
export interface Scheme {
  /** The data as they are. */
  observed: Draw;
  draw(random: Random): Draw;
  /** Forgets earlier draws, so that a block of work does not depend on which blocks this thread did before. */
  reset?(): void;
  enumeration?: Enumeration;
  /** A bootstrap resample of the last draw. */
  redraw?(random: Random): Draw;
  /** Visits the data with each unit left out in turn. `weight` units of that sample give the same draw. */
  jackknife?(visit: (draw: Draw, sample: number, weight: number) => void): void;
}

export interface Enumeration {
  /** How many draws `each` would visit. Any number above `limit` may stand for one that is. */
  count(limit: number): number;
  /** Visits every distinct draw, with a weight in proportion to its probability. */
  each(visit: (draw: Draw, weight: number) => void): void;
  /** The number of equally likely arrangements behind the draws: Infinity if there are too many, or none such. */
  arrangements(): number;
}

export function identityDraw(layout: Layout): Draw {
  return { rows: sequence(layout.size), ends: groupEnds(layout) };
}

/** Returns a function that turns the unit picked for each of the layout's places into rows. */
export function expander(layout: Layout): (picks: Int32Array) => Draw {
  const { cells, unitStarts } = layout;
  const draw: Draw = { rows: new Int32Array(unitStarts ? layout.size : 0), ends: groupEnds(layout) };
  if (!unitStarts) {
    return (picks) => {
      draw.rows = picks;
      return draw;
    };
  }
  return (picks) => {
    let length = 0;
    for (const { group, start, end } of cells) {
      for (let place = start; place < end; place++) {
        const from = unitStarts[picks[place]];
        const to = unitStarts[picks[place] + 1];
        if (length + to - from > draw.rows.length) {
          const larger = new Int32Array(2 * (length + to - from));
          larger.set(draw.rows);
          draw.rows = larger;
        }
        for (let row = from; row < to; row++) draw.rows[length++] = row;
      }
      draw.ends[group] = length;
    }
    return draw;
  };
}
