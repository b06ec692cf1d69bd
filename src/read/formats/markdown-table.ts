/** Tables with bars between their cells, as in Markdown. */
import { Grid } from "../layout/grid";
import { tableOf } from "../layout/grid-table";
import { dataLines, type Line } from "./lines";
import { plainly, type TextFormat } from "./text-format";

export function isRule(text: string): boolean {
  return /^[\s|:+=\-\u2500-\u257F]+$/.test(text) && /[-=\u2500-\u257F]{2}|\|\s*:?-:?\s*\|/.test(text);
}

function isMarkdown(sample: readonly Line[]): boolean {
  const barred = sample.filter(({ text }) => /[|│]/.test(text));
  return (
    barred.length > 0 &&
    (sample.some(({ text }) => isRule(text) && /[|+\u2500-\u257F]/.test(text)) ||
      (barred.length === sample.length && barred.every(({ text }) => /^\s*[|│].*[|│]\s*$/.test(text))))
  );
}

function markdownGrid(lines: Iterable<Line>): Grid {
  const grid = new Grid();
  for (const { text, number } of lines) {
    if (isRule(text)) {
      grid.pass(number);
      continue;
    }
    const cells = text
      .trim()
      .replace(/^[|│]|(?<!\\)[|│]$/g, "")
      .split(/(?<!\\)[|│┆]/);
    grid.add(
      cells.map((cell) =>
        cell
          .trim()
          .replace(/\\\|/g, "|")
          .replace(/^\*\*(.+)\*\*$|^`(.+)`$/, "$1$2"),
      ),
      number,
    );
  }
  return grid;
}

export const MARKDOWN: TextFormat = {
  hasRows: true,
  detect: ({ sample, delimiter = "|" }) =>
    delimiter === "|" && isMarkdown(sample)
      ? plainly(undefined, "a Markdown table", "bars and rules part its cells")
      : undefined,
  read: ({ passage }, _, reading) => tableOf(markdownGrid(dataLines(passage)), reading),
};
