import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { readFile } from "../../src/read";
import { contents } from "../support/datasets";
import { bytesReader } from "../support/files";

const fixture = (name) => join(__dirname, "fixtures", name);
const sheet = (name) => readFile(fixture("layouts.xlsx"), { sheet: name });
const read = bytesReader();

describe("a workbook", () => {
  it.each([
    ["in UTF-16", (xml) => Buffer.from(`\ufeff${xml}`, "utf16le")],
    ["with references in lower case", (xml) => strToU8(xml.replace(/ r="[A-Z]+\d+"/g, (text) => text.toLowerCase()))],
    ["with no references", (xml) => strToU8(xml.replace(/ r="\w+"/g, ""))],
  ])("reads the same %s", (_, respell) => {
    const parts = Object.entries(unzipSync(readFileSync(fixture("pandas.xlsx"))));
    const respelled = zipSync(Object.fromEntries(parts.map(([name, bytes]) => [name, respell(strFromU8(bytes))])));
    expect(contents(read(respelled))).toEqual(contents(readFile(fixture("pandas.xlsx"))));
  });

  it("has times that serve as seconds and as labels", () => {
    const { columns } = sheet("times");
    expect(columns.map((column) => [...column.numbers()])).toEqual([
      [0, 21_600],
      [62.31, 61.9],
      [86_400, 108_000],
    ]);
    expect(columns.map((column) => column.labels().levels)).toEqual([
      ["00:00:00", "06:00:00"],
      ["00:01:02.31", "00:01:01.9"],
      ["24:00:00", "30:00:00"],
    ]);
  });

  it.each([
    ["escapes", { g: ["one\ntwo", "_x000D_"], v: [1, NaN] }],
    ["remarks", { id: [1, 2, 3], v: [12, 15, 11] }],
    ["formulas", { a: [1, 2, 4], b: [7, 8, 12] }],
    ["ragged formulas", { a: [1, 2, NaN, NaN], b: [7, 8, 12, 9] }],
    ["replicates", { ctl: [1, 2, 5, 6], trt: [3, 4, 7, 8] }],
  ])("with %s", (name, expected) => expect(contents(sheet(name))).toEqual(expected));

  it("keeps rows whose formulas sum up nothing above them", () => {
    expect(contents({ columns: sheet("running totals").columns.slice(0, 1) })).toEqual({ v: [1, 2, 4] });
    expect(sheet("counted ids").notes).toEqual([]);
  });
});

describe("a gzipped file", () => {
  const packed = gzipSync("g,v\na,1\nb,2\n");

  it("is read, in one member or several", () => {
    expect(contents(read(packed)).v).toEqual([1, 2]);
    expect(contents(read(Buffer.concat([packed, gzipSync("c,3\n")]))).v).toEqual([1, 2, 3]);
  });

  it("is refused if it is cut short or altered", () => {
    expect(() => read(packed.subarray(0, 20))).toThrow(/damaged/);
    const stored = gzipSync("g,v\na,1\nb,2\n", { level: 0 });
    stored[stored.indexOf("a,1") + 2]++;
    expect(() => read(stored)).toThrow(/damaged/);
  });
});

describe("another program's file", () => {
  it.each([
    ["trial.rds", /an R file.*write\.csv/],
    ["trial.RData", /an R workspace.*write\.csv/],
  ])("%s is named", (name, message) => expect(() => readFile(fixture(name))).toThrow(message));

  it.each([
    ["\x1C\0\0\0\0\0\0\0ENCRYPTEDSAV", /locked by a password/],
    ["n\x02\x01\0", /Stata file of format 110.*export delimited/],
    [`${"\0".repeat(12)}\xC2\xEA\x81\x60`, /a SAS file.*proc export/],

    ["ARROW1\0\0", /a Feather.*read_feather/],
  ])("that starts %j is named", (start, message) => expect(() => read(Buffer.from(start, "latin1"))).toThrow(message));

  it.each(["PAR1", "X", "ARROW1"])("is not seen in a column named %s", (name) => {
    expect(contents(read(`${name}\n1\n2\n`))).toEqual({ [name]: [1, 2] });
  });
});
