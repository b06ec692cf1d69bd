import { written } from "../paper/rich";
import type { Grid, Sheet } from "./sheet";

/** The columns that text takes in a terminal: none for an accent, two for an East Asian character or an emoji. */
function widthOf(text: string): number {
  const wide = text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu);
  return [...text.replace(/\p{Mn}/gu, "")].length + (wide?.length ?? 0);
}

function table({ title, headings, labels, rows: given, footnotes }: Grid): string {
  const rows = given.map((row) => row.map((text) => [text]));
  const widths = headings.map((_, c) => Math.max(...[headings, ...rows].flatMap((row) => row[c].map(widthOf))));
  const pad = (text: string, c: number): string => {
    const space = " ".repeat(widths[c] - widthOf(text));
    return labels[c] ? text + space : space + text;
  };
  const lines = (cells: string[][]): string[] =>
    Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, k) =>
      cells
        .map((cell, c) => pad(cell[k] ?? "", c))
        .join("  ")
        .trimEnd(),
    );
  const rule = widths.map((width) => "-".repeat(width)).join("  ");
  return [...(title ? [title] : []), ...lines(headings), rule, ...rows.flatMap(lines), ...footnotes].join("\n");
}

export function plainOf({ sentence, grids, warnings, read, details, passages }: Sheet): string {
  const flagged = warnings.map((message) => `Warning. ${message}`);
  const pasted = passages.map(({ heading, paragraphs }) =>
    [heading, ...paragraphs.map((text) => written(text, String, String))].join("\n"),
  );
  return [sentence, ...grids.map(table), ...flagged, [read, ...details].filter(Boolean).join("\n"), ...pasted]
    .filter(Boolean)
    .join("\n\n");
}
