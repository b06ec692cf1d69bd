/** How the parts of an estimate's record are named in a sentence. */
import { formatNumber, inFull, listed } from "../../common/format";
import type { Change, Meaning, Proviso } from "../../frame/meaning";
import { saysYesOrNo } from "../../guess/vocabulary";
import { isBareNumber } from "../../table/columns";
import { logarithmName } from "../../table/expression/logarithm";

function inBracketsIfCondition(name: string): string {
  return /[<>=]/.test(name) && !name.endsWith(")") ? `(${name})` : name;
}

/** The two groups of a change. If either label says nothing by itself, as 2 or yes, both get their column's name. */
export function namesOfSides({ term, level, reference }: Change): { level: string; reference: string } {
  const isMute = [level!, reference!].some((label) => isBareNumber(label) || saysYesOrNo(label) !== undefined);
  const named = (label: string): string => {
    if (term && isMute) return `${inBracketsIfCondition(term)} = ${label}`;
    return isBareNumber(label) ? `group ${label}` : label;
  };
  return { level: named(level!), reference: named(reference!) };
}

/** What is measured or counted. Undefined for values with no name. */
export function outcomeOf({ response, event, scale, base }: Meaning): string | undefined {
  if (event !== undefined)
    return response && response !== event ? `${inBracketsIfCondition(response)} = ${event}` : `"${event}"`;
  return scale === "log" ? `${logarithmName(base!)}(${response ?? "value"})` : response;
}

export function ofOutcome(meaning: Meaning, preposition = "of"): string {
  const outcome = outcomeOf(meaning);
  return outcome ? ` ${preposition} ${outcome}` : "";
}

/** "for each unit more of dose", "for each doubling of dose". */
export function riseOf({ term, per = 1, termBase }: Change): string {
  if (termBase === undefined) return `for each ${per === 1 ? "unit" : inFull(formatNumber(per))} more of ${term}`;
  const times = Number((termBase ** per).toPrecision(12));
  return times === 2 ? `for each doubling of ${term}` : `for each unit more of ${logarithmName(termBase)}(${term})`;
}

/** "for drug against placebo". */
export function againstOf(change: Change): string {
  if (change.level === undefined) return riseOf(change);
  const { level, reference } = namesOfSides(change);
  return `for ${level} against ${reference}`;
}

/** "where sex is male and age is 0". */
export function provisosOf(given: readonly Proviso[]): string {
  const placeOf = ({ level, value }: Proviso): string | undefined =>
    level ?? (value === undefined ? undefined : formatNumber(value));
  const fixed = given.flatMap((proviso) =>
    placeOf(proviso) === undefined ? [] : `${proviso.term} is ${placeOf(proviso)}`,
  );
  const pooled = given.flatMap((proviso) => (placeOf(proviso) === undefined ? proviso.term : []));
  return [fixed.length > 0 && `where ${listed(fixed)}`, pooled.length > 0 && `over all values of ${listed(pooled)}`]
    .filter(Boolean)
    .join(", ");
}

/** A sentence that is to follow something else. Only the openings that are ours lose their capital. */
export function inMidSentence(sentence: string): string {
  return sentence.replace(/^(The|In|Of|As|Taking|Over|All|None|No|With|Each|About|For)(?= )/, (word) =>
    word.toLowerCase(),
  );
}
