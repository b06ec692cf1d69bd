// What a result says and draws, from a cell's text onward.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { toText } from "../../src";
import { chartOf } from "../../src/report/charts/chart";
import { toSvg } from "../../src/report/svg";

import { DRUG, run, THREE } from "./cells";
import { resultOf } from "./fixtures";

const wordsOf = async (spec) => [...(await toSvg(spec)).svg.matchAll(/>([^<]+)</g)].map(([, text]) => text.trim());
const figureOf = (result, kind) => result.figures.find((figure) => figure.kind === kind);

describe("a chart", () => {
  it("puts the data before the distributions", () => {
    expect(chartOf(run("two-sample", DRUG)).description).toBe(
      "Chart: The data | Could it be chance? | How large is it?",
    );
  });

  it.each([
    ["anova", THREE],
    ["one-sample", "income: 200 69 141 45 154 169 142 198 178 197 1000000"],
    ["describe", "p: 0 0 0 0 0.01 0.02 0.05 0.11 0.2 0.31 0.42 0.49"],
  ])("of %s has no bar below 0", (line, data) => {
    const layers = chartOf(run(line, data)).spec.vconcat.flatMap(({ hconcat }) =>
      hconcat.flatMap(({ layer = [] }) => layer),
    );
    const bars = layers.filter(({ mark }) => mark.type === "rect").flatMap(({ data: { values } }) => values);
    expect(bars.length).toBeGreaterThan(4);
    expect(Math.min(...bars.map(({ x }) => x))).toBeGreaterThanOrEqual(0);
  });

  it("says so where the outcomes that count are all off the scale", async () => {
    const result = run("risk --interval none", "ill,well\n220,180\n300,100");
    expect(figureOf(result, "null").countedOutside / result.rows[0].test.p).toBeCloseTo(1, 6);
    expect((await wordsOf(chartOf(result).spec)).join(" ")).toContain(
      "The few that count towards p are off the scale.",
    );
  });

  it.each(["pairwise", "pairwise --exact no --alternative less"])("of %s draws max-T's own null", (line) => {
    const result = run(`${line} --interval none`, "a: 1 4 6\nb: 2 7 9\nc: 0 3 -5");
    const { bins, countedOutside } = result.figures.find(({ among }) => among === 3);
    const share = bins.reduce((total, { counted }) => total + counted, countedOutside);
    expect(share).toBeCloseTo(Math.min(...result.rows.map(({ adjusted }) => adjusted.p)), 3);
  });

  it("says where an interval did not come from its histogram", async () => {
    const captionOf = async (line) => (await wordsOf(chartOf(run(line, DRUG)).spec)).join(" ");
    expect(await captionOf("two-sample")).toContain("Blue is the 95% interval");
    expect(await captionOf("two-sample --stat cohens-d --robust")).toContain(
      "It comes from the jackknife, and not from these bars",
    );
  });

  it("writes years with no comma, and joins a series", async () => {
    const rows = Array.from({ length: 30 }, (_, i) => `${1875 + i},${(i * 7) % 11}`);
    const result = run("regression y ~ year --test none --interval none", ["year,y", ...rows].join("\n"));
    expect(figureOf(result, "scatter").joined).toBe(true);
    expect(await wordsOf(chartOf(result).spec)).toContain("1880");
  });

  it("names the cells of a table of numbers", () => {
    const { classes } = figureOf(run("chi-squared b ~ a --interval none", "a,b\n1,2\n1,3\n2,2\n2,3\n2,2"), "counts");
    expect(classes.map(({ label }) => label)).toContain("a 2, b 2");
  });

  it("marks the intervals that miss the truth", async () => {
    const intervals = [
      [0, 2],
      [1.5, 3],
      [-1, 0.5],
      [1, 4],
    ].map(([low, high]) => ({ low, high }));
    const { spec } = chartOf(resultOf({ figures: [{ kind: "coverage", title: "", axis: "x", truth: 1, intervals }] }));
    expect((await toSvg(spec)).svg.match(/stroke="#d55e00"/g)).toHaveLength(2);
  });

  it("checks a reader's answers", async () => {
    const questions = ["a", "b", "c", "d"].map((label) => ({ label, answer: 0.143, within: 0.004 }));
    const { spec } = chartOf(resultOf({ figures: [{ kind: "answers", title: "Yours", questions }] }));
    ["0.14", "0", "0.2"].forEach((value, k) => (spec.params[k].value = value));
    expect(await wordsOf(spec)).toEqual(
      expect.arrayContaining(["0.14 is right", "0 is too low", "0.2 is too high", "not answered yet"]),
    );
  });
});

it("puts values at 0 in a whole first bar", () => {
  const { bins } = figureOf(
    run(`describe p --file ${JSON.stringify(join(__dirname, "../../notebooks/data/gene-p-values.csv"))}`, ""),
    "histogram",
  );
  expect(bins[0].high).toBeGreaterThan(0.04);
  expect(bins[0].share).toBeGreaterThanOrEqual(21 / 60);
});

it("describes each mean once, and draws the outliers that it counts", () => {
  // The quartiles are 3.25 and 7.75, so 16 is beyond 1.5 of their range and only 41 is beyond 3.
  const result = run("describe", "x: 1 2 3 4 5 6 7 8 16 41");
  expect(toText(result).match(/9\.3\b/g)).toHaveLength(1);
  expect(figureOf(result, "box").boxes[0]).toMatchObject({ whiskerHigh: 16, outliers: [41] });
});

it("gives Bonferroni's intervals", () => {
  // R: 16/3 + c(-1, 1) * qt(1 - 0.1 / 6, 6) * sqrt(16/3 * 2/3)
  const result = run("pairwise --adjust bonferroni --level 90", "a: 14 12 12\nb: 8 9 8\nc: 18 12 11");
  const ends = { low: expect.closeTo(0.149662, 5), high: expect.closeTo(10.517005, 5) };
  expect(result.rows[2].classical).toMatchObject({ adjustedLow: ends.low, adjustedHigh: ends.high });
  expect(figureOf(result, "forest").rows[2]).toMatchObject(ends);
  expect(toText(result)).toMatch(/0\.15\d* to 10\.5/);
});
