import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encode } from "iconv-lite";
import { afterAll, describe, expect, it } from "vitest";
import { readFile, readText, readValue } from "../../src/read";
import { contents } from "../support/datasets";

const fixture = (name) => join(__dirname, "fixtures", name);
const folder = mkdtempSync(join(tmpdir(), "resample-data-"));
afterAll(() => rmSync(folder, { recursive: true }));
function saved(bytes) {
  writeFileSync(join(folder, "data.csv"), bytes);
  return join(folder, "data.csv");
}

const AB = { a: [1, 2, 3], b: [4.5, -6] };
const LONG = { g: ["x", "x", "y"], v: [1.5, 2, 3] };

describe("lists", () => {
  it.each([
    "a: 1 2 3\nb: 4.5 -6",
    "a:1,2,3\nb:4.5,-6",
    "a: 1, 2,\n   3\n\n# a comment\nb: 4.5, −6  # another",
    "a: 1; 2; 3\nb: 4,5; -6",
    "a: 1 2 3\nb: 4,5 -6",
    "a = [1, 2, 3]\nb = [4.5, -6]",
    "a <- c(1, 2, 3)\nb <- c(4.5,\n -6)",
    "const a: number[] = [1, 2, 3];\nconst b = [\n  4.5,\n  -6,\n];",
    "a = np.array([1, 2, 3])\nb = np.array([4.5, -6.])",
    "{ a: [1, 2, 3], 'b': [4.5, -6], }",
    '"a": [1, 2, 3],\n"b": [4.5, -6]',
    ">a\n1 2\n3\n>b\n4.5 -6",
    "a:\n1\n2\n3\nb:\n4.5\n-6",
    "Trial results\na: $1 $2 $3\nb: $4.50 ($6)",
    "a: 1\r\na: 2 3\r\nb: 4.5 -6\r\n",
  ])("%j", (text) => expect(contents(readText(text))).toEqual(AB));

  it.each([
    "1 2 3 4",
    "1,2,3,4",
    "1, 2,\n3, 4",
    "1\n2\n3\n4",
    "[1, 2, 3, 4]",
    "[\n1,\n2,\n3,\n4\n]",
    "c(1, 2, 3, 4)",
    "1 2\n3 4",
    "1\t2\t3\t4",
    "array([1, 2, 3, 4])",
  ])("bare %j", (text) => {
    expect(contents(readText(text))).toEqual({ "": [1, 2, 3, 4] });
  });

  it("keeps words, times and awkward labels whole", () => {
    expect(contents(readText("heads tails heads"))).toEqual({ "": ["heads", "tails", "heads"] });
    expect(contents(readText("H\nT\nH"))).toEqual({ "": ["H", "T", "H"] });
    expect(contents(readText("dose=5 mg: 1 2\n10:30: 3 4"))).toEqual({ "dose=5 mg": [1, 2], "10:30": [3, 4] });
    expect(readText("__proto__: 1\n<script>: 2").columns.map(({ name }) => name)).toEqual(["__proto__", "<script>"]);
    expect(contents(readText("heads: 1,200,000\ntails: 1,050"))).toEqual({ heads: [1_200_000], tails: [1050] });
    expect(contents(readText("a: 1,,3\nb: NA 2"))).toEqual({ a: [1, NaN, 3], b: [NaN, 2] });
  });
});

