// The jobs of real requests, each measured on the same draws by its kernel and row by row.
import { describe, expect, it, vi } from "vitest";
import { resample, UsageError } from "../../src";
import { drawReader, indexSamplerOf, pitchOf } from "../../src/engine/fast/index-sampler";
import { Workspace } from "../../src/engine/fast/kernels";
import { listedSampler } from "../../src/engine/fast/listed";
import { crossedSumsReducer } from "../../src/engine/fast/reducers/crossed-sums";
import { jackknifeOf } from "../../src/engine/intervals/acceleration";
import { arrange } from "../../src/engine/layout";
import { ofSums } from "../../src/engine/measures/totals";
import { Random } from "../../src/engine/random/generator";
import { withFormula } from "../../src/engine/sampler";
import { Tally } from "../../src/engine/testing/tally";
import { normals } from "../support/samples";

const seen = vi.hoisted(() => []);
vi.mock("../../src/engine/testing/test", async (original) => {
  const actual = await original();
  return {
    ...actual,
    runTest: (job, criteria, settings) => (seen.push({ job, criteria }), actual.runTest(job, criteria, settings)),
  };
});
vi.mock("../../src/engine/intervals/bootstrap", async (original) => {
  const actual = await original();
  const runBootstrap = (job, targets, settings) => {
    seen.push({ job: withFormula({ ...job, studentize: settings.method === "studentized" }), targets });
    return actual.runBootstrap(job, targets, settings);
  };
  return { ...actual, runBootstrap };
});

const SHAPES = {
  "clean values": (z) => z,
  "few values, much tied": (z) => Math.round(z) / 10,
  "a wild outlier": (z, i) => (i === 5 ? 1e7 : z),
  "groups far apart": (z, i, group) => 1e4 * group + z,
};

function dataOf(size, shape) {
  const cluster = (i) => Math.floor(i / 3 + Math.sin(i / 3) / 2);
  const labels = {
    c: cluster,
    g: (i) => cluster(i) % 2,
    h: (i) => i % 3,
    lopsided: (i) => Number(cluster(i) % 3 > 0),
    s: (i) => (cluster(i) >> 1) % 2,
    many: (i) => i % 20,
    subject: (i) => Math.floor(i / 3),
    arm: (i) => Math.floor(i / 3) % 2,
  };
  const column = (seed) => normals(size, seed).map((z, i) => shape(z, i, labels.g(i)));
  return {
    ...Object.fromEntries(
      Object.entries(labels).map(([name, of]) => [name, Array.from({ length: size }, (_, i) => name + of(i))]),
    ),
    ...Object.fromEntries(Array.from({ length: 17 }, (_, k) => [`y${k}`, column(k)])),
    x: normals(size, 30),
    w: normals(size, 31),
  };
}

const responses = (count) => Array.from({ length: count }, (_, k) => `y${k}`).join(" + ");
const REQUESTS = [
  ["one-sample", "y0", { null: 0 }],
  ["one-sample", "y0", { null: 0, stat: "median" }],
  ["one-sample", "y0", { null: 0, stat: "trimmed:0.1", interval: "studentized" }],
  ["one-sample", "y0", { null: 1, stat: "sd" }],
  ["paired", "y0 + y1", { stat: "cohens-d" }],
  ["two-sample", `${responses(13)} ~ lopsided`, { scheme: "bootstrap" }],
  ["two-sample", `${responses(14)} ~ lopsided`, {}],
  ["two-sample", "y0 ~ g", { test: "welch", interval: "studentized" }],
  ["two-sample", "y0 ~ g", { stat: "variance" }],
  ["two-sample", "y0 ~ g", { stat: "hedges-g", scheme: "bootstrap" }],
  ["two-sample", "y0 ~ g", { stat: "iqr" }],
  ["two-sample", `${responses(2)} ~ g`, { stat: "trimmed:0.25" }],
  ["two-sample", `${responses(17)} ~ g`, {}],
  ["two-sample", `${responses(7)} ~ g`, { test: "welch", stat: "median" }],
  ["one-sample", "y0", { stat: "mad" }],
  ["two-sample", "y0 ~ g", { stat: "hodges-lehmann" }],
  ["two-sample", `${responses(2)} ~ g`, { stat: "cliffs-delta", test: "brunner-munzel" }],
  ["two-sample", "y0 ~ g", { stat: "mad", test: "ks" }],
  ["correlation", responses(3), { stat: "kendall" }],
  ["pairwise", "y0 ~ h", {}],
  ["anova", "y0 ~ many", {}],
  ["anova", "y0 ~ many + g", {}],
  ["anova", `${responses(3)} ~ g * h`, {}],
  ["anova", "y0 ~ g + numeric(x)", {}],
  ["anova", "y0 ~ h", { id: "subject" }],
  ["anova", "y0 ~ h * arm", { id: "subject" }],
  ["regression", "y0 ~ x", {}],
  ["regression", "y0 ~ x + w + h + g", {}],
  ["regression", "y0 ~ x + w - 1", {}],
  ["correlation", "y0 ~ x", {}],
  ["correlation", responses(6), {}],
];
const DESIGNS = [
  {},
  { strata: "s" },
  { cluster: "c" },
  { strata: "s", cluster: "c" },
  { blockLength: 4, blocks: "stationary" },
];

