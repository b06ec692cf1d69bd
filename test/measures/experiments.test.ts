// Ratios of sums, risks in clusters and against margins, several statistics, and the planning of such experiments.
import { describe, expect, it } from "vitest";
import { adjust, chiSquared, oneSample, paired, power, proportion, risk, twoSample } from "../../src";
import expected from "../reference/measures.json";
import { contents } from "../support/datasets";
import { normals, splits } from "../support/samples";
import { dataOf, near, QUICK, rowOf, total, warningOf } from "./support";

const children = dataOf("bacteria.csv");
const formula = "positive / visits ~ arm";

describe("a ratio of sums", () => {
  const units = [
    [1, 4],
    [0, 3],
    [5, 9],
    [2, 2],
    [0, 0],
    [4, 5],
    [7, 12],
    [3, 3],
    [1, 6],
    [8, 9],
  ];
  const data = units.map(([y, n], k) => ({ y, n, g: k < 5 ? "a" : "b" }));
  const ratioOf = (group) => {
    const under = total(group.map(([, n]) => n));
    const ratio = total(group.map(([y]) => y)) / under;
    return { ratio, variance: (total(group.map(([y, n]) => (y - ratio * n) ** 2)) * 5) / 4 / under ** 2 };
  };
  const zOf = ([a, b]) => (ratioOf(b).ratio - ratioOf(a).ratio) / Math.sqrt(ratioOf(a).variance + ratioOf(b).variance);

  it.each([0, 0.2])("has the p of every relabelling, against %f", (value) => {
    const moved = units.map(([y, n], k) => [k < 5 ? y : y - value * n, n]);
    const observed = zOf([moved.slice(0, 5), moved.slice(5)]);
    const all = [...splits(moved, 5)].map(zOf);
    const [{ estimate, test, classical }] = twoSample(data, { formula: "y / n ~ g", null: value, ...QUICK }).rows;
    expect([estimate, test.statistic, classical.statistic]).toEqual(near([23 / 35 - 8 / 18, observed, observed]));
    expect(test.p).toBeCloseTo(all.filter((z) => Math.abs(z) >= Math.abs(observed) - 1e-9).length / all.length, 12);
  });

  it("gives the lift, with the same test", () => {
    const [gap, lift] = ["mean", "ratio"].map(
      (stat) => twoSample(data, { formula: "y / n ~ g", stat, ...QUICK }).rows[0],
    );
    expect(lift.estimate).toBeCloseTo(23 / 35 / (8 / 18), 12);
    expect(lift.test.p).toBe(gap.test.p);
  });

  it.each([
    [data.with(2, { y: 5, n: 0, g: "a" }), /denominator "n" is 0 at item 3/],
    [data.with(2, { y: 5, n: -1, g: "a" }), /denominator "n" is -1/],
    [data.map((row) => (row.g === "a" ? { ...row, y: 0, n: 0 } : row)), /is 0 in every row of "a"/],
    [[data[0], data[5]], /use risk/],
  ])("refuses a bad denominator (%#)", (rows, message) => {
    expect(() => twoSample(rows, { formula: "y / n ~ g" })).toThrow(message);
  });
});

