import { describe, expect, it } from "vitest";
import { toChart } from "../../src";
import { figuresShown } from "../../src/report/charts/choice";
import { printed } from "../../src/report/printed";
import reference from "../reference/paper.json";
import { DRUG, run, trial } from "./cells";
import { example, NAMES, PLANTS, plotsOf, svgOf, TEETH, textsOf } from "./papers";

const paper = (line, data) => run(`${line} --theme paper --resamples 300`, data);

/** The sizes of a printed chart's type, in points. */
function pointsOf({ svg }) {
  const [millimetres, units] = / width="([\d.]+)mm" [^>]*viewBox="0 0 ([\d.]+)/.exec(svg).slice(1).map(Number);
  const sizes = [...svg.matchAll(/font-size="([\d.]+)px"/g)].map(([, size]) => Number(size));
  return sizes.map((size) => Number(((size * millimetres * 72) / 25.4 / units).toFixed(1)));
}

function expectJournalType(picture) {
  const points = pointsOf(picture);
  expect(points).not.toEqual([]);
  expect(points.filter((size) => size < 5 || size > 7)).toEqual([]);
}

/** The heights of the dots in each layer that has some. */
function dotsOf(svg) {
  const layers = svg.split(/<g class="mark-/).filter((layer) => layer.startsWith("symbol role-mark"));
  return layers.map((layer) => [...layer.matchAll(/<path transform="translate\([^,]+,([^)]+)\)/g)].map(([, y]) => +y));
}

describe("--theme paper", () => {
  it.each(NAMES)("draws the example of %s a column wide, with no grid and type of 5 to 7 pt", async (name) => {
    const result = example(name, "--theme paper");
    const spec = toChart(result);
    expect(spec !== undefined).toBe(result.figures.length > 0);
    if (!spec) return;
    expect(await svgOf(spec)).not.toContain("role-axis-grid");
    expect(plotsOf(spec).filter(({ title }) => title)).toEqual([]);
    const picture = await printed(spec, result.look);
    expect(picture.size[0]).toBe(89);
    expectJournalType(picture);
  });

  it.each([
    ["89x60mm", [89, 60]],
    ["18.3x10cm", [183, 100]],
    ["4x3in", [101.6, 76.2]],
  ])("keeps the size of its type at --size %s", async (size, millimetres) => {
    const result = paper(`two-sample --title Scores --size ${size}`, DRUG);
    const picture = await printed(toChart(result), result.look);
    expect(picture.size).toEqual(millimetres.map((side) => expect.closeTo(side, 9)));
    expectJournalType(picture);
  });

  it("refuses a size too small for its type, and names one that will do", async () => {
    const print = (size) => {
      const result = paper(`two-sample len ~ supp --size ${size}`, TEETH);
      return printed(toChart(result), result.look);
    };
    const { message } = await print("30x30mm").catch((error) => error);
    expect(message).toContain("does not fit 30 by 30 mm");
    expectJournalType(await print(/--size (\w+)/.exec(message)[1]));
  });

  it.each(["two-sample y ~ g", "correlation y ~ z", "anova y ~ g * h"])("draws all 900 cases of %s", async (line) => {
    const svg = await svgOf(toChart(paper(line, trial(900))));
    expect(dotsOf(svg).map(({ length }) => length)).toContain(900);
    expect(svg).not.toContain(" shown");
  });

  it("sets the difference level with the group that it is the difference of", async () => {
    const result = paper("two-sample", DRUG);
    const [{ estimate, interval }] = result.rows;
    const [, difference] = figuresShown(result);
    expect(difference).toMatchObject({ kind: "difference", estimate, low: interval.low, high: interval.high });
    const spec = toChart(result);
    expect(spec.vconcat).toHaveLength(1);
    const [cases, [middle]] = dotsOf(await svgOf(spec)).filter(({ length }) => length > 0);
    // The cases run from 42 to 73, and the drug's mean is 573 / 9.
    const top = Math.min(...cases);
    const bottom = Math.max(...cases);
    expect(42 + (31 * (bottom - middle)) / (bottom - top)).toBeCloseTo(573 / 9, 1);
  });
});

describe("error bars, against R", () => {
  const about = (name) => (group) => [group.mean - group[name], group.mean + group[name]];
  const BARS = [
    ["", "95% CI", ({ ci }) => ci],
    ["--errorbars ci --level 90", "90% CI", ({ ci90 }) => ci90],
    ["--errorbars sd", "SD", about("sd")],
    ["--errorbars sem", "SEM", about("sem")],
  ];
  const near = (ends) => ends.map((end) => expect.closeTo(end, 8));
  const wordsOf = async (result) => textsOf(await svgOf(toChart(result))).join(" ");

  it.each(BARS)("of groups with '%s' are the %s, and say so", async (option, name, endsOf) => {
    const result = paper(`anova weight ~ group ${option}`, PLANTS);
    const [{ groups }] = figuresShown(result);
    expect(groups).toHaveLength(3);
    for (const { label, low, high } of groups)
      expect([low, high]).toEqual(near(endsOf(reference.plants.groups[label])));
    expect(await wordsOf(result)).toContain(`with the mean and its ${name}.`);
  });

  it.each(BARS)("of a factorial's cells with '%s' are the %s, and say so", async (option, name, endsOf) => {
    const result = paper(`anova len ~ supp * factor(dose) ${option}`, TEETH);
    const [{ means }] = figuresShown(result);
    expect(means).toHaveLength(6);
    for (const { x, series, low, high } of means) {
      const { cells } = reference.teeth;
      const cell = cells[`${x} ${series}`] ?? cells[`${series} ${x}`];
      expect([low, high]).toEqual(near(endsOf(cell)));
    }
    expect(await wordsOf(result)).toContain(`each cell and its ${name}.`);
  });

  it("are the SD where rows are not independent", async () => {
    expect(await wordsOf(paper("two-sample y ~ g --cluster cage", trial()))).toContain("and its SD.");
  });
});