describe("tables", () => {
  it.each([
    "g,v\nx,1.5\nx,2\ny,3",
    "g , v\n x , 1.5 \n\n x , 2\n y , 3\n,\n",
    '"g", "v"\n"x", "1.5"\n"x", "2"\n"y", "3"',
    "g;v\nx;1,5\nx;2\ny;3",
    "sep=;\ng;v\nx;1,5\nx;2\ny;3",
    "g\tv\rx\t1,5\rx\t2\ry\t3",
    "g v\nx 1,5\nx 2\ny 3",
    "g|v\nx|1.5\nx|2\ny|3",
    "| **g** | v |\n|:-:|--:|\n| x | 1.5 |\n| x | 2 |\n| y | 3 |",
    "+---+-----+\n| g | v   |\n+---+-----+\n| x | 1.5 |\n| x | 2   |\n| y | 3   |\n+---+-----+",
    "```csv\ng,v\nx,1.5\nx,2\ny,3\n```",
    "Year: 2019\ng,v\nx,1.5\nx,2\ny,3",
    "     v\ng     \nx  1.5\nx  2.0\ny  3.0",
    "My trial\ng,v\nx,1.5\nx,2\ny,3",
    "Results, by group\n\ng,v\nx,1.5\nx,2\ny,3\n\nSource: our lab",
    "Exported,2020\n\ng,v\nx,1.5\nx,2\ny,3",
    "Results for May\ng v\nx 1.5\nx 2\ny 3",
    "# a comment, with a comma\ng,v\nx,1.5\nx,2\ny,3",
    ",g,v,\n,x,1.5,\n,x,2,\n,y,3,",
    "g,v\nx,€1.50\nx,2 €\ny,€3",
    "g,v\nx,1.5%\nx,2%\ny,3 %",
    "g,v\nx,１．５\nx,+2\ny,3e0",
    "# A tibble: 3 × 2\n  g         v\n  <chr> <dbl>\n1 x       1.5\n2 x       2  \n3 y       3  ",
    '[{"g":"x","v":1.5},{"g":"x","v":"2"},{"g":"y","v":3}]',
    '{"rows":[{"g":"x","v":1.5},{"g":"x","v":2},{"g":"y","v":3}],"count":3}',
    '[["g","v"],["x",1.5],["x",2],["y",3]]',
  ])("%j", (text) => expect(contents(readText(text))).toEqual(LONG));

  it.each([
    ['v,w\n"1,234.5",1\n"2,000",2', [1234.5, 2000]],
    ["v;w\n1.234,5;1\n2.000;2", [1234.5, 2000]],
    ["v;w\n1,234;1,5\n2,000;2", [1.234, 2]],
    ["v;w\n1 234,5;1\n2\u202f000;2", [1234.5, 2000]],
    ['v,w\n1\'234.5,1\n"1,23,456",2', [1234.5, 123_456]],
    ["v,w\n1.234,1\n2.000,2", [1.234, 2]],
    ["v\n54, 56\n57, 58", [54, 56, 57, 58]],
    ["v\n5,4\n6,25", [5.4, 6.25]],
    ["v  w\n1  4\n   5\n3  6", [1, NaN, 3]],
    ["v,w\n1,1\n-,2\n#N/A,3\nNone,4\n,5", [1, NaN, NaN, NaN, NaN]],
  ])("numbers in %j", (text, expected) => expect(contents(readText(text)).v).toEqual(expected));

  it("keeps labels that only look like something else", () => {
    expect(contents(readText('g,v\nNone,1\n-,2\n"a, ""b""",3\n#1,4\ngene 1: A,5')).g).toEqual([
      "None",
      "-",
      'a, "b"',
      "#1",
      "gene 1: A",
    ]);
    expect(readText("g,v\n01,1\n1.0,2").columns[0].labels().levels).toEqual(["01", "1.0"]);
  });

  it("says when it took the first row for data, and --header settles it", () => {
    expect(readText("1\t2\n3\t4").warnings).toMatchObject([{ code: "no-header" }]);
    expect(contents(readText("1\t2\n3\t4", { header: true }))).toEqual({ 1: [3], 2: [4] });
    expect(contents(readText("1 2\n3 4", { header: false }))).toEqual({ "column 1": [1, 3], "column 2": [2, 4] });
    expect(contents(readText("a,b\nv,w\n1,2", { header: 2 }))).toEqual({ v: [1], w: [2] });
    expect(contents(readText("2019\t2020\n3\t4\n5\t6"))).toEqual({ 2019: [3, 5], 2020: [4, 6] });
  });

  it("tells apart columns of one name", () => {
    expect(readText("v,v\n1,2")).toMatchObject({
      columns: [{ name: "v" }, { name: "v (2)" }],
      warnings: [{ code: "duplicate-names" }],
    });
  });
});

