// Every test, under a true null. `holds` lists the scenarios in which its assumptions hold, and `in` those that apply.
import { counts, DRAWS, factorial, groups, predictors, random, series, times } from "./populations.mjs";

export const SCENARIOS = ["normal", "skewed", "tied", "unequal"];
const ALIKE = ["normal", "skewed", "tied"];
const SYMMETRIC = ["normal", "tied", "unequal"];

const one = (options, holds = SYMMETRIC, more) => ({
  analysis: "one-sample",
  data: (error) => times(15, (i) => error(i < 5)),
  options: { null: 0, ...options },
  holds,
  ...more,
});
const two = (options, holds = ALIKE, more) => ({
  analysis: "two-sample",
  data: (error) => groups(error, [10, 20]),
  options,
  holds,
  ...more,
});
const spread = (stat) => two({ stat }, [], { in: ALIKE });
const three = (analysis, options, holds = ALIKE, more) => ({
  analysis,
  data: (error) => groups(error, [6, 10, 14]),
  options,
  holds,
  ...more,
});
const model = (analysis, data, options, row, holds = ["normal"]) => ({ analysis, data, options, row, holds });
const ofCounts = (analysis, data, options) => ({ analysis, data, options, holds: ["tied"], in: ["tied"] });
const rows = (totals, chances) => () => Object.fromEntries(totals.map((total, r) => [`r${r}`, counts(total, chances)]));
/** The skewed population's median is not its mean. */
const atMedian = {
  data: (error, scenario) => times(15, (i) => error(i < 5) + (scenario === "skewed" ? 1 - Math.LN2 : 0)),
};

const blocked = (error) => ({
  g: times(24, (i) => `g${i % 3}`),
  block: times(24, (i) => `b${Math.floor(i / 3)}`),
  y: times(24, (i) => 2 * Math.floor(i / 3) + error(i % 3 === 0)),
});
const latin = (error) => ({
  r: times(25, (i) => `r${Math.floor(i / 5)}`),
  c: times(25, (i) => `c${i % 5}`),
  g: times(25, (i) => `g${(Math.floor(i / 5) + i) % 5}`),
  y: times(25, (i) => i + error((Math.floor(i / 5) + i) % 5 === 0)),
});
const stratified = (error) => ({
  g: times(30, (i) => (i % 15 < (i < 15 ? 3 : 8) ? "p" : "q")),
  s: times(30, (i) => `s${Math.floor(i / 15)}`),
  y: times(30, (i) => (i < 15 ? 4 : 0) + error(i % 15 < (i < 15 ? 3 : 8))),
});
function clustered(error) {
  const cases = times(14, (c) => [c, error(c < 5), DRAWS.normal()]).flatMap(([c, shared, x]) =>
    times(2 + random.below(5), () => ({
      c: `c${c}`,
      g: c < 5 ? "p" : "q",
      x: x + DRAWS.normal(),
      y: shared + error(c < 5),
    })),
  );
  return cases;
}
/** y follows z within the strata, which differ in y and in z, but not in x. */
function confounded(error) {
  const { x, z, y } = predictors(error, 40, 3);
  const labels = {
    s: times(40, (i) => `s${Math.floor(i / 20)}`),
    c: times(40, (i) => `c${i >> 1}`),
    g: x.map((value) => (value > 1 ? "p" : "q")),
  };
  labels.g.splice(0, 2, "p", "q");
  return {
    ...labels,
    x,
    z: z.map((value, i) => value + (i < 20 ? 4 : 0)),
    y: y.map((value, i) => value - (i < 20 ? 5 : 0)),
  };
}
/** Ten responses that share a factor. With `real`, the last two truly differ. */
const responses = (real) => (error) => {
  const shared = times(20, DRAWS.normal);
  return {
    g: times(20, (i) => (i < 7 ? "p" : "q")),
    ...Object.fromEntries(
      times(10, (k) => [`y${k}`, shared.map((value, i) => value + error(i < 7) + (real && k > 7 && i < 7 ? 4 : 0))]),
    ),
  };
};
const poisson = () => ({
  observed: counts(
    100,
    times(15, (k) => (Math.exp(-2) * 2 ** k) / times(k, (j) => j + 1).reduce((a, b) => a * b, 1)),
  ),
});

