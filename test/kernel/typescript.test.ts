import { runInThisContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { useKernel } from "./client";

const kernel = useKernel();

describe("later cells", () => {
  test.each([
    ["shorthand properties", "const a = 1;", "({ a })", "{ a: 1 }"],
    ["destructuring with a new name", "const point = { x: 2 };", "const { x: across } = point; across", "2"],
    ["assignment by destructuring", "let p = 1, q = 1;", "({ p, q = 7 } = { p: 5, q: undefined }); [p, q]", "[ 5, 7 ]"],
    ["a variable that a function shares", "let n = 1; const read = () => n;", "n = 9; read()", "9"],
    ["a variable that a function changes", "let m = 1; function bump() { m++; }", "bump(); bump(); m", "3"],
    ["a parameter that hides a variable", "const v = 1;", "[5].map((v) => v + 1)[0] + v", "7"],
    ["a property with a variable's name", "const size = 1;", "({ size: 4 }).size + new Set().size + size", "5"],
    [
      "imports",
      `import os, { EOL as end } from "os"; import * as path from "path";`,
      "[os.EOL === end, path.posix.sep]",
      "[ true, '/' ]",
    ],
    ["classes", "class Base { k = 1; }", "class Sub extends Base {} new Sub().k", "1"],
    ["enums", "enum Side { Left, Right } const enum Fixed { One = 1 }", "Side.Right + Fixed.One", "2"],
    ["namespaces", "namespace Space { export const z = 3; }", "Space.z", "3"],
    [
      "types",
      "interface Pair { l: number } type Id = string;",
      `const pair: Pair = { l: 1 }, id: Id = "i"; id + pair.l`,
      "'i1'",
    ],
    [
      "exported names",
      "export const shared = 4; export default function twice(x: number) { return 2 * x; }",
      "twice(shared)",
      "8",
    ],
    ["variables named as Node's", "const exports = [3], performance = [4];", "exports[0] + performance[0]", "7"],
    ["a var in a block", "for (var i = 0; i < 3; i++) {}", "i", "3"],
    ["a type with no name", "const Made = class { private h = 1; get g() { return this.h; } };", "new Made().g", "1"],
    ["a name declared again", "const again = 1;", `const again = "two"; again.length`, "3"],
    ["for await", "let total = 0; for await (const x of [1, Promise.resolve(2)]) total += x;", "total", "3"],
    ["newer array methods", "const unsorted = [2, 1];", "unsorted.toSorted((x, y) => x - y).findLast(Boolean)", "2"],
    ["template strings", "const word = 'w';", "`a\n${word}\n%resample`", "'a\\nw\\n%resample'"],
  ])("see %s", async (_, first, second, value) => {
    expect(await kernel.value(first)).toBeUndefined();
    expect(await kernel.value(second)).toBe(value);
  });

  test("keep a variable whose new declaration failed", async () => {
    await kernel.value("const precious = [1, 2];");
    await kernel.run(`const fresh = 1; const precious: string = JSON.parse("{");`);
    expect(await kernel.value("precious.concat(fresh)")).toBe("[ 1, 2, 1 ]");
  });
});

describe("errors", () => {
  test("a type error names its line, and nothing runs", async () => {
    const { reply, outputs } = await kernel.run(`console.log("ran");\nconst wrong: number = "text";`);
    expect(outputs.map(({ type }) => type)).toEqual(["error"]);
    expect(reply.ename).toBe("TypeScriptError");
    expect(reply.evalue).toMatch(/^line 2: Type 'string' is not assignable to type 'number'\.\n.*\n {10}~{5}$/);
  });

  test("a traceback has the cells' own lines and no paths", async () => {
    const first = await kernel.run(
      `interface Gone {\n  x: 1;\n}\n\nfunction fail() {\n  throw new RangeError("no");\n}`,
    );
    const count = first.reply.execution_count;
    expect((await kernel.run(`// a comment\nimport "os";\nfail();`)).reply.traceback).toEqual([
      "RangeError: no",
      `    at fail, cell ${count}, line 6: throw new RangeError("no");`,
      `    at cell ${count + 1}, line 3: fail();`,
    ]);
  });

  test.each([
    ["throw 'text'", "'text'"],
    ["throw Object.assign(new Error(), { message: Object.create(null) })", "a value that cannot be printed"],
    [`require("tslab").display.raw("application/json", { big: 1n })`, "Do not know how to serialize a BigInt"],
    ["throw undefined", "undefined"],
    [`require("absent")`, "Cannot find module 'absent'"],
  ])("%s is reported", async (code, evalue) => {
    expect((await kernel.run(code)).reply).toMatchObject({ status: "error", evalue });
  });
});

describe("imports", () => {
  const install = (name, code) => {
    const exports = { ".": { types: "./types/index.d.ts", import: "./lib/index.js" } };
    kernel.write(`node_modules/${name}/package.json`, JSON.stringify({ name, type: "module", exports }));
    kernel.write(`node_modules/${name}/lib/index.js`, code);
    kernel.write(`node_modules/${name}/types/index.d.ts`, "export const answer: number; export default 'main';");
  };

  test("an ESM-only package loads with its types, even if installed after a failed import", async () => {
    const code = `import main, { answer } from "only-esm"; main + answer`;
    expect((await kernel.run(code)).reply.evalue).toContain("Cannot find module 'only-esm'");
    install("only-esm", "export const answer = await Promise.resolve(42); export default 'main';");
    expect(await kernel.value(code)).toBe("'main42'");
    expect(await kernel.value(`(await import("only-esm")).answer`)).toBe("42");
    expect((await kernel.run("answer.length")).reply.evalue).toContain("does not exist on type 'number'");
  });

  test("a local TypeScript file is read again after an edit", async () => {
    kernel.write("local.ts", `export { scale } from "./deeper";`);
    for (const factor of [2, 30]) {
      kernel.write("deeper.ts", `export const scale = (x: number) => ${factor} * x;`);
      expect(await kernel.value(`import { scale } from "./local"; scale(1)`)).toBe(String(factor));
    }
  });

  test("a local file may be named with its .ts, and is one module under both names", async () => {
    kernel.write("named.v2.ts", `export { list } from "./list.ts";`);
    for (const item of [1, 22]) {
      kernel.write("list.ts", `export const list: number[] = [${item}];`);
      const code = `import { list } from "./named.v2.ts"; import * as plain from "./list"; [list[0], list === plain.list]`;
      expect(await kernel.value(code)).toBe(`[ ${item}, true ]`);
    }
    expect((await kernel.run("list.nothing")).reply.evalue).toContain("'number[]'");
  });

  test("local .mjs and .json files load", async () => {
    kernel.write("plain.mjs", "export const one = 1;");
    kernel.write("numbers.json", "[4, 5]");
    expect(
      await kernel.value(`import { one } from "./plain.mjs"; import list from "./numbers.json"; one + list[1]`),
    ).toBe("6");
  });

  test("a cell can be a module", async () => {
    await kernel.value("/** @module tools */\nexport const half = (x: number) => x / 2;");
    expect(await kernel.value(`import { half } from "./tools"; half(8)`)).toBe("4");
  });

  test("tslab.display shows and updates", async () => {
    const { outputs } = await kernel.run(
      `import * as tslab from "tslab"; const d = tslab.newDisplay(); d.html("a"); d.html("b");`,
    );
    expect(outputs.map(({ type, data }) => [type, data["text/html"]])).toEqual([
      ["display_data", "a"],
      ["update_display_data", "b"],
    ]);
  });
});

test.each([
  ["Float64Array.of(2, 1).toSorted()[0]", "1"],
  ["typeof WebAssembly.Module", "'function'"],
  ['Object.groupBy([1, 2, 3], (n) => (n % 2 ? "odd" : "even")).odd.length', "2"],
  ["new Set([1]).union(new Set([2])).size", "2"],
])("a cell accepts %s just if this Node does", async (code, value) => {
  const isOffered = await new Promise((resolve) => resolve(runInThisContext(code))).then(
    () => true,
    () => false,
  );
  const cell = await kernel.run(code);
  expect(cell.reply.ename ?? cell.value).toBe(isOffered ? value : "TypeScriptError");
});

test.each([
  ["const text = `one", "incomplete"],
  ["const text = `one ${1 + 1}\n\n", "incomplete"],
  ["const text = `one\ntwo`", "complete"],
  ["const mark = '`' // `", "complete"],
])("%j is %s", async (code, status) => {
  expect((await kernel.send("is_complete_request", { code }).done).reply.status).toBe(status);
});

describe("prompt", () => {
  const ask = async (code) => {
    const from = kernel.messages.length;
    const cell = kernel.begin(code, { allow_stdin: true });
    return {
      cell,
      question: await kernel.until(() => kernel.messages.slice(from).find(({ channel }) => channel === "stdin")),
    };
  };

  test("asks on the stdin channel, and can be stopped", async () => {
    const stopped = await ask('prompt("Never mind")');
    await kernel.interrupt();
    expect((await stopped.cell.done).reply.ename).toBe("Interrupted");
    for (const [value, answer] of [
      ["Ada", "'ADA'"],
      ["", "'NOBODY'"],
    ]) {
      const { cell, question } = await ask('prompt("Name?", "nobody").toUpperCase()');
      expect(question).toMatchObject({
        header: { msg_type: "input_request" },
        content: { prompt: "Name? [nobody] ", password: false },
      });
      kernel.send("input_reply", { value }, "stdin");
      expect((await cell.done).value).toBe(answer);
    }
  });

  test("says so where the client takes no questions", async () => {
    expect((await kernel.run("prompt()", { allow_stdin: false })).reply.evalue).toContain("Nobody can answer");
  });
});

describe("help", () => {
  test("completion counts code points", async () => {
    await kernel.value("const weights = [1];");
    const reply = await kernel.at("complete", `"😀😀"; weights.filt‸`);
    expect(reply).toMatchObject({ matches: ["filter"], cursor_start: 14, cursor_end: 18 });
  });

  test("inspection gives the type, and inside a call that of the function", async () => {
    expect((await kernel.at("inspect", `"😀😀😀"; Math.P‸I`)).data["text/plain"]).toContain("Math.PI: number");
    expect((await kernel.at("inspect", "Math.hypot(1, ‸")).data["text/plain"]).toContain("Math.hypot(");
  });
});
