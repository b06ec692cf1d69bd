import { describe, expect, it } from "vitest";
import { simulate } from "../../src";
import { near } from "./support";

describe("simulate", () => {
  it.each([
    ["normal", 0, 1],
    ["uniform", 0.5, Math.sqrt(1 / 12)],
    ["exponential", 1, 1],
    ["lognormal", 1.6487212707, 2.1611974159],
    ["bernoulli:0.2", 0.2, 0.4],
  ])("finds σ/√n for the means of %s", (population, mean, sd) => {
    const { rows, details } = simulate({ population, n: [4, 25], seed: 1 });
    expect([details.truth, ...rows.map(({ classical }) => classical.estimate)]).toEqual(near([mean, sd / 2, sd / 5]));
    for (const { estimate, classical } of rows) expect(estimate / classical.estimate).toBeCloseTo(1, 1);
  });

  it("finds that Student's interval holds its level for normal data, and falls short for skewed", () => {
    const coverageOf = (population) => simulate({ population, n: 5, level: 90, seed: 1 }).details.sizes[0].coverage;
    expect(Math.abs(coverageOf("normal") - 0.9)).toBeLessThan(0.01);
    expect(coverageOf("exponential")).toBeLessThan(0.86);
  });

  it("draws from the data with replacement", () => {
    const values = [1, 2, 10];
    const medians = values.flatMap((a) => values.flatMap((b) => values.map((c) => [a, b, c].sort((x, y) => x - y)[1])));
    const middle = medians.reduce((a, b) => a + b) / 27;
    const sd = Math.sqrt(medians.reduce((so, median) => so + (median - middle) ** 2, 0) / 27);
    const { rows, details } = simulate(values, { n: 3, stat: "median", trials: 1000, seed: 1 });
    expect(rows[0].estimate / sd).toBeCloseTo(1, 1);
    expect([details.truth, rows[0].classical]).toEqual([2, undefined]);
  });

  it.each([
    ["iqr", Math.log(3)],
    ["quantile:0.9", Math.log(10)],
    ["variance", 1],
    ["mad", Math.asinh(0.5)],
  ])("knows the exponential's %s", (stat, truth) => {
    expect(simulate({ population: "exponential", n: 2, stat, trials: 100 }).details.truth).toBeCloseTo(truth, 4);
  });

  it("steps through the very samples whose intervals it stacks", () => {
    const { figures } = simulate({ n: 6, show: "steps", trials: 100, seed: 1 });
    const { samples } = figures.find(({ kind }) => kind === "samples");
    const { intervals } = figures.find(({ kind }) => kind === "coverage");
    const means = samples.map(({ values }) => values.reduce((a, b) => a + b) / 6);
    expect(intervals.slice(0, means.length).map(({ low, high }) => (low + high) / 2)).toEqual(near(means));
  });

  it.each([
    [{ n: 2.5 }, /whole numbers from 1/],
    [{ n: 1, stat: "sd" }, /whole numbers from 2/],
    [{ population: "bernoulli:0" }, /a share between 0 and 1/],
    [{ stat: "quantile:1" }, /not a finite number/],
  ])("refuses %o", (options, message) => expect(() => simulate(options)).toThrow(message));
});
