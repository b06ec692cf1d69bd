/** Formulas that allow for every comparison among a set of means at once. */
import { fAbove, fCritical } from "../../math/distributions";
import { studentizedRangeAbove, studentizedRangeCritical } from "../../math/mixtures";

interface Simultaneous {
  label: string;
  /** The adjusted two-sided p of a t among this many means. */
  p: (t: number, means: number, df: number) => number;
  /** How many standard errors the interval reaches to each side. */
  reach: (level: number, means: number, df: number) => number;
}

export const SIMULTANEOUS = {
  tukey: {
    label: "Tukey–Kramer",
    p: (t, means, df) => studentizedRangeAbove(Math.abs(t) * Math.SQRT2, means, df),
    reach: (level, means, df) => studentizedRangeCritical(1 - level, means, df) / Math.SQRT2,
  },
  scheffe: {
    label: "Scheffé",
    p: (t, means, df) => fAbove((t * t) / (means - 1), means - 1, df),
    reach: (level, means, df) => Math.sqrt((means - 1) * fCritical(1 - level, means - 1, df)),
  },
} satisfies Record<string, Simultaneous>;
