import { describe, expect, it } from "vitest";
import { toJson } from "../../src";
import { chartBundle } from "../../src/hosts/node/rendered";
import { chartOf } from "../../src/report/charts/chart";
import { toSvg } from "../../src/report/svg";
import { average, splits } from "../support/samples";
import { CELLS, COINS, DRUG, GRADES, HEALTH, run, SLEEP, TEA, THREE, trial, TRIAL } from "./cells";

const figures = (result, kind) => result.figures.filter((figure) => figure.kind === kind);
const stopAt = ({ first, step, stops }, value) => stops[Math.round((value - first) / step)];
const total = (values) => values.reduce((a, b) => a + b, 0);

/** The words in a chart, with its sliders at these values. */
async function wordsAt(result, values = {}) {
  const { spec } = chartOf(result);
  const params = spec.params?.map((param) => ({
    ...param,
    ...(param.name in values && { value: values[param.name] }),
  }));
  const complaints = [];
  const { svg } = await toSvg({ ...spec, params }, (message) => complaints.push(message));
  expect(complaints).toEqual([]);
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  return [...svg.matchAll(/>([^<]+)</g)].map(([, text]) => text.trim());
}

describe.each(CELLS)("--show with %s", (line, data) => {
  it("changes no number, and its sliders start on the result's own", () => {
    const result = run(`${line} --show steps,cutoff`, data);
    expect(toJson(result)).toBe(toJson(run(line, data)));
    const ps = result.rows.map(({ test }) => test?.p.toPrecision(9));
    const moving = figures(result, "null").filter(({ among }) => !among);
    expect(moving.length).toBeGreaterThan(0);
    for (const { cutoffs } of moving) expect(ps).toContain(stopAt(cutoffs, cutoffs.start).p.toPrecision(9));
    for (const { levels, low, high } of figures(result, "bootstrap")) {
      expect(stopAt(levels, 95).low).toBeCloseTo(low, 9);
      expect(stopAt(levels, 95).high).toBeCloseTo(high, 9);
    }
    expect(figures(result, "resample")[0].cast.draws.length).toBeGreaterThanOrEqual(20);
  });
});

