import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anova, chiSquared, correlation, fisher, oneSample, paired, regression, twoSample } from "../../src";
import { average, normals, signings, splits } from "../support/samples";

const check = (property, numRuns = 40) => fc.assert(property, { seed: 11, numRuns });
const integers = (minLength, maxLength) => fc.array(fc.integer({ min: -9, max: 9 }), { minLength, maxLength });
const varied = (least, most) => integers(least, most).filter((values) => new Set(values).size > 1);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const testOnly = { seed: 1, interval: "none" };
const alternatives = fc.constantFrom("two-sided", "greater", "less");
const beyond = (alternative, value, observed) =>
  ({ greater: value >= observed, less: value <= observed, "two-sided": Math.abs(value) >= Math.abs(observed) })[
    alternative
  ];

/** The same data as people might have them: decimals, tiny units, a huge offset, and changes of unit that leave no short decimals. */
const disguises = fc.constantFrom(
  (k) => k / 10,
  (k) => k * 0.1,
  (k) => k * 1e-14,
  (k) => 1e12 + k / 10,
  (k) => 1e12 + k,
  (k) => k * Math.PI,
  (k) => 1e6 + k / 3,
  (k) => (k * 1e-14) / 7,
  (k) => k * 1e30,
);

describe("exact counts equal brute force in whole numbers, however the data are scaled or shifted", () => {
  it("two means", () => {
    check(
      fc.property(integers(1, 6), integers(1, 6), alternatives, disguises, (a, b, alternative, disguise) => {
        const gap = ([first, second]) => sum(second) * a.length - sum(first) * b.length;
        const all = [...splits([...a, ...b], a.length)].map(gap);
        const { test } = twoSample(
          { a: a.map(disguise), b: b.map(disguise) },
          { ...testOnly, alternative, formula: "a + b" },
        ).rows[0];
        expect(test).toMatchObject({
          exact: true,
          resamples: all.length,
          extreme: all.filter((value) => beyond(alternative, value, gap([a, b]))).length,
        });
      }),
      300,
    );
  });

  it("paired differences", () => {
    check(
      fc.property(
        fc.array(integers(2, 2), { minLength: 1, maxLength: 9 }),
        alternatives,
        disguises,
        (pairs, alternative, disguise) => {
          const differences = pairs.map(([a, b]) => b - a);
          const extreme = signings(differences).filter((signed) =>
            beyond(alternative, sum(signed), sum(differences)),
          ).length;
          const data = { a: pairs.map(([a]) => disguise(a)), b: pairs.map(([, b]) => disguise(b)) };
          expect(paired(data, { ...testOnly, alternative, formula: "a + b" }).rows[0].test).toMatchObject({
            extreme,
            resamples: 2 ** pairs.length,
          });
        },
      ),
      300,
    );
  });

  it("three groups", () => {
    check(
      fc.property(integers(2, 2), integers(3, 3), integers(1, 3), disguises, (a, b, c, disguise) => {
        const between = (groups) => sum(groups.map((group) => (6 * sum(group) ** 2) / group.length));
        const all = [...splits([...a, ...b, ...c], 2)].flatMap(([first, rest]) =>
          [...splits(rest, 3)].map((others) => between([first, ...others])),
        );
        const { test } = anova({ a: a.map(disguise), b: b.map(disguise), c: c.map(disguise) }, testOnly).rows[0];
        expect(test).toMatchObject({
          resamples: all.length,
          extreme: all.filter((value) => value >= between([a, b, c])).length,
        });
      }),
      150,
    );
  });

  it("two means within strata", () => {
    check(
      fc.property(integers(5, 5), integers(4, 4), (first, second) => {
        const all = [...splits(first, 1)].flatMap(([one]) =>
          [...splits(second, 3)].map(([three]) => 20 * (sum(one) + sum(three))),
        );
        const away = (total) => Math.abs(total - 4 * sum(first) - 15 * sum(second));
        const data = { y: [...first, ...second], g: [..."abbbbaaab"], s: [..."uuuuuvvvv"] };
        const { test } = twoSample(data, { ...testOnly, formula: "y ~ g", strata: "s" }).rows[0];
        expect(test).toMatchObject({
          resamples: 20,
          extreme: all.filter((total) => away(total) >= away(all[0])).length,
        });
      }),
    );
  });

  it("Fisher's test", () => {
    check(
      fc.property(fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 4, maxLength: 4 }), ([a, b, c, d]) => {
        const firstCells = [...splits([...Array(a + c).fill(1), ...Array(b + d).fill(0)], a + b)].map(([row]) =>
          sum(row),
        );
        const ways = (count) => firstCells.filter((other) => other === count).length;
        const p = firstCells.filter((count) => ways(count) <= ways(a)).length / firstCells.length;
        expect(fisher(`x: ${a} ${b}\ny: ${c} ${d}`, testOnly).rows[0].test.p).toBeCloseTo(p, 12);
      }),
    );
  });
});

