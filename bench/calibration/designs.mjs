// Repeated measures, counts in strata, odds, survival and series, under a true null. Entries are as in tests.mjs.
import { counts, DRAWS, groups, predictors, random, series, times } from "./populations.mjs";

const ALIKE = ["normal", "skewed", "tied"];
const SYMMETRIC = ["normal", "tied", "unequal"];
const { normal } = DRAWS;
const toss = (chance) => Number(random.uniform() < chance);
const byOdds = (logOdds) => toss(1 / (1 + Math.exp(-logOdds)));
const entry = (analysis, data, options, holds, more) => ({ analysis, data, options, holds, ...more });
const ofCounts = (analysis, data, options, more) => entry(analysis, data, options, ["tied"], { in: ["tied"], ...more });

/**
 * 12 subjects in groups of 5 and 7, at 4 times in 2 tasks. Each has its own level, course over time and gap between tasks.
 * The first time is the wide one, which breaks sphericity. `effect` gives the terms that are not under test a real effect.
 */
const subjects = (effect) => (error) =>
  times(12, (s) => [3 * normal(), times(4, (t) => error(t === 0)), times(2, normal), s]).flatMap(
    ([own, course, gaps, s]) =>
      times(8, (k) => {
        const group = Number(s >= 5);
        const time = k % 4;
        const task = k >> 2;
        const y = own + course[time] + gaps[task] + error(time === 0) + effect(group, time, task);
        return { id: `s${s}`, group: `g${group}`, time: `t${time}`, task: `k${task}`, y };
      }),
  );
const repeated = (row, effect, options, holds = ALIKE) =>
  entry("anova", subjects(effect), { formula: "y ~ group * time * task", id: "id", ...options }, holds, { row });
const REPEATED = {
  "between subjects": ["group", (_, time, task) => time + task],
  "within subjects": ["time", (group, _, task) => 3 * group + task],
  "between by within": ["group:time", (group, time) => 3 * group + time],
  "within by within": ["time:task", (_, time, task) => time + task],
};
const conditions = (analysis, options, more) =>
  entry(
    analysis,
    subjects(() => 0),
    { formula: "y ~ time", id: "id", ...options },
    SYMMETRIC,
    more,
  );

/** 16 clusters of 2 to 6 rows. `a` is the cluster's, and `b` varies within it. */
const clusters = (error) =>
  times(16, (c) => [c, error(c < 6), normal()]).flatMap(([c, shared, gap]) =>
    times(2 + random.below(5), (i) => ({
      c: `c${c}`,
      a: c < 6 ? "p" : "q",
      b: `b${i % 2}`,
      y: shared + (i % 2) * (gap + 1) + error(c < 6),
    })),
  );
const unbalanced = (error) =>
  [2, 6, 5, 7, 3, 4, 1, 5, 2].flatMap((size, c) =>
    times(size, () => ({ g: `g${c % 3}`, s: `s${Math.floor(c / 3)}`, y: c - (c % 3) + error(c % 3 === 0) })),
  );
const two = (options, holds = ALIKE, shifts = [0, 0]) =>
  entry("two-sample", (error) => groups(error, [10, 20], shifts), options, holds);
const three = (analysis, options, more) => entry(analysis, (error) => groups(error, [6, 10, 14]), options, ALIKE, more);
const pairs = (options, shift = 0) =>
  entry(
    "paired",
    (error) => times(15, normal).map((own, i) => ({ a: 20 + own + error(i < 5), b: 20 + shift + own + error(i < 5) })),
    options,
    [...ALIKE, "unequal"],
  );

/** Strata that differ in their chances, and in how many of each group they have. */
const stratified = (height, chancesOf, sizeOf, strata) => () =>
  times(strata * height, (k) => [Math.floor(k / height), k % height]).flatMap(([s, g]) =>
    counts(sizeOf(s, g), chancesOf(s)).map((n, outcome) => ({ s: `s${s}`, g: `${g + 1}`, outcome: `o${outcome}`, n })),
  );
const risks = (s) => [0.2 + (s % 3) / 4, 0.8 - (s % 3) / 4];
const uneven = (s, g) => 6 + 8 * ((s + g) % 2);
const inStrata = { formula: "outcome ~ g", count: "n", strata: "s" };

const outcomes = (n, logOdds) => () => {
  const { x, z } = predictors(normal, n, 0);
  const y = z.map((value) => byOdds(logOdds(value)));
  return { x, z, g: times(n, (i) => `g${i % 3}`), y: [0, 1, ...y.slice(2)] };
};
const clusteredOutcomes = () =>
  times(20, () => [normal(), normal()]).flatMap(([shared, x], c) =>
    times(5, () => ({ c: `c${c}`, x: x + normal(), y: byOdds(1.5 * shared) })),
  );

