/** The form that Quarto and pandoc take, for a Word file or a manuscript. */
import { manuscriptOf } from "../paper/manuscript";
import { written } from "../paper/rich";
import { type Grid, oneLineHeadings, type Sheet } from "./sheet";

/** Any sign that some dialect reads as markup: emphasis, links, HTML, mathematics, citations, dashes and quotes. */
function escape(text: string): string {
  return text.replace(/[\\`*_{}[\]<>#|$~^@&"]|-(?=-)|(?<=\.)\.|:(?=\/\/|\w+:)/g, "\\$&");
}

/** A line may not start as a list does. */
const paragraph = (text: string): string => text.trim().replace(/^[-+:%]|(?<=^\(?\w{1,9})[.)](?= )/, "\\$&");

function table({ title, headings, labels, rows, footnotes }: Grid): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.map(escape).join(" | ")} |`;
  const names = oneLineHeadings(headings);
  // Pandoc shares out the width by the lengths of these rules.
  const rules = labels.map((label, c) => {
    const dashes = "-".repeat(
      Math.min(
        30,
        Math.max(6, ...names[c].split(" ").map(({ length }) => length + 2), ...rows.map((row) => row[c].length)),
      ),
    );
    return label ? `:${dashes}` : `${dashes}:`;
  });
  return [
    ...(title.trim() ? [`**${escape(title.trim())}**`] : []),
    [line(names), `|${rules.join("|")}|`, ...rows.map(line)].join("\n"),
    ...footnotes.map((text) => paragraph(escape(text))),
  ];
}

export function markdownOf(sheet: Sheet): string {
  const blocks = manuscriptOf(sheet).flatMap((block) => {
    if ("grid" in block) return table(block.grid);
    if ("heading" in block) return `**${block.heading}**`;
    return "text" in block ? paragraph(written(block.text, escape, (words) => `*${words}*`)) : [];
  });
  return `${blocks.join("\n\n")}\n`;
}
