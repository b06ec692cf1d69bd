// How the time of every analysis grows with ten times the rows, and with ten times the groups, columns or sizes.
// Given some analyses' names, it times only those.
import { resample } from "../dist/index.js";
import { ANALYSES } from "../dist/analyses/registry.js";
import { named, normals } from "./data.mjs";

const ROWS = 500;
const GROUPS = 3;

function table(rows, groups) {
  const labels = (levels, run = 1) => Array.from({ length: rows }, (_, i) => `L${Math.floor(i / run) % levels}`);
  const x = normals(rows);
  const noisy = () => normals(rows).map((error, i) => error + x[i] / 2);
  const signs = () => noisy().map((value) => Number(value > 0));
  const rated = () => Array.from(noisy(), (value) => `R${Math.floor(groups / (1 + Math.exp(-value)))}`);
  const measured = { x, y: noisy(), m: noisy(), time: noisy().map(Math.exp), dose: x.map(Math.exp) };
  const counted = { yes: signs(), again: signs(), count: noisy().map((value) => Math.floor(Math.exp(value))) };
  const items = named("q", Array.from({ length: groups }, noisy));
  const labelled = { g: labels(groups), arm: labels(2, groups), first: rated(), second: rated() };
  return {
    ...measured,
    ...counted,
    ...items,
    ...labelled,
    response: x.map((value, i) => Math.tanh(2 * value) + measured.y[i] / 9),
  };
}

const items = (groups) => Array.from({ length: groups }, (_, k) => `q${k}`).join(" + ");
const of =
  (formula, options = {}) =>
  (rows, groups) => [table(rows, groups), { formula: formula.replace("ITEMS", items(groups)), ...options }];
const byGroup = (formula, options = {}) => of(formula, { ...options, by: "g" });

/** The data and options at a size, within the limits of permanova and simulate. Where an analysis has no groups of its own, they are the levels of --by. */
const REQUESTS = {
  read: (rows, groups) => [table(rows, groups), {}],
  describe: of("y + x ~ g"),
  plot: of("y ~ g"),
  ecdf: of("y ~ g"),
  "one-sample": byGroup("y", { null: 0 }),
  paired: byGroup("y + m"),
  custom: byGroup("y + x", { stat: ({ y, x }) => y.reduce((total, value, i) => total + value * x[i], 0) }),
  "two-sample": of("ITEMS ~ arm"),
  anova: of("y ~ g"),
  pairwise: of("y ~ g"),
  contrast: (rows, groups) =>
    of("y ~ g", { weights: Array.from({ length: groups }, (_, k) => k - (groups - 1) / 2) })(rows, groups),
  permanova: (rows, groups) => of("y + x + m ~ g", { distance: "euclidean" })(0.4 * rows, groups),
  proportion: byGroup("arm"),
  "goodness-of-fit": of("first"),
  "chi-squared": of("first ~ g"),
  fisher: of("yes ~ g"),
  risk: byGroup("yes ~ arm"),
  mcnemar: byGroup("yes + again"),
  correlation: of("ITEMS"),
  regression: of("y ~ x + g"),
  logistic: of("yes ~ x + g"),
  poisson: of("count ~ x + g"),
  survival: of("time ~ g", { status: "yes" }),
  curve: byGroup("response ~ dose", { model: "sigmoid" }),
  mediation: of("y ~ x + g", { through: "m" }),
  tree: of("y ~ ITEMS"),
  screening: byGroup("again", { truth: "yes" }),
  roc: of("yes ~ ITEMS"),
  agreement: of("first + second"),
  reliability: of("ITEMS"),
  simulate: (rows, groups) => [
    undefined,
    { n: Array.from({ length: Math.min(8, groups / 3) }, (_, k) => rows / 10 + k) },
  ],
  power: (rows, groups) => [undefined, { effect: 0.3, n: Array.from({ length: groups }, (_, k) => rows / 10 + k) }],
  assign: (rows, groups) => [undefined, { n: 3 * rows, groups: Array.from({ length: groups }, (_, k) => `L${k}`) }],
  plan: (rows) => [undefined, { p: 0.05 - 1 / Math.sqrt(10 * rows), target: 0.8 }],
  adjust: (rows) => [normals(rows).map((z) => 1 / (1 + Math.exp(z))), {}],
};

function seconds(name, rows, groups) {
  const [data, options] = REQUESTS[name](rows, groups);
  const start = performance.now();
  resample(name, data, { ...("seed" in ANALYSES[name].options && { seed: 1 }), ...options });
  return ((performance.now() - start) / 1000).toFixed(2);
}

console.log(
  `| Analysis | ${ROWS} rows, ${GROUPS} groups | Ten times the rows | Ten times the groups |\n| --- | --- | --- | --- |`,
);
const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(ANALYSES)) {
  const times = [seconds(name, ROWS, GROUPS), seconds(name, 10 * ROWS, GROUPS), seconds(name, ROWS, 10 * GROUPS)];
  console.log(`| ${name} | ${times.join(" | ")} |`);
}
