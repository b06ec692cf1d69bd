// Workbooks whose XML is written here, for what their libraries do not write.
import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { contents } from "../support/datasets";
import { bytesReader } from "../support/files";

const read = bytesReader();
const zipped = (parts) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), { level: 0 }),
  );

describe("an xlsx file", () => {
  const xlsx = (rows) =>
    zipped({
      "xl/workbook.xml": '<workbook xmlns:r="r"><sheets><sheet name="a" r:id="1"/></sheets></workbook>',
      "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="1" Target="sheet.xml"/></Relationships>',
      "xl/sheet.xml": `<worksheet><sheetData>${rows.map((cells) => `<row>${cells}</row>`).join("")}</sheetData></worksheet>`,
    });
  const word = (text, more = "") => `<c t="inlineStr" ${more}><is><t>${text}</t></is></c>`;
  const number = (value) => `<c><v>${value}</v></c>`;

  it("reads once an inline string that also has a stored value", () => {
    const both = '<c t="inlineStr"><v>12</v><is><t>12</t></is></c>';
    expect(contents(read(xlsx([word("y"), both, number(3)])))).toEqual({ y: [12, 3] });
  });

  it.each([1, 2000])("takes no room for the gap before %i remarks in the last column", (remarks) => {
    const rows = Array.from(
      { length: 2000 },
      (_, k) => number(k) + (k < remarks ? word("see", `r="XFD${k + 2}"`) : ""),
    );
    const data = read(xlsx([word("y"), ...rows]));
    expect(contents(data)).toEqual({ y: [...rows.keys()] });
    expect(data.notes.join()).toContain("in column 16384");
  });

  it("is refused if a digit has changed since it was saved", () => {
    const bytes = xlsx([word("y"), number(4321), number(3)]);
    bytes[bytes.indexOf("4321")]++;
    expect(() => read(bytes)).toThrow(/damaged/);
  });
});

describe("an ODS file", () => {
  const row = (cells, more = "") => `<table:table-row ${more}>${cells}</table:table-row>`;
  const sheet = (rows, more = 'table:name="a"') => `<table:table ${more}>${rows.join("")}</table:table>`;
  const ods = (sheets, styles = "") =>
    zipped({
      mimetype: "application/vnd.oasis.opendocument.spreadsheet",
      "content.xml": `<office:document-content>${styles}<office:spreadsheet>${sheets}</office:spreadsheet></office:document-content>`,
    });
  const word = (text, more = "", comment = "") =>
    `<table:table-cell office:value-type="string" ${more}>${comment}<text:p>${text}</text:p></table:table-cell>`;
  const number = (value, more = "") =>
    `<table:table-cell office:value-type="float" office:value="${value}" ${more}><text:p>rounded</text:p></table:table-cell>`;
  const HEAD = row(word("g") + word("y"));

  it("repeats cells and rows, and passes over a million blank ones", () => {
    const blank = '<table:table-cell table:number-columns-repeated="16382"/>';
    const rows = [
      row(word("x") + word("y") + blank),
      row(number(1.25, 'table:number-columns-repeated="2"') + blank, 'table:number-rows-repeated="2"'),
      row(number(3) + number(4)),
      row(blank, 'table:number-rows-repeated="1048570"'),
    ];
    expect(contents(read(ods(sheet(rows))))).toEqual({ x: [1.25, 1.25, 3], y: [1.25, 1.25, 4] });
  });

  it("refuses a billion repeats before it makes them", () => {
    const vast = row(number(1, 'table:number-columns-repeated="1000"'), 'table:number-rows-repeated="1000000"');
    expect(() => read(ods(sheet([vast])))).toThrow(/past the limit/);
  });

  it("joins a label's runs, leaves its comment out, and gives a merged one to each row", () => {
    const comment = "<office:annotation><text:p>check</text:p></office:annotation>";
    const label = word('low<text:s text:c="2"/>d<text:span>os</text:span>e', 'table:number-rows-spanned="2"', comment);
    const rows = [
      HEAD,
      row(label + number(1)),
      row(`<table:covered-table-cell/>${number(2)}`),
      row(word("b") + number(5)),
    ];
    expect(contents(read(ods(sheet(rows))))).toEqual({ g: ["low  dose", "low  dose", "b"], y: [1, 2, 5] });
  });

  it("leaves out a formula that sums up its column, and takes one that fails as missing", () => {
    const failed = number(0, 'calcext:value-type="error" table:formula="of:=1/0"');
    const mean = number(2, 'table:formula="of:=AVERAGE([.B2:.B4])"');
    const rows = [HEAD, ...[number(1), failed, number(3), mean].map((cell) => row(word("a") + cell))];
    const data = read(ods(sheet(rows)));
    expect(contents(data).y).toEqual([1, NaN, 3]);
    expect(data.notes.join()).toContain("B5");
  });

  it("passes over a hidden sheet, unless it is asked for", () => {
    const hiding = '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>';
    const of = (value) => [row(word("y")), row(number(value)), row(number(9))];
    const bytes = ods(sheet(of(1), 'table:name="old" table:style-name="h"') + sheet(of(2)), hiding);
    expect([read(bytes), read(bytes, { sheet: "old" })].map((data) => contents(data).y[0])).toEqual([2, 1]);
  });
});
