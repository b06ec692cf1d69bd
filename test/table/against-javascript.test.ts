// Random expressions, written in the language and worked out in plain JavaScript.
import fc from "fast-check";
import { expect, it } from "vitest";
import { read, UsageError } from "../../src";

const ROWS = 6;
const cell = fc.oneof({ weight: 6, arbitrary: fc.integer({ min: -12, max: 12 }).map((k) => k / 4) }, fc.constant(NaN));
const column = fc.array(cell, { minLength: ROWS, maxLength: ROWS }).map((values) => [1.25, -2, ...values]);

/** `at` gives a row's value. It sets `data.isLost` where a step has none, as the log of 0 has not. */
const node = (text, at) => ({ text, at });
const step = (data, value, ...inputs) => {
  if (!Number.isFinite(value) && !inputs.some(Number.isNaN)) data.isLost = true;
  return inputs.some(Number.isNaN) ? NaN : value;
};
const present = (values) => values.filter((value) => !Number.isNaN(value));
const total = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => total(values) / values.length;
const sd = (values) => Math.sqrt(total(values.map((value) => (value - mean(values)) ** 2)) / (values.length - 1));
const median = (values) => mean([0, 1].map((k) => values.toSorted((a, b) => a - b)[(values.length - k) >> 1]));

const OPERATORS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b };
const COMPARATORS = { "<": (a, b) => a < b, ">=": (a, b) => a >= b, "!=": (a, b) => a !== b };
const OF_ONE = {
  log: Math.log,
  sqrt: Math.sqrt,
  abs: Math.abs,
  floor: Math.floor,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
};
const SUMMARIES = { mean, median, sd, sum: total, min: (x) => Math.min(...x), max: (x) => Math.max(...x) };
const entry = (table) => fc.constantFrom(...Object.entries(table));
const name = fc.constantFrom("a", "b", "c d");

const { number } = fc.letrec((tie) => {
  const leaf = fc.oneof(
    name.map((text) => node(text, (data, row) => data[text][row])),
    fc.integer({ min: 0, max: 20 }).map((k) => node(String(k / 4), () => k / 4)),
  );
  // Sums in another order may differ in the last place, so what is compared or rounded is plain arithmetic.
  const exact = fc.oneof(
    leaf,
    fc.tuple(leaf, leaf, leaf, entry(OPERATORS), fc.constantFrom(" ", "")).map(([x, y, z, [sign, apply], gap]) =>
      node(`${x.text}${gap}-${gap}${y.text}${gap}*${gap}${z.text} ${sign} 2`, (data, row) => {
        const product = y.at(data, row) * z.at(data, row);
        return "+-".includes(sign) ? apply(x.at(data, row) - product, 2) : x.at(data, row) - apply(product, 2);
      }),
    ),
  );
  return {
    number: fc.oneof(
      { maxDepth: 4, withCrossShrink: true },
      exact,
      fc.tuple(tie("number"), entry(OPERATORS), tie("number")).map(([x, [sign, apply], y]) =>
        node(`(${x.text}) ${sign} (${y.text})`, (data, row) => {
          const inputs = [x.at(data, row), y.at(data, row)];
          if (sign === "/" && Math.abs(inputs[1]) < 1e-9) data.isLost = true;
          return step(data, apply(...inputs), ...inputs);
        }),
      ),
      tie("number").map((x) => node(`-(${x.text})^2`, (data, row) => -(x.at(data, row) ** 2))),
      fc
        .tuple(entry(OF_ONE), exact)
        .map(([[text, apply], x]) =>
          node(`${text}(${x.text})`, (data, row) => step(data, apply(x.at(data, row)), x.at(data, row))),
        ),
      fc
        .tuple(tie("test"), tie("number"), tie("number"))
        .map(([test, yes, no]) =>
          node(
            `if(${test.text}, ${yes.text}, ${no.text})`,
            (data, row) => [no, yes][test.at(data, row)]?.at(data, row) ?? NaN,
          ),
        ),
      fc.tuple(entry(SUMMARIES), name).map(([[text, of], x]) => node(`${text}(${x})`, (data) => of(present(data[x])))),
      fc.tuple(entry(SUMMARIES), fc.array(tie("number"), { minLength: 2, maxLength: 3 })).map(([[text, of], parts]) =>
        node(`${text}(${parts.map((part) => part.text).join(", ")})`, (data, row) => {
          const values = present(parts.map((part) => part.at(data, row)));
          const needsAll = text === "sum" || parts.filter((part) => Number.isNaN(Number(part.text))).length < 2;
          return values.length < (needsAll ? parts.length : 1) ? NaN : of(values);
        }),
      ),
      name.map((x) =>
        node(`scale(${x})`, (data, row) => (data[x][row] - mean(present(data[x]))) / sd(present(data[x]))),
      ),
      name.map((x) =>
        node(
          `rank(${x})`,
          (data, row) => total(present(data[x]).map((other) => (1 + Math.sign(data[x][row] - other)) / 2)) + 0.5,
        ),
      ),
    ),
    test: fc.oneof(
      { maxDepth: 3 },
      fc
        .tuple(exact, entry(COMPARATORS), exact)
        .map(([x, [sign, holds], y]) =>
          node(`${x.text} ${sign} ${y.text}`, (data, row) =>
            step(data, Number(holds(x.at(data, row), y.at(data, row))), x.at(data, row), y.at(data, row)),
          ),
        ),
      exact.map((x) => node(`missing(${x.text})`, (data, row) => Number(Number.isNaN(x.at(data, row))))),
      tie("test").map((x) => node(`not (${x.text})`, (data, row) => 1 - x.at(data, row))),
      fc.tuple(tie("test"), fc.constantFrom(["and", 0], ["or", 1]), tie("test")).map(([x, [word, settles], y]) =>
        node(`(${x.text}) ${word} (${y.text})`, (data, row) => {
          const verdicts = [x.at(data, row), y.at(data, row)];
          return verdicts.includes(settles) ? settles : verdicts.includes(NaN) ? NaN : 1 - settles;
        }),
      ),
    ),
  };
});

it("works out what JavaScript does, or refuses a row that has no value", () => {
  let agreed = 0;
  const property = fc.property(fc.record({ a: column, b: column, "c d": column }), number, (columns, { text, at }) => {
    const data = { ...columns, isLost: false };
    const expected = columns.a.map((_, row) => at(data, row));
    let found;
    try {
      found = read(columns, { derive: `z = ${text}` }).details.data.z;
    } catch (error) {
      expect(error).toBeInstanceOf(UsageError);
      return void expect([error.message, data.isLost]).toEqual([expect.stringMatching(/has no value/), true]);
    }
    expect(found.filter((value) => Math.abs(value) === Infinity)).toEqual([]);
    if (data.isLost) return;
    expect(found.map(Number.isNaN)).toEqual(expected.map(Number.isNaN));
    for (const [row, value] of expected.entries())
      if (!Number.isNaN(value)) expect(Math.abs(found[row] - value)).toBeLessThan(1e-7 * (1 + Math.abs(value)));
    agreed++;
  });
  fc.assert(property, { seed: 22, numRuns: 1500 });
  expect(agreed).toBeGreaterThan(700);
});
