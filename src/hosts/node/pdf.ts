/** A chart as a vector PDF, with its text kept as text and its font embedded. */
import { buffer } from "node:stream/consumers";
import { type Font, openSync } from "fontkit";
import PdfDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { type Printed, sizeOf } from "../../report/printed";
import { arimo, dejaVu, type Face } from "./fonts";

const POINTS_PER_MM = 72 / 25.4;

/** The first that has every sign of the chart's text. */
function faceFor(svg: string): Face {
  const signs = [...new Set(svg.replace(/<[^>]*>|\s/g, ""))];
  const lacking = (face: Face): string[] => {
    const font = openSync(face.regular) as Font;
    return signs.filter((sign) => !font.hasGlyphForCodePoint(sign.codePointAt(0)!));
  };
  const face = [arimo(), dejaVu()].find((each) => lacking(each).length === 0);
  if (face) return face;
  throw new UsageError(
    `The fonts of a PDF lack ${quoted(lacking(dejaVu()).slice(0, 5))}, which the chart has. Save it as .svg, which uses your computer's fonts.`,
  );
}

export function toPdf(picture: Printed): Promise<Buffer> {
  const { regular, bold } = faceFor(picture.svg);
  const [width, height] = sizeOf(picture).map((side) => side * POINTS_PER_MM);
  // With no date of its own, the same chart gives the same bytes.
  const info = { Creator: "resample-kernel", CreationDate: new Date(0) };
  const document = new PdfDocument({ size: [width, height], margin: 0, font: regular, info });
  const svg = picture.svg.replace(/ width="[^"]*" height="[^"]*"/, "");
  drawSvg(document, svg, 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (_, isBold) => (isBold ? bold : regular),
  });
  document.end();
  return buffer(document);
}
