/** How close two values of a statistic must be to tie. */

import { centred, largestSize, type Measured, tieTolerance } from "../math/decimals";
import { variance } from "../math/moments";
import type { Summary } from "./summaries";

export function spreadOf({ values }: Pick<Measured, "values">): number {
  return values.length > 1 ? Math.sqrt(variance(values)) : 0;
}

/** For a statistic with no unit, whose denominator is `spread` in the data's. Past a millionth, it would join what is not tied. */
export function ratioTolerance(data: Measured, spread: number, statistic: number): number {
  const relative = spread > 0 ? (2 * tieTolerance(data)) / spread : 0;
  return (Math.min(relative, data.noise > 0 ? 1e-3 : 1e-6) + 8 * Number.EPSILON) * (1 + Math.abs(statistic));
}

export function toleranceOf({ dimension }: Summary, data: Measured, statistic: number): number {
  if (dimension === 0)
    return (
      ratioTolerance(data, largestSize(data.values), statistic) * Math.abs(statistic) +
      (8 * Number.EPSILON * spreadOf(data)) / (largestSize(data.values) || 1)
    );
  return tieTolerance(data) * (dimension === 2 ? 4 * spreadOf(data) : 1);
}

/** The data less an origin, unless the summary needs their true zero. */
export function prepare({ kind }: Summary, data: Measured): Measured & { origin: number } {
  return kind === "ratio" ? { values: data.values, noise: data.noise, origin: 0 } : centred(data);
}
