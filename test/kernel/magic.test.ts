import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { ANALYSES } from "../../src/analyses/registry";
import { Client, MAIN, RESULT, TRIAL, useKernel } from "./client";

const kernel = useKernel();
const CHART = "application/vnd.vegalite.v5+json";
const DATA = "{ placebo: [54, 51, 58, 44, 55, 52, 42, 47, 58, 46], drug: [54, 73, 53, 70, 73, 68, 52, 65, 65] }";
const isBar = ({ data }) => data?.["text/html"]?.startsWith("<progress");

test("the drug trial gives a table, then a chart, the same each time", async () => {
  const { outputs, result } = await kernel.run(`%%resample --out trial\n${TRIAL}`);
  expect(result.rows[0].test).toMatchObject({ extreme: 172, resamples: 92378 });
  const kept = (all) => all.slice(all.findLastIndex(({ type }) => type === "clear_output") + 1);
  expect(kept(outputs).map(({ data }) => [RESULT in data, CHART in data])).toEqual([
    [true, false],
    [false, true],
  ]);
  expect(kept((await kernel.run(`%%resample\n${TRIAL}`)).outputs)).toEqual(kept(outputs));
});

test("--out has its real type", async () => {
  await kernel.run(`%%resample two-sample --out trial\n${TRIAL}`);
  expect(await kernel.value("trial.rows[0].test.extreme")).toBe("172");
  expect((await kernel.run("trial.rows[0].estimate.length")).reply.evalue).toContain("on type 'number'");
  await kernel.run("%%resample one-sample y --by g --out split\ng,y\na,1\na,2\nb,4\nb,6\nb,7");
  expect(await kernel.value("split.details.levels[1].n")).toBe("3");
});

test("read --out binds the data, typed by column", async () => {
  await kernel.run("%%resample read --out table\nside,width mm\nleft,1.5\nright,2");
  expect(await kernel.value(`table.side[0].toUpperCase() + table["width mm"][0].toFixed(2)`)).toBe("'LEFT1.50'");
  expect((await kernel.run("table.side[0].toFixed()")).reply.ename).toBe("TypeScriptError");
});

test("a library result displays as the magic's does, and keeps its type in later cells", async () => {
  const shown = ({ outputs }) => outputs.filter((output) => output.type === "display_data" && !isBar(output));
  const magic = await kernel.run(`const given = ${DATA}`).then(() => kernel.run("%resample two-sample --data given"));
  await kernel.value(`import { twoSample } from "resample-kernel"; const mine = twoSample(given, { seed: 1 });`);
  expect(shown(await kernel.run("mine"))).toEqual(shown(magic));
  expect((await kernel.run("mine.seed.length")).reply.evalue).toContain("on type 'number'");
});

test.each(Object.keys(ANALYSES))("the example in the help of %s runs, and its --out is typed", async (name) => {
  const [{ data }] = (await kernel.run(`%resample help ${name}`)).outputs;
  const cells = [...data["text/markdown"].matchAll(/```\w*\n([^]*?)\n```/g)].map(([, cell]) => cell);
  const at = cells.findIndex((cell) => cell.startsWith("%"));
  for (const setup of cells.slice(0, at)) await kernel.value(setup);
  expect((await kernel.run(cells[at])).result.analysis).toBe(name);
  for (const afterwards of cells.slice(at + 1)) await kernel.value(afterwards);
  await kernel.run(cells[at].replace(/( --out \w+)?$/m, " --out bound"));
  await kernel.value(`const passedOn = ${name === "read" ? "bound" : "bound.details"};`);
  // A table takes new columns, so it is the columns that it has which are typed.
  const slip = name === "read" ? "passedOn.score[0].toUpperCase()" : "passedOn.noSuchField";
  expect((await kernel.run(slip)).reply.ename).toBe("TypeScriptError");
});

test("a statistic that throws is traced to its line", async () => {
  await kernel.value(`function broken(): number {\n  throw new Error("mine");\n}`);
  const { reply } = await kernel.run(`%%resample two-sample --stat broken\n${TRIAL}`);
  expect(reply.traceback.slice(1)).toEqual(["Caused by Error: mine", expect.stringMatching(/cell \d+, line 2: throw/)]);
});

