import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { allAnalyses } from "../../src/magic/magic-options";
import { compareNotebooks } from "../../src/hosts/notebook/compare";
import { readNotebook } from "../../src/hosts/notebook/read-notebook";
import {
  describeWith,
  DRUG_TRIAL,
  folderWith,
  markdown,
  notebook,
  read,
  resample,
  ROOT,
  succeed,
} from "../cli/support";
import { launchFirefox } from "./firefox";
import { download, drop, editorOf, PHONE, press, run, textOf, type, unpacked } from "./live-support";
import { launchChromium, openPage } from "./support";

const QUICK = "--resamples 500 --robust no";
const TYPED = ["packed.zsav", "haven.dta", "snappy.parquet", "zstd.parquet", "pandas.ods"];
const CELLS = {
  trial: DRUG_TRIAL,
  config: `%resample config --level 90 ${QUICK}`,
  read: "%resample read --file data/doses.csv --out doses",
  bound: "%resample one-sample y --data doses",
  code: `import { load } from "resample-kernel";
const made = { lists: new Map([["a", [1, 2, NaN, 4]], ["b", [5, 7, 6, 9]]]) };
const loaded = load("data/russian.csv", { encoding: "cp866" });
const spread = (values: ArrayLike<number>) => values[0];`,
  made: "%resample two-sample --data made.lists",
  loaded: "%resample describe --data loaded",
  calling: "%resample one-sample y --data doses --stat spread",
  module: `import { doubled } from "./tools/own";
import { random, oneSample } from "resample-kernel";
const draw = random(3);
let total: number = await Promise.resolve(doubled(draw()));
console.log("%d and", total, { list: Float64Array.of(1, 2), deep: new Map([[1, { a: [[[1]]] }]]) });
console.error("aside");
[total, draw()] // the last value`,
  later:
    "total += draw();\nconst again = () => total;\noneSample([1, 2, again(), draw()], { seed: 1, resamples: 200 });",
  node: `import { EOL } from "node:os";
const far = { lists: { a: [1, 2, EOL.length > 0 ? 4 : 0] }, secret: "not asked for" };
const first = (values: ArrayLike<number>) => values[0];`,
  carried: "%resample one-sample --data far.lists",
  kept: "%resample one-sample y --data doses --stat first",
  typed: TYPED.map((name) => `%resample read --file data/${name}`).join("\n"),
  workbook: "%resample read --file data/pandas.xlsx",
  reset: "%resample config reset\n%resample help paired",
};
const EDITABLE = Object.keys(CELLS).filter((name) => !["node", "kept"].includes(name));
const examples = allAnalyses().flatMap(({ example, setup }) => (setup ? [setup, example] : [example]));

const cwd = folderWith({
  "n.ipynb": notebook(markdown("# Trial"), ...Object.values(CELLS)),
  "examples.ipynb": notebook(...examples),
  "tools/own.ts": 'import { factor } from "./factor";\nexport const doubled = (x: number): number => factor * x;',
  "tools/factor.ts": "export const factor = 2;",
  "data/doses.csv": 'y,"a, note"\n1,a\n2,b\n4,c\n9,d\n',
  "data/russian.csv": Buffer.from("a4aea7a00a310a320a350a", "hex"),
  "data/pandas.xlsx": readFileSync(join(ROOT, "test", "read", "fixtures", "pandas.xlsx")),
  ...Object.fromEntries(
    TYPED.map((name) => [`data/${name}`, readFileSync(join(ROOT, "test", "read", "fixtures", "typed", name))]),
  ),
});

beforeAll(async () => {
  await succeed(resample(cwd, ["run", "."]));
  await succeed(resample(cwd, ["export", ".", "--live", "-o", "site"]));
}, 300_000);

const NOTEBOOKS = [
  ["n", EDITABLE.length],
  ["examples", examples.length],
];
const RUN_BACKWARDS = '[...document.querySelectorAll("button.primary")].reverse().forEach((button) => button.click())';
const ENDLESS = "%resample one-sample y --data doses --null 1 --stat median --exact no --resamples 1e9";

