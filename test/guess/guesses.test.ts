// Each awkward layout gives what its tidy twin does, or is refused. The tidy ones are held to R in test/analyses.
import { describe, expect, it } from "vitest";
import { settle } from "../../src/guess/guess";
import { numbersInLabels } from "../../src/guess/label-order";
import { parseCell } from "../../src/magic/cell";
import { Magic } from "../../src/magic/magic";

/** The words after %%resample, then the data, with " | " for each line end. */
function run(cell) {
  const [line, ...data] = cell.split(" | ");
  const quick = line.startsWith("read") ? "" : " --resamples 20";
  return new Magic({}).run(parseCell([`%%resample ${line}${quick}`, ...data].join("\n"))[0]).result;
}
const numbers = ({ analysis, rows }) => [
  analysis,
  ...rows.flatMap(({ estimate, classical }) => [estimate?.toPrecision(10), classical?.p?.toPrecision(10)]),
];
const doubts = ({ warnings }) =>
  warnings.filter(({ code, severity }) => severity === "warning" && /layout|repeated|order|totals|code/.test(code));

describe("the policy", () => {
  const heard = (sureness) => {
    const said = [];
    const hearing = {
      decisions: [],
      note: (text) => said.push(["note", text]),
      warn: (...warning) => said.push(warning),
    };
    const guess = {
      topic: "totals",
      sureness,
      choice: 7,
      finding: "It is so",
      evidence: "it adds up",
      override: "Say no.",
    };
    return [settle(hearing, guess), hearing.decisions.length, ...said];
  };
  const WORDS = "It is so, since it adds up. Say no.";
  it("only lists what is plain", () => expect(heard("plain")).toEqual([7, 1]));
  it("notes what is sure", () => expect(heard("sure")).toEqual([7, 1, ["note", WORDS]]));
  it("warns of what is doubtful", () => expect(heard("doubtful")).toEqual([7, 1, ["totals", WORDS]]));
  it("refuses what is open", () => expect(() => heard("open")).toThrow(WORDS));

  it("has read list each decision, with its evidence and what overrides it", () => {
    const { details, tables } = run("read | Trial results |  | g;y | a;1,5 | b;2,5 | c;3 | Total;7");
    expect(details.decisions.map(({ topic }) => topic)).toEqual(["format", "extent", "header", "totals", "commas"]);
    expect(tables.at(-1).rows[0]).toEqual([
      expect.stringContaining("semicolons"),
      "its rows have 2 cells each",
      "--delimiter names another.",
    ]);
  });
});

const ABC = "anova | a: 9 4 7 5 8 | b: 3 6 2 5 4 | c: 8 9 7 9 6";
const sheet = (name, ids) =>
  `anova | ${name},a,b,c | ${["9,3,8", "4,6,9", "7,2,7", "5,5,9", "8,4,6"].map((row, k) => `${ids[k]},${row}`).join(" | ")}`;
const TWO = "two-sample | a: 3 5 4 | b: 8 9 6";
const COUNTS = "chi-squared | drug: 12 8 | none: 5 15";
const LIVES = "t,s,g | 2,1,a | 3,0,a | 5,1,a | 6,1,a | 4,1,b | 7,0,b | 9,1,b | 11,1,b";
const SURVIVAL = `survival t ~ g --status s | ${LIVES}`;
const VISITS = (ids) =>
  `who,arm,time,y | ${[3, 5, 4, 7, 2, 6, 5, 5, 7, 6, 4, 5].map((y, i) => `${ids[i >> 1]},${i < 6 ? "a" : "b"},t${i % 2},${y}`).join(" | ")}`;
const REPEATED = `anova y ~ arm * time --id who | ${VISITS([1, 2, 3, 4, 5, 6])}`;
const TREND = "chi-squared --test trend | lo: 2 9 | mid: 5 6 | hi: 9 3";
const tally = (labels, line = "") =>
  `chi-squared y ~ d --test trend ${line} | d,y,n | ${[
    [1, 5, 6],
    [2, 9, 3],
    [0, 2, 9],
  ]
    .map(([k, yes, no]) => `${labels[k]},yes,${yes} | ${labels[k]},no,${no}`)
    .join(" | ")}`;

