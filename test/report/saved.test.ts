import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, describe, expect, it } from "vitest";
import { saveResult, twoSample } from "../../src";
import { sheetOf } from "../../src/report/tables/sheet";
import { describeWith } from "../cli/support";
import { DRUG, run } from "./cells";

const folder = mkdtempSync(join(tmpdir(), "resample-saved-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function saved(result, name) {
  await saveResult(result, join(folder, name));
  return readFileSync(join(folder, name));
}

const figure = (options = "") =>
  run(`two-sample --resamples 300 --theme paper --size 89x60mm --report apa,methods ${options}`, DRUG);

const named = (label) =>
  twoSample(
    { score: [1, 2, 4, 7, 5, 8, 9, 12], arm: [...Array(4).fill("control"), ...Array(4).fill(label)] },
    { formula: "score ~ arm", resamples: 200, seed: 1, report: ["apa"] },
  );

describe("a PDF", () => {
  it("is one page of the size asked for, with its font inside and no picture", async () => {
    const pdf = (await saved(figure(), "a.pdf")).toString("latin1");
    const pages = [...pdf.matchAll(/\/MediaBox \[0 0 (\S+) (\S+)\]/g)];
    expect(pages.map((page) => page.slice(1).map((side) => (side * 25.4) / 72))).toEqual([
      [expect.closeTo(89, 3), expect.closeTo(60, 3)],
    ]);
    const fonts = pdf.match(/\/BaseFont \S+/g);
    expect(fonts.filter((font) => !/\+Arimo/.test(font))).toEqual([]);
    for (const key of ["/FontFile2", "/ToUnicode"]) expect(pdf).toContain(key);
    expect(pdf).not.toContain("/Subtype /Image");
  });

  it("has the same bytes each time", async () => {
    expect((await saved(figure(), "b.pdf")).equals(await saved(figure(), "c.pdf"))).toBe(true);
  });

  it("takes Greek and Cyrillic, and refuses a sign that no font has", async () => {
    expect((await saved(figure(`--title "Δ доза"`), "d.pdf")).toString("latin1")).toContain("+Arimo");
    await expect(saved(figure("--title 薬"), "e.pdf")).rejects.toThrow(/lack "薬".*Save it as \.svg/);
    expect(String(await saved(figure("--title 薬"), "e.svg"))).toContain("薬");
  });
});

it("a PNG has 300 dpi at --size, and says so", async () => {
  const png = await saved(figure(), "a.png");
  expect([16, 20].map((offset) => png.readUInt32BE(offset))).toEqual([1051, 709]);
  const at = png.indexOf("pHYs") + 4;
  // Pixels to the metre, across and down, and then 1 for that unit.
  expect([png.readUInt32BE(at), png.readUInt32BE(at + 4), png[at + 8]]).toEqual([11811, 11811, 1]);
  expect(at).toBeLessThan(png.indexOf("IDAT"));
});

describe("a Word file", () => {
  async function opened(result) {
    const files = unzipSync(await saved(result, "a.docx"));
    const images = Object.keys(files).filter((name) => /^word\/media\/.*png$/.test(name));
    return { xml: strFromU8(files["word/document.xml"]), images };
  }

  it("has a real table with no upright rules, italics, and the figure at its size", async () => {
    const result = figure();
    const { xml, images } = await opened(result);
    const [, ...rows] = xml
      .match(/<w:tr>.*?<\/w:tr>/g)
      .map((row) => [...row.matchAll(/<w:t [^>]*>([^<]*)/g)].map(([, text]) => text));
    expect(rows).toEqual(sheetOf(result).grids[0].rows);
    expect(xml).toMatch(/<w:bottom w:val="single"/);
    expect(xml).not.toMatch(/<w:(left|right|insideV) w:val="single"/);
    expect(xml).toMatch(/<w:i\/>(<w:iCs\/>)?<\/w:rPr><w:t [^>]*>SD</);
    expect(images).toHaveLength(1);
    // Word has 36,000 units to the millimetre.
    expect(/<wp:extent cx="(\d+)" cy="(\d+)"/.exec(xml).slice(1).map(Number)).toEqual([89 * 36_000, 60 * 36_000]);
  });

  it("has no figure under --panel none", async () => {
    const { xml, images } = await opened(run("two-sample --resamples 200 --panel none", DRUG));
    expect(images).toEqual([]);
    expect(xml).toContain("<w:tbl>");
  });
});

const MARKUP = [
  ["<b>", String.raw`\textless{}b\textgreater{}`],
  ["*a*", "{*}a{*}"],
  ["$x$", String.raw`\$x\$`],
  [String.raw`\foo`, String.raw`\textbackslash{}foo`],
  ["a_b_ _c_", String.raw`a\_b\_ \_c\_`],
  ["a|b", String.raw`a\textbar{}b`],
  ["@cite", "@cite"],
  ["[a](b) `c`", String.raw`{[}a](b) \textasciigrave{}c\textasciigrave{}`],
  ["5% &amp; #1", String.raw`5\% \&amp; \#1`],
  ["a--b ^c^ ~d~", String.raw`a{-}-b \textasciicircum{}c`],
  ["a,,b", "a{,},b"],
  ["1. first", "1. first"],
];

it.each(MARKUP)("a LaTeX document sets the label %s as text", async (label, escaped) => {
  const tex = String(await saved(named(label), "a.tex"));
  expect(tex).toMatch(/^\\documentclass[^]*\\begin\{document\}[^]*\\end\{document\}\n$/);
  expect(tex.split(escaped).length).toBeGreaterThan(3);
  if (escaped !== label) expect(tex).not.toContain(`${label} `);
});

describeWith(["pandoc"], "read back by pandoc", () => {
  /** The words of a part of a document. Anything that was read as markup shows as its kind. */
  const wordsOf = (inlines) => inlines.map(({ t, c }) => (t === "Str" ? c : t === "Space" ? " " : `{${t}}`)).join("");

  function partsOf(node, kind) {
    if (typeof node !== "object" || node === null) return [];
    return node.t === kind ? [node.c] : Object.values(node).flatMap((child) => partsOf(child, kind));
  }

  describe.each(["b.md", "b.docx"])("%s", (name) => {
    it.each(MARKUP)("keeps the label %s as text", async (label) => {
      const result = named(label);
      await saved({ ...result, figures: [] }, name);
      const { blocks } = JSON.parse(String(execFileSync("pandoc", ["--to", "json", join(folder, name)])));
      expect(blocks.slice(0, 2).map(({ t }) => t)).toEqual(["Para", "Table"]);
      expect(wordsOf(blocks[0].c)).toContain(` ${label} ({Emph} = 8.50, {Emph} = 2.89, {Emph} = 4)`);
      const [[term]] = sheetOf(result).grids[0].rows;
      expect(term).toContain(label);
      expect([...partsOf(blocks[1], "Plain"), ...partsOf(blocks[1], "Para")].map(wordsOf)).toContain(term);
    });
  });
});

it("loads pdfkit and docx only when such a file is saved", () => {
  const script = `
    const [library, folder] = process.argv.slice(1);
    const { saveResult, twoSample } = require(library);
    const loaded = () => ["pdfkit", "fontkit", "docx"].filter((name) =>
      Object.keys(require.cache).some((path) => path.split(/[\\\\/]/).includes(name)));
    (async () => {
      const seen = [loaded()];
      const result = twoSample({ a: [1, 2, 4], b: [3, 5, 8] }, { resamples: 200, seed: 1 });
      for (const name of ["f.md", "f.docx", "f.pdf"]) {
        await saveResult(result, folder + "/" + name);
        seen.push(loaded());
      }
      console.log(JSON.stringify(seen));
    })();`;
  const output = execFileSync(process.execPath, ["--eval", script, join(__dirname, "../../dist"), folder]);
  expect(JSON.parse(String(output))).toEqual([[], [], ["docx"], ["pdfkit", "fontkit", "docx"]]);
});
