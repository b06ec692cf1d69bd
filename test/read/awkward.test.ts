// One table, with the signs of other formats in its names and labels, in every spelling.
import fc from "fast-check";
import { expect, it } from "vitest";
import { readText } from "../../src/read";
import { contents } from "../support/datasets";

const word = fc.stringMatching(/^[BDFGJK][bdfgjk][aeiou]{1,4}$/);
const sign = fc.constantFrom(":", ": ", "=", " = ", " ", " > ", "<-", ", ", ";", "#", "/", "'s ", " (", "%", "~");
const awkward = fc.oneof(
  word,
  fc.tuple(word, sign, word).map((parts) => parts.join("")),
  fc.tuple(word, fc.constantFrom("=", ":", " "), fc.integer({ min: 1, max: 99 }), word).map((parts) => parts.join("")),
  fc.tuple(fc.constantFrom(">", "<", ">= "), fc.integer({ min: 1, max: 99 })).map((parts) => parts.join("")),
);
/** In quarters, so that no number has the three decimals that could be thousands. */
const number = fc.integer({ min: -4000, max: 4000 }).map((quarters) => quarters / 4);

/** Each label comes twice, as a group's does. */
const tables = fc
  .tuple(fc.array(fc.boolean(), { minLength: 1, maxLength: 4 }), fc.integer({ min: 2, max: 4 }))
  .chain(([kinds, half]) => {
    const labels = fc.array(awkward, { minLength: half, maxLength: half }).map((some) => [...some, ...some]);
    const numbers = fc.array(number, { minLength: 2 * half, maxLength: 2 * half });
    return fc.record({
      names: fc.uniqueArray(awkward, { minLength: kinds.length + 1, maxLength: kinds.length + 1 }),
      columns: fc.tuple(...kinds.map((isLabels) => (isLabels ? labels : numbers)), numbers),
    });
  });

const rowsOf = ({ names, columns }) => [names, ...columns[0].map((_, row) => columns.map((column) => column[row]))];
const isText = (cell) => typeof cell === "string";
const lines = (rows, join) => rows.map(join).join("\n");

const delimited = (delimiter, needsQuotes) => (table) =>
  lines(rowsOf(table), (row) =>
    row.map((cell) => (isText(cell) && needsQuotes(cell) ? `"${cell}"` : cell)).join(delimiter),
  );

function printed(rows, stubs, gap, isFlushLeft = () => false) {
  const widths = rows[0].map((_, c) => Math.max(...rows.map((row) => String(row[c]).length)));
  const pad = (cell, c) => (isFlushLeft(c) ? String(cell).padEnd(widths[c]) : String(cell).padStart(widths[c]));
  return lines(rows, (row, r) => [stubs(r), ...row.map(pad)].join(gap));
}

function tibble(table) {
  const [names, ...rows] = rowsOf(table);
  const types = table.columns.map(([cell]) => (isText(cell) ? "<chr>" : "<dbl>"));
  const heading = names.map((name) => (/^\w+$/.test(name) ? name : `\`${name}\``));
  const body = printed(
    [heading, types, ...rows],
    (r) => (r < 2 ? " " : r - 1),
    " ",
    (c) => types[c] === "<chr>",
  );
  return `# A tibble: ${rows.length} × ${names.length}\n${body}`;
}

const SPELLINGS = {
  "CSV, as Excel quotes it": delimited(",", (cell) => cell.includes(",")),
  "CSV, as R quotes it": delimited(",", () => true),
  TSV: delimited("\t", () => false),
  semicolons: delimited(";", (cell) => cell.includes(";")),
  Markdown: (table) =>
    lines(
      rowsOf(table).toSpliced(
        1,
        0,
        table.names.map(() => "---"),
      ),
      (row) => `| ${row.join(" | ")} |`,
    ),
  JSON: ({ names, columns }) => JSON.stringify(Object.fromEntries(names.map((name, c) => [name, columns[c]]))),
  dput: ({ names, columns }) =>
    `structure(list(${names.map((name, c) => `\`${name}\` = c(${JSON.stringify(columns[c]).slice(1, -1)})`)}), class = "data.frame")`,
  "R's printout": (table) => printed(rowsOf(table), (r) => (r ? r : " "), " "),
  "pandas's printout": (table) => printed(rowsOf(table), (r) => (r ? r - 1 : " "), "  "),
  "a tibble": tibble,
};

/** Where the spaces in a heading and in all its cells line up, no reader could tell one column from two. */
const isAmbiguous = ({ names, columns }) =>
  names.some((name, c) =>
    [...name].some((letter, k) => {
      const letters = columns[c].map((cell) => String(cell).at(k - name.length) ?? " ");
      return (
        letter === " " &&
        letters.every((each) => each === " ") &&
        columns[c].some((cell) => String(cell).length > name.length - k)
      );
    }),
  );

it.each(Object.entries(SPELLINGS))("a table comes back from %s", (name, write) => {
  const property = fc.property(tables, (table) => {
    fc.pre(!name.endsWith("printout") || !isAmbiguous(table));
    const data = readText(write(table));
    const own = { ...data, columns: data.columns.filter(({ isIndex }) => !isIndex) };
    expect(contents(own)).toEqual(Object.fromEntries(table.names.map((heading, c) => [heading, table.columns[c]])));
  });
  fc.assert(property, { seed: 21, numRuns: 1000 });
});
