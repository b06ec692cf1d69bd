/** Drives an ordinary Firefox by WebDriver BiDi. Playwright needs a build of its own. */
import { EventEmitter, once } from "node:events";
import { pathToFileURL } from "node:url";
import WebSocket from "ws";
import { findFirefox, folderWith, start } from "../cli/support";

const KEYS = { Enter: "\uE007", Shift: "\uE008", Control: process.platform === "darwin" ? "\uE03D" : "\uE009" };

export async function launchFirefox() {
  const downloads = folderWith();
  const preferences = {
    "browser.download.folderList": 2,
    "browser.download.dir": downloads,
    "browser.download.alwaysOpenPanel": false,
    "dom.disable_beforeunload": true,
  };
  const lines = Object.entries(preferences).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`);
  const profile = folderWith({ "user.js": lines.join("") });
  const flags = ["--headless", "--offline", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"];
  const firefox = start(findFirefox(), flags, { env: { HOME: profile } });
  const socket = new WebSocket(`${(await firefox.until(/ws:\/\/\S+(?=\s)/))[0]}/session`);
  await once(socket, "open");

  const answers = new EventEmitter();
  const complaints = [];
  socket.on("message", (text) => {
    const message = JSON.parse(text);
    if (message.type === "event") complaints.push(message.params.text);
    else answers.emit(message.id, message);
  });
  let sent = 0;
  async function send(method, params = {}) {
    socket.send(JSON.stringify({ id: ++sent, method, params }));
    const [{ result, message }] = await once(answers, sent);
    if (!result || result.exceptionDetails) throw new Error(message ?? result.exceptionDetails.text);
    return result;
  }
  await send("session.new", { capabilities: {} });
  const { context } = await send("browsingContext.create", { type: "tab" });
  await send("session.subscribe", { events: ["log.entryAdded"], contexts: [context] });

  return {
    downloads,
    complaints,
    open: (path) => send("browsingContext.navigate", { context, url: pathToFileURL(path).href, wait: "complete" }),
    async evaluate(expression) {
      const options = { expression, target: { context }, awaitPromise: true, userActivation: true };
      return (await send("script.evaluate", options)).result.value;
    },
    /** Presses the keys together. */
    press(...keys) {
      const actions = ["keyDown", "keyUp"].flatMap((type) => keys.map((key) => ({ type, value: KEYS[key] ?? key })));
      return send("input.performActions", { context, actions: [{ type: "key", id: "keys", actions }] });
    },
    close: () => (socket.terminate(), firefox.child.kill(), firefox.done),
  };
}
