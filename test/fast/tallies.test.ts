import fc from "fast-check";
import { expect, it } from "vitest";
import { subsetSum, tossedSum } from "../../src/engine/exact/lattice";
import { CLASSES, plainClassifier, wideClassifier } from "../../src/engine/testing/classes";
import { StepDown } from "../../src/engine/testing/step-down";

const value = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -3, max: 3 }) },
  fc.constantFrom(NaN, Infinity, -Infinity),
);
/** Three or more rows of one width. */
const rows = fc
  .integer({ min: 1, max: 9 })
  .chain((width) =>
    fc.array(fc.array(value, { minLength: width, maxLength: width }), { minLength: 3, maxLength: 30, size: "max" }),
  );
const check = (property) => fc.assert(property, { seed: 1, numRuns: 60 });

it("the kernel classes outcomes as the plain loop does", () =>
  check(
    fc.property(rows, ([low, high, ...outcomes]) => {
      const [wide, plain] = [wideClassifier, plainClassifier].map((make) => {
        const classifier = make(Float64Array.from(low), Float64Array.from(high));
        for (const part of [outcomes, outcomes.slice(1)]) classifier.add(Float64Array.from(part.flat()), part.length);
        return low.map((_, output) => Array.from({ length: CLASSES }, (_, kind) => classifier.of(output, kind)));
      });
      expect(wide).toEqual(plain);
    }),
  ));

it("the step-down counts what its definition says", () =>
  check(
    fc.property(rows, fc.constantFrom("less", "greater", { centre: 0 }), ([first, ...outcomes], tail) => {
      const observed = first.map((each, k) => (Number.isFinite(each) ? each : 0) + k / 64);
      const score = (each, k) =>
        (tail === "less" ? 1 - each : tail === "greater" ? each - 1 : Math.abs(each - 1)) / 2 ** (k % 3);
      const scores = observed.map(score);
      const stepDown = new StepDown(
        observed.map((each, k) => ({
          observed: each,
          tolerance: 0,
          tail,
          standard: { centre: 1, scale: 2 ** (k % 3) },
        })),
      );
      stepDown.add(Float64Array.from(outcomes.flat()), outcomes.length);
      const isWeaker = (j, k) => scores[j] < scores[k] || (scores[j] === scores[k] && j <= k);
      expect([...stepDown.rawCounts()]).toEqual(
        scores.map(
          (own, k) => outcomes.filter((row) => row.some((each, j) => isWeaker(j, k) && score(each, j) >= own)).length,
        ),
      );
    }),
  ));

/** The ways to reach each sum with each number of the integers, counted in whole numbers. */
function waysOf(integers, most) {
  const ways = Array.from({ length: most + 1 }, () => []);
  ways[0][0] = 1n;
  for (const integer of integers)
    for (let k = most; k > 0; k--)
      ways[k - 1].forEach((count, s) => (ways[k][s + integer] = (ways[k][s + integer] ?? 0n) + count));
  return ways;
}

function expectChances(plan, ways) {
  const chances = plan.chances();
  const all = Number(ways.reduce((a, b) => a + b));
  chances.forEach((chance, k) => {
    const wanted = Number(ways[plan.first + k] ?? 0n) / all;
    expect(Math.abs(chance - wanted)).toBeLessThanOrEqual(1e-12 * wanted);
  });
  expect(chances.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
}

it("a lattice gives the chance of every sum of a subset", () =>
  check(
    fc.property(fc.array(fc.nat(30), { minLength: 2, maxLength: 25, size: "max" }), fc.nat(), (integers, pick) => {
      const size = pick % (integers.length + 1);
      expectChances(subsetSum(Float64Array.from(integers), size), waysOf(integers, size)[size]);
    }),
  ));

it("a lattice keeps its far tails when its counts grow large enough to be scaled", () => {
  const integers = Array.from({ length: 620 }, (_, i) => [0, 0, 0, 0, 1, 0, 0, 2][i % 8]);
  const ways = waysOf(integers, 300);
  expectChances(subsetSum(Float64Array.from(integers), 300), ways[300]);
  const many = integers.map((integer) => integer + 1);
  const tossed = many.reduce(
    (so, integer) => Array.from({ length: so.length + integer }, (_, s) => (so[s] ?? 0n) + (so[s - integer] ?? 0n)),
    [1n],
  );
  expectChances(tossedSum(Float64Array.from(many)), tossed);
});
