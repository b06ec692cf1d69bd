/** Decides what form a text has, and hands it to the reader of that form. */
import type { Dataset } from "../../table/dataset";
import { wordsOf } from "../cells/list-values";
import { isNumber, isWord } from "../cells/numbers";
import { withComments } from "../layout/comments";
import { tableOf } from "../layout/grid-table";
import { excerpt, type Reading } from "../reading";
import { datasetOf } from "./arrays";
import { pastedCode } from "./code";
import { delimitedGrid, isMarkdown, markdownGrid, sniffDelimiter } from "./delimited";
import { parseJson } from "./json-text";
import { dataLines, type Line, type Passage, passageOf, unquoted } from "./lines";
import { bareList, isMostlyNumbers, labelledLists, linesBeforeLists } from "./lists";
import { isOneColumn, singleColumn } from "./one-column";
import { alignedGrid } from "./printouts/aligned";
import { printoutIn } from "./printouts/console";
import { crossTable, printedOneWay } from "./printouts/printed-counts";
import { tabulated, withoutBox } from "./printouts/stata";
import { unwrapped } from "./printouts/wrapped";

const SAMPLE = 60;

function sampleOf(passage: Passage): Line[] {
  return Array.from(dataLines(passage, SAMPLE), (line) => ({ ...line, text: line.text.slice(0, 1e6) }));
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

/** R puts its names in quotes, those of the rows too, and leaves its numbers bare. */
function quotesRowNames(sample: readonly Line[]): boolean {
  const { text } = sample[sample.length - 1];
  return sample.slice(-2).every((line) => line.text.startsWith('"')) && !/[\s,;]"-?[\d.]{1,20}"/.test(text);
}

function alignedTable(passage: Passage, reading: Reading): Dataset {
  const grid = alignedGrid(passage, reading);
  const sample = sampleOf(passage);
  // A printout's corner is blank. A pandas Series has no header of its own.
  const header = sample.find(({ number }) => number === grid.lines[0])?.text ?? " ";
  return tableOf(grid, reading, { delimiter: " ", hasRowNames: /^\s/.test(header) || quotesRowNames(sample) });
}

/** R's and pandas's tables of counts, which are short. */
function printedCounts(passage: Passage, sample: readonly Line[], reading: Reading): Dataset | undefined {
  if (sample.length >= SAMPLE) return undefined;
  const crossed = crossTable(sample);
  if (crossed) return tableOf(crossed, reading, { delimiter: " ", isCrossed: true });
  return printedOneWay(sample, /^ *\n/.test(passage.text), reading);
}

/** Stata's listings and tables, R's factors, and a pandas Series. */
function consolePrintout(passage: Passage, sample: Line[], reading: Reading): Dataset | undefined {
  const listing = withoutBox(passage, sample);
  if (listing) return alignedTable(listing, reading);
  const stata = tabulated(passage, sample, reading);
  if (stata) return stata;
  // R prints a vector with each line's place, and a factor with its levels below.
  if (/^\s*\[1\] /.test(sample[0].text) && /^(?:\d+ )?Levels: /m.test(passage.text))
    return bareList(
      [...dataLines(passage)].filter(({ text }) => /^\s*\[\d+\] /.test(text)),
      reading,
    );
  const isSeries = /\bdtype: \w+\s*$/.test(passage.text.slice(-100));
  return isSeries ? alignedTable(passage, reading) : undefined;
}

/** Values that make one list, however many lines they take. */
function oneList(passage: Passage, sample: Line[], given: string | undefined, reading: Reading): Dataset | undefined {
  const wordless =
    sample.filter(({ text }) => !isMostlyNumbers(text)).length <= sample.length / 10 &&
    isMostlyNumbers(sample[0].text) &&
    !/^\s*[^\d\s.+\-−[(]/.test(sample[0].text.replace(/^\s*(?:NA\b|c\(|[\w.]*array\(|\p{Sc})/u, "0"));
  const list = wordless ? onlyNumbers(passage, sample, reading) : undefined;
  if (list || reading.options.header !== undefined) return list;
  if (sample.length === 1) return bareList([...dataLines(passage)], reading);
  if (given !== undefined || !isHeadedList(sample)) return undefined;
  return bareList([...dataLines(passage)].slice(1), reading, unquoted(sample[0].text.trim()));
}

/** Lines with no comments left among them. `given` is the delimiter, if the user or the text named it. */
function tableOrList(passage: Passage, given: string | undefined, reading: Reading): Dataset {
  const sample = sampleOf(passage);
  if ((given === undefined || given === "|") && isMarkdown(sample))
    return tableOf(markdownGrid(dataLines(passage)), reading);
  const counts =
    given === undefined && reading.options.header === undefined ? printedCounts(passage, sample, reading) : undefined;
  const found = counts ?? oneList(passage, sample, given, reading);
  if (found) return found;
  // A printout's lines are all as long as its indented header, and a comma in one is part of a label.
  const isPrinted =
    /^ [^,;|\t]*$/.test(sample[0].text) && sample.every(({ text }) => text.length === sample[0].text.length);
  const delimiter = given ?? (isPrinted ? undefined : sniffDelimiter(sample));
  if (delimiter === undefined && isOneColumn(sample, reading)) return singleColumn(passage, reading);
  if (delimiter === undefined || delimiter === " ") return alignedTable(passage, reading);
  return tableOf(delimitedGrid(passage, delimiter, reading), reading, {
    delimiter,
    hasRowNames: quotesRowNames(sample),
  });
}

export function datasetOfText(text: string, firstLine: number, reading: Reading): Dataset {
  let passage = printoutIn(passageOf(text, firstLine), reading);
  // Excel's own way of naming the delimiter.
  const declared = /^"?sep=(.)"?\n/i.exec(passage.text);
  if (declared) passage = { text: passage.text.slice(declared[0].length), firstLine: passage.firstLine + 1 };
  const sample = sampleOf(passage);
  if (sample.length === 0) return reading.dataset("lists", []);

  const code = pastedCode(passage, sample[0], reading);
  if (code) return code;
  const json = parseJson(passage, sample, reading);
  if (json) return datasetOf(json.value, reading, json.lines);
  const printout = consolePrintout(passage, sample, reading);
  if (printout) return printout;
  const before = declared ? undefined : linesBeforeLists(sample);
  const given = reading.options.delimiter ?? declared?.[1];
  if (before === undefined && (given ?? " ") === " ") passage = unwrapped(passage, reading);
  passage = withComments(passage, before === undefined, reading);
  if (before !== undefined) return labelledLists([...dataLines(passage)], before, reading);
  return tableOrList(passage, given, reading);
}
