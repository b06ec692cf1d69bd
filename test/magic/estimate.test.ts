// The time that a long request foresees. The clock here ticks with the work, so that nothing is timed.
import { afterEach, describe, expect, it } from "vitest";
import { anova, onProgress, oneSample, power, tree, twoSample } from "../../src";
import { progressBar } from "../../src/magic/progress-bar";
import { normals } from "../support/samples";

afterEach(() => onProgress(undefined));

const a = normals(40, 1);
const b = normals(40, 2);
const STOP = new Error("Seen enough");

/** The first bar that has a time in a stage, where each unit of work takes `pace` milliseconds, and when it came. */
function firstEstimate(run, pace, stage = "") {
  let now = 0;
  let last = 0;
  let found = undefined;
  const bar = progressBar(
    ({ "text/plain": text }) => {
      if (!text.includes(" left") || !text.includes(stage)) return;
      found = { text, at: now };
      throw STOP;
    },
    () => now,
  );
  onProgress((progress) => {
    now += pace * (progress.done - (progress.done < last ? 0 : last));
    last = progress.done;
    bar(progress);
  });
  expect(run).toThrow(STOP);
  return found;
}

describe("a long request", () => {
  const alone = { seed: 1, threads: 1, robust: false, interval: "none", resamples: 1e6 };

  it("shows its time within a second, and what would shorten it", () => {
    const { text, at } = firstEstimate(() => twoSample({ a, b }, alone), 0.12);
    expect(text).toContain("Testing: 0%, about 2 min left. Lower --resamples to shorten it.");
    expect(at).toBeLessThan(1000);
  });

  it("counts the levels of --by that are still to come", () => {
    const data = {
      y: normals(400, 1),
      g: normals(400, 1).map((_, i) => `g${i % 2}`),
      site: normals(400, 1).map((_, i) => `s${Math.floor(i / 80)}`),
    };
    expect(firstEstimate(() => twoSample(data, { ...alone, formula: "y ~ g", by: "site" }), 0.12).text).toContain(
      "about 10 min left",
    );
  });

  it("counts an interval that is still to come", () => {
    const run = () => twoSample({ a, b }, { ...alone, stat: "median", interval: "studentized" });
    expect(firstEstimate(run, 0.12).text).toMatch(/Testing: 0%, about (\d\d min|[\d.]+ h) left/);
  });

  it("is not misled by a long fit before it, or by a slow start", () => {
    let now = 0;
    const texts = [];
    const bar = progressBar(
      ({ "text/plain": text }) => texts.push(text),
      () => now,
    );
    now = 20_000;
    // The test is a tenth of the work, and its 1,000 steps take 2 ms each once the first has taken a second.
    for (let done = 0; done < 500; now += done++ === 0 ? 1000 : 2)
      bar({ stage: "Testing", done, total: 1000, span: () => [0, 0.1] });
    expect(texts.at(-1)).toMatch(/about (19|20) s left/);
  });

  it("does not wait for a block of a slow function of the user's", () => {
    const run = () => oneSample(a, { seed: 1, stat: (values) => values[0] + values[1], interval: "percentile" });
    const { text, at } = firstEstimate(run, 12, "Bootstrapping");
    expect(text).toContain("about 2 min left");
    expect(at).toBeLessThan(1000);
  });

  it.each([
    [
      "Bootstrapping each",
      "Leave --interval out",
      () => oneSample(a, { seed: 1, stat: "median", interval: "studentized" }),
    ],
    ["Jackknifing", "Add --interval percentile --robust no", () => oneSample(a, { seed: 1, stat: "mad" })],
    ["Counting", "Add --exact no", () => twoSample({ a: a.map(Math.round), b: b.map(Math.round) }, { seed: 1 })],
    ["Simulating", "Lower --trials", () => power({ seed: 1, effect: 0.5, n: 30 })],
    ["Cross-validating", "Raise --min-leaf", () => tree({ a, b }, { seed: 1, formula: "a ~ b" })],
    [
      "Fitting",
      "Name fewer predictors",
      () => anova({ a, b, g: a.map((_, i) => `g${i % 5}`) }, { seed: 1, formula: "a ~ g + numeric(b)" }),
    ],
  ])("has a remedy while %s", (stage, remedy, run) => expect(firstEstimate(run, 60_000, stage).text).toContain(remedy));
});
