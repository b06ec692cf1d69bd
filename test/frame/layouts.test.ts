// Each guess about a table's layout, where it must be made and where it must not.
import { describe, expect, it } from "vitest";
import {
  anova,
  chiSquared,
  fisher,
  goodnessOfFit,
  oneSample,
  paired,
  proportion,
  regression,
  risk,
  screening,
  twoSample,
} from "../../src";

const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("trials beside events", () => {
  const risks = (text, options) => risk(text, { resamples: 10, ...options }).details.risks;
  it.each([
    ["v,Visitors,Conversions\nA,1000,120\nB,800,200"],
    ["v,n,events\nA,1000,120\nB,800,200"],
    ["v,died,No. of patients\nA,120,1000\nB,200,800"],
    ["v,x,N\nA,120,1000\nB,200,800"],
    ["     trials hits\nA: 1000 120\nB: 800 200"],
    ["users: 1000 800\nclicks: 120 200"],
    ["v,Total,ill\nA,400,20\nB,800,200\nA,600,100"],
    ["v,Bulbs,Flowered\nA,1000,120\nB,800,200", { formula: "Flowered / Bulbs ~ v" }],
  ])("are found in %j", (text, options) => expect(risks(text, options)).toEqual([0.12, 0.25]));

  it.each([
    ["v,sick,healthy\nA,120,880\nB,200,600"],
    ["v,died,discharged\nA,120,880\nB,200,600"],
    ["v,y,n\nA,120,880\nB,200,600"],
    ["v,events,non-events\nA,120,880\nB,200,600"],
    ["v,patients,controls\nA,120,880\nB,200,600"],
    ["v,clicks,others\nA,120,880\nB,200,600"],
    ["N: 1200 8800\nS: 200 600"],
    ["v,clicks,scrolls\nA,120,880\nB,200,600", { formula: "clicks + scrolls ~ v" }],
  ])("are not seen in %j", (text, options) => expect(risks(text, options)).toEqual([0.12, 0.25]));

  it.each(["v,Seeds,Sprouted\nA,1000,120\nB,800,200", "v,Lamps,Broke\nA,50,12\nB,50,20"])(
    "are asked about in %j",
    (text) => {
      expect(() => chiSquared(text)).toThrow(
        /could be the trials.*\w+ \/ \w+ ~ v for trials, or \w+ \+ \w+ ~ v for outcomes/,
      );
    },
  );

  it("are found in one list, and never where the events are more", () => {
    expect(proportion("tosses: 20\nheads: 15").details).toEqual({ count: 15, trials: 20 });
    expect(risks("v,events,n\nA,30,10\nB,5,15")).toEqual([0.75, 0.25]);
    expect(() => risk("v,a,b\nA,3,2\nB,1,2", { formula: "a / b ~ v" })).toThrow(/"A" has more "a" than "b"/);
  });
});

