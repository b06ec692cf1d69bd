// The quick ways to refit a model, each beside a slow one that shares none of its short cuts.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { survival } from "../../src";
import { Random } from "../../src/engine/random/generator";
import { coefficientOf, maximiser, standardErrorsAt } from "../../src/math/algebra/newton";
import { likelihoodOf } from "../../src/models/likelihood/likelihoods";
import { packedLikelihood } from "../../src/models/likelihood/packed-lifetimes";
import { refittedRatios } from "../../src/models/likelihood/refits";
import { normals } from "../support/samples";

const small = (max) => fc.integer({ min: 0, max });
const LIFE = fc.record({
  level: small(8),
  x: small(6),
  died: small(1),
  entry: small(2),
  stay: small(4),
  stratum: small(1),
  count: small(3),
});

it.each([1, 2, 3, 4, 5, 9])("gives Cox's likelihood of %i columns by its kernel as it does case by case", (size) => {
  let byKernel = 0;
  fc.assert(
    fc.property(fc.array(LIFE, { minLength: 40, maxLength: 80 }), (lives) => {
      const rowOf = ({ level, x }) => Array.from({ length: size }, (_, j) => (j === 1 ? x - 3 : Number(level === j)));
      const observations = {
        matrix: Float64Array.from(lives.flatMap(rowOf)),
        size,
        y: Float64Array.from(lives, ({ died }) => died),
        times: Float64Array.from(lives, ({ stay }) => stay + 1),
        strata: Int32Array.from(lives, ({ stratum }) => stratum),
      };
      const weights = { cases: Float64Array.from(lives, ({ count }) => count) };
      // Entry at the start changes nothing, but sends the likelihood case by case.
      const plainly = likelihoodOf("cox", { ...observations, entries: new Float64Array(lives.length) }, weights);
      const [fast, plain] = [packedLikelihood(observations, weights), plainly].map((likelihood) => {
        const [gradient, information] = [size, size * size].map((length) => new Float64Array(length));
        return [likelihood(Float64Array.from(normals(size, 1)), gradient, information), ...gradient, ...information];
      });
      if (Number.isNaN(fast[0])) return;
      byKernel++;
      expect(fast).toEqual(plain.map((value) => expect.closeTo(value, 9)));
    }),
    { numRuns: 60, seed: size },
  );
  expect(byKernel).toBeGreaterThan(50);
});

/** The textbook's sums over the times of events, with three groups. */
function logRankOf(lives) {
  const excess = [0, 0];
  const covariance = [0, 0, 0];
  for (const key of new Set(lives.filter(({ died }) => died).map(({ stratum, time }) => `${stratum} ${time}`))) {
    const [stratum, time] = key.split(" ").map(Number);
    const atRisk = lives.filter((life) => life.stratum === stratum && life.entry < time && time <= life.time);
    const dead = atRisk.filter((life) => life.died && life.time === time);
    const [a, b] = ["a", "b"].map((group) => atRisk.filter(({ g }) => g === group).length / atRisk.length);
    const spread = (dead.length * (atRisk.length - dead.length)) / (atRisk.length - 1) || 0;
    [a, b].forEach((share, k) => (excess[k] += dead.filter(({ g }) => g === "ab"[k]).length - share * dead.length));
    [a * (1 - a), -a * b, b * (1 - b)].forEach((part, k) => (covariance[k] += spread * part));
  }
  const [u, v] = excess;
  const [uu, uv, vv] = covariance;
  return (u * u * vv - 2 * u * v * uv + v * v * uu) / (uu * vv - uv * uv);
}

it("gives the log-rank statistic of several groups, with ties, strata and late entry", () => {
  fc.assert(
    fc.property(fc.array(LIFE, { minLength: 60, maxLength: 80 }), (drawn) => {
      const lives = drawn.map((life, i) => ({ ...life, time: life.entry + life.stay + 1, g: "abc"[i % 3] }));
      const options = { formula: "Surv(entry, time, died) ~ g", strata: "stratum", interval: "none" };
      const { rows } = survival(lives, { ...options, resamples: 20, seed: 1 });
      expect(rows.find(({ test }) => test?.name === "log-rank").test.statistic).toBeCloseTo(logRankOf(lives), 9);
    }),
    { numRuns: 20, seed: 1 },
  );
});

