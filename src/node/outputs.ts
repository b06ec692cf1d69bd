/** The outputs that need a rasteriser or a disk. Vega loads when a chart is first drawn. */
import { writeFile } from "node:fs/promises";
import { extname } from "node:path";
import { UsageError } from "../common/errors";
import type { Result } from "../inference/result";
import { chartOf } from "../report/charts/chart";
import { toCsv } from "../report/csv";
import { toJson } from "../report/json";
import { type MimeBundle, PLAIN_MIME, PNG_MIME, VEGA_LITE_MIME } from "../report/mime";
import { toSvg } from "../report/svg";
import { toPng } from "./png";

/** The most that a chart's output may take, less a margin for its text and the keys around it. */
const CHART_BYTES = 97_000;

/** Lets a spreadsheet know that a file is UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/** It has no HTML, which JupyterLab would prefer to Vega-Lite. */
export async function chartBundle(result: Result): Promise<{ data: MimeBundle; metadata: object } | undefined> {
  const chart = chartOf(result);
  if (!chart) return undefined;
  const picture = await toSvg(chart.spec);
  const room = CHART_BYTES - Buffer.byteLength(JSON.stringify(chart));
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
  const extension = extname(path).toLowerCase();
  if (extension === ".csv") return BYTE_ORDER_MARK + toCsv(result);
  if (extension === ".json") return `${toJson(result, 2)}\n`;
  if (extension !== ".svg" && extension !== ".png") {
    throw new UsageError(`Cannot tell what to save as "${path}". End the name in .csv, .json, .svg or .png.`);
  }
  const chart = chartOf(result);
  if (!chart) throw new UsageError(`This result has no chart to save as "${path}". Save it as .csv or .json.`);
  const picture = await toSvg(chart.spec);
  return extension === ".svg" ? picture.svg : toPng(picture);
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
