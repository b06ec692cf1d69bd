/** The test of any association, for each pair of columns. */
import { UsageError } from "../../common/errors";
import { isPlain, type Layout, strataOf, unitCount, variesWithinStrata } from "../../engine/layout";
import { defineMeasure, followedBy, type Recipe } from "../../engine/measures/measure";
import { observe } from "../../engine/sampler";
import type { Pair } from "../../frame/values/column-pairs";
import { waveletCoefficients } from "../../math/algebra/wavelets";
import { type Measured, tieTolerance } from "../../math/decimals";
import { deviations, dot, sum, sumOfSquares } from "../../math/moments";
import { invertedBootstrap } from "../../statistics/inverted";
import {
  type Drawing,
  type Estimated,
  type Plan,
  type RobustTest,
  type Tested,
  type TestStatistic,
  withoutNuisance,
} from "../../statistics/statistic";
import { products, scaledProducts, studentizedProducts } from "./association-measures";
import { type Association, ASSOCIATIONS, type PairedColumns } from "./associations";

/** Centred and of unit length, so that a sum of products is a correlation. */
function standardised({ values, noise }: Measured): Measured {
  const centred = deviations(values);
  const length = Math.sqrt(dot(centred, centred));
  for (let i = 0; i < centred.length; i++) centred[i] /= length;
  return { values: centred, noise: noise / length };
}

/** Shuffles within strata keep what the strata's means contribute to a sum of products, and vary only with what is left. */
function withinStrata(
  columns: Float64Array[],
  { cells }: Layout,
): (pair: Pair) => Pick<TestStatistic, "centre" | "scale"> {
  const strata = columns.map((values) =>
    cells.map(({ start, end }) => ({
      size: end - start,
      total: sum(values, start, end),
      squares: sumOfSquares(values, start, end),
    })),
  );
  return ([x, y]) => ({
    centre: sum(strata[x].map(({ size, total }, s) => (total * strata[y][s].total) / size)),
    scale: Math.sqrt(
      sum(strata[x].map(({ size, squares }, s) => (squares * strata[y][s].squares) / Math.max(1, size - 1))),
    ),
  });
}

/** With more rows than this, the mean and the fit that random signs leave change a correlation's standard error by only about a hundredth. */
const MOST_RESTUDENTIZED = 500;

/** For a statistic with no scores, that of the ranks stands in. */
function studentized({ columns, pairs, layout }: PairedColumns, test: Association, rows: number[]): RobustTest {
  const scores = test.scores ?? ASSOCIATIONS.spearman.scores!;
  const variables = columns.map((values) => standardised(withoutNuisance(scores(values), [strataOf(layout)])).values);
  // Random signs find an effect more often than shuffles do, but they need products that are independent.
  const isWild = isPlain(layout);
  const measure =
    isWild && layout.size > MOST_RESTUDENTIZED
      ? scaledProducts({ variables, pairs })
      : studentizedProducts({ variables, pairs, aboutFit: isWild });
  const words = {
    name: "studentized",
    measure: "a studentized correlation",
    axis: "studentized correlation",
    centre: 0,
  };
  return {
    method: `${isWild ? "a wild bootstrap" : "shuffles"} of a studentized correlation${test.straight ? "" : " of the ranks"}`,
    allowsFor: "unequal spreads",
    leeway: !test.straight ? 1 : pairs.length > 1 ? 4 : 2,
    hypothesis: isWild ? { kind: "no effect, whatever the spreads" } : { kind: "unrelated", moved: "the responses" },
    measure: ({ scheme }) => ({
      measure,
      testStatistics: Array.from(observe({ scheme, measure }), (observed, k) => ({
        ...words,
        observed,
        tolerance: 1e-9 * (1 + Math.abs(observed)),
        rows: [rows[k]],
      })),
      family: true,
    }),
  };
}

