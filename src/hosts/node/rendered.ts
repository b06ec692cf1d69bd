/** The outputs that need a rasteriser or a disk. Vega loads when a chart is first drawn. */
import { writeFile } from "node:fs/promises";
import { UsageError } from "../../common/errors";
import type { Result } from "../../inference/result";
import { extensionOf, savedForm } from "../../magic/save";
import { chartOf } from "../../report/charts/chart";
import { checkResult } from "../../report/json";
import { type MimeBundle, PLAIN_MIME, PNG_MIME, VEGA_LITE_MIME } from "../../report/mime";
import { printed } from "../../report/printed";
import { toSvg } from "../../report/svg";
import { sheetOf } from "../../report/tables/sheet";
import { toPng, toPrintedPng } from "./png";

/** The most that a chart's output may take, with sliders and without, less a margin for its text and the keys around it. */
const CHART_BYTES = { moving: 147_000, still: 97_000 };

/** It has no HTML, which JupyterLab would prefer to Vega-Lite. */
export async function chartBundle(result: Result): Promise<{ data: MimeBundle; metadata: object } | undefined> {
  const chart = chartOf(result);
  if (!chart) return undefined;
  const picture = await printed(chart.spec, result.look);
  const room = CHART_BYTES[chart.spec.params ? "moving" : "still"] - Buffer.byteLength(JSON.stringify(chart));
  const png = (picture.size ? toPrintedPng(picture) : toPng(picture, (room * 3) / 4)).toString("base64");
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
  const extension = extensionOf(path);
  if (extension === ".docx") {
    const chart = chartOf(result);
    const { toWord } = await import("./word.js");
    return toWord(
      sheetOf(result),
      chart && { ...(await printed(chart.spec, result.look)), description: chart.description },
    );
  }
  const form = savedForm(result, path);
  if (typeof form === "string") return form;
  const picture = await printed(form, result.look);
  if (extension === ".pdf") return (await import("./pdf.js")).toPdf(picture);
  return extension === ".svg" ? picture.svg : picture.size ? toPrintedPng(picture) : toPng(picture);
}

/** Writes the table (.csv), the chart (.svg, .png, .pdf), the text (.md, .tex), all three (.docx) or the result (.json). */
export async function saveResult(result: Result, path: string): Promise<void> {
  checkResult(result, 'saveResult(result, "figure.png")');
  if (typeof path !== "string") throw new UsageError('saveResult needs a path: saveResult(result, "figure.png").');
  const contents = await contentsOf(result, path);
  await writeFile(path, contents).catch(({ code, message }: NodeJS.ErrnoException) => {
    const cause =
      code === "ENOENT" ? "its folder does not exist. Create it" : `${message}. Close any program that has it open`;
    throw new UsageError(`Cannot save "${path}": ${cause}, or choose another path.`);
  });
}
