/** Decides what form a text has, and hands it to the reader of that form. */
import { alignedGrid, crossTable } from "./aligned";
import type { Dataset } from "./dataset";
import { delimitedGrid, isMarkdown, markdownGrid, sniffDelimiter } from "./delimited";
import { Grid } from "./grid";
import { parseJson } from "./json";
import { dataLines, type Line, type Passage, passageOf, unquoted } from "./lines";
import { bareList, isMostlyNumbers, labelledLists, linesBeforeLists } from "./lists";
import { isNumber, isWord } from "./numbers";
import { excerpt, type Reading } from "./reading";
import { tableOf } from "./table";
import { wordsOf } from "./tokens";
import { datasetOf } from "./values";

const SAMPLE = 60;

function singleColumn(passage: Passage, reading: Reading): Dataset {
  const grid = new Grid();
  for (const { text, number } of dataLines(passage)) grid.add([unquoted(text.trim())], number);
  return tableOf(grid, reading);
}

/** Numbers with no words above or beside them: one list, unless they were plainly copied out of a table. */
function onlyNumbers(passage: Passage, sample: readonly Line[], reading: Reading): Dataset | undefined {
  const { header, delimiter, decimal } = reading.options;
  const texts = sample.map(({ text }) => text.trim());
  const whole = sample.length > 1 && texts.every((text) => !isWord(unquoted(text)) && !text.includes(" "));
  const split = texts.findIndex((text) => text.includes(",") && unquoted(text) === text);
  if (whole && delimiter === undefined) {
    const twoColumns =
      split >= 0 && decimal === undefined && texts.every((text) => /^[^,.]+,(?!0\d)[^,.]+$/.test(text));
    if (twoColumns && header === undefined) {
      reading.fail(
        sample[split].number,
        `${excerpt(texts[split])} could be one number or two columns. Add --decimal comma or --decimal point for one, or --delimiter comma for two.`,
      );
    }
    if (!twoColumns && !texts.every((text) => text.split(",").length > 2 && !/,0\d/.test(text)))
      return singleColumn(passage, reading);
  }
  const tabular =
    sample.length > 1 &&
    (delimiter !== undefined ||
      texts.every((text) => /\t|;\S|,\S/.test(text) && !/[[(]|[,;]$| /.test(text)) ||
      sample.some(({ text }) => text.includes("\t")));
  return header !== undefined || tabular ? undefined : bareList([...dataLines(passage)], reading);
}

/** One word above lines of several numbers. A column with row numbers, or with spaces for thousands, is not that. */
function isHeadedList([heading, ...rest]: readonly Line[]): boolean {
  const lines = rest.map(({ text }) => text.trim());
  const numbered = /^\s/.test(heading.text) || lines.every((line, k) => line.startsWith(`${k + 1} `));
  return (
    /^[^\s,;|]+$/.test(heading.text.trim()) &&
    isWord(heading.text.trim()) &&
    !numbered &&
    lines.every(isMostlyNumbers) &&
    lines.some((line) => !isNumber(line) && !line.includes("\t") && wordsOf(line).length > 1)
  );
}

function withoutDelimiter(passage: Passage, sample: readonly Line[], reading: Reading): Dataset {
  const cells = sample.map(({ text }) => unquoted(text.trim()));
  const firstNumber = cells.findIndex(isNumber);
  const below = cells.slice(Math.max(1, firstNumber));
  const oneEach =
    firstNumber >= 0
      ? below.every((cell) => isNumber(cell) || !/\s/.test(cell))
      : below.every((cell) => !/\s/.test(cell));
  const printed = /^\s/.test(sample[0].text) && below.every((cell) => /^\d+\s+\S/.test(cell));
  if (oneEach && !printed && reading.options.delimiter === undefined) return singleColumn(passage, reading);
  return tableOf(alignedGrid(passage, reading), reading, " ");
}

export function datasetOfText(text: string, firstLine: number, reading: Reading): Dataset {
  let passage = passageOf(text, firstLine);
  // Excel's own way of naming the delimiter.
  const declared = /^"?sep=(.)"?\n/i.exec(passage.text);
  if (declared) passage = { text: passage.text.slice(declared[0].length), firstLine: firstLine + 1 };
  const sample = [...dataLines(passage, SAMPLE)].map((line) => ({ ...line, text: line.text.slice(0, 1e6) }));
  if (sample.length === 0) return reading.dataset("lists", []);

  const json = parseJson(passage, sample, reading);
  if (json) return datasetOf(json.value, reading, json.lines);
  const isSeries = /\bdtype: \w+\s*$/.test(passage.text.slice(-100));
  if (isSeries) return tableOf(alignedGrid(passage, reading), reading, " ");
  const before = declared ? undefined : linesBeforeLists(sample);
  if (before !== undefined) return labelledLists([...dataLines(passage)], before, reading);
  const given = reading.options.delimiter ?? declared?.[1];
  if ((given === undefined || given === "|") && isMarkdown(sample))
    return tableOf(markdownGrid(dataLines(passage)), reading, "|");

  const crossed =
    sample.length < SAMPLE && given === undefined && reading.options.header === undefined
      ? crossTable(sample)
      : undefined;
  if (crossed) return tableOf(crossed, reading, " ");

  const wordless =
    sample.filter(({ text }) => !isMostlyNumbers(text)).length <= sample.length / 10 &&
    isMostlyNumbers(sample[0].text) &&
    !/^\s*[^\d\s.+\-−[(]/.test(sample[0].text.replace(/^\s*(?:NA\b|c\(|[\w.]*array\(|\p{Sc})/u, "0"));
  const list = wordless ? onlyNumbers(passage, sample, reading) : undefined;
  if (list) return list;
  const isAllOneLine = sample.length === 1 && reading.options.header === undefined;
  if (isAllOneLine) return bareList([...dataLines(passage)], reading);
  if (given === undefined && reading.options.header === undefined && isHeadedList(sample)) {
    return bareList([...dataLines(passage)].slice(1), reading, unquoted(sample[0].text.trim()));
  }
  const delimiter = given ?? sniffDelimiter(sample);
  if (delimiter === undefined || delimiter === " ") return withoutDelimiter(passage, sample, reading);
  return tableOf(delimitedGrid(passage, delimiter, reading), reading, delimiter);
}
