import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import {
  CHART,
  code,
  describeWith,
  DRUG_TRIAL,
  folderWith,
  markdown,
  notebook,
  read,
  resample,
  shown,
  succeed,
} from "../cli/support";
import { launchChromium, openPage } from "./support";

describeWith(["Chromium"], "an exported page", () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  const open = (cwd, name, options) => openPage(browser, join(cwd, name), options);

  describe("of real results", () => {
    const prose = markdown("# Trial\n## The gap\n$$\\bar x_1 - \\bar x_2$$");
    const cwd = folderWith({ "n.ipynb": notebook(prose, DRUG_TRIAL, "%%resample proportion\nheads: 15\ntails: 2") });
    beforeAll(async () => {
      await succeed(resample(cwd, ["run", "n.ipynb"]));
      await succeed(resample(cwd, ["export", "n.ipynb"]));
    });

    it("draws every chart, with tooltips, while the network is blocked", async () => {
      const { page, requests, complaints } = await open(cwd, "n.html", { offline: true });
      const charts = await page.locator("figure.chart").all();
      expect(charts).toHaveLength(2);
      for (const chart of charts) {
        expect(await chart.locator("svg .role-mark path").count()).toBeGreaterThan(10);
        expect(await chart.locator("img").isVisible()).toBe(false);
      }
      await charts[0].locator("svg .mark-rect.role-mark path").nth(20).hover({ force: true });
      expect(await page.locator("#vg-tooltip-element.visible").innerText()).toMatch(/\d%/);
      expect(
        await page.evaluate(() =>
          document.fonts.ready.then((fonts) => [...fonts].some(({ status }) => status === "loaded")),
        ),
      ).toBe(true);
      expect([requests, complaints]).toEqual([[], []]);
    });

    it("shows pictures when scripts are off", async () => {
      const { page, requests } = await open(cwd, "n.html", { offline: true, javaScriptEnabled: false });
      const pictures = await page.locator("figure.chart img").all();
      expect(pictures).toHaveLength(2);
      for (const picture of pictures) expect((await picture.boundingBox()).height).toBeGreaterThan(100);
      expect(await page.locator(".katex-display").isVisible()).toBe(true);
      expect(requests).toEqual([]);
    });

    it("fits a phone, with the charts' panels stacked and legible", async () => {
      const { page } = await open(cwd, "n.html", { offline: true, viewport: { width: 375, height: 700 } });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
      const scale = await page
        .locator("figure.chart svg")
        .first()
        .evaluate((svg) => svg.getScreenCTM().a);
      expect(scale).toBeGreaterThan(0.75);
    });
  });

  it.each([[[]], [["--live"]]])("has working sliders, and folds what JupyterLab folds, given %j", async (flags) => {
    const slider = {
      params: [{ name: "cut", value: 1, bind: { input: "range", min: 1, max: 3, step: 1, element: "main" } }],
      hconcat: [
        { data: { values: [{ x: 1 }, { x: 2 }, { x: 3 }] }, transform: [{ filter: "datum.x <= cut" }], mark: "point" },
      ],
    };
    const printing = (text, metadata) =>
      code(`%resample help # ${text}`, { metadata, outputs: [{ output_type: "stream", name: "stdout", text }] });
    const cwd = folderWith({
      "n.ipynb": notebook(
        shown({ [CHART]: slider }),
        markdown("<details><summary>Answer</summary>\n\nIt is *two*.\n\n</details>"),
        printing("first", { jupyter: { source_hidden: true } }),
        printing("second", { jupyter: { outputs_hidden: true } }),
        printing("third", { collapsed: true }),
      ),
    });
    await succeed(resample(cwd, ["export", "n.ipynb", ...flags]));
    const { page, complaints } = await open(cwd, "n.html", { viewport: { width: 375, height: 700 } });
    await page.locator("figure.chart").getByRole("slider").press("End");
    await expect.poll(() => page.locator(".mark-symbol path").count()).toBe(3);
    expect(await page.locator("main details:not([open]) > summary").allInnerTexts()).toEqual([
      "Answer",
      "Code",
      "Output",
      "Output",
    ]);
    expect(await page.locator(".stdout:visible").allInnerTexts()).toEqual(["first"]);
    expect(await page.locator(":is(.input, .editor):visible").count()).toBe(flags.length > 0 ? 3 : 2);
    await page.getByText("Answer").click();
    expect(await page.getByText("It is two.").isVisible()).toBe(true);
    expect(complaints).toEqual([]);
  });

  describe("of a notebook with scripts and addresses in it", () => {
    const heard = [];
    const server = createServer((request, response) => (heard.push(request.url), response.end("[]")));
    let cwd, origin;
    afterAll(() => server.close());

    beforeAll(async () => {
      await once(server.listen(0, "127.0.0.1"), "listening");
      origin = `http://127.0.0.1:${server.address().port}`;
      const run = "window.ran=1";
      const html = `<script>${run}</script><img src="${origin}/img" onerror="${run}"><svg onload="${run}"><image href="${origin}/svg"/></svg>
<iframe src="${origin}/frame"></iframe><link rel="stylesheet" href="${origin}/css"><style>@import "${origin}/import";</style>
<p style="background:url(${origin}/style)" onmouseover="${run}">kept</p><a id="trap" href="javascript:${run}">link</a>
<video poster="${origin}/poster"></video><details open ontoggle="${run}"></details><span id="exports"></span>`;
      // One for each kind of fault that sanitize-html has mended since the last version that supports Node 20.
      const trap = `<img src="${origin}/trap" onerror="${run}">`;
      const smuggled = [
        `<textarea></textarea/>${trap}</textarea>`,
        `<math><xmp>${trap}</xmp></math>`,
        `<svg><textarea>${trap}</textarea>`,
        `<svg><a><animate attributeName="xlink:href:x" values="#a;javascript:${run}"/><text>a</text></a>`,
        `<div><noscript></div><p title='</noscript>${trap}'>`,
        `<![CDATA[><noscript>]]><p title='</noscript>${trap}'>`,
        `<math><annotation-xml><style>${trap}</style>`,
        `<meta http-equiv="refresh" content="0;url=${origin}/refresh">`,
        `${"<iframe>".repeat(50)}${trap}`,
      ];
      const point = { data: { values: [{ x: 1, image: `${origin}/tooltip`, url: `${origin}/mark` }] }, mark: "point" };
      const modify = "modify('source_0', 2, 3, null, event.dataflow._el.ownerDocument.defaultView.alert, {k: 1})";
      const charts = [
        { data: { url: `${origin}/data` }, mark: "point" },
        { ...point, mark: "image", encoding: { url: { field: "url" }, href: { field: "url" } } },
        { ...point, mark: { type: "point", tooltip: { content: "data" } }, title: `</script><script>${run}</script>` },
        { ...point, usermeta: { embedOptions: { config: `${origin}/config`, ast: false, actions: true } } },
        // GHSA-m9rg-mr6g-75gm: modify() would call any function that an expression could reach.
        { ...point, params: [{ name: "p", on: [{ events: { type: "timer", throttle: 200 }, update: modify }] }] },
      ];
      const hostile = notebook(
        markdown(
          `# </title><script>${run}</script>\n\n${html}\n\n![](${origin}/md) [a](javascript:${run}) $\\href{javascript:${run}}{b}$`,
        ),
        ...["text/html", "text/markdown", "text/plain", "image/png"].map((type) => shown({ [type]: `">${html}` })),
        ...smuggled.map((text) => shown({ "text/html": `${text}.` })),
        shown({ "image/svg+xml": `<svg><script>${run}</script></svg>` }),
        shown({ "application/javascript": run }),
        ...charts.map((spec) => shown({ [CHART]: spec })),
      );
      cwd = folderWith({ "n.ipynb": hostile, "raw.html": `<html data-charts>${html}` });
      await succeed(resample(cwd, ["export", "n.ipynb"]));
      await succeed(resample(cwd, ["export", "n.ipynb", "--live", "-o", "live.html"]));
      const page = read(cwd, "n.html");
      writeFileSync(join(cwd, "no-policy.html"), page.replace(/<meta http-equiv="Content-Security-Policy".*/, ""));
      writeFileSync(join(cwd, "no-sanitiser.html"), page.replace("<main>", `<main>${html}`));
    });

    it("would run and fetch, were its HTML opened as it is", async () => {
      const { page } = await open(cwd, "raw.html");
      expect(await page.evaluate(() => window.ran)).toBe(1);
      await page.close();
      expect(heard).toContain("/img");
    });

    it.each(["n.html", "live.html", "no-policy.html", "no-sanitiser.html"])(
      "runs and fetches nothing as %s",
      async (name) => {
        heard.length = 0;
        const { page, complaints } = await open(cwd, name);
        for (const target of await page.locator("main a:not(.missing)").all()) await target.dispatchEvent("click");
        await page.getByText("kept", { exact: true }).first().hover();
        const charts = page.locator("figure.chart");
        await charts.nth(2).locator(".mark-symbol path").hover({ force: true });
        await page.waitForSelector("#vg-tooltip-element.visible");
        await page.waitForLoadState("networkidle");
        expect(await charts.evaluateAll((all) => all.map((chart) => chart.classList.contains("live")))).toEqual([
          false,
          true,
          true,
          true,
          true,
        ]);
        expect(await page.evaluate(() => window.ran)).toBeUndefined();
        expect(heard).toEqual([]);
        expect(complaints).not.toContain("alert");
        await page.close();
      },
    );
  });
});