describe("risk", () => {
  const { child, arm, positive, visits } = contents(children);

  it("in clusters is the ratio of sums, from counts or from a row for each case", () => {
    const settings = { seed: 1, resamples: 3000, reference: "placebo" };
    const [byUnits] = twoSample(children, { formula, ...settings }).rows;
    const cases = child.flatMap((name, k) =>
      Array.from({ length: visits[k] }, (_, visit) => ({
        child: name,
        arm: arm[k],
        found: visit < positive[k] ? "yes" : "no",
      })),
    );
    const results = [
      risk(children, { formula, cluster: "child", ...settings }),
      risk(cases, { formula: "found ~ arm", cluster: "child", ...settings }),
    ];
    for (const result of results) {
      const { estimate, test, interval } = rowOf(result, "risk difference");
      expect([estimate, test.statistic]).toEqual(near([byUnits.estimate, byUnits.test.statistic]));
      expect(Math.abs(test.p - byUnits.test.p)).toBeLessThan(0.025);
      expect(interval.standardError / byUnits.interval.standardError).toBeCloseTo(1, 1);
      expect(warningOf(result, "dispersion")).toBeUndefined();
    }
  });

  it("warns where it pools unlike rows, as every analysis of counts does, and not where they are alike", () => {
    const pooled = [
      risk(children, { formula, ...QUICK }),
      chiSquared(children, { formula, ...QUICK }),
      proportion(children, { formula: "positive / visits", ...QUICK }),
    ];
    for (const { warnings } of pooled)
      expect(warnings.filter(({ code }) => code === "dispersion").map(({ severity }) => severity)).toEqual(["warning"]);
    const alike = { arm: [..."aaabbb"], positive: [9, 11, 12, 20, 17, 19], visits: [50, 50, 50, 50, 50, 50] };
    expect(warningOf(risk(alike, { formula, ...QUICK }), "dispersion")).toBeUndefined();
  });

  it("pools more rows than a table may have cells", () => {
    const rows = Array.from({ length: 60_000 }, (_, k) => k);
    const data = {
      arm: rows.map((k) => "ab"[k % 2]),
      positive: rows.map((k) => 1 + (k % 2)),
      visits: rows.map(() => 4),
    };
    expect(risk(data, { formula, ...QUICK }).details.risks).toEqual([0.25, 0.5]);
  });

  it.each(expected.margins)("has the score of $counts against $gap", ({ counts, gap, z }) => {
    const result = risk({ a: counts.slice(0, 2), b: counts.slice(2) }, { null: gap, seed: 1, interval: "none" });
    const { test, classical } = rowOf(result, "risk difference");
    expect([test.statistic, classical.statistic]).toEqual(near([z, z], 5));
    expect(result.rows.filter((row) => row.test)).toHaveLength(1);
    expect(test.exact).toBe(false);
  });

  it("shows equivalence by the weaker of two one-sided tests", () => {
    const table = { new: [164, 36], old: [160, 40] };
    const pOf = (options) => rowOf(risk(table, { seed: 1, resamples: 2000, ...options }), "risk difference").test.p;
    expect(pOf({ equivalence: "10%" })).toBe(
      Math.max(pOf({ null: -0.1, alternative: "greater" }), pOf({ null: 0.1, alternative: "less" })),
    );
    expect(() => risk(table, { equivalence: 5 })).toThrow(/write 0.05/);
  });
});

it.each([
  [twoSample, { a: normals(30, 1), b: normals(25, 2, 1) }, {}],
  [paired, { a: normals(30, 1), b: normals(30, 2, 1) }, {}],
  [oneSample, normals(30, 3), { null: 0.2 }],
])("each of several statistics has the numbers that it has alone (%#)", (analysis, data, more) => {
  const stats = ["mean", "median", "trimmed:0.2"];
  const run = (stat) => analysis(data, { stat, seed: 1, resamples: 300, robust: false, ...more }).rows;
  const numbers = ({ estimate, interval, test }) => [estimate, interval, test];
  expect(run(stats.join()).map(numbers)).toEqual(stats.flatMap(run).map(numbers));
  expect(new Set(run(stats).map(({ term }) => term)).size).toBe(3);
});

describe("adjust --n", () => {
  const { ps, by } = expected.adjust;

  it.each(Object.entries(by))("is R's by %s", (method, reference) => {
    expect(adjust(ps, { adjust: method, n: 12 }).rows.map(({ adjusted }) => adjusted.p)).toEqual(near(reference));
  });

  it("refuses a family smaller than the list, and Storey's method", () => {
    expect(() => adjust(ps, { n: 3 })).toThrow(/fewer than the 4 p-values/);
    expect(() => adjust(ps, { n: 12, adjust: "storey" })).toThrow(/needs every p-value/);
  });
});

describe("power --rates", () => {
  it("has R's size and power by formula, and the z test's by simulation", () => {
    const { n, classicalN } = power({ rates: "10%,15%", target: 0.9, scheme: "classical", seed: 1 }).details;
    expect(classicalN).toBe(Math.ceil(expected.rates.n));
    expect(Math.abs(n / classicalN - 1)).toBeLessThan(0.05);
    const [{ classical }] = power({ rates: [0.1, 0.15], n: 300, alternative: "greater", trials: 100 }).rows;
    expect(classical.estimate).toBeCloseTo(expected.rates.oneSided, 9);
  });

  it("simulates the power that Fisher's test has over every table", () => {
    const [{ interval }] = power({ rates: "20%,60%", n: 25, level: 0.999, trials: 40_000, seed: 1 }).rows;
    expect(interval.low).toBeLessThan(expected.rates.exact);
    expect(interval.high).toBeGreaterThan(expected.rates.exact);
  });

  it.each(["2%", "2%,2%", "0.5,2", "0,0.1"])("refuses %s", (rates) =>
    expect(() => power({ rates })).toThrow(/--rates takes/),
  );
});
