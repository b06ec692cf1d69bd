import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { agreement, reliability } from "../../src";
import expected from "../reference/measures.json";
import { contents } from "../support/datasets";
import { dataOf, near, orders, QUICK, total, warningOf } from "./support";

const { raters } = expected;
const endsOf = ({ rows: [{ estimate, classical }] }) => [classical.low, estimate, classical.high];

describe("kappa", () => {
  it.each([
    ["kappa", raters.kappa],
    ["weighted-kappa", raters.weighted],
  ])("%s and its interval are R's", (stat, reference) => {
    expect(endsOf(agreement(raters.data, { formula: "a + b", stat, ...QUICK }))).toEqual(near(reference));
  });

  it("is Fleiss' for three raters, with his z", () => {
    const [{ estimate, classical }] = agreement(raters.data, { stat: "kappa", ...QUICK }).rows;
    expect([estimate, classical.statistic]).toEqual(near([raters.fleiss, raters.fleissZ]));
  });

  it("has the p of every way to deal one rater's labels", () => {
    const a = [..."xxxyyz"];
    const b = [..."xxyyzz"];
    const agreed = (labels) => total(labels.map((label, i) => Number(label === a[i])));
    const all = [...orders(b)];
    const [{ test }] = agreement({ a, b }, { alternative: "greater", interval: "none" }).rows;
    expect(test.p).toBeCloseTo(all.filter((labels) => agreed(labels) >= agreed(b)).length / all.length, 12);
  });

  it("is the same from a table of counts, a wide table and a long one", () => {
    const pairs = Object.entries({ yy: 20, yn: 5, ny: 10, nn: 15 }).flatMap(([pair, count]) => Array(count).fill(pair));
    const long = pairs.flatMap((pair, id) => [0, 1].map((k) => ({ id, rater: "pq"[k], said: pair[k] })));
    const results = [
      agreement("  y n\ny: 20 5\nn: 10 15", QUICK),
      agreement(
        pairs.map(([p, q]) => ({ p, q })),
        QUICK,
      ),
      agreement(long, { formula: "said ~ rater", id: "id", ...QUICK }),
    ];
    expect(results.map(({ rows }) => rows[0].estimate)).toEqual(near([0.4, 0.4, 0.4]));
  });

  it("does not depend on the order of the raters, and is never above 1", () => {
    const cases = fc.array(fc.array(fc.constantFrom(..."xyz"), { minLength: 3, maxLength: 3 }), { maxLength: 15 });
    fc.assert(
      fc.property(cases, (more) => {
        const rows = [[..."xxx"], [..."yyy"], [..."zzz"], ...more].map(([a, b, c]) => ({ a, b, c }));
        const [one, other] = ["a + b + c", "c + a + b"].map(
          (formula) => agreement(rows, { formula, ...QUICK, exact: "no" }).rows[0].estimate,
        );
        expect(one).toBeCloseTo(other, 12);
        expect(one).toBeLessThanOrEqual(1);
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  it.each([
    ["a,b\nyes,yes\nno,yes\nyes,yes", {}, /"b" gives every case the one label "yes"/],
    ["a,b\nyes,Y\nno,N\nyes,N", {}, /they have different labels/],
    [
      "a,b\nlow,low\nhigh,high\nlow,low\nmid,Mid\nlow,high\nhigh,low",
      {},
      /Only "a" uses "mid", and only "b" uses "Mid"/,
    ],
    ["a,b\nlow,low\nhigh,mid\nmid,high\nlow,mid", { stat: "weighted-kappa" }, /--order/],
    ["a\nyes\nno\nyes", {}, /at least 2 raters/],
  ])("refuses %j", (data, options, message) => expect(() => agreement(data, options)).toThrow(message));
});

describe("measurements", () => {
  it("have psych's six intraclass correlations, and an interval that allows for the raters", () => {
    const result = agreement(raters.data, { seed: 1, resamples: 500 });
    expect(result.tables[0].rows.map((row) => row.slice(2))).toEqual(raters.icc.map((row) => near(row, 6)));
    const [{ classical, interval }] = result.rows;
    expect(classical.p / raters.iccP).toBeCloseTo(1, 6);
    expect(interval.low).toBeLessThanOrEqual(classical.low);
    expect(interval.high).toBeGreaterThanOrEqual(classical.high);
    expect(agreement(raters.data, { seed: 1, resamples: 500, interval: "bca" }).rows[0].interval.method).toBe("bca");
  });

  it("keep their intraclass correlation far from 0", () => {
    const moved = Object.fromEntries(
      Object.entries(raters.data).map(([name, values]) => [name, values.map((value) => 1e9 + value)]),
    );
    expect(agreement(moved, QUICK).rows[0].estimate).toBeCloseTo(raters.icc[1][0], 8);
  });

  it("have R's limits of agreement, which --reference turns round", () => {
    const weights = dataOf("reported-weight.csv");
    const [plain, turned] = [undefined, "reported"].map((reference) =>
      agreement(weights, { formula: "measured + reported", reference, ...QUICK }),
    );
    const [bias, lower, upper] = expected.limits.lines;
    expect(plain.rows.map(({ estimate }) => estimate)).toEqual(near([bias, lower, upper]));
    expect(turned.rows.map(({ estimate }) => estimate)).toEqual(near([-bias, -upper, -lower]));
    expect([plain.rows[0].classical.low, plain.rows[0].classical.high]).toEqual(near(expected.limits.bias));
  });

  it("draw a warning where the differences grow with them, which logs then lift", () => {
    const a = Array.from({ length: 40 }, (_, i) => 10 + 5 * i);
    const data = { a, b: a.map((value, i) => value * (1.2 + 0.02 * Math.sin(i * i))) };
    expect(warningOf(agreement(data, QUICK), "unequal-variance").message).toContain("--transform log");
    expect(warningOf(agreement(data, { ...QUICK, transform: "log" }), "unequal-variance")).toBeUndefined();
  });
});

describe("reliability", () => {
  const items = dataOf("extraversion.csv");

  it("has psych's alpha, Feldt's interval, and each item's figures", () => {
    const result = reliability(items, { reverse: "E1,E2", ...QUICK });
    const { alpha, ends, without, rest } = expected.alpha;
    expect(endsOf(result)).toEqual(near([ends[0], alpha, ends[1]]));
    expect(result.details.items.map(({ alphaWithout }) => alphaWithout)).toEqual(near(without));
    expect(result.details.items.map(({ withRest }) => withRest)).toEqual(near(rest));
    expect(warningOf(result, "direction")).toBeUndefined();
  });

  it.each([undefined, "E1", "E1,E3"])("names the items to reverse, after --reverse %s", (reverse) => {
    const { message, severity } = warningOf(reliability(items, { reverse, ...QUICK }), "direction");
    expect([severity, /--reverse (\S+)\./.exec(message)[1]]).toEqual(["warning", "E1,E2"]);
  });

  it("leaves out a column that numbers the rows", () => {
    const { E3, E4, E5 } = contents(items);
    const numbered = reliability({ id: E3.map((_, k) => k + 1), E3, E4, E5 }, QUICK);
    expect(numbered.details.items.map(({ name }) => name)).toEqual(["E3", "E4", "E5"]);
  });

  it.each([
    [{ a: [1, 2, 3, 4], b: [2, 2, 2, 2] }, /"b" gives every case the one value 2/],
    [{ a: [1, 2, 3, 4], b: [4, 3, 2, 1] }, /Every case has the same total/],
  ])("refuses %j", (data, message) => expect(() => reliability(data)).toThrow(message));
});
