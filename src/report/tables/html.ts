/** HTML with inline styles only, which an untrusted notebook keeps. Colours are inherited, so any theme suits it. */
import { written } from "../paper/rich";
import type { Grid, Sheet } from "./sheet";

const PROSE = "max-width:800px;margin:6px 0";
const QUIET = "font-size:12px;opacity:0.75";

/** MathJax matches delimiters only within one run of text, so each that it might read gets an element of its own. */
function escape(text: string): string {
  return text
    .replace(/[&<>"'`]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[$\\]/g, (character) => `<span>&#${character.charCodeAt(0)};</span>`);
}

/** A line does not break within "p = 0.03", or after the hyphens of an option. */
function prose(text: string): string {
  return escape(text).replace(/\bp = [\d.e-]+|--[a-z-]+/g, `<span style="white-space:nowrap">$&</span>`);
}

function cell(tag: "th" | "td", [value, ...small]: string[], label: boolean): string {
  // A long name wraps even where it has no space, so that the figures beside it stay in sight.
  const wrap = label
    ? /\S{14}/.test(value)
      ? ";overflow-wrap:anywhere;min-width:70px"
      : ""
    : tag === "th"
      ? ""
      : ";white-space:nowrap";
  const style = `text-align:${label ? "left" : "right"};vertical-align:top;padding:4px 8px${wrap}`;
  const under = small.map((line) => `<br><small style="font-weight:normal;opacity:0.75">${escape(line)}</small>`);
  return `<${tag} style="${style}">${escape(value)}${under.join("")}</${tag}>`;
}

function table({ title, headings, labels, rows, footnotes }: Grid): string[] {
  const line = (tag: "th" | "td", cells: string[][]): string =>
    `<tr>${cells.map((lines, c) => cell(tag, lines, labels[c])).join("")}</tr>`;
  return [
    ...(title ? [`<p style="${PROSE}"><b>${escape(title)}</b></p>`] : []),
    `<table style="margin:8px 0;border-collapse:collapse;font-size:13px;table-layout:auto">`,
    `<thead>${line("th", headings)}</thead>`,
    "<tbody>",
    ...rows.map((cells) =>
      line(
        "td",
        cells.map((text) => [text]),
      ),
    ),
    "</tbody>",
    "</table>",
    ...footnotes.map((text) => `<p style="${PROSE};${QUIET}">${escape(text)}</p>`),
  ];
}

/** There is no blank line, which would end the HTML block in a Markdown export. */
export function htmlOf({ sentence, grids, warnings, read, details, passages }: Sheet): string {
  const flagged = `${PROSE};padding:2px 10px;border-left:4px solid #e69f00`;
  return [
    `<div class="resample-result">`,
    ...(sentence ? [`<p style="${PROSE};font-size:16px">${prose(sentence)}</p>`] : []),
    ...grids.flatMap(table),
    ...warnings.map((message) => `<p style="${flagged}"><b>Warning.</b> ${prose(message)}</p>`),
    ...(read ? [`<p style="${PROSE};${QUIET}">${prose(read)}</p>`] : []),
    `<details style="${PROSE};${QUIET}"><summary style="cursor:pointer">Details and method</summary><ul style="margin:4px 0">`,
    ...details.map((line) => `<li>${prose(line)}</li>`),
    "</ul></details>",
    ...passages.flatMap(({ heading, paragraphs }) => [
      `<p style="${PROSE}"><b>${heading}</b></p>`,
      ...paragraphs.map((text) => `<p style="${PROSE}">${written(text, escape, (words) => `<i>${words}</i>`)}</p>`),
    ]),
    "</div>",
  ].join("\n");
}
