/** Formulas that allow for every comparison among a set of means at once. */
import { fAbove, fCritical } from "../probability/distributions";
import { studentizedRangeAbove, studentizedRangeCritical } from "../probability/mixtures";

export interface Simultaneous {
  label: string;
  /** What it allows for all of. */
  covers: string;
  /** The adjusted two-sided p of a t among this many means. */
  p: (t: number, means: number, df: number) => number;
  /** How many standard errors the interval reaches to each side. */
  reach: (level: number, means: number, df: number) => number;
}

export const SIMULTANEOUS = {
  tukey: {
    label: "Tukey–Kramer",
    covers: "pairs",
    p: (t, means, df) => studentizedRangeAbove(Math.abs(t) * Math.SQRT2, means, df),
    reach: (level, means, df) => studentizedRangeCritical(1 - level, means, df) / Math.SQRT2,
  },
  scheffe: {
    label: "Scheffé",
    covers: "contrasts",
    p: (t, means, df) => fAbove((t * t) / (means - 1), means - 1, df),
    reach: (level, means, df) => Math.sqrt((means - 1) * fCritical(1 - level, means - 1, df)),
  },
} satisfies Record<string, Simultaneous>;

export type SimultaneousName = keyof typeof SIMULTANEOUS;

export function isSimultaneous(name: string | undefined): name is SimultaneousName {
  return name !== undefined && Object.hasOwn(SIMULTANEOUS, name);
}
