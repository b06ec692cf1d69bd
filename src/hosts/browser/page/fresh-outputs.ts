/** Fresh outputs, in the markup that the export gives stored ones. */
import { PLAIN_MIME, PNG_MIME, VEGA_LITE_MIME } from "../../../report/mime";
import type { Json, Output } from "../../notebook/notebook";
import { button, download, element, fromBase64 } from "./dom";
import { drawCharts, stillOf } from "./live-charts";

/** An output as the notebook keeps it, and as the page shows it. */
export type Shown = [Output, HTMLElement];

export function textOutput(output: Output, html?: string): Shown {
  if (html !== undefined) return [output, element("div", { className: "markup", innerHTML: html })];
  if (output.output_type === "error")
    return [output, element("pre", { className: "error" }, output.traceback.join("\n"))];
  return [
    output,
    element("pre", { className: "stdout" }, "text" in output ? output.text : String(output.data[PLAIN_MIME])),
  ];
}

export function errorOutput(ename: string, evalue: string): Shown {
  return textOutput({ output_type: "error", ename, evalue, traceback: [`${ename}: ${evalue}`] });
}

/** It has a picture too, since that is all that JupyterLab shows until the saved notebook is trusted. */
export async function chartOutput(spec: Json, description: string): Promise<Shown> {
  const { png, width, height } = await stillOf(spec);
  const figure = element(
    "figure",
    { className: "chart" },
    element("img", { src: `data:${PNG_MIME};base64,${png}`, width, alt: description }),
    element("script", { type: "application/json", text: JSON.stringify(spec) }),
  );
  await drawCharts(element("div", {}, figure));
  const data = { [VEGA_LITE_MIME]: spec, [PNG_MIME]: png, [PLAIN_MIME]: description };
  return [{ output_type: "display_data", data, metadata: { [PNG_MIME]: { width, height } } }, figure];
}

export async function savedBytes(path: string, content: string | Json): Promise<Uint8Array> {
  if (typeof content === "string") return new TextEncoder().encode(content);
  const { svg, png } = await stillOf(content);
  return /\.svg$/i.test(path) ? new TextEncoder().encode(svg) : fromBase64(png);
}

/** A page cannot write to the disk, so `--save` offers the file. */
export function savedOutput(path: string, bytes: Uint8Array): Shown {
  const offer = button(`Download ${path}`, () => download(path, bytes));
  return [{ output_type: "stream", name: "stdout", text: `Saved ${path}\n` }, element("p", {}, offer)];
}
