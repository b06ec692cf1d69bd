/** The formats of text, and the way from a text to the first of them that it has. */
import { once } from "../../common/records";
import { type Decision, settle } from "../../guess/guess";
import type { Dataset } from "../../table/dataset";
import { guessComments } from "../layout/comments";
import { Reading } from "../reading";
import { BARE_LIST, COLUMN_OF_NUMBERS } from "./bare-values";
import { CODE } from "./code";
import { RAGGED_TABLE, WELL_FORMED_TABLE } from "./delimited";
import { JSON_TEXT } from "./json-text";
import { passageOf } from "./lines";
import { LABELLED_LISTS } from "./lists";
import { MARKDOWN } from "./markdown-table";
import { ONE_COLUMN } from "./one-column";
import { SPACED_TABLE } from "./printouts/aligned";
import { printoutIn } from "./printouts/console";
import { PRINTED_COUNTS, PRINTED_CROSS_TABLE } from "./printouts/printed-counts";
import { PRINTED_TABLE } from "./printouts/printed-table";
import { PANDAS_SERIES, R_FACTOR } from "./printouts/printed-vectors";
import { STATA_COUNTS, STATA_LISTING } from "./printouts/stata";
import { guessWrapping } from "./printouts/wrapped";
import { sampleOf, type Text, type TextFormat } from "./text-format";

/** From those whose marks are unmistakable to the one that takes anything. */
const FORMATS: readonly TextFormat[] = [
  CODE,
  JSON_TEXT,
  STATA_LISTING,
  STATA_COUNTS,
  R_FACTOR,
  PANDAS_SERIES,
  MARKDOWN,
  WELL_FORMED_TABLE,
  PRINTED_CROSS_TABLE,
  PRINTED_COUNTS,
  PRINTED_TABLE,
  LABELLED_LISTS,
  COLUMN_OF_NUMBERS,
  BARE_LIST,
  RAGGED_TABLE,
  ONE_COLUMN,
  SPACED_TABLE,
];

/** The text as a format with rows sees it, or as one without, and what was decided on the way. */
function prepared(text: Text, hasRows: boolean): { text: Text; decisions: Decision[] } {
  const blocks = hasRows && (text.delimiter ?? " ") === " " ? guessWrapping(text.passage) : undefined;
  const { passage, decisions } = guessComments(blocks?.choice ?? text.passage, hasRows, text);
  return {
    text: { ...text, passage, sample: sampleOf(passage) },
    decisions: blocks ? [blocks, ...decisions] : decisions,
  };
}

export function datasetOfText(written: string, firstLine: number, reading: Reading): Dataset {
  let passage = printoutIn(passageOf(written, firstLine), reading);
  // Excel's own way of naming the delimiter.
  const declared = /^"?sep=(.)"?\n/i.exec(passage.text);
  if (declared) passage = { text: passage.text.slice(declared[0].length), firstLine: passage.firstLine + 1 };
  const { options } = reading;
  const place = (line: number): string => reading.place(line);
  const given = { passage, sample: sampleOf(passage), delimiter: options.delimiter ?? declared?.[1], options, place };
  if (given.sample.length === 0) return reading.dataset("lists", []);

  const [withRows, withoutRows] = [true, false].map((hasRows) => once(() => prepared(given, hasRows)));
  for (const format of FORMATS) {
    const { text, decisions } = format.hasRows ? withRows() : withoutRows();
    const guess = format.detect(text);
    if (!guess) continue;
    const found = settle(reading, guess);
    for (const decision of decisions) settle(reading, decision);
    return format.read(text, found, reading);
  }
  throw new Error("The last format takes any text.");
}
