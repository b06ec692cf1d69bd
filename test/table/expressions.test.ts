// The one language of formulas, --where and numeric options.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { oneSample, read, regression } from "../../src";
import { constantIn } from "../../src/table/expression/constants";

const toSix = (value) => Number(value.toFixed(6));
/** Short decimals add up to one. */
const plus = (a, b) => (toSix(a) === a && toSix(b) === b && a + b !== 0 ? toSix(a + b) : a + b);

/** Each is some text, with the same function of x and y in JavaScript. */
function expressionsOf(...leaves) {
  const OPERATORS = { "+": plus, "-": (a, b) => plus(a, -b), "*": (a, b) => a * b, "/": (a, b) => a / b };
  const FUNCTIONS = { abs: Math.abs, sqrt: Math.sqrt, log: Math.log, "-": (a) => -a };
  return fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        fc.constantFrom("2", "0.5", "1e-1", "3e+1", "7").map((text) => [text, () => Number(text)]),
        ...leaves,
      ),
      fc
        .tuple(tie("tree"), fc.constantFrom(...Object.keys(OPERATORS)), tie("tree"), fc.constantFrom("", " "))
        .map(([[a, f], sign, [b, g], space]) => [
          `(${a}${space}${sign}${space}${b})`,
          (row) => OPERATORS[sign](f(row), g(row)),
        ]),
      fc
        .tuple(fc.constantFrom(...Object.keys(FUNCTIONS)), tie("tree"))
        .map(([name, [a, f]]) => [`${name}(${a})`, (row) => FUNCTIONS[name](f(row))]),
    ),
  })).tree;
}

describe("an expression", () => {
  it("in an option has the value that JavaScript gives it", () => {
    const property = fc.property(expressionsOf(), ([text, valueOf]) => {
      expect(constantIn(text), text).toBe(Number.isFinite(valueOf()) ? valueOf() : NaN);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("keeps the ties among differences of decimals", () => {
    const { data } = read({ a: [89.4, 1.1, 70.2], b: [89.5, 1.2, 70.3] }, { derive: "gain = b - a" }).details;
    expect(data.gain).toEqual([0.1, 0.1, 0.1]);
  });

  it("has that value in a formula, and keeps the same rows in --where", () => {
    const rows = [1, 2, 3, 5, 8].map((x, i) => ({ i, x, "p-value": 9 - 2 * i + 0.5 }));
    const columns = fc.constantFrom(["x", ({ x }) => x], ["`p-value`", (row) => row["p-value"]]);
    const property = fc.property(expressionsOf(columns), ([inner, valueOf]) => {
      const text = `${inner} + x`;
      const values = rows.map((row) => plus(valueOf(row), row.x));
      fc.pre(values.every(Number.isFinite));
      expect(Object.values(read(rows, { formula: `I(${text})` }).details.data), text).toEqual([values]);
      const kept = rows.filter((_, k) => values[k] >= values[2]).map(({ i }) => i);
      expect(read(rows, { where: `${text} >= ${values[2]}` }).details.data.i, text).toEqual(kept);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each([
    ["-2^2", -4],
    ["2^-1", 0.5],
    ["1 - 2 - 3", -4],
    ["8/4/2", 1],
    ["1 + 2*3", 7],
    ["+2", 2],
    ["−3", -3],
    ["100_000", 1e5],
    ["1,500", NaN],
    ["x", NaN],
    ["1/0", NaN],
    ["", NaN],
  ])("%s is %d", (text, value) => expect(constantIn(text)).toBe(value));
});

describe("a name or a label with signs in it needs no quotes", () => {
  const DATA =
    "id,arm,p-value,mg/L,weight in kg\n1,Lev+5FU,0.1,3,50\n2,A-,0.2,4,60\n3,US:other,0.3,5,70\n4,40-49,0.4,6,80";
  it.each([
    ["arm = Lev+5FU", [1]],
    ["arm in (A-, US:other, 40-49)", [2, 3, 4]],
    ["p-value * 10 > mg/L - 2.5", [1, 2, 3, 4]],
    ["mg/L / 2 >= 2.5 and p-value < 0.35", [3]],
    ["3 < id", [4]],
  ])("in --where %s", (where, ids) => expect(read(DATA, { where }).details.data.id).toEqual(ids));

  it("in a formula", () => {
    const { data } = read(DATA, { formula: "weight in kg - mg/L" }).details;
    expect(Object.values(data)).toEqual([[47, 56, 65, 74]]);
    expect(Object.values(read(DATA, { formula: "I(arm == 'Lev+5FU' or id > 3)" }).details.data)).toEqual([
      ["yes", "no", "no", "yes"],
    ]);
  });
});

describe("a minus in a formula drops nothing in silence", () => {
  const DATA = { a: [1, 2, 4, 7], b: [3, 1, 0, 5], c: [9, 4, 6, 1] };
  it("makes a difference of responses, unless it has one to take away", () => {
    expect(oneSample(DATA, { formula: "a - b" }).rows[0].estimate).toBe(1.25);
    expect(oneSample(DATA, { formula: "a - 1" }).rows[0].estimate).toBe(2.5);
    expect(Object.keys(read(DATA, { formula: ". - b" }).details.data)).toEqual(["a", "c"]);
    expect(Object.keys(read(DATA, { formula: "a + b + c - b" }).details.data)).toEqual(["a", "c"]);
  });

  it.each(["a + b - c", "a + 1"])("refuses %s", (formula) =>
    expect(() => read(DATA, { formula })).toThrow(`write I(${formula})`),
  );

  it("warns of a term that was never in", () => {
    expect(regression(DATA, { formula: "a ~ b - c" }).warnings.map(({ code }) => code)).toContain("formula");
  });
});

it("--where refuses a row whose value cannot be worked out, unless another part rules it out", () => {
  expect(() => read({ y: [4, -1, 9] }, { where: "log(y) > 1" })).toThrow(/no value at item 2 .* y is -1/);
  expect(read({ y: [4, -1, 9] }, { where: "y > 0 and log(y) > 1" }).details.data.y).toEqual([4, 9]);
});
