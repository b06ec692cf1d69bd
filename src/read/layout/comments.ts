/** Lines that start with # are comments, unless they fit the table around them as its header or its rows. */
import { counted } from "../../common/format";
import type { Decision } from "../../guess/guess";
import { holdsNumbers, isNumber, isWord } from "../cells/numbers";
import { sniffDelimiter } from "../formats/delimited";
import { allLines, dataLines, isComment, type Line, type Passage, unquoted } from "../formats/lines";
import { excerpt, type Setting } from "../reading";

const SAMPLE = 200;

/** Near enough to a row's cells to judge whether it fits. */
function cellsOf(text: string, delimiter: string | undefined): string[] {
  const masked = text
    .trim()
    .replace(/"[^"]*"/g, (quote) => (isNumber(unquoted(quote)) ? "0" : quote.replace(/[^\p{L}\d#]/gu, "_")));
  if (delimiter !== undefined && delimiter !== " ") return masked.split(delimiter).map((cell) => cell.trim());
  return masked.split(/\S {2}/.test(masked) ? / {2,}/ : / /);
}

/** Those of the marked lines that are data. */
function fitting(marked: readonly Line[], plain: readonly Line[], { options }: Setting): Line[] {
  const delimiter = options.delimiter ?? sniffDelimiter(plain);
  const [top, ...below] = plain.map(({ text }) => cellsOf(text, delimiter));
  const { length: width } = below.at(-1) ?? top;
  const body = (top.some(isNumber) ? [top, ...below] : below).filter(({ length }) => length === width);
  const columns = Array.from({ length: width }, (_, c) => body.map((row) => row[c]));
  const numeric = columns.map(holdsNumbers);
  const lacksHeader = numeric.includes(true)
    ? !top.some((cell, c) => numeric[c] && isWord(cell))
    : top.some((cell, c) => below.some((row) => row[c] === cell));
  const isSpaced = delimiter === undefined || delimiter === " ";

  const isHeader = (cells: string[]): boolean =>
    width > 1 && lacksHeader && cells.every((cell) => !isNumber(cell)) && (!isSpaced || plain[0].text.includes("  "));
  const isRow = ([first, ...rest]: string[]): boolean => {
    const bare = first.replace(/^#+ ?/, "");
    // A row that was struck out has an ordinary first cell behind its mark.
    if (numeric[0] || columns[0].includes(bare) || bare === "") return false;
    if (width === 1) return !/\s/.test(bare) && (first[1] !== " " || isNumber(bare));
    const agrees = (cell: string, k: number): boolean =>
      numeric[k + 1] ? !isWord(cell) : rest.some(isNumber) || columns[k + 1].includes(cell);
    return rest.every(agrees) && rest.some((cell) => cell !== "");
  };
  const above = marked.findLast(({ number }) => number < plain[0].number);
  return marked.filter((line) => {
    const cells = cellsOf(line.text, delimiter);
    if (cells.length !== width || !cells[0].startsWith("#")) return false;
    if (line.number > plain[0].number) return isRow(cells);
    return (
      (line === above && isHeader(cells)) || ((lacksHeader || width === 1) && !/^# \D/.test(cells[0]) && isRow(cells))
    );
  });
}

/** The passage with those of its marked lines that are data kept as such. `mayBeTable` is false for forms that have no rows to fit. */
export function guessComments(
  passage: Passage,
  mayBeTable: boolean,
  setting: Setting,
): { passage: Passage; decisions: Decision[] } {
  const hasMarks = passage.text.includes("#") || passage.text.includes("//");
  const marked: Line[] = [];
  for (const line of hasMarks ? allLines(passage) : []) if (isComment(line.text)) marked.push(line);
  const plain = marked.length > 0 ? [...dataLines(passage, SAMPLE)] : [];
  if (plain.length === 0) return { passage, decisions: [] };

  const data = mayBeTable ? fitting(marked, plain, setting) : [];
  const skipped = marked.filter(({ text }) => !text.startsWith("# A tibble")).length - data.length;
  const decisions: Decision[] = [];
  if (data.length > 0)
    decisions.push({
      topic: "comments",
      sureness: data.some(({ text, number }) => number > plain[0].number && /^\s*# \D/.test(text))
        ? "doubtful"
        : "sure",
      finding: `${counted(data.length, "line")} starting with #, from ${excerpt(data[0].text.trim())} (${setting.place(data[0].number)}), ${data.length === 1 ? "was" : "were"} read as part of the table`,
      evidence: "the cells fit its columns",
      override: "To skip a line, start it with //.",
    });
  if (skipped > 0)
    decisions.push({
      topic: "comments",
      sureness: "sure",
      finding: `Skipped ${counted(skipped, "comment line")}`,
      evidence: "# or // marks a comment",
    });
  return { passage: { ...passage, notComments: new Set(data.map(({ number }) => number)) }, decisions };
}
