// Repeated measures, strata of counts, odds, survival and equivalence: what they say, and what must not change them.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { resample, toChart, toJson } from "../../src";
import { Random } from "../../src/engine/random/generator";
import { createScheme } from "../../src/engine/schemes";
import { layoutOfSizes } from "../../src/engine/layout";
import { DifferenceSelector } from "../../src/math/differences";
import { waveletCoefficients } from "../../src/math/algebra/wavelets";
import { toSvg } from "../../src/report/svg";
import { HOSTILE } from "../report/fixtures";
import { average, normals } from "../support/samples";

const run = (name, data, options) => resample(name, data, { seed: 1, resamples: 300, ...options });
const said = ({ warnings }, code) =>
  warnings
    .filter((warning) => warning.code === code)
    .map(({ message }) => message)
    .join(" ");
const near = (found, wanted) => found.forEach((value, k) => expect(value).toBeCloseTo(wanted[k], 7));
const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

const noise = normals(48, 5).map((value) => Math.round(100 * value) / 100);
const LONG = noise.map((value, i) => ({
  id: `s${Math.floor(i / 6)}`,
  group: i < 18 ? "p" : "q",
  time: `t${i % 3}`,
  task: i % 6 < 3 ? "easy" : "hard",
  y: value + (i % 3),
}));
const MIXED = { formula: "y ~ group * time * task", id: "id" };
const fs = ({ rows }) => rows.map(({ test }) => test.statistic);

describe("repeated measures", () => {
  const usual = run("anova", LONG, MIXED);

  it("do not depend on the order of the rows", () => {
    fc.assert(
      fc.property(fc.shuffledSubarray(LONG, { minLength: 48 }), (rows) =>
        near(fs(run("anova", rows, { ...MIXED, resamples: 2, interval: "none" })), fs(usual)),
      ),
      { numRuns: 15, seed: 1 },
    );
  });

  it("keep each subject's own level out of the terms within subjects, at any offset", () => {
    const moved = run(
      "anova",
      LONG.map((row) => ({ ...row, y: Number((row.y + 1e9 + 500 * Number(row.id[1])).toFixed(2)) })),
      MIXED,
    );
    const within = ({ rows }) => rows.slice(1).map(({ test }) => test.p);
    expect(within(moved)).toEqual(within(usual));
  });

  it("with two conditions give the paired test's exact p", () => {
    const two = LONG.filter(({ time, task }) => time !== "t2" && task === "easy");
    const options = { formula: "y ~ time", id: "id" };
    const [{ test }] = run("paired", two, options).rows;
    for (const name of ["anova", "pairwise"])
      expect(run(name, two, options).rows[0].test).toMatchObject({ exact: true, p: test.p });
  });

  it("name the subject with a missing or a doubled cell, and say what was done", () => {
    const result = run("anova", [...LONG.slice(1), LONG[10]], MIXED);
    expect(said(result, "missing")).toMatch(/Left out 1 subject of 8.*"s0" \(without "t0, easy"\)/);
    expect(said(result, "repeated")).toMatch(/Took the mean.*"s1" \(under "t1, hard"\)/);
  });

  it("average replicates of every cell with only a note", () => {
    const result = run("anova", LONG, { formula: "y ~ time", id: "id" });
    expect(said(result, "repeated")).toBe("");
    expect(result.notes.join(" ")).toContain("were averaged");
    expect(fs(result)[0]).toBeCloseTo(fs(run("anova", LONG, { formula: "y ~ time * task", id: "id" }))[0], 9);
  });

  it("draw a line for each subject, with numbered conditions in order", () => {
    const figure = run("anova", LONG.toReversed(), { formula: "y ~ group * time", id: "id" }).figures.find(
      ({ kind }) => kind === "subjects",
    );
    expect(figure.conditions).toEqual(["t0", "t1", "t2"]);
    expect(figure.groups.map(({ label, subjects }) => [label, subjects.length])).toEqual([
      ["q", 5],
      ["p", 3],
    ]);
    near(
      figure.groups[1].means,
      figure.conditions.map((label) =>
        average(LONG.filter(({ group, time }) => group === "p" && time === label).map(({ y }) => y)),
      ),
    );
  });

  it.each([
    [{ formula: "y ~ time * task", strata: "id" }, "use --id id in place of --strata"],
    [{ formula: "y ~ id + time * task" }, "use --id id and take it out"],
  ])("given as blocks are pointed to --id", (options, advice) =>
    expect(said(run("anova", LONG, options), "repeated")).toContain(advice),
  );

  it("shuffle each factor's levels as a whole, and reach every order equally", () => {
    const scheme = createScheme({ kind: "subjects", layout: layoutOfSizes([1, 1]), levels: [3, 2] });
    const seen = new Set();
    scheme.enumeration.each(({ rows, orders }) => {
      seen.add(`${rows} ${orders}`);
      orders.forEach((to, place) => {
        expect(to >> 1).toBe(orders[place ^ 1] >> 1);
        expect(to & 1).toBe(orders[place - (place % 6) + (place & 1)] & 1);
      });
    });
    expect([seen.size, scheme.enumeration.arrangements()]).toEqual([288, 288]);
    const { rows, orders } = scheme.draw(new Random(3));
    expect(seen).toContain(`${rows} ${orders}`);
  });
});