export function testAssociation(
  { columns, pairs: all, layout }: PairedColumns,
  test: Association,
  { scheme, nuisance, instead }: Drawing,
): Tested {
  const varies = columns.map((values) => variesWithinStrata(values, layout));
  const isFree = (row: number): boolean => all[row].every((column) => varies[column]);
  const rows = [...all.keys()].filter(isFree);
  const pairs = rows.map((row) => all[row]);
  const units = test.scores && columns.map((values) => standardised(withoutNuisance(test.scores!(values), nuisance)));
  const variables = units?.map(({ values }) => (instead === "wavelets" ? waveletCoefficients(values) : values));
  const measure = variables ? products({ variables, pairs }) : test.measure(columns, pairs, true);
  const errors = columns.map((_, c) => (units ? Math.sqrt(layout.size) * tieTolerance(units[c]) : 1e-14));
  const offCentre = layout.strata > 1 && nuisance.length === 0;
  const underNull = offCentre && variables && !layout.unitStarts ? withinStrata(variables, layout) : undefined;
  const testStatistics = Array.from(observe({ scheme, measure }), (observed, k): TestStatistic => ({
    rows: [rows[k]],
    name: test.name,
    measure: "a correlation",
    axis: nuisance.length > 0 ? "correlation within the strata" : "correlation",
    observed,
    statistic: Math.max(-1, Math.min(1, observed)),
    tolerance: errors[pairs[k][0]] + errors[pairs[k][1]],
    centre: offCentre ? "unknown" : 0,
    ...underNull?.(pairs[k]),
  }));
  // Flipping whole clusters already leaves each its own spread. Wavelets are already the robust form for two series.
  const robust: Tested["robust"] = () =>
    scheme.kind === "flip" || instead
      ? "itself"
      : unitCount(layout) < 8
        ? undefined
        : studentized({ columns, pairs, layout }, test, rows);
  return { measure, testStatistics, robust, family: true, fixed: [...all.keys()].filter((row) => !isFree(row)) };
}

/** Correlations on Fisher's scale, less a value on it. A perfect one is kept finite. */
const fisherGaps = defineMeasure("fisherGaps", ({ of, less }: { of: Recipe; less: number }) =>
  followedBy(of, (r) => Math.atanh(r * (1 - 1e-15)) - less),
);

/** No shuffle leaves a correlation other than 0, so the test inverts the expanded percentile interval. */
export function testCorrelationIs(
  { columns, pairs, layout }: PairedColumns,
  test: Association,
  expected: number,
): Plan<Tested> {
  if (!(Math.abs(expected) < 1))
    throw new UsageError(`--null for a correlation must lie between -1 and 1, not ${expected}.`);
  const less = Math.atanh(expected);
  const measure = fisherGaps({ of: test.measure(columns, pairs, false).recipe!, less });
  const words = {
    name: test.name,
    measure: "a correlation",
    axis: "correlation",
    centre: 0,
    tolerance: 1e-12,
    display: (gap: number) => Math.tanh(gap + less),
  };
  const testStatistics = Array.from(observe({ scheme: { kind: "bootstrap", layout }, measure }), (observed) => ({
    ...words,
    observed,
  }));
  const plan = invertedBootstrap({ measure, testStatistics }, layout, "smooth", "skew");
  if (!plan)
    throw new UsageError(
      "A test against a correlation other than 0 needs at least 5 rows, clusters or blocks, and 4 in each stratum. Leave --null out, and see the interval.",
    );
  return {
    hypothesis: plan.hypothesis,
    measure: (drawing) => ({ ...plan.measure(drawing), robust: () => "itself", fragile: true }),
  };
}

export function estimateAssociation(
  { columns, pairs }: PairedColumns,
  stat: Association,
  { scheme }: Drawing,
): Estimated {
  const measure = stat.measure(columns, pairs, false);
  const estimands = Array.from(observe({ scheme, measure }), (estimate) => ({
    estimate,
    tolerance: 1e-13,
    range: stat.range,
    robust: "smooth" as const,
  }));
  return { measure, estimands, label: stat.label };
}
