import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { saveResult } from "../../src/hosts/node/rendered";
import { isResult, tableBundle, toCsv } from "../../src/report";
import { encodeIndexed } from "../../src/hosts/node/indexed-png";
import { RESULT_MIME } from "../../src/report/mime";
import { DRUG, figuresOf, resultOf } from "./fixtures";

describe("JSON", () => {
  it("has infinities as strings, and no NaN or figures", () => {
    const rows = [{ term: "x", estimate: NaN, classical: { name: "t", low: -Infinity, high: Infinity, p: undefined } }];
    const json = tableBundle(resultOf({ rows, figures: figuresOf() }))[RESULT_MIME];
    expect(json.rows).toStrictEqual([{ term: "x", classical: { name: "t", low: "-Infinity", high: "Infinity" } }]);
    expect(json).not.toHaveProperty("figures");
  });
});

describe("isResult", () => {
  it("knows a result, and nothing else", () => {
    expect(isResult(resultOf({ rows: [DRUG] }))).toBe(true);
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    for (const value of [proxy, null, undefined, resultOf({ rows: [null] })]) expect(isResult(value)).toBe(false);
    fc.assert(
      fc.property(fc.anything(), (value) => !isResult(value)),
      { seed: 1 },
    );
  });

  it("runs no getter", () => {
    let runs = 0;
    isResult(Object.defineProperty({}, "analysis", { get: () => runs++ }));
    expect(runs).toBe(0);
  });
});

describe("CSV", () => {
  it("has full precision, and labels that a spreadsheet will not run", () => {
    const rows = [
      { term: "=1+1", estimate: -1 / 3 },
      { term: 'a,"b"', estimate: NaN },
    ];
    expect(toCsv(resultOf({ rows }))).toBe(`"term","estimate"\r\n"'=1+1",-0.3333333333333333\r\n"a,""b""",\r\n`);
  });

  it("is never cut, and has the further tables", () => {
    const tables = [{ title: "Plan", columns: ["unit"], rows: Array.from({ length: 500 }, (_, k) => [k]) }];
    expect(toCsv(resultOf({ tables }))).toMatch(/^"unit"\r\n0\r\n[^]*\n499\r\n$/);
    expect(toCsv(resultOf({ rows: [DRUG], tables }))).toContain('\r\n\r\n"Plan"\r\n"unit"\r\n');
  });
});

describe("a palette PNG", () => {
  it("holds the pixels that it was given", () => {
    const colours = [
      [255, 255, 255],
      [213, 94, 0],
      [213, 94, 0],
      [0, 114, 178],
      [255, 255, 255],
      [255, 255, 255],
    ];
    const png = encodeIndexed(Uint8Array.from(colours.flatMap((colour) => [...colour, 255])), 3, 2);
    const chunk = (type) => png.subarray(png.indexOf(type) + 4).subarray(0, png.readUInt32BE(png.indexOf(type) - 4));
    const entries = [...inflateSync(chunk("IDAT"))].filter((_, k) => k % 4 > 0);
    expect(entries.map((entry) => [...chunk("PLTE").subarray(3 * entry, 3 * entry + 3)])).toEqual(colours);
    // Every PNG ends with this checksum.
    expect(png.subarray(-4).toString("hex")).toBe("ae426082");
  });
});

describe("saving", () => {
  const folder = mkdtempSync(join(tmpdir(), "resample-report-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const result = resultOf({ rows: [DRUG], figures: figuresOf().slice(0, 1) });

  it.each([
    ["a.csv", '\ufeff"term"'],
    ["a.json", '{\n  "analysis"'],
    ["a.SVG", "<svg "],
    ["a.png", "\ufffdPNG"],
    ["a.pdf", "%PDF-"],
    ["a.docx", "PK"],
    ["a.tex", "\\documentclass"],
    ["a.md", "The estimate"],
  ])("writes %s", async (name, start) => {
    await saveResult(result, join(folder, name));
    expect(readFileSync(join(folder, name), "utf8").slice(0, start.length)).toBe(start);
  });

  it("says why it cannot", async () => {
    await expect(saveResult(result, join(folder, "a.gif"))).rejects.toThrow("End the name in .csv");
    await expect(saveResult(result, join(folder, "none", "a.csv"))).rejects.toThrow("folder does not exist");
    await expect(saveResult(resultOf(), join(folder, "b.png"))).rejects.toThrow("no chart");
  });
});
