/** Outputs that did not come with the page, in the markup that the export gives those that did. */
import { fromBase64 } from "../../../../common/bytes";
import { HTML_MIME, MARKDOWN_MIME, PLAIN_MIME, PNG_MIME, VEGA_LITE_MIME } from "../../../../report/mime";
import { isObject, type Json, lookUp, type Output, type RichOutput } from "../../../notebook/notebook";
import { element } from "../dom";
import { stillOf } from "./live-charts";
import { markup, safeHtml, safeMarkdown } from "./safe-markup";

function terminal(className: string, text: string): HTMLElement {
  // eslint-disable-next-line no-control-regex -- a notebook from Jupyter may have a terminal's colours
  return element("pre", { className }, text.replace(/\x1b\[[\d;]*m/g, ""));
}

function richNode({ data, metadata }: RichOutput): HTMLElement {
  const text = (type: string): string => (typeof data[type] === "string" ? data[type] : "");
  const src = `data:${PNG_MIME};base64,${text(PNG_MIME)}`;
  const width = lookUp(metadata, PNG_MIME, "width");
  const picture = element("img", { alt: text(PLAIN_MIME), ...(text(PNG_MIME) && { src }) });
  if (typeof width === "number") picture.width = width;
  if (isObject(data[VEGA_LITE_MIME])) {
    const spec = element("script", { type: "application/json", text: JSON.stringify(data[VEGA_LITE_MIME]) });
    return element("figure", { className: "chart" }, picture, spec);
  }
  if (text(HTML_MIME)) return markup(safeHtml(text(HTML_MIME)));
  if (text(MARKDOWN_MIME)) return markup(safeMarkdown(text(MARKDOWN_MIME)));
  return text(PNG_MIME) ? picture : terminal("stdout", text(PLAIN_MIME));
}

export function nodeOf(output: Output): HTMLElement {
  if (output.output_type === "error") return terminal("error", output.traceback.join("\n") || output.evalue);
  if (output.output_type === "stream") return terminal(output.name === "stderr" ? "stderr" : "stdout", output.text);
  return richNode(output);
}

export function errorOutput(ename: string, evalue: string): Output {
  return { output_type: "error", ename, evalue, traceback: [`${ename}: ${evalue}`] };
}

/** It has a picture too, since that is all that JupyterLab shows until the saved notebook is trusted. */
export async function chartOutput(spec: Json, description: string): Promise<Output> {
  const { png, width, height } = await stillOf(spec);
  const data = { [VEGA_LITE_MIME]: spec, [PNG_MIME]: png, [PLAIN_MIME]: description };
  return { output_type: "display_data", data, metadata: { [PNG_MIME]: { width, height } } };
}

export async function savedBytes(path: string, content: string | Json): Promise<Uint8Array> {
  if (typeof content === "string") return new TextEncoder().encode(content);
  const { svg, png } = await stillOf(content);
  return /\.svg$/i.test(path) ? new TextEncoder().encode(svg) : fromBase64(png);
}
