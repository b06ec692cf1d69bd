import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { roc, screening } from "../../src";
import expected from "../reference/measures.json";
import { contents } from "../support/datasets";
import { normals } from "../support/samples";
import { dataOf, near, QUICK, rowOf, total, warningOf } from "./support";

const bleeds = dataOf("brain-haemorrhage.csv");
const poor = { event: "Poor", seed: 1 };

describe("roc", () => {
  const all = roc(bleeds, { formula: "outcome ~ s100b + ndka + wfns", ...poor, resamples: 4000 });

  it.each(Object.entries(expected.roc))("has pROC's area, interval and threshold for %s", (name, reference) => {
    const { estimate, classical, interval } = rowOf(all, name);
    expect([classical.low, estimate, classical.high]).toEqual(near(reference.ends));
    expect(Math.abs(interval.low - reference.ends[0])).toBeLessThan(0.025);
    const { sensitivity, specificity, threshold } = all.details.thresholds.find(({ score }) => score === name);
    expect([sensitivity, specificity]).toEqual(near([reference.sensitivity, reference.specificity]));
    const { outcome, [name]: scores } = contents(bleeds);
    expect(scores.filter((score, i) => score >= threshold && outcome[i] === "Poor").length / 41).toBeCloseTo(
      sensitivity,
      9,
    );
  });

  it.each(Object.entries(expected.rocGaps))(
    "has DeLong's comparison for %s, and a resampled p near it",
    (name, { z, p, ends }) => {
      const { classical, test } = rowOf(all, `${name} - s100b`);
      expect([classical.statistic, classical.p, classical.low, classical.high]).toEqual(near([z, p, ...ends]));
      expect(Math.abs(test.p - p)).toBeLessThan(0.025);
    },
  );

  it("draws pROC's band", () => {
    const [{ band }] = all.figures.find(({ kind }) => kind === "roc").curves;
    [0.1, 0.5].forEach((x, k) => {
      const { low, high } = band.find((point) => point.x === x);
      expect([low, high]).toEqual(near(expected.band[k], 1));
    });
  });

  it("compares scores alike on any scale", () => {
    const [plain, stretched] = ["ndka", "log(ndka)"].map(
      (score) => roc(bleeds, { formula: `outcome ~ s100b + ${score}`, ...poor, resamples: 300 }).rows[2],
    );
    expect([stretched.estimate, stretched.test, stretched.interval]).toEqual([
      plain.estimate,
      plain.test,
      plain.interval,
    ]);
  });

  it("counts the pairs that are in the right order, and ties as half", () => {
    const scores = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 2, maxLength: 9 });
    fc.assert(
      fc.property(scores, scores, (events, others) => {
        const data = { y: [...events.map(() => 1), ...others.map(() => 0)], s: [...events, ...others] };
        const right = total(events.flatMap((one) => others.map((other) => (Math.sign(one - other) + 1) / 2)));
        const [{ estimate }] = roc(data, { formula: "y ~ s", ...QUICK, test: "none" }).rows;
        expect(estimate).toBeCloseTo(right / (events.length * others.length), 12);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it("does not turn a score over, and gives classes that do not overlap an interval with a width", () => {
    const data = { y: [1, 1, 1, 1, 0, 0, 0, 0, 0], s: [1, 2, 3, 4, 5, 6, 7, 8, 9] };
    const result = roc(data, { formula: "y ~ s", seed: 1, resamples: 200 });
    expect(result.rows[0]).toMatchObject({ estimate: 0, interval: { low: 0, method: "score" }, test: { p: 2 / 126 } });
    expect(result.rows[0].interval.high).toBeGreaterThan(0.2);
    expect(warningOf(result, "direction")).toMatchObject({
      severity: "warning",
      message: expect.stringContaining("I(-s)"),
    });
  });

  it("learns nothing from copies of a case within its cluster", () => {
    const y = normals(60, 1).map((value) => Number(value > 0));
    const cases = normals(60, 2).map((value, k) => ({ k: `c${k}`, y: y[k], s: value + y[k] }));
    const [once, copied] = [1, 4].map(
      (copies) =>
        roc(
          cases.flatMap((row) => Array(copies).fill(row)),
          { formula: "y ~ s", cluster: "k", seed: 1, resamples: 500 },
        ).rows[0],
    );
    expect(copied.interval.standardError / once.interval.standardError).toBeCloseTo(1, 1);
    expect(copied.classical.ignores).toBe("clusters");
  });

  it.each([
    [{ formula: "outcome ~ s100b", where: "outcome == Poor" }, /"outcome" is "Poor" in every row/],
    [{ formula: "s100b ~ outcome" }, /Write outcome ~ s100b/],
    [{ formula: "outcome ~ gender" }, /a score must have an order/],
    [{ formula: "outcome ~ s100b * ndka" }, /no interactions/],
  ])("refuses %o", (options, message) => expect(() => roc(bleeds, options)).toThrow(message));
});

describe("screening", () => {
  const options = { derive: ["a = s100b >= 0.22", "b = wfns >= 4"], truth: "outcome", ...poor, resamples: 200 };
  const both = screening(bleeds, { formula: "a + b", ...options });

  it.each(["F1", "MCC"])("has R's %s for each test, alone or beside the other", (name) => {
    const [a, b] = expected.screening[name];
    expect(["a", "b", "b - a"].map((side) => rowOf(both, `${name}: ${side}`).estimate)).toEqual(near([a, b, b - a]));
    expect(rowOf(screening(bleeds, { formula: "b", ...options }), name).estimate).toBeCloseTo(b, 9);
  });

  it.each(["sensitivity", "specificity"])("tests a difference in %s as McNemar does", (name) => {
    expect(rowOf(both, `${name}: b - a`).test.p).toBeCloseTo(expected.screening[`${name}P`], 9);
  });

  it("takes F1 at the prevalence given", () => {
    const { estimate } = rowOf(screening({ ill: [80, 20], well: [10, 90] }, { prevalence: 0.1, ...QUICK }), "F1");
    expect(estimate).toBeCloseTo((2 * 0.08) / (2 * 0.08 + 0.02 + 0.09), 12);
  });

  it("takes a tally of one test or of two", () => {
    const one = "disease,test,k\nyes,pos,8\nyes,neg,2\nno,pos,3\nno,neg,12";
    expect(screening(one, { truth: "disease", ...QUICK }).rows[0].estimate).toBe(0.8);
    const two = "t,a,b,n\n1,1,1,6\n1,1,0,2\n1,0,0,2\n0,0,0,9\n0,0,1,1";
    const result = screening(two, { formula: "a + b", truth: "t", count: "n", ...QUICK });
    expect(["sensitivity: b - a", "specificity: b - a"].map((term) => rowOf(result, term).estimate)).toEqual(
      near([-0.2, -0.1]),
    );
  });

  it("refuses a score", () => {
    expect(() => screening(bleeds, { formula: "s100b + wfns", truth: "outcome" })).toThrow(/for a score, use roc/);
  });
});
