// An opening that quotes an interval and a p-value that point different ways must say so, in any analysis.
import { describe, expect, it } from "vitest";
import { resample } from "../../src";
import { normals } from "../support/samples";

const isNoted = ({ notes }) => notes.some((note) => /^The interval (holds|leaves out) \S+ although p/.test(note));

function dataOf(seed) {
  const [x, first, second] = [0, 1, 2].map((k) => normals(16, 3 * seed + k));
  const y = x.map((value, i) => value / 2 + first[i]);
  return {
    x,
    y,
    m: second,
    g: x.map((value) => (value > 0 ? "high" : "low")),
    count: y.map((z) => Math.floor(Math.exp(z))),
  };
}

describe.each([
  ["two-sample", { formula: "y ~ g" }],
  ["regression", { formula: "y ~ x" }],
  ["poisson", { formula: "count ~ x" }],
  ["mediation", { formula: "y ~ x", through: "m" }],
])("%s", (analysis, options) => {
  const run = (seed, more) => resample(analysis, dataOf(seed), { ...options, resamples: 400, seed, ...more });
  const seeds = [...Array(30).keys()];

  it("notes just those results whose interval and test disagree", () => {
    const results = seeds.map((seed) => run(seed));
    const disagree = results.map(({ rows, leads }) =>
      leads
        .map((k) => rows[k])
        .filter(({ test, interval, meaning }) => test && interval && meaning.kind !== "variation")
        .some(
          ({ test, interval: { low, high }, meaning }) =>
            test.p <= 0.05 === (low <= meaning.null && meaning.null <= high),
        ),
    );
    expect(disagree).toContain(true);
    expect(results.map(isNoted)).toEqual(disagree);
  });

  if (analysis !== "mediation")
    it("does not set a one-sided test against a two-sided interval", () => {
      expect(seeds.filter((seed) => isNoted(run(seed, { alternative: "greater" })))).toEqual([]);
    });
});
