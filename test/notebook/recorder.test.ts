import { expect, it } from "vitest";
import { Recorder } from "../../src/hosts/notebook/run/recorder";
import { code } from "../cli/support";

const stream = (name, text) => ["stream", { name, text }];
const display = (text, id, type = "display_data") => [
  type,
  { data: { "text/plain": text }, transient: { display_id: id } },
];
const clear = (wait) => ["clear_output", { wait }];

/** Plays each list of messages to a cell of its own, and gives the text of each cell's outputs. */
function play(...lists) {
  const recorder = new Recorder();
  const cells = lists.map(() => code(""));
  lists.forEach((list, i) => list.forEach(([type, content]) => recorder.record(cells[i], type, content)));
  expect(JSON.stringify(cells)).not.toContain("transient");
  return cells.map(({ outputs }) => outputs.map((output) => output.text ?? output.data["text/plain"]));
}

it("joins the pieces of a stream, but not across another output", () => {
  const messages = [stream("stdout", "a"), stream("stdout", "b"), stream("stderr", "c"), stream("stdout", "d")];
  expect(play(messages)).toEqual([["ab", "c", "d"]]);
});

it("clears at once, or when the next output comes", () => {
  const cells = play(
    [display("a"), clear(false)],
    [display("a"), clear(true)],
    [display("a"), clear(true), display("b"), display("c")],
  );
  expect(cells).toEqual([[], ["a"], ["b", "c"]]);
});

it("updates a display wherever it is, and no other", () => {
  const update = (text, id) => display(text, id, "update_display_data");
  const cells = play(
    [display("old", "x"), display("other"), display("old", "x")],
    [update("new", "x"), update("lost", "y"), update("lost")],
  );
  expect(cells).toEqual([["new", "other", "new"], []]);
});