function jobsOf(analysis, data, options) {
  seen.length = 0;
  for (const robust of [false, true]) {
    try {
      resample(analysis, data, { ...options, robust, seed: 1, resamples: 40, exact: "no", threads: 1 });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
    }
  }
  return seen.filter(({ job }) => job.measure.shape && listedSampler(job));
}

/** They must agree to within a small share of the values' own spread, or else to within what counts as a tie. */
function expectAlike(fast, plain, tolerance, what) {
  const sorted = plain.filter(Number.isFinite).sort();
  const spread = sorted[Math.floor(0.75 * sorted.length)] - sorted[sorted.length >> 2] || 0;
  const strays = (value, i) =>
    !Object.is(value, plain[i]) &&
    !(Math.abs(value - plain[i]) <= 1e-7 * spread + 1e-9 * Math.abs(value) + tolerance + 1e-14);
  const first = fast.findIndex(strays);
  expect(first, `${what}: ${fast[first]} for ${plain[first]}`).toBe(-1);
}

function compare({ job, criteria, targets }, draws, what) {
  const [fast, plain] = [false, true].map((rowByRow) => {
    const sampler = listedSampler({ ...job, rowByRow });
    const out = new Float64Array(draws * sampler.width);
    sampler.fill(new Random(2), draws, out);
    return out;
  });
  const width = fast.length / draws;
  const asked = criteria ?? targets;
  // Either way a model's residual is what its fit leaves of the squares, which an outlier of this size swamps.
  const isFit = /leastSquares|projections|subjectTerms/.test(
    JSON.stringify(job.measure.recipe, ["name", "spec", "parts"]),
  );
  if (targets && isFit && what.includes("outlier")) return;
  const slack = targets && isFit && what.includes("apart") ? 1e-4 : 0;
  for (let output = 0; output < width; output++) {
    const [a, b] = [fast, plain].map((all) => all.filter((_, k) => k % width === output));
    expectAlike(
      a,
      b,
      slack + (asked[output % asked.length].tolerance || 0),
      `${what}, ${job.scheme.kind}, output ${output}`,
    );
  }
  if (criteria) {
    const [a, b] = [fast, plain].map((values) => {
      const tally = new Tally(criteria);
      tally.add(values, draws);
      return criteria.map((_, output) => tally.extreme(output).outcomes);
    });
    expect(a, what).toEqual(b);
  } else if (job.measure.shape.kind === "sums") {
    const [a, b] = [job.measure.shape, undefined].map((shape) =>
      jackknifeOf({ ...job, measure: { ...job.measure, shape, leaveOneOut: undefined } }),
    );
    const all = (jackknife, output) => Float64Array.from(jackknife(output).flatMap(({ values }) => [...values]));
    targets.forEach(({ tolerance }, output) =>
      expectAlike(all(a, output), all(b, output), slack + (tolerance || 0), `${what}, jackknife`),
    );
  }
}

describe.each(REQUESTS)("%s %s %j", (analysis, formula, options) => {
  it.each(Object.keys(SHAPES))("on %s", (shape) => {
    const jobs = [12, 66].flatMap((size) => {
      const data = dataOf(size, SHAPES[shape]);
      return DESIGNS.flatMap((design) =>
        jobsOf(analysis, data, { formula, ...options, ...design }).map((job) => [
          job,
          `${size} rows of ${shape}, ${JSON.stringify(design)}`,
        ]),
      );
    });
    expect(jobs.length).toBeGreaterThan(1);
    for (const [job, what] of jobs) compare(job, job.job.studentize ? 10 : 150, what);
  });
});