/** Exponential times. In the "unequal" scenario, the small first group is followed for a quarter as long. */
const lifetimes =
  (sizes, hazard = 1) =>
  (_, scenario) =>
    sizes.flatMap((size, g) =>
      times(size, (i) => {
        const life = -Math.log(random.uniform()) / (g > 0 ? hazard : 1);
        const seen = random.uniform() * (scenario === "unequal" && g === 0 ? 1 : 4);
        const time = Math.min(life, seen) * (1 + (i % 2));
        return {
          g: `g${g}`,
          s: `s${i % 2}`,
          time: scenario === "tied" ? Math.ceil(2 * time) : time,
          died: Number(life <= seen),
        };
      }),
    );
const survival = (sizes, options, holds = ["skewed", "tied"], row = "") =>
  entry("survival", lifetimes(sizes), { formula: "time ~ g", status: "died", ...options }, holds, {
    in: ["skewed", "tied", "unequal"],
    row,
  });

/** Two independent autoregressions. */
const twoSeries = (n, memory, options, holds = ALIKE) =>
  entry("correlation", (error) => ({ x: series(error, n, memory), y: series(error, n, memory) }), options, holds, {
    in: ALIKE,
  });
const correlated = (n) => (error) => times(n, () => error()).map((x) => ({ x, y: 0.6 * x + 0.8 * error() }));

