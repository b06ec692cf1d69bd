// The large jobs, each in a process of its own so that its peak memory is its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, oneSample, power, read, twoSample } from "../dist/index.js";
import { normals } from "./data.mjs";

function genes() {
  const data = { group: Array.from({ length: 100 }, (_, i) => (i < 50 ? "control" : "treated")) };
  for (let gene = 0; gene < 20_000; gene++) data[`gene${gene}`] = normals(100);
  return data;
}
function millionRows() {
  const labels = (count, name) => {
    const levels = Array.from({ length: count }, (_, k) => `${name}${k}`);
    return Array.from({ length: 1e6 }, (_, i) => levels[i % count]);
  };
  return { unit: labels(1e4, "u"), arm: labels(2, "arm"), site: labels(5, "s"), x: normals(1e6), y: normals(1e6) };
}
const flips = (resamples) => [
  () => normals(100),
  (data) => oneSample(data, { seed: 1, robust: false, null: 0, interval: "none", resamples }),
];

/** For each job, what makes its data and what is timed. */
const LARGE = {
  "BCa for a mean of 1,000,000 values": [() => normals(1e6), (data) => oneSample(data, { seed: 1, robust: false })],
  "max-T, 20,000 responses by 100 samples, 10,000 shuffles": [
    genes,
    (data) => twoSample(data, { seed: 1, robust: false, formula: ". ~ group", interval: "none" }),
  ],
  "the same, with a BCa interval for each response": [
    genes,
    (data) => twoSample(data, { seed: 1, robust: false, formula: ". ~ group" }),
  ],
  "power at ten sizes, 1,000 trials of 1,000 shuffles": [
    () => Array.from({ length: 10 }, (_, k) => 10 * (k + 1)),
    (n) => power({ seed: 1, robust: false, effect: 0.5, n }),
  ],
  "deriving two columns of 1,000,000 rows": [
    millionRows,
    (data) => read(data, { formula: "z + band", derive: ["z = mean(scale(x), y^2 / 3)", "band = cut(z, 0, 1)"] }),
  ],
  "averaging 1,000,000 rows into 10,000 units": [
    millionRows,
    (data) => describe(data, { formula: "y ~ arm", averageBy: "unit" }),
  ],
  "describing three columns of 1,000,000 rows, by arm": [
    millionRows,
    (data) => describe(data, { formula: "x + y + site ~ arm" }),
  ],
  "1,000,000 sign flips of 100 values": flips(1e6),
  "100,000,000 sign flips of 100 values": flips(1e8),
};

const title = process.argv[2];
if (title) {
  const [make, run] = LARGE[title];
  const data = make();
  const start = performance.now();
  run(data);
  console.log(
    `| ${title} | ${((performance.now() - start) / 1000).toFixed(2)} | ${Math.round(process.resourceUsage().maxRSS / 1024)} |`,
  );
} else {
  console.log("| Large job | Seconds | Peak MB |\n| --- | --- | --- |");
  for (const name of Object.keys(LARGE))
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), name], { stdio: "inherit" });
}
