import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, it } from "vitest";
import { describeWith, DRUG_TRIAL, folderWith, notebook, resample, succeed } from "../cli/support";
import { launchChromium, startLab } from "./support";

const CELL = DRUG_TRIAL.replace(/$/m, " --show steps,cutoff,formula");

/** JupyterLab draws on a canvas, so the words and the orange bars of its latest frame are noted as they are drawn. */
function watchCanvas() {
  const { clearRect, fillText, fill } = CanvasRenderingContext2D.prototype;
  const frame = (window.frame = { words: "", orange: 0 });
  Object.assign(CanvasRenderingContext2D.prototype, {
    clearRect(...area) {
      Object.assign(frame, { words: "", orange: 0 });
      clearRect.apply(this, area);
    },
    fillText(text, ...place) {
      frame.words += text;
      fillText.call(this, text, ...place);
    },
    fill(...path) {
      frame.orange += Number(this.fillStyle === "#d55e00");
      fill.apply(this, path);
    },
  });
}

function readSvg() {
  const svg = document.querySelector("svg.marks");
  return { words: svg?.textContent ?? "", orange: svg?.querySelectorAll('path[fill="#d55e00"]').length };
}

/** Moves each kind of slider. `read` runs in the page, and says what the chart shows. */
async function play(page, read) {
  const words = async () => (await page.evaluate(read)).words;
  const orange = async () => (await page.evaluate(read)).orange;
  const move = async (name, value, expected) => {
    await page.getByRole("slider", { name }).fill(value);
    await expect.poll(words, { timeout: 20_000 }).toMatch(expected);
  };
  await expect.poll(words, { timeout: 90_000 }).toMatch(/No\. 20: .*20 resamples so far.*As observed: p = 0\.0019/);
  await move("Step", "1", /No\. 1: .*of 1 as extreme so far/);
  await move("Step", "24", /The data: difference in means = 12\.97.*172 of all 92,378 possible: p = 0\.0019/);
  // Of the 92,378 relabellings, 254 have a gap of 12.47 or more.
  await move("Observed value", "12.47", /If it were 12\.47: p = 0\.0027/);
  const before = await orange();
  await move("Observed value", "5.97", /If it were 5\.97/);
  expect(await orange()).toBeGreaterThan(before);
  await move("Level", "50", /50% interval: 10\.\d+ to 15\.\d+/);
}

describeWith(["JupyterLab", "Chromium"], "the sliders of --show", () => {
  const root = folderWith({ "00-tour.ipynb": notebook(CELL) });
  let lab, browser;
  beforeAll(async () => {
    const exported = succeed(resample(root, ["run", "00-tour.ipynb"])).then(() =>
      succeed(resample(root, ["export", "00-tour.ipynb"])),
    );
    [lab, browser] = await Promise.all([startLab(root, ["."]), launchChromium(), exported]);
  }, 240_000);
  afterAll(async () => {
    await browser?.close();
    await lab?.stop();
  });

  it("move in an exported page, with no kernel and no network", async () => {
    const page = await browser.newPage({ offline: true });
    await page.goto(pathToFileURL(join(root, "00-tour.html")).href);
    await play(page, readSvg);
  }, 120_000);

  it("move in JupyterLab", async () => {
    const page = await browser.newPage({ viewport: { width: 1300, height: 1600 } });
    page.setDefaultTimeout(90_000);
    await page.route(
      (address) => address.origin !== lab.origin,
      (route) => route.abort(),
    );
    await page.addInitScript(watchCanvas);
    await page.goto(lab.url);
    await page.locator(".jp-OutputArea img").waitFor();
    await page.evaluate(() => void window.jupyterapp.commands.execute("notebook:trust"));
    await page.locator(".jp-Dialog .jp-mod-accept").click();
    await play(page, () => window.frame);
  }, 240_000);
});
