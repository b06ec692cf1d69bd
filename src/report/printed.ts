/** A chart at the size at which it is to be printed. */
import { UsageError } from "../common/errors";
import { formatNumber } from "../common/format";
import { sum } from "../math/moments";
import type { Look } from "../options/look";
import type { Spec } from "./charts/marks";
import { COLUMN_WIDTH, PIXELS_PER_MM } from "./charts/themes";
import { type Picture, toSvg } from "./svg";

export interface Printed extends Picture {
  /** In millimetres. Absent for a chart of no particular size. */
  size?: [width: number, height: number];
}

/** Below this, in pixels, a plot shows nothing. */
const LEAST_PLOT = 30;
/** The smallest type is of 11 pixels, which shrinks to 5 points at this scale. */
const LEAST_SCALE = 10 / 11;

type Plot = { width: number; height: number };

/** The chart with its plots stretched so that the whole is wider and taller by so much. Type keeps its size. */
function stretched(spec: Spec, wider: number, taller: number): Spec {
  const lines = spec.vconcat as { hconcat: Plot[] }[];
  const heights = lines.map(({ hconcat }) => Math.max(...hconcat.map(({ height }) => height)));
  const vconcat = lines.map(({ hconcat: [edge, ...plots], ...line }) => {
    const across = sum(plots.map(({ width }) => width));
    const resized = plots.map((plot) => ({
      ...plot,
      width: Math.max(LEAST_PLOT, Math.floor(plot.width * (1 + wider / across))),
      height: Math.max(LEAST_PLOT, Math.floor(plot.height * (1 + taller / sum(heights)))),
    }));
    return { ...line, hconcat: [edge, ...resized] };
  });
  return { ...spec, vconcat };
}

/** Labels take room that is known only once they are drawn, so the chart is drawn, measured, and drawn again. */
export async function printed(spec: Spec, { size, theme }: Look = {}): Promise<Printed> {
  const first = await toSvg(spec);
  if (!size && theme !== "paper") return first;
  const [across, down = first.height / PIXELS_PER_MM] = size ?? [COLUMN_WIDTH];
  const [width, height] = [across, down].map((side) => Math.round(side * PIXELS_PER_MM));
  const picture = await toSvg(stretched(spec, width - first.width, height - first.height));
  const scale = Math.min(1, width / picture.width, height / picture.height);
  if (scale < LEAST_SCALE) {
    const least = [picture.width, picture.height].map((side, k) =>
      Math.ceil(Math.max([across, down][k], side / PIXELS_PER_MM + 10)),
    );
    throw new UsageError(
      `The chart does not fit ${formatNumber(across)} by ${formatNumber(down)} mm with type of 5 points or more. Give it --size ${least.join("x")}mm, or fewer panels with --panel.`,
    );
  }
  const box = [width, height].map((side) => (side / scale).toFixed(2));
  const frame = ` width="${across}mm" height="${Number(down.toFixed(2))}mm" viewBox="0 0 ${box.join(" ")}"><rect width="${box[0]}" height="${box[1]}"`;
  return {
    svg: picture.svg.replace(/ width="[^>]*viewBox="[^"]*"><rect width="[^"]*" height="[^"]*"/, frame),
    width,
    height,
    size: [across, down],
  };
}

/** In millimetres. A chart of no particular size gets that which it has on a screen, within the width of a page's text. */
export function sizeOf({ size, width, height }: Printed): [width: number, height: number] {
  const scale = Math.min(25.4 / 96, 160 / width);
  return size ?? [width * scale, height * scale];
}
