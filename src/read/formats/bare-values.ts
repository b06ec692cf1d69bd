/** Values with no labels: one list however many lines it takes, unless they were plainly copied out of a table. */
import type { Guess } from "../../guess/guess";
import { wordsOf } from "../cells/list-values";
import { isNumber, isWord } from "../cells/numbers";
import { excerpt } from "../reading";
import { dataLines, type Line, unquoted } from "./lines";
import { bareList, isMostlyNumbers } from "./lists";
import { singleColumn } from "./one-column";
import { plainly, type Text, type TextFormat } from "./text-format";

function isWordless(sample: readonly Line[]): boolean {
  return (
    sample.filter(({ text }) => !isMostlyNumbers(text)).length <= sample.length / 10 &&
    isMostlyNumbers(sample[0].text) &&
    !/^\s*[^\d\s.+\-−[(]/.test(sample[0].text.replace(/^\s*(?:NA\b|c\(|[\w.]*array\(|\p{Sc})/u, "0"))
  );
}

export const COLUMN_OF_NUMBERS: TextFormat = {
  hasRows: true,
  detect({ sample, options: { header, delimiter, decimal }, place }) {
    const texts = sample.map(({ text }) => text.trim());
    const areWhole = sample.length > 1 && texts.every((text) => !isWord(unquoted(text)) && !text.includes(" "));
    if (!areWhole || delimiter !== undefined || !isWordless(sample)) return undefined;
    const guess = plainly(undefined, "one column", "each line is one number");
    const split = texts.findIndex((text) => text.includes(",") && unquoted(text) === text);
    const mayBeTwo = split >= 0 && decimal === undefined && texts.every((text) => /^[^,.]+,(?!0\d)[^,.]+$/.test(text));
    if (mayBeTwo && header === undefined)
      return {
        ...guess,
        sureness: "open",
        finding: `At ${place(sample[split].number)}, ${excerpt(texts[split])} could be one number or two columns`,
        evidence: "every line has one comma",
        override: "Add --decimal comma or --decimal point for one, or --delimiter comma for two.",
      };
    return mayBeTwo || texts.every((text) => text.split(",").length > 2 && !/,0\d/.test(text)) ? undefined : guess;
  },
  read: ({ passage }, _, reading) => singleColumn(passage, reading),
};

function isTabular({ sample, options }: Text): boolean {
  const isDivided = ({ text }: Line): boolean => /\t|;\S|,\S/.test(text.trim()) && !/[[(]|[,;]$| /.test(text.trim());
  return (
    sample.length > 1 &&
    (options.delimiter !== undefined || sample.every(isDivided) || sample.some(({ text }) => text.includes("\t")))
  );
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

/** What it finds is the list's name, if a line above gives one. */
export const BARE_LIST: TextFormat<string | undefined> = {
  hasRows: true,
  detect(text) {
    const { sample, delimiter, options } = text;
    const taken = (name: string | undefined, evidence: string): Guess<string | undefined> =>
      plainly(name, "one list", evidence, "--header no reads the lines as the rows of a table.");
    if (options.header !== undefined) return undefined;
    if (sample.length === 1) return taken(undefined, "there is one line");
    if (isWordless(sample) && !isTabular(text)) return taken(undefined, "there are only numbers");
    const isHeaded = delimiter === undefined && isHeadedList(sample);
    return isHeaded ? taken(unquoted(sample[0].text.trim()), "there are only numbers below one name") : undefined;
  },
  read: ({ passage }, name, reading) =>
    bareList([...dataLines(passage)].slice(name === undefined ? 0 : 1), reading, name),
};
