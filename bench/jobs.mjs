// The common jobs, on data that the peers get too.
import { Random } from "../dist/engine/random/generator.js";
import { normal } from "../dist/engine/random/variates.js";
import { anova, chiSquared, correlation, oneSample, twoSample } from "../dist/index.js";

const random = new Random(2);

/** Values with all their digits, so that the library simulates as the peers do and does not count exactly. */
export function normals(length, mean = 0) {
  return new Float64Array(length).map(() => mean + normal(random));
}

const [x, y] = [normals(1000), normals(1000, 0.04)];
const groups = [normals(1027), normals(71, 0.1), normals(222, 0.1)];
const counts = [
  [170, 150, 160],
  [140, 175, 155],
  [150, 145, 165],
];
const resamples = 10_000;

export const DATA = { x: [...x], y: [...y], groups: groups.map((group) => [...group]), counts, resamples };

const test = { seed: 1, resamples, exact: "no", interval: "none" };
const greater = { ...test, alternative: "greater" };

/** `reach` is the ratio to the fastest peer that is aimed for. They make no robust check, so `run` can leave it out. */
export const JOBS = [
  {
    key: "means",
    title: "shuffle test of two means, 1,000 each",
    reach: 8,
    run: (robust) => twoSample({ x, y }, { ...greater, robust }),
  },
  {
    key: "bca",
    title: "BCa interval of a mean, n = 1,000",
    reach: 6,
    run: (robust) => oneSample(x, { seed: 1, resamples, robust }),
  },
  {
    key: "median",
    title: "percentile interval of a median, n = 1,000",
    reach: 30,
    run: (robust) => oneSample(x, { seed: 1, resamples, stat: "median", interval: "percentile", robust }),
  },
  {
    key: "correlation",
    title: "shuffle test of a correlation, n = 1,000",
    reach: 5,
    run: (robust) => correlation({ x, y }, { ...greater, robust }),
  },
  {
    key: "anova",
    title: "one-way ANOVA, groups of 1,027, 71 and 222",
    reach: 15,
    run: (robust) => anova({ a: groups[0], b: groups[1], c: groups[2] }, { ...test, robust }),
  },
  {
    key: "flips",
    title: "sign flips, n = 1,000",
    reach: 100,
    run: (robust) => oneSample(y, { ...greater, null: 0, robust }),
  },
  {
    key: "tables",
    title: "3×3 tables with fixed margins, 1,410 counts",
    reach: 2,
    run: (robust) => chiSquared({ a: counts[0], b: counts[1], c: counts[2] }, { ...test, robust }),
  },
];
