import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { UsageError } from "../../src/common/errors";
import { parseArguments } from "../../src/magic/arguments";
import { isMagicCell, parseCell } from "../../src/magic/cell";
import { Magic } from "../../src/magic/magic";
import { reference } from "../../src/magic/reference";
import { parseSubject } from "../../src/magic/request-words";
import { quote } from "../../src/options/option";

const LISTS = "a: 1 2 3 4\nb: 3 5 6 8";
const TABLE = "g,score,power\na,1,2\na,2,4\na,4,5\nb,3,3\nb,5,9\nb,8,8";
const folder = mkdtempSync(join(tmpdir(), "resample magic "));
const file = join(folder, "data.csv");
writeFileSync(file, TABLE);
afterAll(() => rmSync(folder, { recursive: true }));

const run = (code, magic = new Magic({ trial: { a: [1, 2, 3, 4], b: [3, 5, 6, 8] } })) =>
  parseCell(code)
    .map((call) => magic.run(call))
    .at(-1);
const options = (text) => parseArguments(text).options.map(({ name, value }) => [name, value?.value]);

describe("the line", () => {
  test.each([
    [
      "--level 90 --block-length=7",
      [
        ["level", "90"],
        ["blockLength", "7"],
      ],
    ],
    [
      "--weights -1,0.5,0.5 --null -3",
      [
        ["weights", "-1,0.5,0.5"],
        ["null", "-3"],
      ],
    ],
    ["--weights -1, 0.5 , 0.5", [["weights", "-1,0.5,0.5"]]],
    [
      "--delimiter , --decimal .",
      [
        ["delimiter", ","],
        ["decimal", "."],
      ],
    ],
    [String.raw`--file C:\new\table.csv`, [["file", String.raw`C:\new\table.csv`]]],
    [
      String.raw`--file="C:\My Data\" --reference 'a "b"'`,
      [
        ["file", "C:\\My Data\\"],
        ["reference", 'a "b"'],
      ],
    ],
    [
      "--reference Crohn's --by “my col”",
      [
        ["reference", "Crohn's"],
        ["by", "my col"],
      ],
    ],
    [
      "--strata `a b`,c --reference=x=1",
      [
        ["strata", "`a b`,c"],
        ["reference", "x=1"],
      ],
    ],
    [
      `--reference "--" --delimiter # # it's a remark --level 9`,
      [
        ["reference", "--"],
        ["delimiter", "#"],
      ],
    ],
  ])("%s", (text, expected) => expect(options(text)).toEqual(expected));

  test("any value can be quoted", () => {
    const value = fc.string({ unit: fc.constantFrom(..."ab ,-=\\'`#😀") }).filter((text) => text !== "");
    fc.assert(
      fc.property(value, (text) => void expect(options(`--x ${quote(text)}`)).toEqual([["x", text]])),
      { seed: 1 },
    );
  });

  test.each([
    ["two-sample `P  [mm]` ~ `it's --a`  --level 90", "two-sample", "`P  [mm]` ~ `it's --a`"],
    ["power ~ g", undefined, "power ~ g"],
    ["two-sample . ~ g", "two-sample", ". ~ g"],
    [`two-sample "y ~ g"`, "two-sample", "y ~ g"],
    ["two-sample --level 90 y ~ g", "two-sample", "y ~ g"],
    ["--level 90 Two-Sample y~g", "two-sample", "y~g"],
  ])("%s has its analysis and formula", (text, analysis, formula) => {
    const subject = parseSubject(text, parseArguments(text));
    expect([subject.analysis?.name, subject.formula]).toEqual([analysis, formula]);
  });

  test("arbitrary words succeed or raise a usage error", () => {
    const words = [
      "two-sample",
      "config",
      "help",
      "score",
      "~",
      "g",
      "--level",
      "90",
      "--data",
      "trial",
      "--out",
      "x",
      "--",
      "=",
      '"',
      "`",
      ",",
      "\n",
      "%resample",
      "--__proto__",
      "--constructor",
      "__proto__",
      "--stat",
    ];
    fc.assert(
      fc.property(
        fc.array(fc.constantFrom(...words), { maxLength: 6 }),
        fc.constantFrom("", LISTS, TABLE),
        (line, body) => {
          try {
            expect(run(`%%resample ${line.join(" ")}\n${body}`)).toBeDefined();
          } catch (error) {
            if (!(error instanceof UsageError)) throw error;
          }
        },
      ),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe("data", () => {
  test.each([
    [`%%resample\n${LISTS}`, 3],
    [`// a remark\n\n  %%resample two-sample\r\n${LISTS}`, 3],
    ["%resample --data trial", 3],
    ["%%resample --data trial\n# only a remark\n", 3],
    ["%resample one-sample --data trial.b", 5.5],
    [`%resample score ~ g --file "${file}"`, 3],
    [`%%resample power ~ g\n${TABLE}`, 3],
    [`%%resample score\n${TABLE}`, 23 / 6],
    [`%%resample --delimiter ; --decimal ,\nx;y\n1,5;2\n2,5;6`, 2],
  ])("%j", (code, estimate) => {
    expect(isMagicCell(code)).toBe(true);
    const { result } = run(code);
    expect(result.rows[0].estimate).toBeCloseTo(estimate, 12);
    expect(result.seed).toBe(1);
  });
});

test.each([
  [`%%resample two-smaple\n${LISTS}`, 'Did you mean "two-sample"'],
  [`%%resample two-smaple score ~ g\n${TABLE}`, 'Did you mean "two-sample"'],
  ["%resample two-smaple --file absent.csv", 'Did you mean "two-sample"'],
  [`%%resample ttest\n${LISTS}`, /analysis.*ttest/],
  [`%%resample scroe\n${TABLE}`, 'Did you mean "score"'],
  ["%resample hlep", 'Did you mean "help"'],
  ["%%resmaple\n1 2", 'Did you mean "%%resample"'],
  ["%time 1", "no magic %time"],
  [`%%resample two-sample --resampels 10\n${LISTS}`, 'Did you mean "--resamples"'],
  [`%%resample --level 90 --level=95\n${LISTS}`, "--level is given more than once"],
  [`%%resample two-sample --exact\n${LISTS}`, "--exact needs a value: auto, yes or no"],
  [`%%resample two-sample -level 90\n${LISTS}`, "write --level"],
  [`%%resample two-sample —level 90\n${LISTS}`, "write --level"],
  [`%%resample --reference "a\n${LISTS}`, "never closed"],
  ["%resample --file my data.csv", '"data.csv" is left over after --file my'],
  [`%%resample --data trial\n${LISTS}`, "one place only"],
  ["%resample --data trial --file x.csv", "one place only"],
  ["%resample --data trail", 'Did you mean "trial"'],
  ["%resample --data trial --sheet 2", "--sheet says how to read"],
  ["%%resample two-sample\n", "needs data"],
  [`%resample two-sample\n${LISTS}`, "two percent signs"],
  [`%%resample\n${LISTS}\n%%resample\n${LISTS}`, "line 4 is another magic"],
  [`%%resample\n--level 90\n${LISTS}`, "same line"],
  [`%%resample --out class\n${LISTS}`, "variable name"],
  [`%%resample --save chart.gif\n${LISTS}`, ".png"],
  [`%resample score ~ g --file "${file}" --save "${file}"`, "would overwrite"],
  ["%%resample\na: 1 2 3\nb: 4 5o 6", /line 3/i],
  ["// a remark\n\n%%resample\na: 1 2 3\nb: 4 5o 6", /line 5/i],
  ["%resample config --level 900", "--level takes"],
  ["%resample config --out x", "cannot be a default"],
  ["%resample help two-smaple", 'Did you mean "two-sample"'],
])("%j is refused", (code, message) => {
  expect(() => run(code)).toThrow(UsageError);
  expect(() => run(code)).toThrow(message);
});

describe("config", () => {
  test.each([
    ["--scheme bootstrap --null 5", "correlation", LISTS],
    ["--reference control --adjust max-t", "regression", LISTS],
    ["--id subject", "anova", LISTS],
    ["--strata site", "fisher", "a: 3 1\nb: 1 3"],
    ["--stat sd", "power --n 5 --trials 10", LISTS],
  ])("%s, set for other analyses, does not reach %s", (defaults, line, data) => {
    const cell = `%%resample ${line}\n${data}`;
    expect(run(`%resample config ${defaults}\n${cell}`).result).toEqual(run(cell).result);
  });

  test("defaults apply, are named, give way to the cell, and can be reset", () => {
    const magic = new Magic({});
    const { result } = run(
      `%resample config --level 90\n%resample config --seed 7\n%%resample --seed 2\n${LISTS}`,
      magic,
    );
    expect(result).toMatchObject({ level: 0.9, seed: 2 });
    expect(result.notes).toContain("Defaults from %resample config: --level 90.");
    expect(run(`%resample config reset\n%%resample\n${LISTS}`, magic).result).toMatchObject({ level: 0.95, seed: 1 });
  });

  test("a default passes by an analysis that lacks the option", () => {
    const { result } = run(`%resample config --interval basic\n%%resample read\n${LISTS}`);
    expect(result.notes.join()).not.toContain("config");
  });

  test("a line with a fault changes nothing", () => {
    const magic = new Magic({});
    expect(() => run("%resample config --level 90 --interval nope", magic)).toThrow(UsageError);
    expect(run("%resample config", magic).shown["text/plain"]).toContain("No defaults");
  });

  test("an error about a default says where it came from", () => {
    expect(() => run(`%resample config --stat cohens-d\n%%resample one-sample\n1 2 3`)).toThrow(
      "config has set --stat cohens-d",
    );
  });
});

test("docs/reference.md is current; if not, run npm run reference", () => {
  expect(readFileSync(join(__dirname, "../../docs/reference.md"), "utf8")).toBe(reference());
});