test("installed in a node_modules folder, part of a result keeps its type", async () => {
  const installed = new Client();
  const root = join(dirname(MAIN), "..", "..", "..");
  const copy = join(kernel.folder, "elsewhere", "node_modules", "resample-kernel");
  for (const part of ["dist", "package.json"]) cpSync(join(root, part), join(copy, part), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  onTestFinished(() => installed.close());
  await installed.start((file) => [join(copy, "dist", "hosts", "kernel", "main.js"), file]);
  await installed.value(`import { anova } from "resample-kernel"; const { sources } = anova(${DATA}).details;`);
  expect((await installed.run("sources[0].noSuchField")).reply.evalue).toContain("does not exist on type");
});

test("--save writes several files", async () => {
  const { stdout } = await kernel.run(`%%resample --save "my table.csv" --save chart.svg --save=chart.png\n${TRIAL}`);
  expect(stdout).toBe("Saved my table.csv\nSaved chart.svg\nSaved chart.png\n");
  expect(readFileSync(join(kernel.folder, "my table.csv"), "utf8")).toContain("drug - placebo");
  expect(["chart.svg", "chart.png"].map((name) => existsSync(join(kernel.folder, name)))).toEqual([true, true]);
});

test.each([
  ["%%resample two-smaple\n1 2 3", 'Did you mean "two-sample"?'],
  ["const x = [1, 2];\n%resample one-sample --data x", "Line 2 is a magic"],
  ["!npm install lodash", 'Run "npm install lodash" in a terminal, in the notebook\'s folder'],
  ["// list\n!ls -l", 'execSync("ls -l")'],
])("a mistake is one line with no stack: %s", async (code, message) => {
  const { reply } = await kernel.run(code);
  expect(reply.traceback).toEqual([expect.stringContaining(message)]);
  expect(reply.ename).toBe("UsageError");
});

test("completion and help count code points", async () => {
  const reply = await kernel.at("complete", "%%resample two-sample `😀😀` ~ gr‸ --level 90\n😀😀,group\n1,a\n2,b");
  expect(reply).toMatchObject({ matches: ["group"], cursor_start: 29, cursor_end: 31 });
  const { data } = await kernel.at("inspect", "%%resample two-sample `😀😀😀` ~ g --‸level 90");
  expect(data["text/plain"]).toMatch(/^--level/);
});

describe("long work", () => {
  const LONG = "--exact no --resamples 1000000000";

  test.each([
    ["the magic", `%resample config\n%%resample two-sample ${LONG}\n${TRIAL}`],
    [
      "the library",
      `console.log("first"); require("resample-kernel").twoSample(${DATA}, { exact: "no", resamples: 1e9 })`,
    ],
  ])("in %s shows progress, stops, and leaves the earlier output", async (_, code) => {
    const cell = kernel.begin(code);
    await cell.sees((output) => output.type === "update_display_data" && / left\b/.test(output.data["text/plain"]));
    await kernel.interrupt();
    const { outputs, reply } = await cell.done;
    expect(reply.ename).toBe("Interrupted");
    const bar = outputs.filter(({ transient }) => transient);
    expect(outputs.filter(({ transient }) => !transient)).toEqual([
      outputs[0],
      expect.objectContaining({ type: "error" }),
    ]);
    expect(new Set(bar.map(({ transient }) => transient.display_id)).size).toBe(1);
    expect(bar.at(-1).data).toEqual({});
    expect((await kernel.run(`%%resample --exact no --resamples 3000000\n${TRIAL}`)).result.rows[0].test.p).toBeCloseTo(
      172 / 92378,
      3,
    );
  });

  test("a statistic that loops can be stopped", async () => {
    await kernel.value(`function stuck(): number { console.log("started"); while (true) {} }`);
    const cell = kernel.begin(`%%resample two-sample --stat stuck\n${TRIAL}`);
    await cell.sees(({ name }) => name === "stdout");
    await kernel.interrupt();
    expect((await cell.done).reply.ename).toBe("Interrupted");
    expect(await kernel.value("stuck.name")).toBe("'stuck'");
  });
});
