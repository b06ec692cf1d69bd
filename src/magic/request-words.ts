/** The words of a line that are not options: an analysis, a formula, or both. */
import { findAnalysis } from "../analyses/registry";
import { didYouMean, UsageError } from "../common/errors";
import { listed } from "../common/format";
import type { Analysis } from "../inference/analysis";
import type { Dataset } from "../table/dataset";
import type { Arguments } from "./arguments";
import { leadsFor } from "./glossary";
import { standsAlone } from "./line-words";
import { allAnalyses, analysisNamed } from "./magic-options";

export interface Subject {
  analysis?: Analysis;
  formula?: string;
  /** A first word that is no analysis, and stands where one would. Only the data can tell a column from a typo. */
  doubtful?: string;
}

export const COMMANDS = ["help", "config"];

export function parseSubject(text: string, { phrases }: Arguments): Subject {
  const subject: Subject = {};
  for (const [index, { words, after }] of phrases.entries()) {
    const leads = index === 0 && standsAlone(words);
    if (leads) subject.analysis = analysisNamed(words[0].raw);
    if (leads && !subject.analysis && !after) subject.doubtful = words[0].raw;
    const rest = leads && subject.analysis ? words.slice(1) : words;
    if (rest.length === 0) continue;
    // Quotes around a whole formula are a habit from the shell.
    const typed = rest.length === 1 ? rest[0].value : text.slice(rest[0].start, rest.at(-1)!.end);
    if (after && (subject.formula !== undefined || !typed.includes("~"))) {
      throw new UsageError(
        `"${typed}" is left over after ${after.flag.raw} ${after.value?.raw}. ` +
          "Put quotes around a value that has spaces, and put the analysis and the formula before the options.",
      );
    }
    subject.formula = typed;
  }
  return subject;
}

function suggestion(word: string): string {
  const lines = word.length > 2 ? leadsFor(word)?.map(([, line]) => line) : undefined;
  if (lines) return ` Write ${listed(lines, "or")}. "%resample help ${word}" gives a cell to start from.`;
  return didYouMean(word, [...allAnalyses().map(({ name }) => name), ...COMMANDS]);
}

/** Throws if the doubtful word is better read as a misspelt analysis than as the start of a formula. */
export function settleDoubt({ doubtful, formula }: Subject, data: Dataset | undefined): void {
  if (doubtful === undefined) return;
  const columns = data?.columns.map(({ name }) => name) ?? [];
  const typed = formula!.toLowerCase();
  if (columns.some((name) => name !== "" && `${typed} `.startsWith(`${name.toLowerCase()} `))) return;
  const hint = suggestion(doubtful);
  if (hint) throw new UsageError(`There is no analysis "${doubtful}".${hint}`);
  // The formula's own error then names the column.
  if (doubtful === formula && didYouMean(doubtful, columns)) return;
  findAnalysis(doubtful);
}

/** Whether a call whose data could not be read has an earlier fault, in the name of its analysis. */
export function looksMisspelt({ doubtful }: Subject): boolean {
  return doubtful !== undefined && suggestion(doubtful) !== "";
}
