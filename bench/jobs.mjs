// The common jobs, on data that the peers get too.
import { anova, chiSquared, correlation, oneSample, pairwise, regression, twoSample } from "../dist/index.js";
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

export const DATA = { x, y, groups, counts, predictors, response, cluster, series, eight, genes, resamples };

const model = { response, ...named("x", predictors) };
const formula = "response ~ x0 + x1 + x2 + x3 + x4";
const expression = { group: Array.from(genes[0], (_, i) => (i < 50 ? "control" : "treated")), ...named("g", genes) };
const slopes = (rows) => rows.slice(1, 6);

const test = { seed: 1, resamples, exact: "no", interval: "none" };
const greater = { ...test, alternative: "greater" };
const percentile = { seed: 1, resamples, interval: "percentile" };

/**
 * `reach` is the ratio to the fastest peer that is aimed for. They make no robust check, so `run` can leave it out.
 * `compared` picks the rows that the peers answer, and `leeway` is how far a p may stray where their method is not quite ours.
 */
export const JOBS = [
  {
    key: "means",
    title: "shuffle test of two means, 1,000 each",
    reach: 8,
    run: (robust) => twoSample({ x, y }, { ...greater, robust }),
  },
  {
    key: "bca",
    title: "BCa interval of a mean, n = 1,000",
    reach: 6,
    run: (robust) => oneSample(x, { seed: 1, resamples, robust }),
  },
  {
    key: "median",
    title: "percentile interval of a median, n = 1,000",
    reach: 30,
    run: (robust) => oneSample(x, { ...percentile, stat: "median", robust }),
  },
  {
    key: "correlation",
    title: "shuffle test of a correlation, n = 1,000",
    reach: 5,
    run: (robust) => correlation({ x, y }, { ...greater, robust }),
  },
  {
    key: "anova",
    title: "one-way ANOVA, groups of 1,027, 71 and 222",
    reach: 15,
    run: (robust) => anova({ a: groups[0], b: groups[1], c: groups[2] }, { ...test, robust }),
  },
  {
    key: "flips",
    title: "sign flips, n = 1,000",
    reach: 100,
    run: (robust) => oneSample(y, { ...greater, null: 0, robust }),
  },
  {
    key: "tables",
    title: "3×3 tables with fixed margins, 1,410 counts",
    reach: 2,
    run: (robust) => chiSquared({ a: counts[0], b: counts[1], c: counts[2] }, { ...test, robust }),
  },
  {
    key: "welch",
    title: "shuffles of Welch's t",
    reach: 30,
    run: (robust) => twoSample({ x, y }, { ...greater, test: "welch", robust }),
  },
  {
    key: "medians",
    title: "shuffles of a gap in medians",
    reach: 30,
    run: (robust) => twoSample({ x, y }, { ...greater, stat: "median", robust }),
  },
  {
    key: "ranks",
    title: "rank sum, simulated",
    reach: 10,
    run: (robust) => twoSample({ x, y }, { ...greater, test: "rank-sum", robust }),
  },
  {
    key: "sd",
    title: "percentile interval of an SD",
    reach: 6,
    run: (robust) => oneSample(x, { ...percentile, stat: "sd", robust }),
  },
  {
    key: "trimmed",
    title: "percentile interval of a 20% trimmed mean",
    reach: 6,
    run: (robust) => oneSample(x, { ...percentile, stat: "trimmed:0.2", robust }),
  },
  {
    key: "pearson",
    title: "percentile interval of a correlation",
    reach: 8,
    run: (robust) => correlation({ x, y }, { ...percentile, test: "none", robust }),
  },
  {
    key: "studentized",
    title: "studentized interval of a mean",
    reach: 6,
    run: (robust) => oneSample(x, { seed: 1, resamples, interval: "studentized", robust }),
  },
  {
    key: "slopes",
    title: "regression tests, 5 predictors",
    reach: 20,
    run: (robust) => regression(model, { ...test, formula, robust }),
    compared: slopes,
  },
  {
    key: "coefficients",
    title: "regression intervals, 5 predictors",
    reach: 2,
    run: (robust) => regression(model, { ...percentile, formula, test: "none", robust }),
    compared: slopes,
  },
  {
    key: "clusters",
    title: "regression tests, 5 predictors and 50 clusters",
    reach: 10,
    run: (robust) => regression({ ...model, cluster }, { ...test, formula, cluster: "cluster", robust }),
    compared: slopes,
    leeway: 0.02,
  },
  {
    key: "stationary",
    title: "stationary blocks of 10, interval of a mean",
    reach: 20,
    run: (robust) => oneSample(series, { ...percentile, blockLength: 10, blocks: "stationary", robust }),
  },
  {
    key: "pairs",
    title: "pairwise, 8 groups, step-down max-T",
    reach: 5,
    run: (robust) => pairwise(named("g", eight), { ...test, robust }),
  },
  {
    key: "genes",
    title: "max-T, 5,000 responses by 100 samples",
    reach: 5,
    run: (robust) => twoSample(expression, { ...test, formula: ". ~ group", robust }),
    compared: (rows) => [rows.reduce((best, row) => (row.adjusted.p < best.adjusted.p ? row : best))],
  },
];