describe("gives what its tidy twin does", () => {
  it.each([
    ...["Replicate", "No.", "Mouse", "Patient", "Day"].map((name) => [sheet(name, [1, 2, 3, 4, 5]), ABC]),
    [sheet("Patient", [12, 15, 31, 32, 40]), ABC],
    [sheet("sample_id", [31, 12, 40, 15, 32]), ABC],
    ["anova | mouse,rat,dog | 9,3,8 | 4,6,9 | 7,2,7 | 5,5,9 | 8,4,6", ABC],
    ["two-sample | patient,control | 3,8 | 5,9 | 4,6", TWO],
    ["anova | Child,Teen,Adult | 9,3,8 | 4,6,9 | 7,2,7 | 5,5,9 | 8,4,6", ABC],
    [" | Control,Exp | 3,8 | 5,9 | 4,6", TWO],
    [" | patient,ill,well | p1,3,8 | p2,5,9 | p3,4,6", TWO],
    ["one-sample y | g,k,y | a,x,3 | a,y,5 | Subtotal,,8 | b,x,8 | b,y,9 | Subtotal,,17", "one-sample | 3 5 8 9"],
    ["one-sample y | Row Labels,y | a,8 | x,3 | y,5 | b,17 | x,8 | y,9 | Grand Total,25", "one-sample | 3 5 8 9"],
    [
      "one-sample y |        g     y |    <int> <num> | 1:     1     3 | 2:     1     5 | 3:     2     8",
      "one-sample | 3 5 8",
    ],
    ['one-sample y --missing none --where "r != NA" | r,y | NA,1 | EU,3 | EU,5 | US,8', "one-sample | 3 5 8"],
    [" | cyl,am,Freq | 4,0,12 | 4,1,8 | 6,0,5 | 6,1,15", COUNTS],
    ["chi-squared | No.,arm,yes,no,rate | 1,drug,12,8,60 | 2,none,5,15,25", COUNTS],
    ["goodness-of-fit | [1] b a b b | Levels: a b c", "goodness-of-fit | 1 3 0"],
    [
      "goodness-of-fit --order a,b | observed = c(b = 9, a = 3) | expected = c(b = 2, a = 1)",
      "goodness-of-fit | observed: 9 3 | expected: 2 1",
    ],
    [`survival Surv(t, !s) ~ g | ${LIVES.replace(/,([01]),/g, (_, s) => `,${1 - s},`)}`, SURVIVAL],
    [`survival Surv(event = s, time = t) ~ g | ${LIVES}`, SURVIVAL],
    ["two-sample | no,yes | 3,8 | 5,9 | 4,6", TWO],
    ["two-sample | g,y | a,3 mg | a,5 mg | a,4 mg | b,8 mg | b,9 mg | b,6 mg", TWO],
    ["two-sample y ~ g | g,y | a,3 / 10 | a,5 / 10 | a,4 / 10 | b,8 / 10 | b,9 / 10 | b,6 / 10", TWO],
    ["two-sample y ~ g --fill g | g,y | a,3 | ,5 | ,4 | b,8 | ,9 | ,6", TWO],
    [
      "two-sample y ~ g --fill g | g,k,y | a,x,3 | ,y,5 | ,z,4 | a Total,,12 | b,x,8 | ,y,9 | ,z,6 | b Total,,23 | Grand Total,,35",
      TWO,
    ],
    ["two-sample y ~ g --missing none | g,y | NA,3 | NA,5 | NA,4 | NA,NA | EU,8 | EU,9 | EU,6", TWO],
    ["two-sample y ~ g --missing none | g,y | a,3 | a,5 | a,4 | None,1 | b,8 | b,9 | b,6", TWO],
    ["two-sample y ~ g --order a,b | g,y | b,8 | b,9 | b,6 | a,3 | a,5 | a,4", TWO],
    ["two-sample --order a,b | b: 8 9 6 | a: 3 5 4", TWO],
    ['two-sample y ~ g | [{"g":"a","y":[3,5,4]},{"g":"b","y":[8,9,6]}]', TWO],
    [
      'two-sample y ~ g | data.frame(g = factor(rep(c("a","b"), each = 3), levels = c("b","a")), y = c(3,5,4,8,9,6))',
      TWO,
    ],
    [
      "two-sample y ~ g --order no,so,ok,yes | g,y | a,no | a,ok | a,no | b,Yes | b,ok | b,Yes",
      "two-sample | a: 1 3 1 | b: 4 3 4",
    ],
    [
      'one-sample y --missing unsure --order no,ok,yes --where "y >= ok" | y | no | ok | yes | yes | unsure',
      "one-sample | 2 3 3",
    ],
    [
      `two-sample y ~ g | ${Array.from({ length: 40 }, (_, k) => `Setting ${k} = ${k}`).join(" | ")} |  | g,y | a,3 | a,5 | a,4 | b,8 | b,9 | b,6`,
      TWO,
    ],
    ["paired | a = c(x = 3, y = 5, z = 4) | b = c(z = 6, w = 1, x = 8, y = 9)", TWO.replace("two-sample", "paired")],
    ["chi-squared | arm,ill,ill (%),well,well (%) | drug,12,60,8,40 | none,5,25,15,75", COUNTS],
    ["chi-squared | arm,ill,well | drug,12 (60%),8 (40%) | none,5 (25%),15 (75%)", COUNTS],
    ["chi-squared | arm,end,value | drug,ill,12 | drug,well,8 | none,ill,5 | none,well,15", COUNTS],
    ["chi-squared cbind(a, b) ~ arm | arm,a,b | drug,12,8 | none,5,15", COUNTS],
    [
      "logistic cbind(a, n - a) ~ x | x,a,n | 1,2,9 | 2,5,9 | 3,7,10",
      "logistic a / n ~ x | x,a,n | 1,2,9 | 2,5,9 | 3,7,10",
    ],
    ["goodness-of-fit x | x = factor(c(2, 1, 2, 2), levels = 1:3)", "goodness-of-fit | 1 3 0"],
    ['goodness-of-fit x --where "x != 4" | x = factor(c(2, 1, 4, 2, 2), levels = 1:4)', "goodness-of-fit | 1 3 0"],
    [tally(["500 ug", "2 mg", "1 g"]), TREND],
    [tally(["lo", "mid", "hi"], "--order lo,mid,hi"), TREND],
    ["chi-squared --test trend --order lo,mid,hi | ,yes,no | hi,9,3 | lo,2,9 | mid,5,6", TREND],
    [`survival Surv(t, s) ~ g | ${LIVES}`, SURVIVAL],
    [`Surv(time = t, event = s) ~ g | ${LIVES}`, SURVIVAL],
    [`Surv(t, s == 1) ~ g | ${LIVES}`, SURVIVAL],
    [`survival Surv(t, s) ~ g | ${LIVES.replaceAll(",1,", ",2,").replaceAll(",0,", ",1,")}`, SURVIVAL],
    ["survival | a: 2 3+ 5 6 | b: 4 7+ 9 11", SURVIVAL],
    [`anova y ~ arm * time --id arm,who | ${VISITS([1, 2, 3, 1, 2, 3])}`, REPEATED],
    [`y ~ arm * time + Error(who/time) | ${VISITS([1, 2, 3, 4, 5, 6])}`, REPEATED],
    [`anova y ~ arm * time + Error(arm:who) | ${VISITS([1, 2, 3, 1, 2, 3])}`, REPEATED],
  ])("%s", (awkward, tidy) => {
    const found = run(awkward);
    const expected = numbers(run(tidy));
    expect(numbers(found)).toEqual(expected);
    expect(expected.slice(1).some(Boolean)).toBe(true);
    expect(doubts(found).filter(({ code }) => code !== "repeated")).toEqual([]);
  });
});

