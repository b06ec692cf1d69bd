// Derived columns, averaged replicates, rows as subjects, and the tables of other libraries.
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import { describe, expect, it } from "vitest";
import { anova, proportion, read, regression, toCsv, twoSample } from "../../src";
import { completeMagic } from "../../src/magic/complete";

const QUICK = { resamples: 20, seed: 1 };
const VISITS =
  "who,start,end,age,uses\nann,2024-02-27,2024-03-02,40,R;Rust\nbo,2023-12-31,2024-01-01T12:00,39.5,Rust\ncy,2024-01-01,,,\ndi,2024-05-01,2024-05-01,60,r";
const derived = (text, options) => read(VISITS, { derive: `z = ${text}`, ...options }).details.data.z;

describe("a derived column", () => {
  it.each([
    ["end - start", [4, 1.5, NaN, 0]],
    ["start - 2024-01-01", [57, -1, 0, 121]],
    ["min(end, '2024-03-01') - start", [3, 1.5, 60, -61]],
    ["start + 2", ["2024-02-29", "2024-01-02", "2024-01-03", "2024-05-03"]],
    ["end > start", ["yes", "yes", "", "no"]],
    ["cut(age, 40, 60)", ["40 to <60", "<40", "", ">=60"]],
    ["cut(age, median(age))", [">=40", "<40", "", ">=40"]],
    ["has(uses, 'R')", ["yes", "no", "", "yes"]],
    ["if(age < 40, 'young', if(age < 60, who, NA))", ["ann", "young", "", ""]],
    ["if(missing(age), 0, age)", [40, 39.5, 0, 60]],
    ["if(age > 40, log(age - 40), NA)", [NaN, NaN, NaN, Math.log(20)]],
    ["sum(age > 39, age > 50)", [1, 1, NaN, 2]],
    ["round(-age) + round(1.005, 2)", [-38.99, -38.99, NaN, -58.99]],
    ["cut(age / 0.1 * 0.1 - 39.7, 0.3)", [">=0.3", "<0.3", "", ">=0.3"]],
    ["max(age, 50)", [50, 50, NaN, 60]],
    ["who = uses", ["no", "no", "", "no"]],
  ])("%s", (text, values) => expect(derived(text)).toEqual(values));

  it.each([
    ["log(agee)", /In --derive "z = log\(agee\)": No column "agee". Did you mean "age"/],
    ["log(age - 40)", /no value at line 2, where age is 40/],
    ["mean(sqrt(age - 40), 1)", /no value at line 3/],
    ["if(missing(sqrt(age - 40)), 1, 2)", /no value at line 3/],
    ["mean(log(age - 40))", /no value at line 2/],
    ["start + end", /means nothing for dates/],
    ["log(start)", /is a date/],
    ["start - 2023-02-30", /is no date/],
    ["cut(age, 60, 40)", /must rise/],
    ["cut(age, age)", /must be one number/],
    ["has(uses, 'Go')", /The answers are "R", "Rust"/],
    ["if(age > 1, old, 'x')", /Put a label in quotes/],
    ["constructor(age)", /no function "constructor"/],
    [`${"(".repeat(30)}age${")".repeat(30)}`, /nested more than 20/],
  ])("refuses %s", (text, message) => expect(() => derived(text)).toThrow(message));

  it("says what a mean across columns did about gaps, and how to undo that", () => {
    const data = { a: [1, NaN, NaN], b: [3, 4, NaN], c: [5, 6, NaN] };
    const { details, warnings } = read(data, { derive: { z: "mean(a, b, c)" } });
    expect(details.data.z).toEqual([3, 5, NaN]);
    const [, advice] = /write (.*)\.$/.exec(warnings[0].message);
    expect(read(data, { derive: { z: advice } }).details.data.z).toEqual([3, NaN, NaN]);
  });

  it("may use an earlier one and the scores of --order, and is filtered and ordered", () => {
    const options = {
      order: "lo,hi,late,soon",
      derive: ["k = 10 * g", "when = if(k > 10, 'soon', 'late')"],
      where: "k > 0",
    };
    expect(read("g,y\nhi,1\nlo,2\nhi,3", options).details.data).toMatchObject({ k: [20, 10, 20] });
    expect(twoSample("g,y\nhi,1\nlo,2\nhi,3\nlo,7", { ...options, ...QUICK, formula: "y ~ when" }).rows[0].term).toBe(
      "soon - late",
    );
  });

  it("has yes as its event, where it is a condition", () =>
    expect(proportion(VISITS, { formula: "r", derive: "r = has(uses, 'R')", ...QUICK }).rows[0]).toMatchObject({
      term: "yes",
      estimate: 2 / 3,
    }));

  it("keeps the warning of a code for a missing value, and takes no mean of rows that are counts", () => {
    const data = { a: [1, 99, 2, 4, 3, 5], b: [2, 3, 2, 4, 1, 5] };
    expect(read(data, { derive: "z = mean(a, b)" }).warnings).toMatchObject([{ code: "missing-code" }]);
    expect(() => read(data, { derive: "z = a - mean(a)", count: "b" })).toThrow(/not over the cases/);
  });

  it("is saved as a table that reads back the same", () => {
    const result = read(`${VISITS.replace("ann", "+/-")}`, { derive: "days = end - start" });
    expect(read(toCsv(result)).details.data).toEqual(result.details.data);
  });

  it.each([
    ['read --derive "z = 2*a', ["age", "abs("]],
    ['read --derive "zed = age" --derive "w = 1 + z', ["zed"]],
    ['one-sample ze‸ --derive "zed = age"', ["zed"]],
  ])("is completed in %s", (line, matches) => {
    const code = `%%resample ${line}‸\n${VISITS}`;
    expect(completeMagic(code.replaceAll("‸", ""), code.indexOf("‸"), {}).matches).toEqual(matches);
  });
});

