/** The words of a line that are not options: an analysis, a formula, or both. */
import { findAnalysis } from "../analyses/registry";
import { didYouMean, UsageError } from "../common/errors";
import type { Analysis } from "../inference/analysis";
import type { Dataset } from "../table/dataset";
import type { Arguments } from "./arguments";
import type { Token } from "./line-words";
import { allAnalyses, analysisNamed } from "./magic-options";

export interface Subject {
  analysis?: Analysis;
  formula?: string;
  /** A first word that is no analysis, and stands where one would. Only the data can tell a column from a typo. */
  doubtful?: string;
}

export const COMMANDS = ["help", "config"];

/** Whether the first word stands apart from a formula: `power ~ group` is about a column named power. */
export function standsAlone([first, second]: readonly Token[]): boolean {
  return /^[\p{L}\d_-]+$/u.test(first?.raw ?? "") && !/^([~+*:/]|-$)/.test(second?.raw ?? "");
}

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
