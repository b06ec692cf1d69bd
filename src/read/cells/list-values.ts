/** The values in the lines of a list. The one hard question is whether a comma divides values or belongs to a number. */
import { type Guess, settle } from "../../guess/guess";
import { type Line, unquoted } from "../formats/lines";
import { checkSize, excerpt, type Reading, type Setting } from "../reading";
import { isNumber } from "./numbers";

/** Without a comment at its end, R's [1] at its start, or the brackets of an array in code. */
export function undressed(text: string): string {
  const comment = text.search(/\s(?:#(?!N\/A|[A-Z/0]+[!?])|\/\/)/);
  let inner = (comment < 0 ? text : text.slice(0, comment)).trim().replace(/^\[\d+\]\s+(?=\S)/, "");
  inner = inner.replace(/^(?:(?:new )?[\w.]*(?:array|series|from|of|list)\(\[?|c\(|\[|\((?![^\s,]*\)(?:\s|$)))/i, "");
  let end = inner.length;
  while (end > 0 && ",; ".includes(inner[end - 1])) end--;
  const bare = inner.slice(0, end);
  const closes = /(?:\]\)?|\))$/.exec(bare);
  // The bracket that ends "(12)" is an accountant's minus.
  const owed = closes?.[0] === ")" && bare.lastIndexOf("(") > bare.lastIndexOf(" ");
  return closes && !owed ? bare.slice(0, closes.index) : inner;
}

/** Split at spaces, semicolons and commas beside a space. Any comma left is inside a word. */
export function wordsOf(text: string): string[] {
  if (!/[,;"']/.test(text)) return text.split(/[ \t]+/).filter((word) => word !== "");
  const words = text.match(/"[^"]*"|'[^']*'(?!\d)|[^ \t;]+/g) ?? [];
  return words.flatMap((word) => (word === "," ? [] : [/^["']/.test(word) ? word : word.replace(/^,|,$/g, "")]));
}

const THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;

/** Whether the commas inside a word divide it. */
type Divides = (word: string) => boolean;

function guessCommas(lines: readonly Line[], setting: Setting): Guess<Divides> | Divides {
  const { decimal, delimiter } = setting.options;
  if (delimiter !== undefined || decimal === ",") return () => delimiter === ",";
  const inner = lines.flatMap(({ text, number }) =>
    text.includes(",")
      ? wordsOf(text)
          .filter((word) => word.includes(",") && unquoted(word) === word)
          .map((word) => ({ word, number }))
      : [],
  );
  if (inner.length === 0 || inner.some(({ word }) => !isNumber(word))) return () => true;
  if (decimal === ".") return (word) => !THOUSANDS.test(word);
  // No list has a value such as 000 or 050 in it.
  if (inner.some(({ word }) => /,0\d/.test(word))) return () => false;
  const alone = lines.every(({ text }) => wordsOf(text).length <= 1);
  const dividing = lines.some(({ text }) => /, |,$| ,/.test(text));
  if (!alone && !dividing) return () => false;
  const doubtful = inner.find(({ word }) => !alone || (THOUSANDS.test(word) && word.split(",").length === 2));
  const guess = { topic: "commas", choice: () => true } as const;
  if (doubtful)
    return {
      ...guess,
      sureness: "open",
      finding: `At ${setting.place(doubtful.number)}, ${excerpt(doubtful.word)} could be one number or several`,
      evidence: "its comma has no space after it",
      override:
        "Add --delimiter comma if every comma divides values, --decimal comma if this one is a decimal mark, or --decimal point if it marks thousands.",
    };
  const [{ word }] = inner;
  return {
    ...guess,
    sureness: "sure",
    finding: `Commas were read as dividing values, so ${excerpt(word)} is ${word.split(",").length} of them`,
    evidence: "nothing else divides them",
    override: `If it is one, add --decimal ${THOUSANDS.test(word) ? "point" : "comma"}.`,
  };
}

/** Returns a function that gives the values in any of these lines, which must be undressed. */
export function tokenizer(lines: readonly Line[], reading: Reading): (text: string) => string[] {
  const { delimiter } = reading.options;
  const commas = guessCommas(lines, reading);
  const divides = typeof commas === "function" ? commas : settle(reading, commas);
  let count = 0;
  return (text) => {
    let values: string[];
    if (delimiter !== undefined && delimiter !== " ")
      values =
        text === ""
          ? []
          : text
              .split(delimiter)
              .map((value) => unquoted(value.trim()))
              .filter((value, k, all) => value !== "" || k < all.length - 1);
    else if (!/[,"']/.test(text)) values = wordsOf(text);
    else
      values = wordsOf(text.replace(/,\s*(?=,)/g, ", NA")).flatMap((word) =>
        unquoted(word) === word && word.includes(",") && divides(word) ? word.split(",") : [unquoted(word)],
      );
    checkSize((count += values.length));
    return values;
  };
}
