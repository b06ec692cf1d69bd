// Times the library beside Python and R, checks that their answers agree, and then runs the large jobs.
// Given the keys of some jobs, it times only those.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DATA, JOBS } from "./jobs.mjs";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The median time of whole calls, from the data to the result, once the code is compiled and the threads are up. */
function timeOurs(run) {
  for (const start = performance.now(); performance.now() - start < 700;) run();
  const times = [];
  for (let spent = 0; times.length < 5 || (times.length < 41 && spent < 2000); spent += times.at(-1)) {
    const start = performance.now();
    run();
    times.push(performance.now() - start);
  }
  return { ms: times.sort((a, b) => a - b)[times.length >> 1], rows: run().rows };
}

const lacking = new Set();

function timePeer(key, command, script, needs) {
  if (lacking.has(script)) return [];
  const env = { ...process.env };
  // Some machines pin OpenBLAS to an old kernel, which would slow NumPy unfairly.
  for (const name of ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"]) delete env[name];
  const { status, stdout, stderr, error } = spawnSync(command, [here(script), file, key], { encoding: "utf8", env });
  if (status === 0) return JSON.parse(stdout);
  lacking.add(script);
  console.error(`Left out ${script}, which needs ${needs}: ${error?.message ?? stderr.trim().split("\n").at(-1)}`);
  return [];
}

/** Within five standard errors of the gap between two simulations. For an interval's end that is a quarter of its own. */
function agrees(rows, answer, leeway = 0) {
  const ours = rows.flatMap(({ test, adjusted = test, interval }) =>
    adjusted
      ? [[adjusted.p, leeway + 5 * Math.sqrt((2 * adjusted.p * (1 - adjusted.p) + 1e-3) / DATA.resamples)]]
      : [interval.low, interval.high].map((end) => [end, interval.standardError / 4]),
  );
  return ours.length === answer.length && ours.every(([value, error], k) => Math.abs(value - answer[k]) <= error);
}

const folder = mkdtempSync(join(tmpdir(), "resample-bench-"));
const file = join(folder, "data.json");
writeFileSync(
  file,
  JSON.stringify(DATA, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value)),
);
const python = process.env.PYTHON ?? (process.platform === "win32" ? "python" : "python3");
const timePeers = (key) =>
  [
    ...timePeer(key, python, "peers.py", "the packages that docs/performance.md lists"),
    ...timePeer(key, "Rscript", "peers.R", "R with boot, coin, survival and jsonlite"),
  ].sort((a, b) => a.ms - b.ms);

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}. Milliseconds for ${DATA.resamples} resamples.\n`,
);
const line = (cells) => console.log(`| ${cells.join(" | ")} |`);
const header = ["Job", "Ours", "Quickest peer", "Its time", "Ratio", "With no check", "Answers"];
line(header);
line(header.map(() => "---"));
const asked = process.argv.slice(2).filter((word) => !word.startsWith("--"));
for (const { key, title, run, compared = (rows) => rows, leeway } of JOBS) {
  if (asked.length > 0 && !asked.includes(key)) continue;
  // One straight after the other, since a shared machine's speed drifts.
  const theirs = timePeers(key);
  const [ours, checked] = [false, undefined].map((robust) => timeOurs(() => run(robust)));
  const agree = theirs.every(({ answer }) => agrees(compared(ours.rows), answer, leeway));
  if (!agree) process.exitCode = 1;
  const [best] = theirs;
  line([
    title,
    checked.ms.toFixed(1),
    ...(best
      ? [best.peer, best.ms.toFixed(1), ...[checked, ours].map(({ ms }) => `${(best.ms / ms).toFixed(1)}×`)]
      : ["", "", "", ""]),
    !best ? "" : agree ? "agree" : "DIFFER",
  ]);
}
rmSync(folder, { recursive: true });

if (asked.length === 0 && !process.argv.includes("--quick")) {
  for (const script of ["requests.mjs", "large.mjs", "scaling.mjs", "growth.mjs", "kernel.mjs"]) {
    console.log();
    if (spawnSync(process.execPath, [here(script)], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
