import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { read, resample } from "../../src";
import { UsageError } from "../../src/common/errors";
import { readText, readValue } from "../../src/read";
import { contents } from "../support/datasets";

const check = (property, numRuns) => fc.assert(property, { seed: 4, numRuns });
const word = fc.stringMatching(/^[A-Mäя中][a-z]{2,6}$/);
const awkward = fc.oneof(
  word,
  fc.tuple(word, fc.constantFrom(" ", ",", ";", '"', "|", ", ", "<b>", "\n"), word).map((parts) => parts.join("")),
  fc.constant("__proto__"),
);
/** In quarters, so that no number has the three decimals that could be thousands. */
const number = fc.integer({ min: -4e6, max: 4e6 }).map((quarters) => quarters / 4);

/** A column of labels, then columns of numbers. */
const tables = (label) =>
  fc
    .tuple(fc.uniqueArray(label, { minLength: 2, maxLength: 5 }), fc.integer({ min: 1, max: 8 }))
    .chain(([names, height]) =>
      fc
        .tuple(...names.map((_, k) => fc.array(k === 0 ? label : number, { minLength: height, maxLength: height })))
        .map((columns) => ({ names, columns })),
    );
const rowsOf = ({ names, columns }) => [names, ...columns[0].map((_, row) => columns.map((column) => column[row]))];
const recordOf = ({ names, columns }) => Object.fromEntries(names.map((name, k) => [name, columns[k]]));

describe("a table comes back as it was written", () => {
  it("with any delimiter, decimal mark and line end", () => {
    check(
      fc.property(
        tables(awkward),
        fc.constantFrom(",", ";", "\t", "|"),
        fc.constantFrom(".", ","),
        fc.constantFrom("\n", "\r\n", "\r"),
        (table, delimiter, mark, end) => {
          const write = (cell) => {
            const text = typeof cell === "number" ? String(cell).replace(".", mark) : cell;
            return text.includes(delimiter) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
          };
          const text = rowsOf(table)
            .map((row) => row.map(write).join(delimiter))
            .join(end);
          // A header and one row may fit two delimiters equally, so the delimiter is named for those.
          expect(contents(readText(text, table.columns[0].length < 2 ? { delimiter } : {}))).toEqual(recordOf(table));
        },
      ),
      500,
    );
  });

  it.each([
    ["aligned left", (rows) => rows.map((row) => row.map((cell) => String(cell).padEnd(13)).join("")).join("\n")],
    ["aligned right", (rows) => rows.map((row) => row.map((cell) => String(cell).padStart(13)).join("")).join("\n")],
    [
      "Markdown",
      ([names, ...rows]) => [names, names.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n"),
    ],
    [
      "JSON Lines",
      ([names, ...rows]) =>
        rows.map((row) => JSON.stringify(Object.fromEntries(names.map((name, k) => [name, row[k]])))).join("\n"),
    ],
  ])("%s", (_, write) => {
    check(
      fc.property(
        tables(word),
        (table) => void expect(contents(readText(write(rowsOf(table))))).toEqual(recordOf(table)),
      ),
      200,
    );
  });

  it("as lists", () => {
    const lists = fc.uniqueArray(
      fc.tuple(
        word,
        fc.array(
          fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
          { minLength: 1 },
        ),
      ),
      { minLength: 1, selector: ([name]) => name },
    );
    check(
      fc.property(lists, fc.constantFrom(" ", ", ", "\n  ", "; "), (entries, between) => {
        expect(
          contents(readText(entries.map(([name, values]) => `${name}: ${values.join(between)}`).join("\n"))),
        ).toEqual(Object.fromEntries(entries));
      }),
      200,
    );
  });

  it("through what read binds", () => {
    check(
      fc.property(
        tables(awkward),
        (table) => void expect(contents(readValue(read(recordOf(table)).details.data))).toEqual(recordOf(table)),
      ),
      100,
    );
  });
});

it("any text gives a result with no NaN in it, or a usage error", () => {
  const piece = fc.constantFrom(
    "1",
    "0",
    "2.5",
    "3,4",
    "-7",
    "a",
    "b",
    "NA",
    "total",
    " ",
    "  ",
    "\n",
    "\n",
    "\n",
    ",",
    ";",
    "\t",
    ": ",
    "|",
    '"',
    "[",
    "]",
    "{",
    "}",
    ">",
    "#",
    "=",
    "(",
    ")",
    "---",
    "%",
  );
  const text = fc.oneof(
    fc.array(piece, { maxLength: 30, size: "max" }).map((pieces) => pieces.join("")),
    fc.string({ unit: "binary" }),
  );
  const analysis = fc.constantFrom(
    "read",
    "describe",
    "one-sample",
    "two-sample",
    "proportion",
    "fisher",
    "adjust",
    "goodness-of-fit",
  );
  check(
    fc.property(text, analysis, (given, name) => {
      try {
        JSON.stringify(
          resample(name, given, {
            seed: 1,
            ...(["read", "describe", "adjust"].includes(name) ? {} : { resamples: 20 }),
          }),
          (key, value) => {
            expect(value, key).not.toBeNaN();
            return value;
          },
        );
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
      }
    }),
    6000,
  );
});
