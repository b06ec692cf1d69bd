// Designs for the robust check, with groups of 8 to 30. A test's `data` takes the errors' population and the size of an effect,
// and `effect` is one that the usual test finds in about two trials of three. `isWeak` marks those where no known method has the power.
import { DRAWS, random, times } from "./populations.mjs";

const { normal, skewed } = DRAWS;

/** The first group is the smallest, and has the effect. `error` is told whether a value is in it. */
const groups = (sizes) => (error, effect) =>
  sizes.flatMap((size, g) => times(size, () => ({ g: `g${g}`, y: 20 + (g === 0 ? effect : 0) + error(g === 0) })));
const two = (options, effect = 1, sizes = [8, 30]) => ({
  analysis: "two-sample",
  data: groups(sizes),
  options,
  effect,
});
const three = (analysis, options, more) => ({ analysis, data: groups([8, 15, 30]), options, effect: 1.1, ...more });
const one = (options, effect = 0.85) => ({
  analysis: "one-sample",
  data: (error, shift) => times(10, (i) => shift + error(i < 3)),
  options: { null: 0, ...options },
  effect,
});
const cells = (error, effect) =>
  [8, 12, 16, 20, 10, 14].flatMap((size, c) =>
    times(size, () => ({
      a: `a${c % 3}`,
      b: c < 3 ? "p" : "q",
      y: (c < 3 ? 2 : 0) + (c === 0 ? effect : 0) + error(c === 0),
    })),
  );
const strata = (error, effect) =>
  [4, 12, 6, 18].flatMap((size, c) =>
    times(size, () => ({
      g: `g${c % 2}`,
      s: `s${c >> 1}`,
      y: 4 * (c >> 1) + (c % 2 ? 0 : effect) + error(c % 2 === 0),
    })),
  );
const blocks = (error, effect) =>
  times(30, (i) => ({
    g: `g${i % 3}`,
    s: `s${Math.floor(i / 3)}`,
    y: Math.floor(i / 3) + (i % 3 ? 0 : effect) + error(i % 3 === 0),
  }));
/** 8 clusters and 16, each of 2 to 6 cases. */
const clusters = (error, effect) =>
  times(24, (c) => [c, error(c < 8), normal()]).flatMap(([c, shared, x]) =>
    times(2 + random.below(5), () => ({
      c: `c${c}`,
      g: c < 8 ? "p" : "q",
      x: (c < 8 ? 1.5 : 0) + x / 2 + normal() / 2,
      y: (c < 8 ? effect : 0) + shared + error(c < 8),
    })),
  );
/** The errors are wide where x is far from its mean. x is correlated with z, on which y depends by `slope`. */
const line = (n, slope) => (error, effect) =>
  times(n, (i) => {
    const z = normal();
    const x = 0.5 * z + 0.87 * normal();
    return { x, z, w: normal(), s: `s${i % 2}`, y: effect * x + slope * z + error(Math.abs(x) > 1.2) };
  });
const responses = (error, effect) =>
  times(38, (i) => {
    const shared = normal();
    const values = times(6, (k) => [`y${k}`, shared + error(i < 8) + (k === 0 && i < 8 ? effect : 0)]);
    return { g: i < 8 ? "p" : "q", ...Object.fromEntries(values) };
  });
const model = (analysis, data, options, effect, more) => ({ analysis, data, options, effect, ...more });
const byGroup = { formula: "y ~ g" };

