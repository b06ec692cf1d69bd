/** Text with italics, kept as data so that nothing a user typed can pass for markup. */
import type { Rich } from "../../inference/result";
import { oneLine } from "../digits";

export const italic = (text: string): Rich => [{ italic: text }];

/** A template whose values may be text or rich text. */
export function rich(words: TemplateStringsArray, ...values: (string | Rich)[]): Rich {
  return joined(
    words.flatMap((word, k) => [word, values[k] ?? ""]),
    "",
  );
}

/** Those that are empty are left out. */
export function joined(parts: readonly (string | Rich | false | undefined)[], separator: string): Rich {
  const runs: Rich = [];
  const filled = parts.filter((part): part is string | Rich => !!part && part.length > 0);
  for (const run of filled.flatMap((part, k) => (k > 0 ? [separator, part].flat() : part))) {
    const last = runs.at(-1);
    if (typeof run !== "string") runs.push({ italic: oneLine(run.italic) });
    else if (typeof last === "string") runs[runs.length - 1] = last + oneLine(run);
    else if (run !== "") runs.push(oneLine(run));
  }
  return runs;
}

/** "a, b, and c", with the comma that APA style asks for. */
export function inSeries(parts: readonly (string | Rich)[], separator = ","): Rich {
  if (parts.length < 3) return joined(parts, " and ");
  return rich`${joined(parts.slice(0, -1), `${separator} `)}${separator} and ${parts[parts.length - 1]}`;
}

/** In some markup. `escape` makes any text safe in it. */
export function written(text: Rich, escape: (text: string) => string, slant: (text: string) => string): string {
  return text.map((run) => (typeof run === "string" ? escape(run) : slant(escape(run.italic)))).join("");
}