describe("a column of counts beside a formula", () => {
  const tally = (name) => `g,o,${name}\na,yes,4\na,no,12\nb,yes,10\nb,no,10`;
  const ratings = (name) => `g,rating,${name}\na,1,4\na,2,9\na,3,12\nb,1,1\nb,2,5\nb,3,9`;

  it.each(["Freq", "count", "n"])("is used if it is named %s", (name) => {
    expect(risk(tally(name), { formula: "o ~ g" }).details.risks).toEqual([0.25, 0.5]);
    expect(proportion(tally(name), { formula: "o" }).details).toEqual({ count: 14, trials: 36 });
    expect(twoSample(ratings(name), { formula: "rating ~ g" }).details.groups.map(({ n }) => n)).toEqual([25, 15]);
  });

  it("is asked about where only the name or only the shape suggests it", () => {
    expect(() => risk(tally("people"), { formula: "o ~ g" })).toThrow(/--count people; if not, --count none/);
    expect(() => risk(`${tally("Freq")}\na,yes,4`, { formula: "o ~ g" })).toThrow(/--count Freq/);
    expect(() => oneSample("score,count\n1,4\n2,9\n5,2", { formula: "score" })).toThrow(/--count count/);
    expect(() => twoSample("score,count\n1,4\n2,9\n5,2")).toThrow(/--count count/);
    expect(risk(tally("Freq"), { formula: "o ~ g", count: "none" }).details.risks).toEqual([0.5, 0.5]);
  });

  it("is not seen in a measurement named n or count", () => {
    const plots = { y: [3.1, 4.7, 2.2, 5.9, 4.4, 6.3], g: [..."aaabbb"], n: [0, 10, 20, 0, 10, 20] };
    expect(twoSample(plots, { formula: "y ~ g" }).details.groups[0].n).toBe(3);
    expect(regression(plots, { formula: "y ~ n" }).details.n).toBe(6);
    expect(anova({ count: plots.n, g: plots.g }, { formula: "count ~ g" }).details.n).toBe(6);
    const people = { g: [..."aaabbb"], o: [..."xxyxyy"], n: [1, 5, 2, 2, 0, 3] };
    expect(chiSquared(people, { formula: "o ~ g" }).notes[0]).toMatch(/^Read 6 cases/);
  });

  it("needs no list of a billion cases", () => {
    expect(
      risk("g,o,n\na,1,1e8\na,0,3e8\nb,1,2e8\nb,0,2e8", { formula: "o ~ g", count: "n", test: "none" }).details.risks,
    ).toEqual([0.25, 0.5]);
  });
});

it("goodness-of-fit pairs each class with its own expectation", () => {
  const table = "plot,kind,observed,expected\ne,a,90,9\ne,b,30,3\ne,c,10,1\nw,c,12,1\nw,a,108,9\nw,b,36,3";
  const { rows } = goodnessOfFit(table, { by: "plot", resamples: 10 });
  for (const { test } of rows) expect(test.statistic).toBeCloseTo(0, 9);
  expect(goodnessOfFit(table, { formula: "observed ~ kind", resamples: 10 }).details.expected).toEqual([198, 66, 22]);
});

describe("the event", () => {
  const cases = (outcomes) => ({ g: [..."aaaabbbb"], o: outcomes.split(" ") });
  const fates = cases("alive died alive alive died died died alive");

  it("is named by --event, whatever the order of the rows", () => {
    expect(risk(fates, { event: "died" }).details).toEqual({ event: "died", risks: [0.25, 0.75] });
    expect(fisher(fates, { event: "died" }).rows[0].estimate).toBeCloseTo(1 / 9, 12);
    expect(risk("g,mild,grave,none\na,1,2,5\nb,3,4,1", { event: "grave" }).details.risks).toEqual([0.25, 0.5]);
    expect(screening(fates, { event: "died,b" }).details).toMatchObject({ event: "died", condition: "b" });
    expect(() => risk(fates, { event: "dead" })).toThrow(/No outcome "dead".*"died"/);
  });

  it("draws a warning only where nothing but the order of the rows chose it", () => {
    expect(risk(fates).warnings.find(({ code }) => code === "order").message).toMatch(/"alive".*--event died/);
    for (const result of [
      risk(fates, { event: "alive" }),
      risk(cases("no yes no no yes yes yes no")),
      risk("g,died,alive\na,1,3\nb,3,1"),
    ])
      expect(codes(result)).not.toContain("order");
  });
});

describe("groups on rows", () => {
  const table = (heading) => `${heading}\nlow,12,15,11\nmid,17,19,14\nhigh,19,21,`;
  const groups = (text, options) =>
    anova(text, { resamples: 10, ...options })
      .notes[0].match(/"\w+" \(\d\)/g)
      .join(" ");

  it.each(["Group,Rep1,Rep2,Rep3", "Sample,R1,R2,R3", "strain,mouse 1,mouse 2,mouse 3"])(
    "are found under %s",
    (heading) => {
      expect(groups(table(heading))).toBe('"low" (3) "mid" (3) "high" (2)');
    },
  );

  it.each(["Subject,R1,R2,R3", "Site,A,B,C", "Field,week1,week2,week3"])("are not seen under %s", (heading) => {
    expect(groups(table(heading))).not.toContain("low");
  });

  it("are asked about where the headings allow both, and either answer works", () => {
    const text = table("Treatment,Mon,Tue,Wed");
    expect(() => anova(text)).toThrow(/--layout rows or --layout columns/);
    expect(["rows", "columns"].map((layout) => groups(text, { layout }).slice(0, 5))).toEqual(['"low"', '"Mon"']);
  });
});

