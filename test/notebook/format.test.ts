import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UsageError } from "../../src/common/errors";
import { parseNotebook } from "../../src/hosts/notebook/parse-notebook";
import { formatNotebook } from "../../src/hosts/notebook/write-notebook";
import { code, describeWith, markdown, notebook, shown } from "../cli/support";

const parse = (content) =>
  parseNotebook(Buffer.from(content.constructor === Object ? JSON.stringify(content) : content), "n.ipynb");

const text = fc.string({ unit: fc.constantFrom(...'ab "\\\n\r\t\v\f\x1c\x7f\x85\u2028é😀\uffee') });
const key = fc.oneof(text, fc.constantFrom("2", "10", "__proto__"));
const leaf = fc.oneof(
  text,
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.float({ min: 0, max: 1, noNaN: true }),
  fc.boolean(),
);
const json = fc.dictionary(key, fc.oneof(leaf, fc.array(leaf), fc.dictionary(key, leaf)));
const cell = fc.oneof(
  text.map((source) => markdown(source, { attachments: { "a.svg": { "image/svg+xml": source } } })),
  text.map((source) => code(source, { outputs: [{ output_type: "stream", name: "stdout", text: source }] })),
  fc
    .tuple(text, json)
    .map(([words, value]) => shown({ "text/html": words, "image/png": words, "application/json": value }, value)),
);
const notebooks = fc.array(cell, { maxLength: 5 }).map((cells) => JSON.parse(JSON.stringify(notebook(...cells))));

describe("reading a notebook", () => {
  const sample = notebook(markdown("# Größe"), "1");

  it("gives back what was written", () => {
    const roundTrips = (original) => void expect(parse(formatNotebook(parse(original)))).toEqual(original);
    fc.assert(fc.property(notebooks, roundTrips), { seed: 1 });
  });

  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${JSON.stringify(sample)}`)],
    ["UTF-16", Buffer.from(`\ufeff${JSON.stringify(sample)}`, "utf16le")],
    ["big-endian UTF-16 with no mark", Buffer.from(JSON.stringify(sample), "utf16le").swap16()],
    ["Windows line ends", JSON.stringify(sample, null, 1).replaceAll("\n", "\r\n")],
  ])("takes %s", (_, bytes) => expect(parse(bytes)).toEqual(sample));

  it.each([
    ["", /it is empty/],
    ['{\n"cells": [],\n}', /JSON is broken on line 3/],
    ['{\n<<<<<<< HEAD\n"cells": []', /line 2 starts a merge conflict/],
    ["<!DOCTYPE html><html>", /it is a web page/],
    [Buffer.from(JSON.stringify(sample), "latin1"), /not in UTF-8/],
    [{ name: "package" }, /no "nbformat"/],
    [{ nbformat: 3, worksheets: [] }, /version 3, not 4/],
    [notebook("1", code(7)), /the source of cell 2 should be text/],
    [notebook(code("", { outputs: [{ output_type: "pyout" }] })), /cell 1 has the unknown type "pyout"/],
  ])("says what is wrong with file %#", (content, message) => expect(() => parse(content)).toThrow(message));

  it("raises only usage errors, whichever part is damaged", () => {
    const whole = JSON.stringify(notebook(markdown("a", { attachments: { a: {} } }), shown({ "text/plain": "b" })));
    const survives = (target, junk) => {
      let seen = 0;
      const damaged = JSON.stringify(JSON.parse(whole, (_, value) => (seen++ === target ? junk : value)));
      try {
        formatNotebook(parse(damaged));
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
      }
    };
    fc.assert(fc.property(fc.nat(30), fc.jsonValue({ maxDepth: 2 }), survives), { seed: 1, numRuns: 1000 });
  });

  it("keeps good ids, and mends missing and repeated ones", () => {
    const cells = ["a", undefined, "a", "cell-1", "no spaces"].map((id) => code("", { id }));
    expect(parse(notebook(...cells)).cells.map(({ id }) => id)).toEqual(["a", "cell-2", "cell-3", "cell-1", "cell-4"]);
  });

  it("adds no ids to a version that forbids them", () => {
    const old = { ...notebook(), nbformat_minor: 4, cells: [code("1")] };
    expect(parse(old)).toEqual(old);
  });
});

describeWith(["JupyterLab"], "writing a notebook", () => {
  it("gives the bytes that nbformat gives, and passes its schema", () => {
    const samples = fc.sample(notebooks, { seed: 1, numRuns: 150 });
    const script = `import json, sys, nbformat
books = [nbformat.from_dict(book) for book in json.load(sys.stdin.buffer)]
for book in books: nbformat.validate(book)
json.dump([nbformat.writes(book) + "\\n" for book in books], sys.stdout)`;
    const python = spawnSync("python", ["-c", script], {
      input: JSON.stringify(samples),
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    expect(python.status, python.stderr).toBe(0);
    expect(samples.map((sample) => formatNotebook(parse(sample)))).toEqual(JSON.parse(python.stdout));
  });
});
