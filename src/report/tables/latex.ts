/** The form that nbconvert takes for a PDF. It uses only packages that nbconvert's template loads. */
import { written } from "../paper/rich";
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
  "−": "\\ensuremath{-}",
  ₛ: "\\ensuremath{_s}",
};

/** As mathematics, which every engine and font has. The capitals that are left out look like Latin ones. */
const GREEK =
  "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho ς varsigma σ sigma " +
  "τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega";
for (const [, letter, name] of GREEK.matchAll(/(\S) (\w+)/g)) COMMANDS[letter] = `\\ensuremath{\\${name}}`;

function escape(text: string): string {
  return (
    text
      .replace(
        /[^\w\s]|_/g,
        (character) => COMMANDS[character] ?? (/[&%$#_{}]/.test(character) ? `\\${character}` : character),
      )
      // After a line break, [ and * would be read as its arguments. Two hyphens would become a dash, and two commas or apostrophes a quotation mark.
      .replace(/[[*]|([-,'])(?=\1)/g, "{$&}")
  );
}

function cell([value, ...small]: string[], side: string): string {
  if (small.length === 0) return escape(value);
  const lines = [escape(value), ...small.map((line) => `{\\scriptsize ${escape(line)}}`)];
  return `\\begin{tabular}[t]{@{}${side}@{}}${lines.join("\\\\")}\\end{tabular}`;
}

function table({ title, headings, labels, rows, footnotes }: Grid): string[] {
  const sides = labels.map((label) => (label ? "l" : "r"));
  const line = (cells: string[][]): string => `${cells.map((lines, c) => cell(lines, sides[c])).join(" & ")} \\\\`;

  const pieces = Array.from({ length: Math.max(1, Math.ceil(rows.length / LINES_TO_A_PIECE)) }, (_, k) =>
    [
      `\\noindent\\adjustbox{max width=\\linewidth}{\\small\\begin{tabular}{${sides.join("")}}`,
      "\\toprule",
      line(headings),
      "\\midrule",
      ...rows.slice(k * LINES_TO_A_PIECE, (k + 1) * LINES_TO_A_PIECE).map((row) => line(row.map((text) => [text]))),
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

export function latexOf({ sentence, grids, warnings, read, details, passages }: Sheet): string {
  const flagged = warnings.map((message) => `\\noindent\\textbf{Warning.} ${escape(message)}`);
  const pasted = passages.flatMap(({ heading, paragraphs }) => [
    `\\noindent\\textbf{${heading}}\\nopagebreak`,
    ...paragraphs.map((text) => `\\noindent ${written(text, escape, (words) => `\\textit{${words}}`)}`),
  ]);
  const small = [read, ...details].filter(Boolean).map(smallPrint).join("\n");
  const blocks = [`\\noindent ${escape(sentence)}`, ...grids.flatMap(table), ...flagged, small, ...pasted];
  return `${blocks.join("\n\n\\smallskip\n")}\n`;
}

/** A whole document. pdfLaTeX sets Latin, Greek and Cyrillic letters, and LuaLaTeX any that its font has. */
export function latexDocument(sheet: Sheet): string {
  const body = latexOf(sheet);
  const encodings = /\p{sc=Cyrillic}/u.test(body) ? "T1,T2A" : "T1";
  const greek = /\p{sc=Greek}/u.test(body) ? "\\usepackage{textalpha}" : "";
  return [
    "\\documentclass{article}",
    "\\usepackage{iftex,booktabs,adjustbox}",
    `\\iftutex\\usepackage{fontspec}\\IfFontExistsTF{DejaVu Serif}{\\setmainfont{DejaVu Serif}}{}\\else\\usepackage[${encodings}]{fontenc}${greek}\\fi`,
    "\\begin{document}",
    `${body}\\end{document}\n`,
  ].join("\n");
}