function expectKernelOutputs(name, count, path) {
  const [stored, saved] = [cwd, unpacked(path)]
    .map((folder) => join(folder, `${name}.ipynb`))
    .map((file) => readNotebook(file));
  expect(saved.cells.filter((cell, i) => cell.execution_count > stored.cells[i].execution_count)).toHaveLength(count);
  expect(compareNotebooks(stored, saved)).toEqual([]);
}

describeWith(["Firefox"], "a live page in Firefox", () => {
  let firefox;
  beforeAll(async () => void (firefox = await launchFirefox()));
  afterAll(() => firefox?.close());
  const patiently = { timeout: 120_000, interval: 200 };
  const until = (expression) => expect.poll(() => firefox.evaluate(`!!${expression}`), patiently).toBe(true);
  const button = (name) =>
    `[...document.querySelectorAll("button:not([hidden])")].find((one) => one.innerText === "${name}")`;
  const open = (name) =>
    firefox.open(join(cwd, "site", `${name}.html`)).then(() => until("document.documentElement.dataset.charts"));

  it.each(NOTEBOOKS)(
    "gives the kernel's outputs for %s.ipynb, run from its last cell to its first",
    { timeout: 180_000 },
    async (name, count) => {
      await open(name);
      await firefox.evaluate(`${RUN_BACKWARDS}; ${button("Save notebook")}.click()`);
      const path = join(firefox.downloads, `${name}.zip`);
      await vi.waitFor(() => unpacked(path), patiently);
      expectKernelOutputs(name, count, path);
      expect(await firefox.evaluate('document.querySelectorAll(".chart:not(.live)").length')).toBe(0);
      expect(firefox.complaints).toEqual([]);
    },
  );

  it("runs on Shift-Enter, shows progress, stops, and has the edit after a reload", async () => {
    await open("n");
    const editor = `document.querySelector('[data-cell="4"] .cm-content')`;
    await firefox.evaluate(`${editor}.scrollIntoView(); ${editor}.focus()`);
    await firefox.press("Control", "a");
    for (const letter of ENDLESS) await firefox.press(letter);
    await firefox.press("Shift", "Enter");
    await until('document.querySelector("progress")');
    await firefox.evaluate(`${button("Stop")}.click()`);
    await until('document.querySelector(".error")?.innerText.includes("stopped")');
    await open("n");
    expect(await firefox.evaluate(`${editor}.textContent`)).toBe(ENDLESS);
  });
});

