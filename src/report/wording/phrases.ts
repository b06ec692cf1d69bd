/** The words that stand before and after each kind of estimate. */
import { formatNumber, formatPercent, inFull, listed } from "../../common/format";
import type { Change, Kind, Meaning, Scale } from "../../frame/meaning";
import type { Phrase } from "../../inference/result";
import { againstOf, namesOfSides, ofOutcome, outcomeOf, provisosOf, riseOf } from "./naming";

const SIGNS: [string, string] = ["higher", "lower"];

/** A name such as Cohen's d takes no article. */
const POSSESSIVE = /^\p{Lu}\p{L}+'s? /u;

function articled(measure: string): string {
  return POSSESSIVE.test(measure) ? measure : `The ${measure}`;
}

/** "The odds of cured = yes are". */
function subjectOf(meaning: Meaning): string {
  const { measure, until } = meaning;
  const when = until ? ` at ${until.name} = ${inFull(formatNumber(until.time, 8))}` : "";
  return `The ${measure}${ofOutcome(meaning)}${when} ${measure === "odds" ? "are" : "is"}`;
}

/** "… is 3 higher for b than for a", or "… is 3 times as high for b as for a". `sides` are given the word that joins them. */
function compared(before: string, scale: Scale, sides: (than: string) => string): Phrase {
  return scale === "ratio"
    ? { before, after: `times as high ${sides("as")}` }
    : { before, signs: SIGNS, after: sides("than") };
}

function sidesOf(change: Change): (than: string) => string {
  if (change.level === undefined) return () => riseOf(change);
  const { level, reference } = namesOfSides(change);
  return (than) => `for ${level} ${than} for ${reference}`;
}

function pairedPhrase(meaning: Meaning): Phrase {
  const { measure, scale, response } = meaning;
  const opening = `Taking the ${measure} over pairs${scale === "log" && !response ? " of logarithms" : ""},`;
  if (response) return compared(`${opening} ${outcomeOf(meaning)} is`, scale, sidesOf(meaning));
  const { level, reference } = namesOfSides(meaning);
  return compared(`${opening} ${level} is`, scale, (than) => `${than} ${reference}`);
}

function interactionOf({ term, modifiers = [] }: Meaning): string {
  return `interaction of ${listed([term!, ...modifiers.map((modifier) => modifier.term!)])}`;
}

function interactionPhrase(meaning: Meaning): Phrase {
  const { measure, scale, modifiers = [] } = meaning;
  const isSlope = scale !== "ratio" && meaning.level === undefined && meaning.termBase === undefined;
  const effect = isSlope
    ? `slope${ofOutcome(meaning)} on ${meaning.term}`
    : `${scale === "ratio" ? `${measure} ratio` : `difference in the ${measure}`}${ofOutcome(meaning)} ${againstOf(meaning)}`;
  // Each further modifier makes a difference of differences, or a ratio of ratios.
  const subject = modifiers
    .slice(0, -1)
    .reduce(
      (inner, modifier) => `${scale === "ratio" ? "ratio" : "difference"}, ${againstOf(modifier)}, in the ${inner}`,
      effect,
    );
  return compared(`In the ${interactionOf(meaning)}, the ${subject} is`, scale, sidesOf(modifiers.at(-1)!));
}

/** "that dose leaves". */
function leftBy(terms: readonly string[]): string {
  if (terms.length === 0) return "";
  return terms.length > 3
    ? " that the other terms leave"
    : ` that ${listed(terms)} ${terms.length > 1 ? "leave" : "leaves"}`;
}

function variationPhrase(meaning: Meaning): Phrase {
  const { measure, term, modifiers, together = [term!], adjustedFor = [], isShare, throughOrigin } = meaning;
  const source = modifiers ? `The ${interactionOf(meaning)}` : listed(together, "and", 6);
  const article = /^[aeiouF]/.test(measure) ? "an" : "a";
  if (!isShare) return { before: `${source} has ${article} ${measure} of`, after: ofOutcome(meaning, "for").trim() };
  return {
    before: `${source} ${together.length > 1 ? "together account" : "accounts"} for`,
    after: `of the variation${throughOrigin ? " about 0" : ""}${ofOutcome(meaning, "in")}${meaning.isOfWhole ? "" : leftBy(adjustedFor)}`,
  };
}

function accuracyPhrase(meaning: Meaning): Phrase {
  const test = `The test${meaning.term ? ` "${meaning.term}"` : ""}`;
  const condition = meaning.response ? outcomeOf(meaning) : `the condition ${outcomeOf(meaning)}`;
  const subject = `${articled(meaning.measure)}${meaning.term ? ` of ${meaning.term}` : ""} for finding ${condition} is`;
  if (meaning.level !== undefined) return compared(subject, meaning.scale, sidesOf(meaning));
  const phrases: Record<string, Phrase | undefined> = {
    sensitivity: { before: `${test} finds`, after: `of those with ${condition}` },
    specificity: { before: `${test} clears`, after: `of those without ${condition}` },
    "positive predictive value": { before: "Of those who test positive,", after: `have ${condition}` },
  };
  return phrases[meaning.measure] ?? { before: subject };
}

