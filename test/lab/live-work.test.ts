/** A live page loses nothing of the reader's, and shows no output as current that does not follow from it. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { describeWith, folderWith, markdown, notebook, read, readJson, resample, ROOT, succeed } from "../cli/support";
import { download, drop, editorOf, PHONE, press, run, textOf, type, unpacked } from "./live-support";
import { launchChromium, openPage } from "./support";

const QUICK = "--resamples 200 --robust no --panel none";
const CELLS = {
  config: `%resample config --level 90 ${QUICK}`,
  scores: "%resample one-sample --file data/scores.csv",
  made: "const values = [1, 2, 6];",
  using: "%resample one-sample --data values",
  apart: 'import { answers } from "./course";\nanswers({ "the mean": [3, 0.1] });',
};
const PASTED = "%%resample one-sample\n10 20 60";

const cwd = folderWith({
  "n.ipynb": notebook(markdown("# Lesson"), ...Object.values(CELLS)),
  "data/scores.csv": "score\n1\n2\n9\n",
  "course.ts": read(ROOT, "notebooks", "course.ts"),
});

describeWith(["Chromium"], "the reader's work in a live page", () => {
  let browser;
  beforeAll(async () => {
    await succeed(resample(cwd, ["run", "n.ipynb"]));
    await succeed(resample(cwd, ["export", "n.ipynb", "--live"]));
    browser = await launchChromium();
  }, 120_000);
  afterAll(() => browser?.close());

  async function open(options = {}, path = join(cwd, "n.html")) {
    const context = options.context ?? (await browser.newContext(options));
    onTestFinished(() => context.close());
    if (options.first) await context.addInitScript(options.first);
    const { page, complaints } = await openPage(context, path);
    const cell = (key) => page.locator(`[data-cell="${Object.keys(CELLS).indexOf(key) + 1}"]`);
    const outdated = async () => {
      const shown = await Promise.all(Object.keys(CELLS).map((key) => cell(key).getByText("Out of date").isVisible()));
      return Object.keys(CELLS).filter((_, at) => shown[at]);
    };
    // The page asks before it is left only while something is not yet kept.
    const kept = () =>
      page.waitForFunction(() => window.dispatchEvent(new Event("beforeunload", { cancelable: true })));
    const reload = async () => {
      await kept();
      await page.reload();
      await page.waitForSelector("html[data-charts]", { state: "attached" });
    };
    const added = page.locator("section.code:not([data-cell])");
    return { context, page, cell, added, outdated, kept, reload, complaints };
  }

  it("is back after a reload, with its outputs, files and answers", async () => {
    const { page, cell, added, outdated, reload, complaints } = await open(PHONE);
    await cell("apart").getByRole("spinbutton").fill("3");
    await page.setViewportSize({ width: 740, height: 360 });
    await press(cell("made"), "Add cell");
    await run(added, PASTED);
    await drop(cell("scores"), "scores.csv", "score\n5\n6\n10\n");
    await type(cell("using"), "%resample describe --data values");
    await expect.poll(() => cell("apart").getByRole("spinbutton").inputValue()).toBe("3");

    await reload();
    await page.getByText("Your work from last time is back.").waitFor();
    expect(await textOf(cell("made").locator("+ section"))).toBe(PASTED);
    expect(await added.innerText()).toMatch(/\b30\.0/);
    expect(await cell("using").innerText()).toContain("Edited, not yet run.");
    expect(await outdated()).toEqual(["scores"]);
    expect(await run(cell("scores"))).toMatch(/\b7\.0/);
    expect(await cell("apart").getByRole("spinbutton").inputValue()).toBe("3");
    await cell("apart").getByText("3 is right").waitFor();
    expect(complaints).toEqual([]);
  });

  it("moves to a newer export of the page", async () => {
    const folder = folderWith({ "n.ipynb": notebook(markdown("# One"), "1 + 1") });
    await succeed(resample(folder, ["export", "n.ipynb", "--live"]));
    const { page, cell, added, reload } = await open({}, join(folder, "n.html"));
    await press(cell("config"), "Add cell");
    await type(added, PASTED);
    writeFileSync(join(folder, "n.ipynb"), JSON.stringify(notebook(markdown("# Two"), "2 + 2", markdown("More"))));
    await succeed(resample(folder, ["export", "n.ipynb", "--live"]));
    await reload();
    expect(await page.locator("main").innerText()).toMatch(/Two[^]*2 \+ 2[^]*10 20 60[^]*More/);
  });

  it("says so where the browser or another tab keeps it from being stored", async () => {
    const refused = await open({
      first: () => Object.defineProperty(window, "indexedDB", { get: () => window.no.way }),
    });
    await refused.page.getByRole("alert").getByText("does not let the page keep your work").waitFor();
    expect(await run(refused.cell("using"), PASTED)).toMatch(/\b30\.0/);

    const one = await open();
    const other = await open({ context: one.context });
    await type(other.cell("using"), PASTED);
    await other.kept();
    await type(one.cell("made"), "1");
    await one.page.getByRole("alert").getByText("Another tab").waitFor();
    await other.reload();
    expect(await textOf(other.cell("using"))).toBe(PASTED);
  });

  it("undoes and redoes Reset, Delete, a replaced file and Start over", async () => {
    const { page, cell, added, outdated } = await open();
    await run(cell("using"), PASTED);
    await press(cell("made"), "Add cell");
    await run(added, "values.length * 111");
    const before = await page.locator("main").innerText();

    await press(cell("using"), "Reset");
    await press(added, "Delete");
    await drop(cell("scores"), "scores.csv", "score\n5\n6\n");
    await press(page, "Start over");
    expect([await textOf(cell("using")), await added.count(), await outdated()]).toEqual([CELLS.using, 0, []]);
    await press(page, "Undo");
    expect(await outdated()).toEqual(["scores"]);
    for (let step = 0; step < 3; step++) await press(page, "Undo");
    await expect
      .poll(async () => (await page.locator("main").innerText()).replaceAll("Done.\n", ""))
      .toBe(before.replaceAll("Done.\n", ""));
    await press(page, "Redo");
    expect(await textOf(cell("using"))).toBe(CELLS.using);
  });

  it("marks the outputs that a change bears on, and no others", async () => {
    const { page, cell, outdated } = await open();
    await run(cell("using"));
    await type(cell("made"), "const values = [10, 20, 60];");
    expect(await outdated()).toEqual(["using"]);
    expect(await cell("using").innerText()).not.toContain("Done.");
    await type(cell("made"), CELLS.made);
    expect(await outdated()).toEqual([]);

    await run(cell("config"), `%resample config --level 80 ${QUICK}`);
    await run(cell("config"), `%resample config ${QUICK}`);
    expect(await outdated()).toEqual(["scores", "using"]);
    await press(page, "Update 2 outputs");
    await cell("using").getByText("Done.").waitFor();
    expect(await cell("scores").innerText()).toContain("95% interval");
    expect(await outdated()).toEqual([]);

    const drawn = await run(
      cell("made"),
      "const values = [1, 2, 6].map((x) => x + Math.random()); values[0].toFixed(9)",
    );
    expect(await run(cell("using"), "values[0].toFixed(9)")).toBe(drawn);
    await run(cell("made"));
    expect(await outdated()).toEqual(["using"]);
    await type(cell("made"), "const values = lost;");
    expect(await run(cell("using"))).toContain("(const values = lost;), which fails: lost is not defined");
  });

  it("saves an archive that passes run --check, and opens it again", async () => {
    const { page, cell, added } = await open();
    await run(cell("apart"));
    await drop(cell("scores"), "scores.csv", "score\n5\n6\n10\n");
    await drop(cell("using"), "mine.txt", "3 4 8");
    await type(added, "%resample one-sample --file ../far/mine.txt --save out/mine.csv");
    await run(cell("made"), "const values = [10, 20, 60];");
    await press(added, "Add cell");
    await run(added.last(), "%resample read --file absent.csv");
    const archive = await download(page, "Save notebook");
    await page.getByText("Saved n.zip. A run of it will skip 1 cell").waitFor();
    const folder = join(unpacked(archive), "notebook");
    expect(read(folder, "data", "scores.csv")).toContain("10");
    expect((await succeed(resample(folder, ["run", "--check", "n.ipynb"]))).stdout).toContain("6 cells run");

    const fresh = await open();
    const choose = (name, buffer) =>
      fresh.page.locator("input[type=file]").setInputFiles({ name, mimeType: "", buffer });
    await choose("n.zip", readFileSync(archive));
    await fresh.page.getByText("Opened n.zip.").waitFor();
    expect(await fresh.outdated()).toEqual([]);
    expect(await fresh.cell("using").innerText()).toMatch(/\b30\.0/);
    const again = join(unpacked(await download(fresh.page, "Save notebook")), "notebook");
    expect(readJson(again, "n.ipynb")).toEqual(readJson(folder, "n.ipynb"));
    expect(await run(fresh.added.first())).toMatch(/\b5\.0/);

    await choose(
      "other.ipynb",
      Buffer.from(JSON.stringify(notebook("6 * 7", markdown("**Mine** <script>1</script>")))),
    );
    await fresh.page.locator("strong", { hasText: "Mine" }).waitFor();
    expect(await run(fresh.page.locator("section.code"))).toBe("42");
    await choose("broken.zip", Buffer.from("no archive"));
    await fresh.page.getByText("Cannot read broken.zip as an archive").waitFor();
    await press(fresh.page, "Undo");
    expect(await editorOf(fresh.page).count()).toBe(7);
  }, 120_000);
});
