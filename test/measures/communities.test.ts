import { describe, expect, it } from "vitest";
import { anova, permanova } from "../../src";
import expected from "../reference/measures.json";
import { contents } from "../support/datasets";
import { normals } from "../support/samples";
import { dataOf, near, QUICK, warningOf } from "./support";

const meadows = dataOf("dune-meadows.csv");
const reference = expected.permanova;
const ONE_WAY = ". - soil ~ management";

describe("permanova", () => {
  it.each([
    ["bray", { formula: ONE_WAY }],
    ["euclidean", { formula: ONE_WAY, distance: "euclidean" }],
    ["strata", { formula: ONE_WAY, strata: "use" }],
  ])("has vegan's R², F and p: %s", (name, options) => {
    const [{ estimate, test }] = permanova(meadows, { ...options, seed: 1 }).rows;
    const { R2, F, p } = reference[name];
    expect([estimate, test.statistic]).toEqual(near([R2[0], F[0]]));
    expect(Math.abs(test.p - p[0])).toBeLessThan(5 * Math.sqrt(p[0] / 10_000));
  });

  it.each([
    ["jaccard", { formula: ". ~ management + soil + use", distance: "jaccard" }],
    ["interaction", { formula: ". ~ use * soil" }],
  ])("takes each term after the others, as vegan does: %s", (name, options) => {
    const { R2, F } = reference[name];
    const rows = permanova(meadows, { ...options, ...QUICK }).rows.slice(-F.length);
    expect(rows.flatMap(({ estimate, test }) => [estimate, test.statistic])).toEqual(
      near(F.flatMap((f, k) => [R2[k], f])),
    );
  });

  it("has vegan's check of spread and principal coordinates", () => {
    const { dispersions, axes } = permanova(meadows, { formula: ONE_WAY, seed: 1 }).details;
    expect([dispersions[0].f, ...axes]).toEqual(near([reference.spreadF, ...reference.axes], 6));
    expect(Math.abs(dispersions[0].p - reference.spreadP)).toBeLessThan(0.02);
  });

  it("is the analysis of variance, for one response by Euclidean distance", () => {
    const x = normals(24, 1);
    const data = {
      x,
      g: x.map((_, i) => "pqr"[i % 3]),
      y: normals(24, 2).map((value, i) => value + x[i] + (i % 3) / 3),
    };
    const options = { formula: "y ~ g + numeric(x)", seed: 1, interval: "none", robust: false };
    const [own, usual] = [permanova(data, { ...options, distance: "euclidean" }), anova(data, options)].map(
      ({ rows }) => rows[0].test,
    );
    expect(own.statistic).toBeCloseTo(usual.statistic, 9);
    expect(Math.abs(own.p - usual.p)).toBeLessThan(0.025);
  });

  it("has the jackknife that leaving out each site gives", () => {
    const columns = Object.entries(contents(meadows));
    const shareOf = (data) => permanova(data, { formula: ". ~ use + soil", test: "none" }).rows[0];
    const whole = shareOf(meadows);
    const shares = columns[0][1].map(
      (_, site) =>
        shareOf(Object.fromEntries(columns.map(([name, values]) => [name, values.toSpliced(site, 1)]))).estimate,
    );
    const middle = shares.reduce((a, b) => a + b) / 20;
    const error = Math.sqrt((19 / 20) * shares.reduce((so, share) => so + (share - middle) ** 2, 0));
    expect([whole.interval.bias, whole.interval.standardError]).toEqual(near([19 * (middle - whole.estimate), error]));
  });

  it("tells a change of spread from a change of place", () => {
    const sites = (move) => ({
      g: Array.from({ length: 40 }, (_, i) => (i < 10 ? "few" : "many")),
      ...Object.fromEntries(
        [1, 2, 3, 4, 5, 6].map((k) => [`s${k}`, normals(40, k).map((value, i) => (i < 10 ? move(value) : value))]),
      ),
    });
    const [spread, place] = [(value) => 4 * value, (value) => value + 2].map((move) =>
      permanova(sites(move), { distance: "euclidean", seed: 1, resamples: 2000 }),
    );
    expect(warningOf(spread, "dispersion").severity).toBe("warning");
    expect(spread.rows[0].robust.p).toBeGreaterThan(5 * spread.rows[0].test.p);
    expect(warningOf(place, "dispersion")).toBeUndefined();
    expect(place.rows[0].robust.p).toBeLessThan(0.01);
  });

  it.each([
    ["g,a,b\np,1,2\np,-1,3\nq,2,2\nq,4,1", /"a" is -1 at line 3, and an abundance cannot be negative/],
    ["g,a,b\np,1,2\np,0,0\nq,2,2\nq,4,1", /The site at line 3 is empty/],
    ["g,a,b\np,1,2\np,1,2\nq,1,2\nq,1,2", /Every site is the same/],
    ["g,a,b\np,1,2\nq,3,2", /nothing is left/],
    [`g,a,b${"\np,1,2\nq,2,1".repeat(1001)}`, /2,002 sites are past the limit of 2,000/],
  ])("refuses bad sites (%#)", (data, message) =>
    expect(() => permanova(data, { formula: "a + b ~ g" })).toThrow(message),
  );
});
