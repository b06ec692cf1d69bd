// The common jobs, on data that the peers get too.
import { anova, chiSquared, correlation, oneSample, pairwise, regression, resample, twoSample } from "../dist/index.js";
import { named, normals } from "./data.mjs";

const x = normals(1000);
const y = normals(1000, 0.04);
const groups = [normals(1027), normals(71, 0.1), normals(222, 0.1)];
const counts = [
  [170, 150, 160],
  [140, 175, 155],
  [150, 145, 165],
];
const resamples = 10_000;

const predictors = Array.from({ length: 5 }, () => normals(1000));
const response = normals(1000).map((error, i) => error + 0.05 * predictors[0][i] + 0.03 * predictors[1][i]);
const cluster = Array.from({ length: 1000 }, (_, i) => Math.floor(i / 20));
const series = normals(1000);
for (let i = 1; i < series.length; i++) series[i] += 0.5 * series[i - 1];
const eight = Array.from({ length: 8 }, (_, k) => normals(1000, 0.01 * k));
const genes = Array.from({ length: 5000 }, () => normals(100));

const conditions = Array.from({ length: 4 }, (_, k) => normals(250, 0.04 * k));
const controls = normals(5000);
const cases = normals(5000, 0.5);
const chance = normals(1000).map((z) => 1 / (1 + Math.exp(-1.7 * z)));
const outcome = chance.map((u, i) => Number(u < 1 / (1 + Math.exp(-0.5 * predictors[0][i] + 0.3 * predictors[1][i]))));
const arm = x.map((_, i) => i % 2);
const time = chance.map((u, i) => -Math.log(u) / Math.exp(0.2 * arm[i] + 0.3 * predictors[0][i]));
const died = normals(1000).map((z) => Number(z < 0.7));
const mediator = normals(1000).map((error, i) => error + 0.3 * x[i]);
const mediated = normals(1000).map((error, i) => error + 0.3 * mediator[i] + 0.1 * x[i]);
const species = Array.from({ length: 30 }, () => normals(500).map((z) => Math.round(3 * Math.exp(z))));
const times = Array.from({ length: 500 }, () => normals(40));
for (let t = 1; t < times.length; t++) times[t] = times[t].map((z, i) => 0.4 * z + 0.9 * times[t - 1][i]);

export const DATA = {
  ...{ x, y, groups, counts, predictors, response, cluster, series, eight, genes, resamples },
  ...{ conditions, controls, cases, outcome, arm, time, died, mediator, mediated, species, times },
};

const model = { response, ...named("x", predictors) };
const formula = "response ~ x0 + x1 + x2 + x3 + x4";
const expression = { group: Array.from(genes[0], (_, i) => (i < 50 ? "control" : "treated")), ...named("g", genes) };
const lifetimes = {
  time,
  died,
  arm: Array.from(arm, (code) => (code ? "drug" : "control")),
  ...named("x", predictors),
};
const repeated = {
  value: conditions.flatMap((values) => [...values]),
  id: conditions.flatMap((values) => Array.from(values, (_, s) => `s${s}`)),
  condition: conditions.flatMap((values, k) => Array.from(values, () => `c${k}`)),
};
const scored = { score: [...controls, ...cases], ill: [...controls.map(() => 0), ...cases.map(() => 1)] };
const sites = { habitat: Array.from(species[0], (_, i) => `h${i % 5}`), ...named("s", species) };
const curves = { group: Array.from(times[0], (_, i) => (i < 20 ? "control" : "treated")), ...named("t", times) };
const strongest = (rows) => [rows.reduce((best, row) => (row.adjusted.p < best.adjusted.p ? row : best))];
const slopes = (rows) => rows.slice(1, 6);

const test = { seed: 1, resamples, exact: "no", interval: "none" };
const greater = { ...test, alternative: "greater" };
const percentile = { seed: 1, resamples, interval: "percentile" };
const intervalsAlone = { ...percentile, test: "none" };

/**
 * The peers make no robust check, so `run` can leave it out.
 * `compared` picks the rows that the peers answer, and `leeway` is how far a p may stray where their method is not quite ours.
 */
