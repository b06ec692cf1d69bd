/** The test of correlations: sums of products under shuffles of the responses. */
import type { ResampleJob } from "../../engine/job";
import type { Layout } from "../../engine/layout";
import type { Pair } from "../../engine/measures/association";
import { observe } from "../../engine/sampler";
import { withNegatives } from "../../engine/schemes/flip";
import type { SharedContext } from "../../inference/settings";
import type { Claim, TestPlan } from "../../inference/tests";
import { type Measured, tieTolerance } from "../../math/decimals";
import { deviations, dot, sum, sumOfSquares } from "../../math/moments";
import { residualScheme } from "./freedman-lane";

/** Centred and of unit length, so that a sum of products is a correlation. */
function standardised({ values, noise }: Measured): Measured {
  const centred = deviations(values);
  const length = Math.sqrt(dot(centred, centred));
  for (let i = 0; i < centred.length; i++) centred[i] /= length;
  return { values: centred, noise: noise / length };
}

export function planCorrelationTest(
  context: SharedContext,
  scores: readonly Measured[],
  pairs: Pair[],
  terms: readonly string[],
  layout: Layout,
  name: string,
): TestPlan {
  const scheme = residualScheme(context, layout);
  const units = scores.map(standardised);
  const fixed = units.map(({ values }) => values);
  const job: ResampleJob = {
    scheme,
    measure: { kind: "products", fixed, moved: scheme.kind === "flip" ? fixed.map(withNegatives) : fixed, pairs },
  };
  const observed = observe(job);
  const errors = units.map((unit) => Math.sqrt(layout.size) * tieTolerance(unit));
  const stratified = layout.strata > 1 && scheme.kind !== "flip";
  const strata =
    stratified && !layout.unitStarts
      ? fixed.map((values) =>
          layout.cells.map(({ start, end }) => ({
            size: end - start,
            total: sum(values, start, end),
            squares: sumOfSquares(values, start, end),
          })),
        )
      : undefined;
  /** Shuffles within strata keep what the strata's means contribute, and vary only with what is left. */
  const underNull = ([x, y]: Pair): Pick<Claim, "centre" | "scale"> => {
    if (!strata) return { centre: stratified ? "unknown" : 0 };
    const centre = sum(strata[x].map(({ size, total }, s) => (total * strata[y][s].total) / size));
    return {
      centre,
      scale: Math.sqrt(
        sum(strata[x].map(({ size, squares }, s) => (squares * strata[y][s].squares) / Math.max(1, size - 1))),
      ),
    };
  };
  const claims = pairs.map((pair, k) => {
    const statistic = Math.max(-1, Math.min(1, observed[k]));
    return {
      term: terms[k],
      name,
      measure: "a correlation",
      axis: "correlation",
      observed: observed[k],
      statistic,
      tolerance: errors[pair[0]] + errors[pair[1]],
      ...underNull(pair),
    };
  });
  return {
    job,
    claims,
    family: true,
    how: scheme.kind === "flip" ? "flipping the responses about their means, a cluster at a time" : undefined,
  };
}