describe("--average-by", () => {
  const WELLS = "mouse,dose,well,y\n1,0,a,1\n1,0,b,2\n2,0,a,4\n2,0,b,NA\n1,5,a,7\n1,5,b,8\n1,5,c,12\n2,5,a,5";
  it("keeps the formula's groups apart, and says what it did", () => {
    const { rows, notes, warnings } = twoSample(WELLS, { formula: "y ~ dose", averageBy: "mouse", ...QUICK });
    expect(rows[0].classical).toEqual(twoSample({ a: [1.5, 4], b: [9, 5] }, QUICK).rows[0].classical);
    expect(notes.join(" ")).toMatch(/8 rows into 4 units by "mouse" and "dose", with 1 to 3 rows in each/);
    expect(warnings[0].message).toContain("skip 1 missing value");
  });
  it("averages a measurement that predicts, and takes a formula's log of the means", () => {
    const data = { unit: [1, 1, 2, 2, 3, 3], x: [0, 2, 2, 4, 5, 7], y: [1, 3, 4, 4, 6, 12] };
    const slope = (table, options) =>
      regression(table, { formula: "log(y) ~ x", ...QUICK, ...options }).rows[1].estimate;
    expect(slope(data, { averageBy: "unit" })).toBe(slope({ x: [1, 3, 6], y: [2, 4, 9] }));
  });
  it("drops labels that differ within a unit", () =>
    expect(read(WELLS, { averageBy: "mouse,dose" }).details.data).toEqual({
      mouse: [1, 2, 1, 2],
      dose: [0, 0, 5, 5],
      y: [1.5, 4, 9, 5],
    }));
});

it("--within takes each row as a subject", () => {
  const data = { g: ["a", "a", "a", "b", "b", "b"], pre: [1, 4, 2, 3, 5, 4], post: [2, 4, 4, 7, 8, 9] };
  const options = { formula: "pre + post ~ g", within: "time", ...QUICK };
  expect(anova(data, options).rows).toEqual(
    anova({ ...data, subject: [1, 2, 3, 4, 5, 6] }, { ...options, id: "subject" }).rows,
  );
});

describe("the table of another library", () => {
  it("from Arquero, as filtered, sorted and joined", () => {
    const table = aq
      .table({ id: [1, 2, 3], y: [5, null, 4] })
      .join(aq.table({ id: [3, 2, 1], g: ["c", "b", "a"] }))
      .filter((row) => row.id > 1)
      .orderby(aq.desc("id"));
    expect(read(table).details.data).toEqual({ id: [3, 2], y: [4, NaN], g: ["c", "b"] });
  });
  it("from Arrow, with its dictionaries, long integers, dates and nulls", () => {
    const table = new arrow.Table({
      g: arrow.vectorFromArray(["a", null, "b"]),
      big: arrow.vectorFromArray([1n, 2n, null], new arrow.Int64()),
      day: arrow.vectorFromArray([new Date("2024-03-01"), null, new Date("1969-12-31")], new arrow.DateDay()),
    });
    expect(read(table).details.data).toEqual({
      g: ["a", "", "b"],
      big: [1, 2, NaN],
      day: ["2024-03-01", "", "1969-12-31"],
    });
  });
});