describe("a table of n, mean and SD", () => {
  const table = "group,n,mean,sd\na,16,10,2\nb,9,13,3";
  it.each([
    table,
    "group,N,Mean,SEM\na,16,10,0.5\nb,9,13,1",
    ",a,b\nn,16,9\nmean,10,13\nvariance,4,9",
    "n: 16 9\nmean: 10 13\nsd: 2 3",
  ])("gives Welch's t and no resampling from %j", (text) => {
    const { rows, notes, warnings } = twoSample(text);
    expect(rows[0].estimate).toBeCloseTo(3, 12);
    expect(rows[0].classical.statistic).toBeCloseTo(3 / Math.sqrt(4 / 16 + 9 / 9), 12);
    expect([rows[0].test, rows[0].interval, warnings]).toEqual([undefined, undefined, []]);
    expect(notes.join()).toContain("Resampling needs the raw values");
  });

  it.each([
    () => twoSample(table, { stat: "median" }),
    () => twoSample(table, { test: "rank-sum" }),
    () => twoSample(table, { stat: (values) => values[0] }),
    () => twoSample(table, { transform: "log" }),
    () => anova(table, { test: "kruskal" }),
    () => paired(table),
  ])("cannot serve %s", (run) => expect(run).toThrow(/no raw values/));

  it("is data where a formula takes it so", () => {
    const studies = "kind,n,mean,sd\na,16,10,2\na,9,13,3\nb,5,7,1\nb,8,9,2";
    expect(twoSample(studies, { formula: "mean ~ kind" }).rows[0]).toMatchObject({
      estimate: -3.5,
      test: { resamples: 6 },
    });
  });
});

it("leaves out a Mean and an SD beside groups on rows", () => {
  const table = "treatment,rep1,rep2,rep3,Mean,SD\nold,1,2,3,2,1\nnew,5,7,9,7,2";
  const { rows, notes } = twoSample(table, { seed: 1 });
  expect(rows[0].estimate).toBe(5);
  expect(notes[0]).toContain('Left out "Mean" and "SD"');
});

describe("a column of IDs", () => {
  const cases = (size, id) =>
    Array.from({ length: size }, (_, i) => ({ id: id(i), g: `g${i % 3}`, well: i % 2 ? "yes" : "no" }));

  it.each([
    ["labels", "id ~ g", (i) => `P${i}`],
    ["numbers", "id ~ g", (i) => 1000 + i],
    ["labels, a few of them twice", "well ~ id", (i) => `P${i % 9500}`],
  ])("is not tallied as classes: %s", (_, formula, id) =>
    expect(() => chiSquared(cases(10_000, id), { formula })).toThrow(
      /"id" has [\d,]+ different values in 10,000 rows, so it holds IDs/,
    ),
  );

  it("is told from groups in matched pairs, and is still found in strata", () => {
    const pairs = Array.from({ length: 120 }, (_, i) => ({
      id: `P${i}`,
      pair: `pair ${i >> 1}`,
      arm: i % 2 ? "treated" : "control",
      well: (i < 12 && i % 2 === 1) || i >= 60 ? "yes" : "no",
    }));
    const options = { strata: "pair", seed: 1, interval: "none" };
    // The 6 pairs that differ all favour one arm.
    expect(chiSquared(pairs, { ...options, formula: "well ~ arm" }).rows[0].test.p).toBeCloseTo(2 / 2 ** 6, 12);
    expect(() => chiSquared(pairs, { ...options, formula: "well ~ id" })).toThrow(/"id" has 120 different values/);
  });

  it("is told from many classes of a few cases each", () => {
    const { rows } = chiSquared(
      cases(90, (i) => `P${i % 45}`),
      { formula: "well ~ id", seed: 1, resamples: 100, interval: "none" },
    );
    expect(rows[0].classical.df).toEqual([44]);
  });
});
