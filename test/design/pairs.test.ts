// Every analysis with every pair of design options. The draws that the engine made are held against the data's own labels.
import { describe, expect, it, vi } from "vitest";
import { resample, UsageError } from "../../src";
import { ANALYSES } from "../../src/analyses/registry";
import { Random } from "../../src/engine/random/generator";
import { createScheme } from "../../src/engine/schemes";
import { normals } from "../support/samples";

const seen = vi.hoisted(() => ({ orders: new Map(), jobs: [] }));
vi.mock("../../src/engine/layout", async (original) => {
  const actual = await original();
  const arrange = (structure) => {
    const arranged = actual.arrange(structure);
    seen.orders.set(arranged.layout, (seen.last = arranged.order));
    return arranged;
  };
  return { ...actual, arrange };
});
vi.mock("../../src/engine/generate", async (original) => {
  const actual = await original();
  const generate = (job, generation, consume) => {
    const order = job.scheme?.kind === "latin" ? seen.last : seen.orders.get(job.scheme?.layout);
    seen.jobs.push({ scheme: job.scheme, purpose: generation.purpose, order, measure: job.measure?.recipe?.name });
    return actual.generate(job, generation, consume);
  };
  return { ...actual, generate };
});

const OPTIONS = {
  strata: { strata: "site" },
  cluster: { cluster: "cage" },
  blockLength: { blockLength: 3 },
  blocks: { blockLength: 3, blocks: "moving" },
  latin: { latin: "row,column" },
  scheme: { scheme: "bootstrap" },
  by: { by: "year" },
  id: { id: "subject" },
};
const NAMES = Object.keys(OPTIONS);
const PAIRS = NAMES.flatMap((first, k) => NAMES.slice(k + 1).map((second) => [first, second]));

const SIDE = 12;
const SIZE = SIDE * SIDE;
/** Cages of 3 lie within a site and an arm, and each site has every arm equally. `plot` makes a Latin square. */
const LABELS = {
  site: (i) => Math.floor(i / 72),
  cage: (i) => Math.floor(i / 3),
  arm: (i) => Math.floor(i / 36) % 2,
  diet: (i) => Math.floor(i / 18) % 2,
  row: (i) => Math.floor(i / SIDE),
  column: (i) => i % SIDE,
  plot: (i) => (Math.floor(i / SIDE) + i) % SIDE,
  subject: (i) => i,
};

/** One copy of the design for each year and, in a long table of pairs, for each time. `shift` is added to y. */
function dataFor({ by, id }, shift = () => 0) {
  const copies = (by ? ["old", "new"] : ["old"]).flatMap((year) =>
    (id ? ["pre", "post"] : ["pre"]).map((time) => ({ year, time })),
  );
  return copies.flatMap((copy, c) => {
    const x = normals(SIZE, 2 * c + 1);
    const y = normals(SIZE, 2 * c + 2);
    const labelsOf = (i) => Object.fromEntries(Object.entries(LABELS).map(([name, code]) => [name, name + code(i)]));
    return y.map((value, i) => ({
      ...copy,
      ...labelsOf(i),
      x: x[i],
      y: value + shift(i),
      well: value > 0 ? "yes" : "no",
      again: x[i] > 0 ? "yes" : "no",
      p: (i + 1) / 200,
    }));
  });
}

