/** Whether groups differ in spread, which a pseudo F can mistake for a difference in place. */
import { boundOfP, formatNumber } from "../../common/format";
import { arrange, gather, splitByGroup } from "../../engine/layout";
import { observe } from "../../engine/sampler";
import { runTest } from "../../engine/testing/test";
import type { Factor } from "../../frame/variables";
import { alphaOf, type Context, runSettings } from "../../inference/context";
import { intervalResamples } from "../../inference/intervals";
import { sayP } from "../../inference/p-values";
import type { Table } from "../../inference/result";
import { rejects } from "../../math/formulas/adjustments";
import { deviations, mean } from "../../math/moments";
import { explained } from "../../statistics/measures/of-means";
import { levelSizes } from "../../table/columns";
import type { Square } from "./distances";
import { ownResidualsOf } from "./partition";

export interface Dispersion {
  term: string;
  /** Each group's mean distance from its own centre. */
  groups: { label: string; n: number; distance: number }[];
  f: number;
  p: number;
}

/** Each site's distance from its group's centroid. A group of n hugs its own centroid, which the root of n over n − 1 makes up for. */
function distancesFromCentres(gower: Square, factor: Factor): Float64Array {
  const sizes = levelSizes(factor);
  const basis = sizes.map((size, level) =>
    Float64Array.from(factor.codes, (code) => Number(code === level) / Math.sqrt(size)),
  );
  // A distance that is not Euclidean can leave a square a little below 0.
  return ownResidualsOf(gower, basis).map((square, i) => {
    const size = sizes[factor.codes[i]];
    return Math.sqrt((Math.max(0, square) * size) / (size - 1));
  });
}

/** Shuffles those distances, less their groups' means, among the groups. Two sites are equally far from their centre, so a group needs 3. */
export function checkDispersion(context: Context, gower: Square, factor: Factor): Dispersion | undefined {
  const sizes = levelSizes(factor);
  if (sizes.some((size) => size < 3)) {
    context.note(`The spreads of the levels of "${factor.name}" were not compared, since one has fewer than 3 sites.`);
    return undefined;
  }
  const { layout, order } = arrange({ size: factor.codes.length, groups: factor.codes });
  const all = distancesFromCentres(gower, factor);
  const distances = gather(all, order);
  const scheme = { kind: "relabel", layout } as const;
  const means = splitByGroup(distances, layout).map((own) => mean(own));
  const areSame = Math.max(...means) - Math.min(...means) <= 1e-7 * Math.max(...means);
  const [f] = areSame ? [0] : observe({ scheme, measure: explained({ values: distances, as: "f" }) });
  const measure = explained({ values: gather(deviations(all, factor.codes), order), as: "f" });
  const alpha = alphaOf(context);
  const [{ verdict }] = runTest({ scheme, measure }, [{ observed: f, tolerance: 1e-9 * f, tail: "greater" }], {
    ...runSettings(context, "test"),
    exact: "no",
    resamples: intervalResamples(context),
    alpha,
    maxT: false,
  });

  const groups = means.map((distance, g) => ({ label: factor.levels[g], n: sizes[g], distance }));
  const [tightest, widest] = [0, -1].map((end) => groups.toSorted((a, b) => a.distance - b.distance).at(end)!);
  const bound = boundOfP(verdict.p);
  const p = sayP(verdict.extreme === 0 && bound <= alpha ? { p: bound, isBound: true } : verdict);
  if (rejects(verdict.p, alpha))
    context.warn(
      "dispersion",
      `The levels of "${factor.name}" differ in spread (${p}): sites lie on average ${formatNumber(widest.distance, 3)} from their centre in "${widest.label}", and ${formatNumber(tightest.distance, 3)} in "${tightest.label}". That alone can change the pseudo F's p, with no difference in place. Look at the ordination${context.options.robust ? "; the robust test allows for it" : ""}.`,
      context.options.robust ? "note" : "warning",
    );
  else
    context.note(
      `The levels of "${factor.name}" do not clearly differ in spread (${p}, from each site's distance to its group's centroid).`,
    );
  return { term: factor.name, groups, f, p: verdict.p };
}

export function tableOfDispersions(dispersions: readonly Dispersion[]): Table[] {
  const rows = dispersions.flatMap(({ term, groups }) =>
    groups.map(({ label, n, distance }) => [term, label, n, distance]),
  );
  return rows.length > 0
    ? [{ title: "Spread", columns: ["term", "group", "sites", "mean distance from its centre"], rows }]
    : [];
}
