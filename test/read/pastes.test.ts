import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { chiSquared, goodnessOfFit, risk } from "../../src";
import { readText } from "../../src/read";
import { contents } from "../support/datasets";

const printed = JSON.parse(readFileSync(join(__dirname, "fixtures", "printed.json"), "utf8"));
const read = (text) => contents(readText(text));
const quick = { seed: 1, interval: "none", resamples: 20 };

const TRIAL = { group: ["low dose", "low dose", "placebo", "placebo"], score: [5.4, NaN, -1.25, 1200.5] };
const behind = (mark, text) => text.trimEnd().replace(/^/gm, mark);

describe("a data frame", () => {
  it.each([
    printed["dput"],
    printed["dput of a tibble with a factor"],
    'd <- data.frame(group = rep(c("low dose", "placebo"), each = 2), score = c(5.4, NA, -1.25, 1200.5), stringsAsFactors = TRUE)',
    'library(tibble)\ngroup <- factor(c(1, 1, 2, 2), labels = c("low dose", "placebo"))\nscore <- c(5.4, NA_real_, -1.25, 1200.5)\nd <- tibble(group, score)\nd',
    'tibble::tribble(\n~group, ~score,\n"low dose", 5.4, # first\n"low dose", NA,\n"placebo", -1.25,\n"placebo", 1200.5,\n)',
    'list(group = rep(c("low dose", "placebo"), times = c(2, 2)), `score` = c(5.4, NA, -1.25, 1200.5))',
    "import pandas as pd\ndf = pd.DataFrame({'group': ['low dose'] * 2 + ['placebo'] * 2, 'score': [5.4, np.nan, -1.25, 1200.5]})",
    "pd.DataFrame([('low dose', 5.4), ('low dose', None), ('placebo', -1.25), ('placebo', 1200.5)], columns=['group', 'score'])",
    "pd.DataFrame([{'group': 'low dose', 'score': 5.4}, {'group': 'low dose'}, {'group': 'placebo', 'score': -1.25}, {'score': 1200.5, 'group': 'placebo'}])",
    'const d = { group: ["low dose", "low dose", "placebo", "placebo"], score: [5.4, null, -1.25, 1200.5] };',
    behind("## ", printed["frame"]),
    `head(trial)\n${behind("#> ", printed["frame"])}\n\nCreated on 2024-01-01 with reprex v2.1.0`,
    `> head(trial)\n${printed["frame"]}> `,
    `. list

     +-------------------+
     |    group    score |
     |-------------------|
  1. | low dose      5.4 |
  2. | low dose        . |
     |-------------------|
  3. |  placebo    -1.25 |
  7. |  placebo   1200.5 |
     +-------------------+`,
  ])("%j", (text) => expect(read(text)).toEqual(TRIAL));

  it.each(["wrapped by R", "wrapped by pandas", "wrapped by pandas, with an index"])("%s", (name) => {
    expect(read(printed[name])).toMatchObject({ mpg: [21, 21, 22.8], wt: [2.62, 2.875, 2.32], carb: [4, 4, 1] });
  });

  it("keeps a factor's numbers as labels, and dates as dates", () => {
    expect(read('data.frame(d = factor(c(1, 2)), k = 1:2, day = structure(c(0, 31), class = "Date"))')).toEqual({
      d: ["1", "2"],
      k: [1, 2],
      day: ["1970-01-01", "1970-02-01"],
    });
  });
});

describe("a two-way table", () => {
  it.each([
    "matrix(c(12, 7, 6, 7), nrow = 2)",
    'm <- matrix(c(12L, 6L, 7L, 7L), 2, byrow = TRUE, dimnames = list(g = c("a", "b"), o = c("ill", "well")))',
    "rbind(a = c(ill = 12, well = 6), b = c(7, 7))",
    "cbind(ill = c(12, 7), well = c(6, 7))",
    "np.array([[12, 6],\n          [7, 7]])",
    "array([[12.,  6.],\n       [ 7.,  7.]], dtype=float32)",
    printed["dput of xtabs"],
    printed["matrix"],
    "     \n      FALSE TRUE\n  0.5    12    6\n  1       7    7",
    "           b\na           ill not ill\n  high dose  12       6\n  low dose    7       7",
    `           |        second
     first |        no   not sure |     Total
-----------+----------------------+----------
       low |        12          6 |        18
           |     66.67      33.33 |    100.00
-----------+----------------------+----------
      high |         7          7 |        14
           |     50.00      50.00 |    100.00
-----------+----------------------+----------
     Total |        19         13 |        32

          Pearson chi2(1) =   0.9069   Pr = 0.341`,
  ])("%j", (text) => expect(risk(text, quick).details.risks).toEqual([12 / 18, 7 / 14]));

  it("wrapped for width", () => {
    const { rowLabels, columnLabels } = chiSquared(printed["two ways, wrapped"], quick).details;
    expect([rowLabels, columnLabels.length]).toEqual([["0", "1"], 25]);
  });
});

