import { type Libraries, loadLibrary } from "../common/platform";
import { textWidth } from "./charts/labels";
import type { Spec } from "./charts/marks";

export interface Picture {
  svg: string;
  width: number;
  height: number;
}

interface TextMetrics {
  width: (item: { fontSize?: number }, text: unknown) => number;
}

/** Draws a Vega-Lite spec. Whatever Vega or Vega-Lite has to complain of goes to `complain`. */
export async function toSvg(spec: Spec, complain: (message: string) => void = () => {}): Promise<Picture> {
  const vega = loadLibrary("vega") as Libraries["vega"] & { textMetrics: TextMetrics };
  const { compile } = loadLibrary("vega-lite");
  // With no canvas Vega guesses widths a half too large, and with one they would depend on the machine's fonts.
  vega.textMetrics.width = ({ fontSize = 11 }, text) => textWidth(String(text), fontSize);
  const logger = vega.logger(vega.Warn);
  logger.warn = logger.error = (...parts: readonly unknown[]) => (complain(parts.join(" ")), logger);
  // Vega marks the data that it is given, so it gets a copy, made as a viewer's is.
  const compiled = compile(JSON.parse(JSON.stringify(spec)) as Parameters<typeof compile>[0], { logger }).spec;
  const view = new vega.View(vega.parse(compiled), {
    renderer: "none",
    logger,
  });
  try {
    const svg = await view.toSVG();
    const [width, height] = / width="([\d.]+)" height="([\d.]+)"/.exec(svg)!.slice(1).map(Number);
    return { svg, width, height };
  } finally {
    view.finalize();
  }
}