describeWith(["Chromium"], "a live page in Chromium", () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  async function open(name = "n.html", options = {}) {
    const { page, requests, complaints } = await openPage(browser, join(cwd, "site", name), options);
    onTestFinished(() => page.close());
    const cell = (key) => page.locator(`[data-cell="${Object.keys(CELLS).indexOf(key) + 1}"]`);
    return { page, cell, noise: () => [...requests, ...complaints] };
  }

  it.each(NOTEBOOKS)(
    "gives the kernel's outputs for %s.ipynb, run from its last cell to its first",
    { timeout: 180_000 },
    async (name, count) => {
      const { page, noise } = await open(`${name}.html`);
      page.setDefaultTimeout(120_000);
      await page.evaluate(RUN_BACKWARDS);
      expectKernelOutputs(name, count, await download(page, "Save notebook"));
      expect(noise()).toEqual([]);
    },
  );

  it("shows progress, stops, and goes on to the next cell with its defaults and data", async () => {
    const { cell } = await open();
    await type(cell("made"), ENDLESS);
    await press(cell("made"), "Run");
    await cell("made").getByRole("progressbar").waitFor();
    await press(cell("bound"), "Run");
    await press(cell("made"), "Stop");
    await cell("made").getByText("The cell was stopped.").waitFor();
    expect(await cell("made").getByRole("progressbar").count()).toBe(0);
    await cell("bound").getByText("Done.").waitFor();
    expect(await cell("bound").innerText()).toContain("90% interval");
  });

  it("shows the stored outputs, and no dead buttons, where scripts are off", async () => {
    const { page, cell } = await open("n.html", { javaScriptEnabled: false });
    expect(await cell("trial").innerText()).toContain("172 of all 92,378");
    expect(await cell("trial").locator("img").isVisible()).toBe(true);
    expect(await page.locator("button").count()).toBe(0);
  });

  it("runs an edit by keyboard on a phone that is offline, and resets it", async () => {
    const { page, cell, noise } = await open("n.html", { offline: true, ...PHONE });
    const before = await cell("trial").locator(".markup").innerText();
    await type(cell("trial"), "%%resample two-sample\na: 1 2 3\nb: 4 5 6");
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    await cell("trial").getByText("2 of all 20 relabellings").waitFor();
    await cell("trial").locator(".chart svg").waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    await cell("trial").locator(".chart svg").waitFor();
    expect(await textOf(cell("trial"))).toBe(DRUG_TRIAL);
    expect(await cell("trial").locator(".markup").innerText()).toBe(before);
    expect(noise()).toEqual([]);
  });

  it("carries the reader's defaults and data on, until they are reset", async () => {
    const { cell } = await open();
    await run(cell("config"), "%resample config --level 80");
    await run(cell("read"), "%%resample read --out doses\ny\n10\n20\n60");
    expect(await run(cell("bound"))).toMatch(/80% interval[^]*\b30\b/);
    for (const name of ["config", "read"]) await press(cell(name), "Reset");
    expect(await run(cell("bound"))).toMatch(/90% interval[^]*\b4\.0/);
  });

  it("says what it cannot run, and why", async () => {
    const { page, cell } = await open();
    expect(await editorOf(page).count()).toBe(EDITABLE.length);
    expect(await cell("node").innerText()).toContain("It uses node:os, which only the kernel has");
    expect(await cell("kept").innerText()).toContain("It calls first");
    for (const [text, message] of [
      ["dose,effect\n1,2\n3,4", "looks like data"],
      ["const x: = 1;", "SyntaxError"],
      ['import "node:fs";', 'cannot import "node:fs"'],
      ["for (;;) console.log(1);", "Print a summary instead"],
      [CELLS.kept, '"first" comes from a cell that this page cannot run'],
      ["%resample read --data far.secret", 'none called "far.secret"'],
      ["%resample read --file other.csv", "There is no file other.csv in this page."],
      ["%resample two-smaple --data doses", 'Did you mean "two-sample"?'],
    ])
      expect(await run(cell("workbook"), text)).toContain(message);
  });

  it("lets TypeScript reach no server and no part of the page", async () => {
    const asked = [];
    const server = createServer((request, response) => (asked.push(request.url), response.end())).listen(
      0,
      "127.0.0.1",
    );
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const url = `http://127.0.0.1:${server.address().port}`;
    const { page, cell } = await open();
    expect(await run(cell("workbook"), `await fetch("${url}/fetch")`)).toContain("Failed to fetch");
    expect(await run(cell("workbook"), `importScripts("${url}/script")`)).toContain("Error");
    expect(await run(cell("workbook"), 'eval("1")')).toContain("EvalError");
    const html = `<meta http-equiv="refresh" content="0;${url}"><img src="${url}/picture"><b>shown</b>`;
    const output = { output_type: "display_data", data: { "text/html": html }, metadata: {} };
    expect(await run(cell("workbook"), `postMessage(${JSON.stringify({ kind: "output", output })})`)).toBe("shown");
    expect(await page.locator('main meta, main [src^="http"]').count()).toBe(0);
    expect(asked).toEqual([]);
  });

  it("colours the magic and not its data, completes on Tab and explains on Shift-Tab", async () => {
    const { page, cell } = await open();
    const trial = cell("trial");
    await type(trial, "%%resample two-sample --level 90\nif,new\n1,2");
    expect(await trial.locator(".cm-line span").allTextContents()).toEqual(["%%resample", "two-sample", "--level"]);
    expect(await cell("code").locator(".cm-line span").first().textContent()).toBe("import");

    const bound = cell("bound");
    for (const [typed, whole] of [
      ["%resample two-s", "%resample two-sample"],
      ["%resample read --file data/do", "%resample read --file data/doses.csv"],
      ["%resample read --data dos", "%resample read --data doses"],
      ["%resample one-sample --data doses --by a", '%resample one-sample --data doses --by "a, note"'],
      ["twoS", "twoSample"],
    ]) {
      await type(bound, typed);
      await page.keyboard.press("Tab");
      await expect.poll(() => textOf(bound)).toBe(whole);
    }
    await type(bound, "%resample paired --alternative ");
    await page.keyboard.press("Tab");
    await page.getByRole("option", { name: "greater" }).click();
    await page.keyboard.press("Shift+Tab");
    await bound.getByRole("note").getByText("--alternative").first().waitFor();
    for (const key of ["Escape", "Tab"]) await page.keyboard.press(key);
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Run");
    expect([await textOf(bound), await bound.getByRole("note").count()]).toEqual([
      "%resample paired --alternative greater",
      0,
    ]);
  });

  it("has buttons for those keys on a phone, and adds a cell where the reader is", async () => {
    const { page, cell } = await open("n.html", PHONE);
    // Editors measure themselves as they come into view, which moves what is below them.
    const toMiddle = (section) => {
      const off = section.getBoundingClientRect().top - 250;
      return (window.scrollBy(0, off), Math.abs(off));
    };
    await expect.poll(() => cell("loaded").evaluate(toMiddle), { interval: 300, timeout: 20_000 }).toBeLessThan(2);
    await press(page.locator(".toolbar"), "Add cell");
    const added = cell("loaded").locator("+ section");
    await page.keyboard.insertText("%resample pairw");
    await press(added, "Complete");
    await expect.poll(() => textOf(added)).toBe("%resample pairwise");
    await press(added, "Help");
    await added.getByRole("note").getByText("--adjust").first().waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it("copies and downloads a result's table and chart, stored or fresh", async () => {
    const { page, cell } = await open("n.html", { permissions: ["clipboard-read", "clipboard-write"] });
    const trial = cell("trial");
    const copied = async (name) => {
      await press(trial, name);
      await trial.getByRole("button", { name }).locator("~ .status").getByText("Copied.").waitFor();
      return page.evaluate(async () => (await navigator.clipboard.read())[0].types);
    };
    expect(await trial.locator(".vega-embed svg").count()).toBe(1);
    expect(await page.locator(".vega-actions").count()).toBe(0);
    expect(read(await download(trial, "Download CSV"))).toContain(",172,92378,");
    expect(read(await download(trial, "Download SVG"))).toMatch(/^<svg/);
    await run(trial);
    expect(readFileSync(await download(trial, "Download PNG"), "latin1")).toMatch(/^\x89PNG/);
    expect(await copied("Copy chart")).toEqual(["image/png"]);
    expect(await copied("Copy table")).toEqual(expect.arrayContaining(["text/html", "text/plain"]));
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain("172 of all 92,378");
  });

  it("keeps the reader's text as text", async () => {
    const { page, cell, noise } = await open();
    const label = "<img src=x onerror=alert(1)></script>";
    expect(await run(cell("trial"), `%%resample two-sample y ~ g\ng,y\n${label},1\n${label},2\nb,3\nb,5`)).toContain(
      label,
    );
    expect(await run(cell("trial"), `%resample read --file "${label}"`)).toContain(label);
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect(noise()).toEqual([]);
  });

  it("takes files, gives each a cell, and offers what --save writes", async () => {
    const { page, cell } = await open();
    await drop(editorOf(cell("trial")), "my data.csv", "z\n3\n4\n8\n");
    const added = page.locator("section.code:not([data-cell])");
    await added.getByText("A table of 3 rows").waitFor();
    expect(await textOf(cell("trial"))).toBe(DRUG_TRIAL);
    await press(added, "Add cell");
    await run(added.last(), '%resample one-sample --file "my data.csv" --save t.csv --save c.png');
    expect(read(await download(page, "Download t.csv"))).toMatch(/^\ufeff"term",[^]*,5,/);
    expect(readFileSync(await download(page, "Download c.png"), "latin1")).toMatch(/^\x89PNG/);
    expect(await run(cell("bound"), "%resample read --file t.csv")).toContain("A table of 1 row");
    expect(await run(cell("bound"), '%resample read --file "../far/my data.csv"')).toContain("A table of 3 rows");
    expect(await run(cell("bound"), '%resample read --data doses --save "my data.csv"')).toContain("would overwrite");
    expect(await run(added.first())).toContain("A table of 3 rows");
  });
});