describe("what is ambiguous or wrong is refused, with its place and the fix", () => {
  it.each([
    ['v,w\n"1,234",1\n"2,000",2', /"1,234" \(line 2.*--decimal/],
    ["v;w\n1.234;1\n2.000;2", /"1.234" \(line 2.*--decimal/],
    ["v\tw\n987\t1\n1.234\t2", /"1.234" \(line 3.*--decimal/],
    ["v;w\n1.5;1\n2,5;2", /"2,5" \(line 3.*"1.5" \(line 2/],
    ["5,4\n5,1", /line 1.*--decimal.*--delimiter/],
    ["a: 120,340\nb: 7", /line 1.*--decimal/],
    ["a: 1, 2,3, 4", /line 1.*"2,3"/],
    ["name,v\nann,5,4\nbob,6,1", /line 2.*3 values.*quotes/],
    ["v\n1O\n2\n3\n4", /"1O" \(line 2/],
    ["<0.5\n2\n3\n4", /"<0.5" \(line 1/],
    ["a: 1 2\n  3 5o", /"5o" \(line 2/],
    ["v,w\n1,1\n10²,2\n3,3", /"10²" \(line 3/],
    ["v,w\n1,1\n1e999,2", /line 3.*infinite/],
    ["v,w\n0.5,1\n45%,2", /different units/],
    ["v,w\n$5,1\n€4,2", /different units/],
    ['g,v\nx,1\n"y,2\nz,3', /line 3.*quote/],
    ["a b c\n1 2 3\n44 55\n6 777 8", /line 3.*NA/],
    ['{\n"a": [1, 2,\n"b": 3}', /line 3.*JSON/],
  ])("%j", (text, message) => expect(() => contents(readText(text))).toThrow(message));

  it("and the option settles it", () => {
    expect(contents(readText("v;w\n1.234;1", { decimal: "," })).v).toEqual([1234]);
    expect(contents(readText("5,4\n5,1", { decimal: "," }))[""]).toEqual([5.4, 5.1]);
    expect(contents(readText("5,4\n5,1", { delimiter: "," }))["column 2"]).toEqual([4, 1]);
    expect(contents(readText("a: 120,340", { delimiter: "," })).a).toEqual([120, 340]);
    expect(contents(readText("a: 120,340", { decimal: "." })).a).toEqual([120_340]);
  });

  it("a column that is not used does no harm", () => {
    expect([...readText("v,w\n1,1\n2,2\noops,3").columns[1].numbers()]).toEqual([1, 2, 3]);
  });
});

describe("files", () => {
  const TRIAL = { group: ["low dose", "low dose", "placebo", "placebo"], score: [5.4, NaN, -1.25, 1200.5] };
  it.each([
    "pandas.txt",
    "pandas.csv",
    "pandas.json",
    "pandas-split.json",
    "pandas.jsonl",
    "pandas.xlsx",
    "r.txt",
    "r-table.txt",
    "r.csv",
    "r-semicolons.csv",
  ])("%s", (name) => {
    expect(contents(readFile(fixture(name)))).toEqual(TRIAL);
  });

  it("other printouts", () => {
    expect(contents(readFile(fixture("series.txt")))).toEqual({ score: TRIAL.score });
    expect(contents(readFile(fixture("r-row-names.txt")))).toEqual({
      mpg: [21, 21, 22.8],
      cyl: [6, 6, 4],
      disp: [160, 160, 108],
    });
    expect(contents(readFile(fixture("r-vector.txt")))[""]).toEqual(Array.from({ length: 40 }, (_, k) => (k + 1) / 2));
    expect(() => readFile(fixture("pandas-cut.txt"))).toThrow(/cut short/);
  });

  it("merged labels, and a formula that was never worked out", () => {
    const [g, , w] = readFile(fixture("merged.xlsx")).columns;
    expect([...g.labels().codes]).toEqual([0, 0, 1]);
    expect(() => w.numbers()).toThrow(/formula with no saved value.*row 3/);
  });

  it("a workbook of several sheets", () => {
    expect(() => readFile(fixture("two-sheets.xlsx"))).toThrow(/"Trial" and "Pilot".*--sheet/);
    expect(readFile(fixture("sheets.xlsx")).notes[0]).toContain('"Trial", since it is the only one with numbers');
    for (const sheet of ["trial", "2"])
      expect(contents(readFile(fixture("sheets.xlsx"), { sheet }))).toEqual({
        ...TRIAL,
        day: Array(4).fill("2020-02-29"),
      });
  });

  it.each([
    ["utf-8", true],
    ["utf-16le", true],
    ["utf-16be", true],
    ["utf-16le", false],
    ["utf-16be", false],
    ["utf-32le", true],
    ["windows-1252", false],
  ])("in %s, marked: %s", (encoding, addBOM) => {
    const dataset = readFile(saved(encode("größe;g\r\n1,5 €;é\r\n", encoding, { addBOM })));
    expect(contents(dataset)).toEqual({ größe: [1.5], g: ["é"] });
    expect(dataset.warnings.map(({ code }) => code)).toEqual(encoding === "windows-1252" ? ["encoding"] : []);
  });

  it("in a code page that is named", () => {
    const path = saved(encode("рост,g\n1,я", "windows-1251"));
    expect(contents(readFile(path, { encoding: "windows-1251" }))).toEqual({ рост: [1], g: ["я"] });
    expect(() => readFile(path, { encoding: "utf-8" })).toThrow(/not in utf-8/);
    expect(() => readFile(path, { encoding: "klingon" })).toThrow(/does not know/);
  });

  it("that cannot be read", () => {
    expect(() => readFile(fixture("panda.csv"))).toThrow('Did you mean "pandas.csv"?');
    expect(() => readFile(folder)).toThrow(/a folder/);
    expect(() => readFile(saved(""))).toThrow(/no data/);
    expect(() => readFile(saved(Buffer.from("504b03040000", "hex")))).toThrow(/damaged/);
    expect(() => readFile(saved(Buffer.from("89504e470000000000ff01", "hex")))).toThrow(/not text/);
    expect(() => readFile(fixture("r.csv"), { sheet: "1" })).toThrow(/--sheet does not apply/);
  });
});

describe("variables", () => {
  it.each([[AB], [new Map(Object.entries(AB))], [{ a: Int32Array.of(1, 2, 3), b: ["4.5", "-6"] }]])(
    "lists %#",
    (value) => expect(contents(readValue(value))).toEqual(AB),
  );

  it("records may lack fields, and hold records", () => {
    expect(contents(readValue([{ v: 1, at: { x: true } }, { v: null }, { v: 3n }]))).toEqual({
      v: [1, NaN, 3],
      "at.x": ["true", undefined, undefined],
    });
  });

  it("are copied, and their faults placed", () => {
    const values = Float64Array.of(2, 1);
    readValue(values).columns[0].numbers().sort();
    expect([...values]).toEqual([2, 1]);
    expect(() => contents(readValue([1, 2, "x"], "xs"))).toThrow(/"x" \(item 3 of xs/);
    expect(() => contents(readValue([1, Infinity], "xs"))).toThrow(/item 2.*infinite/);
    expect(() => readValue(7)).toThrow(/a number.*array/);
    expect(() => readValue(Promise.resolve([]))).toThrow(/await/);
    expect(() => readValue(new Uint8Array(26e6))).toThrow(/limit/);
  });
});