describe("shifting and scaling leave every exact p alone", () => {
  const both = (disguise, run) => {
    expect(run(disguise).rows.at(-1).test.p).toBe(run((k) => k).rows.at(-1).test.p);
  };

  it.each([
    "median",
    "sd",
    "variance",
    "iqr",
    "mad",
    "trimmed:0.25",
    "sd-ratio",
    "t",
    "welch",
    "rank-sum",
    "median-mad",
    "ks",
  ])("two-sample %s", (test) => {
    check(
      fc.property(varied(3, 5), varied(3, 6), disguises, (a, b, disguise) =>
        both(disguise, (f) => twoSample({ a: a.map(f), b: b.map(f) }, { ...testOnly, test, formula: "a + b" })),
      ),
      80,
    );
  });

  it.each(["median", "t", "sign", "signed-rank"])("paired %s", (test) => {
    check(
      fc.property(integers(8, 8), integers(8, 8), disguises, (a, b, disguise) =>
        both(disguise, (f) => paired({ a: a.map(f), b: b.map(f) }, { ...testOnly, test, formula: "a + b" })),
      ),
      80,
    );
  });

  it.each([correlation, regression])("correlation and regression %#", (analysis) => {
    check(
      fc.property(varied(5, 5), varied(5, 5), disguises, (x, y, disguise) =>
        both(disguise, (f) => analysis({ x: x.map(f), y: y.map(f) }, testOnly)),
      ),
      80,
    );
  });
});

