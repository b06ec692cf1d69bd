import { join } from "node:path";
import { describe, expect, it } from "vitest";
import {
  adjust,
  chiSquared,
  goodnessOfFit,
  load,
  oneSample,
  paired,
  proportion,
  regression,
  risk,
  screening,
  twoSample,
} from "../../src";

const quick = { seed: 1, interval: "none" };
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("a table of counts keeps its rows, and its totals are not counted twice", () => {
  it.each([
    ["a: 3 17\nb: 18 42"],
    ["a: 3,17\nb: 18,42"],
    ["3 17\n18 42"],
    ["g,ill,total\na,3,20\nb,18,60"],
    ["g,ill,n\na,3,20\nb,18,60"],
    ["a 3 17\nb 18 42"],
    ["   1  2\na  3 17\nb 18 42"],
    ["     0  1\n  0  3 17\n  1 18 42"],
    ["    am\nvs   0  1\n  0  3 17\n  1 18 42"],
    ["am   0   1\nvs\n0    3  17\n1   18  42"],
    ["[[ 3 17]\n [18 42]]"],
    ["g,ill,n\na,no,17\na,yes,3\nb,no,42\nb,yes,18"],
    ["3\t17\n18\t42"],
    ["   ill well\na: 3 17\nb: 18 42"],
    ["  ill well\na   3   17\nb  18   42"],
    [",ill,well\na,3,17\nb,18,42"],
    ["group,ill,well,Total\na,3,17,20\nb,18,42,60\nTotal,21,59,80"],
    ["group,ill,well,All\na,3,17,20\nb,18,42,60\nAll,21,59,"],
    ["a: 3 17 20\nb: 18 42 60\nc: 21 59 80"],
    ["g,outcome,n\na,ill,3\na,well,17\nb,ill,18\nb,well,42"],
    [{ a: [3, 17], b: [18, 42] }],
    [
      [
        [3, 17],
        [18, 42],
      ],
    ],
    [{ a: { ill: 3, well: 17 }, b: { ill: 18, well: 42 } }],
  ])("%j", (data) => expect(risk(data, quick).details.risks).toEqual([3 / 20, 18 / 60]));

  it("with many small counts in each list", () => {
    expect(chiSquared("a: 1 2 3 1 2 3 1 2 3 1\nb: 2 2 1 1 2 3 3 2 1 1", quick).details.columnLabels).toHaveLength(10);
  });

  it("as R prints it", () => {
    const { details } = chiSquared(load(join(__dirname, "fixtures", "r-counts.txt")), quick);
    expect(details).toMatchObject({ rowLabels: ["0", "1"], columnLabels: ["4", "6", "8"] });
    expect(details.expected[0][0]).toBe((19 * 11) / 32);
  });

  it.each([
    ["g,ill,well,total\na,3,16,20\nb,18,42,60", /"total" is 20.*add up to 19/],
    ["g,o\n0,1\n1,0\n1,1", /formula such as o ~ g/],
    ["a: 3 17\nb: 18", /"a" has 2 counts but "b" has 1/],
    ["a: 3 1.5\nb: 18 2", /1.5 \(line 1\) is not a count/],
    ["g,x,y\na,3,\nb,18,2", /"a" and "y" is missing/],
    ["dose,ill,well\n1,3,17\n2,5,9\n3,8,2", /ill \+ well ~ dose/],
    ["a: 10% 90%\nb: 40% 60%", /percentages/],
    ["a: 3e9 1\nb: 1 1", /limit/],
    [`x,y\n${"0,1\n1,1\n1,0\n".repeat(4)}`, /formula such as y ~ x/],
  ])("refuses %j", (data, message) => expect(() => risk(data, quick)).toThrow(message));

  it("puts positives first in tallied labels, however the cases are sorted", () => {
    const cases = ["pos,neg", "pos,pos", "pos,pos", "pos,pos", "neg,neg", "neg,neg", "neg,pos"];
    for (const rows of [
      cases,
      [...cases].reverse(),
      cases.map((row) => row.replaceAll("pos", "ill").replaceAll("neg", "well")),
    ]) {
      expect(screening(`truth,test\n${rows.join("\n")}`, quick).rows[0].estimate).toBe(3 / 4);
    }
  });

  it("warns when the labels of a table suggest the other order", () => {
    expect(codes(screening(",neg,pos\npos,10,90\nneg,80,20", quick))).toContain("order");
  });

  it("warns of a last row that only may be totals", () => {
    expect(codes(chiSquared("a: 30 17\nb: 18 42\nc: 48 59", quick))).toContain("totals");
  });
});

