import { describe, expect, it } from "vitest";
import { directSampler } from "../../src/engine/fast/direct";
import { acceleration, jackknifeOf } from "../../src/engine/intervals/acceleration";
import { arrange, layoutOfSizes } from "../../src/engine/layout";
import { expectedCounts, marginsOf } from "../../src/math/tables";
import { products as productsOf } from "../../src/analyses/association/association-measures";
import { pearsonGap } from "../../src/analyses/counts/statistics/count-measures";
import { betweenGroups, contrasts, explained } from "../../src/statistics/measures/of-means";
import { summarised } from "../../src/statistics/measures/of-samples";
import { summaryOf } from "../../src/statistics/summaries";
import { distance, draws } from "../support/draws";
import { misfit, normals } from "../support/samples";

/** Skewed, and rising along the rows, so that favouring any value or any place would show. */
const column = (size, seed = 1) => Float64Array.from(normals(size, seed), (z, i) => Math.exp(z) + (5 * i) / size);
const means = (columns, weights) =>
  contrasts({ columns, contrasts: [{ groups: [...weights.keys()], weights }], scale: "none" });
const stratified = (size, groups) =>
  arrange({
    size,
    groups: new Int32Array(size).map((_, i) => (i * i) % groups),
    strata: new Int32Array(size).map((_, i) => i % 5),
  }).layout;

const relabel = (...sizes) => ({ kind: "relabel", layout: layoutOfSizes(sizes) });
const bootstrap = (...sizes) => ({ kind: "bootstrap", layout: layoutOfSizes(sizes) });
const flips = (size) => [{ kind: "flip", layout: layoutOfSizes([size]) }, means([column(size)], [1])];
const quantiles = (size, estimator, combine = "single") => summarised(summaryOf(estimator), combine, [column(size)]);
const table = (width, counts) => [
  { kind: "margins", counts, width },
  pearsonGap({ expected: expectedCounts(marginsOf(counts, width)) }),
];
const products = (size) => productsOf({ variables: [column(size, 2), column(size)], pairs: [[0, 1]] });

describe("each direct path draws from the plain path's distribution", () => {
  it.each([
    ["two halves, by table", relabel(150, 151), means([column(301)], [-1, 1])],
    ["near halves, by table", relabel(520, 450), means([column(970)], [-1, 1])],
    ["a small group", relabel(90, 7), means([column(97)], [-1, 1])],
    ["a shuffle in chunks", relabel(900, 8100), means([column(9000)], [-1, 1])],
    ["three groups", relabel(100, 7, 22), betweenGroups({ values: column(129) })],
    ["three groups in chunks", relabel(300, 4000, 500), betweenGroups({ values: column(4800) })],
    ["strata", { kind: "relabel", layout: stratified(80, 2) }, means([column(80)], [-1, 1])],
    ["flips by table", ...flips(70)],
    ["flips past the table", ...flips(8300)],
    ["a bootstrap", bootstrap(9, 30), means([column(39)], [-1, 1])],
    ["a bootstrap with many misses", bootstrap(1400), means([column(1400)], [1])],
    ["a bootstrap in chunks", bootstrap(9001), means([column(9001)], [1])],
    ["a bootstrap in strata", { kind: "bootstrap", layout: stratified(80, 2) }, means([column(80)], [-1, 1])],
    ["products", { kind: "reorder", layout: layoutOfSizes([41]) }, products(41)],
    ["long products", { kind: "reorder", layout: layoutOfSizes([5001]) }, products(5001)],
    ["products in strata", { kind: "reorder", layout: stratified(60, 1) }, products(60)],
    ["a large table", ...table(3, [170, 150, 160, 140, 175, 155, 150, 145, 165])],
    ["a lopsided table", ...table(3, [6, 25, 300, 50, 900, 2000, 9, 40, 260])],
    ["the widest kept distributions", ...table(2, [2500, 2490, 2480, 2520])],
    [
      "a small table",
      ...table(
        2,
        [5, 6, 7, 5, 4, 9].map((count) => count + 1),
      ),
    ],
    ["an odd median", bootstrap(11), quantiles(11, { name: "median" })],
    ["even medians", bootstrap(40, 6), quantiles(46, { name: "median" }, "difference")],
    ["an interquartile range", bootstrap(14), quantiles(14, { name: "iqr" })],
    ["a maximum", bootstrap(12), quantiles(12, { name: "quantile", share: 1 })],
  ])("%s", (_, scheme, measure) => {
    expect(directSampler({ scheme, measure })).toBeDefined();
    const resamples = scheme.layout?.size > 2000 ? 3000 : 30_000;
    expect(
      distance(draws({ scheme, measure }, 30_000), draws({ scheme, measure, plain: true }, resamples, 2)),
    ).toBeLessThan(1);
  });
});

it("the table picks every member of a subset equally often", () => {
  const counts = Array.from({ length: 20 }, (_, k) => {
    const marked = new Float64Array(333).map((_, i) => Number(i === Math.round((k * 332) / 19)));
    return draws({ scheme: relabel(160, 173), measure: means([marked], [160, 0]) }, 20_000, k).reduce((a, b) => a + b);
  });
  expect(
    misfit(
      counts.flatMap((count) => [count, 20_000 - count]),
      counts.flatMap(() => [160 / 333 / 20, 173 / 333 / 20]),
    ),
  ).toBeLessThan(1);
});

describe("each jackknife by formula gives the acceleration of one by measuring again", () => {
  it.each([
    ["means", means([column(23)], [-1, 1])],
    ["medians", quantiles(23, { name: "median" }, "difference")],
    ["interquartile ranges", quantiles(23, { name: "iqr" }, "ratio")],
    ["trimmed means", quantiles(23, { name: "trimmed", share: 0.2 }, "ratio")],
    ["means with nothing trimmed", quantiles(23, { name: "trimmed", share: 0 }, "ratio")],
    ["eta-squared", explained({ values: column(23), as: "eta-squared" })],
    ["F", explained({ values: column(23), as: "f" })],
  ])("%s", (_, measure) => {
    const [formula, plain] = [measure, { ...measure, leaveOneOut: undefined, shape: undefined }].map((each) =>
      acceleration(jackknifeOf({ scheme: bootstrap(9, 14), measure: each })(0), 0),
    );
    expect(formula).toBeCloseTo(plain, 10);
  });
});
