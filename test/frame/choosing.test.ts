// --where, --count, --missing and formulas.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  anova,
  correlation,
  describe as describeData,
  oneSample,
  read,
  regression,
  resample,
  twoSample,
  UsageError,
} from "../../src";
import { ANALYSES } from "../../src/analyses/registry";
import { normals } from "../support/samples";

const seed = 1;
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const HENS = `id,feed,dose,laid,day,egg weight
1,casein,0.5,3,2024-01-05,50
2,meat meal,1,4,2024-02-01 10:00,NA
3,casein,2,1,2024-02-01,55
4,soy,NA,0,2024-03-09,61
5,,1,7,2024-03-10,48`;
const kept = (where) => read(HENS, { where }).details.data.id;

describe("--where", () => {
  it.each([
    ["dose >= 1", [2, 3, 5]],
    ["dose>=1 & feed=='casein'", [3]],
    ["feed in (casein, meat meal) and not dose < 1", [2, 3]],
    ['feed %in% c("soy")', [4]],
    ["feed not in [CASEIN]", [2, 4]],
    ["feed = soy or dose = 2 and laid > 5", [4]],
    ["(feed = soy or dose = 2) and laid < 5", [3, 4]],
    ["laid > dose", [1, 2, 5]],
    ["egg weight <> 50", [3, 4, 5]],
    ["`egg weight` = NA or feed = NA", [2, 5]],
    ["day <= 2024-02-01", [1, 2, 3]],
    ["laid != 99", [1, 2, 3, 4, 5]],
  ])("%s", (where, ids) => expect(kept(where)).toEqual(ids));

  it.each([
    ["feed = caesin", /No label "caesin".*"casein"/],
    ["fed = soy", /No column "fed".*"feed"/],
    ["dose in (1, 3)", /no row has 3 in "dose"/],
    ["feed > soy", /labels, which have no order/],
    ["dose > high", /neither a number nor a column/],
    ["dose > 7", /No row meets/],
    ["(dose > 1", /bracket is not closed/],
    ["1 < dose < 2", /"<" is out of place/],
    ["process.exit(1)", /not compared with anything|no function/],
    ["(".repeat(5000), /nested more than 20 deep/],
  ])("refuses %#", (where, message) => expect(() => kept(where)).toThrow(message));

  it("warns of rows that a missing value leaves open, and only of those", () => {
    expect(codes(read(HENS, { where: "dose > 0" }))).toEqual(["missing"]);
    expect(codes(read(HENS, { where: "dose > 0 or laid = 0" }))).toEqual([]);
  });

  it("is not troubled by a word in a row that it leaves out", () => {
    expect(oneSample("g,y\na,1\nb,lost\na,4", { formula: "y", where: "g = a" }).rows[0].estimate).toBe(2.5);
  });

  it("keeps what the same condition in JavaScript keeps", () => {
    const rows = Array.from({ length: 27 }, (_, i) => ({
      i,
      a: i % 3,
      b: Math.floor(i / 3) % 3,
      g: "pqr"[Math.floor(i / 9)],
    }));
    const ORDERS = { "=": [0], "!=": [-1, 1], "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1] };
    const { condition } = fc.letrec((tie) => ({
      condition: fc.oneof(
        { maxDepth: 4 },
        fc
          .tuple(fc.constantFrom("a", "b"), fc.constantFrom(...Object.keys(ORDERS)), fc.nat(2))
          .map(([name, sign, value]) => [
            `${name} ${sign} ${value}`,
            (row) => ORDERS[sign].includes(Math.sign(row[name] - value)),
          ]),
        fc.subarray([..."pqr"], { minLength: 1 }).map((labels) => [`g in (${labels})`, ({ g }) => labels.includes(g)]),
        tie("condition").map(([text, holds]) => [`not (${text})`, (row) => !holds(row)]),
        fc
          .tuple(tie("condition"), tie("condition"), tie("condition"))
          .map(([p, q, r]) => [`(${p[0]}) or (${q[0]}) and (${r[0]})`, (row) => p[1](row) || (q[1](row) && r[1](row))]),
      ),
    }));
    const property = fc.property(condition, ([where, holds]) => {
      fc.pre(rows.some(holds));
      expect(read(rows, { where }).details.data.i).toEqual(rows.filter(holds).map(({ i }) => i));
    });
    fc.assert(property, { seed, numRuns: 300 });
  });
});

describe("every analysis of data gives the same rows with --where, --count and --missing as on the data made so by hand", () => {
  const x = normals(24, 1);
  const y = normals(24, 2);
  const rows = x.map((value, i) => ({
    x: value,
    y: y[i],
    p: (i + 1) / 30,
    g: "ab"[i % 2],
    o: y[i] > 0 ? "yes" : "no",
    again: value > 0 ? "yes" : "no",
    id: `u${i}`,
    times: 1 + (i % 3),
  }));
  const stray = [
    { ...rows[0], g: "c" },
    { ...rows[1], x: -99, y: -99, p: -99, o: "refused", id: "u99", times: 0 },
  ];
  const byHand = rows.flatMap(({ times, ...row }) => Array(times).fill(row));
  const REQUESTS = {
    ...Object.fromEntries(
      ["two-sample", "anova", "pairwise", "ecdf", "describe", "plot"].map((name) => [name, { formula: "y ~ g" }]),
    ),
    ...Object.fromEntries(["chi-squared", "fisher", "risk", "screening"].map((name) => [name, { formula: "o ~ g" }])),
    ...Object.fromEntries(["regression", "correlation", "tree"].map((name) => [name, { formula: "y ~ x" }])),
    ...Object.fromEntries(["proportion", "goodness-of-fit"].map((name) => [name, { formula: "o" }])),
    "one-sample": { formula: "y", null: 0 },
    paired: { formula: "x + y" },
    mcnemar: { formula: "o + again" },
    roc: { formula: "o ~ x" },
    agreement: { formula: "o + again" },
    reliability: { formula: "x + y + p" },
    permanova: { formula: "x + y ~ g", distance: "euclidean" },
    simulate: { formula: "y", trials: 100 },
    logistic: { formula: "o ~ x" },
    survival: { formula: "p ~ g", status: "o" },
    poisson: { formula: "round(exp(y)) ~ x", exposure: "p" },
    curve: { formula: "p ~ x", model: "exponential" },
    mediation: { formula: "y ~ x", through: "p" },
    contrast: { formula: "y ~ g", weights: "1,-1" },
    adjust: { formula: "p ~ id" },
    power: { formula: "y ~ g", n: 5, trials: 10 },
    assign: { formula: "id" },
    custom: { formula: "y", stat: (data) => data.y[0] + data.y.length },
    read: { formula: "y" },
  };
  it.each(Object.values(ANALYSES).filter(({ data }) => data.need !== "none"))("$name", ({ name, options }) => {
    const request = { ...REQUESTS[name], seed, ...("resamples" in options && { resamples: 50 }) };
    const prepared = resample(name, [...rows, ...stray], {
      ...request,
      where: "g != c",
      count: "times",
      missing: [-99, "refused"],
    });
    const plain = resample(name, byHand, request);
    expect([prepared.rows, prepared.tables]).toEqual([plain.rows, plain.tables]);
    if (name === "plot") expect(prepared.figures).toEqual(plain.figures);
    expect(prepared.notes[0]).toMatch(/^Read .*taken as missing.*Kept the 25 of 26 rows.*as many cases as "times"/);
    expect(plain.notes[0]).toMatch(/^Read /);
  });
});

describe("a code for a missing value", () => {
  const ratings = [3, 4, 2, 5, 3, 4, 3, 2, 4, 1, 5, 5, 4, 3, 2];
  it.each([
    [[...ratings, 99], "99"],
    [[...ratings, 9], "9"],
    [[...ratings, 98, 99, 99], "98,99"],
    [[120, 340, 15, 800, 2000, -999], "-999"],
    [[34, 51, 29, 62, 999], "999"],
  ])("is noticed in %j, and its advice works", (values, missing) => {
    expect(oneSample(values).warnings.find(({ code }) => code === "missing-code").message).toContain(
      `--missing ${missing}.`,
    );
    const real = values.filter((value) => !missing.split(",").includes(String(value)));
    expect(oneSample(values, { missing, seed }).rows).toEqual(oneSample(real, { seed }).rows);
  });

  it.each([
    [[61, 75, 88, 99, 93, 70]],
    [[100, 100, 100, 100, 99]],
    [[5, 40, 220, 999, 1400]],
    [[-80, -99, -60, -120, -75]],
    [[2, 3, 1, 4, 9]],
    [[0.2, -1.4, 3, -9, 2]],
  ])("is not seen in %j", (values) => expect(codes(oneSample(values))).not.toContain("missing-code"));

  it("may be a word, and is not looked for among subjects", () => {
    const data = "s,t,y\n99,a,1\n99,b,3\n7,a,2\n7,b,6\n8,a,no answer\n8,b,99";
    expect(resample("paired", data, { formula: "y ~ t", id: "s", missing: "99,no answer" }).rows[0].estimate).toBe(3);
  });
});

describe("formulas", () => {
  const DATA = {
    y: normals(30, 1),
    a: normals(30, 2),
    b: normals(30, 3),
    "mg/L": normals(30, 4),
    "p-value": normals(30, 5),
    "Mass (kg)": normals(30, 6),
  };
  const terms = (formula) =>
    regression(DATA, { formula, resamples: 10 })
      .rows.map(({ term }) => term)
      .slice(1, -1);

  it("take a column's name whole, whatever signs it has", () => {
    expect(terms("y ~ mg/L + p-value + Mass (kg)")).toEqual(["mg/L", "p-value", "Mass (kg)"]);
    expect(terms("y ~ a/b-a")).toEqual(["a:b"]);
  });

  it.each([
    ["y ~ a^2", /write I\(x\^2\)/],
    ["y ~ log(a)", /log\(a\) has no value at item \d+ of data, where a is -/],
    ["y ~ poly(a, 2)", /the functions are/],
    ["y ~ p-vlaue", /Did you mean "p-value"/],
    ["y ~ 2 * a", /write I\(2 \* x\)/],
    ["y / a ~ b", /write I\(y\/a\)/],
    ["y ~ 0", /leaves no predictor/],
    [`y ~ ${"(".repeat(5000)}a`, /nested more than 20 deep/],
  ])("refuse %#", (formula, message) => expect(() => terms(formula)).toThrow(message));

  it("drop the intercept only in regression, and take functions everywhere", () => {
    expect(() => correlation(DATA, { formula: "y ~ a - 1" })).toThrow(/only regression/);
    const data = { y: [1, 10, 100, 1000, 1e4], g: [..."aabbb"] };
    expect(twoSample(data, { formula: "log10(y) ~ g" }).rows[0].estimate).toBeCloseTo(2.5, 12);
  });

  it("do not take a measurement for a factor, nor numbered blocks for a measurement", () => {
    const data = {
      y: normals(40, 1),
      age: normals(40, 2, 40, 12).map(Math.round),
      plot: normals(40, 1).map((_, i) => 101 + (i >> 1)),
      site: normals(40, 1).map((_, i) => 1 + ((i * i) % 7)),
    };
    const df = (formula) => anova(data, { formula, resamples: 10 }).rows[0].classical.df[0];
    expect(() => df("y ~ age")).toThrow(/numeric\(age\).*factor\(age\)/);
    expect(() => describeData(data, { formula: "y ~ age" })).toThrow(/factor\(age\)/);
    expect(["y ~ numeric(age)", "y ~ factor(age)", "y ~ plot", "y ~ site"].map(df)).toEqual([
      1,
      new Set(data.age).size - 1,
      19,
      3,
    ]);
  });
});

it.each([
  [
    "formula",
    [
      "y",
      "a",
      "g",
      "b c",
      "~",
      "~",
      "+",
      "*",
      ":",
      "/",
      "^",
      "(",
      ")",
      "`",
      ".",
      " -",
      "-",
      "0",
      "1",
      "2",
      "factor(",
      "log(",
      "I(",
      "numeric(",
      " ",
      "é",
    ],
  ],
  [
    "where",
    [
      "y",
      "a",
      "g",
      "p",
      " and ",
      " or ",
      "not ",
      " in ",
      "(",
      ")",
      ",",
      "=",
      "<",
      ">=",
      "!",
      "`",
      '"',
      "'",
      "NA",
      "1",
      "-2",
      " ",
      "é",
    ],
  ],
])("any text as the %s gives a result or a usage error", (option, pieces) => {
  const data = { y: normals(12, 1), a: normals(12, 2, 9), g: [..."pqrpqrpqrpqr"] };
  const start = option === "formula" ? ["", "y ~ ", "y ~ a"] : ["", "a >= 1", "g = "];
  let answered = 0;
  const property = fc.property(
    fc.constantFrom(...start),
    fc.array(fc.constantFrom(...pieces), { maxLength: 9 }),
    fc.constantFrom("regression", "anova", "read"),
    (first, parts, name) => {
      try {
        const quick = name === "read" ? {} : { resamples: 5, exact: "no", formula: "y ~ g" };
        expect(JSON.stringify(resample(name, data, { ...quick, [option]: first + parts.join("") }).rows)).not.toMatch(
          /[:,[]null/,
        );
        answered++;
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
      }
    },
  );
  fc.assert(property, { seed, numRuns: 4000 });
  expect(answered).toBeGreaterThan(150);
});