describe.each(["binomial", "poisson", "cox"])("a refit of the %s likelihood to 600 cases", (name) => {
  const [x, z, noise] = [1, 2, 3].map((seed) => normals(600, seed));
  const linear = x.map((value, i) => value / 2 + noise[i]);
  const rows = Int32Array.from(x.keys());

  /** For each resample: the coefficients as the bootstrap finds them and at the very top, and their standard errors. */
  function refits(third, y, offset) {
    const rowOf = (i) => [name === "cox" ? z[599 - i] : 1, x[i], third[i]];
    const observations = {
      matrix: Float64Array.from([...rows].flatMap(rowOf)),
      size: 3,
      offset,
      y: Float64Array.from(y),
      times: Float64Array.from(linear, (value) => Math.exp(-value)),
      strata: new Int32Array(600),
    };
    const weights = { cases: new Float64Array(600).fill(1) };
    const likelihood = likelihoodOf(name, observations, weights);
    const climb = maximiser(likelihood, 3, 1e-13);
    const start = climb([0, 0, 0]).coefficients.slice();
    const errors = standardErrorsAt(likelihood, start);
    const scaling = { hasIntercept: false, middles: [0, 0, 0], scales: [1, 1, 1] };
    const { evaluate } = refittedRatios({ likelihood: name, observations, start, ...scaling });
    const random = new Random(1);
    return Array.from({ length: 150 }, () => {
      const drawn = rows.map(() => random.below(600));
      const quick = new Float64Array(3);
      evaluate({ rows: drawn, ends: Int32Array.of(600) }, quick, 0);
      weights.cases.fill(0);
      for (const row of drawn) weights.cases[row]++;
      const top = climb(start);
      return { quick: [...quick.map(Math.log)], exact: errors.map((_, k) => coefficientOf(top, k)), errors };
    });
  }
  const outcomes = linear.map((value, i) =>
    name === "poisson" ? Math.floor(Math.exp(value / 2)) : Number(name === "cox" ? i % 4 > 0 : value > 0),
  );

  it("stops within a few thousandths of a standard error", () => {
    const misses = refits(z, outcomes).flatMap(({ quick, exact, errors }) =>
      quick.map((value, k) => Math.abs(value - exact[k]) / errors[k]),
    );
    expect(Math.max(...misses)).toBeLessThan(0.005);
  });

  if (name === "binomial")
    it("finds the fit where a rare level's two cases both defy the other terms", () => {
      const rare = x.map((_, i) => (i < 2 ? Math.sqrt(300) : 0));
      const offset = Float64Array.from(x, (_, i) => [-5, 5][i] ?? 0);
      // A step towards infinity may go so far that the likelihood is flat, and leave a ratio that is only vast.
      const capped = (values) => values.map((value) => Math.max(-1, Math.min(1, value)));
      for (const { quick, exact } of refits(rare, outcomes.with(0, 1).with(1, 0), offset))
        expect(capped(quick)).toEqual(
          capped(exact).map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 3))),
        );
    });

  it("finds the resamples in which a rare level's ratio is infinite or undefined", () => {
    const rare = x.map((_, i) => (i < 3 ? Math.sqrt(200) : 0));
    const found = refits(rare, outcomes.with(0, 1).with(1, 0).with(2, 0));
    const [quick, exact] = ["quick", "exact"].map((way) =>
      found.map((refit) => (Number.isFinite(refit[way][2]) ? "finite" : refit[way][2])),
    );
    expect(new Set(exact).size).toBeGreaterThan(2);
    expect(quick).toEqual(exact);
  });
});
