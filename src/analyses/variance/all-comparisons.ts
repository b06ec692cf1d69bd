/** P-values and intervals that allow for a whole family of contrasts. */
import { once } from "../../common/records";
import type { Range } from "../../engine/intervals/methods";
import { alphaOf, type Context, questionOf } from "../../inference/context";
import type { Row } from "../../inference/result";
import { rejects } from "../../math/formulas/adjustments";
import type { Question } from "../../math/formulas/classical";
import { loadingsOf, type Simultaneous, SIMULTANEOUS, type SimultaneousName } from "../../math/formulas/simultaneous";
import type { Contrast } from "../../statistics/measures/of-means";
import type { Means } from "./contrasts/means";

/** A contrast's interval, which reaches this many standard errors to each side. */
export type Reaching = (contrast: Contrast, reach: number) => Range;

export function reachingOf(means: Means): Reaching {
  return (contrast, reach) => {
    const { value, standardError } = means.of(contrast);
    return { low: value - reach * standardError, high: value + reach * standardError };
  };
}

/** Between the other means' differences from the first. They follow from the variances of all the differences. */
function correlationsWithControl(means: Means): number[][] {
  const errorOf = (a: number, b: number): number => means.of({ groups: [a, b], weights: [-1, 1] }).standardError;
  const errors = Array.from({ length: means.count - 1 }, (_, k) => errorOf(0, k + 1));
  return errors.map((one, j) =>
    errors.map((other, k) =>
      j === k ? 1 : (one ** 2 + other ** 2 - errorOf(j + 1, k + 1) ** 2) / (2 * one * other) || 0,
    ),
  );
}

/** Returns the adjusted p and the interval of any contrast among these means. */
export function allowingForAll(
  method: Simultaneous,
  means: Means,
  { level, alternative }: Question,
  reaching = reachingOf(means),
): (contrast: Contrast, expected?: number) => { p: number; low: number; high: number } {
  const compared = { count: means.count, loadings: once(() => loadingsOf(correlationsWithControl(means))) };
  const reaches = new Map<number, number>();
  return (contrast, expected = 0) => {
    const { value, standardError, df } = means.of(contrast);
    const reach = reaches.get(df) ?? method.reach(level, compared, df);
    reaches.set(df, reach);
    return { p: method.p((value - expected) / standardError, compared, df, alternative), ...reaching(contrast, reach) };
  };
}

/** Adjusts, in place, the formulas of the rows of these contrasts, by a method that allows for all of them at once. */
export function adjustSimultaneously(
  context: Context,
  rows: readonly Row[],
  method: SimultaneousName,
  { means, contrasts, reaching }: { means: Means; contrasts: readonly Contrast[]; reaching: Reaching },
): void {
  const { label, covers } = SIMULTANEOUS[method];
  const adjusting = allowingForAll(SIMULTANEOUS[method], means, questionOf(context), reaching);
  rows.forEach((row, k) => {
    if (row.classical?.p === undefined) return;
    const { p, low, high } = adjusting(contrasts[k]);
    row.classical = { ...row.classical, name: `${row.classical.name}, ${label}`, adjustedP: p, low, high };
    // The robust answer is adjusted by max-T, since this formula supposes equal spreads.
    if (context.options.robust && row.adjusted) return;
    row.adjusted = { method, p, reject: rejects(p, alphaOf(context)), low, high };
  });
  context.note(
    `The formula's adjusted p-values and intervals are by the ${label} method, and allow for all ${covers} at once.`,
  );
}

/** Gives, in place, each row that max-T adjusted the interval that holds with all the others. */
export function boundByMaxT(
  context: Context,
  rows: readonly Row[],
  { means, contrasts, reaching }: { means: Means; contrasts: readonly Contrast[]; reaching: Reaching },
): void {
  rows.forEach(({ adjusted, test, meaning }, k) => {
    // With too few resamples, no t is passed seldom enough.
    if (adjusted?.critical === undefined || adjusted.critical === Infinity || !test) return;
    const { value, standardError } = means.of(contrasts[k]);
    // A robust t has a standard error of its own, which is this many times the formula's.
    const times = Math.abs(value / standardError / test.statistic) || 1;
    if (!(standardError > 0 && times < Infinity)) return;
    const { low, high } = reaching(contrasts[k], times * adjusted.critical);
    // Where the critical value is the row's own t, an end is no effect, but for rounding.
    const isOwn = Math.abs(Math.abs(test.statistic) / adjusted.critical - 1) < 1e-9;
    adjusted.low = isOwn && value > 0 ? meaning!.null : low;
    adjusted.high = isOwn && value < 0 ? meaning!.null : high;
    context.note(
      "Each max-T interval reaches as many standard errors as the family's largest t does in the resamples, so that all hold at once.",
    );
  });
}