export const DESIGN_TESTS = {
  ...Object.fromEntries(
    Object.entries(REPEATED).map(([name, [row, effect]]) => [
      `anova --id: ${name}`,
      repeated(row, effect, {}, name.startsWith("between") ? [...ALIKE, "unequal"] : ALIKE),
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(REPEATED).map(([name, [row, effect]]) => [
      `anova --id --robust: ${name}`,
      repeated(row, effect, { robust: true }, SYMMETRIC),
    ]),
  ),
  "pairwise --id: max-T": conditions("pairwise", {}, { family: true }),
  "contrast --id": conditions("contrast", { weights: "-3,-1,1,3" }),
  "anova --cluster: a factor between clusters": entry(
    "anova",
    clusters,
    { formula: "y ~ a * b", cluster: "c" },
    ["normal", "tied"],
    { row: "a" },
  ),
  "anova --cluster: an interaction": entry(
    "anova",
    clusters,
    { formula: "y ~ a * b", cluster: "c" },
    ["normal", "tied"],
    { row: "a:b" },
  ),
  "anova: a covariate": entry(
    "anova",
    (error) => ({ ...predictors(error, 30, 2), g: times(30, (i) => `g${i % 3}`) }),
    { formula: "y ~ g + numeric(z)" },
    ALIKE,
    { row: "g" },
  ),
  "anova: welch": entry("anova", (error) => groups(error, [10, 14, 18]), { test: "welch" }, ALIKE),
  "anova: max-T, 3 responses": entry(
    "anova",
    (error) => ({ ...groups(error, [6, 10, 14]), u: times(30, normal), v: times(30, DRAWS.skewed) }),
    { formula: "y + u + v ~ g" },
    ALIKE,
    { family: true },
  ),
  "pairwise: dunn": three("pairwise", { test: "dunn" }, { family: true }),
  "pairwise: unbalanced strata": entry("pairwise", unbalanced, { formula: "y ~ g", strata: "s" }, ALIKE, {
    family: true,
  }),
  "two-sample: cliffs-delta": two({ stat: "cliffs-delta" }),
  "two-sample: hodges-lehmann": two({ stat: "hodges-lehmann" }),
  "two-sample: brunner-munzel": two({ test: "brunner-munzel" }),
  "two-sample: equivalence, at the margin": two({ equivalence: 1.5 }, ALIKE, [0, 1.5]),
  "paired: cohens-d": pairs({ stat: "cohens-d" }),
  "paired: ratio": pairs({ stat: "ratio" }),
  "paired: equivalence, at the margin": pairs({ equivalence: 1.5 }, 1.5),
  "correlation --null 0.6, n = 30": entry("correlation", correlated(30), { null: 0.6 }, ["normal", "tied"], {
    in: ALIKE,
  }),
  "regression: holm, 3 slopes": entry(
    "regression",
    (error) => predictors(error, 25, 0),
    { formula: "y ~ x + z + w", adjust: "holm" },
    ALIKE,
    { family: true },
  ),
  mcnemar: ofCounts(
    "mcnemar",
    () => [counts(60, [0.4, 0.15, 0.15, 0.3])].map(([a, b, c, d]) => ({ yes: [a, b], no: [c, d] }))[0],
    {},
  ),
  "mcnemar: 3 labels": ofCounts(
    "mcnemar",
    () =>
      [
        counts(
          60,
          times(9, () => 1 / 9),
        ),
      ].map((all) => ({ p: all.slice(0, 3), q: all.slice(3, 6), r: all.slice(6) }))[0],
    {},
    { row: "symmetry" },
  ),
  "fisher --strata": ofCounts("fisher", stratified(2, risks, uneven, 5), inStrata),
  "risk --strata, 40 matched pairs": ofCounts(
    "risk",
    stratified(2, risks, () => 1, 40),
    inStrata,
  ),
  "chi-squared --strata, 3×3": ofCounts(
    "chi-squared",
    stratified(3, (s) => [0.2 + s / 5, 0.3, 0.5 - s / 5], uneven, 3),
    inStrata,
  ),
  "chi-squared: trend": ofCounts(
    "chi-squared",
    stratified(4, risks, () => 15, 1),
    { formula: "outcome ~ g", count: "n", test: "trend" },
  ),
  "chi-squared: trend in strata": ofCounts("chi-squared", stratified(4, risks, uneven, 3), {
    ...inStrata,
    test: "trend",
  }),
  "logistic: beside a strong predictor, n = 40": ofCounts(
    "logistic",
    outcomes(40, (z) => 2 * z),
    { formula: "y ~ x + z" },
    { row: "x" },
  ),
  "logistic: rare events, n = 100": ofCounts(
    "logistic",
    outcomes(100, (z) => z - 2.5),
    { formula: "y ~ x + z" },
    { row: "x" },
  ),
  "logistic: a factor, n = 60": ofCounts(
    "logistic",
    outcomes(60, (z) => z),
    { formula: "y ~ g + z" },
    { row: "g" },
  ),
  "logistic: 20 clusters": ofCounts("logistic", clusteredOutcomes, { formula: "y ~ x", cluster: "c" }, { row: "x" }),
  "survival: two groups": survival([12, 24], {}),
  "survival --robust: two groups": survival([12, 24], { robust: true }, ["skewed", "tied", "unequal"]),
  "survival: three groups in strata": survival([10, 14, 20], { strata: "s" }, undefined, "g"),
  "one-sample: --block-length auto, n = 200": entry(
    "one-sample",
    (error) => series(error, 200),
    { null: 0, blockLength: "auto" },
    [],
    { in: ALIKE },
  ),
  "two series of 100, memory 0.8: plain shuffles": twoSeries(100, 0.8, {}, []),
  "two series of 100, memory 0.8: --block-length auto": twoSeries(100, 0.8, { blockLength: "auto" }, []),
  ...Object.fromEntries(
    [
      [37, 0.5],
      [64, 0.8],
      [100, 0.8],
      [100, -0.8],
      [251, 0.95],
      [150, 1],
    ].map(([n, memory]) => [
      `two series of ${n}, memory ${memory}: wavelets`,
      twoSeries(n, memory, { scheme: "wavelet" }),
    ]),
  ),
};

const estimate = (analysis, data, options, truth, row = 0) => ({
  analysis,
  data,
  options: { test: "none", ...options },
  truth,
  row,
});
const shifted = (n) => ({ a: times(n, normal), b: times(n, () => 1 + normal()) });
const matched = (n) => times(n, normal).map((own) => ({ a: 10 + own, b: 11 + own + 2 * normal() }));
const changes = (n) => [counts(3 * n, [0.4, 0.1, 0.2, 0.3])].map(([a, b, c, d]) => ({ yes: [a, b], no: [c, d] }))[0];
const doubledOdds = (n) =>
  times(6, (k) => [k >> 1, k % 2]).map(([s, g]) => ({
    s: `s${s}`,
    g: `g${g}`,
    n,
    ill: times(n, () => byOdds(s - 1 + (1 - g) * Math.LN2)).reduce((a, b) => a + b),
  }));
const courses = (n) =>
  times(n, normal).flatMap((own, s) =>
    times(3, (t) => ({ id: `s${s}`, time: `t${t}`, y: 3 * own + (t * Math.sqrt(3)) / 3 + normal() })),
  );

export const DESIGN_INTERVALS = {
  "anova --id: partial eta-squared of 0.25": estimate("anova", courses, { formula: "y ~ time", id: "id" }, 0.25),
  "pairwise --id": estimate("pairwise", courses, { formula: "y ~ time", id: "id" }, Math.sqrt(3) / 3),
  "Cliff's delta of 0.52": estimate("two-sample", shifted, { stat: "cliffs-delta" }, 0.5205),
  "Hodges–Lehmann shift": estimate("two-sample", shifted, { stat: "hodges-lehmann" }, 1),
  "paired d of 0.5": estimate("paired", matched, { stat: "cohens-d" }, 0.5),
  "paired ratio": estimate("paired", matched, { stat: "ratio" }, 1.1),
  "mcnemar, 3n pairs": estimate("mcnemar", changes, {}, 0.1),
  "Mantel–Haenszel odds ratio, 3 strata": estimate("fisher", doubledOdds, { formula: "ill / n ~ g", strata: "s" }, 2),
  "logistic odds ratio, 3n rows": estimate(
    "logistic",
    (n) => outcomes(3 * n, (z) => z)(),
    { formula: "y ~ z" },
    Math.E,
    1,
  ),
  "hazard ratio": estimate(
    "survival",
    (n) => lifetimes([n, n], 2)(),
    { formula: "time ~ g", status: "died", strata: "s" },
    2,
  ),
};
