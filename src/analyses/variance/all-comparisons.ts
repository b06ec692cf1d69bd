/** Tukey's and Scheffé's adjustments of the rows of some contrasts. */
import { alphaOf, type Context, questionOf } from "../../inference/context";
import type { Row } from "../../inference/result";
import { rejects } from "../../math/formulas/adjustments";
import { type Simultaneous, SIMULTANEOUS, type SimultaneousName } from "../../math/formulas/simultaneous";
import type { Contrast } from "../../statistics/measures/of-means";
import type { Means } from "./contrasts/means";

/** Returns the adjusted p and the interval of any contrast among these means. */
export function allowingForAll(
  method: Simultaneous,
  means: Means,
  level: number,
): (contrast: Contrast, expected?: number) => { p: number; low: number; high: number } {
  const reaches = new Map<number, number>();
  return (contrast, expected = 0) => {
    const { value, standardError, df } = means.of(contrast);
    const { count } = means;
    const reach = reaches.get(df) ?? method.reach(level, count, df);
    reaches.set(df, reach);
    return {
      p: method.p((value - expected) / standardError, count, df),
      low: value - reach * standardError,
      high: value + reach * standardError,
    };
  };
}

/** Adjusts, in place, the formulas of the rows of these contrasts, by a method that allows for all of them at once. */
export function adjustSimultaneously(
  context: Context,
  rows: readonly Row[],
  method: SimultaneousName,
  means: Means,
  contrasts: readonly Contrast[],
): void {
  const { label, covers } = SIMULTANEOUS[method];
  const adjusting = allowingForAll(SIMULTANEOUS[method], means, questionOf(context).level);
  rows.forEach((row, k) => {
    if (row.classical?.p === undefined) return;
    const { p, low, high } = adjusting(contrasts[k]);
    row.classical = { ...row.classical, name: `${row.classical.name}, ${label}`, adjustedP: p, low, high };
    // The robust answer is adjusted by max-T, since this formula supposes equal spreads.
    if (context.options.robust && row.adjusted) return;
    row.adjusted = { method, p, reject: rejects(p, alphaOf(context)) };
  });
  context.note(
    `The formula's adjusted p-values and intervals are by the ${label} method, and allow for all ${covers} at once.`,
  );
}
