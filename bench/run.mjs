// Times the library beside SciPy and R, checks that their answers agree, and then runs the large jobs.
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
  const times = Array.from({ length: 41 }, () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  });
  return { ms: times.sort((a, b) => a - b)[20], row: run().rows[0] };
}

function timePeer(command, script, file, needs) {
  const env = { ...process.env };
  // Some machines pin OpenBLAS to an old kernel, which would slow NumPy unfairly.
  for (const name of ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"]) delete env[name];
  const { status, stdout, stderr, error } = spawnSync(command, [here(script), file], { encoding: "utf8", env });
  if (status === 0) return [JSON.parse(stdout)];
  console.log(`Left out ${script}, which needs ${needs}: ${error?.message ?? stderr.trim().split("\n").at(-1)}`);
  return [];
}

/** Within five standard errors of the gap between two simulations. For an interval's end that is a quarter of its own. */
function agrees({ test, interval }, answer) {
  if (test) return Math.abs(test.p - answer[0]) <= 5 * Math.sqrt((2 * test.p * (1 - test.p)) / DATA.resamples);
  return [interval.low, interval.high].every((end, k) => Math.abs(end - answer[k]) <= interval.standardError / 4);
}

const folder = mkdtempSync(join(tmpdir(), "resample-bench-"));
const file = join(folder, "data.json");
writeFileSync(file, JSON.stringify(DATA));
const python = process.env.PYTHON ?? (process.platform === "win32" ? "python" : "python3");
const peers = [
  ...timePeer(python, "peers.py", file, "SciPy 1.15 or later"),
  ...timePeer("Rscript", "peers.R", file, "R with boot, coin and jsonlite"),
];
rmSync(folder, { recursive: true });

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}. Milliseconds for ${DATA.resamples} resamples.\n`,
);
const line = (cells) => console.log(`| ${cells.join(" | ")} |`);
const header = [
  "Job",
  "Ours",
  "With its check",
  ...peers.map(({ name }) => name),
  "Ratio to the fastest",
  "Aim",
  "Answers",
];
line(header);
line(header.map(() => "---"));
for (const job of JOBS) {
  const ours = timeOurs(() => job.run(false));
  const theirs = peers.map(({ jobs }) => jobs[job.key]);
  const agree = theirs.every(({ answer }) => agrees(ours.row, answer));
  if (!agree) process.exitCode = 1;
  const compared =
    peers.length === 0
      ? ["", `${job.reach}×`, ""]
      : [
          `${(Math.min(...theirs.map(({ ms }) => ms)) / ours.ms).toFixed(1)}×`,
          `${job.reach}×`,
          agree ? "agree" : "DIFFER",
        ];
  line([
    job.title,
    ours.ms.toFixed(2),
    timeOurs(() => job.run()).ms.toFixed(2),
    ...theirs.map(({ ms }) => ms.toFixed(1)),
    ...compared,
  ]);
}

if (!process.argv.includes("--quick")) {
  for (const script of ["large.mjs", "scaling.mjs", "kernel.mjs"]) {
    console.log();
    if (spawnSync(process.execPath, [here(script)], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
