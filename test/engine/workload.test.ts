import { expect, it } from "vitest";
import "../../src";
import { layoutOfSizes } from "../../src/engine/layout";
import { withinReach } from "../../src/inference/workload";

/** What becomes of a request whose every resample takes so many milliseconds. */
function sized(milliseconds, options = {}) {
  const measure = { width: 1, cost: 1000 * milliseconds, evaluate() {} };
  const bootstrap = { scheme: { kind: "bootstrap", layout: layoutOfSizes([1000]) }, measure };
  const notes = [];
  const { resamples } = withinReach({ options, note: (text) => notes.push(text) }, { bootstrap }).options;
  return [resamples, ...notes];
}

it("takes fewer resamples only for a very large job, never under 1,000, and says so", () => {
  expect(sized(3)).toEqual([undefined]);
  expect(sized(5)).toEqual([2000, expect.stringMatching(/took 2,000 resamples.*raise --resamples/)]);
  expect(sized(5000)[0]).toBe(1000);
});

it("leaves alone a number that was asked for, and work that is not to be done", () => {
  expect([sized(5000, { resamples: 10_000 }), sized(5000, { resamples: "auto" })]).toEqual([[10_000], ["auto"]]);
  expect(sized(5000, { interval: "none" })).toEqual([undefined]);
});