export const TESTS = {
  "one-sample: mean": one({}),
  "one-sample: t": one({ test: "t" }),
  "one-sample: median": one({ stat: "median" }, SYMMETRIC, atMedian),
  "one-sample: trimmed mean": one({ stat: "trimmed:0.2" }, SYMMETRIC, { in: SYMMETRIC }),
  "one-sample: sign": one({ test: "sign" }, SCENARIOS, atMedian),
  "one-sample: signed-rank": one({ test: "signed-rank" }, SYMMETRIC, atMedian),
  "one-sample: 25% quantile": one({ stat: "quantile:0.25" }, ALIKE, {
    in: ALIKE,
    data: (error, scenario) => times(15, () => error() - { normal: -0.67449, skewed: -0.712318, tied: -1 }[scenario]),
  }),
  "one-sample: mean, bootstrap": one({ scheme: "bootstrap" }, []),
  "one-sample: t, bootstrap": one({ test: "t", scheme: "bootstrap" }, ["normal"]),
  "one-sample: sd, bootstrap": one({ stat: "sd", null: 1 }, [], { in: ["normal", "skewed"] }),
  "one-sample: series of 96, blocks of 12": one({ blockLength: 12 }, [], {
    in: ALIKE,
    data: (error) => series(error, 96),
  }),
  "paired: mean": {
    analysis: "paired",
    data: (error) => ({ a: times(15, () => error(true)), b: times(15, () => error(false)) }),
    options: { formula: "a + b" },
    holds: SCENARIOS,
  },
  "two-sample: mean": two({}),
  "two-sample: mean, doubled tail": two({ twoSided: "double" }),
  "two-sample: mean, one tail": two({ alternative: "greater" }),
  "two-sample: mean, auto": two({ resamples: "auto" }, ALIKE, { in: ["normal"] }),
  "two-sample: mean, bootstrap": two({ scheme: "bootstrap" }, []),
  "two-sample: t": two({ test: "t" }),
  "two-sample: welch": two({ test: "welch" }),
  "two-sample: median": two({ stat: "median" }),
  "two-sample: trimmed mean": two({ stat: "trimmed:0.2" }),
  "two-sample: 25% quantile": two({ stat: "quantile:0.25" }, ALIKE, { in: ALIKE }),
  "two-sample: ratio": two({ stat: "ratio" }),
  "two-sample: rank-sum": two({ test: "rank-sum" }),
  "two-sample: median-mad": two({ test: "median-mad" }),
  "two-sample and ecdf: ks": two({ test: "ks" }, ALIKE, { in: ALIKE }),
  ...Object.fromEntries(
    ["sd-ratio", "sd", "variance", "cv", "iqr", "mad"].map((stat) => [`two-sample: ${stat}`, spread(stat)]),
  ),
  "two-sample: unbalanced strata": two({ formula: "y ~ g", strata: "s" }, ALIKE, { data: stratified }),
  "two-sample: strata of 15, bootstrap": two({ formula: "y ~ g", strata: "s", scheme: "bootstrap" }, [], {
    data: stratified,
  }),
  "two-sample: 14 clusters": two({ formula: "y ~ g", cluster: "c" }, ALIKE, { data: clustered }),
  "two-sample: max-T, 10 responses": two({ formula: ". ~ g" }, ALIKE, { data: responses(false), family: 10 }),
  "two-sample: max-T, 2 of 10 real": two({ formula: ". ~ g" }, ALIKE, { data: responses(true), family: 8 }),
  "anova: F": three("anova", {}),
  "anova: F, bootstrap": three("anova", { scheme: "bootstrap" }, []),
  "anova: kruskal": three("anova", { test: "kruskal" }),
  "anova: a, with b present": model(
    "anova",
    (error) => factorial(error, (_, b) => 3 * b),
    { formula: "y ~ a * b" },
    "a",
  ),
  "anova: a:b, with a and b present": model(
    "anova",
    (error) => factorial(error, (a, b) => 2 * a + 3 * b),
    { formula: "y ~ a * b" },
    "a:b",
  ),
  "anova: a, type 3, with a:b present": model(
    "anova",
    (error) => factorial(error, (a, b) => 3 * (a - 1) * (2 * b - 1)),
    { formula: "y ~ a * b", ss: 3 },
    "a",
  ),
  "anova: blocks present": model("anova", blocked, { formula: "y ~ g", strata: "block" }, "g", ALIKE),
  "anova: blocks of 3, bootstrap": model(
    "anova",
    blocked,
    { formula: "y ~ g", strata: "block", scheme: "bootstrap" },
    "g",
    [],
  ),
  "anova: with a covariate": model("anova", confounded, { formula: "y ~ g + numeric(z) + s" }, "g"),
  "anova: Latin square": model("anova", latin, { formula: "y ~ g", latin: "r,c" }, "g", ALIKE),
  "pairwise: max-T": three("pairwise", {}, ALIKE, { family: 3 }),
  "pairwise: max-T, welch": three("pairwise", { test: "welch" }, ALIKE, { family: 3 }),
  "pairwise: max-T, third group apart": three("pairwise", {}, ["normal"], {
    family: 1,
    data: (error) => groups(error, [6, 10, 14], [0, 0, 5]),
  }),
  "pairwise: tukey": three("pairwise", { adjust: "tukey" }, ["normal"], { family: 3 }),
  "contrast: t, other effects present": three("contrast", { weights: [-2, 1, 1] }, ["normal"], {
    data: (error) => groups(error, [6, 10, 14], [0, -3, 3]),
  }),
  "regression: x, with z present": model(
    "regression",
    (error) => predictors(error, 25, 3),
    { formula: "y ~ x + z" },
    "x",
  ),
  "regression: x, bootstrap": model(
    "regression",
    (error) => predictors(error, 25, 3),
    { formula: "y ~ x + z", scheme: "bootstrap" },
    "x",
  ),
  "regression: (dropped), with z present": model(
    "regression",
    (error) => predictors(error, 25, 3),
    { formula: "y ~ x + z + w", drop: "x,w" },
    "(dropped)",
  ),
  "regression: (model)": model(
    "regression",
    (error) => predictors(error, 25, 0),
    { formula: "y ~ x + z" },
    "(model)",
    ALIKE,
  ),
  "regression: 14 clusters": model("regression", clustered, { formula: "y ~ x", cluster: "c" }, "x", []),
  "regression: x, with z present, in strata": model(
    "regression",
    confounded,
    { formula: "y ~ x + z", strata: "s" },
    "x",
  ),
  "regression: the same, with 20 clusters": model(
    "regression",
    confounded,
    { formula: "y ~ x + z", strata: "s", cluster: "c" },
    "x",
    ["normal", "tied"],
  ),
  "regression: no intercept": model(
    "regression",
    (error) => predictors(error, 25, 3),
    { formula: "y ~ x + z - 1" },
    "x",
    ["normal", "tied"],
  ),
  "correlation: pearson": model(
    "correlation",
    (error) => predictors(error, 25, 0),
    { formula: "y ~ x" },
    "y ~ x",
    ALIKE,
  ),
  "correlation: spearman": model(
    "correlation",
    (error) => predictors(error, 25, 0),
    { formula: "y ~ x", stat: "spearman" },
    "y ~ x",
    ALIKE,
  ),
  "correlation: kendall": model(
    "correlation",
    (error) => predictors(error, 25, 0),
    { formula: "y ~ x", stat: "kendall" },
    "y ~ x",
    ALIKE,
  ),
  "correlation: max-T, 3 predictors": {
    analysis: "correlation",
    data: (error) => predictors(error, 25, 0),
    options: { formula: "y ~ x + z + w" },
    holds: ALIKE,
    family: 3,
  },
  "custom: --shuffle": {
    analysis: "custom",
    data: (error) => predictors(error, 12, 0),
    options: { formula: "x + y", shuffle: "y", stat: ({ x, y }) => x.reduce((sum, value, i) => sum + value * y[i], 0) },
    holds: ["skewed"],
    in: ["skewed"],
  },
  proportion: ofCounts("proportion", () => ({ observed: counts(40, [0.3, 0.7]) }), { null: 0.3 }),
  "goodness-of-fit": ofCounts(
    "goodness-of-fit",
    () => ({ observed: counts(30, [0.1, 0.2, 0.3, 0.4]), expected: [1, 2, 3, 4] }),
    {},
  ),
  "goodness-of-fit: poisson": ofCounts("goodness-of-fit", poisson, { fit: "poisson" }),
  "chi-squared": ofCounts("chi-squared", rows([15, 25, 20], [0.2, 0.3, 0.5]), {}),
  "chi-squared: yates": ofCounts("chi-squared", rows([15, 25], [0.4, 0.6]), { test: "yates" }),
  "fisher: 2×2": ofCounts("fisher", rows([15, 25], [0.4, 0.6]), {}),
  "fisher: 3×3": ofCounts("fisher", rows([15, 25, 20], [0.2, 0.3, 0.5]), {}),
  risk: ofCounts("risk", rows([15, 25], [0.4, 0.6]), {}),
};
