// The built library's types, as an editor sees them.
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import * as library from "../../src";
import { ANALYSES } from "../../src/analyses/registry";
import { tableBundle } from "../../src/report";
import { read, ROOT } from "../cli/support";

const FILE = join(ROOT, "test", "library", "cell.ts").replaceAll("\\", "/");
let source = "";
let version = 0;
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node16,
    types: [],
    skipLibCheck: true,
    paths: { "resample-kernel": [join(ROOT, "dist", "index.d.ts")] },
  }),
  getScriptFileNames: () => [FILE],
  getScriptVersion: (name) => (name === FILE ? String(version) : "0"),
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === FILE ? source : (ts.sys.readFile(name) ?? "")),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

function open(text) {
  source = text;
  version = version + 1;
}
function errorsIn(text) {
  open(text);
  return service
    .getSemanticDiagnostics(FILE)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))
    .join();
}
const IMPORT = 'import * as r from "resample-kernel";\n';
const hoverAt = (word) =>
  ts.displayPartsToString(service.getQuickInfoAtPosition(FILE, source.search(`\\b${word}`)).documentation);
const plain = (text) => text.toLowerCase().replace(/[-`]/g, "");

it.each(Object.entries(ANALYSES))(
  "%s and its options have their summaries as hover text",
  (name, { summary, options }) => {
    const called = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    open(
      `${IMPORT}r.${called}([], { ${Object.keys(options)
        .map((option) => `${option}: undefined!,`)
        .join(" ")} });`,
    );
    expect(plain(hoverAt(`${called}\\(`))).toContain(plain(summary));
    for (const [option, help] of Object.entries(options))
      expect(plain(hoverAt(`${option}: undefined`)), option).toContain(plain(help.summary));
  },
);

it("every other export has hover text", () => {
  const names = Object.keys(library);
  open(IMPORT + names.map((name) => `r.${name};`).join("\n"));
  expect(names.filter((name) => hoverAt(`${name};`) === "")).toEqual([]);
});

describe("the compiler", () => {
  it.each([
    'const n: number = r.twoSample("", { by: "s" }).details.levels[0].groups[0].n;',
    'const level: string = r.resample("anova", "", { by: "s" as string }).details.levels[0].level;',
    'const n: number = r.twoSample("").details.groups[0].n + r.twoSample("", { seed: 1 }).details.groups[0].n;',
    'const options: r.OptionsOf<"two-sample"> = { stat: "hedges-g" }; r.twoSample("", options).details.groups;',
    'r.custom("", { stat: (d: { x: number[] }) => d.x[0] }); r.oneSample([1], { stat: (values) => values[0] });',
    'const code: r.WarningCode = r.describe("").warnings[0].code;',
  ])("takes %s", (text) => expect(errorsIn(IMPORT + text)).toBe(""));

  it.each([
    ['r.twoSample("", { by: "s" }).details.groups[0];', /'groups' does not exist/],
    ['r.twoSample("").details.levels;', /'levels' does not exist/],
    ['r.twoSample("", { by: 5 });', /'number' is not assignable to type 'string'/],
    ['r.custom("");', /Expected 2 arguments/],
    ['r.custom("", { seed: 1 });', /'stat' is missing/],
    ['r.resample("custom", "", { seed: 1 });', /'stat' is missing/],
    ['r.twoSample("", { resample: 10 });', /Did you mean to write 'resamples'/],
    ['r.correlation("", { stat: "kendal" });', /Did you mean '"kendall"'/],
    ['r.describe("").warnings[0].code === "outlier";', /no overlap/],
  ])("refuses %s", (text, message) => expect(errorsIn(IMPORT + text)).toMatch(message));

  it.each(["0.1.0", "0.2.0"])("takes a program written for version %s", (version) => {
    expect(errorsIn(read(join(ROOT, "test", "release", version, "program.ts")))).toBe("");
  });
});

it("the renderers give what a cell shows", () => {
  const result = library.twoSample("a: 1 2 3\nb: 4 5 7", { seed: 1 });
  const [html, latex, markdown, text, json] = Object.values(tableBundle(result));
  expect([library.toHtml, library.toLatex, library.toMarkdown, library.toText].map((render) => render(result))).toEqual(
    [html, latex, markdown, text],
  );
  expect(JSON.parse(library.toJson(result))).toEqual(json);
  expect(library.toChart(result).$schema).toContain("vega-lite/v5");
});
