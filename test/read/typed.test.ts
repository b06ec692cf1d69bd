// SPSS, Stata and Parquet files. fixtures/typed/make.py wrote them, and what they should hold.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { load, oneSample, read as show, regression, twoSample, UsageError } from "../../src";
import { loadLibrary } from "../../src/common/platform";
import { contents } from "../support/datasets";
import { bytesReader } from "../support/files";
import study from "./fixtures/typed/study.json";

const FOLDER = join(__dirname, "fixtures", "typed");
const ALL = readdirSync(FOLDER).filter((name) => /\.(z?sav|dta|parquet|ods)$/.test(name));
const bytesOf = (name) => readFileSync(join(FOLDER, name));
const open = (name, options) => load(join(FOLDER, name), options);
const read = bytesReader();
const plainly = (data) => JSON.parse(JSON.stringify(contents(data)));
const quick = { seed: 1, resamples: 100 };

describe.each(ALL.filter((name) => !/^(scales|kinds|weighted)|ods$/.test(name)))("%s", (name) => {
  it("holds the study, with its labels, missing values, dates and long strings", () => {
    const { remark, ...short } = study;
    expect(plainly(open(name))).toEqual(name.includes("114") ? short : { ...short, remark });
    expect(open(name).columns[0].labels().levels).toEqual(["placebo", "low dose", "høy"]);
  });
});

it("pandas's ODS file holds the study", () =>
  expect({ ...plainly(open("pandas.ods")), region: study.region }).toEqual(study));

it("a gzipped file is read by what is in it", () =>
  expect(plainly(read(gzipSync(bytesOf("haven.dta"))))).toEqual(study));

it("says which values the file declares missing", () =>
  expect(open("plain.sav").notes).toEqual([expect.stringContaining('1 value of "arm" and 1 value of "score"')]));

it("warns that SPSS's weighting is not applied", () => {
  const weighted = (options) => oneSample(open("weighted.sav"), { formula: "mood", ...quick, ...options });
  expect(weighted({}).warnings[0].message).toMatch(/weights its cases by "pain".*--count pain/);
  // weighted.mean(mood, pain)
  expect(weighted({ count: "pain" }).rows[0].estimate).toBeCloseTo(94 / 27);
});

it("follows the code page that a file names, or --encoding", () => {
  const bytes = bytesOf("plain.sav");
  bytes.write("cp866", bytes.indexOf("UTF-8"), "latin1");
  const asCyrillic = new TextDecoder("ibm866").decode(Buffer.from("høy"));
  expect(contents(read(bytes)).arm[0]).toBe(asCyrillic);
  expect(contents(read(bytes, { encoding: "utf-8" })).arm[0]).toBe("høy");
  expect(open("pandas-114.dta").warnings[0].code).toBe("encoding");
});

it("refuses an option that means nothing for the format", () =>
  expect(() => open("haven.sav", { header: true })).toThrow("--header does not apply to an SPSS file"));

describe.each(["scales.sav", "scales.dta"])("value labels in %s", (name) => {
  const meanOf = (formula, options = {}) => oneSample(open(name), { formula, ...quick, ...options }).rows[0].estimate;

  it("are labels if every value has one, and stay apart if two are alike", () =>
    expect(contents(open(name))).toMatchObject({
      pain: [1, 4, 7, 2, 6, 7],
      mood: ["good", "low", "fair", "fair", "unsure", "good"],
      twice: Array(3).fill(["other (1)", "other (2)"]).flat(),
    }));

  it("give their codes where numbers are needed", () => {
    expect(meanOf("mood")).toBeCloseTo(19 / 6);
    expect(oneSample(open(name), { formula: "mood", ...quick }).notes).toContainEqual(
      expect.stringContaining('The codes of "mood" were taken as numbers, where 1 is "low"'),
    );
    // coef(lm(pain ~ mood)), for the codes
    expect(regression(open(name), { formula: "pain ~ numeric(mood)", ...quick }).rows[1].estimate).toBeCloseTo(
      0.2756757,
      6,
    );
  });

  it.each([
    ["mood", { missing: "8" }, 11 / 5],
    ["mood", { missing: "unsure" }, 11 / 5],
    ["pain", { missing: "worst" }, 13 / 4],
    ["pain", { where: "mood <= 2" }, 13 / 3],
    ["pain", { where: "mood in (fair, 3)" }, 17 / 4],
    ["pain", { where: "pain != worst" }, 13 / 4],
  ])("%s with %j may be named by label or by code", (formula, options, mean) =>
    expect(meanOf(formula, options)).toBeCloseTo(mean),
  );

  it("give the groups their order", () =>
    expect(
      twoSample(open(name), { formula: "pain ~ mood", where: "mood in (good, fair)", ...quick }).rows[0].term,
    ).toBe("good - fair"));
});