describe("other changes alter only what they should", () => {
  const a = normals(30, 1).map((z) => Math.round(100 * z));
  const b = normals(24, 2, 0.5).map((z) => Math.round(100 * z));
  const options = { seed: 3, resamples: 500, exact: "no" };

  it("an interval moves and stretches with the data", () => {
    check(
      fc.property(
        fc.constantFrom("bca", "bc", "percentile", "basic", "normal", "studentized"),
        fc.constantFrom(1e-14, 0.5, 1000),
        fc.constantFrom(0, -7, 1e9),
        (interval, scale, shift) => {
          const [plain, moved] = [(k) => k, (k) => (k + shift) * scale].map(
            (f) => oneSample(a.map(f), { seed: 3, resamples: 500, interval }).rows[0].interval,
          );
          expect(moved.low / scale - shift).toBeCloseTo(plain.low, 4);
          expect(moved.high / scale - shift).toBeCloseTo(plain.high, 4);
        },
      ),
    );
  });

  it("renaming groups changes only the words", () => {
    const { term, ...plain } = twoSample({ a, b }, options).rows[0];
    check(
      fc.property(
        fc.uniqueArray(fc.stringMatching(/^[a-z<>&$_%][a-z <>&$_%]{3,8}[a-z]$/), { minLength: 2, maxLength: 2 }),
        ([first, second]) => {
          const data = { y: [...a, ...b], g: [...a.map(() => first), ...b.map(() => second)] };
          expect(twoSample(data, { ...options, formula: "y ~ g" }).rows[0]).toEqual({
            ...plain,
            term: `${second} - ${first}`,
            meaning: { ...plain.meaning, response: "y", term: "g", level: second, reference: first },
          });
        },
      ),
    );
    expect(term).toBe("b - a");
  });

  it("reordering rows changes no estimate, exact p or formula", () => {
    const rows = [...a.map((y) => ({ g: "a", y })), ...b.map((y) => ({ g: "b", y }))];
    const run = (data) => twoSample(data, { ...testOnly, reference: "a" }).rows[0];
    check(
      fc.property(fc.shuffledSubarray(rows, { minLength: rows.length }), (shuffled) => {
        const moved = run(shuffled);
        const plain = run(rows);
        expect(moved.estimate).toBeCloseTo(average(b) - average(a), 10);
        expect(moved.test.p).toBeCloseTo(plain.test.p, 12);
        expect(moved.classical.p).toBeCloseTo(plain.classical.p, 12);
      }),
      10,
    );
  });

  it("skipping the test moves no interval", () => {
    expect(twoSample({ a, b }, { seed: 3, test: "none" }).rows[0].interval).toEqual(
      twoSample({ a, b }, { seed: 3 }).rows[0].interval,
    );
  });

  it("swapping the groups turns the estimate and the tail round", () => {
    const forward = twoSample({ a, b }, { ...testOnly, alternative: "greater" });
    const backward = twoSample({ b, a }, { ...testOnly, alternative: "less" });
    expect(backward.rows[0].estimate).toBeCloseTo(-forward.rows[0].estimate, 10);
    expect(backward.rows[0].test.p).toBeCloseTo(forward.rows[0].test.p, 12);
  });
});

describe("a simulated p converges on the exact one, and its histogram shades just what was counted", () => {
  const count = fc.integer({ min: 1, max: 9 });
  it.each([
    [
      "two means",
      fc.tuple(integers(3, 8), integers(3, 8)),
      ([a, b], options) => twoSample({ a, b }, { ...options, formula: "a + b" }),
    ],
    [
      "a doubled tail",
      fc.tuple(integers(3, 8), integers(3, 8)),
      ([a, b], options) => twoSample({ a, b }, { ...options, formula: "a + b", stat: "median", twoSided: "double" }),
    ],
    ["sign flips", integers(3, 12), (values, options) => oneSample(values, { ...options, null: 1, test: "t" })],
    ["a correlation", fc.tuple(varied(6, 6), varied(6, 6)), ([x, y], options) => correlation({ x, y }, options)],
    [
      "a table",
      fc.array(count, { minLength: 6, maxLength: 6 }),
      (cells, options) => chiSquared(`a: ${cells.slice(0, 3).join(" ")}\nb: ${cells.slice(3).join(" ")}`, options),
    ],
  ])("%s", (_, arbitrary, run) => {
    check(
      fc.property(arbitrary, (data) => {
        const results = ["yes", "no"].map((exact) => run(data, { ...testOnly, exact, resamples: 20_000 }));
        const [exact, simulated] = results.map(({ rows }) => rows[0].test);
        const share = exact.extreme / exact.resamples;
        expect(Math.abs(simulated.p - exact.p)).toBeLessThan(
          (exact.counted.doubled ? 10 : 5) * Math.sqrt((share * (1 - share)) / 20_000) + 2e-4,
        );
        for (const { rows, figures } of results) {
          const { bins, outside } = figures.find(({ kind }) => kind === "null");
          const shaded = sum(bins.map((bin) => bin.counted));
          const counted = rows[0].test.extreme / rows[0].test.resamples;
          expect(sum(bins.map((bin) => bin.share)) + outside).toBeCloseTo(1, 9);
          expect(shaded).toBeLessThan(counted + 1e-9);
          expect(shaded + outside).toBeGreaterThan(counted - 1e-9);
        }
      }),
      15,
    );
  });
});
