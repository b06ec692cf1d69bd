/** SVG to PNG: a small one for a notebook, and one of 300 dpi for print. */
import type { RenderedImage, ResvgRenderOptions } from "@resvg/resvg-js";
import { type Printed, sizeOf } from "../../report/printed";
import type { Picture } from "../../report/svg";
import { arimo, dejaVu, type Face } from "./fonts";
import { chunk, encodeIndexed } from "./indexed-png";
import { withOutlines } from "./text-outlines";

/** Pixels to a point, from the sharpest. */
const SCALES = [1.5, 1.2, 1, 0.75, 0.5, 0.25];
const DOTS_PER_MM = 300 / 25.4;
/** The signature and the header. */
const HEAD_BYTES = 33;

/** A sign that the first face lacks is taken from the next. */
function rasterise(svg: string, faces: readonly Face[], fitTo: ResvgRenderOptions["fitTo"]): RenderedImage {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { Resvg } = require("@resvg/resvg-js") as typeof import("@resvg/resvg-js");
  const [{ family }] = faces;
  const fontFiles = faces.flatMap(({ regular, bold }) => [regular, bold]);
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: family, sansSerifFamily: family };
  return new Resvg(svg, { font, fitTo, logLevel: "off" }).render();
}

/** The sharpest picture that takes no more than `mostBytes`. */
export function toPng({ svg }: Picture, mostBytes = Infinity): Buffer {
  const outlined = withOutlines(svg);
  const atScale = (value: number): Buffer => {
    const { pixels, width, height } = rasterise(outlined, [dejaVu()], { mode: "zoom", value });
    return encodeIndexed(pixels, width, height);
  };
  let png = atScale(SCALES[0]);
  for (let k = 1; k < SCALES.length && png.length > mostBytes; k++) png = atScale(SCALES[k]);
  return png;
}

/** In full colour, and marked with its resolution. */
export function toPrintedPng(picture: Printed): Buffer {
  const [across, down] = sizeOf(picture).map((side) => Math.round(side * DOTS_PER_MM));
  const svg = picture.svg.replace(
    / width="[^"]*" height="[^"]*"/,
    ` width="${across}" height="${down}" preserveAspectRatio="none"`,
  );
  const png = rasterise(svg, [arimo(), dejaVu()], { mode: "original" }).asPng();
  const resolution = Buffer.alloc(9, 1);
  for (const offset of [0, 4]) resolution.writeUInt32BE(Math.round(1000 * DOTS_PER_MM), offset);
  return Buffer.concat([png.subarray(0, HEAD_BYTES), chunk("pHYs", resolution), png.subarray(HEAD_BYTES)]);
}