export const ROBUST_TESTS = {
  "one-sample: mean": { ...one({}), skews: true },
  "one-sample: median": one({ stat: "median" }, 1),
  "one-sample: trimmed mean": one({ stat: "trimmed:0.2" }),
  "paired: mean": model(
    "paired",
    (error, effect) => ({ a: times(10, () => error(true)), b: times(10, () => effect + error(false)) }),
    { formula: "a + b" },
    1.2,
    { skews: true },
  ),
  "two-sample: mean": two({}),
  "two-sample: mean, 8 and 8": two({}, 1.3, [8, 8]),
  "two-sample: mean, one tail": two({ alternative: "less" }, 0.85),
  "two-sample: welch": two({ test: "welch" }),
  "two-sample: median": two({ stat: "median" }, 1.15),
  "two-sample: median, 8 and 8": two({ stat: "median" }, 1.4, [8, 8]),
  "two-sample: median, 15 and 29": two({ stat: "median" }, 0.9, [15, 29]),
  "two-sample: trimmed mean": two({ stat: "trimmed:0.2" }),
  "two-sample: ratio": two({ stat: "ratio" }),
  "two-sample: Hedges' g": two({ stat: "hedges-g" }),
  "two-sample: rank-sum": two({ test: "rank-sum" }),
  "two-sample: rank-sum, 8 and 8": two({ test: "rank-sum" }, 1.3, [8, 8]),
  "two-sample: median-mad": two({ test: "median-mad" }, 1.15),
  "two-sample: strata": model("two-sample", strata, { ...byGroup, strata: "s" }, 0.95),
  "two-sample: median, strata": model("two-sample", strata, { ...byGroup, strata: "s", stat: "median" }, 1.5),
  "two-sample: rank-sum, strata": model("two-sample", strata, { ...byGroup, strata: "s", test: "rank-sum" }, 1),
  "two-sample: clusters": model("two-sample", clusters, { ...byGroup, cluster: "c" }, 1.3),
  "two-sample: median, clusters": model("two-sample", clusters, { ...byGroup, cluster: "c", stat: "median" }, 1.5),
  "two-sample: max-T, 6 responses": model("two-sample", responses, { formula: ". ~ g" }, 1.8, { family: true }),
  "anova: F": three("anova", {}),
  "anova: F, six groups of 8": three("anova", {}, { data: groups(times(6, () => 8)), effect: 1.3 }),
  "anova: kruskal": three("anova", { test: "kruskal" }),
  "anova: a:b": model("anova", cells, { formula: "y ~ a * b" }, 1.5, { row: "a:b" }),
  "anova: blocks": model("anova", blocks, { ...byGroup, strata: "s" }, 1.1),
  "anova: clusters": model("anova", clusters, { ...byGroup, cluster: "c" }, 1.3),
  "pairwise: max-T": three("pairwise", {}, { family: true }),
  "pairwise: holm": three("pairwise", { adjust: "holm" }, { family: true }),
  contrast: three("contrast", { weights: [-2, 1, 1] }, { effect: 1 }),
  "regression: x, with z present": model("regression", line(30, 3), { formula: "y ~ x + z" }, 0.55, { row: "x" }),
  "regression: x, n = 15": model("regression", line(15, 0), { formula: "y ~ x" }, 0.75, { row: "x", isWeak: true }),
  "regression: (model)": model("regression", line(30, 0), { formula: "y ~ x + z" }, 0.55, { row: "(model)" }),
  "regression: strata": model("regression", line(30, 3), { formula: "y ~ x + z + s", strata: "s" }, 0.55, { row: "x" }),
  "regression: clusters": model(
    "regression",
    (error, effect) => clusters(error, 0).map((row) => ({ ...row, y: row.y + effect * row.x })),
    { formula: "y ~ x", cluster: "c" },
    0.55,
    { row: "x" },
  ),
  "correlation: pearson": model("correlation", line(30, 0), { formula: "y ~ x" }, 0.48),
  "correlation: pearson, n = 10": model("correlation", line(10, 0), { formula: "y ~ x" }, 1, { isWeak: true }),
  "correlation: spearman": model("correlation", line(30, 0), { formula: "y ~ x", stat: "spearman" }, 0.5),
  "correlation: kendall": model("correlation", line(30, 0), { formula: "y ~ x", stat: "kendall" }, 0.5),
  "correlation: strata": model("correlation", line(30, 0), { formula: "y ~ x", strata: "s" }, 0.5),
  "correlation: max-T": model("correlation", line(30, 0), { formula: "y ~ x + z + w" }, 0.58, { family: true }),
};

const sample = (draw, options, truth) => ({ analysis: "one-sample", data: (n) => times(n, draw), options, truth });
const gap = (first, second, options, truth) => ({
  analysis: "two-sample",
  data: (n) => ({ a: times(n, first), b: times(n, second) }),
  options: { test: "none", ...options },
  truth,
});
const slope = (error) => ({
  analysis: "regression",
  data: (n) => line(n, 0)(error, 1),
  options: { formula: "y ~ x", test: "none" },
  truth: 1,
  row: 1,
});
/** x and y share a part whose variance is `share` of the whole. */
const correlation = (draw, share, options, truth = share) => ({
  analysis: "correlation",
  data: (n) =>
    times(n, () => Math.sqrt(share / (1 - share)) * draw()).map((both) => ({ x: both + draw(), y: both + draw() })),
  options: { formula: "y ~ x", test: "none", ...options },
  truth,
});
const share = (n, chance) => times(n, () => random.uniform() < chance).filter(Boolean).length;
const tally = (n, chance, hits = share(n, chance)) => [hits, n - hits];
const rates = (row, truth) => ({
  analysis: "risk",
  data: (n) => ({ a: tally(n, 0.6), b: tally(n, 0.3) }),
  options: { test: "none" },
  row,
  truth,
});
const wide = (draw) => () => 3 * draw();
const MEDIAN = Math.LN2 - 1;

