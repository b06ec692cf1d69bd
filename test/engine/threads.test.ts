import { afterEach, describe, expect, it } from "vitest";
import {
  anova,
  correlation,
  curve,
  logistic,
  oneSample,
  onProgress,
  power,
  regression,
  survival,
  twoSample,
} from "../../src";
import { threadUse } from "../../src/engine/generate";
import { normals } from "../support/samples";

const x = normals(400, 1);
const y = normals(400, 2, 0.1);
const genes = {
  g: x.slice(0, 30).map((_, i) => `g${i % 2}`),
  ...Object.fromEntries(Array.from({ length: 200 }, (_, k) => [`y${k}`, normals(30, k)])),
};

const cases = { y, time: y.map(Math.exp), event: x.map((value) => Number(value > 0)), g: x.map((_, i) => `g${i % 4}`) };

afterEach(() => onProgress(undefined));

describe("one seed gives the same result on 1, 2 and 4 threads", () => {
  it.each([
    ["two means", (options) => twoSample({ x, y }, { resamples: 50_000, ...options })],
    ["stopping early", (options) => twoSample({ x, y }, { resamples: "auto", test: "welch", ...options })],
    [
      "a studentized median",
      (options) => oneSample(x.slice(0, 40), { stat: "median", interval: "studentized", resamples: 2000, ...options }),
    ],
    ["three groups", (options) => anova({ a: x, b: y.slice(0, 100), c: y.slice(100) }, options)],
    ["a correlation", (options) => correlation({ x, y }, options)],
    ["a regression", (options) => regression({ x, y }, options)],
    ["max-T", (options) => twoSample(genes, { formula: ". ~ g", resamples: 3000, ...options })],
    [
      "repeated measures",
      (options) =>
        anova({ ...cases, id: x.map((_, i) => i >> 2) }, { formula: "y ~ g", id: "id", resamples: 3000, ...options }),
    ],
    ["Kendall's tau", (options) => correlation({ x, y }, { stat: "kendall", resamples: 2000, ...options })],
    [
      "a median shift",
      (options) => twoSample({ x, y }, { stat: "hodges-lehmann", test: "ks", resamples: 2000, ...options }),
    ],
    ["odds", (options) => logistic(cases, { formula: "event ~ y", resamples: 400, ...options })],
    ["hazards", (options) => survival(cases, { formula: "time ~ g", status: "event", resamples: 500, ...options })],
    [
      "Cox's model",
      (options) => survival({ ...cases, x }, { formula: "time ~ x", status: "event", resamples: 400, ...options }),
    ],
    [
      "refits that start from each case's influence",
      (options) =>
        survival(
          { time: [...x, ...y].map(Math.exp), x: [...y, ...x], event: [...cases.event, ...cases.event] },
          { formula: "time ~ x", status: "event", resamples: 400, ...options },
        ),
    ],
    ["a curve", (options) => curve({ x, y }, { model: "a + b * x", start: "a=0,b=0", resamples: 200, ...options })],
    ["power", (options) => power({ effect: 0.5, n: 30, ...options })],
  ])("%s", (_, run) => {
    const before = threadUse.blocks;
    const alone = run({ seed: 7, threads: 1 });
    expect(threadUse.blocks).toBe(before);
    for (const threads of [2, 4]) {
      // A worker that is still starting takes no block, so go on until one has.
      const start = threadUse.blocks;
      for (let tries = 0; threadUse.blocks === start && tries < 500; tries++)
        expect(run({ seed: 7, threads })).toEqual(alone);
      expect(threadUse.blocks).toBeGreaterThan(start);
    }
    expect(run({ seed: 8 }).rows).not.toEqual(alone.rows);
  });
});

it("keeps a small job on the calling thread", () => {
  const before = threadUse.blocks;
  twoSample({ a: x.slice(0, 30), b: y.slice(0, 30) }, { seed: 1, threads: 4 });
  expect(threadUse.blocks).toBe(before);
});

it("reports progress on several threads, and works again after being stopped midway", () => {
  const run = () => twoSample({ x, y }, { seed: 1, threads: 2, resamples: 200_000, interval: "none", robust: false });
  const done = [];
  onProgress((progress) => done.push(progress.done));
  const whole = run();
  expect(done).toEqual([...done].sort((a, b) => a - b));
  expect(done.at(-1)).toBe(200_000);
  onProgress((progress) => {
    if (progress.done > 50_000) throw new Error("stopped");
  });
  expect(run).toThrow("stopped");
  onProgress(undefined);
  expect(run()).toEqual(whole);
});