export const JOBS = [
  {
    key: "means",
    title: "shuffle test of two means, 1,000 each",
    run: (robust) => twoSample({ x, y }, { ...greater, robust }),
  },
  {
    key: "bca",
    title: "BCa interval of a mean, n = 1,000",
    run: (robust) => oneSample(x, { seed: 1, resamples, robust }),
  },
  {
    key: "median",
    title: "percentile interval of a median, n = 1,000",
    run: (robust) => oneSample(x, { ...percentile, stat: "median", robust }),
  },
  {
    key: "correlation",
    title: "shuffle test of a correlation, n = 1,000",
    run: (robust) => correlation({ x, y }, { ...greater, robust }),
  },
  {
    key: "anova",
    title: "one-way ANOVA, groups of 1,027, 71 and 222",
    run: (robust) => anova({ a: groups[0], b: groups[1], c: groups[2] }, { ...test, robust }),
  },
  {
    key: "flips",
    title: "sign flips, n = 1,000",
    run: (robust) => oneSample(y, { ...greater, null: 0, robust }),
  },
  {
    key: "tables",
    title: "3×3 tables with fixed margins, 1,410 counts",
    run: (robust) => chiSquared({ a: counts[0], b: counts[1], c: counts[2] }, { ...test, robust }),
  },
  {
    key: "welch",
    title: "shuffles of Welch's t",
    run: (robust) => twoSample({ x, y }, { ...greater, test: "welch", robust }),
  },
  {
    key: "medians",
    title: "shuffles of a gap in medians",
    run: (robust) => twoSample({ x, y }, { ...greater, stat: "median", robust }),
  },
  {
    key: "ranks",
    title: "rank sum, simulated",
    run: (robust) => twoSample({ x, y }, { ...greater, test: "rank-sum", robust }),
  },
  {
    key: "sd",
    title: "percentile interval of an SD",
    run: (robust) => oneSample(x, { ...percentile, stat: "sd", robust }),
  },
  {
    key: "trimmed",
    title: "percentile interval of a 20% trimmed mean",
    run: (robust) => oneSample(x, { ...percentile, stat: "trimmed:0.2", robust }),
  },
  {
    key: "pearson",
    title: "percentile interval of a correlation",
    run: (robust) => correlation({ x, y }, { ...percentile, test: "none", robust }),
  },
  {
    key: "studentized",
    title: "studentized interval of a mean",
    run: (robust) => oneSample(x, { seed: 1, resamples, interval: "studentized", robust }),
  },
  {
    key: "slopes",
    title: "regression tests, 5 predictors",
    run: (robust) => regression(model, { ...test, formula, robust }),
    compared: slopes,
  },
  {
    key: "coefficients",
    title: "regression intervals, 5 predictors",
    run: (robust) => regression(model, { ...percentile, formula, test: "none", robust }),
    compared: slopes,
  },
  {
    key: "clusters",
    title: "regression tests, 5 predictors and 50 clusters",
    run: (robust) => regression({ ...model, cluster }, { ...test, formula, cluster: "cluster", robust }),
    compared: slopes,
    leeway: 0.02,
  },
  {
    key: "stationary",
    title: "stationary blocks of 10, interval of a mean",
    run: (robust) => oneSample(series, { ...percentile, blockLength: 10, blocks: "stationary", robust }),
  },
  {
    key: "pairs",
    title: "pairwise, 8 groups, step-down max-T",
    run: (robust) => pairwise(named("g", eight), { ...test, robust }),
  },
  {
    key: "genes",
    title: "max-T, 5,000 responses by 100 samples",
    run: (robust) => twoSample(expression, { ...test, formula: ". ~ group", robust }),
    compared: strongest,
  },
  {
    key: "repeated",
    title: "repeated measures, 250 by 4",
    run: (robust) => anova(repeated, { ...test, formula: "value ~ condition", id: "id", robust }),
  },
  {
    key: "kendall",
    title: "shuffle test of Kendall's tau",
    run: (robust) => correlation({ x, y }, { ...greater, stat: "kendall", robust }),
  },
  {
    key: "shift",
    title: "Hodges–Lehmann interval, 200 each",
    run: (robust) =>
      twoSample({ x: x.slice(0, 200), y: y.slice(0, 200) }, { ...intervalsAlone, stat: "hodges-lehmann", robust }),
  },
  {
    key: "mad",
    title: "percentile interval of a MAD",
    run: (robust) => oneSample(x, { ...percentile, stat: "mad", robust }),
  },
  {
    key: "smirnov",
    title: "Kolmogorov–Smirnov test",
    run: (robust) => twoSample({ x, y }, { ...test, test: "ks", robust }),
  },
  {
    key: "cliff",
    title: "interval of Cliff's delta, n = 10,000 in all",
    run: (robust) => twoSample({ controls, cases }, { ...intervalsAlone, stat: "cliffs-delta", robust }),
  },
  {
    key: "area",
    title: "interval of a ROC area, n = 10,000 in all",
    run: (robust) => resample("roc", scored, { ...intervalsAlone, formula: "ill ~ score", robust }),
  },
  {
    key: "logistic",
    title: "logistic intervals, 5 predictors",
    run: (robust) => resample("logistic", { ...model, response: outcome }, { ...intervalsAlone, formula, robust }),
    compared: slopes,
  },
  {
    key: "hazard",
    title: "hazard ratio's interval",
    run: (robust) =>
      resample("survival", lifetimes, { ...intervalsAlone, formula: "time ~ arm", status: "died", robust }),
    compared: (rows) => rows.slice(0, 1),
  },
  {
    key: "cox",
    title: "Cox intervals, 3 terms",
    run: (robust) =>
      resample("survival", lifetimes, { ...intervalsAlone, formula: "time ~ arm + x0 + x1", status: "died", robust }),
    compared: (rows) => rows.slice(0, 3),
  },
  {
    key: "mediation",
    title: "intervals of a mediation",
    run: (robust) =>
      resample(
        "mediation",
        { x, mediator, mediated },
        { ...intervalsAlone, formula: "mediated ~ x", through: "mediator", robust },
      ),
    compared: (rows) => rows.slice(0, 3),
  },
  {
    key: "permanova",
    title: "PERMANOVA, 500 sites in 5 groups",
    run: (robust) =>
      resample("permanova", sites, {
        seed: 1,
        resamples,
        interval: "none",
        formula: ". ~ habitat",
        distance: "bray-curtis",
        robust,
      }),
  },
  {
    key: "mass",
    title: "cluster mass, 40 subjects by 500 times",
    run: (robust) => twoSample(curves, { ...greater, formula: ". ~ group", adjust: "cluster-mass", robust }),
    compared: strongest,
  },
];
