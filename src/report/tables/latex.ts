/** The form that nbconvert takes for a PDF. It uses only packages that nbconvert's template loads. */
import type { TableEntry } from "./row-columns";
import type { Grid, Sheet } from "./sheet";

/** A box that is scaled to the page's width cannot break across pages, so a long table is set in pieces. */
const LINES_TO_A_PIECE = 40;

const COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  '"': "\\textquotedbl{}",
  "∞": "\\ensuremath{\\infty}",
  "≤": "\\ensuremath{\\leq}",
  "≥": "\\ensuremath{\\geq}",
};

function escape(text: string): string {
  return (
    text
      .replace(/[\\~^<>|`"∞≤≥&%$#_{}]/g, (character) => COMMANDS[character] ?? `\\${character}`)
      // After a line break, [ and * would be read as its arguments. Two hyphens would become a dash.
      .replace(/[[*]|-(?=-)/g, "{$&}")
  );
}

function cell([value, ...small]: TableEntry, side: string): string {
  if (small.length === 0) return escape(value);
  const lines = [escape(value), ...small.map((line) => `{\\scriptsize ${escape(line)}}`)];
  return `\\begin{tabular}[t]{@{}${side}@{}}${lines.join("\\\\")}\\end{tabular}`;
}

function table({ title, headings, labels, rows, footnotes }: Grid): string[] {
  const sides = labels.map((label) => (label ? "l" : "r"));
  const line = (cells: TableEntry[]): string => `${cells.map((lines, c) => cell(lines, sides[c])).join(" & ")} \\\\`;
  const step = Math.floor(LINES_TO_A_PIECE / Math.max(1, ...rows.flat().map(({ length }) => length)));
  const pieces = Array.from({ length: Math.max(1, Math.ceil(rows.length / step)) }, (_, k) =>
    [
      `\\noindent\\adjustbox{max width=\\linewidth}{\\small\\begin{tabular}{${sides.join("")}}`,
      "\\toprule",
      line(headings),
      "\\midrule",
      ...rows.slice(k * step, (k + 1) * step).map(line),
      "\\bottomrule",
      "\\end{tabular}}",
    ].join("\n"),
  );
  return [
    ...(title ? [`\\noindent\\textbf{${escape(title)}}\\nopagebreak`] : []),
    ...pieces,
    ...footnotes.map(smallPrint),
  ];
}

function smallPrint(text: string): string {
  return `\\noindent{\\footnotesize ${escape(text)}\\par}`;
}

export function latexOf({ sentence, grids, warnings, notes }: Sheet): string {
  const flagged = warnings.map((message) => `\\noindent\\textbf{Warning.} ${escape(message)}`);
  const blocks = [`\\noindent ${escape(sentence)}`, ...grids.flatMap(table), ...flagged, smallPrint(notes)];
  return `${blocks.join("\n\n\\smallskip\n")}\n`;
}
