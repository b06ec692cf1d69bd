// Nonlinear least squares: NIST's certified values, and what must not change a fit.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { curve, toChart, toText } from "../../src";
import nist from "../reference/nist.json";
import { normals } from "../support/samples";

const FIT_ALONE = { seed: 1, test: "none", interval: "none" };
const figuresOf = (found, wanted) => -Math.log10(Math.abs(found / wanted - 1));
const said = ({ warnings }, code) =>
  warnings.flatMap((warning) => (warning.code === code ? warning.message : [])).join();

describe("NIST's certified values are reached to six figures", () => {
  it.each(nist.flatMap((set) => [0, 1].map((from) => ({ ...set, from }))))(
    "$name, from start $from",
    ({ data, formula, model, starts, from, values, errors }) => {
      const start = Object.fromEntries(starts[from].map((value, k) => [`b${k + 1}`, value]));
      const { rows, details } = curve(data, { formula, model, start, ...FIT_ALONE });
      values.forEach((value, k) => {
        expect(figuresOf(rows[k].estimate, value)).toBeGreaterThan(6);
        expect(figuresOf(details.standardErrors[`b${k + 1}`], errors[k])).toBeGreaterThan(6);
      });
    },
  );
});

const x = [0, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100].flatMap((dose) => [dose, dose]);
const noise = normals(20, 4);
const sigmoid = (ec50, hill, spread = 1) =>
  x.map((dose, i) => 5 + 90 / (1 + (ec50 / dose) ** hill) + spread * noise[i]);
const SIGMOID = { formula: "y ~ x", model: "sigmoid" };

describe("a sigmoid", () => {
  it("finds its own start, rising or falling, in any units", () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(
        between(-1, 1),
        between(0.6, 2),
        fc.constantFrom(1, -1),
        between(-12, 6),
        between(-6, 9),
        (at, hill, way, ofX, ofY) => {
          const y = sigmoid(10 ** at, way * hill, 1e-4).map((value) => value * 10 ** ofY);
          const { rows } = curve({ x: x.map((dose) => dose * 10 ** ofX), y }, { ...SIGMOID, ...FIT_ALONE });
          [5 * 10 ** ofY, 95 * 10 ** ofY, 10 ** (at + ofX), way * hill].forEach((wanted, k) =>
            expect(figuresOf(rows[k].estimate, wanted)).toBeGreaterThan(3),
          );
        },
      ),
      { numRuns: 60, seed: 1 },
    );
  });

  it("is the same curve when it is written out", () => {
    const data = { x, y: sigmoid(1, 1.2) };
    const options = { formula: "y ~ x", seed: 1, test: "none", resamples: 300 };
    const named = curve(data, { ...options, model: "sigmoid" });
    const written = curve(data, { ...options, model: "a + (b - a) / (1 + (c / x)^d)", start: "a=0,b=100,c=2,d=1" });
    for (let k = 0; k < 4; k++)
      for (const field of ["classical", "interval"])
        expect(written.rows[k][field].low).toBeCloseTo(named.rows[k][field].low, 3);
  });

  it("counts the resamples that do not converge, and warns of a plateau that is out of reach", () => {
    const result = curve({ x, y: sigmoid(90, 1, 2) }, { ...SIGMOID, seed: 1, resamples: 200 });
    const { unconverged } = result.details;
    expect(unconverged).toBeGreaterThan(0);
    expect(result.rows[2].interval.resamples).toBe(200 - unconverged);
    expect(said(result, "undefined-resamples")).toContain(`did not converge on ${unconverged} of the 200`);
    expect(said(result, "extrapolated")).toContain('"top"');
  });

  it("draws the levels of --by together, and goes on past one that has no curve", () => {
    const levels = { early: sigmoid(0.3, 1), late: sigmoid(3, 1), flat: x.map(() => 7) };
    const rows = Object.entries(levels).flatMap(([drug, y]) => y.map((value, i) => ({ drug, x: x[i], y: value })));
    const result = curve(rows, { ...SIGMOID, by: "drug", seed: 1, resamples: 50 });
    expect(toText(result)).toMatch(/^Where drug is early, the EC50 of the curve of y against x is 0\.\d+ /);
    expect(said(result, "missing")).toContain('Where drug is "flat"');
    expect(JSON.stringify(toChart(result))).toContain("The data and the fitted curves");
  });
});

