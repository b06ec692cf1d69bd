import { expect, it } from "vitest";
import "../../src/hosts/node/node-platform";
import { parseCell, refuseBareNumbers, refuseMixedCell } from "../../src/magic/cell";
import { spansOf } from "../../src/magic/colouring";
import { allTerms } from "../../src/magic/glossary";
import { Magic } from "../../src/magic/magic";
import { allAnalyses } from "../../src/magic/magic-options";

const run = (cell) => new Magic({}, { resamples: "200" }).run(parseCell(cell)[0]);
const help = (topic) => run(`%resample help ${topic}`).shown["text/markdown"];
const cellsIn = (text) => [...text.matchAll(/^```\n([^]*?)\n```/gm)].map(([, cell]) => cell);

it.each([
  ["2x2", "risk"],
  ["2×2", "fisher"],
  ["tukey", "pairwise --adjust tukey"],
  ["t-test", "two-sample --test t"],
  ["T test", "paired"],
  ["wilcoxon", "paired --test signed-rank"],
  ["Mann–Whitney U", "two-sample --test rank-sum"],
  ["auc", "roc"],
  ["chi squared test", "chi-squared"],
])("leads from %s to %s", (topic, line) => {
  expect(help(topic)).toContain(`\n%%resample ${line}`);
});

it("gives for every word that it knows cells that run", () => {
  const cells = allTerms().map((term) => cellsIn(help(term)));
  expect(cells.filter(({ length }) => length === 0)).toEqual([]);
  for (const cell of new Set(cells.flat())) expect(run(cell).result.analysis, cell).toBe(cell.split(/\s/)[1]);
}, 60_000);

it("lists each analysis once, under a question", () => {
  const listed = help("")
    .split(/^\*\*.*\?\*\*$/m)
    .slice(1)
    .join("");
  for (const { name } of allAnalyses()) expect(listed.split(`| \`${name}\` |`)).toHaveLength(2);
});

it.each([
  ["%resample help tukee", 'Did you mean "tukey"?'],
  ["%%resample wilcoxon\na: 1 2\nb: 3 4", "Write two-sample --test rank-sum or paired --test signed-rank."],
  ["%%resample two-sample --colour red\na: 1 2\nb: 3 4", /^.{20,160}$/],
  ["%%resample --colour red\na: 1 2\nb: 3 4", /^.{20,160}$/],
])("answers %j in a line", (cell, message) => {
  expect(() => run(cell)).toThrow(message);
});

it.each([
  "group,score\na,1\nb,2",
  "weight(kg)\tarm\n70.5\tdrug\n81\tplacebo",
  "placebo: 54 51 58\ndrug: 54 73 53",
  '"name";"x"\n"A (b)";1,5\n"C";2,5',
  "class,type\nfirst,child\nsecond,adult",
  "yes\nno\nyes\nyes",
  "12 15 18",
  "| a | b |\n|---|---|\n| 1 | 2 |",
  "a,b\n1,2\n%%resample",
])("takes %j for data", (code) => {
  expect(() => refuseMixedCell(code)).toThrow(/looks like data|must come before its data/);
});

it.each([
  'const x: number = "1";',
  "const a = [\n1, 2,\n3, 4,\n5, 6,\n7;",
  "foo(1, 2)\nbar(3, 4)",
  "missing",
  "1 + two + 3",
  "x = 1 2 3",
  "result.rows\nresult.notes\nresult.lost",
  "interface A {\n a: 1\n b: 2\n c: 3",
])("leaves %j to the compiler", (code) => {
  expect(() => refuseMixedCell(code)).not.toThrow();
});

it("refuses a column of numbers, which would compile, but no sum", () => {
  expect(() => refuseBareNumbers("12\n15.5\n-18\n")).toThrow("looks like data");
  for (const code of ["12", "12 -\n3 -\n4", "1\n+ 2\n+ 3"]) expect(() => refuseBareNumbers(code)).not.toThrow();
});

it("colours comments, magics, analyses and options, and nothing in the data", () => {
  const code = '// note\n%resample y ~ g --by "--x"\n%%resample paired --level=90\n# a\n--b';
  expect(spansOf(code).map(({ kind, from, to }) => `${kind} ${code.slice(from, to)}`)).toEqual([
    "comment // note",
    "magic %resample",
    "option --by",
    "magic %%resample",
    "analysis paired",
    "option --level",
  ]);
  expect(["const x = 1;", "%%timeit\nx"].map(spansOf)).toEqual([undefined, undefined]);
});
