import { readFileSync } from "node:fs";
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
  RESULT,
  resample,
  ROOT,
  succeed,
} from "../cli/support";
import { launchFirefox } from "./firefox";
import { launchChromium, openPage } from "./support";

const QUICK = "--resamples 500 --robust no";
const TYPED = ["packed.zsav", "haven.dta", "snappy.parquet", "zstd.parquet", "pandas.ods"];
const CELLS = {
  trial: DRUG_TRIAL,
  config: `%resample config --level 90 ${QUICK}`,
  read: "%resample read --file data/doses.csv --out doses",
  bound: "%resample one-sample y --data doses",
  code: `import { load } from "resample-kernel";
const made = { lists: new Map([["a", [1, 2, NaN, 4]], ["b", [5, 7, 6, 9]]]), secret: "not asked for" };
const loaded = load("data/russian.csv", { encoding: "cp866" });
const spread = (values: ArrayLike<number>) => values[0];`,
  made: "%resample two-sample --data made.lists",
  loaded: "%resample describe --data loaded",
  calling: "%resample one-sample y --data doses --stat spread",
  typed: TYPED.map((name) => `%resample read --file data/${name}`).join("\n"),
  workbook: "%resample read --file data/pandas.xlsx",
  reset: "%resample config reset\n%resample help paired",
};
const EDITABLE = Object.keys(CELLS).filter((name) => !["code", "calling"].includes(name));
const examples = allAnalyses().flatMap(({ example, setup }) => (setup ? [] : [example]));

const cwd = folderWith({
  "n.ipynb": notebook(markdown("# Trial"), ...Object.values(CELLS)),
  "examples.ipynb": notebook(...examples),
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

const press = (within, name) => within.getByRole("button", { name, exact: true }).first().click();

/** Runs a cell, with a new text if one is given, and gives what it shows. */
async function run(cell, text) {
  if (text !== undefined) await cell.getByRole("textbox").fill(text);
  await cell.getByRole("textbox").press("Shift+Enter");
  await cell.locator('.outputs[aria-busy="false"]').waitFor({ state: "attached" });
  return cell.locator(".outputs").innerText();
}

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  const path = join(folderWith(), file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

const NOTEBOOKS = [
  ["n", EDITABLE.length],
  ["examples", examples.length],
];
const RUN_BACKWARDS = '[...document.querySelectorAll("button.primary")].reverse().forEach((button) => button.click())';
const ENDLESS = "%resample one-sample y --data doses --null 1 --stat median --exact no --resamples 1e9";

function expectKernelOutputs(name, count, path) {
  const [stored, saved] = [join(cwd, `${name}.ipynb`), path].map(readNotebook);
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
      const path = join(firefox.downloads, `${name}.ipynb`);
      await vi.waitFor(() => readNotebook(path), patiently);
      expectKernelOutputs(name, count, path);
      expect(await firefox.evaluate('document.querySelectorAll(".chart:not(.live)").length')).toBe(0);
      expect(firefox.complaints).toEqual([]);
    },
  );

  it("runs on Shift-Enter, shows progress, and stops", async () => {
    await open("n");
    await firefox.evaluate(
      `Object.assign(document.querySelector('[data-cell="4"] textarea'), { value: "${ENDLESS}" }).focus()`,
    );
    await firefox.shiftEnter();
    await until('document.querySelector("progress")');
    await firefox.evaluate(`${button("Stop")}.click()`);
    await until('document.querySelector(".error")?.innerText.includes("stopped")');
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
    await cell("made").getByRole("textbox").fill(ENDLESS);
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
    const { page, cell, noise } = await open("n.html", {
      offline: true,
      isMobile: true,
      hasTouch: true,
      viewport: { width: 360, height: 640 },
    });
    const before = await cell("trial").locator(".markup").innerText();
    await cell("trial").getByRole("textbox").fill("%%resample two-sample\na: 1 2 3\nb: 4 5 6");
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    await cell("trial").getByText("2 of all 20 relabellings").waitFor();
    await cell("trial").locator(".chart svg").waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    await cell("trial").locator(".chart svg").waitFor();
    expect(await cell("trial").getByRole("textbox").inputValue()).toBe(DRUG_TRIAL);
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
    await run(cell("trial"), "%%resample read --out mine\n7 8 12");
    expect(await run(cell("trial"), "%resample one-sample --data mine")).toMatch(/\b9\.0/);
  });

  it("says what it cannot run, and why", async () => {
    const { page, cell } = await open();
    expect(await page.getByRole("textbox").count()).toBe(EDITABLE.length);
    expect(await cell("code").innerText()).toContain("It is TypeScript");
    expect(await cell("calling").innerText()).toContain("It calls spread");
    for (const [text, message] of [
      ["self.close()", "runs only the magic"],
      [CELLS.calling, '"spread" belongs to a TypeScript cell'],
      ["%resample read --data made.secret", 'none called "made.secret"'],
      ["%resample read --file other.csv", "There is no file other.csv in this page."],
      ["%resample two-smaple --data doses", 'Did you mean "two-sample"?'],
    ])
      expect(await run(cell("made"), text)).toContain(message);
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

  it("takes new cells and files, and saves a notebook that the kernel agrees with", async () => {
    const { page, cell } = await open();
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["z\n3\n4\n8\n"], "my data.csv"));
      return transfer;
    });
    await cell("trial").dispatchEvent("drop", { dataTransfer });
    const added = page.locator("section.code:not([data-cell])");
    await added.getByText("A table of 3 rows").waitFor();
    await press(added, "Add cell");
    await run(added.last(), '%resample one-sample --file "my data.csv" --save t.csv --save c.png');
    expect(read(await download(page, "Download t.csv"))).toMatch(/^\ufeff"term",[^]*,5,/);
    expect(readFileSync(await download(page, "Download c.png"), "latin1")).toMatch(/^\x89PNG/);
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "more.txt", mimeType: "text/plain", buffer: Buffer.from("1 2") });
    await added.last().getByText("2 values in all").waitFor();
    expect(await run(added.last(), "%resample read --file ../far/more.txt")).toContain("2 values in all");
    expect(await run(added.last(), "%resample read --file ../far/t.csv")).toContain("There is no file");
    await press(added.last(), "Delete");
    await cell("workbook").getByRole("textbox").fill("%resample help");

    const saved = readNotebook(await download(page, "Save notebook"));
    expect(saved.cells).toHaveLength(Object.keys(CELLS).length + 3);
    expect(saved.cells[1]).toEqual(readNotebook(join(cwd, "n.ipynb")).cells[1]);
    expect(saved.cells.at(-2)).toMatchObject({ source: "%resample help", outputs: [] });
    expect(saved.cells[3].outputs[0].data[RESULT].rows[0].estimate).toBe(5);
    const beside = folderWith({
      "n.ipynb": { ...saved, cells: saved.cells.slice(0, 4) },
      "my data.csv": "z\n3\n4\n8\n",
    });
    await succeed(resample(beside, ["run", "--check", "n.ipynb"]));
  });
});