const OUTCOMES = {
  x: noise,
  g: noise.map((_, i) => "abc"[i % 3]),
  y: normals(48, 6).map((value, i) => Number(value + noise[i] > 0)),
};
const TIMES = {
  t: noise.map((value) => Math.ceil(4 * Math.abs(value))),
  d: OUTCOMES.y,
  g: noise.map((_, i) => "ab"[i % 2]),
};
const SURVIVAL = { formula: "t ~ g", status: "d" };
const TWO = { a: noise.slice(0, 20), b: noise.slice(20) };

describe("logistic", () => {
  it("turns each odds ratio over with the event, and keeps the tests", () => {
    const [one, other] = ["1", "0"].map((event) => run("logistic", OUTCOMES, { formula: "y ~ x + g", event }).rows);
    near(
      one.slice(0, 4).map(({ estimate }, k) => estimate * other[k].estimate),
      [1, 1, 1, 1],
    );
    expect(one.map(({ test }) => test?.p)).toEqual(other.map(({ test }) => test?.p));
  });

  it("does not depend on a predictor's units", () => {
    const [plain, scaled] = [noise, noise.map((value) => 1e9 + 1e5 * value)].map(
      (x) => run("logistic", { ...OUTCOMES, x }, { formula: "y ~ x" }).rows[1],
    );
    near(
      [1e5 * Math.log(scaled.estimate), scaled.classical.p, scaled.test.p],
      [Math.log(plain.estimate), plain.classical.p, plain.test.p],
    );
  });

  it.each([1, 300])("names the one level that is separated, among %i copies of the others", (copies) => {
    const rows = noise.map((x, i) => ({ x, g: OUTCOMES.g[i], y: OUTCOMES.y[i] }));
    const data = [...Array(copies).fill(rows).flat(), { x: 0, g: "d", y: 1 }, { x: 1, g: "d", y: 1 }];
    const result = run("logistic", data, { formula: "y ~ x + g", resamples: 20 });
    expect(result.details.separated).toEqual(["g[d]"]);
    expect(said(result, "degenerate")).toMatch(/separation.*"g\[d\]"/);
    const { estimate, interval, classical } = result.rows.find(({ term }) => term === "g[d]");
    expect([estimate, interval, classical.high]).toEqual([Infinity, undefined, Infinity]);
    expect(classical.low).toBeGreaterThan(0);
    expect(result.rows[1].estimate).toBeCloseTo(
      run("logistic", OUTCOMES, { formula: "y ~ x + g" }).rows[1].estimate,
      5,
    );
  });

  it("adjusts the coefficients alone", () => {
    const { rows } = run("logistic", OUTCOMES, { formula: "y ~ x + g", adjust: "bonferroni" });
    expect(rows.filter(({ adjusted }) => adjusted).map(({ term }) => term)).toEqual(["x", "g[b]", "g[c]"]);
    expect(rows[1].adjusted.p).toBeCloseTo(3 * rows[1].test.p, 12);
  });
});

describe("survival", () => {
  it("goes by the order of the times alone", () => {
    const [plain, stretched] = [TIMES.t, TIMES.t.map(Math.exp)].map(
      (t) => run("survival", { ...TIMES, t }, SURVIVAL).rows,
    );
    expect(stretched).toEqual(plain);
  });

  it("draws the curves, with the numbers at risk", () => {
    const { times, groups } = run("survival", { t: [1, 2, 2, 3, 5], d: [1, 1, 0, 0, 1] }, { status: "d" }).figures.find(
      ({ kind }) => kind === "survival",
    );
    expect([times, groups[0].atRisk]).toEqual([
      [0, 1, 2, 3, 4, 5],
      [5, 5, 4, 2, 1, 1],
    ]);
    near(
      groups[0].steps.map(({ y }) => y),
      [1, 0.8, 0.6, 0],
    );
    expect(groups[0].censored.map(({ x }) => x)).toEqual([2, 3]);
  });

  it("gives a group with no events a hazard ratio of 0, and a test", () => {
    const result = run(
      "survival",
      { t: [1, 2, 3, 4, 5, 6, 7, 8], d: [1, 1, 1, 1, 0, 0, 0, 0], g: [..."aaaabbbb"] },
      SURVIVAL,
    );
    expect(result.rows[0]).toMatchObject({ estimate: 0, test: { p: 2 / 70 }, classical: { low: 0 } });
    expect(said(result, "degenerate")).toContain("no event");
  });
});