export const ROBUST_INTERVALS = {
  "mean, normal": sample(normal, {}, 0),
  "mean, skewed": sample(skewed, {}, 0),
  "median, normal": sample(normal, { stat: "median" }, 0),
  "median, skewed": sample(skewed, { stat: "median" }, MEDIAN),
  "trimmed mean, normal": sample(normal, { stat: "trimmed:0.2" }, 0),
  "difference in means, unequal spreads": gap(normal, wide(normal), {}, 0),
  "difference in means, skewed": gap(skewed, skewed, {}, 0),
  "difference in means, skewed and unequal": gap(skewed, wide(skewed), {}, 0),
  "difference in medians, normal": gap(normal, normal, { stat: "median" }, 0),
  "difference in medians, unequal spreads": gap(normal, wide(normal), { stat: "median" }, 0),
  "difference in medians, skewed": gap(skewed, skewed, { stat: "median" }, 0),
  "difference in medians, skewed and unequal": gap(skewed, wide(skewed), { stat: "median" }, 2 * MEDIAN),
  "ratio of means, skewed": {
    ...gap(
      () => 1 + skewed(),
      () => 2 + 2 * skewed(),
      { stat: "ratio" },
      2,
    ),
    holds: false,
  },
  "Hedges' g of 0.8": gap(normal, () => 0.8 + normal(), { stat: "hedges-g" }, 0.8),
  "difference in means, in 2 strata": {
    ...gap(normal, normal, { formula: "y ~ g", strata: "s" }, 0),
    data: (n) =>
      times(2 * n, (i) => ({ g: i < n ? "p" : "q", s: `s${i % 2}`, y: 5 * (i % 2) + skewed() * (i < n ? 2 : 1) })),
  },
  "difference in means, n clusters of 3": {
    ...gap(normal, normal, { formula: "y ~ g", cluster: "c" }, 0),
    data: (n) =>
      times(2 * n, (c) => [c, skewed()]).flatMap(([c, shared]) =>
        times(3, () => ({ g: c < n ? "p" : "q", c: `c${c}`, y: (shared + normal()) * (c < n ? 2 : 1) })),
      ),
  },
  "contrast, skewed and unequal": {
    analysis: "contrast",
    data: (n) => groups([n, n, n])((first) => skewed() * (first ? 3 : 1), 0),
    options: { weights: [-1, 0.5, 0.5], test: "none" },
    truth: 0,
    holds: false,
  },
  "slope, normal": slope(normal),
  "slope, skewed": slope(skewed),
  "slope, unequal spreads": slope((far) => normal() * (far ? 3 : 1)),
  "slope, skewed and unequal": slope((far) => skewed() * (far ? 3 : 1)),
  "correlation of 0, normal": correlation(normal, 0),
  "correlation of 0.6, normal": correlation(normal, 0.6),
  "correlation of 0.6, skewed": correlation(skewed, 0.6),
  "Spearman's rho of 0.58": correlation(normal, 0.6, { stat: "spearman" }, (6 / Math.PI) * Math.asin(0.3)),
  "Kendall's tau of 0.41": {
    ...correlation(normal, 0.6, { stat: "kendall" }, (2 / Math.PI) * Math.asin(0.6)),
    holds: false,
  },
  ...Object.fromEntries(
    [0.05, 0.2, 0.5].map((truth) => [
      `proportion of ${truth}`,
      {
        analysis: "proportion",
        data: (n) => ({ observed: tally(n, truth) }),
        options: { test: "none" },
        truth,
        holds: truth > 0.1,
      },
    ]),
  ),
  "relative risk of 2": rates(0, 2),
  "risk difference of 0.3": rates(2, 0.3),
  "odds ratio of 3.5": rates(1, 3.5),
  "sd, normal": { ...sample(normal, { stat: "sd" }, 1), holds: false },
  "sd, skewed": { ...sample(skewed, { stat: "sd" }, 1), holds: false },
  "95% quantile, normal": { ...sample(normal, { stat: "quantile:0.95" }, 1.644854), holds: false },
};
