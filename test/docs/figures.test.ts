import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { code, markdown, readJson, RESULT, ROOT, shown } from "../cli/support";
import { checkFigures, isShownBy } from "./figures";
import { ELSEWHERE, QUOTED } from "./figures-listed";

const notebooks = Object.fromEntries(
  readdirSync(join(ROOT, "notebooks"))
    .filter((name) => name.endsWith(".ipynb"))
    .map((name) => [name.split(/[-.]/)[0], readJson(ROOT, "notebooks", name).cells]),
);

const unproven = (cells) => checkFigures(cells).filter(({ isBorneOut }) => !isBorneOut);

function isWithin(words, { source, index, text }) {
  const start = source.lastIndexOf(words, index);
  return start >= 0 && index + text.length <= start + words.length;
}

function cellAt(address) {
  const [name, id] = address.split("/");
  return notebooks[name].find((cell) => cell.id === id) ?? expect.unreachable(`There is no cell ${address}.`);
}

describe.each(Object.keys(notebooks).sort())("the prose of notebook %s", (name) => {
  const figures = unproven(notebooks[name]);
  const quoted = Object.entries(QUOTED[name] ?? {});
  const elsewhere = Object.values(ELSEWHERE[name] ?? {}).flat();

  it("has only figures that a cell bears out, or that figures-listed.ts accounts for", () => {
    const isListed = (figure) =>
      elsewhere.some((words) => isWithin(words, figure)) ||
      quoted.some(([words, address]) => isWithin(words, figure) && isShownBy(cellAt(address), figure));
    const unlisted = figures.filter((figure) => !isListed(figure)).map(({ context }) => context);
    expect(unlisted, `figures in notebook ${name}`).toEqual([]);
  });

  it("needs every entry that figures-listed.ts has for it", () => {
    const listed = [...quoted.map(([words]) => words), ...elsewhere];
    const stale = listed.filter((words) => !figures.some((figure) => isWithin(words, figure)));
    expect(stale, `stale entries for notebook ${name}`).toEqual([]);
  });
});

it("lists figures only for notebooks that exist", () => {
  expect(Object.keys(notebooks)).toEqual(expect.arrayContaining(Object.keys({ ...QUOTED, ...ELSEWHERE })));
});

describe("the check of a figure", () => {
  const row = {
    estimate: -2.4972,
    interval: { low: -7.26, high: -0.88, standardError: 8.1 },
    test: { p: 0.0037, extreme: 36 },
    classical: { p: 0.0025, df: [8] },
    robust: { low: -8.2 },
  };
  const result = { rows: [row], details: {}, headline: "", notes: ["Read 8 values."], warnings: [], seed: 9 };
  const check = (prose) => unproven([shown({ [RESULT]: result }), markdown(prose), code("A: 8.2 8 6.6")]);

  it.each([
    "It is −2.50, or 2.5 lower, and at most about 7.3.",
    "The interval reaches about 7, from 8 values.",
    "Only 36 shuffles, or 0.4%, do as well.",
    "So p is below 0.01, and between 0.003 and 0.004.",
    "The formula gives p = 0.0025.",
    "Next we try 6.6.",
  ])("accepts: %s", (prose) => expect(check(prose)).toEqual([]));

  it.each([
    "The interval reaches about 8.",
    "The interval reaches 7.2.",
    "The interval reaches 8.1.",
    "It is 2.49.",
    "There are 9.",
    "So p is about 0.003.",
    "So p = 0.88.",
    "So p is below 0.001.",
    "It is below 20.",
    "Only 4% do as well.",
  ])("refuses: %s", (prose) => expect(check(prose)).toHaveLength(1));
});
