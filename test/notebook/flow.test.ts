import fc from "fast-check";
import { expect, it } from "vitest";
import { Flow, outlineOf } from "../../src/hosts/notebook/flow/flow";
import { fileKey } from "../../src/hosts/notebook/flow/paths";

/** The places of the cells that the last one follows from. */
function sourcesOfLast(cells) {
  const flow = new Flow();
  cells.slice(0, -1).forEach((code, index) => flow.add(index, outlineOf(code)));
  return flow.sourcesOf(outlineOf(cells.at(-1)));
}

it.each([
  ['import a, { c, type D, e } from "x"; import * as n from "y"; import type { Q } from "z";', "a c e n", ""],
  ["export const { a, b: [c = y], ...r } = o; declare const z: number; type T = { u: 1 };", "a c r", "y o"],
  [
    "enum E { A }\nclass K { m(p) { return p + q; } }\nasync function h(v) { return { v, w, x: u.t }; }",
    "E K h",
    "q w u",
  ],
  ["for (const i of list) { const j = i; `${j + k}`; } try {} catch (e) { e; }", "", "list k"],
  ["%resample read --data a.b --out c\n%resample one-sample --data c --stat f", "c", "a %config f %config"],
])("outlines %j", (code, declares, reads) => {
  const outline = outlineOf(code);
  expect([outline.declares.map(({ name }) => name).join(" "), outline.reads.join(" ")]).toEqual([declares, reads]);
});

it.each([
  [
    ["const a = [1];", "const b = 2;", "a.push(3);", "%resample --data a"],
    [0, 2],
  ],
  [["const f = (x) => x;", "f(1);", "f(2);"], [0]],
  [
    ["let x = 1; const f = () => x;", "let x = 2;", "f();"],
    [0, 1],
  ],
  [
    ["const a = [];", "const b = { a };", "b.a.push(1);", "a;"],
    [0, 1, 2],
  ],
  [["const a = [1];", "[1].map((a) => a);", "a;"], [0]],
  [
    ["%resample config --level 80", "%resample config reset", "%resample config --seed 2", "%%resample\n1"],
    [1, 2],
  ],
  [
    ["const f = () => 1;", "%resample config --stat f", "const f = () => 2;", "%%resample\n1"],
    [0, 1, 2],
  ],
  [["%%resample --save ./t.csv\n1", "%%resample --save u.csv\n1", 'load("t.csv");'], [0]],
])("traces the last of %j to %j", (cells, sources) => {
  expect(sourcesOfLast(cells)).toEqual(sources);
});

it("gives a cell the same value from its sources alone as from all the cells above", () => {
  const name = fc.constantFrom("a", "b", "c", "d");
  const statement = fc.tuple(name, name, fc.nat(9), fc.nat(5)).map(([x, y, n, kind]) => {
    const other = x === y ? "[]" : y;
    return [
      `var ${x} = [${n}];`,
      `var ${x} = ${other};`,
      `${x}.push(${n});`,
      `var ${x} = [...${other}];`,
      `${x} = [${n}];`,
      `${x} = ${other};`,
    ][kind];
  });
  const valueOf = (cells) => new Function(`${cells.slice(0, -1).join("\n")}\nreturn ${cells.at(-1)};`)();
  const start = ["a", "b", "c", "d"].map((one) => `var ${one} = [];`);
  fc.assert(
    fc.property(fc.array(statement, { maxLength: 12 }), name, (middle, last) => {
      const cells = [...start, ...middle, last];
      expect(valueOf([...sourcesOfLast(cells).map((index) => cells[index]), last])).toEqual(valueOf(cells));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it("spells each path in one way", () => {
  expect(["./data\\a.csv", "x/../data//a.csv", "../../a/../b", "/a"].map(fileKey)).toEqual([
    "data/a.csv",
    "data/a.csv",
    "../../b",
    "/a",
  ]);
});
