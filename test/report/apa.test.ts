import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { tableBundle } from "../../src/report";
import { apaNumber, apaP } from "../../src/report/paper/apa-numbers";
import reference from "../reference/paper.json";
import { run } from "./cells";
import { CARS, HAIR, PLANTS, SLEEPERS, starred, TEETH } from "./papers";

const { teeth, plants, sleep, hair, cars } = reference;

const apa = (line, data) => starred(run(`${line} --report apa`, data).report.apa);
const fixed = (value, places = 2) => value.toFixed(places).replace("-", "−");
const bare = (value, places = 2) => fixed(value, places).replace("0.", ".");
const summary = ({ mean, sd, n }) => `(*M* = ${fixed(mean)}, *SD* = ${fixed(sd)}, *n* = ${n})`;

describe("an APA sentence, against R", () => {
  it("gives two groups, their difference and Welch's t", () => {
    const { groups, welch } = teeth;
    const { report, rows } = run("two-sample len ~ supp --report apa", TEETH);
    const [{ interval, test }] = rows;
    expect(starred(report.apa)).toBe(
      `The mean of len was ${fixed(groups.OJ.mean - groups.VC.mean)} higher for OJ ${summary(groups.OJ)} than for VC ${summary(groups.VC)}, ` +
        `95% CI [${fixed(interval.low)}, ${fixed(interval.high)}], exact permutation *p* = ${bare(test.p, 3)}; ` +
        `by formula, Welch's *t*(${fixed(welch.df[0])}) = ${fixed(welch.statistic)}, *p* = ${bare(welch.p, 3)}.`,
    );
  });

  it("gives the quartiles with a median, and no t", () => {
    const text = apa("two-sample len ~ supp --stat median --resamples 500", TEETH);
    const [q1, median, q3] = teeth.groups.VC.quartiles.map((value) => fixed(value));
    expect(text).toContain(`VC (*Mdn* = ${median}, IQR ${q1} to ${q3}, *n* = 30)`);
    expect(text).not.toMatch(/\*(M|SD|t)\*/);
  });

  it("gives each level of --by its own groups", () => {
    const sentences = apa("two-sample len ~ supp --by dose --resamples 500", TEETH).split(/ (?=Where)/);
    expect(sentences).toHaveLength(3);
    [0.5, 1, 2].forEach((dose, k) => {
      expect(sentences[k]).toContain(`Where dose was ${dose},`);
      for (const supp of ["OJ", "VC"])
        expect(sentences[k]).toContain(`${supp} ${summary(teeth.cells[`${supp} ${dose}`])}`);
    });
  });

  it("gives the paired t", () => {
    const { statistic, df, p } = sleep.t;
    expect(apa("paired", SLEEPERS)).toContain(`paired *t*(${df}) = ${fixed(statistic)}, *p* = ${bare(p, 3)}.`);
  });

  it("gives every group of an analysis of variance, with F and η²", () => {
    const text = apa("anova weight ~ group --resamples 500", PLANTS);
    const { statistic, df, p } = plants.f;
    for (const [label, group] of Object.entries(plants.groups)) expect(text).toContain(`${label} ${summary(group)}`);
    expect(text).toContain(`*F*(2, 27) = ${fixed(statistic)}, *p* = ${bare(p, 3)}.`);
    expect(text).toContain(`η² = ${bare(1 / (1 + df[1] / (df[0] * statistic)))},`);
  });

  it("gives χ² upright, with its number of cases", () => {
    const text = apa("chi-squared Hair ~ Sex --count Freq --resamples 500", HAIR);
    const { statistic, df, p } = hair.chi;
    expect(text).toContain(`; by formula, χ²(${df}, *N* = 592) = ${fixed(statistic)}, *p* = ${bare(p, 3)}.`);
    expect(text).toContain("Male (*n* = 279; Black: 56, 20.1%;");
  });

  it("gives a correlation with no leading zeros, and a tiny p as a bound", () => {
    const text = apa("correlation mpg ~ wt", CARS);
    expect(text).toContain(`*r* = ${bare(cars.r)}, 95% CI [−.`);
    expect(text).toContain(
      `permutation *p* < .001; by formula, *t*(${cars.t.df}) = ${fixed(cars.t.statistic)}, *p* < .001.`,
    );
  });
});

