// Hazards, rates and matched sets: what their likelihoods must equal, and what they say.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { logistic, poisson, survival, toText } from "../../src";
import { expansionOf, likelihoodOf } from "../../src/models/likelihood/likelihoods";
import { normals } from "../support/samples";

const QUICK = { seed: 1, resamples: 100 };
const said = ({ warnings }, code) =>
  warnings.flatMap((warning) => (warning.code === code ? warning.message : [])).join();
const near = (found, wanted) => Array.from(wanted, (value, k) => expect(found[k]).toBeCloseTo(value, 7));
const estimates = ({ rows }) => rows.flatMap(({ estimate }) => estimate ?? []);
const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

const small = (max) => fc.integer({ min: 0, max });
const CASE = fc.record({
  x: small(6),
  y: small(1),
  entry: small(3),
  stay: small(3),
  stratum: small(1),
  count: small(3),
});
const CASES = fc
  .array(CASE, { minLength: 4, maxLength: 14 })
  .map((cases) => cases.sort((a, b) => a.stratum - b.stratum));
const observationsOf = (cases) => ({
  matrix: Float64Array.from(cases, ({ x }) => x),
  size: 1,
  y: Float64Array.from(cases, ({ y }) => y),
  times: Float64Array.from(cases, ({ entry, stay }) => entry + stay + 1),
  entries: Float64Array.from(cases, ({ entry }) => entry),
  strata: Int32Array.from(cases, ({ stratum }) => stratum),
});

function derivatives(name, observations, weights) {
  const [gradient, information] = [0, 1].map(() => new Float64Array(1));
  const height = likelihoodOf(name, observations, weights)(Float64Array.of(0.3), gradient, information);
  return [height, gradient[0], information[0]];
}

describe.each(["cox", "conditional", "poisson", "binomial"])("the %s likelihood", (name) => {
  it("takes a case that counts twice as two cases", () => {
    fc.assert(
      fc.property(CASES, (cases) => {
        const weights = { cases: Float64Array.from(cases, ({ count }) => count) };
        const copies = cases.flatMap((each) => Array(each.count).fill(each));
        near(derivatives(name, observationsOf(cases), weights), derivatives(name, observationsOf(copies)));
      }),
      { numRuns: 100, seed: 1 },
    );
  });

  it("has the score and the information that its expansion gives", () => {
    fc.assert(
      fc.property(CASES, (cases) => {
        const observations = observationsOf(cases);
        const { matrix: x } = observations;
        const expansion = expansionOf(
          name,
          observations,
          x.map((value) => 0.3 * value),
        );
        const informed = x.slice();
        expansion.inform(x, informed);
        const [, score, information] = derivatives(name, observations);
        const shares = expansion.sharesOf?.(x).reduce((a, b) => a + b) ?? score;
        near([dot(x, expansion.residuals), shares, dot(x, informed)], [score, score, information]);
      }),
      { numRuns: 100, seed: 2 },
    );
  });
});

it("gives Cox's likelihood by its kernel as it does case by case, at any coefficients", () => {
  const coefficient = fc.oneof(fc.double({ min: -1, max: 1, noNaN: true }), fc.integer({ min: -30, max: 30 }));
  fc.assert(
    fc.property(CASES, coefficient, coefficient, (cases, first, second) => {
      const matrix = Float64Array.from(cases.flatMap(({ x, entry }) => [x - 3, entry]));
      const weights = { cases: Float64Array.from(cases, ({ count }) => count) };
      // Entry at the start changes nothing, but the kernel takes no entries.
      const [fast, plain] = [undefined, new Float64Array(cases.length)].map((entries) => {
        const [gradient, information] = [2, 4].map((length) => new Float64Array(length));
        const likelihood = likelihoodOf("cox", { ...observationsOf(cases), matrix, size: 2, entries }, weights);
        return [likelihood(Float64Array.of(first, second), gradient, information), ...gradient, ...information];
      });
      near(fast, plain);
    }),
    { numRuns: 500, seed: 3 },
  );
});

it("keeps the digits of each family's likelihood far into its tails", () => {
  const exact = {
    binomial: (at) => [-Math.log1p(Math.exp(-at)), 1 / (1 + Math.exp(at)), 1 / (2 + 2 * Math.cosh(at))],
    poisson: (at) => [at - Math.exp(at), 1 - Math.exp(at), Math.exp(at)],
  };
  for (const [name, of] of Object.entries(exact)) {
    for (const at of [-600, -37.2, -3, -0.9, -0.35, 0.34, 0.88, 2.5, 20, 300]) {
      const found = derivatives(name, {
        matrix: Float64Array.of(0),
        size: 1,
        y: Float64Array.of(1),
        offset: Float64Array.of(at),
      });
      const { residuals, variances } = expansionOf(name, { y: Float64Array.of(1) }, Float64Array.of(at));
      [found[0], residuals[0], variances[0]].forEach((value, k) =>
        expect(value / (k === 2 ? Math.max(1e-16, of(at)[k]) : of(at)[k])).toBeCloseTo(1, 13),
      );
    }
  }
});

