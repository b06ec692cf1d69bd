import { Resvg } from "@resvg/resvg-js";
import { expect, it } from "vitest";
import { dejaVu } from "../../src/hosts/node/fonts";
import { withOutlines } from "../../src/hosts/node/text-outlines";

const label = (text, attributes = "") =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="600" height="600"><text transform="translate(300,300) rotate(-20)" font-family="sans-serif" font-size="20px" ${attributes}>${text}</text></svg>`;

function boxOf(svg) {
  const { family, regular, bold } = dejaVu();
  const font = { loadSystemFonts: false, fontFiles: [regular, bold], sansSerifFamily: family };
  const { pixels, width } = new Resvg(svg, { font }).render();
  const inked = [...Array(pixels.length / 4).keys()].filter((at) => pixels[4 * at + 3] > 128);
  const across = inked.map((at) => at % width);
  return [
    Math.min(...across),
    Math.max(...across),
    Math.floor(inked[0] / width),
    Math.floor(inked.at(-1) / width),
    inked.length / 50,
  ];
}

it.each(['text-anchor="start"', 'text-anchor="middle" font-weight="bold"', 'text-anchor="end"'])(
  "sets a label with %s where the rasteriser would",
  (attributes) => {
    const svg = label(" mean  é −12.5% ", attributes);
    expect(withOutlines(svg)).not.toContain("<text");
    const expected = boxOf(svg);
    boxOf(withOutlines(svg)).forEach((side, k) => expect(Math.abs(side - expected[k])).toBeLessThanOrEqual(1));
  },
);

it.each(["доза", "a &amp; b", "<tspan>a</tspan>"])("leaves %s to the rasteriser", (text) => {
  expect(withOutlines(label(text))).toBe(label(text));
});