describe("one list of counts", () => {
  it.each([
    ["yes: 3\nno: 5"],
    ["3 5"],
    ["yes,no\n3,5"],
    ["answer,n\nyes,3\nno,5\nTotal,8"],
    ["yes no no yes no no yes no"],
    ["0 1 0 0 1 1 0 0"],
    [{ yes: 3, no: 5 }],
    [[true, false, false, true, true, false, false, false]],
  ])("%j", (data) => {
    expect(proportion(data, quick).details).toEqual({ count: 3, trials: 8 });
  });

  it.each(["s,o\n1,yes\n1,no\n2,no\n2,no", "s,o\n1,1\n1,0\n2,0\n2,0"])(
    "counts 0 for a label that a level of --by lacks: %j",
    (data) => {
      expect(proportion(data, { ...quick, by: "s" }).rows.map(({ estimate }) => estimate)).toEqual([0.5, 0]);
    },
  );

  it("takes the label that --event names", () => {
    expect(proportion("yes: 3\nno: 5", { ...quick, event: "No" }).rows[0]).toMatchObject({
      term: "no",
      estimate: 5 / 8,
    });
  });

  it("does not take a column of rolls for counts", () => {
    const rolls = { roll: Array.from({ length: 30 }, (_, k) => 1 + (k % 3)) };
    expect(() => goodnessOfFit(rolls)).toThrow(/factor\(roll\)/);
    expect(goodnessOfFit(rolls, { formula: "factor(roll)" }).details.observed).toEqual([10, 10, 10]);
  });

  it.each(["9:3:3:1", "9 : 3 : 3 : 1", "9/16 3/16 3/16 1/16"])("takes the ratios %s", (ratios) => {
    expect(goodnessOfFit(`observed: 20 5 6 1\nexpected: ${ratios}`).details.expected).toEqual([18, 6, 6, 2]);
  });

  it("starts a Poisson fit at 0 though the labels do not", () => {
    expect(goodnessOfFit("1: 30\n2: 25\n3: 20\n4: 12\n5: 8", { fit: "poisson" }).details.mean).toBeCloseTo(
      228 / 95,
      12,
    );
  });

  it("places counts for a Poisson fit by their values", () => {
    const listed = goodnessOfFit("observed: 117 94 51 15 0 0 0 1", { seed: 1, fit: "poisson" });
    expect(goodnessOfFit("k,count\n7,1\n0,117\n1,94\n2,51\n3,15", { seed: 1, fit: "poisson" }).rows).toEqual(
      listed.rows,
    );
  });
});

describe("measurements", () => {
  it("count what is missing, but not the blanks below a short column", () => {
    expect(codes(twoSample("a,b\n1,4\n2,5\n3,", quick))).not.toContain("missing");
    expect(twoSample("a,b\n1,4\n2,5\n3,NA", quick).warnings).toContainEqual({
      code: "missing",
      severity: "note",
      message: expect.stringMatching(/1 observation of 6.*line 4/),
    });
  });

  it("warn of labels that differ only in case, and of a row of totals", () => {
    expect(codes(twoSample("g,v\nDrug,1\nDrug,2\ndrug,3", quick))).toContain("similar-labels");
    expect(codes(oneSample("who,v\np,1\nq,2\nTotal,3", quick))).toContain("totals");
  });

  it("do not take codes for a second sample", () => {
    expect(() => twoSample("group,score\n1,54\n1,51\n2,73\n2,70", quick)).toThrow(/score ~ group/);
    expect(() => twoSample("k,score\n1,54\n1,51\n1,58\n2,73\n2,70\n2,65", quick)).toThrow(/score ~ k/);
  });

  it.each([
    "a 1 2 3\nb 7 9",
    "a,1,2,3\nb,7,9,8",
    '{"10": [1, 2, 3], "5": [7, 9]}',
    "{'a': [1, 2, 3], 'b': [7, 9, None]}",
    "a <- c(1L, 2L, 3L)\nb = [7., np.nan, 9.]",
    "id,a,b\n1,1,7\n2,2,8\n3,3,9",
  ])("keep their groups and order in %j", (data) => {
    expect(twoSample(data, quick).rows[0].estimate).toBe(6);
  });

  it("warn of what may have been meant otherwise", () => {
    expect(codes(oneSample("1. 54\n2. 73\n3. 53", quick))).toContain("no-header");
    expect(codes(oneSample("12 (3.4) 15 (2.2)", quick))).toContain("brackets");
  });

  it("are taken by their names and units", () => {
    expect(regression("y: 2 4 6 9\nx: 1 2 3 4", quick).rows[1].term).toBe("x");
    expect(adjust("g,p\na,1%\nb,0.5%").rows[0].estimate).toBe(0.01);
  });

  it("make no t out of rounding", () => {
    expect(paired("a: 1 2 4 5 8\nb: 2 4 8 10 16", { ...quick, transform: "log" }).rows[0].classical).toBeUndefined();
  });

  it("match a name in another case or Unicode form", () => {
    expect(oneSample("Größe,x\n1,5\n3,9", { ...quick, formula: "GRO\u0308ßE" }).rows[0].estimate).toBe(2);
  });
});
