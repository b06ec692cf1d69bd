/** The words that a result carries with it. */
import type { Result, Row } from "../../inference/result";
import { quote } from "../../options/option";
import { isHeadlineOwn, openingOf } from "./opening";
import { phraseOf } from "./phrases";

/** What each factor's levels are compared with, where that is one level throughout. */
function referencesOf(rows: readonly Row[], canTurn: boolean): string[] {
  const changes = rows.flatMap(({ meaning }) =>
    meaning?.reference !== undefined && meaning.per === undefined ? meaning : [],
  );
  return [...new Set(changes.map(({ term }) => term))].flatMap((term) => {
    const own = changes.filter((change) => change.term === term);
    const levels = [...new Set(own.map(({ level }) => level!))];
    const [{ reference }] = own;
    if (own.some((change) => change.reference !== reference)) return [];
    const subject = levels.length === 1 ? `"${levels[0]}"` : `Each ${term ? `level of ${term}` : "group"}`;
    const turn = canTurn && levels.length === 1 ? `; --reference ${quote(levels[0])} turns that round` : "";
    return `${subject} is compared with "${reference}"${turn}.`;
  });
}

/** Adds the headline, the phrase and the notes that follow from the rows' records. `canTurn` is set where `--reference` is an option. */
export function withWords(result: Result, canTurn: boolean): Result {
  const { rows, notes, focus = 0 } = result;
  const meaning = rows.at(focus)?.meaning;
  return {
    ...result,
    ...(!isHeadlineOwn(result) && { headline: openingOf(result) }),
    ...(meaning && { phrase: phraseOf(meaning) }),
    notes: notes.toSpliced(1, 0, ...referencesOf(rows, canTurn)),
  };
}
