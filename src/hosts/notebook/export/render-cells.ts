import {
  type CodeCell,
  languageOf,
  lookUp,
  type Notebook,
  type NotebookCell,
  settled,
  type TextCell,
} from "../notebook";
import { highlight } from "./highlight";
import { type Heading, renderMarkdown } from "./markdown";
import { escapeHtml, imageIn } from "./markup";
import { renderOutput } from "./render-outputs";
import type { Addresses } from "./sanitize";

export interface Body {
  html: string;
  headings: Heading[];
  /** What a live page carries for its script, packed. */
  pageData?: string;
}

export interface CellStyle {
  hideCode?: boolean;
  /** Makes the page live. It says, by their indexes, why some cells stay as stored. */
  stored?: ReadonlyMap<number, string>;
}

function folded(summary: string, html: string): string {
  return `<details><summary>${summary}</summary>${html}</details>`;
}

function inputOf({ source, metadata }: CodeCell, language: string, whyStored?: string): string {
  const note = whyStored ? `<p class="kept">Shown as stored. ${escapeHtml(whyStored)}</p>` : "";
  const html = `<pre class="input"><code>${highlight(source.trimEnd(), language)}</code></pre>${note}`;
  return lookUp(metadata, "jupyter", "source_hidden") ? folded("Code", html) : html;
}

function outputsOf({ outputs, metadata }: CodeCell, addresses: Addresses): string {
  const shown = settled(outputs).map((output) => renderOutput(output, addresses));
  const html = shown.join("") && `<div class="outputs">${shown.join("\n")}</div>`;
  return html && (lookUp(metadata, "jupyter", "outputs_hidden") || metadata.collapsed) ? folded("Output", html) : html;
}

function withAttachments({ attachments = {} }: TextCell, addresses: Addresses): Addresses {
  const image = (src: string): string | undefined => {
    const name = Object.keys(attachments).find((key) =>
      [key, encodeURI(key)].includes(src.replace(/^attachment:/, "")),
    );
    return name === undefined ? addresses.image(src) : imageIn(attachments[name])?.url;
  };
  return { link: (href) => addresses.link(href), image };
}

export function renderCells(notebook: Notebook, addresses: Addresses, { hideCode, stored }: CellStyle): Body {
  const headings: Heading[] = [];
  const contentOf = (cell: NotebookCell, index: number): string => {
    const isBlank = cell.source.trim() === "";
    if (cell.cell_type === "code") {
      // In a live page an empty cell is one to fill in.
      const input = hideCode || (isBlank && !stored) ? "" : inputOf(cell, languageOf(notebook), stored?.get(index));
      return input + outputsOf(cell, addresses);
    }
    if (isBlank) return "";
    if (cell.cell_type === "raw") return `<pre>\n${escapeHtml(cell.source)}</pre>`;
    return renderMarkdown(cell.source, withAttachments(cell, addresses), headings);
  };
  const cells = notebook.cells.map((cell, index) => {
    const html = contentOf(cell, index);
    const kind = cell.cell_type === "code" ? "code" : "prose";
    return html && `<section class="${kind}"${stored ? ` data-cell="${index}"` : ""}>${html}</section>`;
  });
  return { html: cells.filter(Boolean).join("\n"), headings };
}
