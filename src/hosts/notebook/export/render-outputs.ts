import { stripVTControlCharacters } from "node:util";
import Anser from "anser";
import { isObject, lookUp, type Output, type RichOutput } from "../notebook";
import { renderMarkdown } from "./markdown";
import { escapeHtml, imageIn, textOf } from "./markup";
import { type Addresses, sanitize } from "./sanitize";

const VEGA_LITE = /^application\/vnd\.vegalite\.v[345]\+json$/;

/** Text as a terminal would leave it: in colour, and with only the last state of a line that was redrawn. */
function terminal(text: string, kind: string): string {
  const settled = text.replace(/\r+(\n|$)/g, "$1").replace(/(?<![^\n])[^\n]*\r/g, "");
  const spans = Anser.ansiToJson(settled.trimEnd(), { use_classes: true, remove_empty: true }).map((piece) => {
    const colour = /red|green|yellow|blue|magenta|cyan/.exec(piece.fg ?? "")?.[0];
    const classes = [colour, piece.decorations.includes("bold") && "bold"]
      .filter(Boolean)
      .map((name) => `ansi-${name}`);
    const html = escapeHtml(stripVTControlCharacters(piece.content));
    return classes.length > 0 ? `<span class="${classes.join(" ")}">${html}</span>` : html;
  });
  return `<pre class="${kind}">\n${spans.join("")}</pre>`;
}

function words({ data }: RichOutput): string | undefined {
  return typeof data["text/plain"] === "string" ? data["text/plain"] : undefined;
}

function picture(output: RichOutput): string | undefined {
  const image = imageIn(output.data);
  if (!image) return undefined;
  const width = lookUp(output.metadata, image.type, "width");
  const size = typeof width === "number" ? ` width="${width}"` : "";
  return `<img src="${image.url}"${size} alt="${escapeHtml(words(output) ?? "A picture")}">`;
}

/** The picture stands in the page, and the page's script draws the live chart over it where scripts may run. */
function chart(output: RichOutput): string | undefined {
  const spec = Object.entries(output.data).find(([type]) => VEGA_LITE.test(type))?.[1];
  if (!isObject(spec)) return undefined;
  const json = JSON.stringify(spec).replace(/</g, "\\u003c");
  const still = picture(output) ?? '<p class="missing">This chart needs scripts, and data of its own, to be drawn.</p>';
  return `<figure class="chart">${still}<script type="application/json">${json}</script></figure>`;
}

function markup({ data }: RichOutput, addresses: Addresses): string | undefined {
  for (const type of ["text/html", "text/markdown", "text/latex"]) {
    const form = data[type];
    // LaTeX beyond formulas is for print, and the other forms say it better here.
    if (typeof form !== "string" || (type === "text/latex" && !/^\s*(\$|\\begin\{(align|equation))/.test(form)))
      continue;
    const html = (type === "text/html" ? sanitize : renderMarkdown)(form, addresses);
    if (textOf(html).trim() !== "" || html.includes("<img")) return `<div class="markup">${html}</div>`;
  }
  return undefined;
}

function plain(output: RichOutput): string {
  const json = output.data["application/json"];
  const text = words(output) ?? (json === undefined ? undefined : JSON.stringify(json, null, 2));
  if (text !== undefined) return terminal(text, "stdout");
  const types = Object.keys(output.data).join(", ");
  return types && `<p class="missing">An output that this page cannot show: ${escapeHtml(types)}</p>`;
}

export function renderOutput(output: Output, addresses: Addresses): string {
  switch (output.output_type) {
    case "stream":
      return terminal(output.text, output.name === "stderr" ? "stderr" : "stdout");
    case "error":
      return terminal(output.traceback.join("\n") || `${output.ename}: ${output.evalue}`, "error");
    default:
      return chart(output) ?? markup(output, addresses) ?? picture(output) ?? plain(output);
  }
}
