// The kernels' draws, held against chances that are known and against the plain schemes.
import { describe, expect, it } from "vitest";
import { indexSamplerOf, drawReader, pitchOf } from "../../src/engine/fast/index-sampler";
import { Workspace } from "../../src/engine/fast/kernels";
import { arrange, layoutOfSizes } from "../../src/engine/layout";
import { Random } from "../../src/engine/random/generator";
import { createScheme } from "../../src/engine/schemes";
import { distance } from "../support/draws";
import { misfit, normals } from "../support/samples";

function listing(scheme, ordered = true) {
  const workspace = new Workspace();
  const random = new Random(3);
  const indexSampler = indexSamplerOf(scheme, ordered, workspace);
  const read = drawReader(indexSampler, workspace);
  const picks = workspace.reserve(pitchOf(indexSampler) / 8);
  workspace.enter(random);
  indexSampler.reset?.();
  return () => (indexSampler.drawIndices(random, picks), read(picks));
}

function plainly(scheme) {
  const drawer = createScheme(scheme);
  const random = new Random(4);
  return () => drawer.draw(random);
}

const codes = (size, of) => Int32Array.from({ length: size }, (_, i) => of(i));
const layoutOf = (size, { blocks, ...parts }) =>
  arrange({ size, blocks, ...Object.fromEntries(Object.entries(parts).map(([name, of]) => [name, codes(size, of)])) })
    .layout;
const even = (length) => Array(length).fill(1 / length);

describe("every draw is as likely as any other", () => {
  it.each([
    ["orders of 5", { kind: "reorder", layout: layoutOfSizes([5]) }, 120],
    [
      "orders in strata",
      { kind: "reorder", layout: layoutOf(7, { strata: (i) => i % 2, groups: (i) => i >> 2 }) },
      144,
    ],
    ["resamples of 4", { kind: "bootstrap", layout: layoutOfSizes([4]) }, 256],
    ["pooled strata", { kind: "pooled", layout: layoutOf(5, { strata: (i) => i % 2, groups: (i) => i >> 2 }) }, 108],
    ["orders of 3 conditions", { kind: "subjects", layout: layoutOfSizes([3]), levels: [3] }, 216],
    ["orders of two factors", { kind: "subjects", layout: layoutOfSizes([1, 1]), levels: [2, 3] }, 288],
    ["signs of 7", { kind: "flip", layout: layoutOfSizes([7]) }, 128],
    ["signs of clusters", { kind: "wild", layout: layoutOf(11, { clusters: (i) => i >> 1 }) }, 64],
    ["orders with signs", { kind: "wavelets", scales: layoutOf(4, { strata: (i) => Math.sign(i) }) }, 96],
    ["moving blocks", { kind: "bootstrap", layout: layoutOf(7, { blocks: { length: 3, kind: "moving" } }) }, 125],
    [
      "long circular blocks",
      { kind: "bootstrap", layout: layoutOf(21, { blocks: { length: 18, kind: "circular" } }) },
      441,
    ],
  ])("%s", (_, scheme, count) => {
    const tally = (next) => {
      const seen = new Map();
      for (let k = 0; k < 20_000; k++) {
        const { rows, weights = [], orders = [] } = next();
        const key = `${rows} ${weights} ${orders}`;
        seen.set(key, (seen.get(key) ?? 0) + 1);
      }
      return seen;
    };
    const fast = tally(listing(scheme));
    const plain = tally(plainly(scheme));
    expect([...fast.keys()].sort()).toEqual([...plain.keys()].sort());
    expect(fast.size).toBe(count);
    expect(misfit([...fast.values()], even(count))).toBeLessThan(1);
  });
});

