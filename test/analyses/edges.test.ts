import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as library from "../../src";
import { ANALYSES } from "../../src/analyses/registry";
import { runAnalysis } from "../../src/analyses/request";
import { readText } from "../../src/read";
import { average, normals, splits } from "../support/samples";

const {
  anova,
  assign,
  chiSquared,
  correlation,
  custom,
  fisher,
  oneSample,
  paired,
  pairwise,
  regression,
  resample,
  twoSample,
  UsageError,
} = library;
const seed = 1;
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const TWO = { a: [54, 51, 58, 44, 55], b: [54, 73, 53, 70, 73, 68] };

it("has a library function for each analysis", () => {
  for (const name of Object.keys(ANALYSES))
    expect(library[name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())]).toBeTypeOf("function");
});

describe("degenerate data give a limit or a usage error, and never NaN", () => {
  const size = fc.integer({ min: 1, max: 9 });
  const column = (length, item) => fc.array(item, { minLength: length, maxLength: length });
  const few = fc.constantFrom(0, 0, 0, 1, 1, 0.1, -2);
  const table = size.chain((n) =>
    fc.record({
      y: column(n, few),
      x: column(n, few),
      g: column(n, fc.constantFrom("p", "q")),
      h: column(n, fc.constantFrom("u", "v", "w")),
    }),
  );
  const counts = (cells) =>
    column(cells, fc.constantFrom(0, 0, 1, 3)).map((all) => ({ a: all.slice(0, cells / 2), b: all.slice(cells / 2) }));
  const pick = (name) => fc.option(fc.constantFrom(...name), { nil: undefined, freq: 2 });
  const stats = ["median", "sd", "variance", "cv", "iqr", "mad", "quantile:1", "trimmed:0.4"];
  const interval = pick(["bc", "percentile", "basic", "normal", "studentized"]);
  const shared = { interval, resamples: fc.constant(30), exact: pick(["no"]) };
  const structure = {
    scheme: pick(["bootstrap"]),
    strata: pick(["h"]),
    blockLength: fc.option(fc.constant(2), { nil: undefined, freq: 2 }),
  };
  const formula = (...texts) => fc.constantFrom(...texts);

  it.each([
    [
      "one-sample",
      table,
      {
        ...shared,
        ...structure,
        formula: formula("y"),
        null: formula(0, 1),
        stat: pick(stats),
        test: pick(["t", "sign", "signed-rank"]),
      },
    ],
    [
      "paired",
      table,
      {
        ...shared,
        formula: formula("x + y"),
        stat: pick(stats),
        test: pick(["t", "sign", "signed-rank"]),
        cluster: pick(["h"]),
      },
    ],
    [
      "two-sample",
      table,
      {
        ...shared,
        ...structure,
        formula: formula("y ~ g", "x + y ~ g"),
        stat: pick([...stats, "sd-ratio", "ratio", "cohens-d"]),
        test: pick(["t", "welch", "rank-sum", "median-mad", "ks"]),
      },
    ],
    [
      "anova",
      table,
      {
        ...shared,
        ...structure,
        formula: formula("y ~ g", "y ~ g + x", "y ~ g * x"),
        stat: pick(["f"]),
        test: pick(["kruskal"]),
      },
    ],
    [
      "pairwise",
      table,
      { ...shared, formula: formula("y ~ h"), test: pick(["welch"]), adjust: pick(["tukey", "scheffe", "holm"]) },
    ],
    ["contrast", table, { ...shared, formula: formula("y ~ g"), weights: formula("-1,1"), test: pick(["welch"]) }],
    ["regression", table, { ...shared, ...structure, exact: formula("no"), formula: formula("y ~ x", "y ~ x + g") }],
    [
      "correlation",
      table,
      { ...shared, exact: formula("no"), formula: formula("y ~ x"), stat: pick(["spearman"]), cluster: pick(["h"]) },
    ],
    ["tree", table, { formula: formula("y ~ x + g", "h ~ x + y"), minLeaf: formula(1, 2) }],
    ["describe", table, { formula: formula("y", "y ~ g"), by: pick(["h"]) }],
    ["ecdf", table, { formula: formula("y", "y ~ g") }],
    ["power", table, { formula: formula("y ~ g"), n: formula(3), trials: formula(10), scheme: pick(["classical"]) }],
    ["proportion", counts(2), shared],
    ["chi-squared", fc.oneof(counts(4), counts(6)), shared],
    ["fisher", fc.oneof(counts(4), counts(6)), shared],
    ["risk", counts(4), shared],
    ["screening", counts(4), { interval, resamples: formula(30), prevalence: pick([0.1]) }],
    ["goodness-of-fit", counts(6).map(({ a, b }) => ({ observed: a, expected: b })), { exact: pick(["no"]) }],
  ])("%s", (name, data, options) => {
    let answered = 0;
    const property = fc.property(data, fc.record(options), (given, chosen) => {
      let result;
      try {
        result = resample(name, given, { seed, ...chosen });
      } catch (error) {
        if (
          error instanceof UsageError &&
          !/NaN|undefined/.test(error.message.replace(/is undefined|or undefined/, ""))
        )
          return;
        throw error;
      }
      answered++;
      JSON.stringify(result, (key, value) => (expect(String(value), key).not.toContain("NaN"), value));
      for (const { test, interval } of result.rows) {
        if (test) expect(test.p > 0 && test.p <= 1, `p is ${test.p}`).toBe(true);
        if (interval) expect(interval.low).toBeLessThanOrEqual(interval.high);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 400 });
    expect(answered).toBeGreaterThan(20);
  });

  it.each([
    ["equal constant groups", () => twoSample("a: 2 2 2\nb: 2 2 2", { seed, test: "welch" }), 1],
    ["different constant groups", () => anova("a: 0.1 0.1 0.1\nb: 0.3 0.3 0.3", { seed }), 2 / 20],
    ["pairs that never differ", () => paired("a: 1 2 3\nb: 1 2 3", { seed, test: "signed-rank" }), 1],
    ["a zero margin", () => fisher("a: 0 5\nb: 0 7", { seed }), 1],
    ["an empty row", () => chiSquared("a: 0 0\nb: 3 7", { seed }), 1],
    ["a perfect line", () => regression("x: 1 2 3 4\ny: 0.1 0.2 0.3 0.4", { seed }), 2 / 24],
  ])("%s", (_, run, p) => {
    expect(run().rows.at(-1).test.p).toBeCloseTo(p, 12);
    expect(codes(run())).toContain("degenerate");
  });

  it.each([
    () => chiSquared("a: 10 10 10\nb: 10 10 11\nc: 10 11 10", { seed }),
    () => anova("a: 1 2 3 4 5 6\nb: 1 2 3 4 5 6.5\nc: 1 2 3 4 5.5 6", { seed }),
    () => regression("x: 1 2 3 4 5 6 7 8\ny: 3 1 4 2 2 4 1 3.1", { seed }),
  ])("a size near 0 gets a wide interval from 0 %#", (run) => {
    const { interval } = run().rows.at(-1);
    expect(interval).toMatchObject({ low: 0, method: "noncentral" });
    expect(interval.high).toBeGreaterThan(0.2);
  });

  it.each(["basic", "normal", "studentized"])("a %s interval stays within what the estimate can be", (interval) => {
    const options = { seed, interval, resamples: 500 };
    expect(anova("a: 1 2 3 4 5 6\nb: 1 2 3 4 5 6.5", options).rows[0].interval.low).toBe(0);
    expect(correlation("x: 1 2 3 4 5 6 7 8\ny: 2 1 3 5 4 6 7 12", options).rows[0].interval.high).toBeLessThanOrEqual(
      1,
    );
    expect(library.proportion("a: 2\nb: 40", options).rows[0].interval.low).toBeGreaterThanOrEqual(0);
  });

  it("counts and reports the resamples that have no value", () => {
    const result = correlation("x: 1 2 3\ny: 1 3 2", { seed, interval: "percentile" });
    // Three of the 27 resamples repeat a single row.
    expect(Math.abs(result.rows[0].interval.resamples - (10_000 * 24) / 27)).toBeLessThan(150);
    expect(codes(result)).toContain("undefined-resamples");
  });
});

describe("what cannot be honoured is refused", () => {
  it.each([
    [() => oneSample([1, 2, 3], { alternative: "greater" }), /--alternative.*--null/],
    [() => twoSample(TWO, { test: "none", exact: "yes" }), /--exact.*--test none/],
    [() => twoSample(TWO, { scheme: "bootstrap", exact: "yes" }), /always simulated/],
    [() => twoSample(TWO, { alternative: "less", twoSided: "double" }), /--two-sided/],
    [() => twoSample(TWO, { blocks: "moving" }), /--block-length/],
    [() => twoSample(TWO, { stat: "sd", null: 2 }), /--null/],
    [() => twoSample(TWO, { weights: [1, -1] }), /cannot honour --weights.*contrast/],
    [() => twoSample(TWO, { reference: "c" }), /No group "c"/],
    [() => twoSample(TWO, { level: 100 }), /--level/],
    [() => twoSample(TWO, { resamples: 1e10 }), /limit/],
    [() => twoSample({ a: normals(50, 1), b: normals(50, 2) }, { exact: "yes" }), /limit.*1.01e29 arrangements/],
    [() => twoSample("g,c,v\na,1,1\nb,1,2\na,2,3\nb,2,4", { formula: "v ~ g", cluster: "c" }), /--strata c/],
    [() => paired("g,v\na,1\na,2\nb,3\nb,4"), /--id/],
    [() => paired("g,s,v\na,1,1\na,1,2\nb,1,3", { id: "s" }), /two values.*line 2 and line 3/],
    [() => anova(TWO, { alternative: "greater" }), /cannot honour --alternative/],
    [() => anova("a,b,y\n1,1,1\n1,2,2\n2,1,4\n2,2,3", { formula: "y ~ a * b" }), /a \+ b/],
    [() => regression("a,b,y\n1,2,1\n2,4,3\n3,6,2\n4,8,5", { formula: "y ~ a + b" }), /"b" is collinear/],
    [() => pairwise(TWO, { adjust: "tukey", alternative: "less" }), /two-sided/],
    [() => oneSample([1, 0, 2], { transform: "log" }), /item 2 of data has 0/],
  ])("%s", (run, message) => expect(run).toThrow(message));

  it("but a default gives way", () => {
    const request = {
      analysis: "one-sample",
      data: readText("1 2 3"),
      options: {},
      defaults: { alternative: "greater", level: "80", weights: "1" },
    };
    expect(runAnalysis(request).rows[0].interval.level).toBe(0.8);
  });
});

describe("warnings say what they saw", () => {
  it.each([
    ["extreme-quantile", () => oneSample(normals(50, 1), { seed, stat: "quantile:1" })],
    ["unequal-variance", () => twoSample({ a: normals(10, 1, 0, 5), b: normals(40, 2) }, { seed })],
    [
      "skewed",
      () =>
        oneSample(
          normals(60, 4).map((z) => Math.abs(z) ** 1.3),
          { seed },
        ),
    ],
    [
      "serial",
      () =>
        oneSample(
          normals(60, 1).map((z, i) => z + 3 * Math.sin(i / 5)),
          { seed },
        ),
    ],
    ["low-expected", () => chiSquared("a: 2 5\nb: 6 1", { seed })],
    ["undecided", () => twoSample(TWO, { seed, exact: "no", resamples: 100 })],
    ["few-resamples", () => oneSample(normals(50, 1), { seed, resamples: 50 })],
    [
      "confounded",
      () => twoSample({ v: [1, 2, 3, 4, 5, 6], g: [..."aababb"], s: [..."uuuvvv"] }, { seed, strata: "s" }),
    ],
  ])("%s", (code, run) => expect(codes(run())).toContain(code));

  it("Storey's method does not reject everything when no p-value is above lambda", () => {
    const result = library.adjust([0.001, 0.2, 0.49], { adjust: "storey" });
    expect(result.details).toMatchObject({ pi0: 1, rejected: 1 });
    expect(codes(result)).toContain("degenerate");
  });

  it("a correlation that strata turn round is flagged", () => {
    const result = correlation(
      { x: [1, 2, 3, 11, 12, 13], y: [23, 22, 21, 43, 42, 41], s: [..."uuuvvv"] },
      { seed, strata: "s" },
    );
    expect(result.rows[0].estimate).toBeGreaterThan(0.9);
    expect(result.details.withinStrata[0]).toBeCloseTo(-1, 12);
    expect(codes(result)).toContain("confounded");
  });

  it("and none fires on ample, well-behaved data", () => {
    expect(codes(twoSample({ a: normals(80, 1), b: normals(80, 2, 1) }, { seed }))).toEqual([]);
  });
});

describe("--resamples auto", () => {
  const run = (alpha, seed) => twoSample(TWO, { seed, alpha, exact: "no", resamples: "auto", interval: "none" });
  const exact = twoSample(TWO, { seed }).rows[0].test.p;

  it("goes on longer the closer p is to alpha, and decides as the exact test does", () => {
    expect(run(exact * 5, seed).rows[0].test.resamples).toBeLessThan(2100);
    for (let other = 0; other < 20; other++) {
      for (const alpha of [exact * 0.9, exact * 1.1]) {
        const { p, resamples } = run(alpha, other).rows[0].test;
        expect(p <= alpha).toBe(exact <= alpha);
        expect(resamples).toBeGreaterThan(3000);
      }
    }
  });

  it("stops at its cap", () => {
    expect(run(exact, seed).rows[0].test.resamples).toBe(1_000_000);
  });
});

describe("the user's own function", () => {
  const range = (values) => Math.max(...values) - Math.min(...values);

  it("is compared between groups, even if it sorts or empties its argument", () => {
    const all = [...splits([...TWO.a, ...TWO.b], 5)].map(([a, b]) => Math.abs(range(b) - range(a)));
    for (const stat of [range, (values) => range(values.splice(0))]) {
      expect(twoSample(TWO, { seed, stat }).rows[0]).toMatchObject({
        estimate: 6,
        test: { extreme: all.filter((gap) => gap >= 6).length },
      });
    }
  });

  it("agrees with the built-in statistic that it copies", () => {
    const test = (result) => result.rows[0].test.p;
    expect(test(twoSample(TWO, { seed, stat: (a, b) => average(b) - average(a) }))).toBe(
      test(twoSample(TWO, { seed })),
    );
    expect(test(oneSample(TWO.b, { seed, stat: average, null: 60 }))).toBe(test(oneSample(TWO.b, { seed, null: 60 })));
    const data = { x: [1, 2, 4, 7, 8, 9], y: [2, 1, 5, 3, 9, 4] };
    expect(
      test(custom(data, { seed, shuffle: "y", stat: ({ x, y }) => average(x.map((value, i) => value * y[i])) })),
    ).toBe(test(correlation(data, { seed })));
  });

  it.each([
    [() => NaN, /returned NaN on the data/],
    [() => "7", /returned a value of type string/],
    [async () => 1, /a promise/],
    [(d) => d.nothing.length, /threw an error.*length/],
  ])("gets a clear message for %s", (stat, message) => expect(() => custom({ x: [1, 2] }, { stat })).toThrow(message));

  it("keeps its ties beside a large offset", () => {
    const data = {
      a: [0.1, 0.2, 0.3, 0.7].map((value) => 1e12 + value),
      b: [0.3, 0.4, 0.5, 0.6].map((value) => 1e12 + value),
    };
    const extreme = [...splits([1, 2, 3, 7, 3, 4, 5, 6], 4)].filter(
      ([a, b]) => Math.abs(average(b) - average(a)) >= 1.25,
    ).length;
    expect(twoSample(data, { seed, stat: average }).rows[0].test.extreme).toBe(extreme);
  });

  it("draws a warning if it is a distance tested both ways", () => {
    expect(codes(twoSample(TWO, { seed, stat: (a, b) => Math.abs(average(a) - average(b)) }))).toContain("direction");
  });

  it("is not tested by sign flips unless it is a centre", () => {
    expect(() => oneSample(TWO.b, { stat: range, null: 3 })).toThrow(/not a centre/);
  });
});

describe("assign", () => {
  it("balances every block and the whole", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 40 }),
        fc.integer({ min: 2, max: 5 }),
        fc.integer({ min: 1, max: 9 }),
        fc.nat(),
        (n, groups, blockLength, seed) => {
          const { allocation } = assign({ n, groups: String(groups), blockLength, seed }).details;
          expect(allocation.map(({ unit }) => Number(unit))).toEqual(Array.from({ length: n }, (_, k) => k + 1));
          for (const block of [undefined, ...new Set(allocation.map((entry) => entry.block))]) {
            const sizes = [..."ABCDE".slice(0, groups)].map(
              (group) =>
                allocation.filter((entry) => entry.group === group && (!block || entry.block === block)).length,
            );
            expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
          }
        },
      ),
      { seed: 3 },
    );
  });

  it("gives each unit each group equally often", () => {
    const firsts = Array.from(
      { length: 900 },
      (_, seed) => assign("ann bob cy di", { seed, groups: ["x", "y", "z"] }).details.allocation[0].group,
    );
    for (const group of "xyz")
      expect(Math.abs(firsts.filter((first) => first === group).length - 300)).toBeLessThan(60);
  });

  it("lays out a Latin square", () => {
    const { square } = assign({ seed, design: "latin", groups: "6" }).details;
    for (const line of [...square, ...square.map((_, c) => square.map((row) => row[c]))])
      expect([...line].sort().join("")).toBe("ABCDEF");
  });
});

