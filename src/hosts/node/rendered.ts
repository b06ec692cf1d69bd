/** The outputs that need a rasteriser or a disk. Vega loads when a chart is first drawn. */
import { writeFile } from "node:fs/promises";
import { UsageError } from "../../common/errors";
import type { Result } from "../../inference/result";
import { savedForm } from "../../magic/save";
import { chartOf } from "../../report/charts/chart";
import { type MimeBundle, PLAIN_MIME, PNG_MIME, VEGA_LITE_MIME } from "../../report/mime";
import { toSvg } from "../../report/svg";
import { toPng } from "./png";

/** The most that a chart's output may take, with sliders and without, less a margin for its text and the keys around it. */
const CHART_BYTES = { moving: 147_000, still: 97_000 };

/** It has no HTML, which JupyterLab would prefer to Vega-Lite. */
export async function chartBundle(result: Result): Promise<{ data: MimeBundle; metadata: object } | undefined> {
  const chart = chartOf(result);
  if (!chart) return undefined;
  const picture = await toSvg(chart.spec);
  const room = CHART_BYTES[chart.spec.params ? "moving" : "still"] - Buffer.byteLength(JSON.stringify(chart));
  const png = toPng(picture, (room * 3) / 4).toString("base64");
  return {
    data: { [VEGA_LITE_MIME]: chart.spec, [PNG_MIME]: png, [PLAIN_MIME]: chart.description },
    metadata: { [PNG_MIME]: { width: picture.width, height: picture.height } },
  };
}

/** Loads Vega and the rasteriser, so that the first chart is quick. */
export async function warmUp(): Promise<void> {
  toPng(await toSvg({ data: { values: [{}] }, mark: { type: "text", text: "0" } }));
}

async function contentsOf(result: Result, path: string): Promise<string | Buffer> {
  const form = savedForm(result, path);
  if (typeof form === "string") return form;
  const picture = await toSvg(form);
  return /\.svg$/i.test(path) ? picture.svg : toPng(picture);
}

/** Writes the table as .csv, the chart as .svg or .png, or the result as .json, by how the path ends. */
export async function saveResult(result: Result, path: string): Promise<void> {
  const contents = await contentsOf(result, path);
  await writeFile(path, contents).catch(({ code, message }: NodeJS.ErrnoException) => {
    const cause =
      code === "ENOENT" ? "its folder does not exist. Create it" : `${message}. Close any program that has it open`;
    throw new UsageError(`Cannot save "${path}": ${cause}, or choose another path.`);
  });
}
