// Ordinary requests with their default options, each timed once in a process of its own, as a user meets them.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { anova, chiSquared, correlation, oneSample, regression, tree, twoSample } from "../dist/index.js";
import { named, normals } from "./data.mjs";

const labels = (length, levels, run = 1) => Array.from({ length }, (_, i) => `L${Math.floor(i / run) % levels}`);
const columns = (count, length) =>
  named(
    "x",
    Array.from({ length: count }, () => normals(length)),
  );
const rounded = (mean) => normals(100).map((z) => Math.round(100 * (mean + 5 * z)) / 100);

function related(length, predictors) {
  const data = columns(predictors, length);
  return { y: normals(length).map((error, i) => error + data.x0[i]), ...data };
}

/** The request must be refused, and it is the refusal that is timed. */
function refused(data, options) {
  try {
    chiSquared(data, options);
  } catch (error) {
    if (error.name === "UsageError") return;
  }
  throw new Error("The request was not refused.");
}

/** For each request: the seconds aimed for, the analysis, what makes its data, and any options. */
const REQUESTS = {
  "two groups of 100 values with two decimals": [0.3, twoSample, () => ({ a: rounded(50), b: rounded(52) })],
  "studentized interval of a median, n = 1,000": [
    1.5,
    oneSample,
    () => normals(1000),
    { stat: "median", interval: "studentized" },
  ],
  "studentized interval of Spearman's r, n = 150": [
    0.7,
    correlation,
    () => related(150, 1),
    { stat: "spearman", interval: "studentized" },
  ],
  "`anova`, 1,000 groups of 10": [
    1.5,
    anova,
    () => ({ y: normals(10_000), g: labels(10_000, 1000) }),
    { formula: "y ~ g" },
  ],
  "`anova y ~ g + h`, 300 levels by 3, 2 in each cell": [
    5,
    anova,
    () => ({ y: normals(1800), g: labels(1800, 300, 6), h: labels(1800, 3) }),
    { formula: "y ~ g + h" },
  ],
  "`regression`, a factor of 50 levels, n = 500": [
    6,
    regression,
    () => ({ y: normals(500), g: labels(500, 50) }),
    { formula: "y ~ g" },
  ],
  "`regression`, one predictor, n = 100,000": [6, regression, () => related(100_000, 1), { formula: "y ~ x0" }],
  "`correlation` of 100 columns, 40 rows": [6, correlation, () => columns(100, 40)],
  "`tree`, 5 predictors, 100,000 rows": [5, tree, () => related(100_000, 5), { formula: "y ~ ." }],
  "`chi-squared` with an ID column, 10,000 rows": [
    0.3,
    refused,
    () => ({ id: labels(10_000, 10_000), g: labels(10_000, 3) }),
  ],
};

const title = process.argv[2];
if (title) {
  const [aim, analysis, make, options] = REQUESTS[title];
  const data = make();
  const start = performance.now();
  analysis(data, { seed: 1, ...options });
  console.log(`| ${title} | ${((performance.now() - start) / 1000).toFixed(2)} | ${aim} |`);
} else {
  console.log("| Request | Seconds | Aim |\n| --- | --- | --- |");
  for (const name of Object.keys(REQUESTS))
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), name], { stdio: "inherit" });
}