describe("awkward designs and scales", () => {
  it("Kruskal's test shuffles whole clusters where each stratum has one for each group", () => {
    const data = Array.from({ length: 16 }, (_, i) => ({
      y: 100 * ((i >> 1) % 2) + (i % 7),
      h: "ab"[(i >> 1) % 2],
      c: `c${i >> 1}`,
      s: `s${i >> 2}`,
    }));
    const { test } = resample("anova", data, { formula: "y ~ h", test: "kruskal", strata: "s", cluster: "c", seed: 1 })
      .rows[0];
    // Each of the 4 strata can swap its two clusters, and only all or none swapped part the groups as well.
    expect(test).toMatchObject({ exact: true, p: 2 / 16 });
  });

  it.each([1e-85, 1e80])("the jackknife's interval scales with values of %s", (scale) => {
    const intervalAt = (unit) => {
      const data = { a: [1, 2, 3, 7].map((value) => value * unit), b: [4, 5, 9, 11, 3].map((value) => value * unit) };
      return resample("two-sample", data, { seed: 1, robust: true }).rows[0].interval;
    };
    expect(intervalAt(scale).low / scale).toBeCloseTo(intervalAt(1).low, 9);
  });

  it("a term's size is the same beside a covariate that explains nearly everything", () => {
    const intervalWith = (slope) => {
      const data = Array.from({ length: 60 }, (_, i) => ({
        y: Math.sin(i * i) + (i % 3) / 2 + slope * (i % 4),
        h: `h${i % 3}`,
        x: i % 4,
      }));
      return resample("anova", data, { formula: "y ~ h + numeric(x)", seed: 1, resamples: 500 }).rows[0].interval;
    };
    expect(intervalWith(2e7).high).toBeCloseTo(intervalWith(0).high, 5);
  });
});
