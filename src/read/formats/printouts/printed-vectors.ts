/** One column, as R or pandas prints it. */
import { factorOf } from "../code/literal-value";
import { dataLines } from "../lines";
import { bareList } from "../lists";
import { plainly, type TextFormat } from "../text-format";
import { spacedTable } from "./aligned";

/** R prints a factor with each line's place, and its levels below. */
export const R_FACTOR: TextFormat = {
  detect: ({ passage, sample }) =>
    /^\s*\[1\] /.test(sample[0].text) && /^(?:\d+ )?Levels: /m.test(passage.text)
      ? plainly(undefined, "R's printout of a factor", "its levels stand below")
      : undefined,
  read({ passage }, _, reading) {
    const data = bareList(
      [...dataLines(passage)].filter(({ text }) => /^\s*\[\d+\] /.test(text)),
      reading,
    );
    const [column] = data.columns;
    const listed = /^Levels: (.*)/m.exec(passage.text)?.[1].trim() ?? "";
    const levels = listed.split(listed.includes(" < ") ? " < " : " ");
    // R leaves out some of many levels, and one with a space in it cannot be told from two.
    const areKnown = column.labels().levels.every((level) => levels.includes(level));
    return areKnown
      ? { ...data, columns: [{ ...column, declared: factorOf([], levels, listed.includes(" < ")).declared }] }
      : data;
  },
};

export const PANDAS_SERIES: TextFormat = {
  detect: ({ passage }) =>
    /\bdtype: \w+\s*$/.test(passage.text.slice(-100))
      ? plainly(undefined, "a pandas Series", "its dtype stands below")
      : undefined,
  read: ({ passage }, _, reading) => spacedTable(passage, reading),
};