const byArm = { formula: "y ~ arm" };
const counted = { formula: "well ~ arm" };
const REQUESTS = {
  proportion: [{ formula: "well" }],
  "one-sample": [
    { formula: "y", null: 0 },
    { formula: "y", null: 1, stat: "sd" },
    { formula: "y", null: 0, stat: "quantile:0.3" },
    { formula: "y", null: 0, test: "sign" },
  ],
  paired: [{ formula: "x + y" }],
  "two-sample": [byArm, { ...byArm, test: "rank-sum" }, { ...byArm, test: "welch", stat: "median" }],
  "goodness-of-fit": [{ formula: "well" }],
  "chi-squared": [
    { ...counted, alternative: undefined },
    { ...counted, test: "trend" },
  ],
  fisher: [counted],
  risk: [counted],
  mcnemar: [{ formula: "well + again" }],
  screening: [counted],
  roc: [{ formula: "well ~ x" }],
  agreement: [{ formula: "x + y" }],
  reliability: [{ formula: "x + y + p" }],
  permanova: [{ formula: "x + y ~ arm", distance: "euclidean", interval: "none" }],
  simulate: [{ formula: "y", trials: 100 }],
  anova: [byArm, { formula: "y ~ arm * diet" }, { ...byArm, test: "kruskal" }],
  pairwise: [byArm, { formula: "y ~ arm * diet" }, { formula: "y ~ arm + numeric(x)" }],
  contrast: [{ ...byArm, weights: "1,-1" }],
  regression: [{ formula: "y ~ x + arm" }],
  logistic: [{ formula: "well ~ x + arm" }],
  survival: [
    { formula: "exp(x) ~ arm", status: "well" },
    { formula: "exp(x) ~ arm + p", status: "well" },
  ],
  poisson: [{ formula: "round(exp(x)) ~ y + arm" }],
  curve: [{ formula: "y ~ x", model: "a + b * x", start: "a=0,b=0" }],
  mediation: [{ formula: "y ~ arm", through: "x", alternative: undefined }],
  correlation: [{ formula: "y ~ x" }, { formula: "y ~ x", stat: "kendall" }],
  tree: [{ formula: "y ~ x" }],
  adjust: [{ formula: "p" }],
  ecdf: [byArm],
  power: [{ ...byArm, n: 5, trials: 10 }],
  plan: [{ p: 0.04 }],
  assign: [{ formula: "subject" }],
  describe: [byArm],
  plot: [byArm],
  custom: [
    { formula: "x + y", shuffle: "y", stat: ({ x, y }) => x.reduce((total, value, i) => total + value * y[i], 0) },
  ],
  read: [{}],
};

function run(name, request, design, shift) {
  const { options } = ANALYSES[name];
  const quick = {
    robust: false,
    resamples: 60,
    exact: "no",
    threads: 1,
    interval: "percentile",
    alternative: "greater",
  };
  const formula = design.latin && name === "anova" ? "y ~ plot" : design.id ? "y ~ time" : request.formula;
  const given = {
    ...Object.fromEntries(Object.entries(quick).filter(([option]) => option in options)),
    ...request,
    ...design,
  };
  seen.jobs.length = 0;
  return resample(name, dataFor(design, shift), { ...given, formula, seed: 1 });
}

/** Some draws of a job. Each place has the case that was there, the case drawn into it, its group and its sign. */
function drawsOf({ scheme, order }) {
  const drawer = createScheme(scheme);
  const random = new Random(5);
  return Array.from({ length: 12 }, () => {
    const { rows, ends, weights } = drawer.draw(random);
    return Array.from(rows.subarray(0, ends.at(-1)), (row, place) => ({
      home: order[place],
      drawn: order[row],
      group: ends.findIndex((end) => place < end),
      sign: weights?.[place] ?? 1,
    }));
  });
}

const inThrees = (draw) => Array.from({ length: draw.length / 3 }, (_, k) => draw.slice(3 * k, 3 * k + 3));
/** An arm's series skips the other arm's cases. */
const follows = (last, next) => next === last + 1 || (last % 36 === 35 && next === last + 37);
const isRun = (three) =>
  three.every(
    ({ drawn, group, sign }, k) =>
      (k === 0 || follows(three[k - 1].drawn, drawn)) && group === three[0].group && sign === three[0].sign,
  );
const onGrid = ([{ drawn }]) => drawn % 3 === 0;
const distinct = (items) => new Set(items).size;

/** A place for each case or subject or, where the subjects are strata or the times are items, for each of their two times. */
function isOneYear(draws, { scheme, measure }) {
  const hasTimes = scheme.layout?.strata === SIZE || measure === "intraclassOfShuffles";
  return draws.every(({ length }) => length === (hasTimes ? 2 * SIZE : SIZE));
}

/** Whether a job's draws respect each option. */
const RESPECTS = {
  strata: (draws) => draws.flat().every(({ home, drawn }) => LABELS.site(home) === LABELS.site(drawn)),
  cluster: (draws) => draws.flatMap(inThrees).every((three) => isRun(three) && onGrid(three)),
  blockLength: (draws) => draws.flatMap(inThrees).every(isRun),
  blocks: (draws, { scheme }) => draws.flatMap(inThrees).every(onGrid) !== (scheme.kind === "bootstrap"),
  latin: (draws) =>
    draws.every((draw) =>
      ["row", "column"].every(
        (line) => distinct(draw.map(({ drawn, group }) => `${LABELS[line](drawn)} ${group}`)) === SIZE,
      ),
    ),
  scheme: (draws) => draws.some((draw) => distinct(draw.map(({ drawn }) => drawn)) < SIZE),
  by: isOneYear,
  id: isOneYear,
};

