import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { code, folderWith, markdown, notebook, POSIX, read, resample, succeed } from "./support";

const printed = code("const secret = 1;", {
  execution_count: 1,
  outputs: [{ output_type: "stream", name: "stdout", text: "forty-two" }],
});

it("writes a page beside the notebook, with or without the code", async () => {
  const cwd = folderWith({ "n.ipynb": notebook(markdown("# A <b>&</b> B\n## First"), printed) });
  await succeed(resample(cwd, ["export", "n.ipynb"]));
  await succeed(resample(cwd, ["export", "n.ipynb", "--hide-code", "-o", "bare.html"]));
  const page = read(cwd, "n.html");
  const bare = read(cwd, "bare.html");
  expect(page).toContain("<title>A &amp; B</title>");
  expect(page).toContain('<span class="hljs-keyword">const</span> secret');
  expect(page).toContain('<ul><li><a href="#First">First</a></li></ul>');
  expect(bare).toContain("forty-two");
  expect(bare).not.toContain("secret");
  // With no chart and no formula, it carries neither Vega nor fonts.
  expect(page.length).toBeLessThan(20_000);
});

it("puts in the pictures from the notebook and its folder, and no others", async () => {
  const attachments = { "my pic.png": { "image/png": btoa("attached") } };
  const source = "![](<attachment:my pic.png>) ![](img/a%20b.png) ![](../private.png) ![](linked.png)";
  const cwd = folderWith({
    "work/n.ipynb": notebook(markdown(source, { attachments })),
    "work/img/a b.png": "beside",
    "private.png": "private",
  });
  if (POSIX) symlinkSync("../private.png", join(cwd, "work", "linked.png"));
  const { stderr } = await succeed(resample(cwd, ["export", "work/n.ipynb"]));
  const pictures = [...read(cwd, "work/n.html").matchAll(/<img src="data:image\/png;base64,([^"]*)/g)];
  expect(pictures.map(([, bytes]) => atob(bytes))).toEqual(["attached", "beside"]);
  expect(stderr).toContain('the picture "../private.png" is left out');
});

it("makes a folder a site, with its links rewritten and its data taken along", async () => {
  const cwd = folderWith({
    "course/index.ipynb": notebook(
      markdown("# Course\n[two](more/2%20b.ipynb#Part) [data](data/a.csv) [gone](gone.ipynb)"),
    ),
    "course/1.ipynb": notebook(markdown("# One")),
    "course/more/2 b.ipynb": notebook(markdown("# Two\n## Part\n[one](../1.ipynb) [secret](../.secret.json)")),
    "course/.ipynb_checkpoints/1-checkpoint.ipynb": notebook(),
    "course/data/a.csv": "x\n1",
    "course/data/unlinked.csv": "",
    "course/.secret.json": "",
  });
  const { stderr } = await succeed(resample(cwd, ["export", "course"]));
  const site = join(cwd, "course-site");
  const files = ["1.html", "data", "data/a.csv", "index.html", "more", "more/2 b.html"];
  expect(readdirSync(site, { recursive: true }).sort()).toEqual(files.map((file) => join(file)));
  expect(read(site, "index.html")).toContain('<a href="more/2%20b.html#Part">two</a>');
  expect(read(site, "more/2 b.html")).toContain('<a href="../1.html">one</a>');
  expect(read(site, "more/2 b.html")).toContain('<header><a href="../index.html">Course</a></header>');
  expect(read(site, "1.html")).toContain('<a href="more/2%20b.html" rel="next">');
  expect(stderr).toContain('the link "gone.ipynb" leads to nothing');
});

it("lists the notebooks in order where a folder has no index, and says which have not been run", async () => {
  const cwd = folderWith({ "c/10.ipynb": notebook(markdown("# Ten")), "c/9.ipynb": notebook("1") });
  const { stderr } = await succeed(resample(cwd, ["export", "c", "-o", "site"]));
  expect(read(cwd, "site/index.html")).toContain('<li><a href="9.html">9</a></li>\n<li><a href="10.html">Ten</a></li>');
  expect(stderr).toContain("9.ipynb has not been run");
});

it.each([
  [["a.ipynb", "-o", "a.ipynb"], /ends in .html/],
  [[".", "-o", "site.html"], /Give --output a folder/],
  [[".", "-o", "site"], /Cannot read broken.ipynb as a notebook/],
])("refuses %j and writes nothing", async (args, message) => {
  const cwd = folderWith({ "a.ipynb": notebook(), "broken.ipynb": "{" });
  const { status, stderr } = await resample(cwd, ["export", ...args]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(read(cwd, "a.ipynb")).toBe(JSON.stringify(notebook()));
  expect(existsSync(join(cwd, "site"))).toBe(false);
});

it("gives a page no second link to a neighbour that its last line leads to", async () => {
  const cwd = folderWith({
    "c/1.ipynb": notebook(markdown("[Next](2.ipynb), in passing.\n\nThe end.")),
    "c/2.ipynb": notebook(markdown("---\n[← One](1.ipynb) · [Three →](3.ipynb)")),
    "c/3.ipynb": notebook(),
  });
  await succeed(resample(cwd, ["export", "c", "-o", "site"]));
  expect(read(cwd, "site/1.html")).toContain('<a href="2.html" rel="next">');
  expect(read(cwd, "site/2.html").match(/href="[13]\.html"/g)).toHaveLength(2);
});