function pathPhrase(meaning: Meaning): Phrase {
  const { measure, through } = meaning;
  const route = through ? `, ${measure === "direct effect" ? "not " : ""}through ${listed(through, "and", 6)},` : "";
  return { before: `The ${measure}${ofOutcome(meaning, "on")}${route} is`, after: againstOf(meaning) };
}

/** A kind with no entry fails to compile. */
const PHRASES: Record<Kind, (meaning: Meaning) => Phrase> = {
  value: (meaning) => ({ before: subjectOf(meaning) }),
  effect: (meaning) => compared(subjectOf(meaning), meaning.scale, sidesOf(meaning)),
  paired: pairedPhrase,
  relabelled: (meaning) =>
    compared(
      subjectOf(meaning),
      meaning.scale,
      meaning.level ? sidesOf(meaning) : () => "the second time than the first",
    ),
  trend: (meaning) =>
    compared(
      subjectOf(meaning),
      meaning.scale,
      () => `on average for each ${meaning.term ? `level of ${meaning.term}` : "class"} than for the one before`,
    ),
  contrast: (meaning) => ({
    before: `${meaning.scale === "ratio" ? "As a ratio of" : "In"} ${meaning.measure}s${ofOutcome(meaning)}, the contrast ${meaning.term} is`,
  }),
  interaction: interactionPhrase,
  coefficient: (meaning) => ({
    before: `In the model of the ${meaning.measure}${ofOutcome(meaning)}, the ${meaning.scale === "ratio" ? "multiplier" : "coefficient"} of ${meaning.term} is`,
  }),
  index: (meaning) => ({
    before: `${articled(meaning.measure)}${ofOutcome(meaning, "in")} ${againstOf(meaning)} is`,
  }),
  association: ({ measure, response = "the columns", term = "the rows" }) => ({
    before: `The ${measure} of ${response} with ${term} is`,
  }),
  variation: variationPhrase,
  accuracy: accuracyPhrase,
  agreement: ({ measure, together = [] }) => ({
    before: `${articled(measure)}${together.length > 0 ? ` for ${listed(together, "and", 6)}` : ""} is`,
  }),
  parameter: (meaning) => ({
    before: `The ${meaning.measure} of the curve${ofOutcome(meaning)} against ${meaning.term} is`,
  }),
  dose: (meaning) => ({
    before: `The ${meaning.measure}, the value of ${meaning.term} at which the chance${ofOutcome(meaning)} reaches ${formatPercent(meaning.chance!)}, is`,
  }),
  path: pathPhrase,
  joint: (meaning) => ({
    before: `The test of whether the ${meaning.measure}${ofOutcome(meaning)} ${meaning.measure === "odds" ? "vary" : "varies"} with ${listed(meaning.together!, "or", 6)}`,
  }),
};

/** With where the estimate holds, and what it is adjusted for. */
export function phraseOf(meaning: Meaning): Required<Omit<Phrase, "signs">> & Phrase {
  const { kind, given = [], adjustedFor = [], takenBefore, pooledOver, throughOrigin, isShare = false } = meaning;
  const { before, signs, after = "" } = PHRASES[kind](meaning);
  const isOfRest = kind === "variation" && isShare && !meaning.isOfWhole;
  const clauses = [
    given.length > 0 && provisosOf(given),
    adjustedFor.length > 0 && !isOfRest && `adjusted for ${listed(adjustedFor, "and", 6)}`,
    meaning.averagedOver && `averaged equally over the levels of ${listed(meaning.averagedOver, "and", 6)}`,
    meaning.competing &&
      `with ${listed(
        meaning.competing.map((label) => outcomeOf({ ...meaning, event: label })!),
        "or",
        6,
      )} as a competing event`,
    takenBefore && `before allowing for ${listed(takenBefore, "and", 6)}`,
    pooledOver && kind !== "joint" && `with the levels of ${pooledOver} pooled`,
    throughOrigin && kind !== "value" && "in a model with no intercept",
  ];
  return { before, ...(signs && { signs }), after: [after, ...clauses].filter(Boolean).join(", "), percent: isShare };
}

/** An effect's direction alone: "The risk of ill is higher for b than for a". Undefined for what is no effect. */
export function directionOf(meaning: Meaning, isUp: boolean): string | undefined {
  const { before, signs, after } = phraseOf(meaning.scale === "ratio" ? { ...meaning, scale: "difference" } : meaning);
  return signs && `${before} ${signs[isUp ? 0 : 1]} ${after}`;
}