/** What the method's sentence must say. */
const SAYS = {
  strata: "2 levels of site",
  cluster: "48 clusters of cage",
  blockLength: "blocks of 3 rows",
  latin: "row and column",
};
/** Differences that the design must keep out of a comparison. */
const SHIFTS = { strata: (i) => 40 * LABELS.site(i), latin: (i) => 7 * LABELS.row(i) - 3 * LABELS.column(i) };
const COMPARES = ["two-sample", "anova", "pairwise", "contrast", "regression", "correlation"];

/** Returns whether the pair was honoured. */
function check(name, request, pair) {
  const design = Object.assign({}, ...pair.map((option) => OPTIONS[option]));
  let result;
  try {
    result = run(name, request, design);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    expect(error.message, pair.join()).toMatch(/--(strata|cluster|block|latin|scheme|by|id)/);
    return false;
  }
  // The check of spread in permanova is of residuals, across any strata.
  const isAside = ({ purpose, measure }) => purpose === "pilot" || (name === "permanova" && measure === "explained");
  const jobs = seen.jobs.filter((job) => !isAside(job));
  const asked = Object.keys(design);
  // The interval of permanova needs no resamples, and alpha has no test in clusters.
  const each = name === "permanova" || (name === "reliability" && design.cluster) ? 1 : 2;
  expect(jobs.length, pair.join()).toBe(design.by ? 2 * each : each);
  for (const job of jobs) {
    // The residuals of a Latin square are drawn as one sample. The shifts below show that its lines are taken out.
    if (design.latin && job.purpose === "interval") continue;
    // Tables of counts have no rows to follow. The references from R hold their strata.
    for (const option of job.order ? asked : [])
      expect(RESPECTS[option](drawsOf(job), job), `${option} in ${pair} for the ${job.purpose}`).toBe(true);
  }
  for (const sentence of result.notes.filter((note) => /^(A simulated p|Intervals are)/.test(note))) {
    for (const option of asked.filter((option) => option in SAYS)) expect(sentence).toContain(SAYS[option]);
  }
  // Pooled ranks and spreads are not of the values' differences alone, so a shift changes them.
  const shift =
    COMPARES.includes(name) &&
    !request.stat &&
    request.test !== "rank-sum" &&
    SHIFTS[asked.find((option) => option in SHIFTS)];
  if (shift) {
    const [before, after] = [result, run(name, request, design, shift)].map(({ rows }) =>
      rows.map(({ test }) => test?.p),
    );
    expect(after, pair.join()).toEqual(before);
  }
  return true;
}

/** How many of the pairs each request honours. The analyses that are not listed honour none. */
const HONOURED = {
  "one-sample": [13, 13, 13, 8],
  paired: [19],
  "two-sample": [13, 8, 13],
  "chi-squared": [1, 1],
  fisher: [1],
  risk: [3],
  roc: [1],
  agreement: [3],
  reliability: [3],
  permanova: [3],
  anova: [16, 13, 9],
  pairwise: [13, 10, 10],
  contrast: [13],
  logistic: [2],
  survival: [3, 3],
  poisson: [1],
  curve: [3],
  mediation: [1],
  regression: [10],
  correlation: [8, 6],
  custom: [6],
};

describe.each(Object.keys(ANALYSES))("%s", (name) => {
  it.each(REQUESTS[name].map((request, k) => [k, request]))(
    "refuses each pair of design options, or respects both (%i)",
    (k, request) => {
      const honoured = PAIRS.filter((pair) => check(name, request, pair));
      expect(honoured.length, honoured.join("; ")).toBe(HONOURED[name]?.[k] ?? 0);
    },
  );
});

const CHECKED = COMPARES.flatMap((name) => REQUESTS[name].map((request, k) => [name, k, request]));
it.each(CHECKED)("the robust check of %s (%i) respects the design too", (name, _, request) => {
  let checks = 0;
  for (const option of ["strata", "cluster", "blockLength"]) {
    try {
      run(name, { ...request, robust: undefined }, OPTIONS[option]);
    } catch (error) {
      if (error instanceof UsageError) continue;
      throw error;
    }
    const jobs = seen.jobs.filter(({ purpose, order }) => purpose !== "pilot" && order);
    for (const job of jobs) expect(RESPECTS[option](drawsOf(job), job), `${option} for the ${job.purpose}`).toBe(true);
    checks += jobs.length - 2;
  }
  expect(checks).toBeGreaterThan(0);
});
