// Ordinary requests with their default options, each timed once in a process of its own, as a user meets them.
// Given a part of one's title, it times only that.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import {
  anova,
  chiSquared,
  correlation,
  logistic,
  oneSample,
  onProgress,
  regression,
  survival,
  tree,
  twoSample,
} from "../dist/index.js";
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

const signsOf = (data) => ({ ...data, y: data.y.map((value) => Number(value > 0)) });

function lifetimes(length, groups) {
  return {
    time: normals(length).map(Math.exp),
    died: normals(length).map((z) => Number(z < 0.7)),
    g: labels(length, groups),
  };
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

/** For each request: the analysis, what makes its data, and any options. */
const REQUESTS = {
  "two groups of 100 values with two decimals": [twoSample, () => ({ a: rounded(50), b: rounded(52) })],
  "studentized interval of a median, n = 1,000": [
    oneSample,
    () => normals(1000),
    { stat: "median", interval: "studentized" },
  ],
  "studentized interval of Spearman's r, n = 150": [
    correlation,
    () => related(150, 1),
    { stat: "spearman", interval: "studentized" },
  ],
  "`anova`, 1,000 groups of 10": [anova, () => ({ y: normals(10_000), g: labels(10_000, 1000) }), { formula: "y ~ g" }],
  "`anova y ~ g + h`, 300 levels by 3, 2 in each cell": [
    anova,
    () => ({ y: normals(1800), g: labels(1800, 300, 6), h: labels(1800, 3) }),
    { formula: "y ~ g + h" },
  ],
  "`regression`, a factor of 50 levels, n = 500": [
    regression,
    () => ({ y: normals(500), g: labels(500, 50) }),
    { formula: "y ~ g" },
  ],
  "`regression`, one predictor, n = 100,000": [regression, () => related(100_000, 1), { formula: "y ~ x0" }],
  "`correlation` of 100 columns, 40 rows": [correlation, () => columns(100, 40)],
  "`tree`, 5 predictors, 100,000 rows": [tree, () => related(100_000, 5), { formula: "y ~ ." }],
  "`chi-squared` with an ID column, 10,000 rows": [
    refused,
    () => ({ id: labels(10_000, 10_000), g: labels(10_000, 3) }),
  ],
  "`survival`, 50 groups, n = 1,000": [survival, () => lifetimes(1000, 50), { formula: "time ~ g", status: "died" }],
  "`survival`, 2 groups, n = 100,000": [survival, () => lifetimes(100_000, 2), { formula: "time ~ g", status: "died" }],
  "`regression`, a factor of 50 levels, n = 100,000": [
    regression,
    () => ({ y: normals(100_000), g: labels(100_000, 50) }),
    { formula: "y ~ g" },
  ],
  "`regression`, 30 predictors, n = 100,000": [regression, () => related(100_000, 30), { formula: "y ~ ." }],
  "`correlation` of 30 columns, n = 100,000": [correlation, () => columns(30, 100_000)],
  "`logistic`, 5 predictors, n = 10,000": [logistic, () => signsOf(related(10_000, 5)), { formula: "y ~ ." }],
  "Kendall's tau, n = 10,000": [correlation, () => related(10_000, 1), { stat: "kendall" }],
  "Hodges–Lehmann shift, 5,000 each": [twoSample, () => columns(2, 5000), { stat: "hodges-lehmann" }],
};

const title = process.argv[2];
if (title) {
  const [analysis, make, options] =
    REQUESTS[title] ?? Object.entries(REQUESTS).find(([name]) => name.includes(title))[1];
  const data = make();
  const start = performance.now();
  let last = start;
  let silence = 0;
  const hear = () => {
    silence = Math.max(silence, performance.now() - last);
    last = performance.now();
  };
  onProgress(hear);
  const row = analysis(data, { seed: 1, ...options })?.rows.findLast(({ interval }) => interval);
  hear();
  const figures = [((last - start) / 1000).toFixed(2), (silence / 1000).toFixed(1), row?.interval.resamples ?? ""];
  console.log(`| ${title} | ${figures.join(" | ")} | ${Math.round(process.resourceUsage().maxRSS / 1000)} |`);
} else {
  console.log(
    "| Request | Seconds | Longest without progress | Resamples | Peak MB |\n| --- | --- | --- | --- | --- |",
  );
  for (const name of Object.keys(REQUESTS))
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), name], { stdio: "inherit" });
}
