// Time and peak memory as the data grow tenfold: reading a CSV file, then a two-sample test and interval.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { load, twoSample } from "../dist/index.js";
import { normals } from "./data.mjs";

const RESAMPLES = 1000;
const seconds = (start) => ((performance.now() - start) / 1000).toFixed(2);

if (process.argv[2]) {
  let start = performance.now();
  const data = load(process.argv[2]);
  const values = data.columns.reduce((total, column) => total + column.numbers().length, 0);
  const reading = seconds(start);
  start = performance.now();
  twoSample(data, { seed: 1, robust: false, resamples: RESAMPLES });
  console.log(
    `| ${values.toLocaleString("en")} | ${reading} | ${seconds(start)} | ${Math.round(process.resourceUsage().maxRSS / 1024)} |`,
  );
} else {
  console.log(
    `| Values | Seconds to read | Seconds for ${RESAMPLES.toLocaleString("en")} shuffles and bootstraps | Peak MB |\n| --- | --- | --- | --- |`,
  );
  const folder = mkdtempSync(join(tmpdir(), "resample-bench-"));
  const file = join(folder, "data.csv");
  for (const parts of [1, 10, 100]) {
    writeFileSync(file, "a,b\n");
    for (let part = 0; part < parts; part++) {
      const a = normals(50_000, 10);
      const b = normals(50_000, 10);
      appendFileSync(file, Array.from(a, (value, i) => `${value.toFixed(4)},${b[i].toFixed(4)}\n`).join(""));
    }
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), file], { stdio: "inherit" });
  }
  rmSync(folder, { recursive: true });
}
