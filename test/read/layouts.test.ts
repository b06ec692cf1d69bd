import { describe, expect, it } from "vitest";
import { assign } from "../../src";
import { readText, readValue } from "../../src/read";
import { contents } from "../support/datasets";

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const cellsOf = (csv) => csv.split("\n").map((line) => line.split(","));
const markdown = (rows) => {
  const [top, ...rest] = rows.map((row) => `| ${row.join(" | ")} |`);
  return [top, `|${"---|".repeat(rows[0].length)}`, ...rest].join("\n");
};

/** The same cells as each reader gets them. */
const everyWay = (csv) => [
  readText(csv),
  readText(csv.replaceAll(",", "\t")),
  readText(csv.replaceAll(",", ";").replace(/(?<=\d)\.(?=\d)/g, ",")),
  readText(markdown(cellsOf(csv))),
  readValue(cellsOf(csv)),
];

function expectRead(csv, expected, said) {
  for (const dataset of everyWay(csv)) {
    expect(contents(dataset)).toEqual(expected);
    expect(codes(dataset)).toEqual([]);
    if (said) expect(dataset.notes.join(" ")).toMatch(said);
  }
}

const PAIRS = { id: [1, 2, 3], before: [12, 15, 11], after: [17, 19, 14] };

describe("columns with no name", () => {
  it.each([
    "id,before,after,\n1,12,17,retest\n2,15,19,\n3,11,14,",
    "id,before,after\n1,12,17,retest\n2,15,19\n3,11,14",
    "id,before,after\n1,12,17,retest\n2,15,19,\n3,11,14,",
    "id,before,after,\n1,12,17,ok\n2,15,19,ok\n3,11,14,late",
    "id,before,after,,,\n1,12,17,,mean,3\n2,15,19,,,\n3,11,14,,,",
    "id,before,after,,mean,13\n1,12,17,,sd,2\n2,15,19,,,\n3,11,14,,,",
    "id,before,after,,group,mean\n1,12,17,,a,2\n2,15,19,,,\n3,11,14,,,",
    "id,before,after,,\n1,12,17,,\n2,15,19,,\n3,11,14,,\n,,,,see the log",
  ])("are remarks in %j", (csv) => expectRead(csv, PAIRS, /remarks/));

  it("are remarks in aligned text", () => {
    expect(contents(readText("id before after\n1 12 17 came late\n2 15 19\n3 11 14"))).toEqual(PAIRS);
  });

  it("do not include named columns past a blank one", () => expectRead("a,,b\n1,,4\n2,,5", { a: [1, 2], b: [4, 5] }));

  it.each([
    "v\tg\tw\n1\t5\ta\t7\n2\t6\ta\t8",
    '"v","g","w"\n"1",5,"a",7\n"2",6,"a",8',
    '"v"\t"w"\t"g"\n"x"\t5\t7\t"a"\n"y"\t6\t8\t"a"',
    "  v w g\n1 5 7 a\n2 6 8 a",
  ])("are R's row names in %j", (text) => {
    expect(contents(readText(text))).toEqual({ v: [5, 6], g: ["a", "a"], w: [7, 8] });
    expect(codes(readText(text))).toEqual([]);
  });

  it("are R's row names before a column of subjects, or with commas in them", () => {
    expect(contents(readText("Subject\tv\n1\t1\t5\n2\t1\t6\n3\t2\t4"))).toEqual({ Subject: [1, 1, 2], v: [5, 6, 4] });
    expect(contents(readText("         v   w\nLEE,A. 5.7 7.9\nRAY,B. 6.8 8.9"))).toEqual({
      v: [5.7, 6.8],
      w: [7.9, 8.9],
    });
  });

  it("are refused where they could be either, and the advice works", () => {
    const rows = "\n1\t12\t17\tok\n2\t15\t19\tlate\n3\t11\t14\tok";
    expect(() => readText(`id\tbefore\tafter${rows}`)).toThrow(/line 2.*"row" at the start.*at the end/);
    expect(contents(readText(`id\tbefore\tafter\tnote${rows}`))).toMatchObject(PAIRS);
    expect(contents(readText(`row\tid\tbefore\tafter${rows}`)).id).toEqual([12, 15, 11]);
    expect(() => readText("id  v\n 1  5  ok\n 2  6  late")).toThrow(/at the start/);
    expect(() => readText("v,name\n5,Smith, Ann\n6,Lee")).toThrow(/quotes/);
  });
});