describe("--show steps", () => {
  const valuesIn = (draw, group) =>
    draw.flatMap((dot) => (dot.group === group ? Array(Math.abs(dot.times)).fill(dot.value) : []));
  const middle = (values) => {
    const sorted = values.toSorted((a, b) => a - b);
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  };
  const gap = (of) => (draw) => of(valuesIn(draw, 1)) - of(valuesIn(draw, 0));
  const meanOf = (draw) => average(valuesIn(draw, 0));
  const squares = (values) => total(values.map((value) => (value - average(values)) ** 2));
  const within = (draw) => total([0, 1, 2].map((group) => squares(valuesIn(draw, group))));
  const explained = (draw) => 1 - within(draw) / squares([0, 1, 2].flatMap((group) => valuesIn(draw, group)));
  const moments = (draw, { points }) => {
    const [x, y] = [(k) => points[k].x, (k) => draw[k].y].map((of) =>
      draw.flatMap(({ times }, k) => Array(times).fill(of(k))),
    );
    return [total(x.map((value, i) => (value - average(x)) * y[i])), squares(x), squares(y)];
  };
  const correlation = (...given) => (([xy, xx, yy]) => xy / Math.sqrt(xx * yy))(moments(...given));
  const slope = (...given) => (([xy, xx]) => xy / xx)(moments(...given));
  const tOfSlope = (...given) => ((r) => r * Math.sqrt(11 / (1 - r * r)))(correlation(...given));
  const pearson = (cells) =>
    total(cells.map((count, k) => count ** 2 / (([46, 64][Math.floor(k / 3)] * [44, 42, 24][k % 3]) / 110))) - 110;

  it.each([
    ["two-sample", DRUG, gap(average), gap(average)],
    ["two-sample --stat median", DRUG, gap(middle), gap(middle)],
    ["two-sample --scheme bootstrap --interval studentized", DRUG, gap(average), gap(average)],
    ["two-sample y ~ g --strata site", TRIAL, gap(average), gap(average)],
    ["two-sample y ~ g --cluster cage", TRIAL, gap(average), gap(average)],
    ["paired", SLEEP, meanOf, meanOf],
    ["one-sample y --null 10 --block-length 4", TRIAL, meanOf, meanOf],
    ["anova", THREE, (draw) => (9.5 * explained(draw)) / (1 - explained(draw)), explained],
    ["correlation", GRADES, correlation, correlation],
    ["regression", GRADES, tOfSlope, slope],
    ["proportion", COINS, ([heads]) => heads, ([heads]) => heads / 17],
    ["chi-squared --exact no --interval none", HEALTH, pearson],
  ])("draws the very resample that gave each statistic: %s", (line, data, ...statistics) => {
    const panels = figures(run(`${line} --show steps`, data), "resample");
    expect(panels).toHaveLength(statistics.length);
    panels.forEach(({ cast, statistics: shown }, k) => {
      expect(cast.draws).toHaveLength(23);
      cast.draws.forEach((draw, step) => expect(statistics[k](draw, cast)).toBeCloseTo(shown[step], 8));
    });
  });

  it.each([20, 50, 1000])("has counted after %d resamples what a run of that many counts", (resamples) => {
    const line = "two-sample y ~ g --exact no";
    const [{ outcomes }] = figures(run(`${line} --show steps`, TRIAL), "growth");
    const { extreme } = run(`${line} --resamples ${resamples}`, TRIAL).rows[0].test;
    expect(outcomes.slice(0, resamples).filter(({ counted }) => counted)).toHaveLength(extreme);
  });

  it("goes from the first resample to the data and the whole count", async () => {
    const result = run("proportion --show steps", COINS);
    expect(await wordsAt(result, { step: 1 })).toContain("1 resample so far");
    expect(await wordsAt(result, { step: 23 })).toContain("1,000 resamples so far");
    // 2 × (1 + 17 + 136) of the 2^17 sequences.
    expect(await wordsAt(result, { step: 24 })).toEqual(
      expect.arrayContaining(["308 of all 131,072 possible: p = 0.0023", "The data: count of heads in 17 = 15"]),
    );
  });

  it.each([
    ["two-sample y ~ g --by h --scheme bootstrap", TRIAL],
    ["paired --robust", SLEEP],
    ["regression", GRADES],
    ["risk", "ill,well\n30,170\n180,420"],
  ])("is drawn with no complaint, beside the other two: %s", async (line, data) => {
    const words = await wordsAt(run(`${line} --show steps,cutoff,formula --resamples 500`, data));
    expect(words.join()).toMatch(/No\. 20: .* of 20 as extreme so far/);
  });

  it("lets the curve of one group settle", async () => {
    const result = run("ecdf y --show steps", TRIAL);
    // sqrt(log(2 / 0.05) / (2 × 20)) is 0.304.
    expect(await wordsAt(result, { step: 12 })).toContain("20 values: the band reaches 0.3 either way");
    expect(figures(result, "settling")[0].stages[3].steps.map(({ y }) => y)).toEqual([0.25, 0.5, 0.75, 1]);
  });

  it("keeps labels as text", async () => {
    const result = run(
      "two-sample --show steps,cutoff",
      "g,y\n'+step+',1\n'+step+',2\n'+step+',4\n<b>,3\n<b>,5\n<b>,9",
    );
    expect(await wordsAt(result)).toEqual(expect.arrayContaining(["'+step+'", "&lt;b&gt;"]));
  });

  it("stays under 150 kB with everything shown of many rows", async () => {
    const result = run("correlation y ~ z --show steps,cutoff,formula --resamples 2000", trial(2000));
    const bundle = await chartBundle(result);
    expect(bundle.data["text/plain"]).not.toContain("Showing");
    expect(Buffer.byteLength(JSON.stringify(bundle))).toBeLessThan(150_000);
  });
});

