// Adjusted means, intervals for a family, and mediation; and the pictures of all the models.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mediation, pairwise, regression, resample, toChart, toText } from "../../src";
import { guessAnalysis } from "../../src/analyses/infer";
import { readValue } from "../../src/read";
import { toSvg } from "../../src/report/svg";
import { HOSTILE } from "../report/fixtures";
import { normals } from "../support/samples";

const QUICK = { seed: 1, resamples: 200 };
const near = (found, wanted) => wanted.forEach((value, k) => expect(found[k]).toBeCloseTo(value, 6));
const rowsFrom = (seed) => {
  const [x, m, w, y] = [0, 1, 2, 3].map((k) => normals(36, 4 * seed + k));
  return x.map((value, i) => ({
    g: "abc"[i % 3],
    h: "pq"[Number(i % 5 < 2)],
    x: value + (i % 3),
    m: m[i] + value,
    w: w[i] - value / 2,
    y: 10 + y[i] + m[i] + value + (i % 3),
  }));
};
const ROWS = rowsFrom(1);
const SEEDS = fc.integer({ min: 1, max: 1e6 });

describe("adjusted means", () => {
  it("differ by a regression's coefficients, with its tests and intervals", () => {
    const options = { ...QUICK, reference: "a" };
    const numbersOf = (rows) => rows.flatMap(({ estimate, test, interval }) => [estimate, test.p, interval.low]);
    near(
      numbersOf(pairwise(ROWS, { ...options, formula: "y ~ g + numeric(x)" }).rows),
      numbersOf(regression(ROWS, { ...options, formula: "y ~ g + x" }).rows.slice(1, 3)),
    );
  });

  it("keep the other terms' effects out of every answer", () => {
    const moved = ROWS.map((row) => ({ ...row, y: row.y + 50 * row.x + 1e4 * Number(row.h === "p") }));
    for (const formula of ["y ~ g * h + numeric(x)", "y ~ g * numeric(x) + h"]) {
      const [before, after] = [ROWS, moved].map((rows) =>
        pairwise(rows, { ...QUICK, formula }).rows.flatMap(({ estimate, adjusted }) => [
          estimate,
          adjusted.p,
          adjusted.low,
        ]),
      );
      near(after, before);
    }
  });

  it("say what they are adjusted for, and averaged over", () => {
    expect(toText(pairwise(ROWS, { ...QUICK, formula: "y ~ g * h + numeric(x)" }))).toMatch(
      /^The mean of y is [\d.]+ \w+ for b than for a, adjusted for x, averaged equally over the levels of h \(max-T 95% interval /,
    );
  });
});

it.each([{}, { stat: "ratio" }, { robust: true }, { test: "welch" }, { formula: "y ~ g + h" }, { adjust: "dunnett" }])(
  "the clearest row of a family is rejected just where its interval rules out no effect: %j",
  (options) => {
    fc.assert(
      fc.property(SEEDS, fc.integer({ min: 1, max: 60 }), (seed, percent) => {
        const alpha = percent / 1000;
        const request = { formula: "y ~ g", ...QUICK, interval: "none", alpha, level: 1 - alpha, ...options };
        const { rows } = pairwise(rowsFrom(seed), request);
        const sizeOf = ({ test }) => Math.abs(test.statistic);
        const { adjusted, meaning } = rows.reduce((best, row) => (sizeOf(row) > sizeOf(best) ? row : best));
        expect(adjusted.low > meaning.null || adjusted.high < meaning.null).toBe(adjusted.reject);
      }),
      { numRuns: 12, seed: 1 },
    );
  },
);

describe("mediation", () => {
  const TWO = { formula: "y ~ x + h", through: "m,w", ...QUICK };

  it("divides the total effect, in the data and in every resample", () => {
    const { rows } = mediation(ROWS, { ...TWO, replicates: true });
    const [indirect, direct, total, first, second] = rows.map(({ estimate, replicates }) => [
      estimate,
      ...replicates.bootstrap,
    ]);
    near(
      indirect,
      first.map((value, k) => value + second[k]),
    );
    const [slope] = regression(ROWS, { ...QUICK, formula: TWO.formula, replicates: true }).rows.slice(1);
    near(total, [slope.estimate, ...slope.replicates.bootstrap]);
    near(
      direct,
      total.map((value, k) => value - indirect[k]),
    );
  });

  it("does not depend on a mediator's zero, units or direction", () => {
    const [plain, moved] = [ROWS, ROWS.map((row) => ({ ...row, m: 1e6 - 1e3 * row.m }))].map((rows) =>
      mediation(rows, TWO).rows.flatMap(({ estimate, test, interval }) => [estimate, test.p, interval.high]),
    );
    near(moved, plain);
  });

  it("opens with the indirect effect at each level of --by, and says what a causal reading supposes", () => {
    const text = toText(mediation(ROWS, { ...QUICK, formula: "y ~ x", through: "m", by: "h" }));
    expect(text).toMatch(/^Where h is q, the indirect effect on y, through m, is [\d.]+ for each unit more of x \(/);
    expect(text).toMatch(/Where h is p, the indirect effect[^]*causal only if x comes before m/);
  });
});

it.each([
  [
    "pairwise",
    ROWS.filter(({ g, h }) => g + h !== "ap"),
    { formula: "y ~ g * h" },
    /combinations of "g" and "h" have no data/,
  ],
  ["pairwise", ROWS, { formula: "y ~ g + h", reference: "p" }, /No group "p"/],
  ["pairwise", ROWS, { formula: "y ~ numeric(x) + numeric(m)" }, /the formula has none/],
  ["pairwise", ROWS, { formula: "y ~ g + h", stat: "ratio" }, /--transform log/],
  ["pairwise", ROWS, { formula: "w ~ g", stat: "ratio" }, /needs means above 0/],
  ["mediation", ROWS, { formula: "y ~ g", through: "m" }, /a number or two labels/],
  ["mediation", ROWS, { formula: "y ~ x * h", through: "m" }, /in an interaction/],
  ["mediation", ROWS, { formula: "y ~ x + m", through: "m" }, /both in the formula and named by --through/],
  ["mediation", ROWS, { formula: "y ~ x", through: "m", alternative: "less" }, /one sign in two ways/],
])("%s refuses what it cannot do (%#)", (name, data, options, message) =>
  expect(() => resample(name, data, options)).toThrow(message),
);

it.each([
  ["poisson", { formula: "round(y) ~ g", exposure: "x", where: "x > 0" }],
  ["curve", { formula: "y ~ x", model: "exponential" }],
  ["mediation", { formula: "y ~ x", through: "m" }],
])("%s is chosen by its own option", (name, options) =>
  expect(guessAnalysis(readValue(ROWS, "data"), options.formula, options).choice).toBe(name),
);

const [first, second, third] = HOSTILE;
const NAMED = ROWS.map(({ g, x, m, y }, i) => ({
  g: HOSTILE["abc".indexOf(g)],
  [first]: Math.exp(x),
  [third]: m,
  y,
  count: Math.round(y),
  end: i % 4 === 0 ? "alive" : i % 3 === 0 ? second : first,
}));
it.each([
  ["curve", { formula: `y ~ \`${first}\``, model: "michaelis-menten", by: "g" }],
  ["mediation", { formula: `y ~ \`${first}\``, through: [third] }],
  ["survival", { formula: `y ~ g + \`${third}\``, status: "end", event: first, competing: "none" }],
  ["survival", { formula: "y ~ g", status: "end", event: first, competing: [second], theme: "paper" }],
  ["poisson", { formula: "count ~ g" }],
  ["pairwise", { formula: `y ~ g + numeric(\`${third}\`)` }],
])("the chart and the report of %s keep names as text (%#)", async (name, options) => {
  const result = resample(name, NAMED, { seed: 1, resamples: 40, report: "apa,methods", ...options });
  const complaints = [];
  const { svg } = await toSvg(JSON.parse(JSON.stringify(toChart(result))), (message) => complaints.push(message));
  expect(complaints).toEqual([]);
  expect(svg).not.toMatch(/NaN|undefined|Infinity|<script/);
  expect(JSON.stringify(result.report)).not.toMatch(/NaN|undefined/);
});