it("prose spread over cells above and below a table is left out, but cases with blanks are not", () => {
  const table = "who,a,b,c\np,1,2,3\nq,4,5,6";
  const kept = { who: ["p", "q"], a: [1, 4], b: [2, 5], c: [3, 6] };
  expectRead(`Our,,,\ntrial,of,May,\nas,,it,ran\n${table}\nThat,,,\n,is,all,`, kept, /title.*note below/);
  expect(contents(readText(`${table}\nr,,,\ns,,,`)).who).toEqual(["p", "q", "r", "s"]);
});

describe("a header of several rows", () => {
  it.each([
    "id,before,after\n,kg,kg\n1,12,17\n2,15,19\n3,11,14",
    "id,before,after\nYour number,How many before?,How many after?\n1,12,17\n2,15,19\n3,11,14",
    "id,before,after\n,Open-Ended Response,Open-Ended Response\n1,12,17\n2,15,19\n3,11,14",
  ])("keeps the first row's names in %j", (csv) => expectRead(csv, PAIRS, /header takes 2 rows/));

  it.each(["id,Pre,,Post,\n,x,y,x,y", ",Pre,,Post,\nid,x,y,x,y", "id,Pre,Pre,Post,Post\n,x,y,x,y"])(
    "joins %j",
    (header) =>
      expectRead(`${header}\n1,5,6,7,8\n2,1,2,3,4`, {
        id: [1, 2],
        "Pre x": [5, 1],
        "Pre y": [6, 2],
        "Post x": [7, 3],
        "Post y": [8, 4],
      }),
  );

  it("has units in aligned text", () => {
    expect(contents(readText("mass  height\n(kg)  (cm)\n60    170\n72    181"))).toEqual({
      mass: [60, 72],
      height: [170, 181],
    });
  });

  it.each([
    "ResponseId,Q1\nResponse ID,Which arm?",
    'ResponseId,Q1\nResponse ID,Arm\n"{""ImportId"":""_recordId""}","{""ImportId"":""QID1""}"',
    "ResponseId,Q1\n,Response",
  ])("of a survey with no numbers: %j", (header) => {
    expect(contents(readText(`${header}\nR_1,a\nR_2,b`))).toEqual({ ResponseId: ["R_1", "R_2"], Q1: ["a", "b"] });
  });

  it("is not seen in an odd first case", () => {
    expect(() => contents(readText("who,v\nann,absent\nbob,2\ncy,3"))).toThrow(/"absent" \(line 2/);
    expectRead("g,said\nc,why not?\na,yes\nb,no", { g: ["c", "a", "b"], said: ["why not?", "yes", "no"] });
    expectRead("g,v,w\na,NA,NA\nb,1,2", { g: ["a", "b"], v: [NaN, 1], w: [NaN, 2] });
  });
});

describe("replicates side by side", () => {
  it.each([
    "ctl,,,trt,,",
    "ctl,ctl,ctl,trt,trt,trt",
    "ctl,,,trt,,\nRep 1,Rep 2,Rep 3,Rep 1,Rep 2,Rep 3",
    "ctl,,,trt,,\n1,2,3,1,2,3",
    "ctl,,,trt,,\nA:Y1,A:Y2,A:Y3,B:Y1,B:Y2,B:Y3",
  ])("under %j are one list for each name", (header) =>
    expectRead(
      `${header}\n11,12,13,21,22,23\n14,15,,24,25,26`,
      { ctl: [11, 12, 13, 14, 15], trt: [21, 22, 23, 24, 25, 26] },
      /replicates/,
    ),
  );

  it("keep the label of their row", () =>
    expectRead("dose,ctl,,trt,\nlow,1,2,5,6\nhigh,3,4,7,9", {
      dose: ["low", "low", "high", "high"],
      ctl: [1, 2, 3, 4],
      trt: [5, 6, 7, 9],
    }));

  it("are not seen in one unnamed column, or in names that alternate", () => {
    expect(() => readText("a,b,\n1,2,3\n4,5,6")).toThrow(/Name every column/);
    expect(codes(readText("x,y,x,y\n1,2,3,4"))).toContain("duplicate-names");
  });
});

describe("rows that are not cases", () => {
  const CASES = "who,a,b\np,12,17\nq,15,19\nr,11,14\ns,14,18";
  const KEPT = { who: ["p", "q", "r", "s"], a: [12, 15, 11, 14], b: [17, 19, 14, 18] };

  it.each([
    "Mean,13,17",
    "Average:,13.0,17.0\nStd. Dev.,1.83,2.16",
    "n,4,4\nMin,11,14\nMax,15,19\nMedian,13,17.5",
    "Total,52,68",
    ",,\nSEM,0.91,1.08",
    "Mean,13,17\nSD,1.8,2.2\n95% CI,2.9,3.4\np-value,0.03,",
    "Mean (SD),13.0 (1.8),17.0 (2.2)",
    ",,\n,13,17\n,1.826,2.16",
    ",,\nKeskiarvo,13.0,17.0",
  ])("are left out: %j", (rows) => expectRead(`${CASES}\n${rows}`, KEPT, /left out/));

  it("are left out of aligned text, one column, records and code", () => {
    expect(contents(readText(`${CASES}\nMean,13,17`.replaceAll(",", "  ")))).toEqual(KEPT);
    expect(contents(readText("g,v\nTotal,7\na,1\nb,2\nc,4")).v).toEqual([1, 2, 4]);
    expect(contents(readText(",v\n,1\n,2\n,4\nMean,2.33"))).toEqual({ v: [1, 2, 4] });
    expect(contents(readText("v\n12\n15\n11\n\n12.67\n2.08")).v).toEqual([12, 15, 11]);
    expect(contents(readValue({ who: ["p", "q", "r", "Total"], v: [1, 2, 4, 7] })).v).toEqual([1, 2, 4]);
    expect(contents(readText('tibble(who = c("p", "q", "r", "Sum"), v = c(1, 2, 4, 7))')).v).toEqual([1, 2, 4]);
  });

  it.each(["g,v\na,1\na,2\nMean,1.5\nb,5\nb,8\nMean,6.5", "g,v\na,1\na,2\nb,5\nb,8\nMean a,1.5\nMean b,6.5"])(
    "are left out for each group: %j",
    (csv) => expectRead(csv, { g: ["a", "a", "b", "b"], v: [1, 2, 5, 8] }),
  );

  it.each([
    "who,v\np,12\nq,15\nMean,30\nr,11",
    "who,v\np,12\nq,15\nr,11\nMax,13",
    "state,v\nND,12\nNE,15\nNY,11\nSD,14",
    "stat,a,b\nn,6,6\nmean,13.5,18.2\nsd,1.9,2.5",
    "smokes,v\nY,3\nN,1\nY,2\nN,3\nY,5\nY,4\nN,6",
    "a,b\n1,5\n2,6\n3,7\n\n4,9\n2,6",
    "a,b\n1,5\n3,7\n2,6\n2,6",
    "answer,v\nD,2\nSA,4\nN,17\nSD,7\nSD,3\nN,9",
    "size,smokes,v\nS,Y,1\nL,Y,3\nL,Y,5\nM,N,3",
    "rating,v\nGood,1\nPoor,5\nGood,3\nAverage,3",
    "g,v\na,5\nb,3\na,2\nb,4\n\na,1\nb,4",
  ])("are not seen in %j", (csv) => {
    const dataset = readText(csv);
    expect(dataset.columns[0].length).toBe(csv.split(/\n+/).length - 1);
    expect(codes(dataset)).toEqual([]);
  });

  it.each(["Mean,20,30", "Total,52,69", "Max,15,19"])(
    "stay, with a warning, where the numbers leave it open: %j",
    (row) => {
      const dataset = readText(`${CASES}\n${row}`);
      expect(dataset.columns[0].length).toBe(5);
      expect(dataset.warnings).toEqual([{ code: "totals", message: expect.stringContaining("line 6") }]);
    },
  );
});

describe("lines that start with #", () => {
  it.each([",", "\t", "  ", " | "])("are data where they fit, with %j", (mark) => {
    const read = (csv) => contents(readText(csv.replaceAll(",", mark)));
    expect(read("# of eggs,weight\n1,12\n2,15")).toEqual({ "# of eggs": [1, 2], weight: [12, 15] });
    expect(read("cage,y\nctl,12\n# 4,14\n# 5,13")).toEqual({ cage: ["ctl", "# 4", "# 5"], y: [12, 14, 13] });
  });

  it("are data in one column of labels, and in quotes", () => {
    expect(contents(readText("tag\n#red\nplain\n#red\nplain")).tag).toHaveLength(4);
    expect(contents(readText('"g","v"\n"a",1\n"# of b",2')).v).toEqual([1, 2]);
  });

  it.each([
    "# by Ann, in May\ng,v\na,1\nb,2",
    "g,v\na,1\n# checked, twice\nb,2",
    "g,v\na,1\n# a,99\nb,2",
    "g v\na 1\n# week 2\nb 2",
  ])("are comments, and said to be, in %j", (text) => {
    expect(contents(readText(text))).toEqual({ g: ["a", "b"], v: [1, 2] });
    expect(readText(text).notes).toContain("Skipped 1 comment line, since # or // marks a comment.");
  });
});

describe("one column of labels", () => {
  it.each([
    ["place\nNorth field\nSouth field\nEast field", 3],
    ["North field\nSouth field\nEast field\nWest field", 4],
    ["Ann Lee\nBob Ray\nCy van Dam\nDi Fox", 4],
    ["Full name\nAnn Lee\nBob Ray\nCy Dam", 3],
    ["Plot 1\nPlot 2\nPlot 3", 3],
    ["plot\nPlot 1\nPlot 2\nPlot 3", 3],
    ["Ann\nBob\nCy", 3],
    ["Name\nAnn\nBob\nCy", 3],
  ])("%j has %i units", (text, count) => {
    expect(assign(text, { seed: 1 }).details.allocation.map(({ unit }) => unit)).toEqual(
      text.split("\n").slice(-count),
    );
  });

  it("keeps spaces and undoes doubled quotes", () => {
    expect(contents(readText("outcome\nnot cured\ncured\ncured")).outcome).toEqual(["not cured", "cured", "cured"]);
    expect(contents(readText('size\n"12"" pizza"\nsmall\nsmall')).size).toEqual(['12" pizza', "small", "small"]);
  });

  it("is not seen in two columns", () => {
    expect(contents(readText("g outcome\na yes\na no\nb no"))).toEqual({
      g: ["a", "a", "b"],
      outcome: ["yes", "no", "no"],
    });
    expect(contents(readText("v\nann 5\nbob 7"))).toEqual({ v: [5, 7] });
  });
});

describe("times", () => {
  it.each([
    ["1:02.31\n1:01.9\n59.8", [62.31, 61.9, 59.8]],
    ["0:00:00\n30:15:01\nNA\n0:01:02.5", [0, 108_901, NaN, 62.5]],
    ["12:05 AM\n1:30 PM", [300, 48_600]],
  ])("%j are seconds", (cells, seconds) => {
    const { columns, notes } = readText(`t\n${cells}`);
    expect([...columns[0].numbers()]).toEqual(seconds);
    expect(notes.join()).toContain("seconds");
  });

  it("do not start lists in aligned text", () => {
    expect(contents(readText("g t\na 1:02.3\nb 1:04.5"))).toEqual({ g: ["a", "b"], t: [62.3, 64.5] });
  });

  it("are refused where 1:30 could be either, but serve as labels", () => {
    const [t] = readText("t,v\n1:30,1\n2:45,2").columns;
    expect(() => t.numbers()).toThrow(/"1:30" \(line 2.*1:30:00 for hours, or 1:30.0 for minutes/);
    expect(t.labels().levels).toEqual(["1:30", "2:45"]);
  });

  it("are labels first where they recur or only rise", () => {
    const kind = (...times) => readText(`t,v\n${times.map((time) => `${time},1`).join("\n")}`).columns[0].kind;
    expect(kind("08:00:00", "16:00:00", "08:00:00", "16:00:00")).toBe("labels");
    expect(kind("08:00:00", "09:00:00", "10:00:00")).toBe("labels");
    expect(kind("1:02:11", "0:58:40", "1:10:05")).toBe("numbers");
  });
});

it("spreadsheet errors and Stata's letters are missing", () => {
  for (const cell of ["#NULL!", "#DIV/0!", "#VALUE!", "#NAME?", "#WERT!", ".a", ".z"]) {
    expectRead(`v,w\n1,2\n${cell},3`, { v: [1, NaN], w: [2, 3] });
    expect(contents(readText(`a: 1 ${cell} 2`)).a).toEqual([1, NaN, 2]);
    expect(contents(readText(`v w\n1 2\n${cell} 3`)).v).toEqual([1, NaN]);
  }
  expect(contents(readText("type,v\n.c,1\ntxt,2")).type).toEqual([".c", "txt"]);
});
