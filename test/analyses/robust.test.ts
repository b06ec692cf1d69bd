// The robust methods against R, and what the check says.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { resample as unseeded, toText } from "../../src";
import { parseCell } from "../../src/magic/cell";
import { Magic } from "../../src/magic/magic";
import R from "../reference/robust.json";
import { normals } from "../support/samples";

const resample = (name, data, options) => unseeded(name, data, { seed: 1, ...options });
const { a, b, c, x, y, z, skewed } = R.data;
const loud = ({ warnings }) => warnings.filter(({ severity }) => severity === "warning");
const UNEQUAL = { a: normals(40, 1, 10), b: [15.4, 13.9, 6.3, 11.4, 17.7, 10.1, 8.6, 12.6] };

describe("--robust agrees with R", () => {
  it.each([
    ["means", "two-sample", { a, b }, {}, 0, { statistic: 1e-9, p: 0.01 }],
    ["anova", "anova", { a, b, c }, {}, 0, { statistic: 1e-9, p: 0.01 }],
    // R's p is by a t approximation.
    ["ranks", "two-sample", { a, b }, { test: "rank-sum" }, 0, { p: 0.04 }],
    [
      "slope",
      "regression",
      { x, y, z },
      { formula: "y ~ x + z" },
      1,
      { statistic: 1e-9, p: 0.015, low: 1e-8, high: 1e-8 },
    ],
    ["correlation", "correlation", { x, y }, {}, 0, { low: 1e-8, high: 1e-8 }],
    ["mean", "one-sample", skewed, {}, 0, { low: 0.02, high: 0.06 }],
    ["median", "one-sample", skewed, { stat: "median" }, 0, { low: 1e-9, high: 1e-9 }],
    ["share", "proportion", { yes: [3], no: [7] }, {}, 0, { low: 1e-9, high: 1e-9 }],
    ["rare", "proportion", { yes: [2], no: [38] }, {}, 0, { low: 1e-9, high: 1e-9 }],
    ["gap", "risk", { a: [9, 1], b: [3, 7] }, {}, 2, { low: 1e-9, high: 1e-9 }],
  ])("for %s", (name, analysis, data, options, row, within) => {
    const { test, interval, robust } = resample(analysis, data, { ...options, robust: true, resamples: 40_000 }).rows[
      row
    ];
    for (const [field, tolerance] of Object.entries(within)) {
      expect(Math.abs({ ...test, ...interval }[field] - R[name][field]), field).toBeLessThan(tolerance);
      if (field !== "statistic") expect(robust[field]).toBe({ ...test, ...interval }[field]);
    }
  });
});

describe("the check", () => {
  it("leaves the usual numbers alone, and finds what --robust reports", () => {
    const [checked, unchecked, robust] = [undefined, false, true].map(
      (asked) => resample("two-sample", UNEQUAL, { robust: asked, resamples: 1000 }).rows[0],
    );
    expect({ ...checked, robust: undefined }).toEqual(unchecked);
    expect(checked.robust).toMatchObject({ p: robust.test.p, low: robust.interval.low, high: robust.interval.high });
  });

  it("warns with the robust p where it overturns the usual one, and only notes a cause that does not", () => {
    const result = resample("two-sample", UNEQUAL);
    const [warning] = loud(result);
    expect(warning.code).toBe("unequal-variance");
    expect(warning.message).toContain(`p = ${+result.rows[0].robust.p.toPrecision(2)}, not`);
    const clear = resample("two-sample", { ...UNEQUAL, b: UNEQUAL.b.map((value) => value + 9) });
    expect(loud(clear)).toEqual([]);
    expect(clear.warnings).toContainEqual(expect.objectContaining({ code: "unequal-variance", severity: "note" }));
    expect(toText(clear)).not.toMatch(/warning/i);
  });

  it("keeps a doubt loud where nothing checked it", () => {
    expect(loud(resample("two-sample", UNEQUAL, { robust: false })).map(({ code }) => code)).toContain(
      "unequal-variance",
    );
    const lopsided = normals(60, 4).map(Math.exp);
    expect(loud(resample("one-sample", lopsided, { stat: "sd" }))).not.toEqual([]);
  });

  it("says so when it is skipped on a large job, which --robust still does", () => {
    const large = { a: normals(20_000, 1), b: normals(20_000, 2), s: normals(20_000, 3).map((z) => `s${z > 0}`) };
    const skipped = resample("correlation", large, {
      formula: "a ~ b",
      strata: "s",
      interval: "none",
      resamples: 1000,
    });
    expect(skipped.rows[0].robust).toBeUndefined();
    expect(skipped.notes.join()).toContain("check of the test was skipped");
    expect(
      resample("correlation", large, { formula: "a ~ b", strata: "s", interval: "none", resamples: 100, robust: true })
        .rows[0].robust.p,
    ).toBeGreaterThan(0);
  });

  it("adjusts the robust p-values of a family as it does the usual ones", () => {
    const rows = resample("pairwise", { a, b, c }, { adjust: "bonferroni" }).rows;
    for (const { robust } of rows) expect(robust.adjustedP).toBeCloseTo(Math.min(1, 3 * robust.p), 12);
  });

  it("is set for a whole notebook by config, which a cell can overrule", () => {
    const magic = new Magic({ trial: UNEQUAL });
    const run = (code) => magic.run(parseCell(code)[0]).result?.rows[0].test.name;
    run("%resample config --robust");
    expect([run("%resample two-sample --data trial"), run("%resample two-sample --data trial --robust no")]).toEqual([
      "wild t",
      "mean",
    ]);
  });

  it("gives way, and says so, where config asks for a robust test that there is not", () => {
    const magic = new Magic({ tiny: { a: [1, 2, 4], b: [3, 5, 9] } });
    const [, { result }] = parseCell("%resample config --robust\n%resample two-sample --data tiny").map((call) =>
      magic.run(call),
    );
    expect(result.notes.join()).toContain("This is the usual test");
  });

  it("gives p-values and intervals within their ranges on any data", () => {
    const values = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 3, maxLength: 14 });
    const requests = [
      ["two-sample", {}],
      ["two-sample", { stat: "median" }],
      ["two-sample", { test: "rank-sum" }],
      ["anova", {}],
      ["paired", {}],
      ["correlation", {}],
      ["regression", {}],
    ];
    const property = fc.property(values, values, fc.constantFrom(...requests), (first, second, [name, options]) => {
      const n = Math.min(first.length, second.length);
      fc.pre([first, second].every((list) => new Set(list.slice(0, n)).size > 1));
      const { rows } = resample(
        name,
        { x: first.slice(0, n), y: second.slice(0, n) },
        { ...options, formula: /corr|regr/.test(name) ? "y ~ x" : "x + y", resamples: 200 },
      );
      const most = name === "correlation" ? 1 : Infinity;
      for (const { robust: { p = 1, low = 0, high = 0 } = {} } of rows) {
        expect(p > 0 && p <= 1, `p = ${p}`).toBe(true);
        expect(-most <= low && low <= high && high <= most, `${low} to ${high}`).toBe(true);
      }
    });
    fc.assert(property, { numRuns: 400 });
  });
});
