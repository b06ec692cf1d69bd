import { toNumber } from "../common/format";
import { type Option, refuse, text, type ValuesOf } from "../options/option";

/** An option whose words stand for values, with a fallback for anything else. */
function words<Value, Input>(
  known: Record<string, Value>,
  help: Pick<Option, "summary" | "default" | "placeholder">,
  wanted: string,
  other: (input: string) => Value | undefined,
): Option<Value, Input> {
  return {
    ...help,
    choices: Object.keys(known),
    parse(input, flag) {
      const word = String(input).toLowerCase();
      return (Object.hasOwn(known, word) ? known[word] : other(String(input))) ?? refuse(flag, input, wanted);
    },
  };
}

export type Decimal = "." | ",";

export const READ_OPTIONS = {
  delimiter: words<string, string>(
    { comma: ",", tab: "\t", semicolon: ";", pipe: "|", space: " " },
    {
      summary: "What separates the values: one of these words, or any one character.",
      placeholder: "CHAR",
      default: "found from the data",
    },
    "comma, tab, semicolon, pipe, space or one character",
    (input) => (input === "\\t" ? "\t" : /^[^"\r\n]$/.test(input) ? input : undefined),
  ),
  decimal: words<Decimal, Decimal | "point" | "comma">(
    { point: ".", comma: "," },
    {
      summary: "The decimal mark. The other mark may then separate thousands.",
      placeholder: "MARK",
      default: "found from the data",
    },
    "point or comma",
    (input) => (input === "." || input === "dot" ? "." : input === "," ? "," : undefined),
  ),
  header: words<boolean | number, boolean | number | "yes" | "no">(
    { yes: true, no: false },
    {
      summary: "Whether a table's first row names its columns, or the number of the line that does.",
      placeholder: "LINE",
      default: "found from the data",
    },
    "yes, no or a line number",
    (input) =>
      input === "true"
        ? true
        : ["false", "none"].includes(input)
          ? false
          : Number.isInteger(toNumber(input)) && toNumber(input) > 0
            ? toNumber(input)
            : undefined,
  ),
  encoding: text("NAME", {
    summary: "The file's encoding, such as windows-1251 or shift_jis.",
    default: "UTF-8, or as the file is marked",
  }),
  sheet: text("NAME", {
    summary: "The sheet of an xlsx or ODS file, by name or by number from 1.",
    default: "the only one with data",
  }),
};

export type ReadOptions = ValuesOf<typeof READ_OPTIONS>;
