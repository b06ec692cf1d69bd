import { EventEmitter } from "node:events";
import { expect, it, vi } from "vitest";
import { relaySignals } from "../../scripts/setup.mjs";

it.each([
  ["linux", [["SIGINT"]]],
  ["win32", []],
])("on %s, npm start waits at Ctrl-C and sends its child %j", (platform, sent) => {
  const parent = Object.assign(new EventEmitter(), { platform });
  const kill = vi.fn();
  relaySignals({ kill }, parent);
  expect(parent.emit("SIGINT")).toBe(true);
  expect(kill.mock.calls).toEqual(sent);
});