it("the slopes of each function are those of its values", () => {
  const along = [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4];
  const FUNCTIONS = {
    "log2(a * x) + log10(a + x) + log1p(a)": (a, at) => Math.log2(a * at) + Math.log10(a + at) + Math.log1p(a),
    "sqrt(a + x) * abs(x - a) + log(a)": (a, at) => Math.sqrt(a + at) * Math.abs(at - a) + Math.log(a),
    "min(a, x) - max(x, 2 * a) * x": (a, at) => Math.min(a, at) - Math.max(at, 2 * a) * at,
    "if(x < 2, a^x, -x / a)": (a, at) => (at < 2 ? a ** at : -at / a),
  };
  for (const [model, at] of Object.entries(FUNCTIONS)) {
    const y = along.map((value, i) => at(1.3, value) + noise[i] / 100);
    const { rows, details } = curve({ x: along, y }, { model, start: "a=1.2", ...FIT_ALONE });
    const slopes = along.map(
      (value) => (at(rows[0].estimate + 1e-6, value) - at(rows[0].estimate - 1e-6, value)) / 2e-6,
    );
    expect(details.standardErrors.a, model).toBeCloseTo(details.residualSd / Math.hypot(...slopes), 8);
  }
});

it("the exact test of a straight line is that of its correlation", () => {
  const data = { x: [1, 2, 3, 4, 5, 6], y: [2, 1, 4, 3, 7, 5] };
  const orders = (items) =>
    items.length < 2
      ? [items]
      : items.flatMap((item, k) => orders(items.toSpliced(k, 1)).map((rest) => [item, ...rest]));
  const product = (y) => Math.abs(y.reduce((total, value, i) => total + value * (data.x[i] - 3.5), 0));
  const wanted = orders(data.y).filter((y) => product(y) >= product(data.y)).length / 720;
  expect(curve(data, { model: "a + b * x", start: "a=0,b=0", interval: "none" }).rows[2].test.p).toBeCloseTo(
    wanted,
    12,
  );
});

const RISING = { x: [1, 2, 3, 4, 5, 6], y: [2, 4.1, 6, 8.2, 10.1, 12.4] };
it.each([
  [RISING, { model: "michaelis-menten" }, /no plateau for "vmax"/],
  [
    { x: [1, 2, 4, 8, 16, 32, 64, 128], y: [1, 2, 1, 2, 50, 49, 51, 50] },
    { model: "sigmoid" },
    /jump between two values/,
  ],
  [{ ...RISING, x: [-9, -8, -7, -6, -5, -4] }, { model: "sigmoid" }, /I\(10\^x\)/],
  [{ ...RISING, x: [1, 1, 2, 2, 3, 3] }, { model: "sigmoid" }, /3 different values/],
  [RISING, { model: "sigmoid", start: "ec50=1" }, /finds its own start/],
  [RISING, { model: "sigmod" }, /Did you mean "sigmoid"/],
  [RISING, { model: "a * b * x", start: "a=1,b=1" }, /does not converge.*each parameter from the others/],
  [RISING, { model: "a * exp(-b * x)", start: "a=1,b=1000" }, /From this --start the fit does not converge/],
  [RISING, { model: "a * exp(b * x)", start: "a=1,b=1000" }, /no finite value/],
  [RISING, { model: "a * x + b", start: "a=1" }, /--start a=1,b=1\./],
  [RISING, { model: "a * x", start: "a=1,b=1" }, /does not use "b"/],
  [RISING, { model: "a * constructor(x)", start: "a=1" }, /no function "constructor"/],
  [RISING, { model: "a * x", start: "a" }, /different names with a number each/],
])("curve refuses what it cannot fit (%#)", (data, options, message) =>
  expect(() => curve(data, options)).toThrow(message),
);