describe("every row is as likely as any other", () => {
  // 1,986 leaves the most that 16 bits can, and 2,049 is the first to take 32.
  it.each([3, 1000, 1986, 2048, 2049, 7001])("among %i", (size) => {
    const next = listing({ kind: "bootstrap", layout: layoutOfSizes([size]) });
    const counts = new Float64Array(size);
    for (let k = 0; k < 2e7 / Math.max(size, 1000); k++) {
      const { rows } = next();
      for (let i = 0; i < size; i++) counts[rows[i]]++;
    }
    expect(misfit([...counts], even(size))).toBeLessThan(1);
  });

  it.each([30, 37, 45])("to land among the first %i of 75", (first) => {
    const next = listing({ kind: "relabel", layout: layoutOfSizes([first, 75 - first]) }, false);
    const counts = new Float64Array(75);
    for (let k = 0; k < 50_000; k++) for (const row of next().rows.subarray(0, first)) counts[row]++;
    expect(misfit([...counts], even(75))).toBeLessThan(1);
  });

  it.each([1986, 2060])("to be drawn first from %i", (size) => {
    const next = listing({ kind: "relabel", layout: layoutOfSizes([20, size - 20]) }, false);
    const counts = new Float64Array(size);
    for (let k = 0; k < 20_000; k++) for (const row of next().rows.subarray(0, 20)) counts[row]++;
    expect(misfit([...counts], even(size))).toBeLessThan(1);
  });
});

describe("draws follow the plain scheme's distribution", () => {
  const two = (i) => Number(i % 3 === 0);
  const three = (i) => ((i * i) % 3) + Number(i % 7 === 0);
  const clusters = (i) => Math.floor(Math.sqrt(3 * i));
  const stationary = (size, length, parts) => layoutOf(size, { ...parts, blocks: { length, kind: "stationary" } });
  it.each([
    ["shuffles in strata", "relabel", layoutOf(90, { groups: three, strata: (i) => i % 4 })],
    ["halves by coin", "relabel", layoutOfSizes([33, 34])],
    ["a smaller first group by coin", "relabel", layoutOfSizes([27, 42])],
    ["a larger first group by coin, in several batches", "relabel", layoutOfSizes([17_500, 16_003])],
    ["shuffles in chunks", "relabel", layoutOf(5000, { groups: three })],
    ["shuffles of strata in chunks", "relabel", layoutOf(5200, { groups: two, strata: (i) => Number(i % 5 === 0) })],
    ["shuffles among many groups", "relabel", layoutOf(2100, { groups: (i) => i % 30 })],
    ["shuffles of unequal clusters", "relabel", layoutOf(90, { clusters, groups: (i) => clusters(i) % 2 })],
    ["a bootstrap in chunks", "bootstrap", layoutOfSizes([4500, 30])],
    ["a bootstrap of unequal clusters", "bootstrap", layoutOf(90, { clusters, groups: (i) => clusters(i) % 2 })],
    ["a pooled bootstrap in chunks", "pooled", layoutOf(4500, { groups: two })],
    ["more signs than one batch has", "flip", layoutOfSizes([16_500])],
    ["short stationary blocks", "bootstrap", stationary(60, 2, { groups: two })],
    ["long stationary blocks", "bootstrap", stationary(150, 40)],
    ["stationary blocks of one", "bootstrap", stationary(30, 1)],
    ["stationary blocks of a short series", "bootstrap", stationary(7, 5)],
  ])("%s", (_, kind, layout) => {
    const values = normals(layout.size, 1).map((z, i) => z + (9 * i) / layout.size);
    const count = layout.size > 1000 ? 1000 : 10_000;
    /** The sums of the first group and of the last, and how many rows follow the one before. */
    const statistics = (next) => {
      const found = [0, 1, 2].map(() => new Float64Array(count));
      for (let k = 0; k < count; k++) {
        const { rows, ends, weights } = next();
        for (let i = 0, first = ends[0], last = ends.at(-2) ?? 0, all = ends.at(-1); i < all; i++) {
          const value = values[rows[i]] * (weights?.[i] ?? 1);
          if (i < first) found[0][k] += value;
          if (i >= last) found[1][k] += value;
          if (layout.window && rows[i] === rows[i - 1] + 1) found[2][k]++;
        }
      }
      return found;
    };
    const [fast, plain] = [listing({ kind, layout }, false), plainly({ kind, layout })].map(statistics);
    fast.forEach((found, k) => expect(distance(found, plain[k])).toBeLessThan(1));
    if (kind === "relabel")
      expect(new Set(listing({ kind, layout }, false)().rows.slice(0, layout.size)).size).toBe(layout.size);
  });
});
