import { describe, expect, it } from "vitest";
import { anova, correlation, custom, regression, twoSample } from "../../src";
import { normals } from "../support/samples";

const seed = 1;
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const x = normals(48, 1);
const noise = normals(48, 2);
/** Within each region y rises with x. Between the regions, x differs and y does not. */
const DATA = {
  region: times(48, (i) => (i < 24 ? "north" : "south")),
  site: times(48, (i) => `s${Math.floor(i / 4)}`),
  again: times(48, (i) => `place ${Math.floor(i / 4)}`),
  pen: times(48, (i) => `p${Math.floor(i / 4) % 6}`),
  zone: times(48, (i) => (i < 24 ? "cold" : "warm")),
  odd: times(48, (i) => (i < 4 ? "first" : "rest")),
  height: times(48, (i) => (i < 24 ? 10 : 700)),
  x: x.map((value, i) => value + (i < 24 ? 0 : 30)),
  y: x.map((value, i) => value + noise[i] / 2),
};

describe("what the strata fix gets no resampled p", () => {
  it.each([
    ["the strata themselves", () => regression(DATA, { seed, formula: "y ~ x + region", strata: "region" }), 2],
    ["the same labels by another name", () => regression(DATA, { seed, formula: "y ~ x + zone", strata: "region" }), 2],
    [
      "beside clusters",
      () => regression(DATA, { seed, formula: "y ~ x + zone", strata: "region", cluster: "site" }),
      2,
    ],
    ["a measurement of each stratum", () => regression(DATA, { seed, formula: "y ~ height", strata: "region" }), 1],
    ["groups", () => twoSample(DATA, { seed, formula: "y ~ zone", strata: "site" }), 0],
    ["a correlation", () => correlation(DATA, { seed, formula: "y ~ x + height", strata: "region" }), 1],
    [
      "a shuffled column",
      () =>
        custom(DATA, {
          seed,
          formula: "y + height",
          strata: "region",
          shuffle: "height",
          stat: (d) => d.y[0] * d.height[0],
        }),
      0,
    ],
  ])("%s", (_, run, row) => {
    const { rows, warnings } = run();
    expect(rows[row]).toMatchObject({ estimate: expect.any(Number) });
    expect(rows[row].test).toBeUndefined();
    expect(warnings.map(({ message }) => message).join()).toContain(`The strata fix "${rows[row].term}"`);
    for (const { test } of rows.filter(({ term }) => /(^|~ )x$/.test(term))) expect(test.p).toBeLessThan(0.002);
  });

  it("and anova refuses it", () => {
    expect(() => anova(DATA, { formula: "y ~ odd + zone", strata: "region" })).toThrow(/"zone" adds nothing.*strata/);
  });
});

describe("clusters", () => {
  it.each([
    ["y ~ x + site", {}, /"site" lies in a single cluster.*--strata site/],
    ["y ~ x + again", {}, /"again" lies in a single cluster/],
    ["y ~ x", { strata: "again" }, /cannot both stay within the strata and keep the clusters whole/],
  ])("are refused in %s with %o", (formula, more, message) => {
    expect(() => regression(DATA, { formula, cluster: "site", ...more })).toThrow(message);
  });

  it("draw a warning where a level lies in just one, or a label spans strata", () => {
    expect(codes(regression(DATA, { seed, formula: "y ~ x + odd", cluster: "site" }))).toContain("clusters");
    expect(codes(regression(DATA, { seed, formula: "y ~ x", cluster: "pen", strata: "region" }))).toContain("clusters");
    expect(codes(regression(DATA, { seed, formula: "y ~ x + zone", cluster: "site", strata: "region" }))).not.toContain(
      "clusters",
    );
  });
});

it("the sentence is of the scheme that ran, and not of the options", () => {
  const { notes } = twoSample(DATA, { seed, formula: "y ~ zone", blockLength: 4, blocks: "stationary" });
  expect(notes.join()).toMatch(
    /shuffling the group labels, in disjoint blocks of 4 rows.*with replacement, in stationary blocks/,
  );
  const untested = twoSample(DATA, { seed, formula: "y ~ zone", cluster: "site", test: "none", interval: "none" });
  expect(untested.notes.join()).not.toMatch(/keeping/);
});

it("a bootstrap under the null is refused in small strata, unless each draw refits them", () => {
  const pairs = { y: noise, g: times(48, (i) => "ab"[i % 2]), pair: times(48, (i) => `p${i >> 1}`), half: DATA.region };
  const options = { seed, formula: "y ~ g", scheme: "bootstrap", interval: "none" };
  expect(() => twoSample(pairs, { ...options, strata: "pair" })).toThrow(/varies too little.*Leave --scheme out/);
  for (const { rows } of [
    twoSample(pairs, { ...options, strata: "half" }),
    anova(pairs, { ...options, strata: "pair" }),
  ])
    expect(rows[0].test.resamples).toBe(10_000);
});
