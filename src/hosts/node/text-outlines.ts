/** Sets a chart's plain labels as paths. The rasteriser opens its font again for each sign, which takes longer than drawing does. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { once } from "../../common/records";
import { PACKAGE_ROOT } from "./root";

interface Outlines {
  unitsPerEm: number;
  signs: Record<string, [advance: number, path: string]>;
}

const faces = once(() => {
  const path = join(PACKAGE_ROOT, "dist", "hosts", "node", "outlines.json");
  return JSON.parse(readFileSync(path, "utf8")) as Record<"regular" | "bold", Outlines>;
});

/** The share of a label's width that lies before its anchor. */
const BEFORE: Record<string, number> = { start: 0, middle: 0.5, end: 1 };
/** A label of one line, with no entity in it. */
const LABEL = /<text([^>]*)>([^<&]*)<\/text>/g;

function outlined(label: string, attributes: string, text: string): string {
  const valueOf = (name: string): string => new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1] ?? "";
  const { unitsPerEm, signs } = faces()[/bold|[6-9]00/.test(valueOf("font-weight")) ? "bold" : "regular"];
  const glyphs = Array.from(text.replace(/ +/g, " ").trim(), (sign) => signs[sign]);
  if (glyphs.some((glyph) => glyph === undefined) || valueOf("stroke")) return label;
  const width = glyphs.reduce((total, [advance]) => total + advance, 0);
  const start = -width * (BEFORE[valueOf("text-anchor")] ?? 0);
  const scale = parseFloat(valueOf("font-size")) / unitsPerEm;
  return `<g${attributes}><path transform="scale(${scale})" d="M${start} 0${glyphs.map(([, path]) => path).join("")}"/></g>`;
}

/** Any other label is left to the rasteriser. */
export function withOutlines(svg: string): string {
  return svg.replace(LABEL, outlined);
}