describe("a one-way table", () => {
  it.each([
    printed["one way"],
    printed["one way, named"],
    printed["dput of one way"],
    behind("## ", printed["one way"]),
    "\n 4  6  8\n11  7 14",
    "4  6  8 \n11  7 14 ",
    "c(`4` = 11, `6` = 7, `8` = 14)",
    "pd.Series([11, 7, 14], index=[4, 6, 8])",
    `        cyl |      Freq.     Percent        Cum.
------------+-----------------------------------
          4 |         11       34.38       34.38
          6 |          7       21.88       56.25
          8 |         14       43.75      100.00
------------+-----------------------------------
      Total |         32      100.00`,
  ])("%j", (text) => {
    expect(read(text)).toMatchObject({ 4: [11], 6: [7], 8: [14] });
    expect(goodnessOfFit(text).details.observed).toEqual([11, 7, 14]);
  });

  it("wrapped, or with spaces in its labels", () => {
    expect(Object.keys(read(printed["one way, wrapped"]))).toHaveLength(25);
    expect(read("\n    cured not cured \n        2         1 ")).toEqual({ cured: [2], "not cured": [1] });
  });

  it.each(["12 15 18\n14 13 16", "\n12 15 11\n14  9 16", " 3 17\n18 42", "1 2 3\n4 5 6"])(
    "is not seen in %j",
    (text) => {
      expect(read(text)).toEqual({ "": text.trim().split(/\s+/).map(Number) });
      expect(readText(text).warnings).toEqual([]);
    },
  );

  it("is asked about where only its shape suggests it, and the advice works", () => {
    expect(readText(" 4  6  8\n11  7 14").warnings).toMatchObject([{ code: "layout" }]);
    expect(goodnessOfFit(readText(" 4  6  8\n11  7 14", { header: true })).details.observed).toEqual([11, 7, 14]);
  });
});

describe("code", () => {
  it.each([
    ["x <- c(1:3, 12L, rep(0, 2))", { x: [1, 2, 3, 12, 0, 0] }],
    ["x <- -1:1; y <- seq(0, 0.3, by = 0.1)", { x: [-1, 0, 1], y: [0, 0.1, 0.2, 0.3] }],
    ["s = pd.Series([1, 2], name='v')", { v: [1, 2] }],
    ["a = [np.float64(1.5), float('nan')]\nb = list(range(2))", { a: [1.5, NaN], b: [0, 1] }],
  ])("%j", (text, expected) => expect(read(text)).toEqual(expected));

  it.each([
    ["x <- rnorm(10)", /line 1, rnorm\(\).*nothing pasted is evaluated/],
    ["data.frame(a = 1:2,\n b = other)", /line 2, "other" is not defined/],
    ["data.frame(a = 1:3, b = 1:2)", /2 values where 3/],
    ["data.frame(a = c(1, 2) * 2)", /arithmetic/],
    ["x = np.array([1, 2]) * 2", /arithmetic/],
    ["matrix(1:5, nrow = 2)", /do not fill 2 by 3/],
    ["tribble(~a, ~b, 1, 2, 3)", /whole rows/],
    ["structure(list(a = c(1, 2", /breaks off/],
    ["array([0, 1, ..., 1999], shape=(2000,))", /cut short/],
    ["x <- 1:1e9", /limit of 1,000,000/],
    ["x <- rep(rep(1, 2000), 2000)", /limit of 1,000,000/],
    [`a <- c(1, 2)\n${"a <- c(a, a)\n".repeat(40)}`, /limit of 1,000,000/],
    [`x <- ${"c(".repeat(5000)}`, /limit of 32 levels/],
  ])("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));

  it.each([
    ["log(x),c(t)\n1,2", { "log(x)": [1], "c(t)": [2] }],
    ["range(km)\n1\n2", { "range(km)": [1, 2] }],
    ["a = [5% 7%]\nb = [1 2]", { a: [5, 7], b: [1, 2] }],
    ["observed = [30, 10]\nexpected = 3:1", { observed: [30, 10], expected: ["3:1"] }],
    ["a: 1 2\n## a heading", { a: [1, 2] }],
    [">drug\n1 2", { drug: [1, 2] }],
  ])("is not seen in %j", (text, expected) => expect(read(text)).toEqual(expected));
});
