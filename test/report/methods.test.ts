import { describe, expect, it } from "vitest";
import { VERSION } from "../../src";
import { CELLS, DRUG, run, THREE, TRIAL } from "./cells";
import { example, NAMES, starred } from "./papers";

const methods = (line, data) => starred(run(`${line} --report methods`, data).report.methods);

describe("a methods paragraph", () => {
  it("tells an exact test from a simulated one", () => {
    const exact = methods("two-sample", DRUG);
    expect(exact).toContain("a two-sided exact permutation test, shuffling the group labels");
    expect(exact).not.toMatch(/random relabellings|Phipson/);
    const simulated = methods("two-sample --exact no --resamples 1234 --alternative greater", DRUG);
    expect(simulated).toContain("a one-sided permutation test");
    expect(simulated).toMatch(/\*m\* = 1,234 random relabellings .* \(Phipson & Smyth, 2010\)/);
    expect(simulated).not.toContain("exact");
  });

  it("names the interval that was worked out, and its level", () => {
    const bca = methods("two-sample --resamples 1500", DRUG);
    expect(bca).toContain("95% bias-corrected and accelerated bootstrap intervals (Efron, 1987)");
    expect(bca).toContain("took 1,500 resamples");
    const percentile = methods("two-sample --interval percentile --level 90 --resamples 500", DRUG);
    expect(percentile).toContain("90% percentile bootstrap intervals (Efron, 1981)");
    expect(percentile).not.toMatch(/accelerated|1987/);
  });

  it("is silent on a test or an interval that was not asked for", () => {
    expect(methods("two-sample --interval none", DRUG)).not.toMatch(/We report|Efron/);
    expect(methods("two-sample --test none --resamples 500", DRUG)).not.toMatch(/permutation|Pitman/);
  });

  it.each([
    ["holm", /The 3 \*p\* values were adjusted by Holm's method \(Holm, 1979\), at α = \.05\./],
    ["bh --alpha 0.1", /adjusted by .* \(Benjamini & Hochberg, 1995\), at α = \.10\./],
    ["max-t", /adjusted by step-down max-T \(Westfall & Young, 1993\)/],
    ["none", /The 3 tests were not adjusted/],
  ])("says what --adjust %s did", (adjust, words) => {
    const text = methods(`pairwise --resamples 500 --adjust ${adjust}`, THREE);
    expect(text).toMatch(words);
    expect(text.match(/adjusted/g)).toHaveLength(1);
  });

  it("gives the version and the seed", () => {
    expect(methods("two-sample --seed 77 --resamples 200", DRUG)).toContain(
      `resample-kernel ${VERSION}, with the random seed 77.`,
    );
  });

  it("counts the rows that were analysed, and those left out", () => {
    const text = methods(`two-sample y ~ g --where "h == 'h0'" --resamples 200`, `${TRIAL}\ng0,h0,s0,c0,NA,1`);
    expect(text).toContain("Only rows with h == 'h0' were kept. We analysed 24 values, after leaving out 1 row with");
  });

  it("cites nobody for a name in the data", () => {
    expect(methods("two-sample Kruskal ~ g --resamples 200", TRIAL.replace(",y,", ",Kruskal,"))).not.toContain("1952");
  });
});

/** Each work as "Efron, 1987", from the text and from the list. */
function expectToCiteItsReferences({ methods: text, references }) {
  const cited = [...starred(text).matchAll(/(?<=\(|; )[^();]+, (?:19|20)\d\d(?=[;)])/g)].map(([work]) => work);
  const listed = references.map(starred).map((entry) => {
    const [, authors, year] = /^(.*?) \((\d{4})\)\. /.exec(entry);
    const names = [...authors.matchAll(/(?:^|, )(?:& )?([^,&]{2,}), \p{Lu}\./gu)].map(([, name]) => name);
    return `${names.length > 2 ? `${names[0]} et al.` : names.join(" & ") || authors.slice(0, -1)}, ${year}`;
  });
  expect(cited.toSorted()).toEqual(listed.toSorted());
  expect(new Set(listed).size).toBe(listed.length);
  return listed;
}

describe("--report", () => {
  it.each(NAMES)("works on the example of %s, and changes no number", (name) => {
    const { report, rows, tables } = example(name, "--report apa,methods");
    const plain = example(name);
    expect([rows, tables]).toEqual([plain.rows, plain.tables]);
    expect(plain.report).toBeUndefined();
    for (const text of [report.apa, report.methods].map(starred)) {
      expect(text).toMatch(/^\S.*\.$/);
      expect(text).not.toMatch(/NaN|undefined|Infinity|\[object|\p{Cc}| {2}| [,;]|\(\)|\.\./u);
    }
    expectToCiteItsReferences(report);
  });

  it.each(CELLS)("lists just the works that it cites: %s", (line, data) => {
    const few = line.includes("--resamples") ? "" : "--resamples 200";
    const { report } = run(`${line} --report methods ${few}`, data);
    expect(expectToCiteItsReferences(report)).not.toEqual([]);
    expect(report.apa).toBeUndefined();
  });
});