it.each([
  ["two-sample", "y0 + y1 ~ g", 20_000, { test: "welch", stat: "trimmed:0.2" }],
  ["two-sample", "y0 ~ g", 20_000, { stat: "cliffs-delta", test: "ks", interval: "percentile" }],
  ["correlation", "y0 ~ x", 6000, { stat: "kendall", interval: "percentile" }],
  ["permanova", "y0 + y1 + y2 ~ h", 150, { distance: "euclidean", interval: "none" }],
  ["correlation", responses(9), 4500, { interval: "none" }],
  ["logistic", "g ~ x + h", 300, { interval: "none" }],
  ["regression", "y0 ~ x + w + y1 + y2", 9000, { interval: "percentile" }],
  ["regression", "y0 ~ many", 1200, { interval: "percentile" }],
])("%s %s of %i rows", (analysis, formula, size, options) => {
  const jobs = jobsOf(analysis, dataOf(size, SHAPES["clean values"]), { formula, ...options });
  expect(jobs.length).toBeGreaterThan(1);
  for (const job of jobs) compare(job, 35, "clean values");
});

it("reads in order the rows of a matrix that is too large for the cache", () => {
  const data = { y: normals(56_000, 1), g: Array.from({ length: 56_000 }, (_, i) => `g${(i * i) % 41}`) };
  seen.length = 0;
  resample("regression", data, {
    formula: "y ~ g",
    seed: 1,
    resamples: 2,
    interval: "none",
    robust: false,
    threads: 1,
  });
  compare(seen[0], 3, "clean values");
});

it.each(["bootstrap", "relabel"])("multiplies the picked rows where their products are not stored, in a %s", (kind) => {
  const codes = (of) => Int32Array.from({ length: 5000 }, (_, i) => of(i));
  const { layout } = arrange({
    size: 5000,
    groups: codes((i) => Number(i >= 2400)),
    clusters: codes((i) => Math.floor(i / 3)),
  });
  const columns = Array.from({ length: 6 }, (_, k) => Float64Array.from(normals(5000, k, 10 * k)));
  const pairs = columns.flatMap((_, j) => columns.slice(0, j + 1).map((_, k) => [j, k]));
  const entries = columns.length + pairs.length;
  const fromSums = ({ sums, first, stride }, out, at) =>
    [0, 1].forEach((group) =>
      out.set(sums.subarray(first + group * stride).subarray(0, entries), at + group * entries),
    );
  const { shape, evaluate, width } = ofSums(2 * entries, { kind: "sums", columns, pairs, central: true, fromSums });

  const workspace = new Workspace();
  const indexSampler = indexSamplerOf({ kind, layout }, false, workspace);
  const read = drawReader(indexSampler, workspace);
  const reducer = crossedSumsReducer({ indexSampler, workspace, read }, width, shape);
  const picks = workspace.reserve(pitchOf(indexSampler) / 8);
  const random = new Random(1);
  workspace.enter(random);
  indexSampler.reset?.();
  const [fast, plain] = [0, 1].map(() => new Float64Array(width));
  for (let draw = 0; draw < 3; draw++) {
    indexSampler.drawIndices(random, picks);
    reducer.reduce(picks, 1, fast, 0, width);
    evaluate(read(picks), plain, 0);
    expect([...fast]).toEqual([...plain].map((value) => expect.closeTo(value, 7)));
  }
});

it("jackknifes Cliff's delta in one pass as it does by leaving each value out", () => {
  const data = dataOf(66, SHAPES["few values, much tied"]);
  const { job } = jobsOf("two-sample", data, { formula: "y0 ~ g", stat: "cliffs-delta" }).find(
    ({ targets }) => targets,
  );
  const [quick, slow] = [job.measure.leaveOneOut, undefined].map((leaveOneOut) =>
    jackknifeOf({ ...job, measure: { ...job.measure, leaveOneOut } })(0).flatMap(({ values }) => [...values]),
  );
  expect(job.measure.leaveOneOut).toBeDefined();
  expect(quick).toEqual(slow.map((value) => expect.closeTo(value, 12)));
});