const [x, z, noise] = [1, 2, 3].map((seed) => normals(60, seed));
const LIVES = x.map((value, i) => ({
  x: value,
  z: z[i],
  g: "ab"[i % 2],
  id: `p${i >> 1}`,
  time: Math.ceil(10 * Math.exp(noise[i] - value / 2)),
  end: i % 4 === 3 ? "censored" : i % 5 === 0 ? "dead" : "ill",
  ill: Number(i % 4 < 3),
}));
const COX = { formula: "time ~ x + g", status: "ill", ...QUICK };

describe("survival", () => {
  it("is unchanged when each life is cut into two spells", () => {
    const spells = LIVES.flatMap((row, i) => [
      { ...row, from: 0, time: row.time / 2, ill: 0, who: i },
      { ...row, from: row.time / 2, who: i },
    ]);
    const [whole, cut] = [
      survival(LIVES, COX),
      survival(spells, { ...QUICK, formula: "Surv(from, time, ill) ~ x + g", cluster: "who" }),
    ].map(({ rows, details }) => [
      ...rows.flatMap(({ estimate = 0, test }) => [estimate, test.statistic]),
      ...details.proportion.map(({ p }) => p),
    ]);
    near(cut, whole);
  });

  it("takes few numbers as groups and many as a measurement", () => {
    const termsOf = (formula) =>
      survival(LIVES, { ...COX, formula, derive: "k = floor(abs(x))" }).rows.map(({ term }) => term);
    expect(termsOf("time ~ z")).toEqual(["z"]);
    expect(termsOf("time ~ numeric(k)")).toEqual(["k"]);
    expect(termsOf("time ~ k").at(0)).toMatch(/^\d \/ \d$/);
  });

  it("flips the scores of clusters that have rows in both groups", () => {
    const { rows } = survival(LIVES, { ...COX, formula: "time ~ g", cluster: "id" });
    expect(rows[0]).toMatchObject({ term: "g[b]", test: { outcomes: "sign flips" } });
  });

  it("gives incidences and a survival that add up to 1", () => {
    const shareOf = (options) => survival(LIVES, { formula: "time", at: 12, ...QUICK, ...options }).rows[0].estimate;
    const ill = shareOf({ status: "end", event: "ill", competing: "dead" });
    const dead = shareOf({ status: "end", event: "dead", competing: "ill" });
    expect(ill + dead + shareOf({ status: "ill" })).toBeCloseTo(1, 12);
  });

  it("points to --competing where a status has a third value, until it is told", () => {
    const options = { ...COX, status: "end", event: "ill" };
    expect(said(survival(LIVES, options), "competing")).toContain("--competing dead");
    for (const competing of ["dead", "none"])
      expect(said(survival(LIVES, { ...options, competing }), "competing")).toBe("");
  });

  it("warns where the hazards cross, and not where they are in proportion", () => {
    const crossing = LIVES.map((row, i) => ({ ...row, time: Math.exp(noise[i] * (i % 2 ? 3 : 0.5)) }));
    for (const formula of ["time ~ g", "time ~ z + g"])
      expect(said(survival(crossing, { ...COX, formula }), "hazards")).toContain('for "g"');
    expect(said(survival(LIVES, COX), "hazards")).toBe("");
  });

  it("names an infinite hazard ratio", () => {
    const result = survival(
      LIVES.map((row) => ({ ...row, ill: row.g === "a" ? row.ill : 0 })),
      COX,
    );
    expect([result.rows[1].estimate, result.details.separated]).toEqual([0, ["g[b]"]]);
    expect(said(result, "degenerate")).toContain('"g[b]"');
  });

  it.each([12, 60])("finds the way that a ratio runs off, where a measurement orders all %i events", (size) => {
    const rows = x.slice(0, size).map((value) => ({ x: value, time: Math.exp(-value), ill: 1 }));
    const [{ estimate, classical }] = survival(rows, { ...COX, formula: "time ~ numeric(x)" }).rows;
    expect([estimate, classical.high]).toEqual([Infinity, Infinity]);
    expect(classical.low).toBeGreaterThan(1);
  });

  it("opens with the event, the time and both groups", () => {
    expect(toText(survival(LIVES, { ...COX, formula: "time ~ g", at: 10 }))).toMatch(
      /^The share still free of ill = 1 at time = 10 is 0\.\d+ (high|low)er for b than for a \(95% interval /,
    );
  });
});

const COUNTS = LIVES.map(({ x: value, g, time }, i) => ({ x: value, g, y: time - 1, years: 1 + (i % 3) }));
const RATES = { formula: "y ~ x + g", exposure: "years", ...QUICK };

describe("poisson", () => {
  it("has ratios and tests that do not depend on the exposure's units, or on the counts' scale", () => {
    const scaled = COUNTS.map((row) => ({ ...row, y: 1000 * row.y, years: row.years * 1e-7 }));
    const [plain, other] = [COUNTS, scaled].map((rows) =>
      poisson(rows, RATES)
        .rows.slice(1, 3)
        .flatMap(({ estimate, test, interval }) => [estimate, test.p, interval.low]),
    );
    near(other, plain);
  });

  it("says why the formula differs where counts are overdispersed", () => {
    const result = poisson(COUNTS, RATES);
    expect(result.details.dispersion).toBeGreaterThan(5);
    expect(said(result, "dispersion")).toMatch(/times as much about the fit as Poisson counts/);
  });

  it("gives the formula alone for one total in each group", () => {
    const result = poisson({ g: ["a", "b"], y: [15, 30], t: [1000, 1200] }, { formula: "y ~ g", exposure: "t" });
    const expected = [1000, 1200].map((t) => (45 * t) / 2200);
    near(
      [result.rows[1].classical.statistic],
      [2 * (15 * Math.log(15 / expected[0]) + 30 * Math.log(30 / expected[1]))],
    );
    expect([result.rows[1].test, result.rows[1].interval]).toEqual([undefined, undefined]);
  });

  it("names a level with no events", () => {
    const result = poisson(
      COUNTS.map((row) => ({ ...row, y: row.g === "b" ? 0 : row.y })),
      RATES,
    );
    expect([result.rows[2].estimate, result.details.separated]).toEqual([0, ["g[b]"]]);
  });
});

describe("logistic", () => {
  it("gives matched pairs the ratio of the two kinds of discordant pair, and McNemar's exact p", () => {
    const pairs = [...Array(9).fill([1, 0]), ...Array(3).fill([0, 1]), ...Array(4).fill([1, 1])];
    const rows = pairs.flatMap((exposed, set) => exposed.map((value, k) => ({ set, x: value, y: 1 - k })));
    const [{ estimate, test }] = logistic(rows, { formula: "y ~ x", strata: "set", ...QUICK }).rows;
    near([estimate, test.p], [3, (2 * (1 + 12 + 66 + 220)) / 4096]);
  });

  it("moves an effective dose with the dose's zero and units", () => {
    const assay = { dose: [1, 2, 3, 4, 5], dead: [2, 6, 9, 15, 18], n: [20, 20, 20, 20, 20] };
    const [plain, moved] = [assay.dose, assay.dose.map((dose) => 5000 + dose / 1000)].map((dose) =>
      logistic({ ...assay, dose }, { formula: "dead / n ~ dose", ed: [50, 99.9], ...QUICK }),
    );
    near(
      estimates(moved)
        .slice(2)
        .map((dose) => (dose - 5000) * 1000),
      estimates(plain).slice(2),
    );
    expect(said(plain, "extrapolated")).toMatch(/^"ED99.9" lies outside/);
  });
});

const changed = (rows, fields) => rows.with(2, { ...rows[2], ...fields });
it.each([
  [poisson, changed(COUNTS, { y: -2 }), RATES, /"y" is -2 at item 3.*negative/],
  [poisson, changed(COUNTS, { y: 0.5 }), RATES, /cannot be a fraction/],
  [poisson, changed(COUNTS, { years: 0 }), RATES, /"years" is 0 at item 3/],
  [poisson, COUNTS.map((row) => ({ ...row, y: 0 })), RATES, /0 in every row/],
  [poisson, COUNTS, { ...RATES, formula: "y ~ x + offset(log(years))" }, /three ways to give the exposure/],
  [poisson, COUNTS, { ...RATES, strata: "g" }, /Put its column in the formula/],
  [logistic, LIVES, { formula: "ill ~ x + offset(z)" }, /only poisson takes an offset/],
  [logistic, LIVES, { formula: "ill ~ g", ed: 50 }, /needs a dose/],
  [logistic, LIVES, { formula: "ill ~ x + I(x^2)", ed: 50 }, /straight line in the dose/],
  [logistic, LIVES, { formula: "ill ~ x", ed: 100 }, /between 0 and 100/],
  [logistic, LIVES, { formula: "ill ~ x + I(g = a)", strata: "g" }, /no effect of its own/],
  [
    survival,
    LIVES,
    { ...COX, derive: "from = 5 + 0 * x", entry: "from" },
    /the entry \("from" = 5\) is (after|not before) the exit/,
  ],
  [survival, LIVES.map((row) => ({ ...row, ill: 0 })), COX, /shows no event/],
  [survival, LIVES, { ...COX, status: "end" }, /--competing/],
  [survival, LIVES, { ...COX, status: "end", event: "ill", competing: "ill" }, /both the --event and --competing/],
  [survival, LIVES, { ...COX, at: 5 }, /this formula is a model/],
  [survival, changed(LIVES, { time: 900, ill: 0 }), { ...COX, formula: "time", at: 1000 }, /No one was followed until/],
  [survival, LIVES, { ...COX, formula: "time ~ x + ill" }, /both the status and in the formula/],
])("a model refuses what it cannot do (%#)", (analysis, data, options, message) =>
  expect(() => analysis(data, options)).toThrow(message),
);
