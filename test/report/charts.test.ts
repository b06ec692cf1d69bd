import { describe, expect, it } from "vitest";
import { chartBundle } from "../../src/hosts/node/rendered";
import { chartOf } from "../../src/report/charts/chart";
import { toSvg } from "../../src/report/svg";
import { PNG_MIME, VEGA_LITE_MIME } from "../../src/report/mime";
import { figuresOf, HOSTILE, resultOf } from "./fixtures";

const ALL = { panel: ["all"] };

/** Draws figures as a viewer would, from JSON. Any warning, or any mark with no position, fails. */
async function draw(...figures) {
  const spec = JSON.parse(JSON.stringify(chartOf(resultOf({ figures, by: "site", look: ALL })).spec));
  const complaints = [];
  const picture = await toSvg(spec, (message) => complaints.push(message));
  expect(complaints).toEqual([]);
  expect(picture.svg).not.toMatch(/NaN|undefined|Infinity/);
  expect(picture.width).toBeLessThanOrEqual(700);
  const texts = [...picture.svg.matchAll(/>([^<]+)</g)].map(([, text]) => text.trim());
  return { ...picture, spec, texts };
}

const byKind = (shape = {}) => Object.fromEntries(figuresOf(shape).map((figure) => [figure.kind, figure]));
const usual = byKind();

describe.each(Object.keys(usual))("a %s figure", (kind) => {
  it("is drawn with its title", async () => {
    expect((await draw({ ...usual[kind], title: "Its title" })).texts).toContain("Its title");
  });

  it.each([
    ["offset by 1e12", (value) => value + 1e12],
    ["in units of 1e-14", (value) => value * 1e-14],
    ["all the same", () => 5],
  ])("is drawn for data %s", async (_, at) => {
    await draw(byKind({ at })[kind]);
  });

  it("keeps any label as text", async () => {
    for (const shift of [0, 4, 8]) {
      const { svg } = await draw(byKind({ label: (k) => HOSTILE[(k + shift) % HOSTILE.length] })[kind]);
      expect(svg).not.toContain("<script");
      expect(svg).not.toContain("\u0000");
    }
    await draw(byKind({ label: () => "constructor" })[kind]);
  });

  it("stays under 100 kB at its largest, however many levels there are", async () => {
    const figure = byKind({ full: true, label: (k) => `${k} ${"薬剤".repeat(40)}`, at: (x) => x * Math.PI + 1e12 })[
      kind
    ];
    const figures = Array.from({ length: 30 }, (_, k) => ({ ...figure, by: `level ${k}` }));
    const bundle = await chartBundle(resultOf({ figures, look: ALL }));
    expect(Buffer.byteLength(JSON.stringify(bundle))).toBeLessThan(100_000);
    expect(bundle.data["text/plain"]).toMatch(/Showing the first \d+ of 30 panels/);
  }, 60_000);
});

describe("a histogram", () => {
  const bins = [
    { low: 0, high: 1, share: 0.5, counted: 0 },
    { low: 1, high: 2, share: 0.3, counted: 0.1 },
    { low: 2, high: 3, share: 0.2, counted: 0.2 },
  ];

  it("shades exactly the counted share, even within a bin", async () => {
    const { svg } = await draw({ ...usual.null, bins, observed: 1.5 });
    const heights = (fill) =>
      [...svg.matchAll(new RegExp(`v([\\d.]+)h[^"]*" fill="${fill}"/>`, "g"))].map(([, v]) => +v);
    const counted = heights("#d55e00");
    const rest = heights("#c9ced4");
    const total = [...counted, ...rest].reduce((a, b) => a + b);
    expect(counted.map((height) => +(height / total).toFixed(3))).toEqual([0.1, 0.2]);
  });

  it.each([
    [1.5, "observed 1.5"],
    [1000, "observed 1,000, off the scale →"],
    [-Infinity, "← observed -∞, off the scale"],
  ])("labels an observed value of %d", async (observed, label) => {
    expect((await draw({ ...usual.null, bins, observed })).texts).toContain(label);
  });

  it("is drawn when every outcome is infinite", async () => {
    const empty = { bins: [], outside: 1 };
    const ends = { estimate: Infinity, low: Infinity, high: Infinity };
    const { texts } = await draw(
      { ...usual.null, ...empty, observed: Infinity },
      { ...usual.bootstrap, ...empty, ...ends },
    );
    expect(texts.join(" ")).toContain("Off the scale: 100%");
  });
});

describe("a chart", () => {
  it("names every row, even with equal names or those of built-in properties", async () => {
    const labels = ["__proto__", "constructor", "same", "same", 'it\'s \\ "so"', "é"];
    const { texts } = await draw({ ...usual.bars, bars: labels.map((label) => ({ label, value: 1 })) });
    expect(texts.filter((text) => labels.includes(text)).sort()).toEqual(labels.sort());
  });

  it("shows whole levels, and says how many panels it left out", async () => {
    const levels = Array.from({ length: 9 }, (_, k) => `${k}`);
    const { texts } = await draw(
      ...[usual.bars, usual.counts].flatMap((figure) => levels.map((by) => ({ ...figure, by }))),
    );
    expect(texts.filter((text) => text === "group 1 (site: 5)")).toHaveLength(2);
    expect(texts.join()).toContain("Showing the first 12 of 18 panels");
  });

  it("puts the levels' estimates on one axis", async () => {
    const shifted = byKind({ at: (value) => value + 4 }).bootstrap;
    const { spec } = await draw({ ...usual.bootstrap, by: "a" }, { ...shifted, by: "b" });
    const [, a, b] = spec.vconcat[0].hconcat.map(({ layer }) => layer?.[0].encoding.x.scale.domain);
    expect(a).toEqual(b);
    expect(a.map(Math.round)).toEqual([-3, 7]);
  });

  it("has Vega-Lite, a PNG and text but no HTML, and the same bytes each time", async () => {
    const result = resultOf({ figures: [usual.null, usual.bootstrap] });
    const bundle = await chartBundle(result);
    expect(Object.keys(bundle.data)).toEqual([VEGA_LITE_MIME, PNG_MIME, "text/plain"]);
    expect(bundle.metadata[PNG_MIME].width).toBeGreaterThan(650);
    expect(bundle.metadata[PNG_MIME].width).toBeLessThanOrEqual(700);
    expect(await chartBundle(result)).toEqual(bundle);
  });

  it("is absent where there is nothing to draw", async () => {
    expect(await chartBundle(resultOf())).toBeUndefined();
  });
});
