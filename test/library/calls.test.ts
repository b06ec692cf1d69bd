import { expect, it } from "vitest";
import { oneSample, random, saveResult, toChart, toCsv, toHtml, twoSample } from "../../src";

const a = [1, 2, 4];
const b = [3, 5, 9];
const result = twoSample({ a, b }, { seed: 1, resamples: 100 });

it.each([
  [() => twoSample(a, b), "Write twoSample({ a, b }, options)."],
  [() => twoSample(Float64Array.from(a), Float64Array.from(b)), "Write twoSample({ a, b }, options)."],
  [() => twoSample({ a, b }, "y ~ g"), 'Write twoSample(data, { formula: "y ~ g" }).'],
  [() => oneSample(a, 5), "Write oneSample(data, { null: 5 })."],
  [() => saveResult(toChart(result), "figure.png"), 'not its chart. Write saveResult(result, "figure.png").'],
  [() => saveResult("figure.png", result), 'not text. Write saveResult(result, "figure.png").'],
  [() => toCsv(toHtml(result)), "Write toCsv(result)."],
  [() => random(0.5), "const draw = random(1)"],
])("shows the right call for %s", async (call, message) => {
  await expect(async () => call()).rejects.toThrow(message);
});

it("takes the further arguments of map for no options", () => {
  expect([a, b].map(oneSample).map(({ rows }) => rows[0].estimate)).toEqual([
    expect.closeTo(7 / 3),
    expect.closeTo(17 / 3),
  ]);
});

it("draws the same even numbers from the same seed", () => {
  const draws = (seed) => Array.from({ length: 10_000 }, random(seed));
  expect(draws(1)).toEqual(draws(1));
  expect(draws(1)).not.toEqual(draws(2));
  // The 1% point of Kolmogorov's distance is 1.63 / √n.
  const sorted = draws(1).sort((x, y) => x - y);
  expect(Math.max(...sorted.map((x, i) => Math.abs(x - i / 10_000)))).toBeLessThan(0.0163);
});
