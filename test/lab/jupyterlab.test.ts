import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { describeWith, DRUG_TRIAL, folderWith, notebook, readJson, resample, ROOT, succeed } from "../cli/support";
import { download, type, unpacked } from "./live-support";
import { launchChromium, openPage, startLab } from "./support";

const SENTENCE = "172 of all 92,378 relabellings";

describeWith(["JupyterLab", "Chromium"], "JupyterLab in Chromium", () => {
  // Jupyter trusts a notebook by its content, so the one that is received must differ from the one that is saved.
  const root = folderWith({ "00-tour.ipynb": notebook(""), "received.ipynb": notebook(DRUG_TRIAL, "") });
  let lab, browser;
  beforeAll(async () => {
    await succeed(resample(root, ["run", "received.ipynb"]));
    [lab, browser] = [await startLab(root, ["."]), await launchChromium()];
  }, 240_000);
  afterAll(async () => {
    await browser?.close();
    await lab?.stop();
  });

  async function open(url) {
    const page = await browser.newPage({ viewport: { width: 1300, height: 1300 } });
    page.setDefaultTimeout(90_000);
    await page.route(
      (address) => address.origin !== lab.origin,
      (route) => route.abort(),
    );
    await page.goto(url);
    await page.waitForFunction(() => {
      const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
      return kernel?.status === "idle";
    });
    return page;
  }

  /** Waits for the table and for the chart, which `selector` finds. */
  async function expectResult(page, selector) {
    const outputs = page.locator(".jp-NotebookPanel:visible .jp-OutputArea").first();
    await expect
      .poll(async () => (await outputs.locator(selector).boundingBox())?.width, { timeout: 90_000 })
      .toBeGreaterThan(300);
    expect(await outputs.innerText()).toContain(SENTENCE);
    expect(await outputs.locator("table").first().innerText()).toContain("12.97");
  }

  it("opens the tour, runs a pasted cell, and draws its chart with Vega", async () => {
    const page = await open(lab.url);
    await page.locator(".jp-Notebook .cm-content").first().click();
    await page.keyboard.insertText(DRUG_TRIAL);
    await page.keyboard.press("Control+Enter");
    await expectResult(page, ".vega-embed .marks");
    expect(await page.locator(".jp-OutputArea img").count()).toBe(0);
    await page.evaluate(() => window.jupyterapp.commands.execute("docmanager:save"));
    await vi.waitFor(() => expect(readJson(root, "00-tour.ipynb").cells[0].outputs).toHaveLength(2), {
      timeout: 30_000,
    });
    await succeed(resample(root, ["run", "--check", "00-tour.ipynb"]));
    await page.close();
  }, 240_000);

  it("opens a notebook that a live page has saved, and asks what prompt() asks", async () => {
    const cwd = folderWith({ "saved.ipynb": notebook("", 'prompt("Name?") + "!"') });
    await succeed(resample(cwd, ["export", "saved.ipynb", "--live"]));
    const { page: live } = await openPage(browser, join(cwd, "saved.html"));
    await type(live.locator("section").first(), DRUG_TRIAL);
    cpSync(unpacked(await download(live, "Save notebook")), root, { recursive: true });
    await live.close();

    const page = await open(`${lab.origin}/lab/workspaces/third/tree/saved.ipynb?token=${lab.token}`);
    await expectResult(page, "img");
    await page.locator(".jp-NotebookPanel:visible .cm-content").last().press("Control+Enter");
    await page.locator(".jp-Stdin-input").fill("Ada");
    await page.keyboard.press("Enter");
    await page.getByText("'Ada!'").waitFor();
    await page.close();
  }, 240_000);

  it("preselects the kernel, colours code and magic but not data, and clears a bar at a restart", async () => {
    const page = await open(`${lab.origin}/lab/workspaces/new/tree/received.ipynb?token=${lab.token}`);
    const command = (name) => page.evaluate((name) => void window.jupyterapp.commands.execute(name), name);
    await command("notebook:create-new");
    expect(await page.locator(".jp-Dialog select").inputValue()).toBe('{"name":"resample"}');
    await page.locator(".jp-Dialog .jp-mod-accept").click();

    const cell = page.locator(".jp-NotebookPanel").last().locator(".jp-CodeCell").first();
    const enter = async (text) => {
      await cell.locator(".cm-content").click();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    };
    const coloured = () =>
      cell.locator(".cm-content").evaluate((content) => {
        const colourOf = (element) => getComputedStyle(element).color;
        const texts = [...content.querySelectorAll("span")].flatMap((span) => [...span.childNodes]);
        const inOrder = (one, other) => (one.compareDocumentPosition(other) & one.DOCUMENT_POSITION_FOLLOWING ? -1 : 1);
        return texts
          .filter((node) => node.nodeType === node.TEXT_NODE && colourOf(node.parentElement) !== colourOf(content))
          .sort(inOrder)
          .map((node) => node.textContent);
      });
    await enter("interface A {}");
    await expect.poll(coloured, { timeout: 60_000 }).toContain("interface");
    await enter("%%resample one-sample --stat median --null 1 --exact no --resamples 1e9\nnew: 1 2 4 9");
    await expect
      .poll(async () => (await coloured()).join(""))
      .toBe("%%resampleone-sample--stat--null--exact--resamples");

    await page.keyboard.press("Control+Enter");
    await cell.locator("progress").waitFor();
    await page.evaluate(() => window.jupyterapp.shell.currentWidget.sessionContext.restartKernel());
    expect(await page.evaluate(() => window.jupyterapp.shell.currentWidget.model.cells.get(0).outputs.length)).toBe(0);

    await enter("dose,effect\n1,2.5\n2,3.5\n4,7");
    await page.keyboard.press("Control+Enter");
    await cell.getByText("looks like data").waitFor();
    expect((await cell.locator(".jp-OutputArea").innerText()).trim()).toMatch(/^UsageError: .*%%resample.*$/);
    await page.close();
  }, 240_000);

  it("keeps the solutions of the course folded through Run All, until one is clicked", async () => {
    const lesson = readJson(ROOT, "notebooks", "01-the-basic-idea.ipynb");
    const first = lesson.cells.findIndex(({ source }) => source[0].startsWith("### Solution"));
    const unrun = (cell) => (cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell);
    const cells = [lesson.cells[0], ...lesson.cells.slice(first)].map(unrun);
    writeFileSync(join(root, "solutions.ipynb"), JSON.stringify({ ...lesson, cells }));
    cpSync(join(ROOT, "notebooks", "data"), join(root, "data"), { recursive: true });

    const page = await open(`${lab.origin}/lab/workspaces/solutions/tree/solutions.ipynb?token=${lab.token}`);
    const panel = page.locator(".jp-NotebookPanel:visible");
    const closed = panel.locator(".jp-showHiddenCellsButton:visible");
    await expect.poll(() => closed.count(), { timeout: 90_000 }).toBe(4);
    await page.evaluate(() => window.jupyterapp.commands.execute("notebook:run-all-cells"));
    await page.waitForFunction(() =>
      [...window.jupyterapp.shell.currentWidget.model.cells].every(({ outputs }) => !outputs || outputs.length > 1),
    );
    await panel.getByRole("link", { name: "Index" }).waitFor();
    expect(await closed.count()).toBe(4);
    expect(await panel.locator(".jp-CodeCell:visible").count()).toBe(0);

    await closed.first().click();
    await panel.getByText("18,804 of all 131,072").first().waitFor();
    expect(await panel.locator(".jp-CodeCell:visible").count()).toBe(1);
    await page.close();
  }, 240_000);

  it("shows the table and the chart's picture in an untrusted notebook", async () => {
    const page = await open(`${lab.origin}/lab/workspaces/other/tree/received.ipynb?token=${lab.token}`);
    await expectResult(page, "img");
    expect(await page.evaluate(() => window.jupyterapp.shell.currentWidget.model.cells.get(0).trusted)).toBe(false);
    await page.close();
  }, 240_000);
});
