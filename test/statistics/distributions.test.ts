import betaincinv from "@stdlib/math-base-special-betaincinv";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as distributions from "../../src/math/probability/distributions";
import { gammaAbove } from "../../src/math/probability/gamma";
import * as mixtures from "../../src/math/probability/mixtures";
import reference from "../reference/distributions.json";

const functions = {
  ...distributions,
  ...mixtures,
  gammaAbove,
  clopperPearsonLow: (x, n) => distributions.clopperPearson(x, n, 0.99)[0],
  clopperPearsonHigh: (x, n) => distributions.clopperPearson(x, n, 0.99)[1],
};

// R's own pt with ncp and ptukey are good to fewer digits than its other functions.
const PRECISION = { noncentralTAbove: 1e-7, studentizedRangeAbove: 1e-5 };

describe("distributions agree with R", () => {
  it.each(Object.entries(reference))("%s", (name, cases) => {
    for (const numbers of cases) {
      const given = numbers.slice(0, -1);
      const expected = numbers.at(-1);
      const error = Math.abs(functions[name](...given) - expected);
      expect(error, `${name}(${given})`).toBeLessThanOrEqual((PRECISION[name] ?? 1e-8) * Math.abs(expected));
    }
  });
});

it("gives Clopper and Pearson's ends as the beta's inverse does, for any counts", () => {
  const count = fc.oneof(fc.integer({ min: 25, max: 200 }), fc.integer({ min: 25, max: 12_000 }));
  fc.assert(
    fc.property(count, count, fc.constantFrom(0.01, 0.5, 0.95, 0.99, 0.999999), (yes, no, level) => {
      const [low, high] = distributions.clopperPearson(yes, yes + no, level);
      expect(low / betaincinv((1 - level) / 2, yes, no + 1, false)).toBeCloseTo(1, 9);
      expect(high / betaincinv((1 - level) / 2, yes + 1, no, true)).toBeCloseTo(1, 8);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