describe("--show cutoff", () => {
  it("gives each stop the p that counting every relabelling gives", () => {
    const values = [1, 2, 4, 7, 11, 3, 8, 9, 15];
    const gaps = [...splits(values, 5)].map(([a, b]) => average(b) - average(a));
    const [{ cutoffs }] = figures(run("two-sample --show cutoff", "a: 1 2 4 7 11\nb: 3 8 9 15"), "null");
    expect(cutoffs.stops.length).toBeGreaterThan(20);
    cutoffs.stops.forEach(({ p }, k) => {
      const size = Math.abs(cutoffs.first + k * cutoffs.step);
      expect(p).toBeCloseTo(gaps.filter((gap) => Math.abs(gap) >= size - 1e-9).length / gaps.length, 12);
    });
  });

  it("follows the binomial test of each count", async () => {
    const result = run("proportion --null 0.7 --show cutoff", COINS);
    const [{ cutoffs }] = figures(result, "null");
    // R: binom.test(k, 17, 0.7)$p.value
    for (const [count, p] of [
      [8, 0.05955204],
      [12, 1],
      [16, 0.03196782],
    ])
      expect(stopAt(cutoffs, count).p).toBeCloseTo(p, 6);
    expect(await wordsAt(result, { observed0: 8 })).toContain("If it were 8: p = 0.0596");
  });

  it.each(["two-sample", "two-sample --robust", "two-sample --stat median --robust"])(
    "gives each level the interval of that --level: %s",
    (line) => {
      const [{ levels }] = figures(run(`${line} --show cutoff`, DRUG), "bootstrap");
      for (const level of [50, 80, 99]) {
        const { low, high } = run(`${line} --level ${level}`, DRUG).rows[0].interval;
        expect(stopAt(levels, level)).toEqual({ low: expect.closeTo(low, 9), high: expect.closeTo(high, 9) });
      }
    },
  );
});

describe("--show formula", () => {
  // From R: dt(x / se, df) / se with Welch's se and df; df(x, 2, 19); dchisq(x, 2); the density of r for n = 13; dnorm(x, 8.5, sqrt(17) / 2).
  it.each([
    ["two-sample", DRUG, "Welch's t", 4, 0.056593],
    ["anova", THREE, "(F)", 2, 0.13451],
    ["chi-squared", HEALTH, "chi-squared", 3, 0.11157],
    ["correlation", GRADES, "(t)", 0.4, 0.59021],
    ["proportion", COINS, "normal", 10, 0.14851],
  ])("lays the classical density over %s", (line, data, name, x, density) => {
    const [{ curve, bins }] = figures(run(`${line} --show formula`, data), "null");
    const next = curve.points.findIndex((point) => point.x > x);
    const [a, b] = curve.points.slice(next - 1);
    const height = a.y + ((b.y - a.y) * (x - a.x)) / (b.x - a.x);
    expect(curve.name).toContain(name);
    expect(height / (bins[2].high - bins[2].low) / density).toBeCloseTo(1, 2);
  });

  it("does not lay the formula for means over medians", () => {
    expect(figures(run("two-sample --stat median --show formula", DRUG), "null")[0].curve.name).toContain(
      "normal curve",
    );
  });
});

it.each([
  ["two-sample --show step", DRUG, /Did you mean "steps"/],
  ["two-sample --show steps --test none --interval none", DRUG, /this result has none/],
  ["two-sample --show cutoff", "group,n,mean,sd\na,10,5,1\nb,12,6,2", /this result has none/],
  ["ecdf --show cutoff", THREE, /this result has none/],
  ["ecdf --show formula", DRUG, /no classical curve describes the Kolmogorov/],
  ["describe --show steps", TEA, /has no option --show/],
])("refuses %s", (line, data, message) => {
  expect(() => run(line, data)).toThrow(message);
});
