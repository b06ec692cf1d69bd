// The large jobs, each in a process of its own so that its peak memory is its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { oneSample, power, twoSample } from "../dist/index.js";
import { normals } from "./data.mjs";

function genes() {
  const data = { group: Array.from({ length: 100 }, (_, i) => (i < 50 ? "control" : "treated")) };
  for (let gene = 0; gene < 20_000; gene++) data[`gene${gene}`] = normals(100);
  return data;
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
