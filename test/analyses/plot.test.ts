import { describe, expect, it } from "vitest";
import { plot, toChart } from "../../src";
import reference from "../reference/paper.json";
import { DRUG, run, trial, TRIAL } from "../report/cells";
import { CARS, PLANTS, svgOf, TEETH } from "../report/papers";

async function drawn(line, data) {
  const result = run(`plot ${line}`, data);
  await svgOf(toChart(result));
  expect(result.rows).toEqual([]);
  expect(result.figures).toHaveLength(1);
  return { ...result, figure: result.figures[0] };
}

const sorted = (values) => [...values].sort((a, b) => a - b);

describe("plot", () => {
  it("draws lists as dots", async () => {
    const { figure, headline } = await drawn("", DRUG);
    expect(headline).toBe("Dots for 19 values, in 2 groups.");
    expect(sorted(figure.groups.find(({ label }) => label === "drug").values)).toEqual([
      52, 53, 54, 65, 65, 68, 70, 73, 73,
    ]);
  });

  it("draws a measurement by labels as dots, with each mean and its bar", async () => {
    const { figure } = await drawn("weight ~ group --errorbars sem", PLANTS);
    expect(figure.groups.map(({ label }) => label)).toEqual(["ctrl", "trt1", "trt2"]);
    for (const { label, centre, high } of figure.groups) {
      const { mean, sem } = reference.plants.groups[label];
      expect([centre, high]).toEqual([expect.closeTo(mean, 9), expect.closeTo(mean + sem, 9)]);
    }
  });

  it("puts the first of two factors along the axis, and colours by the second", async () => {
    const { figure } = await drawn("len ~ factor(dose) + supp", TEETH);
    expect(figure).toMatchObject({ kind: "interaction", x: "dose", series: "supp" });
    expect(figure.means).toHaveLength(6);
    for (const { x, series, y, values } of figure.means) {
      expect(y).toBeCloseTo(reference.teeth.cells[`${series} ${x}`].mean, 9);
      expect(values).toHaveLength(10);
    }
  });

  it("draws two measurements as a scatter plot", async () => {
    const { figure } = await drawn("mpg ~ wt", CARS);
    const { mpg, wt } = reference.cars.data;
    expect(figure).toMatchObject({ kind: "scatter", x: "wt", y: "mpg" });
    expect(figure.points.map(({ x, y }) => [x, y])).toEqual(wt.map((x, i) => [x, mpg[i]]));
  });

  it("colours points by a factor, and says which rows it left out", async () => {
    const data = "y,x,g\n1.5,2.1,b\n2.5,3.7,a\nNA,4.2,a\n4.5,5.9,b\n5.5,6.3,\n6.5,7.4,a";
    const { figure, read } = await drawn("y ~ x + g", data);
    expect(figure.points.map(({ y, series }) => `${y} ${figure.series.labels[series]}`)).toEqual([
      "1.5 b",
      "2.5 a",
      "4.5 b",
      "6.5 a",
    ]);
    expect(read).toContain("Left out 2 rows with a missing value.");
  });

  it("draws one measurement as dots, or as a histogram if it has many values", async () => {
    expect((await drawn("y", trial(50))).figure.kind).toBe("strip");
    const { figure, headline } = await drawn("y", trial(51));
    expect(figure.kind).not.toBe("strip");
    expect(headline).toBe("A histogram of 51 values of y.");
  });

  it("draws labels as bars of counts", async () => {
    const { figure } = await drawn("site", trial(47));
    expect(figure.bars).toEqual([
      { label: "s0", value: 16 },
      { label: "s1", value: 16 },
      { label: "s2", value: 15 },
    ]);
  });

  it("draws labels by labels as shares", async () => {
    const { figure } = await drawn("ill ~ arm", "arm,ill\na,yes\na,no\na,no\nb,yes\nb,yes\nb,yes\nb,no");
    const ill = figure.levels.indexOf("yes");
    expect(figure.groups.map(({ label, counts }) => [label, counts[ill], counts[1 - ill]])).toEqual([
      ["a", 1, 2],
      ["b", 3, 1],
    ]);
  });

  it("draws the same from the library", () => {
    expect(toChart(plot(reference.cars.data, { formula: "mpg ~ wt" }))).toEqual(toChart(run("plot mpg ~ wt", CARS)));
  });

  it.each([
    ["y ~ z + g + h", /one column up, one across and one for colour/],
    ["g ~ y", /Put it after the ~: plot y ~ g\./],
    ["y ~ z + cage", /"cage" has 12 values, and 8 colours/],
  ])("refuses %s", (line, message) => {
    expect(() => run(`plot ${line}`, TRIAL)).toThrow(message);
  });
});
