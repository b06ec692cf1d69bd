import fc from "fast-check";
import { expect, test } from "vitest";
import { progressBar } from "../../src/magic/progress-bar";
import { OutputArea } from "../../src/hosts/kernel/server/output-area";
import { settled } from "../../src/hosts/notebook/notebook";
import { Recorder } from "../../src/hosts/notebook/run/recorder";
import { code } from "../cli/support";

/** What a notebook holds at the end, and what a client that can neither clear nor update has printed. */
function play(outputs) {
  const recorder = new Recorder();
  const cell = code("");
  const printed = [];
  const area = new OutputArea((type, content) => {
    recorder.record(cell, type, content);
    if (type === "stream") printed.push(...content.text);
    else if (type === "display_data" && !content.transient) printed.push(content.data);
  });
  for (const output of structuredClone(outputs)) area.add(output);
  area.finish();
  return { saved: settled(cell.outputs), printed };
}

test("a cell's saved and printed outputs are the same with and without progress", () => {
  const output = fc.oneof(
    fc.record({
      type: fc.constant("stream"),
      content: fc.record({ name: fc.constantFrom("stdout", "stderr"), text: fc.string() }),
    }),
    fc.record({
      type: fc.constantFrom("display_data", "progress", "progress", "clear_output"),
      content: fc.record({ data: fc.record({ "text/plain": fc.string() }) }),
    }),
  );
  fc.assert(
    fc.property(fc.array(output), (outputs) => {
      expect(play(outputs)).toEqual(play(outputs.filter(({ type }) => type !== "progress")));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("the bar appears after half a second, with the time left in its stage", () => {
  const shown = [];
  let now = 0;
  const listener = progressBar(
    (bar) => shown.push(bar["text/plain"]),
    () => now,
  );
  for (const [at, stage, done] of [
    [0, "Shuffling", 0],
    [400, "Shuffling", 4],
    [1000, "Shuffling", 10],
    [1050, "Shuffling", 11],
    [2000, "Bootstrapping", 0],
    [62_000, "Bootstrapping", 25],
  ]) {
    now = at;
    listener({ stage, done, total: 100, span: () => [0, 1] });
  }
  expect(shown).toEqual([
    "[##..................] Shuffling: 10%, about 9 s left",
    "[....................] Bootstrapping: 0%",
    "[#####...............] Bootstrapping: 25%, about 3 min left. Lower --resamples to shorten it, or add --interval none.",
  ]);
});
