import { describe, expect, it } from "vitest";
import { Random } from "../../src/engine/random/generator";
import { binomial, gamma, hypergeometric, normal } from "../../src/engine/random/variates";
import { LatinWalk } from "../../src/engine/schemes/latin";
import { normalBelow } from "../../src/math/probability/distributions";
import { gammaAbove } from "../../src/math/probability/gamma";
import { misfit } from "../support/samples";

function tallies(length, draw, times = 100_000) {
  const random = new Random(5);
  const counts = Array(length).fill(0);
  for (let i = 0; i < times; i++) counts[draw(random)]++;
  expect(counts).toHaveLength(length);
  return counts;
}
const even = (length) => Array(length).fill(1 / length);
const logChoose = (n, k) =>
  k < 0 || k > n
    ? -Infinity
    : Array.from({ length: k }, (_, i) => Math.log((n - i) / (i + 1))).reduce((a, b) => a + b, 0);

describe("the generator", () => {
  it("is xoshiro128++", () => {
    const random = new Random(0);
    random.state.set([1, 2, 3, 4]);
    // The first outputs of the authors' C code from this state.
    expect([1, 2, 3, 4].map(() => random.word() >>> 0)).toEqual([641, 1573767, 3222811527, 3517856514]);
  });

  it("starts a different stream for each seed, purpose and block", () => {
    const starts = [0, 1, -1, 2 ** 32, 2 ** 53 - 1].flatMap((seed) =>
      [0, 1, 2].flatMap((stream) => [0, 1, 2].map((block) => new Random(seed, stream, block).word())),
    );
    expect(new Set(starts).size).toBe(45);
  });

  it("gives unrelated first draws in neighbouring blocks", () => {
    let block = 0;
    const pair = () => 8 * new Random(1, 0, block++).below(8) + new Random(1, 0, block++).below(8);
    expect(misfit(tallies(64, pair, 30_000), even(64))).toBeLessThan(1);
  });

  it("has no bias where a bound fits 2³² badly", () => {
    // Multiplying without rejecting would favour two residues in three here.
    expect(
      misfit(
        tallies(3, (random) => random.below(3 * 2 ** 29) % 3),
        even(3),
      ),
    ).toBeLessThan(1);
  });

  it("shuffles into every order equally often", () => {
    const orders = new Map();
    const counts = tallies(24, (random) => {
      const items = Int32Array.of(0, 1, 2, 3);
      random.shuffle(items);
      return orders.get(items.join()) ?? orders.set(items.join(), orders.size).size - 1;
    });
    expect(misfit(counts, even(24))).toBeLessThan(1);
  });
});

describe("variates follow their distributions", () => {
  it.each([
    [5, 0.3],
    [17, 0.5],
    [400, 0.019],
    [400, 0.021],
    [900, 0.93],
  ])("binomial(%i, %f)", (n, p) => {
    const chances = Array.from({ length: n + 1 }, (_, k) =>
      Math.exp(logChoose(n, k) + k * Math.log(p) + (n - k) * Math.log(1 - p)),
    );
    expect(
      misfit(
        tallies(n + 1, (random) => binomial(random, n, p)),
        chances,
      ),
    ).toBeLessThan(1);
  });

  it.each([
    [4, 6, 5],
    [17, 17, 16],
    [30, 700, 200],
    [600, 300, 750],
    [470, 940, 480],
  ])("hypergeometric(%i, %i, %i)", (good, bad, draws) => {
    const chances = Array.from({ length: good + 1 }, (_, k) =>
      Math.exp(logChoose(good, k) + logChoose(bad, draws - k) - logChoose(good + bad, draws)),
    );
    expect(
      misfit(
        tallies(good + 1, (random) => hypergeometric(random, good, bad, draws)),
        chances,
      ),
    ).toBeLessThan(1);
  });

  it("normal", () => {
    expect(
      misfit(
        tallies(50, (random) => Math.floor(50 * normalBelow(normal(random)))),
        even(50),
      ),
    ).toBeLessThan(1);
  });

  it.each([1, 2, 500])("gamma(%i)", (shape) => {
    expect(
      misfit(
        tallies(50, (random) => Math.floor(50 * gammaAbove(gamma(random, shape), shape))),
        even(50),
      ),
    ).toBeLessThan(1);
  });

  it("all 576 Latin squares of side 4", () => {
    const walk = new LatinWalk(4);
    const squares = new Map();
    const counts = tallies(
      576,
      (random) => squares.get(walk.next(random).join()) ?? squares.set(walk.square.join(), squares.size).size - 1,
      40_000,
    );
    expect(misfit(counts, even(576))).toBeLessThan(1);
  });
});
