/** SVG to a small PNG, with a font of our own so that the bytes are the same on every machine. */
import type { Picture } from "../../report/svg";
import { encodeIndexed } from "./indexed-png";

const FONTS = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"];
const FAMILY = "DejaVu Sans Condensed";

/** Pixels to a point, from the sharpest. */
const SCALES = [1.5, 1.2, 1, 0.75, 0.5, 0.25];

function rasterise({ svg }: Picture, scale: number): Buffer {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { Resvg } = require("@resvg/resvg-js") as typeof import("@resvg/resvg-js");
  const fontFiles = FONTS.map((name) => require.resolve(`dejavu-fonts-ttf/ttf/${name}`));
  const image = new Resvg(svg, {
    font: { loadSystemFonts: false, fontFiles, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY },
    fitTo: { mode: "zoom", value: scale },
    logLevel: "off",
  }).render();
  return encodeIndexed(image.pixels, image.width, image.height);
}

/** The sharpest picture that takes no more than `mostBytes`. */
export function toPng(picture: Picture, mostBytes = Infinity): Buffer {
  let png = rasterise(picture, SCALES[0]);
  for (let k = 1; k < SCALES.length && png.length > mostBytes; k++) png = rasterise(picture, SCALES[k]);
  return png;
}
