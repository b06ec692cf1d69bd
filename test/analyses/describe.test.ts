import { expect, it } from "vitest";
import { describe as described, toText } from "../../src";
import expected from "../reference/described.json";

const { trial } = expected;

it.each(["trt", "edema"])("a first table by %s is R's", (by) => {
  const order = Object.keys(expected[by].chol).toSorted().join();
  const { columns } = described(trial, { formula: `age + chol + sex + factor(stage) ~ factor(${by})`, order }).details;
  expect(columns.map(({ difference }) => difference)).toEqual(
    expected[by].smd.map((value) => expect.closeTo(value, 9)),
  );
  order.split(",").forEach((level, g) => {
    const group = columns[1].groups[g];
    expect([group.missing, group.mean, group.sd, group.q1, group.median, group.q3]).toEqual(
      expected[by].chol[level].map((value) => expect.closeTo(value, 8)),
    );
  });
  expect(columns[0].overall).toMatchObject({ n: 120, missing: 0 });
});

it("a mixed table keeps the rows and the details of its columns of numbers", () => {
  const { age, chol, sex } = trial;
  const [mixed, numbers] = [
    { age, sex, chol },
    { age, chol },
  ].map((data) => described(data));
  expect(mixed.rows.map(({ term, estimate }) => [term, estimate])).toEqual(
    numbers.rows.map(({ term, estimate }) => [term, estimate]),
  );
  expect(mixed.details.groups).toEqual(numbers.details.groups);
  expect(mixed.figures.map(({ kind }) => kind)).toEqual(["histogram", "bars", "histogram"]);
});

it("a factorial lists an empty cell, and one with a single value", () => {
  const { tables } = described("a,b,y\nu,x,1\nu,x,3\nu,z,NA\nv,z,5", { formula: "y ~ a * b" });
  expect(tables[0].rows.map((row) => row.slice(0, 6))).toEqual([
    ["u", "x", 2, 0, 2, Math.SQRT2],
    ["u", "z", 0, 1, null, null],
    ["v", "x", 0, 0, null, null],
    ["v", "z", 1, 0, 5, null],
  ]);
});

it("percentages are of the labels that are there, in their order, and rare ones are pooled", () => {
  const text = toText(described("k\nhi\nNA\nlo\nhi\nhi", { order: "lo,mid,hi" }));
  expect(text).toMatch(/4 \(1\)\s+lo +1 \(25\.0%\)\s+mid +0 \(0\.0%\)\s+hi +3 \(75\.0%\)/);
  const many = Array.from({ length: 40 }, (_, i) => `k${i % 20}`);
  expect(toText(described({ many }))).toMatch(/9 other labels +18 \(45\.0%\)/);
});

it.each([undefined, "sex + age ~ lived", "sex"])("a tally's cases are described, with the formula %s", (formula) => {
  const tally = `sex,age,lived,Freq\n${[9, 1, 4, 2, 7, 3, 8, 6].map((n, k) => `s${k & 1},a${(k >> 1) & 1},l${k >> 2},${n}`).join("\n")}`;
  expect(described(tally, { formula }).details.columns[0].overall.counts).toEqual([28, 12]);
});
