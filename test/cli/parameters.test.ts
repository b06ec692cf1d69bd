import { expect, it } from "vitest";
import { withParameters } from "../../src/hosts/notebook/run/parameters";
import { code, DRUG_TRIAL, folderWith, notebook, read, readJson, resample, RESULT, succeed } from "./support";

const tagged = (source) => code(source, { metadata: { tags: ["parameters"] } });
const DEFAULTS = tagged(
  'const n = -1, site = "a", doses = [1], strict = false;\nlet any = Date.now(), side: "l" | "r" = "l";',
);
const inject = (cell, ...parameters) => withParameters(notebook(cell), parameters).cells[1].source;

it("sets the values in a cell after the tagged one, which the next run replaces", async () => {
  const cwd = folderWith({ "n.ipynb": notebook(DEFAULTS, "console.log(n + 1, site, doses)") });
  await succeed(resample(cwd, ["run", "n.ipynb", "--param", "n=5", "--param", "doses=[2,3]"]));
  expect(readJson(cwd, "n.ipynb").cells[2].outputs[0].text).toEqual(["6 a [ 2, 3 ]\n"]);
  await succeed(resample(cwd, ["run", "n.ipynb", "-p", 'site=x="; process.exit(); "']));
  const { cells } = readJson(cwd, "n.ipynb");
  expect(cells.map(({ metadata }) => metadata.tags)).toEqual([["parameters"], ["injected-parameters"], undefined]);
  expect(cells[2].outputs[0].text).toEqual(['0 x="; process.exit(); " [ 1 ]\n']);
});

it("sets the magic's defaults where those are the parameters", async () => {
  const cwd = folderWith({ "n.ipynb": notebook(tagged("%resample config --level 90 --seed 4"), DRUG_TRIAL) });
  await succeed(resample(cwd, ["run", "n.ipynb", "--param", "level=80", "-o", "out.ipynb"]));
  expect(readJson(cwd, "out.ipynb").cells[2].outputs[0].data[RESULT]).toMatchObject({ level: 0.8, seed: 4 });
});

it.each([
  ["site", "007", 'let site = "007";'],
  ["n", ".5", "let n = 0.5;"],
  ["strict", "true", "let strict = true;"],
  ["any", "12", "let any = 12;"],
  ["any", "a + b", 'let any = "a + b";'],
  ["side", "r", 'let side: "l" | "r" = "r";'],
])("reads %s=%s as its default is written", (name, text, line) => expect(inject(DEFAULTS, [name, text])).toBe(line));

it.each([
  [DEFAULTS, ["n", "1,5"], "n is a number"],
  [DEFAULTS, ["doses", "1"], "doses is an array"],
  [DEFAULTS, ["sight", "b"], 'does not set "sight". It sets n, site,'],
  [code("const n = 1;"), ["n", "2"], 'needs one code cell tagged "parameters"'],
  [tagged("%resample config --level 90"), ["level", "80\n%resample help"], "cannot hold a line break"],
])("refuses case %#", (cell, parameter, message) => expect(() => inject(cell, parameter)).toThrow(message));

it.each([
  [["-p", "n"], /Give a name and a value/],
  [["-p", "n=1", "-p", "n=2"], /given twice/],
  [["-p", "sitte=b"], /^n\.ipynb: .*Did you mean "site"/],
])("refuses %j, and leaves the notebook", async (flags, message) => {
  const cwd = folderWith({ "n.ipynb": notebook(DEFAULTS) });
  const { status, stderr } = await resample(cwd, ["run", "n.ipynb", ...flags]);
  expect([status, stderr, read(cwd, "n.ipynb")]).toEqual([
    1,
    expect.stringMatching(message),
    JSON.stringify(notebook(DEFAULTS)),
  ]);
});
