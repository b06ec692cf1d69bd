import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { tableBundle } from "../../src/report";
import { digitsFor, formatP } from "../../src/report/digits";
import { openingOf } from "../../src/report/wording/opening";
import { sheetOf } from "../../src/report/tables/sheet";
import { DRUG, HOSTILE, intervalOf, resultOf, testOf } from "./fixtures";

describe("the sentence", () => {
  it.each([
    [{}, "172 of all 92,378 relabellings gave a gap of 12.97 or more, either way: p = 0.0019."],
    [
      { exact: false, extreme: 0, resamples: 9999, p: 1e-4, counted: { rule: "greater", doubled: false } },
      "None of 9,999 random relabellings gave a gap of 12.97 or more: p < 0.001.",
    ],
    [
      { extreme: 3, resamples: 20, p: 0.3, statistic: -2, counted: { rule: "less", doubled: true } },
      "3 of all 20 relabellings gave a gap of -2 or less. Doubled to cover both directions, p = 0.3.",
    ],
    [
      {
        extreme: 20,
        resamples: 20,
        p: 1,
        measure: "a ratio",
        counted: { rule: "distance", centre: 1, low: 0.5, high: 2 },
      },
      "All 20 relabellings gave a ratio of 2 or more, or of 0.5 or less: p = 1.",
    ],
    [
      { weighted: true, p: 0, outcomes: "samples", measure: "a count", counted: { rule: "likelihood" } },
      "Over all possible samples, the chance of a count no likelier than the one observed is p < 0.000001.",
    ],
  ])("says what was counted: %#", (fields, sentence) => {
    expect(openingOf(resultOf({ rows: [{ term: "x", test: testOf(fields) }] }))).toBe(sentence);
  });

  it("names the focus among several rows and levels, after any headline", () => {
    const rows = [DRUG, { ...DRUG, term: "b", by: "north" }];
    expect(openingOf(resultOf({ rows, focus: 1, by: "site", headline: "Look." }))).toMatch(
      /^Look\. Where site is north, the estimate for b is 12\.97 \(.* 172 /,
    );
  });

  it("gives the interval where there is no test", () => {
    const rows = [{ term: "x", estimate: 5.04, interval: { ...intervalOf(4, 6.5), level: 0.8 } }];
    expect(openingOf(resultOf({ rows, estimand: "mean" }))).toBe("The mean for x is 5.04 (80% interval 4.00 to 6.50).");
  });

  it("of a result that was stored with a phrase and no records keeps its words", () => {
    const phrase = { before: "drug is", signs: ["higher", "lower"], after: "than placebo" };
    expect(openingOf(resultOf({ rows: [DRUG], phrase }))).toMatch(
      /^drug is 12\.97 higher than placebo \(95% interval 6\.03 to 19\.21\)\. 172 /,
    );
  });
});

describe("digits", () => {
  it("never put p at 0, or on the other side of alpha", () => {
    expect([0.050004, 0.049996, 0.05, 0.00186].map((p) => formatP(p, 0.05))).toEqual([
      "0.050004",
      "0.049996",
      "0.05",
      "0.0019",
    ]);
    const near = fc.tuple(
      fc.constantFrom(0.05, 0.01, 0.0125, 1e-6),
      fc.integer({ min: -999, max: 999 }),
      fc.integer({ min: 3, max: 10 }),
    );
    const property = fc.property(near, ([alpha, steps, power]) => {
      const shown = Number(formatP(alpha * (1 + steps / 10 ** power), alpha));
      return shown > 0 && Math.sign(shown - alpha) === Math.sign(steps);
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([
    [1e12 + 3.25, 1e12 + 9.5, ["1,000,000,000,003.3", "1,000,000,000,009.5"]],
    [6.0333e-14, 19.2111e-14, ["6.033e-14", "1.921e-13"]],
    [-0.0004, 25, ["-0.0004", "25.0"]],
    [1.23456, Infinity, ["1.235", "∞"]],
    [1e12 + 0.5, 1e12 + 0.5, ["1,000,000,000,000.5", "1,000,000,000,000.5"]],
  ])("follow the interval from %d to %d", (low, high, written) => {
    expect([low, high].map(digitsFor(low, high))).toEqual(written);
  });
});

describe("the table", () => {
  const gridOf = (fields) => sheetOf(resultOf(fields)).grids[0];

  it("has only the columns that some row has, and is absent if rows have only terms", () => {
    expect(gridOf({ rows: [{ term: "x", estimate: 1 }], estimand: "mean" }).headings).toEqual([[""], ["mean"]]);
    expect(gridOf({ rows: [{ term: "x" }] })).toBeUndefined();
  });

  it("shows a simulated p, with its count and interval in the small print", () => {
    const test = testOf({ exact: false, extreme: 17, resamples: 10000, p: 0.0018, pLow: 0.00083, pHigh: 0.0031 });
    const { grids, details } = sheetOf(resultOf({ rows: [{ term: "x", test }] }));
    expect(grids[0].rows).toEqual([["x", "0.0018"]]);
    expect(details[0]).toContain("17 of 10,000 relabellings, so with 99% confidence the exact p is 0.00083 to 0.0031");
  });

  it("keeps the smallest p-values of a long table, and says where the rest are", () => {
    const rows = Array.from({ length: 2000 }, (_, k) => ({ term: `g${k}`, classical: { name: "t", p: 1 / (k + 1) } }));
    const grid = gridOf({ rows });
    expect(grid.rows.map(([term]) => term)).toEqual(rows.slice(-30).map(({ term }) => term));
    expect(grid.footnotes).toEqual(["Showing 30 of 2,000 rows, those with the smallest p. --save FILE.csv has all."]);
  });

  it("tells close values apart in a further table, and leaves data as they are", () => {
    const table = {
      title: "T",
      columns: ["a", "b", "c"],
      rows: [
        [1e12 + 0.25, 1 / 3, null],
        [1e12 + 0.75, 2001, "x"],
      ],
    };
    expect(gridOf({ tables: [table] }).rows[0]).toEqual(["1,000,000,000,000.25", "0.3333", ""]);
    expect(gridOf({ tables: [{ ...table, verbatim: true }] }).rows[1]).toEqual(["1000000000000.75", "2001", "x"]);
  });

  it.each(["text/html", "text/latex", "text/markdown", "text/plain"])("has everything in %s", (type) => {
    const warnings = [{ code: "outliers", message: "Beware." }];
    const text = tableBundle(resultOf({ rows: [DRUG], notes: ["By shuffling."], warnings }))[type];
    for (const part of [
      "172 of all 92,378",
      "6.03 to 19.21",
      "Welch t",
      "Beware.",
      "By shuffling.",
      "Seed 1, resample-kernel 1.2.3",
    ])
      expect(text).toContain(part);
  });

  it("folds the small print, and leaves warnings in sight", () => {
    const warnings = [{ code: "outliers", message: "Beware." }];
    const html = tableBundle(resultOf({ rows: [DRUG], notes: ["By shuffling."], warnings }))["text/html"];
    const [open, folded] = html.split("<details ");
    expect(open).toContain("Beware.");
    expect(open).not.toMatch(/By shuffling|Seed 1/);
    expect(folded).toContain("<li>By shuffling.</li>");
  });

  it("shows a test that rows share once", () => {
    const { rows, footnotes } = gridOf({ rows: ["a", "b"].map((term) => ({ term, estimate: 1, test: DRUG.test })) });
    expect(rows.map((row) => row.at(-1))).toEqual(["0.0019", ""]);
    expect(footnotes).toEqual(["A row with no p shares the test above it."]);
  });

  it("keeps any label as text", () => {
    const all = HOSTILE.join(" ");
    const tables = [{ title: all, columns: HOSTILE, rows: [HOSTILE] }];
    const rows = HOSTILE.map((term) => ({ ...DRUG, term, by: term }));
    const bundle = tableBundle(
      resultOf({ rows, tables, by: all, estimand: all, notes: [all], warnings: [{ code: "", message: all }] }),
    );
    expect(bundle["text/html"]).not.toMatch(/<script|<style|[$\\]|\n\n/);
    expect(bundle["text/html"]).toContain("<span>&#36;</span>5 and <span>&#36;</span>6");
    expect(bundle["text/latex"]).not.toMatch(/(?<!\\)[$%#_^~]/);
    expect(bundle["text/latex"]).toContain(String.raw`50\% \& \#1\_\{x\}\textasciicircum{}\textasciitilde{}`);
  });
});
