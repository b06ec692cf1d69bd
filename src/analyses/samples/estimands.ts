/** How each built-in estimator is measured, and how close two of its values must be to tie. */

import type { MeasureSpec } from "../../engine/measures";
import type { EstimatesSpec } from "../../engine/measures/samples";
import type { Context } from "../../inference/analysis";
import { centre, largestSize, type Measured, tieTolerance } from "../../math/decimals";
import { ESTIMATORS, type EstimatorSpec } from "../../math/estimators";
import { variance } from "../../math/moments";

export type Centred = ReturnType<typeof centre>;

export function labelOf({ name, share = 0 }: EstimatorSpec): string {
  return ESTIMATORS[name].label(share);
}

export function withArticle(noun: string): string {
  return `${/^([aeiou]|8|11%|18%)/.test(noun) ? "an" : "a"} ${noun}`;
}

/** Means go by sums, which opens the fast and the exact paths. */
export function measureOf(
  estimator: EstimatorSpec,
  combine: EstimatesSpec["combine"],
  columns: Float64Array[],
): MeasureSpec {
  if (estimator.name !== "mean" || (combine !== "single" && combine !== "difference"))
    return { kind: "estimates", columns, estimator, combine };
  const contrast = combine === "single" ? { groups: [0], weights: [1] } : { groups: [0, 1], weights: [-1, 1] };
  return { kind: "contrasts", columns, contrasts: [contrast], scale: "none" };
}

export function spreadOf({ values }: Pick<Measured, "values">): number {
  return values.length > 1 ? Math.sqrt(variance(values)) : 0;
}

/** For a statistic with no unit, whose denominator is `spread` in the data's. Past a millionth, it would join what is not tied. */
export function ratioTolerance(data: Measured, spread: number, statistic: number): number {
  const relative = spread > 0 ? (2 * tieTolerance(data)) / spread : 0;
  return (Math.min(relative, data.noise > 0 ? 1e-3 : 1e-6) + 8 * Number.EPSILON) * (1 + Math.abs(statistic));
}

export function toleranceOf({ name }: EstimatorSpec, data: Measured, statistic: number): number {
  const { dimension } = ESTIMATORS[name];
  if (dimension === 0)
    return (
      ratioTolerance(data, largestSize(data.values), statistic) * Math.abs(statistic) +
      (8 * Number.EPSILON * spreadOf(data)) / (largestSize(data.values) || 1)
    );
  return tieTolerance(data) * (dimension === 2 ? 4 * spreadOf(data) : 1);
}

/** The data less an origin, unless the estimator needs their true zero. */
export function prepare(estimator: EstimatorSpec, { values, noise }: Measured): Centred {
  return ESTIMATORS[estimator.name].kind === "ratio" ? { values, noise, origin: 0 } : centre(values, noise);
}

/** `--null` is a value of the estimate, so a different test must be about the same kind of thing: the centre of the data. */
export function checkNullIsClear(
  context: Pick<Context, "forbid">,
  stat: { name: string; share?: number },
  test: { name: string },
): void {
  const isCentre = ({ name, share }: typeof stat): boolean =>
    !["sd", "variance", "cv", "iqr", "mad", "sd-ratio", "ratio", "cohens-d"].includes(name) &&
    (name !== "quantile" || share === 0.5);
  if (stat.name !== test.name && !(isCentre(stat) && isCentre(test))) {
    context.forbid(
      ["null"],
      "--stat and --test measure different things, so it could mean either. Run them one at a time",
    );
  }
}
