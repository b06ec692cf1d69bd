import { describe, expect, it } from "vitest";
import { oneSample, paired, toText, twoSample } from "../../src";
import expected from "../reference/runs.json";

const rowOf = (trace) => Object.fromEntries(trace.map((value, k) => [`t${k}`, value]));
const table = ["a", "b"].flatMap((g) => expected[g].map((trace, id) => ({ g, subject: `s${id}`, ...rowOf(trace) })));
const gaps = expected.b.map((trace, id) => rowOf(trace.map((value, k) => value - expected.a[id][k])));
const options = { adjust: "cluster-mass", interval: "none", seed: 1 };

describe("--adjust cluster-mass", () => {
  it.each([
    ["groups", () => twoSample(table, { formula: ". ~ g", ...options, exact: "no" }), 0.015],
    ["higher", () => twoSample(table, { formula: ". ~ g", ...options, alternative: "greater", exact: "no" }), 0.015],
    // MNE flips half of the signs that there are, and counts the data once more.
    ["pairs", () => paired(table, { formula: ". ~ g", id: "subject", ...options }), 0.004],
    ["greater", () => oneSample(gaps, { null: 0, alternative: "greater", ...options }), 0.004],
  ])("has MNE's runs and p-values: %s", (name, run, within) => {
    const result = run();
    const { runs } = result.details;
    expect(runs.map(({ from, to, mass }) => [from, to, mass])).toEqual(
      expected[name].map(({ first, last, mass }) => [`t${first}`, `t${last}`, expect.closeTo(mass, 8)]),
    );
    expected[name].forEach(({ p }, k) => expect(Math.abs(runs[k].p - p)).toBeLessThan(within));
    const pOf = (place) => runs[expected[name].findIndex(({ first, last }) => first <= place && place <= last)]?.p ?? 1;
    expect(result.rows.map(({ adjusted }) => adjusted.p)).toEqual(result.rows.map((_, place) => pOf(place)));
    expect(result.headline.includes("not where it starts or ends")).toBe(runs.some(({ p }) => p <= 0.05));
  });

  it("parts runs of opposite signs, and ends one at a response that never varies", () => {
    const signs = [1, 1, -1, -1, 0, -1];
    const rows = [3, 4, 5, 6, 7, 5].map((size) => rowOf(signs.map((sign, k) => sign * (size + k / 10))));
    const { runs } = oneSample(rows, { null: 0, ...options }).details;
    expect(runs.map(({ from, to }) => `${from} ${to}`)).toEqual(["t0 t1", "t2 t3", "t5 t5"]);
    expect(runs[0].p).toBe(2 / 64);
  });

  it.each([
    [undefined, "welch"],
    ["t", "t"],
  ])("in groups of unequal size, with --test %s, adds up the %s statistics", (test, usual) => {
    const fewer = table.slice(4);
    const settings = { formula: ". ~ g", interval: "none", resamples: 20, exact: "no", robust: false };
    const ts = twoSample(fewer, { ...settings, test: usual }).rows.map(({ classical }) => classical.statistic);
    const { runs } = twoSample(fewer, { ...settings, test, adjust: "cluster-mass" }).details;
    const massOf = ({ from, to }) => ts.slice(+from.slice(1), +to.slice(1) + 1).reduce((a, b) => a + b);
    expect(runs).not.toEqual([]);
    for (const run of runs) expect(run.mass).toBeCloseTo(massOf(run), 9);
  });

  it("gives a bound where no resample had as large a run", () => {
    const apart = table.map((row) => (row.g === "b" ? { ...row, t3: row.t3 + 9, t4: row.t4 + 9 } : row));
    const text = toText(twoSample(apart, { formula: "t3 + t4 ~ g", ...options, exact: "no", resamples: 1000 }));
    expect(text).toContain("(p < 0.01)");
  });

  it.each([
    [{ formula: "t1 ~ g" }, /several responses in order/],
    [{ formula: ". ~ g", stat: "median" }, /adds up t statistics/],
    [{ formula: ". ~ g", scheme: "bootstrap" }, /--scheme cannot be honoured/],
  ])("refuses %o", (more, message) => expect(() => twoSample(table, { ...options, ...more })).toThrow(message));
});