it("reads Stata's lettered missing values, and SPSS's times and coded strings", () => {
  expect(contents(open("scales.dta")).gone).toEqual([1, NaN, NaN, 2, 3, 4]);
  const { site, lap } = plainly(open("scales.sav"));
  expect(site).toEqual(["north", "south", null, "north", "south", "north"]);
  expect(lap).toEqual([62, 75.5, 3600, 80, 91, null]);
});

it("keeps Parquet's long IDs apart, and says which columns it leaves out", () => {
  const data = open("kinds.parquet");
  expect(plainly(data)).toEqual({
    id: [String(2n ** 60n + 1n), String(2n ** 60n + 2n)],
    count: [3, null],
    well: ["TRUE", "FALSE"],
    lap: ["00:01:02.5", "00:01:09"],
    at: ["2024-03-01T12:30:00", null],
  });
  expect(data.notes[0]).toContain('"tags"');
});

it("refuses a Parquet page whose header lacks a size", () => {
  const bytes = bytesOf("zstd.parquet");
  // The size before it now runs on, and swallows it.
  bytes[2176] = 0x93;
  expect(() => read(bytes)).toThrow(/damaged/);
});

it("stops at a Parquet page of 3 values that claims a run of a billion", () => {
  const page = Uint8Array.of(1, 0xfe, 0xff, 0xff, 0xff, 0x07, 0);
  const element = { name: "g", type: "BYTE_ARRAY", repetition_type: "REQUIRED" };
  const header = {
    type: "DATA_PAGE",
    compressed_page_size: page.length,
    uncompressed_page_size: page.length,
    data_page_header: { num_values: 3, encoding: "RLE_DICTIONARY" },
  };
  const decoder = {
    ...element,
    element,
    codec: "UNCOMPRESSED",
    schemaPath: [
      { element, children: [] },
      { element, children: [] },
    ],
  };
  const reader = { view: new DataView(page.buffer), offset: 0 };
  expect(() => loadLibrary("hyparquet").readPage(reader, header, decoder, ["a"], 0)).toThrow("longer than its page");
});

describe.each(ALL)("a faulty copy of %s", (name) => {
  const bytes = bytesOf(name);
  const whole = () => show(open(name)).details;
  const attempt = (copy) => {
    try {
      return show(read(copy)).details;
    } catch (error) {
      if (error instanceof UsageError) return undefined;
      throw error;
    }
  };

  it("that is cut short gives an error, and never part of its rows", () => {
    const counts = ({ columns }) => columns.map(({ count }) => count);
    fc.assert(
      fc.property(fc.integer({ min: 40, max: bytes.length - 1 }), (length) => {
        const found = attempt(bytes.subarray(0, length));
        expect(counts(found ?? whole())).toEqual(counts(whole()));
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it("with altered bytes is read, or gives a clear error", () =>
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 }),
        (changes) => {
          const copy = Buffer.from(bytes);
          for (const [at, byte] of changes) copy[at] = byte;
          expect(() => attempt(copy)).not.toThrow();
        },
      ),
      { seed: 1, numRuns: 60 },
    ));
});
