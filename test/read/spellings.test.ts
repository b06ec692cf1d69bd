import fc from "fast-check";
import { expect, it } from "vitest";
import { twoSample } from "../../src";
import { UsageError } from "../../src/common/errors";
import { readText } from "../../src/read";
import { contents } from "../support/datasets";

const check = (property, numRuns) => fc.assert(property, { seed: 7, numRuns });
const label = fc.stringMatching(/^[B-H][aeiou][bdk]{2,4}$/);
const score = fc.integer({ min: -4000, max: 4000 }).map((quarters) => quarters / 4);

/** Rows of a group and a score, with at least two in each of two groups. */
const tables = fc
  .tuple(fc.uniqueArray(label, { minLength: 2, maxLength: 2 }), fc.uniqueArray(score, { minLength: 4, maxLength: 10 }))
  .map(([groups, scores]) => scores.map((value, k) => [groups[k % 2], value]));

const lines = (rows, write) => rows.map(write).join("\n");
const delimited = (mark) => (rows) => lines([["g", "y"], ...rows], (row) => row.join(mark));
const vector = (rows, c) => rows.map((row) => JSON.stringify(row[c])).join(", ");
const flush = (...cells) => cells.map((cell) => String(cell).padStart(9)).join("");
const printed = (rows) => `  ${flush("g", "y")}\n${lines(rows, (row, k) => String(k + 1).padEnd(2) + flush(...row))}`;
const block = (rows, name, c) =>
  `  ${flush(name)}\n${lines(rows, (row, k) => String(k + 1).padEnd(2) + flush(row[c]))}`;
const mean = (rows) => rows.reduce((sum, [, value]) => sum + value, 0) / rows.length;

const SPELLINGS = {
  tabs: delimited("\t"),
  spaces: delimited(" "),
  "decimal commas": (rows) => delimited(";")(rows).replaceAll(".", ","),
  Markdown: (rows) => `| g | y |\n|---|--:|\n${lines(rows, (row) => `| ${row.join(" | ")} |`)}`,
  "a remark": (rows) => `g,y,\n${lines(rows, (row, k) => `${row},${k === 0 ? "redone" : ""}`)}`,
  "a calculation beside": (rows) => `g,y,,,\n${lines(rows, (row, k) => `${row},,${k === 1 ? "mean,3" : ","}`)}`,
  units: (rows) => `g,y\n,(kg)\n${lines(rows, String)}`,
  summaries: (rows) => `${delimited(",")(rows)}\nMean,${mean(rows).toFixed(4)}\nn,${rows.length}`,
  JSON: (rows) => JSON.stringify(rows.map(([g, y]) => ({ g, y }))),
  printed,
  knitted: (rows) => printed(rows).replace(/^/gm, "## "),
  reprex: (rows) => `d\n${printed(rows).replace(/^/gm, "#> ")}`,
  wrapped: (rows) => `${block(rows, "g", 0)}\n${block(rows, "y", 1)}`,
  Stata: (rows) => {
    const rule = "-".repeat(19);
    const body = lines(rows, (row, k) => `${String(k + 1).padStart(3)}. |${flush(...row)} |`);
    return `     +${rule}+\n     |${flush("g", "y")} |\n     |${rule}|\n${body}\n     +${rule}+`;
  },
  "data.frame": (rows) => `d <- data.frame(g = c(${vector(rows, 0)}),\n  y = c(${vector(rows, 1)}))`,
  dput: (rows) =>
    `structure(list(g = structure(c(${rows.map((_, k) => `${1 + (k % 2)}L`)}), levels = c(${vector(rows.slice(0, 2), 0)}), class = "factor"), y = c(${vector(rows, 1)})), class = "data.frame", row.names = c(NA, -${rows.length}L))`,
  tribble: (rows) => `tribble(~g, ~y,\n${lines(rows, ([g, y]) => `"${g}", ${y},`)}\n)`,
  "pandas columns": (rows) => `pd.DataFrame({"g": [${vector(rows, 0)}], "y": np.array([${vector(rows, 1)}])})`,
  "pandas rows": (rows) => `df = pd.DataFrame(${JSON.stringify(rows)}, columns=["g", "y"])`,
};

it("one table gives one data set and one result in every spelling", () => {
  const answer = (text) => twoSample(text, { seed: 1, interval: "none" }).rows;
  check(
    fc.property(tables, (rows) => {
      const expected = answer(delimited(",")(rows));
      for (const [name, write] of Object.entries(SPELLINGS)) {
        const dataset = readText(write(rows));
        expect(contents(dataset), name).toEqual({ g: rows.map(([g]) => g), y: rows.map(([, y]) => y) });
        expect(dataset.warnings, name).toEqual([]);
        expect(answer(dataset), name).toEqual(expected);
      }
    }),
    25,
  );
});

function readsOrRefuses(text) {
  try {
    const dataset = readText(text);
    contents(dataset);
    if (dataset.shape === "table") expect(new Set(dataset.columns.map(({ length }) => length)).size).toBeLessThan(2);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
  }
}

it("any spelling, however it is mangled, is read or refused", () => {
  const piece = fc.constantFrom("", "\n", "\n\n", " ", ...',\t"()[]{}|#:=~-1', "Total", "Mean", "NA", "1:30", "NULL");
  const edits = fc.array(fc.tuple(fc.nat(999), fc.nat(6), piece), { minLength: 1, maxLength: 4 });
  const edited = (text, [share, cut, put]) => {
    const at = Math.floor((share * text.length) / 1000);
    return text.slice(0, at) + put + text.slice(at + cut);
  };
  check(
    fc.property(tables, fc.constantFrom(...Object.values(SPELLINGS)), edits, (rows, write, changes) =>
      readsOrRefuses(changes.reduce(edited, write(rows))),
    ),
    3000,
  );
});

it("any calls of the known functions are read or refused", () => {
  const callee = fc.constantFrom(
    ..."c list structure data.frame tribble matrix rbind cbind rep seq factor np.array pd.DataFrame pd.Series range dict float".split(
      " ",
    ),
  );
  const name = fc.constantFrom(
    "",
    "",
    "",
    ..."a b dim dimnames levels class names nrow each columns index row.names".split(" ").map((word) => `${word} = `),
  );
  const { call } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        "0",
        "1",
        "2",
        "-1.5",
        "1:2",
        "1:4",
        '"a"',
        '"data.frame"',
        '"Date"',
        "NA",
        "NULL",
        "~a",
        "[]",
        "[1, 2]",
        "{'a': 1}",
      ),
      tie("call"),
    ),
    call: fc
      .tuple(callee, fc.array(fc.tuple(name, tie("value")), { maxLength: 3 }))
      .map(([fn, args]) => `${fn}(${args.map((arg) => arg.join("")).join(", ")})`),
  }));
  check(fc.property(call, readsOrRefuses), 4000);
});
