import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toChart, toText } from "../../src";
import { panelOf } from "../../src/figures/figures";
import { figuresShown } from "../../src/report/charts/choice";
import { shortened } from "../../src/report/charts/labels";
import { DRUG, run, THREE } from "./cells";
import { example, NAMES, plotsOf, svgOf, TEETH, textsOf } from "./papers";

const quick = (line, data) => run(`${line} --resamples 500`, data);
const shown = (result) => figuresShown(result).map(panelOf).sort();

describe("the default chart", () => {
  it.each(NAMES)("of the example of %s has at most three panels", (name) => {
    const result = example(name);
    const spec = toChart(result);
    const count = spec ? plotsOf(spec).length : 0;
    expect(count).toBeLessThanOrEqual(3);
    expect(count > 0).toBe(result.figures.length > 0);
    expect(spec?.config.background).toBeUndefined();
  });

  it("says that it has left panels out, and --panel all draws them", () => {
    const result = quick("pairwise", THREE);
    expect(toText(result)).toMatch(/The chart has more panels \(.*\), which --panel all draws\./);
    const all = quick("pairwise --panel all", THREE);
    expect(result.figures.length).toBeGreaterThan(3);
    expect(plotsOf(toChart(all))).toHaveLength(result.figures.length);
    expect(toText(all)).not.toContain("more panels");
    expect(all.rows).toEqual(result.rows);
  });

  it("is one forest of the levels of --by", async () => {
    const result = quick("two-sample len ~ supp --by dose", TEETH);
    const [forest, ...others] = figuresShown(result);
    expect([forest.kind, others]).toEqual(["forest", []]);
    expect(forest.rows.map(({ estimate, low, high }) => [estimate, low, high])).toEqual(
      result.rows.map(({ estimate, interval }) => [estimate, interval.low, interval.high]),
    );
    expect(forest.rows.map(({ term }) => term)).toEqual(["dose 0.5", "dose 1", "dose 2"]);
    expect(textsOf(await svgOf(toChart(result)))).toEqual(expect.arrayContaining(["dose 0.5", "dose 1", "dose 2"]));
    expect(shown(quick("two-sample len ~ supp --by dose --panel data", TEETH))).toEqual(["data", "data", "data"]);
  });
});

describe("--panel", () => {
  it.each(["data", "null", "bootstrap", "estimates", "bootstrap,data"])("%s keeps only that", (names) => {
    const result = quick(`two-sample --panel ${names}`, DRUG);
    expect(shown(result)).toEqual(names.split(","));
    expect(plotsOf(toChart(result))).toHaveLength(names.split(",").length);
  });

  it("none shows no chart", () => {
    expect(toChart(quick("two-sample --panel none", DRUG))).toBeUndefined();
  });
});

it("puts the user's title over the chart, and labels on its first panel", async () => {
  const result = quick(`two-sample --title "A trial" --xlabel "Score (points)" --ylabel Arm`, DRUG);
  const texts = textsOf(await svgOf(toChart(result)));
  for (const text of ["A trial", "Score (points)", "Arm"]) expect(texts.filter((own) => own === text)).toEqual([text]);
});

it.each([
  ["two-sample --panel nul", DRUG, /Did you mean "null"/],
  ["two-sample --panel largest", DRUG, /no panel "largest", only "null", "bootstrap", "data" and "estimates"/],
  ["two-sample --panel bootstrap --interval none", DRUG, /no panel "bootstrap"/],
  ["two-sample --theme paper --show steps", DRUG, /a figure for a paper has no sliders/],
  ["two-sample --size 89x60", DRUG, /a size such as 89x60mm/],
  ["two-sample --size 10x60mm", DRUG, /from 30 to 600 mm/],
  ["correlation len ~ dose --errorbars sd", TEETH, /no means of groups/],
])("refuses %s", (line, data, message) => {
  expect(() => quick(line, data)).toThrow(message);
});

describe("long names", () => {
  it("keep the part that tells them apart", () => {
    const names = ["Cognitive behavioural therapy, in person", "Cognitive behavioural therapy, online", "Waiting list"];
    expect(shortened(names)).toEqual(["Cogniti…in person", "Cogniti…online", "Waiting list"]);
  });

  it("stay distinct, and within their room", () => {
    const word = fc.constantFrom("Cognitive", "behavioural", "therapy", "a", "b", "1", "2", "薬剤", "x".repeat(30));
    const name = fc.array(word, { minLength: 1, maxLength: 8 }).map((words) => words.join(" "));
    const stem = fc.constantFrom("", "Cognitive behavioural therapy ");
    const property = fc.property(stem, fc.uniqueArray(name), fc.constantFrom(12, 16, 28), (start, ends, most) => {
      const cut = shortened(
        ends.map((end) => start + end),
        most,
      );
      expect(new Set(cut).size).toBe(ends.length);
      for (const label of cut) expect([...label].length).toBeLessThanOrEqual(most);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
