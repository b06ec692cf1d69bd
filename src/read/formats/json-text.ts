/** JSON, JSON Lines, and objects pasted from code. */
import { loadLibrary } from "../../common/platform";
import type { Reading } from "../reading";
import { datasetOf } from "./arrays";
import { dataLines, type Line } from "./lines";
import { plainly, type Text, type TextFormat } from "./text-format";

const PYTHON: Record<string, string> = { None: "null", nan: "NaN", True: "true", False: "false" };

/** JSON5 is slow but takes what people paste: bare keys, single quotes, trailing commas, comments and NaN. */
function parse(given: string): unknown {
  const text = given.replace(/(?<=[{,]\s{0,99})(["'])(\d+)\1(?=\s*:)/g, "$1\\u0000$2$1");
  try {
    return JSON.parse(text);
  } catch {
    const translated = text.replace(/"[^"\n]*"|'[^'\n]*'|\b(?:None|nan|True|False)\b/g, (word) => PYTHON[word] ?? word);
    // NumPy prints arrays with no commas.
    const divided = /[,:"']/.test(text) ? translated : translated.replace(/(?<=[\w.\]])(\s+)(?=[\w.[-])/g, ",$1");
    return loadLibrary("json5").parse(divided.trimEnd().replace(/;$/, ""));
  }
}

function opensAsJson(sample: readonly Line[]): boolean {
  const start = sample
    .slice(0, 3)
    .map(({ text }) => text.slice(0, 200).trim())
    .join("");
  return (
    /^(?:\{|\[\s*[[{"'])/.test(start) ||
    (start.startsWith("[") && sample.length > 1 && sample.every(({ text }) => /^\s*\[.*\],?\s*$/.test(text)))
  );
}

/** The value, with the line of each item if it was JSON Lines. */
function parseJson({ passage, sample }: Text, reading: Reading): { value: unknown; lines?: number[] } {
  const byLine =
    sample.length > 1 && sample.slice(0, 2).every(({ text }) => /^\s*(?:\{.*\}|\[[^[].*\]),?\s*$/.test(text));
  let line = passage.firstLine;
  try {
    if (!byLine) return { value: parse(passage.text) };
    const lines: number[] = [];
    const value = Array.from(dataLines(passage), ({ text, number }) => {
      lines.push((line = number));
      return parse(text.trimEnd().replace(/,$/, ""));
    });
    return { value, lines };
  } catch (error) {
    const { message, lineNumber = 1 } = error as Error & { lineNumber?: number };
    return reading.fail(
      line + lineNumber - 1,
      `the JSON breaks off: ${message.replace(/^JSON5: | at \d+:\d+$/g, "")}. Check its commas, quotes and brackets.`,
    );
  }
}

export const JSON_TEXT: TextFormat = {
  detect: ({ sample }) => (opensAsJson(sample) ? plainly(undefined, "JSON", "they open with its brackets") : undefined),
  read(text, _, reading) {
    reading.without(["delimiter"], "JSON");
    const { value, lines } = parseJson(text, reading);
    return datasetOf(value, reading, lines);
  },
};