describe("an APA sentence", () => {
  it("claims no smaller p than its resamples can show", () => {
    expect(apa("correlation mpg ~ wt --resamples 199", CARS)).not.toContain("permutation *p* < .001");
  });

  it("says where a test is one-sided, and where p is adjusted and the interval is not", () => {
    expect(apa("paired --alternative greater", SLEEPERS)).toContain("one-sided exact permutation *p* = .002");
    const text = apa("pairwise weight ~ group --adjust holm --resamples 500", PLANTS);
    expect(text.match(/unadjusted 95% CI \[[^\]]+\], adjusted permutation \*p\*/g)).toHaveLength(3);
  });

  it("keeps the sign, and that of the interval, of a difference that it calls lower", () => {
    const { report, rows } = run("two-sample --report apa", "placebo: 11 14 15 19 22\ndrug: 1 3 4 8 9");
    const { low, high } = rows[0].interval;
    expect(high).toBeLessThan(0);
    expect(starred(report.apa)).toMatch(/ 11\.20 lower for drug /);
    expect(starred(report.apa)).toContain(`difference = −11.20, 95% CI [${fixed(low)}, ${fixed(high)}]`);
  });

  it("sums up logs as logs, and counts clusters", () => {
    const data = "y,g,cage\n1,a,1\n10,a,1\n100,a,2\n10,a,2\n10,b,3\n100,b,3\n1000,b,4\n100,b,4";
    expect(starred(run("anova log10(y) ~ g --report apa", data).report.apa)).toContain(
      "a (*M* = 1.00, *SD* = 0.82, *n* = 4)",
    );
    expect(starred(run("two-sample y ~ g --cluster cage --report apa", data).report.apa)).toContain(
      "came in 4 clusters (cage)",
    );
  });

  it.each([
    ["text/html", "(<i>M</i> = 20.66, <i>SD</i> = 6.61, <i>n</i> = 30)"],
    ["text/latex", String.raw`(\textit{M} = 20.66, \textit{SD} = 6.61, \textit{n} = 30)`],
    ["text/markdown", "(*M* = 20.66, *SD* = 6.61, *n* = 30)"],
    ["text/plain", "(M = 20.66, SD = 6.61, n = 30)"],
  ])("has the italics of %s", (type, part) => {
    expect(tableBundle(run("two-sample len ~ supp --report apa --resamples 200", TEETH))[type]).toContain(part);
  });
});

describe("APA numbers", () => {
  it.each([
    [0.5, false, "0.50"],
    [0.5, true, ".50"],
    [-0.5, true, "−.50"],
    [1, true, "1.00"],
    [-0.001, false, "0.00"],
    [1.005, false, "1.01"],
    [-12345.678, false, "−12,345.68"],
  ])("write %d, where bounded is %s, as %s", (value, isBounded, text) => {
    expect(apaNumber(value, 2, isBounded)).toBe(text);
  });

  it.each([
    [0, "< .001"],
    [0.00099, "< .001"],
    [0.001, "= .001"],
    [0.0312, "= .031"],
    [0.04996, "= .04996"],
    [0.05, "= .050"],
    [0.0502, "= .0502"],
    [1, "> .999"],
  ])("write a p of %d as %s", (p, text) => {
    expect(starred(apaP({ p }, 0.05))).toBe(`*p* ${text}`);
  });

  it("keep p on its own side of alpha", () => {
    const near = fc.property(fc.constantFrom(0.1, 0.05, 0.01), fc.integer({ min: -2000, max: 2000 }), (alpha, k) => {
      const shown = Number(apaP({ p: alpha + k / 1e6 }, alpha)[1].slice(3));
      expect(Math.sign(shown - alpha)).toBe(Math.sign(k));
    });
    fc.assert(near, { seed: 1 });
  });
});
