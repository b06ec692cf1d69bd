import fc from "fast-check";
import { expect, test } from "vitest";
import { progressBar } from "../../src/magic/progress-bar";
import { OutputArea } from "../../src/kernel/server/output-area";

/** What a notebook holds at the end, by the protocol's rules for updating and clearing. */
function saved(outputs) {
  let held = [];
  const area = new OutputArea((type, content) => {
    if (type === "clear_output") held = [];
    else if (type === "stream" && held.at(-1)?.name === content.name) held.at(-1).text += content.text;
    else if (type !== "update_display_data") held.push({ ...content });
  });
  for (const output of structuredClone(outputs)) area.add(output);
  area.finish();
  return held;
}

test("a cell's saved outputs are the same with and without progress", () => {
  const output = fc.oneof(
    fc.record({
      type: fc.constant("stream"),
      content: fc.record({ name: fc.constantFrom("stdout", "stderr"), text: fc.string() }),
    }),
    fc.record({
      type: fc.constantFrom("display_data", "progress", "progress", "clear_output"),
      content: fc.record({ data: fc.nat() }),
    }),
  );
  fc.assert(
    fc.property(fc.array(output), (outputs) => {
      expect(saved(outputs)).toEqual(saved(outputs.filter(({ type }) => type !== "progress")));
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
    listener({ stage, done, total: 100 });
  }
  expect(shown).toEqual([
    "[##..................] Shuffling: 10%, about 9 s left",
    "[....................] Bootstrapping: 0%",
    "[#####...............] Bootstrapping: 25%, about 3 min left",
  ]);
});