describe("equivalence", () => {
  it("keeps the larger p of the two sides, and the usual interval", () => {
    const result = run("two-sample", TWO, { equivalence: 0.6 });
    const sides = [
      [-0.6, "greater"],
      [0.6, "less"],
    ].map(([value, alternative]) => run("two-sample", TWO, { null: value, alternative }).rows[0]);
    for (const answer of ["test", "classical", "robust"])
      expect(result.rows[0][answer].p).toBe(Math.max(...sides.map((row) => row[answer].p)));
    expect(result.rows[0].interval).toEqual(run("two-sample", TWO).rows[0].interval);
    expect(result.figures.find(({ kind }) => kind === "margins").margins).toEqual([-0.6, 0.6]);
  });

  it.each([
    [3, "show equivalence"],
    [0.01, "do not show equivalence"],
  ])("says what a margin of %f shows", (equivalence, verdict) =>
    expect(run("two-sample", TWO, { equivalence }).headline).toContain(`The data ${verdict}`),
  );
});

describe("replicates", () => {
  const counted = ({ test, replicates }) =>
    replicates.null.filter((value) => Math.abs(value) >= Math.abs(test.statistic) - 1e-9).length;

  it.each([
    ["a simulated test", "two-sample", TWO, { exact: "no", test: "t" }],
    ["an exact test", "two-sample", { a: noise.slice(0, 6), b: noise.slice(6, 13) }, {}],
    ["a count on a lattice", "paired", { a: noise.slice(0, 15), b: noise.slice(15, 30) }, {}],
    ["every term", "anova", LONG, MIXED],
  ])("of %s give its p and its interval, and change nothing", (_, name, data, options) => {
    const result = run(name, data, { ...options, replicates: true, interval: "percentile", resamples: 401 });
    for (const row of result.rows) {
      expect([row.replicates.null.length, counted(row)]).toEqual([row.test.resamples, row.test.extreme]);
      expect(row.replicates.bootstrap.toSorted((a, b) => a - b)[10]).toBeCloseTo(row.interval.low, 9);
    }
    expect(toJson(result)).toBe(toJson(run(name, data, { ...options, interval: "percentile", resamples: 401 })));
  });

  it("have chances where the outcomes are too many to list", () => {
    const [{ test, replicates }] = run(
      "fisher",
      { a: [30, 20], b: [18, 32] },
      { alternative: "greater", replicates: true },
    ).rows;
    expect(
      dot(
        replicates.chances,
        replicates.null.map((count) => Number(count >= 30)),
      ),
    ).toBeCloseTo(test.p, 12);
  });
});

it("mcnemar takes columns of 0 and 1 as it does labels", () => {
  const [{ estimate, test }] = run(
    "mcnemar",
    { before: [1, 1, 1, 1, 0, 0, 1], after: [0, 0, 0, 1, 0, 1, 0] },
    { formula: "before + after" },
  ).rows;
  near([estimate, test.p], [-3 / 7, 12 / 32]);
});

it.each([
  [
    "anova",
    LONG.map((row) => ({ ...row, group: HOSTILE[Number(row.group === "p")], time: HOSTILE[2 + Number(row.time[1])] })),
    MIXED,
    "subjects",
  ],
  ["survival", { ...TIMES, g: TIMES.g.map((_, i) => HOSTILE[i % HOSTILE.length]) }, SURVIVAL, "survival"],
  [
    "fisher",
    { s: HOSTILE.slice(0, 3).flatMap((s) => [s, s]), g: [..."ababab"], k: [0, 3, 9, 1, 4, 4], n: [9, 9, 9, 9, 9, 9] },
    { formula: "k / n ~ g", strata: "s" },
    "strata",
  ],
  ["paired", { a: noise.slice(0, 9), b: noise.slice(9, 18) }, { equivalence: 1e-3 }, "margins"],
])("the picture of %s is drawn with no complaint, and keeps labels as text", async (name, data, options, kind) => {
  const result = run(name, data, options);
  const complaints = [];
  const figures = result.figures.filter((figure) => figure.kind === kind);
  const { svg } = await toSvg(JSON.parse(JSON.stringify(toChart({ ...result, figures }))), (message) =>
    complaints.push(message),
  );
  expect([figures.length, complaints]).toEqual([1, []]);
  expect(svg).not.toMatch(/NaN|undefined|Infinity|<script/);
});

