import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { vi } from "vitest";
import { BIN, findChromium, folderWith, start } from "../cli/support";

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
}

/** Opens an exported page, and notes every request that it makes and every complaint. */
export async function openPage(browser, path, options = {}) {
  const page = await browser.newPage(options);
  const requests = [];
  const complaints = [];
  const { href } = pathToFileURL(path);
  page.on(
    "request",
    (request) => request.url() === href || /^(data|blob):/.test(request.url()) || requests.push(request.url()),
  );
  page.on("console", (message) => complaints.push(message.text()));
  page.on("dialog", (dialog) => (complaints.push(dialog.type()), dialog.accept()));
  page.on("pageerror", (error) => complaints.push(error.message));
  await page.goto(href);
  if (options.javaScriptEnabled !== false) await page.waitForSelector("html[data-charts]", { state: "attached" });
  return { page, requests, complaints };
}

/** Variables that keep Jupyter away from the user's own kernels, settings and trust. */
export function privateJupyter() {
  const home = folderWith();
  const names = ["JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"];
  return Object.fromEntries(names.map((name) => [name, join(home, name)]));
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts `resample lab` as a user would, but with no browser and none of JupyterLab's own look-ups on the web. */
export async function startLab(cwd, args = [], bin = BIN) {
  const options = [
    "--no-browser",
    "--ip=127.0.0.1",
    `--port=${await freePort()}`,
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    "--LabApp.expose_app_in_browser=True",
  ];
  const lab = start(process.execPath, [bin, "lab", ...args, ...options], { cwd, env: privateJupyter() });
  const [url, origin, token] = await lab.until(/(http:\/\/127\.0\.0\.1:\d+)\/\S*?token=(\w+)(?=\s)/);
  const api = async (path) => (await fetch(`${origin}/api/${path}?token=${token}`)).json();
  const stop = () => (lab.child.kill("SIGTERM"), lab.done);
  // Jupyter prints its address before it listens there.
  await vi.waitFor(() => api("status"), { timeout: 90_000, interval: 100 });
  return { url, origin, token, api, stop };
}