it.each([
  [sheet("Flask", [1, 2, 3, 4, 5]), /"Flask" may be just the rows' numbers.*a \+ b \+ c to leave it out/],
  [sheet("Patient", [31, 12, 40, 15, 32]), /"Patient" may be just the rows' numbers/],
  ["chi-squared | a,b,age | m,y,31 | m,n,42 | f,y,33 | f,n,54", /--count age; if not, --count none/],
  [sheet("Mouse", [1, 1, 2, 2, 2]), /"Mouse" looks like labels/],
  ["paired | before,after | 90 s,1 min | 120 s,2 min | 150 s,3 min", /Write them in one unit/],
  ["one-sample y |       y |   1:  3 |   2:  5 |  --- | 199:  8 | 200:  9", /cut short/],
  ["chi-squared | ,ill (%),well (%) | drug,60,40 | none,25,75", /percentages/],
  ["chi-squared | ,ill,well | drug,12 (60.0),8 (40.0) | none,5 (25.0),15 (75.0)", /two numbers each/],
  ["one-sample y | y | 5 | 7 | < LOD | 4", /limit of detection/],
  ["one-sample | 4 6 ND 5", /limit of detection(?!.*NA)/],
  ["one-sample | y | 4 | >100 | 5", /limit of detection(?!.*NA)/],
  ["one-sample y | g,y | a,4 mg | b,5 g", /one unit/],
  ["two-sample y ~ g --order lo,hihg | g,y | a,lo | b,high", /Did you mean "high"/],
  ["two-sample y ~ g --fill g | g,y | ,1 | a,2", /no label above line 3/],
  [`survival t ~ g --status alive | ${LIVES.replace("s", "alive")}`, /--event 0/],
  [`two-sample Surv(t, s) ~ g | ${LIVES}`, /is for the analysis survival/],
  [`anova y ~ time + Error(who/arm) | ${VISITS([1, 2, 3, 4, 5, 6])}`, /write Error\(who\/time\)/],
  [`regression y ~ time + Error(who) | ${VISITS([1, 2, 3, 4, 5, 6])}`, /regression does not take/],
  ["chi-squared | rbind(a = c(x = 1, y = 2), b = c(y = 3, x = 4))", /different orders/],
])("refuses %s", (cell, message) => expect(() => run(cell)).toThrow(message));

describe("rows that share a subject", () => {
  const cell = `two-sample y ~ arm | ${VISITS([1, 2, 3, 4, 5, 6]).replace("who", "mouse")}`;
  it("draw a warning, and no comfort from the robust check", () => {
    const result = run(cell);
    expect(doubts(result)).toMatchObject([{ code: "repeated", message: expect.stringContaining("--cluster mouse") }]);
    expect(result.notes.join()).not.toContain("changes no conclusion");
  });
  it.each([
    cell.replace("~ arm", "~ arm --cluster mouse"),
    cell.replace("two-sample y ~ arm", "anova y ~ time + mouse"),
    cell.replace("mouse", "replicate"),
    "two-sample | patient,control | 3,8 | 3,9 | 4,6 | 5,6 | 5,7 | 6,9",
  ])("are not seen in %s", (other) => expect(doubts(run(other))).toEqual([]));
});

describe("with no analysis named", () => {
  it.each([
    [" | ,yes,no | men,12,5 | women,3,14", "chi-squared", "two-sample"],
    [" | a,b | x,u | x,v | y,u | y,u", "chi-squared", "fisher"],
    [" | a,b,Freq | x,u,3 | x,v,5 | y,u,9 | y,v,1", "chi-squared", "fisher"],
    [" | heads: 9 | tails: 3", "proportion", "goodness-of-fit"],
    [" | observed: 9 3 4 | expected: 2 1 1", "goodness-of-fit", "paired"],
    [" | pre_score,post_score | 1,3 | 4,5 | 2,6", "paired", "two-sample"],
    [" | before: 1 4 2 | after: 3 5 6 7", "two-sample", "paired"],
    ["--stat cliffs-delta | before: 1 4 2 | after: 3 5 7", "two-sample", "paired"],
    [" | pre-term: 1 4 2 | post-term: 3 5 7", "two-sample", "paired"],
    [" | Age,Weight (kg) | 31,60 | 44,75 | 52,71 | 28,66", "correlation", "two-sample"],
    ["y ~ x | x,y | 1.5,2 | 2.5,3 | 3.1,3 | 4.4,6 | 5.2,5 | 6.9,8", "regression", "correlation"],
    ["y ~ x | x,y | 1.5,no | 2.5,yes | 3.1,no | 4.4,yes | 5.2,no | 6.9,yes", "logistic", "tree"],
    [" | a: 1 4 2 | b: 3 5 6 | c: 7 7 9", "anova", "pairwise"],
  ])("%s is %s", (cell, analysis, runnerUp) => {
    const result = run(cell);
    expect(result.analysis).toBe(analysis);
    expect([...result.notes, ...result.warnings.map(({ message }) => message)].join("\n")).toMatch(
      new RegExp(`taken as ${analysis}, since .* name ${runnerUp}`),
    );
  });
});

it.each([
  [
    ["2 weeks", "3 days", "1 year"],
    [1, 0, 2],
  ],
  [
    ["0", "1 mg", "500 ug"],
    [0, 2, 1],
  ],
  [
    ["40-79", "<40", "80+"],
    [1, 0, 2],
  ],
  [["1 mg", "5 ml"], undefined],
])("orders %j", (labels, order) => {
  const found = numbersInLabels(labels);
  expect(found && [...found.keys()].sort((a, b) => found[a] - found[b])).toEqual(order);
});
