import { existsSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { pack, unpack } from "../../src/hosts/notebook/export/live/pack";
import { folderWith, markdown, notebook, POSIX, read, resample, shown, succeed } from "./support";

async function exportLive(cwd, path = "n.ipynb") {
  const { stderr } = await succeed(resample(cwd, ["export", path, "--live", "-o", "n.html"]));
  const page = read(cwd, "n.html");
  const pageData = JSON.parse(gunzipSync(Buffer.from(/data-page>([^<]*)/.exec(page)[1], "base64")));
  return { stderr, page, pageData };
}

it("lists the files that it embeds, and takes none from outside the folder or hidden in it", async () => {
  const outside = folderWith({ "far.csv": "9" });
  const paths = ["./data/a b.csv", "100%.csv", "../private.csv", ".env", "linked.csv", join(outside, "far.csv")];
  const cwd = folderWith({
    "work/n.ipynb": notebook(...paths.map((path) => `%resample read --file "${path}"`)),
    "work/data/a b.csv": "1 2",
    "work/100%.csv": "3",
    "work/unread.csv": "4",
    "work/.env": "5",
    "private.csv": "6",
  });
  if (POSIX) symlinkSync("../private.csv", join(cwd, "work", "linked.csv"));
  const { stderr, pageData } = await exportLive(cwd, "work/n.ipynb");
  expect(pageData.files).toEqual({ "data/a b.csv": btoa("1 2"), "100%.csv": btoa("3") });
  expect(stderr).toContain("the file data/a b.csv (3 B)");
  for (const path of paths.slice(2)) expect(stderr).toContain(`${path} is left out`);
});

it("embeds the modules that cells import, what they load, and the data that the text names", async () => {
  const cwd = folderWith({
    "n.ipynb": notebook(
      markdown("Try `data/a b.csv`, `--file c.txt --sheet 1`, `absent.csv`, `out.csv` and unmarked.csv."),
      'import { load } from "resample-kernel"; import "./lib/one"; load("d.dat"); "unmarked.csv";',
      "%%resample --save out.csv\n1 2",
      "%resample read --file out.csv",
    ),
    "lib/one.ts": 'import "../two.js";',
    "two.ts": 'import * as all from "resample-kernel/core"; all.load("e.csv");',
    ...Object.fromEntries(
      ["data/a b.csv", "c.txt", "d.dat", "e.csv", "out.csv", "unmarked.csv"].map((name) => [name, "1"]),
    ),
  });
  const { stderr, pageData } = await exportLive(cwd);
  expect(Object.keys(pageData.files).sort()).toEqual([
    "c.txt",
    "d.dat",
    "data/a b.csv",
    "e.csv",
    "lib/one.ts",
    "two.ts",
  ]);
  expect(pageData.editable).toEqual([1, 2, 3]);
  expect(stderr).not.toContain("left out");
});

it("runs no TypeScript unless --data needs a cell that the page cannot run", async () => {
  const cwd = folderWith({
    "n.ipynb": notebook("const d = process.pid; for (;;);", "%%resample read --out d\n1 2", "%resample --data d"),
  });
  const { stderr, pageData } = await exportLive(cwd);
  expect([pageData.editable, pageData.values]).toEqual([[1, 2], {}]);
  expect(stderr).toContain("embedded no file and no value");
});

it("embeds a variable as each cell sees it, and none that a confined cell could not make", async () => {
  const cwd = folderWith({
    "work/n.ipynb": notebook(
      'import * as fs from "node:fs"; const x = [1, 2], unused = [Math.random()]; setInterval(() => {}, 10);',
      "%resample --data x",
      "x.push(3);",
      "%resample --data x",
      'const far = fs.readFileSync("../private.csv", "utf8");',
      "%resample --data far",
      'import { writeFileSync } from "node:fs"; writeFileSync("made.txt", ""); x.push(4);',
      "%resample --data x",
    ),
    "private.csv": "6",
  });
  const { stderr, page, pageData } = await exportLive(cwd, "work/n.ipynb");
  expect(pageData.values).toEqual({ 0: { x: ["array", [1, 2]] }, 2: { x: ["array", [1, 2, 3]] } });
  expect(pageData.editable).toEqual([1, 3]);
  expect(stderr).toContain("the value of x after cell 3");
  expect(stderr.match(/cell \d+ draws numbers/g)).toEqual(["cell 1 draws numbers"]);
  expect(stderr).toMatch(/cell 6 .* stays as stored.*reads outside the exported folder/);
  expect(page).toContain("Its data, far, come from TypeScript");
  expect(existsSync(join(cwd, "work", "made.txt"))).toBe(false);
});

it("keeps as stored the cells to which a default gives a function that needs the kernel", async () => {
  const cells = [
    "%resample config --stat first",
    "%%resample one-sample\n1 2",
    "%%resample one-sample --stat median\n1 2",
    "%%resample fisher\n1 2\n3 4",
  ];
  const { pageData } = await exportLive(
    folderWith({ "n.ipynb": notebook("const first = (v) => v[process.pid];", ...cells) }),
  );
  expect(pageData.editable).toEqual([3, 4]);
});

it("adds under 3.5 MB to a notebook, however many pictures that has", async () => {
  const picture = () =>
    Buffer.concat(Array.from({ length: 8 }, () => crypto.getRandomValues(new Uint8Array(60_000)))).toString("base64");
  const cwd = folderWith({
    "n.ipynb": notebook(markdown("$x$"), ...Array.from({ length: 10 }, () => shown({ "image/png": picture() }))),
  });
  await exportLive(cwd);
  expect(statSync(join(cwd, "n.html")).size - statSync(join(cwd, "n.ipynb")).size).toBeLessThan(3.5e6);
});

it("packs as JSON every kind of value that can be data", () => {
  const value = {
    numbers: [1, -0, NaN, -Infinity, null, undefined, 2n ** 70n],
    typed: Float64Array.of(1.5, NaN),
    rest: [
      new Date(5),
      new Set(["array", true]),
      new Map([
        ["2", ["a"]],
        ["1", []],
      ]),
    ],
  };
  expect(unpack(JSON.parse(JSON.stringify(pack(value, () => undefined))), () => undefined)).toEqual(value);
});

it.each([
  [["n.ipynb", "--hide-code"], /--hide-code could hide nothing/],
  [["python.ipynb"], /is a notebook in python/],
])("refuses --live with %j", async (args, message) => {
  const python = { ...notebook("1"), metadata: { kernelspec: { language: "python" } } };
  const cwd = folderWith({ "n.ipynb": notebook(), "python.ipynb": python });
  const { status, stderr } = await resample(cwd, ["export", "--live", "-o", "n.html", ...args]);
  expect([status, stderr, existsSync(join(cwd, "n.html"))]).toEqual([1, expect.stringMatching(message), false]);
});