it("a draw of tables in strata keeps each stratum's margins", () => {
  const stratumTables = [
    [3, 0, 0, 0, 4, 0],
    [0, 2, 1, 0, 0, 5],
  ];
  const scheme = createScheme({ kind: "strata", counts: [3, 2, 1, 0, 4, 5], width: 3, stratumTables });
  const random = new Random(1);
  const firsts = Array.from({ length: 4000 }, () => scheme.draw(random).rows[0]);
  expect(average(firsts)).toBeCloseTo(9 / 7, 1);
});

it("selects any of the differences between two samples", () => {
  const sample = fc
    .constantFrom(1, 6, 1000, 1e6)
    .chain((max) => fc.array(fc.integer({ min: -max, max }), { minLength: 1, maxLength: 90, size: "max" }))
    .map((values) => Float64Array.from(values).sort());
  const selector = new DifferenceSelector();
  fc.assert(
    fc.property(sample, sample, fc.nat(), (a, b, pick) => {
      const all = [...a].flatMap((x) => [...b].map((y) => y - x)).sort((x, y) => x - y);
      const rank = (pick % (2 * all.length - 1)) / 2;
      // Each search starts from what the last one found.
      for (const near of [rank, Math.max(0, rank - 30.5), rank])
        expect(selector.select(a, b, near)).toBe((all[Math.floor(near)] + all[Math.ceil(near)]) / 2);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it("wavelets keep sums of products about the mean, at any length", () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 300 }), (length) => {
      const x = normals(length, 1, 5);
      const y = normals(length, 2);
      const about = dot(x, y) - length * average(x) * average(y);
      expect(dot(...[x, y].map((values) => waveletCoefficients(Float64Array.from(values))))).toBeCloseTo(about, 8);
    }),
    { numRuns: 40, seed: 1 },
  );
});

const stray = LONG.map((row, i) => (i === 7 ? { ...row, group: "q" } : row));
it.each([
  ["anova", stray, MIXED, /"group" is the same in all of a subject's rows, except for "s1"/],
  ["anova", LONG, { ...MIXED, formula: "y ~ group / time" }, /needs "time" in the formula/],
  ["anova", LONG, { ...MIXED, cluster: "group" }, /--cluster cannot be honoured/],
  ["anova", LONG, { formula: "y ~ id + time", id: "id" }, /both in the formula and named by --id/],
  [
    "anova",
    { s: [1, 2, 3], a: [1, 2, 4], b: [2, 2, 5], c: [3, 1, 1] },
    { id: "s", within: "u,v" },
    /--within names 2 factors/,
  ],
  [
    "anova",
    LONG.filter(({ group, time }) => group === "q" || time !== "t1"),
    MIXED,
    /Only subjects with "q" for "group"/,
  ],
  ["pairwise", LONG, { formula: "y ~ group * time", id: "id" }, /one response and one factor/],
  ["regression", LONG, { formula: "task ~ y" }, /Use logistic/],
  ["regression", LONG, { formula: "y ~ time", reference: "t9" }, /No level "t9"/],
  ["logistic", LONG, { formula: "time ~ y" }, /2 outcomes, but "time" has 3/],
  ["logistic", { k: [1, 5], n: [4, 4], x: [1, 2] }, { formula: "k / n ~ x" }, /"k" is missing or more than "n"/],
  ["survival", { ...TIMES, d: TIMES.d.map((code) => code + 1) }, SURVIVAL, /--event 2/],
  ["survival", { ...TIMES, t: noise }, SURVIVAL, /none can be below 0/],
  ["mcnemar", { a: [1, 2, 3], b: [4, 5, 6] }, {}, /square table/],
  ["mcnemar", LONG, { formula: "group + task" }, /no pair can be seen to stay the same/],
  ["paired", { a: ["yes", "no", "no"], b: ["yes", "yes", "no"] }, { stat: "median" }, /McNemar/],
  ["fisher", LONG, { formula: "task ~ group", strata: "id" }, /nothing can be compared within it/],
  ["chi-squared", { a: [1, 2, 3], b: [4, 5, 6], c: [1, 1, 1] }, { test: "trend" }, /one of 2 outcomes/],
  ["two-sample", TWO, { equivalence: -1 }, /a number above 0/],
  ["two-sample", TWO, { equivalence: 1, alternative: "less" }, /already tests each side/],
  ["correlation", { x: noise, y: OUTCOMES.y }, { null: 1 }, /between -1 and 1/],
  ["power", undefined, { effect: 1, n: 5, stat: "sd" }, /shift in the middle/],
])("%s refuses what it cannot do (%#)", (name, data, options, message) =>
  expect(() => run(name, data, options)).toThrow(message),
);
