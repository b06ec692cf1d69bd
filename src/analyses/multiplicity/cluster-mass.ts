/** Runs of neighbouring responses whose t lies beyond a threshold on one side. A run's mass is the sum of its t. */
import { defineMeasure, followRecipe, type Measure, type Recipe } from "../../engine/measures/measure";
import type { Sums } from "../../engine/measures/shapes";
import { ofSums } from "../../engine/measures/totals";
import { standardise } from "../../math/moments";

export interface Run {
  first: number;
  last: number;
  mass: number;
}

/** A t must pass one of these to be part of a run. For a one-sided test the other is infinite. */
export interface Thresholds {
  below: number;
  above: number;
}

export function runsOf(ts: Float64Array, { below, above }: Thresholds): Run[] {
  const runs: Run[] = [];
  ts.forEach((t, place) => {
    if (!(t > above || t < below)) return;
    const open = runs.at(-1);
    if (open?.last === place - 1 && open.mass > 0 === t > 0) Object.assign(open, { last: place, mass: open.mass + t });
    else runs.push({ first: place, last: place, mass: t });
  });
  return runs;
}

/** Student's t from a correlation. */
export function tOfCorrelation(r: number, df: number): number {
  return standardise(r, Math.sqrt(Math.max(0, 1 - r * r) / df));
}

export interface MassSpec extends Thresholds {
  /** A measure of sums, with a statistic for each response. */
  of: Recipe;
  /** Set where those are correlations, with so many degrees of freedom, and not t itself. They need no sums of squares. */
  df?: number;
  /** How many runs are to be set against the largest mass, each of which gets a copy. */
  copies: number;
}

export const largestMass = defineMeasure("largestMass", ({ of, df, copies, ...thresholds }: MassSpec): Measure => {
  const { width, shape } = followRecipe(of) as Measure & { shape: Sums };
  const each = new Float64Array(width);
  const [below, above] = [thresholds.below, thresholds.above].map((t) =>
    df === undefined || !Number.isFinite(t) ? t : t / Math.sqrt(df + t * t),
  );
  return ofSums(copies, {
    ...shape,
    weights: undefined,
    cost: (shape.cost ?? 2 * width) + 2 * width,
    fromSums(totals, out, at) {
      shape.fromSums(totals, each, 0);
      let largest = 0;
      for (let k = 0, mass = 0; k < width; k++) {
        const value = each[k];
        if (!(value > above || value < below)) mass = 0;
        else {
          const t = df === undefined ? value : tOfCorrelation(value, df);
          mass = mass > 0 === t > 0 ? mass + t : t;
          largest = Math.max(largest, Math.abs(mass));
        }
      }
      out.fill(largest, at, at + copies);
    },
  });
});
